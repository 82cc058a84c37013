"""What a reader must be told beside an answer: the task's notes on its designs, and the study's own."""

from collections.abc import Sequence
from itertools import islice

from gearstudy.studies._analysis.governing import shown_case
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._formatting import command, show_count
from gearstudy.tasks._declare.notes import Note, Values, write_notes

_MOST_ROWS, _MOST_POINTS = 1000, 5


def study_notes(summary: Summary) -> list[str]:
    """For the best design; in a study with no objective, for its first rows."""
    query = summary.query
    if summary.best:
        notes = design_notes(query, summary.best)
    elif query.objectives:
        notes = revision_notes(query)
    else:
        notes = listed_notes(query, range(min(query.plan.total, _MOST_ROWS)))
    return [*duplicate_notes(summary), *notes]


def front_notes(summary: Summary) -> list[str]:
    """The knee's notes are spelt out first."""
    knee = summary.front.knee
    points = sorted(summary.front.points.tolist(), key=lambda point: point != knee)
    return [*duplicate_notes(summary), *listed_notes(summary.query, points)]


def design_notes(query: Query, row: Row) -> list[str]:
    notes = _task_notes(query, row).values() if row["status"] == "ok" else ()
    return [*notes, *revision_notes(query)]


def listed_notes(query: Query, points: Sequence[int]) -> list[str]:
    """Each of the task's notes once: as it reads for the first of `points` that has it, naming the others."""
    if not (query.task and query.task.notes):
        return revision_notes(query)
    points = points[: max(_MOST_ROWS // max(len(query.plan.cases), 1), 1)]
    rows = {row["point"]: row for row in query.take(points).to_pylist() if row["status"] == "ok"}
    written = {point: _task_notes(query, rows[point]) for point in points if point in rows}
    notes = []
    for note in query.task.notes:
        found = {point: own[note] for point, own in written.items() if note in own}
        if len(found) == len(written) and len(set(found.values())) == 1:
            notes.append(next(iter(found.values())))
        elif found:
            first, *others = found
            notes.append(f"Point {first}: {found[first]}{_likewise(others)}")
    return [*notes, *revision_notes(query)]


def duplicate_notes(summary: Summary) -> list[str]:
    query = summary.query
    plan = query.plan
    notes = []
    if unused := [name for name in plan.varied if name in query.unused]:
        reasons = "; ".join(f"{name} applies only when {query.unused[name]}" for name in unused)
        notes.append(f"Some varied inputs had no effect and are not shown: {reasons}.")
    rows = show_count(summary.done, "trial" if plan.search else "row")
    is_sampled = plan.search or (plan.sweep and plan.sweep.method != "grid")
    sentences = []
    if summary.is_one_design:
        sentences.append(f"The {rows} hold only one design: vary an input that changes it.")
    elif summary.designs < summary.done:
        sentences.append(f"The {rows} hold {show_count(summary.designs, 'distinct design')}.")
    if is_sampled and not summary.is_one_design and summary.duplicates.is_exhausted:
        sentences.append("Every design that [vary] allows has been tried, so none is left.")
    return [*notes, " ".join(sentences)] if sentences else notes


def revision_notes(query: Query) -> list[str]:
    task = query.task
    record = query.plan.task
    if task is None or task.revision == record.revision:
        return []
    return [
        f"These rows come from revision {record.revision} of {task.name}. Revision {task.revision} may give "
        f"other numbers or break other limits: check the design with `{command('eval', task.name)}`, "
        "or run the study in a new folder."
    ]


def _task_notes(query: Query, row: Row) -> dict[Note, str]:
    """A note that differs between the cases is given for the one that governs, or the first that has it."""
    if query.task is None:
        return {}
    cases = list(dict.fromkeys([shown_case(query, row), *query.plan.cases]))
    designs = {case: (_values(query, row, case), _baseline(query, case)) for case in cases}
    notes = {}
    for note in query.task.notes:
        found = {case: text for case, pair in designs.items() for text in write_notes([note], *pair)}
        for case, text in islice(found.items(), 1):
            is_general = len(found) == len(cases) and len(set(found.values())) == 1
            notes[note] = text if is_general else f"In case {case}: {text}"
    return notes


def _values(query: Query, row: Row, case: str | None) -> Values:
    plan = query.plan
    # A user's label or computed column may have the name of one of the task's values.
    columns = plan.task_columns((*plan.inputs, *(plan.outputs or ())), case)
    values = {name: row[column.name] for name, column in columns.items() if column.name in row}
    return Values(values, [name for name, column in columns.items() if column.name in plan.defaults])


def _baseline(query: Query, case: str | None) -> Values | None:
    row = query.baseline
    return _values(query, row, case) if row and row["status"] == "ok" else None


def _likewise(points: Sequence[int]) -> str:
    if not points:
        return ""
    named = ", ".join(map(str, points[:_MOST_POINTS]))
    rest = " and others" if len(points) > _MOST_POINTS else ""
    return f" Likewise {'points' if len(points) > 1 else 'point'} {named}{rest}."
