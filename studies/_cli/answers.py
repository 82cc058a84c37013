"""`gearstudy best`, `pareto`, `report` and `export`, and the words that end a run."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from gearstudy.studies._cli.output import Json, print_json, print_notes, say, tell
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.folder import Folder, open_folder
from gearstudy.studies._words import command
from gearstudy.tasks._declare.errors import InputError

if TYPE_CHECKING:
    from gearstudy.studies._analysis.question import Question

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
    from gearstudy.studies._analysis.notes import design_notes, study_notes
    from gearstudy.studies._cli.findings import print_findings, print_point

    question = _ask(folder, minimize, maximize, where, point)
    row, survey = find_best(question) if point is None else (find_point(question, point), None)
    if as_json:
        print_json(row)
        print_notes(study_notes(survey) if survey else design_notes(question, row), as_json=True)
    elif survey:
        print_findings(survey)
    else:
        print_point(question, row)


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
    from gearstudy.studies._analysis.blocking import no_answer
    from gearstudy.studies._analysis.notes import front_notes
    from gearstudy.studies._cli.findings import print_front

    front, survey = find_front(_ask(folder, minimize, maximize, where))
    if as_json:
        print_json(front.to_pylist())
    if not survey.best:
        tell(str(no_answer(survey)))
    elif as_json:
        print_notes(front_notes(survey), as_json=True)
    else:
        print_front(survey)


def report(
    folder: Place, /, *, minimize: Minimize = None, maximize: Maximize = None, where: Where = None
) -> None:
    """Write report.html, one page that works offline, for a finished or a running study."""
    from gearstudy.studies._report.page import write_report
    from gearstudy.studies._store.manifest import REPORT

    opened = open_folder(folder)
    write_report(opened, minimize, maximize, where)
    say(f"Wrote {opened.path(REPORT)}")


def export(
    folder: Place,
    file: Path,
    /,
    *,
    point: int | None = None,
    minimize: Minimize = None,
    maximize: Maximize = None,
    where: Where = None,
) -> None:
    """Write the best design for CAD or another solver, or the rows for a spreadsheet.

    Parameters
    ----------
    file
        A .dxf, .svg, .vtu or .inp file for one design. A .csv file gets every row that meets --where,
        or with --minimize or --maximize their front.
    point
        This design instead of the best.
    """
    question = _ask(folder, minimize, maximize, where, point)
    if file.suffix.lower() == ".csv":
        say(f"Wrote {file}. {_export_rows(question, file, point, bool(minimize or maximize))}")
    else:
        _export_design(question, file, point)


def print_ending(folder: Folder, has_report: bool) -> None:
    from gearstudy.studies._analysis.blocking import no_answer
    from gearstudy.studies._analysis.question import Question
    from gearstudy.studies._analysis.survey import Survey
    from gearstudy.studies._cli.findings import print_causes, print_findings
    from gearstudy.studies._store.manifest import REPORT, RESULTS

    question = Question(folder)
    survey = Survey(question, spreads=() if question.objectives else question.headline)
    if survey.ok:
        say()
        print_findings(survey)
    print_causes(survey, 1 if survey.ok else 3)
    say(f"\nResults: {folder.path(RESULTS)}")
    if has_report:
        say(f"Report:  {folder.path(REPORT)}")
    if len(question.objectives) > 1 and survey.best:
        say(f"Front:   {command('pareto', folder)}")
    if not survey.ok:
        raise StudyFailed(str(no_answer(survey)))


def _ask(
    folder: str, minimize: Minimize, maximize: Maximize, where: Where, point: int | None = None
) -> "Question":
    from gearstudy.studies._analysis.answers import check_point_alone
    from gearstudy.studies._analysis.question import Question

    check_point_alone(point, minimize, maximize, where)
    return Question(open_folder(folder), minimize, maximize, where)


def _export_rows(question: "Question", file: Path, point: int | None, only_front: bool) -> str:
    from gearstudy.studies._analysis.answers import find_front, find_point, ordered_rows
    from gearstudy.studies._analysis.blocking import no_answer
    from gearstudy.studies._export.rows import export_rows

    if point is not None:
        rows = question.take([find_point(question, point)["point"]])
    elif only_front:
        rows, survey = find_front(question)
        if not survey.best:
            raise StudyFailed(str(no_answer(survey)))
    else:
        return export_rows(question.rows.schema, ordered_rows(question), file)
    return export_rows(rows.schema, rows.to_batches(), file)


def _export_design(question: "Question", file: Path, point: int | None) -> None:
    from gearstudy.studies._analysis.answers import find_best, find_point
    from gearstudy.studies._analysis.blocking import broken
    from gearstudy.studies._analysis.notes import design_notes
    from gearstudy.studies._analysis.redraw import builtin_task, revision_doubt, row_inputs
    from gearstudy.studies._export.design import check_format, export_design

    task = builtin_task(question)
    check_format(task, file)
    if point is None and not question.objectives:
        if question.plan.total > 1:
            raise InputError(
                f"{question.folder} has no objective, so no design is the best. "
                "Name one with --point N, or give --minimize or --maximize."
            )
        point = 0
    row = find_best(question)[0] if point is None else find_point(question, point)
    if row["status"] != "ok":
        raise InputError(f"Point {point} cannot be exported, as its row is {row['status']}: {row['message']}")
    if missed := broken(question.rules, row):
        log.warning(f"Point {point} is infeasible: it breaks {'; '.join(rule.text for rule in missed)}.")
    if doubt := revision_doubt(question):
        log.warning(doubt)
    note = export_design(task, row_inputs(question, task, row), file)
    say(f"Wrote {file} from point {row['point']}. {note}")
    print_notes(design_notes(question, row))
