"""`gearstudy best`, `pareto`, `compare`, `report` and `export`, and the words that end a run."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from gearstudy.studies._cli.export_flags import ExportFlags
from gearstudy.studies._cli.output import (
    Json,
    print_findings,
    print_json,
    print_line,
    print_notes,
    print_stderr,
    print_table,
)
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._export.options import NO_OPTIONS, ExportOptions
from gearstudy.studies._formatting import command
from gearstudy.studies._store.folder import Folder, open_folder
from gearstudy.studies._store.uri import without_keys
from gearstudy.tasks._declare.errors import InputError, unknown_name

if TYPE_CHECKING:
    from gearstudy.studies._analysis.query import Query
    from gearstudy.studies._analysis.summary import Summary

log = logging.getLogger("gearstudy")
_INSTEAD = "a column, or arithmetic on columns, in place of the study's objectives. May be repeated."
Place = Annotated[str, Parameter(help="The study folder.")]
Minimize = Annotated[list[str] | None, Parameter(json_list=False, help=f"Minimize {_INSTEAD}")]
Maximize = Annotated[list[str] | None, Parameter(json_list=False, help=f"Maximize {_INSTEAD}")]
Where = Annotated[
    list[str] | None,
    Parameter(json_list=False, help='One more constraint, such as "tension <= 30 ksi". May be repeated.'),
]


def best(
    folder: Place,
    /,
    *,
    point: int | None = None,
    minimize: Minimize = None,
    maximize: Maximize = None,
    where: Where = None,
    as_json: Json = False,
) -> None:
    """Show the best feasible design; with several objectives, the knee of their front.

    Parameters
    ----------
    point
        This row instead of the best, even an infeasible or invalid one.
    """
    from gearstudy.studies._analysis.answers import find_best, find_point
    from gearstudy.studies._analysis.findings import point_findings, study_findings
    from gearstudy.studies._analysis.notes import design_notes, study_notes

    query = _ask(folder, minimize, maximize, where, point)
    row, summary = find_best(query) if point is None else (find_point(query, point), None)
    if as_json:
        print_json(query.result(row))
        print_notes(study_notes(summary) if summary else design_notes(query, row), as_json=True)
    elif summary:
        print_findings(study_findings(summary))
    else:
        print_findings(point_findings(query, row))


def pareto(
    folder: Place,
    /,
    *,
    minimize: Minimize = None,
    maximize: Maximize = None,
    where: Where = None,
    as_json: Json = False,
) -> None:
    """List the feasible designs that no other beats in every objective, and mark the knee."""
    from gearstudy.studies._analysis.answers import find_front
    from gearstudy.studies._analysis.findings import front_findings
    from gearstudy.studies._analysis.infeasibility import no_answer
    from gearstudy.studies._analysis.notes import front_notes

    front, summary = find_front(_ask(folder, minimize, maximize, where))
    if as_json:
        print_json(front.to_pylist())
    if not summary.best:
        print_stderr(str(no_answer(summary)))
    elif as_json:
        print_notes(front_notes(summary), as_json=True)
    else:
        print_findings(front_findings(summary))


def compare(
    *folders: str,
    minimize: Minimize = None,
    maximize: Maximize = None,
    where: Where = None,
    as_json: Json = False,
) -> None:
    """Set the best designs of several studies side by side, with the inputs that differ.

    Parameters
    ----------
    folders
        Two or more study folders.
    """
    from gearstudy.studies._analysis.comparison import Comparison

    if len(folders) < 2:
        raise InputError("compare needs two or more study folders. For one, use `gearstudy best`.")
    queries = []
    for folder in folders:
        try:
            queries.append(_ask(folder, minimize, maximize, where))
        except InputError as error:
            place = without_keys(folder)
            raise InputError(str(error) if str(error).startswith(place) else f"{place}: {error}") from None
    comparison = Comparison(queries)
    if as_json:
        print_json(comparison.rows())
        print_notes([comparison.verdict(), *comparison.notes()], as_json=True)
    else:
        print_findings(comparison.findings())
    if not comparison.answered:
        raise StudyFailed("There is nothing to compare.")


def report(
    folder: Place,
    /,
    *,
    watch: bool = False,
    minimize: Minimize = None,
    maximize: Maximize = None,
    where: Where = None,
) -> None:
    """Write report.html, one page that works offline, for a finished or a running study.

    Parameters
    ----------
    watch
        Write it again as rows arrive, until the study ends. The open page follows by itself.
    """
    from gearstudy.studies._report.page import write_report
    from gearstudy.studies._report.watch import Watcher
    from gearstudy.studies._store.manifest import REPORT

    opened = open_folder(folder)
    if watch:
        summary = Watcher(opened, minimize, maximize, where, print_stderr).run().summary
        if summary.state == "stopped":
            print_stderr(
                f"The study stopped at {summary.done:,} of {summary.query.plan.total:,} points. "
                f"To go on: {command('resume', opened)}"
            )
    else:
        write_report(opened, minimize, maximize, where)
    print_line(f"Wrote {opened.path(REPORT)}")


def export(
    folder: Place,
    file: Path,
    /,
    *,
    point: int | None = None,
    case: str | None = None,
    minimize: Minimize = None,
    maximize: Maximize = None,
    where: Where = None,
    options: ExportFlags = NO_OPTIONS,
) -> None:
    """Write the best design for CAD or another solver, or the rows for a spreadsheet.

    Parameters
    ----------
    file
        One design goes to .dxf or .svg (outline), .step or .stl (solid), .vtu or .inp (finite elements),
        .html (calculation sheet) or .tsv (table). A .csv file gets every row that meets --where,
        or with --minimize or --maximize their front. An .xlsx file gets the best, the front and the rows.
    point
        This design instead of the best.
    case
        The design in this case of [cases], instead of the one that governs.
    """
    from gearstudy.studies._export.study_rows import export_csv, export_workbook

    query = _ask(folder, minimize, maximize, where, point)
    suffix = file.suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        _export_design(query, file, point, case, options)
        return
    if case is not None:
        raise InputError("--case does not apply to a study's rows, which hold every case. Leave it out.")
    options.allow_only((), "to a study's rows")
    if suffix == ".csv":
        print_line(f"Wrote {file}. {export_csv(query, file, point, bool(minimize or maximize))}")
    else:
        contents, notes = export_workbook(query, file, point)
        print_line(f"Wrote {file}. {contents}")
        print_notes(notes)


def print_ending(folder: Folder, has_report: bool) -> None:
    from gearstudy.studies._analysis.findings import full_summary, study_findings
    from gearstudy.studies._analysis.infeasibility import no_answer
    from gearstudy.studies._analysis.query import Query
    from gearstudy.studies._store.manifest import REPORT, RESULTS

    query = Query(folder)
    summary = full_summary(query)
    if summary.ok:
        print_line()
        print_findings(study_findings(summary))
    print_causes(summary, 1 if summary.ok else 3)
    print_line(f"\nResults: {folder.path(RESULTS)}")
    if has_report:
        print_line(f"Report:  {folder.path(REPORT)}")
    if len(query.objectives) > 1 and summary.best:
        print_line(f"Front:   {command('pareto', folder)}")
    if not summary.ok:
        raise StudyFailed(str(no_answer(summary)))


def print_causes(summary: "Summary", most: int) -> None:
    from gearstudy.studies._analysis.findings import commonest_causes

    for heading, causes in commonest_causes(summary, most):
        print_line(f"\n{heading}")
        print_table(causes)


def _ask(
    folder: str, minimize: Minimize, maximize: Maximize, where: Where, point: int | None = None
) -> "Query":
    from gearstudy.studies._analysis.answers import check_point_alone
    from gearstudy.studies._analysis.query import Query

    check_point_alone(point, minimize, maximize, where)
    return Query(open_folder(folder), minimize, maximize, where)


def _export_design(
    query: "Query", file: Path, point: int | None, case: str | None, options: ExportOptions
) -> None:
    from gearstudy.studies._analysis.answers import find_best, find_point
    from gearstudy.studies._analysis.governing import case_settings, shown_case
    from gearstudy.studies._analysis.infeasibility import broken
    from gearstudy.studies._analysis.notes import design_notes
    from gearstudy.studies._analysis.redraw import builtin_task, revision_doubt, row_inputs
    from gearstudy.studies._export.design import check_format, export_design

    task = builtin_task(query)
    check_format(task, file, options)
    if case is not None and case not in query.plan.cases:
        if not query.plan.cases:
            raise InputError(f"--case does not apply, as {query.folder} has no [cases]. Leave it out.")
        raise unknown_name("case", case, query.plan.cases)
    if point is None and not query.objectives:
        if query.plan.total > 1:
            raise InputError(
                f"{query.folder} has no objective, so no design is the best. "
                "Name one with --point N, or give --minimize or --maximize."
            )
        point = 0
    row = find_best(query)[0] if point is None else find_point(query, point)
    if row["status"] != "ok":
        raise InputError(f"Point {point} cannot be exported, as its row is {row['status']}: {row['message']}")
    if missed := broken(query.rules, row):
        log.warning(f"Point {point} is infeasible: it breaks {'; '.join(rule.text for rule in missed)}.")
    if doubt := revision_doubt(query):
        log.warning(doubt)
    shown = case or shown_case(query, row)
    note = export_design(task, row_inputs(query, task, row, shown), file, options)
    print_line(f"Wrote {file} from point {row['point']}. {note}")
    if shown:
        hint = "" if case else " If the cases change its shape, choose the one to make with --case."
        print_line(f"It is the design in {case_settings(query, row, shown)}.{hint}")
    print_notes(design_notes(query, row))
