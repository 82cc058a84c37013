"""A study's answers as paragraphs and tables of plain text, for the terminal and for a notebook."""

from collections.abc import Sequence

from gearstudy.studies._analysis.answer_text import (
    answer,
    as_compared,
    baseline_fault,
    best_name,
    column_format,
    compared_names,
    design_fault,
    fault_word,
    governs,
    show_change,
    show_values,
    yield_note,
)
from gearstudy.studies._analysis.case_table import case_table
from gearstudy.studies._analysis.governing import governing_case
from gearstudy.studies._analysis.infeasibility import no_answer
from gearstudy.studies._analysis.notes import design_notes, front_notes, study_notes
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._formatting import command, show_count

TextTable = list[list[str]]
# Paragraphs and tables, in order. One that is empty is not shown.
Findings = list[str | TextTable]

_FEW_ROWS = 20
_MOST_CASES = 12
_LONGEST_CAUSE = 400
# Beside a task's sizes, a front lists its varied inputs while it has fewer columns than this.
_MOST_COLUMNS = 10


def full_summary(query: Query) -> Summary:
    """With all that `study_findings` shows: without an objective, that is each result's statistics."""
    return Summary(query, statistics=() if query.objectives else query.headline)


def study_findings(summary: Summary) -> Findings:
    query = summary.query
    if summary.has_answer:
        sentences = [answer(summary)]
    else:
        why = no_answer(summary)
        sentences = [why.verdict, why.detail]
    if note := yield_note(summary):
        sentences.append(note)
    findings: Findings = ["\n".join(sentences)]
    if summary.best:
        title = f"{best_name(summary)} (point {summary.best['point']})"
        findings += [_design_table(query, summary.best, title), *_case_findings(query, summary.best)]
    elif not query.objectives and summary.ok:
        findings.append(_all_rows(summary) if summary.done <= _FEW_ROWS else _statistics_table(summary))
    return [*findings, baseline_fault(query) or "", notes_paragraph(study_notes(summary))]


def point_findings(query: Query, row: Row) -> Findings:
    subject = f"Point {row['point']}"
    return [
        design_fault(query, row, subject) or f"{subject} is feasible. {governs(query, row)}".rstrip(),
        _design_table(query, row, subject.lower()),
        *_case_findings(query, row),
        baseline_fault(query) or "",
        notes_paragraph(design_notes(query, row)),
    ]


def front_findings(summary: Summary) -> Findings:
    if summary.is_one_design:
        return study_findings(summary)
    query = summary.query
    points = summary.front.points.tolist()
    names = list(dict.fromkeys([*query.objectives, *query.sizes, *query.design_names]))
    tested = (name for when in query.conditions.values() for name in when.names if name in query.columns)
    # The case that governs may depend on any column.
    needed = query.columns if query.plan.cases else [*names, *tested]
    stored = {row["point"]: row for row in query.take(points, needed).to_pylist()}
    rows = [query.applied(stored[point]) for point in points]
    names = [name for name in names if any(row[name] is not None for row in rows)]
    left_out = _surplus(query, names)
    knee = summary.front.knee
    marks = ["knee" if point == knee else "" for point in points]
    rest = f"For {', '.join(left_out)}" if left_out else "For one design in full"
    return [
        f"{show_count(len(points), 'design')} on the Pareto front ({query.goal}):",
        _rows_table(query, rows, [name for name in names if name not in left_out], marks),
        f"{rest}: {command('best', query.folder)} --point N",
        notes_paragraph(front_notes(summary)),
    ]


def commonest_causes(summary: Summary, most: int) -> list[tuple[str, TextTable]]:
    """A heading and a table for the invalid rows, and for the failed ones."""
    tables = []
    for causes in (summary.invalid, summary.failed):
        if causes.count:
            found = causes.commonest()
            which = f"the commonest of {len(found):,} causes" if len(found) > most else "by cause"
            lines = [
                [f"{cause.count:,}", f"as point {cause.point}: {cause.example[:_LONGEST_CAUSE]}"]
                for cause in found[:most]
            ]
            tables.append((f"{causes.count:,} {causes.status}, {which}:", lines))
    return tables


def notes_paragraph(notes: Sequence[str]) -> str:
    return "\n".join(f"Note: {note}" for note in notes)


def _surplus(query: Query, names: Sequence[str]) -> list[str]:
    """The inputs for which a front has no room. Words, such as a part's name or a profile, always stay."""
    if not query.sizes:
        return []
    needed = (*query.objectives, *query.sizes)
    optional = [name for name in names if name not in needed and query.columns[name].kind != "text"]
    return optional[max(_MOST_COLUMNS - len(names) + len(optional), 0) :]


def _design_table(query: Query, row: Row, title: str) -> TextTable:
    baseline = query.baseline and as_compared(query, query.baseline)
    shown = as_compared(query, row)
    lines: TextTable = []
    for heading, names in compared_names(query, row).items():
        if names:
            lines.append(["", "", "", ""] if lines else ["", title, "baseline", "change"])
        for name in names:
            change = show_change(query, name, row) if heading == "Results" else ""
            lines.append([name, *show_values(query, name, [shown[name], (baseline or shown)[name]]), change])
    return lines if baseline else [line[:2] for line in lines]


def _case_findings(query: Query, row: Row) -> Findings:
    table = case_table(query, row, _MOST_CASES)
    if table is None or not table.columns:
        return []
    lines = [["case", *(column.name for column in table.columns), "governs" if any(table.governs) else ""]]
    if any(column.unit.name for column in table.columns):
        lines.append(["", *(column.unit.name for column in table.columns), ""])
    for index, case in enumerate(table.cases):
        cells = [column.unit.number(column.values[index], column.digits) for column in table.columns]
        lines.append([case, *cells, table.governs[index]])
    return [lines, f"The rows hold {show_count(table.left_out, 'more case')}." if table.left_out else ""]


def _rows_table(query: Query, rows: Sequence[Row], names: Sequence[str], marks: Sequence[str]) -> TextTable:
    names = [name for name in names if any(row[name] is not None for row in rows)]
    formats = {name: column_format(query, name, [row[name] for row in rows]) for name in names}
    lines = [["point", *names, ""]]
    if any(unit.name for unit, _ in formats.values()):
        lines.append(["", *(unit.name for unit, _ in formats.values()), ""])
    for row, mark in zip(rows, marks, strict=True):
        point = "baseline" if row["point"] is None else str(row["point"])
        lines.append([point, *(unit.number(row[n], digits) for n, (unit, digits) in formats.items()), mark])
    if any(cases := [governing_case(query, row) or "" for row in rows]):
        cells = ["governs", *[""] * (len(lines) - len(rows) - 1), *cases]
        lines = [[*line[:-1], cell, line[-1]] for line, cell in zip(lines, cells, strict=True)]
    return lines


def _all_rows(summary: Summary) -> TextTable:
    query = summary.query
    points = query.rows.table([])["point"].to_numpy()
    rows = query.take(points[~summary.duplicates.among(points)].tolist(), query.columns).to_pylist()
    if query.baseline:
        rows.append(query.baseline)
    marks = [fault_word(row, row["feasible"]) for row in rows]
    return _rows_table(query, list(map(query.applied, rows)), [*query.design_names, *query.headline], marks)


def _statistics_table(summary: Summary) -> TextTable:
    query = summary.query
    baseline = query.baseline
    lines = [["", "least", "mean", "sd", "greatest", "baseline" if baseline else ""]]
    for name, stats in summary.statistics.items():
        if stats.count:
            values = [stats.low, stats.mean, stats.high, baseline and baseline[name]]
            low, mean, high, own = show_values(query, name, values)
            sd = column_format(query, name, values)[0].show(stats.sd)
            lines.append([name, low, mean, sd, high, own if baseline else ""])
    return lines if len(lines) > 1 else []
