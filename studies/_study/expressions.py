"""Arithmetic on column names. It is parsed into a tree and walked; nothing is passed to `eval`."""

import ast
import copy
import warnings
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from gearstudy.studies._study.case_names import CaseNames
from gearstudy.tasks._declare.errors import InputError, unknown_name

LENGTH_LIMIT = 4000
DEPTH_LIMIT = 100

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}


def _round(value: Any, digits: Any = 0.0) -> Any:
    """Halves go away from zero, as in a spreadsheet: 2.3 * 25 is 57.5, though it computes as just below."""
    scale = np.power(10.0, np.trunc(digits))
    return np.copysign(np.floor(np.abs(value) * scale * (1 + 1e-15) + 0.5), value) / scale


# Each function, with its least and greatest number of arguments.
_FUNCTIONS: dict[str, tuple[Callable[..., Any], int, int]] = {
    "min": (lambda *values: reduce(np.minimum, values), 1, LENGTH_LIMIT),
    "max": (lambda *values: reduce(np.maximum, values), 1, LENGTH_LIMIT),
    "mean": (lambda *values: reduce(np.add, values) / len(values), 1, LENGTH_LIMIT),
    "abs": (np.abs, 1, 1),
    "sqrt": (np.sqrt, 1, 1),
    "round": (_round, 1, 2),
}
# With one argument, these go over the cases.
_OVER_CASES = ("min", "max", "mean")
# The unit of a difference on each scale.
_TEMPERATURES = {"degC": "K", "°C": "K", "degF": None, "°F": None}
_ALLOWED = "Use names, numbers, + - * / **, and min, max, mean, abs, round or sqrt."


class Expression:
    """A parsed expression. With `cases`, a bare name in it stands for that name's column in each case."""

    def __init__(self, text: str, cases: CaseNames | None = None) -> None:
        self._cases = cases
        self._case: str | None = None
        self.text = " ".join(text.split())
        if len(self.text) > LENGTH_LIMIT:
            raise self._error(f"is longer than the limit of {LENGTH_LIMIT} characters. Split it up.")
        try:
            with warnings.catch_warnings(action="error"):
                self._tree = ast.parse(self.text, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            too_deep = self.text.count("(") > DEPTH_LIMIT
            raise self._too_deep() if too_deep else self._error(f"cannot be read. {_ALLOWED}") from None
        if "#" in self.text:
            raise self._error(f"holds a '#'. {_ALLOWED}")
        # Each name, and whether it stands inside a function that goes over the cases.
        self._uses = self._check(self._tree, 1)
        self.names = self._column_names()

    @property
    def is_per_case(self) -> bool:
        """Whether it has a value for each case, and none of its own. `in_case` then picks one."""
        bare = self._cases.bare if self._cases and not self._case else ()
        return any(name in bare and not over_cases for name, over_cases in self._uses)

    @property
    def cases(self) -> tuple[str, ...]:
        return self._cases.cases if self._cases else ()

    def in_case(self, case: str | None) -> "Expression":
        chosen = copy.copy(self)
        chosen._case = case
        chosen.names = chosen._column_names()
        return chosen

    def __call__(self, columns: Mapping[str, Any]) -> Any:
        """The value for numbers or for arrays of them; NaN or infinite where it is undefined."""
        with np.errstate(all="ignore"):
            return self._value(self._tree, columns, self._case, {})

    def unit(self, units: Mapping[str, str], *, scaled: bool = False) -> str | None:
        """The result's unit, or None if it cannot be told.

        A numeric factor may be a change of unit (`volume / 1e6`), so it hides the unit. With `scaled`, a
        small round one (2, 1.5) is taken as no such change.
        """
        return _unit(self._tree, units, scaled)

    def _column_names(self) -> tuple[str, ...]:
        """The columns that it reads."""
        cases = self._cases or CaseNames()
        names = []
        for name, over_cases in self._uses:
            names += cases.columns(name) if over_cases or not self._case else [cases.column(name, self._case)]
        return tuple(dict.fromkeys(names))

    def _value(
        self, node: ast.expr, columns: Mapping[str, Any], case: str | None, reduced: dict[ast.expr, Any]
    ) -> Any:
        """`reduced` keeps each value over the cases, or nested ones would multiply the work."""
        match node:
            case ast.Name(id=name):
                return np.asarray(
                    columns[self._cases.column(name, case) if self._cases else name], dtype=float
                )
            case ast.Constant(value=number):
                return np.asarray(number, dtype=float)
            case ast.BinOp(left=left, op=operator, right=right):
                function, arguments = _OPERATORS[type(operator)], [left, right]
            case ast.UnaryOp(op=sign, operand=operand):
                function, arguments = _OPERATORS[type(sign)], [operand]
            case ast.Call(func=ast.Name(id=name), args=[argument]) if name in _OVER_CASES:
                if not self.cases:
                    raise self._no_cases(name)
                if node not in reduced:
                    values = (self._value(argument, columns, each, reduced) for each in self.cases)
                    reduced[node] = _FUNCTIONS[name][0](*values)
                return reduced[node]
            case ast.Call(func=ast.Name(id=name), args=arguments):
                function = _FUNCTIONS[name][0]
        return function(*(self._value(argument, columns, case, reduced) for argument in arguments))

    def _check(self, node: ast.expr, depth: int, over_cases: bool = False) -> list[tuple[str, bool]]:
        if depth > DEPTH_LIMIT:
            raise self._too_deep()
        children: list[ast.expr]
        match node:
            case ast.Name(id=name):
                return [(name, over_cases)]
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                if not abs(number) < 1e308:
                    raise self._error("holds a number that is too large.")
                return []
            case ast.BinOp(op=ast.BitXor()):
                raise self._error("uses ^. Write a power with **.")
            case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
                children = [left, right]
            case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
                children = [operand]
            case ast.Call(func=ast.Name(id=name), args=children, keywords=[]):
                if name not in _FUNCTIONS:
                    raise unknown_name("function", name, _FUNCTIONS, repr(self.text[:80]))
                if not _FUNCTIONS[name][1] <= len(children) <= _FUNCTIONS[name][2]:
                    raise self._error(f"gives {name}() the wrong number of arguments.")
                if name in _OVER_CASES and len(children) == 1:
                    if self._cases and not self.cases:
                        raise self._no_cases(name)
                    over_cases = True
            case _:
                raise self._error(f"is not plain arithmetic. {_ALLOWED}")
        return [use for child in children for use in self._check(child, depth + 1, over_cases)]

    def _no_cases(self, function: str) -> InputError:
        return self._error(
            f"gives {function}() the wrong number of arguments: with one it goes over the cases, and the "
            "study has no [cases]."
        )

    def _too_deep(self) -> InputError:
        return self._error(f"is nested deeper than the limit of {DEPTH_LIMIT}. Split it up.")

    def _error(self, cause: str) -> InputError:
        shown = self.text if len(self.text) <= 80 else self.text[:77] + "..."
        return InputError(f"The expression {shown!r} {cause}")


def _unit(node: ast.expr, units: Mapping[str, str], scaled: bool) -> str | None:
    def common(terms: list[ast.expr]) -> str | None:
        found = {_unit(term, units, scaled) for term in terms if not isinstance(term, ast.Constant)}
        return found.pop() if len(found) == 1 else None

    match node:
        case ast.Name(id=name):
            return units.get(name)
        case ast.Constant(value=int() | float() as factor):
            return "" if scaled and 0.1 < factor < 10 and factor == float(f"{factor:.2g}") else None
        case ast.UnaryOp(operand=operand) | ast.Call(func=ast.Name(id="abs" | "round"), args=[operand, *_]):
            return _unit(operand, units, scaled)
        case ast.Call(func=ast.Name(id="min" | "max" | "mean"), args=terms):
            return common(terms)
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as operator, right=right):
            unit = common([left, right])
            if (
                unit in _TEMPERATURES
                and isinstance(operator, ast.Sub)
                and not isinstance(right, ast.Constant)
            ):
                return _TEMPERATURES[unit]
            return unit
        case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as operator, right=right):
            first, second = _unit(left, units, scaled), _unit(right, units, scaled)
            if first is None or second is None:
                return None
            if isinstance(operator, ast.Mult):
                return "*".join(filter(None, (first, second)))
            if second in ("", first):
                return "" if second else first
            return f"{first or 1}/{second if second.isalpha() else f'({second})'}"
    return None
