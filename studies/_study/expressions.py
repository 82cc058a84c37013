"""Arithmetic on column names. It is parsed into a tree and walked; nothing is passed to `eval`."""

import ast
import warnings
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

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
    "min": (lambda *values: reduce(np.minimum, values), 2, LENGTH_LIMIT),
    "max": (lambda *values: reduce(np.maximum, values), 2, LENGTH_LIMIT),
    "abs": (np.abs, 1, 1),
    "sqrt": (np.sqrt, 1, 1),
    "round": (_round, 1, 2),
}
# The unit of a difference on each scale.
_TEMPERATURES = {"degC": "K", "°C": "K", "degF": None, "°F": None}
_ALLOWED = "Use names, numbers, + - * / **, and min, max, abs, round or sqrt."


class Expression:
    def __init__(self, text: str) -> None:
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
        self.names: tuple[str, ...] = tuple(dict.fromkeys(self._check(self._tree, 1)))

    def __call__(self, columns: Mapping[str, Any]) -> Any:
        """The value for numbers or for arrays of them; NaN or infinite where it is undefined."""
        with np.errstate(all="ignore"):
            return _value(self._tree, columns)

    def unit(self, units: Mapping[str, str], *, scaled: bool = False) -> str | None:
        """The result's unit, or None if it cannot be told.

        A numeric factor may be a change of unit (`volume / 1e6`), so it hides the unit. With `scaled`, a
        small round one (2, 1.5) is taken as no such change.
        """
        return _unit(self._tree, units, scaled)

    def _check(self, node: ast.expr, depth: int) -> list[str]:
        if depth > DEPTH_LIMIT:
            raise self._too_deep()
        children: list[ast.expr]
        match node:
            case ast.Name(id=name):
                return [name]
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
            case _:
                raise self._error(f"is not plain arithmetic. {_ALLOWED}")
        return [name for child in children for name in self._check(child, depth + 1)]

    def _too_deep(self) -> InputError:
        return self._error(f"is nested deeper than the limit of {DEPTH_LIMIT}. Split it up.")

    def _error(self, cause: str) -> InputError:
        shown = self.text if len(self.text) <= 80 else self.text[:77] + "..."
        return InputError(f"The expression {shown!r} {cause}")


def _value(node: ast.expr, columns: Mapping[str, Any]) -> Any:
    match node:
        case ast.Name(id=name):
            return np.asarray(columns[name], dtype=float)
        case ast.Constant(value=number):
            return np.asarray(number, dtype=float)
        case ast.BinOp(left=left, op=operator, right=right):
            return _OPERATORS[type(operator)](_value(left, columns), _value(right, columns))
        case ast.UnaryOp(op=sign, operand=operand):
            return _OPERATORS[type(sign)](_value(operand, columns))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _FUNCTIONS[name][0](*(_value(argument, columns) for argument in arguments))
    raise AssertionError(node)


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
        case ast.Call(func=ast.Name(id="min" | "max"), args=terms):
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
