"""The page's tables: the chosen design, the limits, the listed designs, and what went wrong."""

from typing import Any

from gearstudy.studies._analysis.question import Question, Row
from gearstudy.studies._analysis.summary import column_format, compared_names, show_change, show_share
from gearstudy.studies._quantities import DisplayUnit
from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import Cell, Section, Table, shortened
from gearstudy.studies._words import show_count

_MOST_CAUSES, _LONGEST_CAUSE, _LONGEST_CELL, _MOST_COLUMNS, _MOST_LINES = 12, 600, 120, 16, 24


def lead_table(evidence: Evidence) -> Table | None:
    """The chosen design beside the baseline; where none is chosen, each result's spread."""
    question, subject = evidence.question, evidence.subject
    if subject and (evidence.best or evidence.why_not or evidence.survey.done == 1):
        groups = compared_names(question, subject[1])
        return _compared(evidence, {heading: names[:_MOST_LINES] for heading, names in groups.items()})
    head = [Cell(""), *(Cell(name, "number") for name in ("least", "mean", "sd", "greatest"))]
    head += [Cell("baseline", "number baseline")] * bool(evidence.baseline)
    rows = []
    for name in question.headline:
        if (spread := evidence.survey.spreads.get(name)) and spread.count:
            values = [spread.low, spread.mean, spread.sd, spread.high]
            values += [evidence.baseline[name]] if evidence.baseline else []
            unit, digits = column_format(question, name, values[:2] + values[3:])
            cells = [_value(value, unit, digits) for value in values]
            rows.append([_name(question, name), *cells, Cell(unit.name, "unit")])
    return Table([*head, Cell("")], rows) if rows else None


def design_table(evidence: Evidence) -> Table | None:
    question, plan = evidence.question, evidence.plan
    if not evidence.subject and not evidence.baseline:
        return None
    outputs = [column.name for column in plan.outputs or () if column.name in question.columns]
    unused = question.unused_in(evidence.subject[1] if evidence.subject else evidence.baseline)
    if evidence.baseline:
        unused = {
            name: when for name, when in question.unused_in(evidence.baseline).items() if name in unused
        }
    inputs = [column.name for column in (*plan.labels, *plan.inputs) if column.name not in unused]
    table = _compared(evidence, {"Inputs": inputs, "Results": [*outputs, *plan.computed]}, meanings=True)
    table.fold = "Every input and result"
    return table


def _compared(evidence: Evidence, groups: dict[str, list[str]], *, meanings: bool = False) -> Table:
    question = evidence.question
    title, row = evidence.subject or ("", None)
    row, baseline = (each and question.applied(each) for each in (row, evidence.baseline))
    head = [Cell("")]
    if row:
        head.append(Cell(title, "number best", "" if "point" in title else f"point {row['point']}"))
    head += [Cell("baseline", "number baseline")] * bool(baseline)
    rows = []
    for heading, names in groups.items():
        rows += [[Cell(heading)]] * bool(names)
        for name in names:
            is_goal = name in question.objectives
            cells = [_name(question, name)]
            unit, digits = column_format(question, name, [each[name] for each in (row, baseline) if each])
            cells += [_value(row[name], unit, digits, "strong" * is_goal)] if row else []
            cells += [_value(baseline[name], unit, digits, "muted")] if baseline else []
            cells.append(Cell(unit.name, "unit"))
            if meanings:
                cells.append(Cell(question.columns[name].meaning, "meaning"))
            elif row:
                cells.append(_remark(question, name, row, heading == "Results"))
            rows.append(cells)
    return Table([*head, Cell(""), Cell("")], rows)


def _remark(question: Question, name: str, row: Row, is_result: bool) -> Cell:
    if is_result:
        change, way = show_change(question, name, row), question.objectives.get(name)
        verdict = (
            "" if not way or not change else "gain" if (change[0] == "-") == (way == "minimize") else "loss"
        )
        return Cell(change.replace("-", "−", change.startswith("-")), f"number {verdict or 'muted'}")
    axis = next((axis for axis in question.plan.vary if axis.name == name), None)
    if axis and axis.high > axis.low and isinstance(row[name], int | float) and question.objectives:
        near = 0.005 * (axis.high - axis.low)
        for word, end in (("bottom", axis.low), ("top", axis.high)):
            if abs(row[name] - end) <= (0.02 * end if axis.log else near):
                hint = f"Varied from {axis.low:g} to {axis.high:g}. A wider range may do better."
                return Cell(f"{word} of its range", "remark", hint=hint)
    return Cell("")


def designs_section(evidence: Evidence) -> Section | None:
    question, survey = evidence.question, evidence.survey
    tables = [table] if (table := design_table(evidence)) else []
    if survey.ok and len(evidence.listed) > 1 and (evidence.lists_all or not question.is_tolerance_study):
        names = _listed_names(evidence)
        block, rows = evidence.among(evidence.listed), []
        values = {name: evidence.values(block, name) for name in names}
        formats = {name: column_format(question, name, values[name]) for name in names}
        for index, (row, is_feasible) in enumerate(zip(block.batch.to_pylist(), block.feasible, strict=True)):
            is_best = evidence.best and row["point"] == evidence.best["point"]
            fault = row["status"] if row["status"] != "ok" else "infeasible" * (not is_feasible)
            style = "strong" if is_best else "muted" if fault else ""
            cells = [Cell(str(row["point"]), f"point {style}", evidence.best_name if is_best else fault)]
            rows.append([*cells, *(_value(values[name][index], *formats[name], style) for name in names)])
        head = [Cell("point"), *(Cell(name, "number", formats[name][0].name) for name in names)]
        listing = Table(head, rows)
        listing.fold, listing.caption = (
            ("", _listing(evidence)) if len(rows) <= 30 else (_listing(evidence), "")
        )
        tables.insert(0, listing)
    return Section("designs", "Designs", tables=tables) if tables else None


def _listed_names(evidence: Evidence) -> list[str]:
    """Labels, objectives, a front's sizes and the inputs; then the results that fit, of a table three."""
    question = evidence.question
    listed = evidence.among(evidence.listed)
    filled = {name for name in evidence.names if any(v is not None for v in evidence.values(listed, name))}
    labels = [column.name for column in question.plan.labels]
    own = [name for name in (*labels, *question.plan.varied) if name in evidence.names]
    sizes = [name for name in question.sizes if evidence.has_front]
    names = list(dict.fromkeys([*own[: len(labels)], *question.objectives, *sizes, *own]))
    names = [name for name in names if name in filled][:_MOST_COLUMNS]
    others = [name for name in question.headline if name not in names and name in filled]
    return names + others[: max(10 - len(names), 3 * (evidence.lists_all or not question.objectives))]


def _listing(evidence: Evidence) -> str:
    count, front = len(evidence.listed), evidence.survey.front.size
    if evidence.lists_all:
        return f"All {count:,} designs"
    if evidence.has_front:
        return (
            f"The {count:,} designs on the front"
            if count == front
            else f"{count:,} of the {front:,} designs on the front"
        )
    return f"The {'best' if evidence.best else 'first'} {count:,} designs"


def causes_section(evidence: Evidence) -> Section | None:
    survey, rows = evidence.survey, []
    for causes, meaning in ((survey.invalid, "cannot exist"), (survey.failed, "ended in an error")):
        found = causes.commonest()
        rows += [[Cell(f"{causes.count:,} {causes.status}: the design {meaning}")]] * bool(found)
        for cause in found[:_MOST_CAUSES]:
            count = count_cells(cause.count, survey.done)
            rows.append(
                [
                    *count,
                    Cell(str(cause.point), "number muted"),
                    Cell(shortened(cause.example, _LONGEST_CAUSE), "message"),
                ]
            )
        if rest := found[_MOST_CAUSES:]:
            count = count_cells(sum(cause.count for cause in rest), survey.done)
            rows.append([*count, Cell(""), Cell(show_count(len(rest), "other cause"), "message muted")])
    head = [Cell("designs", "number"), Cell(""), Cell("first point", "number"), Cell("its message")]
    return Section("causes", "Invalid and failed", tables=[Table(head, rows)]) if rows else None


def count_cells(count: int, of: int) -> list[Cell]:
    return [Cell(f"{count:,}", "number"), Cell(show_share(count, of) * bool(count), "number unit")]


def _name(question: Question, name: str) -> Cell:
    style = "name strong" if name in question.objectives else "name"
    return Cell(name, style, question.objectives.get(name, ""), question.columns[name].meaning)


def _value(value: Any, unit: DisplayUnit, digits: int, style: str = "") -> Cell:
    return Cell(
        shortened(unit.number(value, digits), _LONGEST_CELL),
        f"number {style}{' text' * isinstance(value, str | list)}",
    )
