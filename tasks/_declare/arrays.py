"""Tasks that compute many designs at once, where an invalid design costs only its own row."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.fields import Booleans, Floats, Input
from gearstudy.tasks._declare.task import In, Task, both_given

# Designs in one call of a task: its temporaries then stay in the processor's cache.
_CHUNK = 8192
_OVERFLOW = "{name} is beyond the range of floating-point numbers. Check the inputs' sizes and units."


class InvalidRows:
    """Collects the designs that cannot exist. Each keeps the first cause found."""

    def __init__(self, count: int) -> None:
        self.mask: Booleans = np.zeros(count, dtype=bool)
        self.causes: dict[int, str] = {}

    def reject(self, where: Any, cause: str | Callable[[int], str], /, **numbers: Any) -> None:
        """`cause` is the message, or makes it from the row's number.

        With `numbers`, it is a template for `str.format`, filled with each design's own values of them.
        """
        if not np.count_nonzero(where):
            return
        fresh = np.flatnonzero(where & ~self.mask)
        self.mask[fresh] = True
        rows = fresh.tolist()
        if not isinstance(cause, str):
            self.causes.update({row: cause(row) for row in rows})
        elif not numbers:
            self.causes.update(dict.fromkeys(rows, cause))
        else:
            columns = [np.broadcast_to(value, self.mask.shape)[fresh].tolist() for value in numbers.values()]
            # A grid repeats the same few values many times.
            message = cache(lambda *values: cause.format_map(dict(zip(numbers, values, strict=True))))
            self.causes.update(zip(rows, map(message, *columns), strict=True))


@dataclass(frozen=True, kw_only=True)
class ArrayOutputs:
    """After an array call, `message` holds each design's cause of being invalid, or None if it is valid."""

    message: Any = field(default=None, repr=False)


Out = TypeVar("Out", bound=ArrayOutputs)


class ArrayTask(Task[In, Out]):
    """A task whose function is `compute(design, invalid: InvalidRows)`, on whole arrays.

    The function gets every numeric input, integers too, as a read-only float array of one length, in
    range, with NaN where it is unset or replaced. A choice is one `str`, and a table its `Columns` or None.
    For each output it returns an array of that length, or of length 1. NumPy's warnings are off, and a
    design with an output that is not finite (an optional one aside) is invalid. See also `rowwise`.

    Called with numbers, the task returns numbers or raises InvalidDesign. Called with arrays, which are
    broadcast, it returns arrays with NaN for each invalid design, and the causes in `message`.
    """

    vectorized = True

    def __call__(self, **given: Any) -> Out:
        many = {n: v for n, v in given.items() if self.input(n).kind != "table" and _is_array(n, v)}
        self.warn_inapplicable(given)
        replaced = [self.inputs[name].replaces for name in many]
        cleared = [
            n for n, v in given.items() if n in replaced and n not in many and self.inputs[n].parse(v) is None
        ]
        values = self._with_tables(self.check({n: v for n, v in given.items() if n not in (*many, *cleared)}))
        values |= dict.fromkeys(cleared)
        if not many:
            outputs, invalid = self.compute_rows(values, 1)
            if invalid.causes:
                raise InvalidDesign(invalid.causes[0])
            return self._output_type(**{name: self._single(name, row[0]) for name, row in outputs.items()})
        try:
            shape = np.broadcast_shapes(*map(np.shape, many.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {np.shape(value)}" for name, value in many.items())
            raise InputError(f"The arrays do not broadcast: {shapes}. Give them one length.") from None
        for name, value in many.items():
            values[name] = np.broadcast_to(_parse_array(self.inputs[name], value), shape).ravel()
        outputs, invalid = self.compute_rows(values, math.prod(shape))
        message = np.full(math.prod(shape), None, dtype=object)
        message[list(invalid.causes)] = list(invalid.causes.values())
        shaped = {name: column.reshape(shape) for name, column in outputs.items()}
        return self._output_type(**shaped, message=message.reshape(shape))

    def design(self, given: Mapping[str, Any]) -> In:
        """One design, as arrays of length 1."""
        values = self._with_tables(self.check(given))
        return self._design({name: values.get(name, i.default) for name, i in self.inputs.items()}, 1)

    def compute_batch(
        self, fixed: Mapping[str, Any], varied: Mapping[str, Any], count: int
    ) -> tuple[Any, dict[int, str]]:
        outputs, invalid = self.compute_rows(self._without_defaults(fixed) | dict(varied), count)
        return outputs, invalid.causes

    def compute_rows(
        self, given: Mapping[str, Any], count: int
    ) -> tuple[dict[str, NDArray[Any]], InvalidRows]:
        """Each of `given` is one checked value, or an unchecked array (float, or object for text)."""
        invalid = InvalidRows(count)
        with np.errstate(all="ignore"):
            values = self._complete(given, invalid)
            chunks = list(self._chunks(values, ~invalid.mask))
            if len(chunks) == 1 and not invalid.causes:
                columns = list(self._compute_chunk(values, *chunks[0], invalid))
            else:
                columns = [np.empty(count) for _ in self.outputs]
                out_of_range = np.flatnonzero(invalid.mask)
                for column in columns:
                    column[out_of_range] = np.nan
                for rows, choices in chunks:
                    index, block = _index(rows), self._compute_chunk(values, rows, choices, invalid)
                    for column, part in zip(columns, block, strict=True):
                        column[index] = part
        pairs = zip(self.outputs.values(), columns, strict=True)
        return {o.name: column > 0 if o.kind == "flag" else column for o, column in pairs}, invalid

    def _compute_chunk(
        self, values: Mapping[str, Any], rows: Any, choices: Mapping[str, str], invalid: InvalidRows
    ) -> Floats:
        """One row for each output and one column for each of the designs `rows`; NaN for the invalid."""
        index, found = _index(rows), InvalidRows(len(rows))
        chunk = {n: v[index] if isinstance(v, np.ndarray) else v for n, v in values.items()}
        result = self._compute(self._design({**chunk, **choices}, len(rows)), found)
        block = np.empty((len(self.outputs), len(rows)))
        for number, name in enumerate(self.outputs):
            block[number] = getattr(result, name)
        finite = np.isfinite(block)
        if not (finite.all(axis=0) | found.mask).all():
            for declared, column, sound in zip(self.outputs.values(), block, finite, strict=True):
                unsound = np.isinf(column) if declared.optional else ~sound
                found.reject(unsound, _OVERFLOW.format(name=declared.name))
        if found.causes:
            rejected = list(found.causes)
            block[:, np.flatnonzero(found.mask)] = np.nan
            invalid.mask[index] = found.mask
            invalid.causes.update(zip(rows[rejected].tolist(), found.causes.values(), strict=True))
        return block

    def _complete(self, given: Mapping[str, Any], invalid: InvalidRows) -> dict[str, Any]:
        """Adds the defaults, blanks what is replaced, and rejects the rows that are out of range."""
        values = {name: given.get(name, declared.default) for name, declared in self.inputs.items()}
        excused: dict[str, Any] = {}
        for name, declared in self.inputs.items():
            if (other := declared.replaces) and values[name] is not None:
                excused[other] = ~np.isnan(values[name])
                if given.get(other) is not None:
                    invalid.reject(excused[other] & ~np.isnan(given[other]), both_given(name, other))
                blanked = np.where(excused[other], np.nan, np.nan if values[other] is None else values[other])
                values[other] = blanked if blanked.ndim else blanked.item()
        for name, value in values.items():
            if isinstance(value, np.ndarray):
                _reject_out_of_range(self.inputs[name], value, excused.get(name, np.False_), invalid)
        return values

    def _chunks(self, values: Mapping[str, Any], valid: Booleans) -> Iterator[tuple[Any, dict[str, str]]]:
        """Row numbers of designs that share their choices, and those choices."""
        groups: list[tuple[Any, dict[str, str]]] = [(np.flatnonzero(valid), {})]
        for name, value in values.items():
            if self.inputs[name].kind == "text" and isinstance(value, np.ndarray):
                groups = [
                    (members, chosen | {name: option})
                    for rows, chosen in groups
                    for option in _options(self.inputs[name])
                    if len(members := rows[value[rows] == option])
                ]
        for rows, chosen in groups:
            for start in range(0, len(rows), _CHUNK):
                yield rows[start : start + _CHUNK], chosen

    def _design(self, values: dict[str, Any], count: int) -> In:
        single = []
        for name in self._numeric:
            if isinstance(values[name], np.ndarray):
                values[name].flags.writeable = False
            else:
                single.append(name)
        spread = np.broadcast_to(np.array([values[n] for n in single], float)[:, None], (len(single), count))
        return self._input_type(**(values | dict(zip(single, spread, strict=True))))

    @cached_property
    def _numeric(self) -> list[str]:
        return [name for name, declared in self.inputs.items() if declared.kind in ("real", "whole")]

    def _single(self, name: str, value: np.generic) -> Any:
        number: Any = value.item()
        if self.outputs[name].optional and math.isnan(number):
            return None
        return int(number) if self.outputs[name].kind == "whole" else number


def _options(declared: Input) -> tuple[Any, ...]:
    """The values of a choice, with None if it may stay unset."""
    return (*declared.choices, None) if declared.optional else declared.choices


def _index(rows: Any) -> Any:
    """Ascending row numbers, as a slice if they have no gap."""
    return slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] + 1 == len(rows) else rows


def _is_array(name: str, value: Any) -> bool:
    if isinstance(value, float | int | str | None):
        return False
    # NumPy would drop the unit or the mask, and compute with the bare numbers.
    if hasattr(value, "units") or np.any(getattr(value, "_mask", False)):
        raise InputError(f"{name} carries a unit or a mask. Give plain numbers, or text such as '2 in'.")
    try:
        return np.ndim(value) > 0
    except ValueError:
        raise InputError(f"The rows of {name} differ in length. Give one value for each design.") from None


def _parse_array(declared: Input, value: Any) -> NDArray[Any]:
    cells = np.asarray(value)
    if declared.kind != "text" and cells.dtype.kind in "fiu":
        return cells.astype(float, copy=False)
    cells = np.asarray(value, dtype=object)
    parse_text = cache(declared.parse)
    parsed = [parse_text(cell) if isinstance(cell, str) else declared.parse(cell) for cell in cells.flat]
    return np.array(parsed, dtype=object if declared.kind == "text" else float).reshape(cells.shape)


def _reject_out_of_range(declared: Input, cells: NDArray[Any], excused: Any, invalid: InvalidRows) -> None:
    if declared.kind == "text":
        inside = np.logical_or.reduce([cells == option for option in _options(declared)])
    else:
        inside = np.isin(cells, declared.choices) if declared.choices else declared.admits(cells)
        inside |= np.isnan(cells) if declared.optional else excused
    invalid.reject(~inside, lambda row: str(declared.fault(cells.item(row))))
