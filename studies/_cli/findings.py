"""A study's answers as the terminal shows them."""

from collections.abc import Sequence

from gearstudy.studies._analysis.answer_text import (
    answer,
    baseline_fault,
    best_name,
    column_format,
    compared_names,
    design_fault,
    show_change,
    show_values,
    yield_note,
)
from gearstudy.studies._analysis.infeasibility import no_answer
from gearstudy.studies._analysis.notes import design_notes, front_notes, study_notes
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._cli.output import print_line, print_notes, print_table
from gearstudy.studies._formatting import command, show_count

_FEW_ROWS = 20
_LONGEST_CAUSE = 400
# Beside a task's sizes, a front lists its varied inputs while it has fewer columns than this.
_MOST_COLUMNS = 10


def print_findings(summary: Summary) -> None:
    query = summary.query
    if not summary.feasible or (query.objectives and not summary.best):
        why = no_answer(summary)
        print_line(f"{why.verdict}\n{why.detail}")
    else:
        print_line(answer(summary))
    if note := yield_note(summary):
        print_line(note)
    if summary.best:
        _print_design(query, summary.best, f"{best_name(summary)} (point {summary.best['point']})")
    elif not query.objectives:
        print_line()
        _print_overview(summary)
    if not summary.best and (fault := baseline_fault(query)):
        print_line(fault)
    print_notes(study_notes(summary))


def print_point(query: Query, row: Row) -> None:
    subject = f"Point {row['point']}"
    print_line(design_fault(query, row, subject) or f"{subject} is feasible.")
    _print_design(query, row, subject.lower())
    print_notes(design_notes(query, row))


def print_front(summary: Summary) -> None:
    query, points = summary.query, summary.front.points.tolist()
    if summary.is_one_design:
        print_findings(summary)
        return
    goal = ", ".join(f"{direction} {name}" for name, direction in query.objectives.items())
    print_line(f"{show_count(len(points), 'design')} on the Pareto front ({goal}):\n")
    names = list(dict.fromkeys([*query.objectives, *query.sizes, *query.design_names]))
    tested = (name for when in query.conditions.values() for name in when.names if name in query.columns)
    stored = {row["point"]: row for row in query.take(points, [*names, *tested]).to_pylist()}
    rows = [query.applied(stored[point]) for point in points]
    names = [name for name in names if any(row[name] is not None for row in rows)]
    left_out = _surplus(query, names)
    marks = ["knee" if point == summary.front.knee else "" for point in points]
    _print_rows(query, rows, [name for name in names if name not in left_out], marks)
    rest = f"For {', '.join(left_out)}" if left_out else "For one design in full"
    print_line(f"\n{rest}: {command('best', query.folder)} --point N")
    print_notes(front_notes(summary))


def _surplus(query: Query, names: Sequence[str]) -> list[str]:
    """The inputs for which a front has no room. Words, such as a part's name or a profile, always stay."""
    if not query.sizes:
        return []
    needed = (*query.objectives, *query.sizes)
    optional = [name for name in names if name not in needed and query.columns[name].kind != "text"]
    return optional[max(_MOST_COLUMNS - len(names) + len(optional), 0) :]


def _print_design(query: Query, row: Row, title: str) -> None:
    baseline = query.baseline and query.applied(query.baseline)
    lines = []
    for heading, names in compared_names(query, row).items():
        if names:
            lines.append([""] * 4 if lines else ["", title, "baseline", "change"])
        for name in names:
            change = show_change(query, name, row) if heading == "Results" else ""
            lines.append([name, *show_values(query, name, [row[name], (baseline or row)[name]]), change])
    if lines:
        print_line()
        print_table(line[: 4 if baseline else 2] for line in lines)
    if fault := baseline_fault(query):
        print_line(f"\n{fault}")


def _print_rows(query: Query, rows: Sequence[Row], names: Sequence[str], marks: Sequence[str]) -> None:
    names = [name for name in names if any(row[name] is not None for row in rows)]
    formats = {name: column_format(query, name, [row[name] for row in rows]) for name in names}
    lines = [["point", *names, ""]]
    if any(unit.name for unit, _ in formats.values()):
        lines.append(["", *(unit.name for unit, _ in formats.values()), ""])
    for row, mark in zip(rows, marks, strict=True):
        point = "baseline" if row["point"] is None else str(row["point"])
        lines.append([point, *(unit.number(row[n], digits) for n, (unit, digits) in formats.items()), mark])
    print_table(lines)


def print_causes(summary: Summary, most: int) -> None:
    for causes in (summary.invalid, summary.failed):
        if causes.count:
            found = causes.commonest()
            which = f"the commonest of {len(found):,} causes" if len(found) > most else "by cause"
            print_line(f"\n{causes.count:,} {causes.status}, {which}:")
            print_table(
                (f"{cause.count:,}", f"as point {cause.point}: {cause.example[:_LONGEST_CAUSE]}")
                for cause in found[:most]
            )


def _print_overview(summary: Summary) -> None:
    query, baseline = summary.query, summary.query.baseline
    if summary.done <= _FEW_ROWS:
        names = [*query.design_names, *query.headline]
        table = query.rows.table()
        rows = table.filter(~summary.duplicates.among(table["point"].to_numpy())).to_pylist()
        rows += [baseline] if baseline else []
        marks = [
            row["status"] if row["status"] != "ok" else "infeasible" * (not row["feasible"]) for row in rows
        ]
        _print_rows(query, list(map(query.applied, rows)), names, marks)
        return
    lines = [["", "least", "mean", "sd", "greatest", "baseline" if baseline else ""]]
    for name, stats in summary.statistics.items():
        if stats.count:
            values = [stats.low, stats.mean, stats.high, baseline and baseline[name]]
            low, mean, high, own = show_values(query, name, values)
            sd = column_format(query, name, values)[0].show(stats.sd)
            lines.append([name, low, mean, sd, high, own if baseline else ""])
    if len(lines) > 1:
        print_table(lines)
