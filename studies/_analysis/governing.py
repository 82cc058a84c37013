"""Which case governs a design: the worst for an objective, or the nearest to a limit."""

from dataclasses import dataclass

from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.rule_text import show_rule
from gearstudy.studies._quantities import show_quantity
from gearstudy.studies._study.rules import Rule

_MOST_LIMITS = 4


@dataclass(frozen=True)
class Governed:
    """An objective's name or a limit's text, and the case that decides it. An objective has no `rule`."""

    case: str
    subject: str
    rule: Rule | None = None


def governed(query: Query, row: Row) -> list[Governed]:
    """The objectives, then the tightest limits. Those in which the cases do not differ are left out."""
    plan = query.plan
    if not plan.cases or row["status"] != "ok":
        return []
    objectives = [
        Governed(case, name)
        for name, direction in query.objectives.items()
        if (case := plan.worst_case(row, query.asked_as.get(name, name), direction))
    ]
    limits = [
        Governed(case, show_rule(query.columns, rule), rule)
        for rule in sorted(query.rules, key=lambda rule: -float(rule.violation(row)))
        if (case := _limiting_case(query, rule, row))
    ]
    return [*objectives, *limits[:_MOST_LIMITS]]


def governing_case(query: Query, row: Row) -> str | None:
    """None if no case is worse than another."""
    return next((each.case for each in governed(query, row)), None)


def shown_case(query: Query, row: Row) -> str | None:
    """The case in which a design is drawn: the one that governs, or else the first. None without cases."""
    return governing_case(query, row) or next(iter(query.plan.cases), None)


def case_settings(query: Query, row: Row, case: str) -> str:
    """Such as "case stall (torque 90 N·m)"."""
    own = [column for column in query.plan.inputs if column.case == case and row[column.name] is not None]
    settings = ", ".join(f"{c.bare_name} {show_quantity(row[c.name], c.unit)}" for c in own)
    return f"case {case} ({settings})" if settings else f"case {case}"


def _limiting_case(query: Query, rule: Rule, row: Row) -> str | None:
    if rule.by_case:
        return rule.governing(row).case
    # Such as tension_cruise <= 60.
    cases = {query.columns[name].case for name in rule.names} - {None}
    return cases.pop() if len(cases) == 1 else None
