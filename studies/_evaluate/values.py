"""What a task returned, checked against the study's columns."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._study.plan import Column, Kind

_WORDS = {"real": "a number", "whole": "a whole number", "flag": "true or false", "text": "text"}
_WORDS["array"] = "a flat array of numbers"
_NUMBERS = (int, float, np.integer, np.floating, np.bool_)


class BadResult(Exception):
    """The task returned something that no column can hold."""


def named_results(result: Any) -> Mapping[str, Any]:
    if isinstance(result, Mapping):
        return result
    if dataclasses.is_dataclass(result) and not isinstance(result, type):
        return {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
    if isinstance(result, tuple) and hasattr(result, "_asdict"):
        return dict(result._asdict())
    raise BadResult(
        f'The task returned {type(result).__name__}. Return a dict, such as {{"y": y}}, or a dataclass.'
    )


def infer_columns(results: Mapping[str, Any], units: Mapping[str, str], *, many: bool) -> tuple[Column, ...]:
    """The columns of a task without annotations. `many` results have one more dimension, for the designs."""
    if not results or not all(isinstance(name, str) and name.strip() for name in results):
        raise BadResult(
            'The task returned no named outputs. Return a dict, such as {"y": y}, or a dataclass.'
        )
    return tuple(Column(name, _kind(value, many), units.get(name, "")) for name, value in results.items())


def _kind(value: Any, many: bool) -> Kind:
    if many and _sized(value):
        value = next((item for item in value if item is not None), None)
    if _sized(value):
        return "array"
    value = value.item() if isinstance(value, np.ndarray | np.generic) else value
    return "flag" if isinstance(value, bool) else "text" if isinstance(value, str) else "real"


def _sized(value: Any) -> bool:
    return (
        hasattr(value, "__len__")
        and not isinstance(value, str | bytes | Mapping)
        and getattr(value, "ndim", 1) > 0
    )


def single_value(value: Any, column: Column) -> Any:
    """One design's output as its column holds it: a float (NaN for missing), text or an array."""
    kind = column.kind
    if type(value) is float and kind == "real" and value == value:
        return value
    if value is None:
        return None if kind in ("text", "array") else math.nan
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if kind == "text" and isinstance(value, str):
        return printable(value)
    if kind == "array" and _sized(value):
        numbers = _numbers(value, column)
        if numbers.ndim == 1:
            if np.count_nonzero(np.isnan(numbers)):  # Quicker than any() on a short array.
                raise not_a_number(column)
            return numbers
    if kind in ("real", "whole", "flag") and isinstance(value, _NUMBERS):
        number = float(value)
        if math.isnan(number):
            raise not_a_number(column)
        if not misfits(number, column):
            return number
    raise wrong_type(value, column)


def many_values(value: Any, column: Column, count: int) -> tuple[NDArray[Any], dict[int, BadResult]]:
    """A whole-array task's output as a column, and the fault of each design whose value will not do."""
    faults: dict[int, BadResult] = {}
    if value is not None and _sized(value) and len(value) != count:
        raise BadResult(f"The output {column.name!r} does not have one value for each design.")
    if column.kind in ("text", "array") or value is None or np.asarray(value).dtype == object:
        cells = np.empty(count, dtype=object if column.kind in ("text", "array") else float)
        for row, cell in enumerate(value if _sized(value) else [value] * count):
            try:
                cells[row] = single_value(cell, column)
            except BadResult as fault:
                faults[row] = fault
        return cells, faults
    numbers = _numbers(value, column)
    if numbers.ndim > 1:
        raise wrong_type(value[0], column)
    numbers = np.broadcast_to(numbers, count) if numbers.ndim == 0 else numbers
    missing = np.isnan(numbers)
    if not column.optional and missing.any():
        faults = dict.fromkeys(np.flatnonzero(missing).tolist(), not_a_number(column))
    if column.kind != "real":
        faults |= {
            int(row): wrong_type(numbers[row], column)
            for row in np.flatnonzero(misfits(numbers, column) & ~missing)
        }
    return numbers, faults


def misfits(number: Any, column: Column) -> Any:
    if column.kind == "flag":
        return (number != 0) & (number != 1)
    return column.kind == "whole" and (np.floor(number) != number) | (abs(number) > 2**53)


def printable(text: str) -> str:
    """Arrow refuses the lone surrogates that an undecodable file name leaves in text."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def not_a_number(column: Column) -> BadResult:
    return BadResult(f"The task returned NaN for {column.name}. Return None for a value that is missing.")


def wrong_type(value: Any, column: Column) -> BadResult:
    shown = repr(float(value)) if isinstance(value, _NUMBERS) else f"a {type(value).__name__}"
    return BadResult(
        f"The output {column.name!r} is {shown}, but its column holds {_WORDS[column.kind]}. "
        "Return one type for it; if it may be None, declare that type in a dataclass."
    )


def _numbers(value: Any, column: Column) -> NDArray[np.float64]:
    """A copy, as the task may use its array again."""
    try:
        cells = np.asarray(value)
    except ValueError:
        raise wrong_type(value, column) from None
    if cells.dtype.kind not in "fiub":
        raise wrong_type(value, column)
    return np.ma.filled(value.astype(float), np.nan) if np.ma.isMaskedArray(value) else cells.astype(float)
