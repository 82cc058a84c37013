"""The page's tables: the chosen design, the limits, the listed designs, and what went wrong."""

from typing import Any

from gearstudy.studies._analysis.answer_text import (
    as_compared,
    column_format,
    compared_names,
    fault_word,
    show_change,
    show_share,
)
from gearstudy.studies._analysis.case_table import case_table
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._formatting import show_count
from gearstudy.studies._quantities import DisplayUnit
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parts import Cell, Section, Table, shortened

_MOST_CASES_IN_FULL = 4
_MOST_CAUSES = 12
_MOST_COLUMNS = 16
_MOST_LINES = 24
_MOST_UNFOLDED = 30
_LONGEST_CAUSE = 600
_LONGEST_CELL = 120


def lead_table(data: ReportData) -> Table | None:
    """The chosen design beside the baseline; where none is chosen, each result's statistics."""
    query = data.query
    subject = data.subject
    if subject and (data.best or data.why_not or data.summary.done == 1):
        groups = compared_names(query, subject[1])
        return _compared(data, {heading: names[:_MOST_LINES] for heading, names in groups.items()})
    head = [Cell(""), *(Cell(name, "number") for name in ("least", "mean", "sd", "greatest"))]
    if data.baseline:
        head.append(Cell("baseline", "number baseline"))
    rows = []
    for name in query.headline:
        if (stats := data.summary.statistics.get(name)) and stats.count:
            values = [stats.low, stats.mean, stats.sd, stats.high]
            values += [data.baseline[name]] if data.baseline else []
            unit, digits = column_format(query, name, values[:2] + values[3:])
            cells = [_value(value, unit, digits) for value in values]
            rows.append([_name(query, name), *cells, Cell(unit.name, "unit")])
    return Table([*head, Cell("")], rows) if rows else None


def design_table(data: ReportData) -> Table | None:
    query = data.query
    plan = data.plan
    if not data.subject and not data.baseline:
        return None
    cases = (None, *plan.cases) if len(plan.cases) <= _MOST_CASES_IN_FULL else (None, data.case)
    results = [
        c.name
        for c in (*(plan.outputs or ()), *map(plan.known.__getitem__, plan.formulas))
        if c.case in cases
    ]
    unused = query.unused_in(data.subject[1] if data.subject else data.baseline)
    if data.baseline:
        unused = {name: when for name, when in query.unused_in(data.baseline).items() if name in unused}
    given = (*plan.labels, *plan.case_labels, *plan.inputs)
    inputs = [column.name for column in given if column.name not in unused and column.case in cases]
    table = _compared(
        data,
        {"Inputs": inputs, "Results": [name for name in results if name in query.columns]},
        meanings=True,
    )
    table.fold = "Every input and result"
    if len(plan.cases) > _MOST_CASES_IN_FULL:
        table.fold += f" in case {data.case}"
    return table


def cases_table(data: ReportData) -> Table | None:
    """The chosen design in each case."""
    table = case_table(data.query, data.subject[1], _MOST_UNFOLDED) if data.subject else None
    if not (data.subject and table and table.columns):
        return None
    head = [Cell("case"), *(Cell(column.name, "number", column.unit.name) for column in table.columns)]
    rows = []
    for index, (case, governs) in enumerate(zip(table.cases, table.governs, strict=True)):
        style = "strong" if governs and case == data.case else ""
        cells = [_value(column.values[index], column.unit, column.digits, style) for column in table.columns]
        rows.append([Cell(case, f"name {style}"), *cells, Cell(governs, "meaning governs")])
    name = data.subject[0]
    caption = f"{name.capitalize() if name.startswith('point') else f'The {name}'} in each case"
    if table.left_out:
        caption += f", but for {table.left_out:,} that the rows hold"
    return Table([*head, Cell("governs" if any(table.governs) else "", "meaning governs")], rows, caption)


def _compared(data: ReportData, groups: dict[str, list[str]], *, meanings: bool = False) -> Table:
    query = data.query
    title, row = data.subject or ("", None)
    row, baseline = (each and as_compared(query, each) for each in (row, data.baseline))
    head = [Cell("")]
    if row:
        head.append(Cell(title, "number best", "" if "point" in title else f"point {row['point']}"))
    if baseline:
        head.append(Cell("baseline", "number baseline"))
    rows = []
    for heading, names in groups.items():
        if names:
            rows.append([Cell(heading)])
        for name in names:
            style = "strong" if name in query.objectives else ""
            cells = [_name(query, name)]
            unit, digits = column_format(query, name, [each[name] for each in (row, baseline) if each])
            cells += [_value(row[name], unit, digits, style)] if row else []
            cells += [_value(baseline[name], unit, digits, "muted")] if baseline else []
            cells.append(Cell(unit.name, "unit"))
            if meanings:
                cells.append(Cell(query.columns[name].meaning, "meaning"))
            elif row:
                cells.append(_remark(data, name, row, heading == "Results"))
            rows.append(cells)
    return Table([*head, Cell(""), Cell("")], rows)


def _remark(data: ReportData, name: str, row: Row, is_result: bool) -> Cell:
    """A result's change from the baseline, or the end of its range at which an input lies."""
    if is_result:
        change = show_change(data.query, name, row)
        direction = data.query.objectives.get(name)
        has_fallen = change.startswith("-")
        style = "muted"
        if direction and change:
            style = "gain" if has_fallen == (direction == "minimize") else "loss"
        return Cell(f"−{change[1:]}" if has_fallen else change, f"number {style}")
    for bound in data.bounds:
        if bound.name == name:
            return Cell(f"{bound.end} of its range", "remark", hint="A wider range may do better.")
    return Cell("")


def designs_section(data: ReportData) -> Section | None:
    query = data.query
    summary = data.summary
    tables = [table] if (table := design_table(data)) else []
    if summary.ok and len(data.listed) > 1 and (data.lists_all or not query.is_tolerance_study):
        names = _listed_names(data)
        block = data.among(data.listed)
        rows = []
        values = {name: data.values(block, name) for name in names}
        formats = {name: column_format(query, name, values[name]) for name in names}
        for index, (row, is_feasible) in enumerate(zip(block.batch.to_pylist(), block.feasible, strict=True)):
            is_best = data.best and row["point"] == data.best["point"]
            fault = fault_word(row, is_feasible)
            style = "strong" if is_best else "muted" if fault else ""
            cells = [Cell(str(row["point"]), f"point {style}", data.best_name if is_best else fault)]
            rows.append([*cells, *(_value(values[name][index], *formats[name], style) for name in names)])
        head = [Cell("point"), *(Cell(name, "number", formats[name][0].name) for name in names)]
        listing = Table(head, rows)
        if len(rows) <= _MOST_UNFOLDED:
            listing.caption = _listing(data)
        else:
            listing.fold = _listing(data)
        tables.insert(0, listing)
    return Section("designs", "Designs", tables=tables) if tables else None


def _listed_names(data: ReportData) -> list[str]:
    """Labels, objectives, a front's sizes and the inputs; then the results that fit."""
    query = data.query
    listed = data.among(data.listed)
    filled = {name for name in data.names if any(v is not None for v in data.values(listed, name))}
    labels = [column.name for column in query.plan.labels]
    own = [name for name in (*labels, *query.plan.varied) if name in data.names]
    sizes = [name for name in query.sizes if data.has_front]
    names = list(dict.fromkeys([*own[: len(labels)], *query.objectives, *sizes, *own]))
    names = [name for name in names if name in filled][:_MOST_COLUMNS]
    others = [name for name in query.headline if name not in names and name in filled]
    least = 3 if data.lists_all or not query.objectives else 0
    return names + others[: max(10 - len(names), least)]


def _listing(data: ReportData) -> str:
    count = len(data.listed)
    front = data.summary.front.size
    if data.lists_all:
        return f"All {count:,} designs"
    if data.has_front:
        return (
            f"The {count:,} designs on the front"
            if count == front
            else f"{count:,} of the {front:,} designs on the front"
        )
    return f"The {'best' if data.best else 'first'} {count:,} designs"


def causes_section(data: ReportData) -> Section | None:
    summary = data.summary
    rows = []
    for causes, meaning in ((summary.invalid, "cannot exist"), (summary.failed, "ended in an error")):
        found = causes.commonest()
        if found:
            rows.append([Cell(f"{causes.count:,} {causes.status}: the design {meaning}")])
        for cause in found[:_MOST_CAUSES]:
            count = count_cells(cause.count, summary.done)
            rows.append(
                [
                    *count,
                    Cell(str(cause.point), "number muted"),
                    Cell(shortened(cause.example, _LONGEST_CAUSE), "message"),
                ]
            )
        if rest := found[_MOST_CAUSES:]:
            count = count_cells(sum(cause.count for cause in rest), summary.done)
            rows.append([*count, Cell(""), Cell(show_count(len(rest), "other cause"), "message muted")])
    head = [Cell("designs", "number"), Cell(""), Cell("first point", "number"), Cell("its message")]
    return Section("causes", "Invalid and failed", tables=[Table(head, rows)]) if rows else None


def count_cells(count: int, of: int) -> list[Cell]:
    return [Cell(f"{count:,}", "number"), Cell(show_share(count, of) if count else "", "number unit")]


def _name(query: Query, name: str) -> Cell:
    style = "name strong" if name in query.objectives else "name"
    return Cell(name, style, query.objectives.get(name, ""), query.columns[name].meaning)


def _value(value: Any, unit: DisplayUnit, digits: int, style: str = "") -> Cell:
    kind = "number text" if isinstance(value, str | list) else "number"
    return Cell(shortened(unit.number(value, digits), _LONGEST_CELL), f"{kind} {style}")
