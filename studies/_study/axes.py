"""An entry of [vary], checked and turned into an `Axis`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gearstudy.studies._study.plan import Axis
from gearstudy.studies._study.schema import POINTS_LIMIT
from gearstudy.tasks._declare.errors import InputError, unknown_name
from gearstudy.tasks._declare.fields import Floats, Input
from gearstudy.tasks._declare.units import split_quantity

_KEYS = ("from", "to", "step", "count", "log", "mean", "sd")
_LIST_LIMIT = 1_000_000


def read_axis(declared: Input, entry: Any) -> Axis:
    try:
        if isinstance(entry, list):
            return _listed(declared, entry)
        if not isinstance(entry, Mapping):
            raise InputError(
                "give a list, or a range such as { from = 1, to = 2 }. One value goes in [inputs]."
            )
        for key in entry:
            if key not in _KEYS:
                raise unknown_name("key", key, _KEYS)
        if declared.kind not in ("real", "whole", "any"):
            raise InputError(f"it is not a number, so give a list of values. {declared.range}".strip())
        return _normal(declared, entry) if {"mean", "sd"} & set(entry) else _ranged(declared, entry)
    except InputError as error:
        raise InputError(f"[vary] {declared.name}: {error}") from None


def range_values(axis: Axis, index: Any) -> Floats:
    """The values of a range with a count, at these places in it."""
    last = (axis.count or 1) - 1
    if axis.log:
        values = axis.low * (axis.high / axis.low) ** (index / max(last, 1))
        size = values
    else:
        values = axis.low + index * ((axis.high - axis.low) / max(last, 1))
        size = np.float64(max(abs(axis.low), abs(axis.high), 1e-200))
    # A user who steps by 0.1 expects 0.3, not 0.30000000000000004.
    scale = 10.0 ** np.clip(11 - np.floor(np.log10(size)), 0, 22)
    rounded = np.rint(values * scale) / scale + 0.0
    values = np.where(np.abs(rounded - values) <= 4e-15 * size, rounded, values)
    return np.where(index == 0, axis.low, np.where(index == last, axis.high, values))


def _listed(declared: Input, entry: list[Any]) -> Axis:
    values = [declared.parse(value) for value in entry]
    if not values:
        raise InputError("the list is empty. Give at least one value.")
    for value in values:
        if isinstance(value, list | dict):
            raise InputError("the list may hold only numbers, flags or text.")
        if fault := declared.fault(value):
            raise InputError(fault)
    return Axis(declared.name, values=tuple(values))


def _normal(declared: Input, entry: Mapping[str, Any]) -> Axis:
    if set(entry) != {"mean", "sd"}:
        raise InputError("a normal distribution takes mean and sd, and nothing else.")
    mean, sd = _bound(declared, entry["mean"]), _difference(declared, entry["sd"], "sd")
    return Axis(declared.name, mean=mean, sd=sd, whole=declared.kind == "whole")


def _ranged(declared: Input, entry: Mapping[str, Any]) -> Axis:
    if "from" not in entry or "to" not in entry:
        raise InputError("a range needs both from and to.")
    low, high = _bound(declared, entry["from"]), _bound(declared, entry["to"])
    if low > high and not _is_pitch(entry["from"]):
        raise InputError(f"from = {low:g} is above to = {high:g}. Swap them.")
    low, high = sorted((low, high))
    log, count = entry.get("log", False), entry.get("count")
    if not isinstance(log, bool):
        raise InputError("log must be true or false.")
    if log and low <= 0:
        raise InputError(f"log = true needs a range above 0, but from = {low:g}.")
    if "step" in entry and (log or count is not None):
        raise InputError(
            f"step does not go with {'log = true; give count' if log else 'count; give one of them'}."
        )
    # An input of undeclared type is an integer only where every value that the user wrote is.
    written_as_integers = all(type(entry.get(key)) is int for key in ("from", "to", "step"))
    integer = declared.kind == "whole" or (declared.kind == "any" and written_as_integers)
    if "step" in entry:
        count = _steps(low, high, _difference(declared, entry["step"], "step"), integer) + 1
    elif count is not None and (type(count) is not int or count < (1 if low == high else 2)):
        raise InputError(
            f"count = {count!r} must be a whole number, at least 2, as a range includes both ends."
        )
    elif count is None and declared.choices:
        return _listed(declared, [value for value in declared.choices if low <= value <= high])
    elif count is None and integer and not log:
        count = int(high - low) + 1
    if count and low < high and not log and _is_pitch(entry["from"]) and _is_pitch(entry["to"]):
        return _pitches(declared, entry, count)
    if low == high:
        return Axis(declared.name, values=(int(low) if integer else low,))
    if count is not None and count > POINTS_LIMIT and ("step" in entry or "count" in entry):
        raise InputError(
            f"{count:.3g} values are beyond the limit of {POINTS_LIMIT:,} points. Ask for fewer."
        )
    axis = Axis(declared.name, low=low, high=high, count=count, log=log, whole=integer)
    if count is not None and integer and (log or declared.choices or (high - low) % (count - 1)):
        return _rounded(declared, axis, count)
    return axis


def _pitches(declared: Input, entry: Mapping[str, Any], count: int) -> Axis:
    """Equal steps of diametral pitch, which are not equal steps of module."""
    if "step" in entry or count > 1000:
        raise InputError(
            "a range of diametral pitches takes a count of up to 1,000. Or give both ends in mm."
        )
    inch = _number(declared, "1 DP")
    first, last = (inch / _number(declared, entry[end]) for end in ("from", "to"))
    return _listed(declared, [f"{pitch:.12g} DP" for pitch in np.linspace(first, last, count)])


def _steps(low: float, high: float, step: float, integer: bool) -> int:
    if integer and not step.is_integer():
        raise InputError(f"step = {step:g} must be a whole number, as this input is.")
    steps = min((high - low) / step, 1e18)
    if abs(steps - round(steps)) > 1e-9 * steps:
        below = low + math.floor(steps) * step
        raise InputError(
            f"steps of {step:g} from {low:g} do not land on {high:g}, and a range includes both ends. "
            f"Set to = {below:.10g} or {below + step:.10g}, or give count."
        )
    return round(steps)


def _rounded(declared: Input, axis: Axis, count: int) -> Axis:
    if count > _LIST_LIMIT:
        raise InputError(
            f"count = {count} is beyond the limit of {_LIST_LIMIT:,} for uneven steps. Give step."
        )
    values = np.rint(range_values(axis, np.arange(count))).astype(int).tolist()
    if len(set(values)) < count:
        raise InputError(f"count = {count} would repeat whole numbers. Give at most {len(set(values))}.")
    return _listed(declared, values)


def _number(declared: Input, value: Any) -> float:
    number = replace(declared, kind="real").parse(value)
    if number is None or not math.isfinite(number):
        raise InputError(f"{value!r} is not a finite number.")
    return float(number)


def _bound(declared: Input, value: Any) -> float:
    number = _number(declared, value)
    if fault := declared.fault(number):
        raise InputError(fault)
    return number


def _difference(declared: Input, value: Any, key: str) -> float:
    if _is_pitch(value):
        raise InputError(f"{key} cannot be a diametral pitch. List the pitches, or give {key} in mm.")
    quantity = split_quantity(value) if isinstance(value, str) else None
    # A difference of temperatures has no offset.
    size = _number(declared, value) - (_number(declared, f"0 {quantity[1]}") if quantity else 0)
    if size <= 0:
        raise InputError(f"{key} = {value!r} must be above 0.")
    return size


def _is_pitch(value: Any) -> bool:
    return isinstance(value, str) and value.lower().replace(".", "").rstrip().endswith(("dp", "pitch"))
