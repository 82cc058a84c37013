"""Tasks that compute many designs at once, where an invalid design costs only its own row."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.fields import Flags, Input
from gearstudy.tasks._declare.task import In, Task, both_given

# Designs in one call of a task: its temporaries then stay in the processor's cache.
_CHUNK = 16_384


class InvalidRows:
    """Collects the designs that cannot exist. Each keeps the first cause found."""

    def __init__(self, count: int) -> None:
        self.mask: Flags = np.zeros(count, dtype=bool)
        self.causes: dict[int, str] = {}

    def reject(self, where: Any, cause: str | Callable[[int], str]) -> None:
        """`cause` is the message, or makes it from the row's number."""
        fresh = np.flatnonzero(where & ~self.mask)
        self.mask[fresh] = True
        for row in fresh.tolist():
            self.causes[row] = cause if isinstance(cause, str) else cause(row)


@dataclass(frozen=True, kw_only=True)
class ArrayOutputs:
    """After an array call, `message` holds each design's cause of being invalid, or None if it is valid."""

    message: Any = field(default=None, repr=False)


Out = TypeVar("Out", bound=ArrayOutputs)


class ArrayTask(Task[In, Out]):
    """A task whose function is `compute(design, invalid: InvalidRows)`, on whole arrays.

    The function gets every numeric input, whole ones too, as a read-only float array of one length, in
    range, with NaN where it is unset or replaced. A choice is one `str`, and a table its `Columns` or None.
    It returns an array of that length for each output. NumPy's warnings are off.

    Called with numbers, the task returns numbers or raises InvalidDesign. Called with arrays, which are
    broadcast, it returns arrays with NaN for each invalid design, and the causes in `message`.
    """

    vectorized = True

    def __call__(self, **given: Any) -> Out:
        many = {n: v for n, v in given.items() if self.input(n).kind != "table" and np.ndim(v) > 0}
        values = self._with_tables(self.check({n: v for n, v in given.items() if n not in many}))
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

    def compute_rows(
        self, given: Mapping[str, Any], count: int
    ) -> tuple[dict[str, NDArray[Any]], InvalidRows]:
        """Each of `given` is one checked value, or an unchecked array (float, or object for text)."""
        invalid = InvalidRows(count)
        with np.errstate(all="ignore"):
            values = self._complete(given, invalid)
            outputs = {
                name: np.empty(count, dtype=bool if declared.kind == "flag" else float)
                for name, declared in self.outputs.items()
            }
            for rows, choices in self._chunks(values, ~invalid.mask):
                whole_run = rows[-1] - rows[0] + 1 == len(rows)
                index = slice(rows[0], rows[-1] + 1) if whole_run else rows
                chunk = {n: v[index] if isinstance(v, np.ndarray) else v for n, v in values.items()}
                found = InvalidRows(len(rows))
                result = self._compute(self._design(chunk | choices, len(rows)), found)
                for name, column in outputs.items():
                    column[index] = getattr(result, name)
                invalid.mask[index] = found.mask
                invalid.causes.update({int(rows[row]): cause for row, cause in found.causes.items()})
        if invalid.causes:
            rejected = np.flatnonzero(invalid.mask)
            for column in outputs.values():
                column[rejected] = False if column.dtype == bool else np.nan
        return outputs, invalid

    def _complete(self, given: Mapping[str, Any], invalid: InvalidRows) -> dict[str, Any]:
        """Adds the defaults, blanks what is replaced, and rejects the rows that are out of range."""
        values = {name: given.get(name, declared.default) for name, declared in self.inputs.items()}
        excused: dict[str, Any] = {}
        for name, declared in self.inputs.items():
            if (other := declared.replaces) and values[name] is not None:
                excused[other] = ~np.isnan(values[name])
                if given.get(other) is not None:
                    invalid.reject(excused[other] & ~np.isnan(given[other]), both_given(name, other))
                if values[other] is not None:
                    blanked = np.where(excused[other], np.nan, values[other])
                    values[other] = blanked if blanked.ndim else blanked.item()
        for name, value in values.items():
            if isinstance(value, np.ndarray):
                _reject_out_of_range(self.inputs[name], value, excused.get(name, np.False_), invalid)
        return values

    def _chunks(self, values: Mapping[str, Any], valid: Flags) -> Iterator[tuple[Any, dict[str, str]]]:
        """Row numbers of designs that share their choices, and those choices."""
        groups: list[tuple[Any, dict[str, str]]] = [(np.flatnonzero(valid), {})]
        for name, value in values.items():
            if self.inputs[name].kind == "text" and isinstance(value, np.ndarray):
                groups = [
                    (members, chosen | {name: option})
                    for rows, chosen in groups
                    for option in self.inputs[name].choices
                    if len(members := rows[value[rows] == option])
                ]
        for rows, chosen in groups:
            for start in range(0, len(rows), _CHUNK):
                yield rows[start : start + _CHUNK], chosen

    def _design(self, values: dict[str, Any], count: int) -> In:
        numeric = [name for name, declared in self.inputs.items() if declared.kind in ("real", "whole")]
        single = [name for name in numeric if not isinstance(values[name], np.ndarray)]
        spread = np.broadcast_to(np.array([values[n] for n in single], float)[:, None], (len(single), count))
        return self._input_type(**(values | dict(zip(single, spread, strict=True))))

    def _single(self, name: str, value: np.generic) -> Any:
        number: Any = value.item()
        if self.outputs[name].optional and math.isnan(number):
            return None
        return int(number) if self.outputs[name].kind == "whole" else number


def _parse_array(declared: Input, value: Any) -> NDArray[Any]:
    cells = np.asarray(value)
    if declared.kind != "text" and cells.dtype.kind in "fiu":
        return cells.astype(float, copy=False)
    cells = np.asarray(value, dtype=object)
    parsed = {cell: declared.parse(cell) for cell in set(cells.flat)}
    kind = object if declared.kind == "text" else float
    return np.array([parsed[cell] for cell in cells.flat], dtype=kind).reshape(cells.shape)


def _reject_out_of_range(declared: Input, cells: NDArray[Any], excused: Any, invalid: InvalidRows) -> None:
    if declared.kind == "text":
        inside = np.logical_or.reduce([cells == option for option in declared.choices])
    else:
        inside = np.isin(cells, declared.choices) if declared.choices else declared.admits(cells)
        inside |= np.isnan(cells) if declared.optional else excused
    invalid.reject(~inside, lambda row: str(declared.fault(cells[row])))
