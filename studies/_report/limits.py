"""The limits: those that bind, on the first screen, and all of them in a table."""

from collections.abc import Sequence

from gearstudy.studies._analysis.answer_text import show_share
from gearstudy.studies._analysis.infeasibility import broken
from gearstudy.studies._analysis.limits import LimitUse, nearest_better
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._formatting import show_count, show_list
from gearstudy.studies._quantities import show_quantity
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parts import Cell, Section, Table
from gearstudy.studies._report.tables import count_cells


def binding_lines(data: ReportData, limits: Sequence[LimitUse]) -> tuple[str, list[Cell]]:
    """A title, and the limits that hold the best design back, or else those that designs break."""
    query = data.query
    ok = data.summary.ok
    lines = []
    if not (data.subject and (data.best or data.why_not)):
        for limit in sorted(limits, key=lambda limit: -limit.broken):
            count = f"by {show_count(limit.broken, 'design')} ({show_share(limit.broken, ok or 1)})"
            if limit.broken:
                lines.append(Cell(_rule_text(query, limit), "wide", count))
        return "Limits that are broken", lines
    row = data.subject[1]
    for limit in limits:
        if limit.binds or not limit.rule.holds(row):
            note = f"at {_values(query, limit, row)}"
            if cost := _cost(data, limit):
                note += f". {cost}"
            style = "wide" if len(limit.rule.text + note) > 44 else ""
            lines.append(Cell(_rule_text(query, limit), style, note))
    if limits and not lines:
        lines = [Cell("", "wide", _none_binds(query, row))]
    return "Limits that bind" if data.best else "Limits that it breaks", lines


def _none_binds(query: Query, best: Row) -> str:
    better = nearest_better(query, best)
    if better is None:
        return "None. The design is clear of every limit, and none rules out a better one."
    values = [f"{name} {show_quantity(better[name], query.columns[name].unit)}" for name in query.objectives]
    rules = [_rule_text(query, LimitUse(rule)) for rule in broken(query.rules, better)]
    return f"None alone. Point {better['point']} has {show_list(values)}, but breaks {show_list(rules)}."


def limits_section(data: ReportData, limits: Sequence[LimitUse]) -> Section | None:
    query = data.query
    summary = data.summary
    if not limits or not summary.ok:
        return None
    subject = data.subject if data.best or data.why_not else None
    designs = [
        *([subject] if subject else []),
        *([("baseline", data.baseline)] if data.baseline else []),
    ]
    head = [
        Cell("limit"),
        *(Cell(name, f"number {'baseline' if name == 'baseline' else 'best'}") for name, _ in designs),
    ]
    rows = []
    for limit in sorted(limits, key=lambda limit: (not limit.binds, -limit.broken)):
        cells = [Cell(_rule_text(query, limit), "name")]
        cells += [
            Cell(_values(query, limit, row), "number wraps" if limit.rule.holds(row) else "number wraps loss")
            for _, row in designs
        ]
        cells += count_cells(limit.broken, summary.ok)
        rows.append([*cells, Cell(f"Binds. {_cost(data, limit)}" if limit.binds else "", "meaning")])
    notes = ["A limit binds if the design is within 1% of it, or if a better design breaks it and no other."]
    table = Table([*head, Cell("designs that break it", "number"), Cell(""), Cell("")], rows)
    return Section("limits", "Limits", notes if data.best else [], tables=[table])


def _rule_text(query: Query, limit: LimitUse) -> str:
    rule = limit.rule
    sign = {">=": "≥", "<=": "≤", "==": "=", "!=": "≠"}.get(rule.sign, rule.sign)
    return show_rule(query.columns, rule).replace(f" {rule.sign} ", f" {sign} ", 1)


def _values(query: Query, limit: LimitUse, row: Row) -> str:
    values = rule_values(query.columns, limit.rule, row)
    is_single = len(set(limit.rule.governing(row).names)) == 1
    return values.partition(" = ")[2] or values if is_single else values


def _cost(data: ReportData, limit: LimitUse) -> str:
    query = data.query
    if limit.better is None or limit.costs is None:
        return ""
    values = (
        f"{name} {show_quantity(cost if way == 'minimize' else -cost, query.columns[name].unit)}"
        for (name, way), cost in zip(query.objectives.items(), limit.costs, strict=True)
    )
    return f"Without it, point {limit.better} has {' and '.join(values)}."
