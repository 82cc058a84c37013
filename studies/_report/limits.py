"""The limits: those that bind, on the first screen, and all of them in a table."""

from collections.abc import Sequence

from gearstudy.studies._analysis.limits import Limit
from gearstudy.studies._analysis.question import Question, Row
from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._analysis.summary import show_share
from gearstudy.studies._quantities import show_quantity
from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import Cell, Section, Table
from gearstudy.studies._report.tables import count_cells
from gearstudy.studies._words import show_count


def binding_lines(evidence: Evidence, limits: Sequence[Limit]) -> tuple[str, list[Cell]]:
    """A title, and the limits that hold the best design back, or else those that designs break."""
    question, ok, lines = evidence.question, evidence.survey.ok, []
    if not (evidence.subject and (evidence.best or evidence.why_not)):
        for limit in sorted(limits, key=lambda limit: -limit.broken):
            count = f"by {show_count(limit.broken, 'design')} ({show_share(limit.broken, ok or 1)})"
            lines += [Cell(_rule_text(question, limit), "wide", count)] * bool(limit.broken)
        return "Limits that are broken", lines
    row = evidence.subject[1]
    for limit in limits:
        if limit.binds or not limit.rule.holds(row):
            cost = _cost(evidence, limit)
            note = f"at {_values(question, limit, row)}" + f". {cost}" * bool(cost)
            lines.append(Cell(_rule_text(question, limit), "wide" * (len(limit.rule.text + note) > 44), note))
    if limits and not lines:
        lines = [Cell("", "wide", "None. It is clear of every limit, and none keeps out a better design.")]
    return "Limits that bind" if evidence.best else "Limits that it breaks", lines


def limits_section(evidence: Evidence, limits: Sequence[Limit]) -> Section | None:
    question, survey = evidence.question, evidence.survey
    if not limits or not survey.ok:
        return None
    subject = evidence.subject if evidence.best or evidence.why_not else None
    designs = [
        *([subject] if subject else []),
        *([("baseline", evidence.baseline)] if evidence.baseline else []),
    ]
    head = [
        Cell("limit"),
        *(Cell(name, f"number {'baseline' if name == 'baseline' else 'best'}") for name, _ in designs),
    ]
    rows = []
    for limit in sorted(limits, key=lambda limit: (not limit.binds, -limit.broken)):
        cells = [Cell(_rule_text(question, limit), "name")]
        cells += [
            Cell(_values(question, limit, row), "number" + " loss" * (not limit.rule.holds(row)))
            for _, row in designs
        ]
        cells += count_cells(limit.broken, survey.ok)
        rows.append([*cells, Cell(f"Binds. {_cost(evidence, limit)}" * limit.binds, "meaning")])
    notes = ["A limit binds if the design is within 1% of it, or if a better design breaks it and no other."]
    table = Table([*head, Cell("designs that break it", "number"), Cell(""), Cell("")], rows)
    return Section("limits", "Limits", notes * bool(evidence.best), tables=[table])


def _rule_text(question: Question, limit: Limit) -> str:
    rule = limit.rule
    sign = {">=": "≥", "<=": "≤", "==": "=", "!=": "≠"}.get(rule.sign, rule.sign)
    return show_rule(question.columns, rule).replace(f" {rule.sign} ", f" {sign} ", 1)


def _values(question: Question, limit: Limit, row: Row) -> str:
    values = rule_values(question.columns, limit.rule, row)
    return values.removeprefix(f"{limit.rule.names[0]} = ") if len(set(limit.rule.names)) == 1 else values


def _cost(evidence: Evidence, limit: Limit) -> str:
    question = evidence.question
    if limit.better is None or limit.costs is None:
        return ""
    values = (
        f"{name} {show_quantity(cost if way == 'minimize' else -cost, question.columns[name].unit)}"
        for (name, way), cost in zip(question.objectives.items(), limit.costs, strict=True)
    )
    return f"Without it, point {limit.better} has {' and '.join(values)}."
