"""Constraints: "tension <= 30 ksi", "1.2 <= contact_ratio <= 2", "fillet == 'spline'"."""

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from gearstudy.studies._study.case_names import CaseNames
from gearstudy.studies._study.expressions import LENGTH_LIMIT, Expression
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.units import convert, split_quantity

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
}
_SIGNS = {"≤": "<=", "≥": ">=", "=": "=="}
_SIGN_OR_QUOTED = re.compile(r"""'[^']*'|"[^"]*"|(<=|>=|==|!=|[<>=≤≥])""")
# A value this near its limit, as a share of it, is on it: 0.8 * 31.5 computes as just above 25.2.
_ROUNDING = 1e-12
_FLAGS = {"true": "1", "false": "0"}


@dataclass(frozen=True)
class Rule:
    """One comparison. `right` is a `str` when a text column is compared with a word.

    Its methods take columns by name: floats with NaN for null (flags as 0 and 1), and objects for text.
    A rule with a bare name must hold in every case, unless it is that of one `case`.
    """

    text: str
    left: Expression
    sign: str
    right: Expression | str
    case: str | None = None

    @cached_property
    def by_case(self) -> tuple["Rule", ...]:
        """The rule in each case, if it names anything that has a value in each."""
        if not any(isinstance(side, Expression) and side.is_per_case for side in (self.left, self.right)):
            return ()
        return tuple(self._in_case(case) for case in self.left.cases)

    def governing(self, row: Mapping[str, Any]) -> "Rule":
        """The rule in the case where the row comes nearest its limit, or breaks it most.

        Its `case` is None if the cases do not differ in that.
        """
        if not self.by_case:
            return self
        violations = [float(rule.violation(row)) for rule in self.by_case]
        worst = self.by_case[violations.index(max(violations))]
        return worst if min(violations) < max(violations) else replace(worst, case=None)

    def _in_case(self, case: str) -> "Rule":
        right = self.right if isinstance(self.right, str) else self.right.in_case(case)
        return Rule(self.text, self.left.in_case(case), self.sign, right, case)

    @property
    def names(self) -> tuple[str, ...]:
        return self.left.names + (() if isinstance(self.right, str) else self.right.names)

    def holds(self, columns: Mapping[str, Any]) -> Any:
        """A comparison with a missing value does not hold."""
        if self.by_case:
            return reduce(np.logical_and, (rule.holds(columns) for rule in self.by_case))
        if isinstance(self.right, str):
            cells = np.asarray(columns[self.left.names[0]], dtype=object)
            return _COMPARISONS[self.sign](cells, self.right) & (cells != None)  # noqa: E711
        left, right = self.left(columns), self.right(columns)
        low, high = (right * (1 + side * _ROUNDING * np.sign(right)) for side in (-1, 1))
        if self.sign == "==":
            return (left >= low) & (left <= high)
        if self.sign == "!=":
            return (left < low) | (left > high)
        return _COMPARISONS[self.sign](left, high if self.sign in ("<=", ">") else low)

    def violation(self, columns: Mapping[str, Any]) -> Any:
        """Positive exactly where the rule is broken, as a share of the limit unless that is 0."""
        if self.by_case:
            return reduce(np.maximum, (rule.violation(columns) for rule in self.by_case))
        holds = self.holds(columns)
        if isinstance(self.right, str) or self.sign == "!=":
            return np.where(holds, -1.0, 1.0)
        left, right = self.left(columns), self.right(columns)
        limit = np.abs(right if self.left.names else left)
        with np.errstate(all="ignore"):
            gap = np.abs(left - right) / np.where((limit > 0) & np.isfinite(limit), limit, 1.0)
        return np.where(holds, -np.nan_to_num(gap), np.where(np.isnan(gap), np.inf, np.maximum(gap, 1e-300)))


def parse_rules(text: str, units: Mapping[str, str], cases: CaseNames | None = None) -> list[Rule]:
    """One rule for each comparison in `text`. `units` give the meaning of a quantity."""
    sides, signs = split_comparisons(text)
    return [_rule(sides[i], sign, sides[i + 1], units, cases) for i, sign in enumerate(signs)]


def split_comparisons(text: str) -> tuple[list[str], list[str]]:
    if len(text) > LENGTH_LIMIT:
        raise InputError(f"A constraint is longer than the limit of {LENGTH_LIMIT} characters. Split it up.")
    found = [match for match in _SIGN_OR_QUOTED.finditer(text) if match[1]]
    cuts = [0, *(edge for match in found for edge in match.span()), len(text)]
    sides = [text[start:stop].strip() for start, stop in zip(cuts[::2], cuts[1::2], strict=True)]
    if not found or not all(sides):
        raise InputError(f"The constraint {text[:80]!r} is not a comparison. Write it like 'x >= 1.2'.")
    if any(re.search(r"\s(and|or)\s", side) for side in sides if _quoted(side) is None):
        raise InputError(f"The constraint {text[:80]!r} joins comparisons. Give each one on its own.")
    return sides, [_SIGNS.get(match[1], match[1]) for match in found]


def _rule(left: str, sign: str, right: str, units: Mapping[str, str], cases: CaseNames | None) -> Rule:
    text = f"{left} {sign} {right}"
    if (word := _quoted(right)) is not None and sign in ("==", "!=") and left.isidentifier():
        return Rule(text, Expression(left, cases), sign, word)
    first, second = _side(left, right, units), _side(right, left, units)
    rule = Rule(text, Expression(first.text, cases), sign, Expression(second.text, cases))
    if not rule.names:
        raise InputError(f"The constraint {text!r} names no column. Write it like 'x >= 1.2'.")
    return rule


def _quoted(side: str) -> str | None:
    return side[1:-1] if len(side) > 1 and side[0] == side[-1] and side[0] in "'\"" else None


def _side(side: str, other: str, units: Mapping[str, str]) -> Expression:
    """An expression, or a quantity in the unit of the `other` side."""
    try:
        return Expression(_FLAGS.get(side.lower(), side))
    except InputError:
        quantity = split_quantity(_quoted(side) or side)
        if quantity is None or quantity[1][:1] in tuple("+-*/^"):
            raise
    measured = Expression(other)
    if any(name not in units for name in measured.names):
        return Expression("0")  # The caller reports the unknown name.
    unit = measured.unit(units, scaled=True)
    if unit is None:
        raise InputError(
            f"The unit of {other!r} cannot be told (a factor may be a change of unit), "
            "so give its limit as a plain number."
        )
    try:
        return Expression(repr(convert(*quantity, unit, pitch=other.endswith("module"))))
    except InputError as error:
        raise InputError(f"The limit {side!r} of {other}: {error}.") from None
