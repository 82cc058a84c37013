"""A limit, and a design's values in it, as a person reads them."""

from collections.abc import Mapping
from typing import Any

from gearstudy.studies._quantities import display_unit
from gearstudy.studies._study.plan import Column
from gearstudy.studies._study.rules import Rule

_MOST_VALUES = 8


def rule_values(columns: Mapping[str, Column], rule: Rule, row: Mapping[str, Any]) -> str:
    """The row's values in a rule, with enough digits that a near miss does not read as a pass.

    Of a rule that must hold in every case, they are those of the case that governs.
    """
    digits = 5 if not 0 < rule.violation(row) < 1e-4 else 12
    is_in_every_case = bool(rule.by_case)
    rule = rule.governing(row)
    # Beside a bare number in a formula, only the stored unit compares.
    has_formula = not isinstance(rule.right, str) and any(
        side.names and not side.text.isidentifier() for side in (rule.left, rule.right)
    )
    names = list(dict.fromkeys(rule.names))
    words = []
    for name in names[:_MOST_VALUES]:
        stored = columns[name].unit
        alike = [row[other] for other in names if columns[other].unit == stored]
        unit = display_unit(stored, () if has_formula else [*alike, _bare_limit(rule)])
        label = columns[name].bare_name if is_in_every_case and not has_formula else name
        if row[name] is None:
            words.append(f"no {label}")
        elif _bare_limit(rule) == 0 and not stored and rule.holds(row) and 0 < abs(row[name]) < 1e-6:
            words.append(f"{label} = almost 0")
        else:
            words.append(f"{label} = {unit.show(row[name], digits)}")
    if len(names) > _MOST_VALUES:
        words.append("…")
    return ", ".join(words) + (f" in case {rule.case}" if rule.case else "")


def show_rule(columns: Mapping[str, Column], rule: Rule) -> str:
    """As written, but a limit that reads badly in the stored unit is a quantity: volume <= 5 L."""
    limit = _bare_limit(rule)
    if limit and rule.left.text.isidentifier():
        unit = display_unit(columns[rule.left.names[0]].unit, [limit])
        if unit.size != 1:
            return f"{rule.left.text} {rule.sign} {unit.show(limit, 12)}"
    return rule.text


def _bare_limit(rule: Rule) -> float | None:
    try:
        return float(rule.text.rpartition(f" {rule.sign} ")[2])
    except ValueError:
        return None
