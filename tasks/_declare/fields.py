"""One declaration for each input and output. Help, checks, the schema and the docs come from it.

A task's inputs and outputs are two frozen, keyword-only dataclasses, whose fields are made here:

    teeth: int = integer(20, "number of teeth z", ge=6, le=400)
    tension: float = output("MPa", "greatest surface stress next to the loaded flank")
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from inspect import get_annotations
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.conditions import Condition
from gearstudy.tasks._declare.errors import InputError, nearest, unknown_name
from gearstudy.tasks._declare.units import convert, split_quantity

Floats = NDArray[np.float64]
Booleans = NDArray[np.bool_]
Columns = Mapping[str, NDArray[Any]]
InputKind = Literal["real", "whole", "flag", "text", "table", "any"]
OutputKind = Literal["real", "whole", "flag", "text", "array"]

UNSET = "unset"
_PLAIN_TYPES: dict[str, type[Any]] = {"real": float, "whole": int, "text": str}
_KEY = "gearstudy"
# Manifests and `--json` hold the names on the right.
_STORED_KINDS: dict[str, OutputKind] = {
    "float": "real",
    "integer": "whole",
    "boolean": "flag",
    "text": "text",
    "array": "array",
}
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Column:
    """A column of a table that a task takes as an input. Numbers must be finite."""

    name: str
    unit: str = ""
    text: bool = False
    required: bool = True


@dataclass(frozen=True)
class Input:
    """An input. A `default` of None means unset; kind "any" is a user's input of undeclared type."""

    name: str
    kind: InputKind
    unit: str = ""
    meaning: str = ""
    default: Any = None
    required: bool = False
    ge: float | None = None
    gt: float | None = None
    le: float | None = None
    lt: float | None = None
    choices: tuple[Any, ...] = ()
    replaces: str | None = None
    pitch: bool = False
    columns: tuple[Column, ...] = ()
    check_table: Callable[[Columns], None] | None = None
    # Where this does not hold, the input changes no output.
    applies: Condition | None = None
    # An optional input that must be given whenever this one is.
    needs: str | None = None
    group: str = ""

    @property
    def optional(self) -> bool:
        return self.default is None and not self.required

    @property
    def range(self) -> str:
        """The valid values in words; empty when any will do."""
        if self.choices:
            return ", ".join(map(str, self.choices))
        if self.ge is not None and self.le is not None:
            return f"{self.ge:g} to {self.le:g}"
        bounds = {"at least": self.ge, "above": self.gt, "at most": self.le, "below": self.lt}
        return " and ".join(f"{words} {bound:g}" for words, bound in bounds.items() if bound is not None)

    def is_plain(self, value: Any) -> bool:
        """A quick test for the usual value, which `parse` would leave as it is, and which has no `fault`."""
        if type(value) is not _PLAIN_TYPES.get(self.kind):
            return False
        if self.choices:
            return value in self.choices
        least, most = self._plain_range
        return self.kind != "text" and bool(least <= value <= most)

    @cached_property
    def _plain_range(self) -> tuple[float, float]:
        lower = -1e18, self.ge, None if self.gt is None else math.nextafter(self.gt, math.inf)
        upper = 1e18, self.le, None if self.lt is None else math.nextafter(self.lt, -math.inf)
        return max(end for end in lower if end is not None), min(end for end in upper if end is not None)

    def parse(self, value: Any) -> Any:
        """The value in this input's type and unit, or None for unset. Its range is not checked."""
        if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim == 0):
            value = value.item()
        if value is None or (isinstance(value, str) and value.strip().lower() == UNSET):
            return None
        if self.kind in ("real", "whole"):
            return self._number(value)
        if self.kind == "flag":
            if str(value).strip().lower() not in _BOOLEANS:
                raise InputError(f"{self.name} = {value!r} must be true or false.")
            return _BOOLEANS[str(value).strip().lower()]
        if self.kind == "text":
            if not isinstance(value, str):
                raise InputError(f"{self.name} = {value!r} must be text: {self.range or 'quote it'}.")
            return next((c for c in self.choices if c.lower() == value.strip().lower()), value)
        return value

    def _number(self, value: Any) -> float | int:
        if isinstance(value, str) and (quantity := split_quantity(value)):
            try:
                number = convert(*quantity, self.unit, pitch=self.pitch)
            except InputError as error:
                raise InputError(f"{self.name} = {value!r}: {error}.") from None
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number = float(value) if abs(value) < 1e308 else math.nan
        else:
            example = f' or a quantity such as "2 {self.unit}"' if self.unit else ""
            raise InputError(f"{self.name} = {str(value)[:80]!r} is not a number. Give a number{example}.")
        # A fraction stays one, so that `fault` can name it.
        is_integer = self.kind == "whole" and number.is_integer() and abs(number) < 2**63
        return (value if isinstance(value, int) else int(number)) if is_integer else number

    def admits(self, value: Any) -> Any:
        """Whether a number is in range; also for a whole array at once."""
        inside = abs(value) < math.inf
        if self.kind == "whole":
            inside &= (value % 1 == 0) & (abs(value) < 2**63)
        if self.ge is not None:
            inside &= value >= self.ge
        if self.gt is not None:
            inside &= value > self.gt
        if self.le is not None:
            inside &= value <= self.le
        if self.lt is not None:
            inside &= value < self.lt
        return inside

    def fault(self, value: Any) -> str | None:
        """Why a parsed value is out of range, or None if it is not."""
        if value is None:
            return None if self.optional else f"{self.name} cannot be unset. Give it a value."
        if self.choices and value not in self.choices:
            guess = nearest(str(value), map(str, self.choices))
            hint = f" Did you mean {guess!r}?" if guess else ""
            return f"{self.name} = {value!r} is not one of: {self.range}.{hint}"
        if self.kind in ("real", "whole") and not self.admits(value):
            number = "a whole number" if self.kind == "whole" else "a finite number"
            limits = f", {self.range} {self.unit}".rstrip() if self.range else ""
            return f"{self.name} = {value:.10g} is out of range. It must be {number}{limits}."
        return None


@dataclass(frozen=True)
class Output:
    """An output. Only an `optional` one may be missing (None, or NaN in an array call)."""

    name: str
    kind: OutputKind
    unit: str = ""
    meaning: str = ""
    optional: bool = False
    group: str = ""


def _declared(declaration: Input) -> Any:
    return field(default=declaration.default, metadata={_KEY: declaration})


def number(
    default: float | None,
    unit: str,
    meaning: str,
    *,
    ge: float | None = None,
    gt: float | None = None,
    le: float | None = None,
    lt: float | None = None,
    replaces: str | None = None,
    needs: str | None = None,
    pitch: bool = False,
    applies: Condition | None = None,
) -> Any:
    """Declares a float input in `unit` ("" for none), which also takes a quantity such as "0.5 in".

    A `default` of None makes it optional. `ge`, `gt`, `le` and `lt` bound it: at least, above, at most and
    below. `pitch` lets a module be given as a diametral pitch. `needs` names an input that must come with
    this one. `replaces` names an input that is None whenever this one is given.
    """
    value = None if default is None else float(default)
    declared = Input("", "real", unit, meaning, value, ge=ge, gt=gt, le=le, lt=lt)
    return _declared(replace(declared, replaces=replaces, needs=needs, pitch=pitch, applies=applies))


def integer(
    default: int | None,
    meaning: str,
    *,
    ge: int | None = None,
    le: int | None = None,
    choices: Sequence[int] = (),
    replaces: str | None = None,
    applies: Condition | None = None,
) -> Any:
    """Declares an integer input, from `ge` to `le` or one of `choices`."""
    declared = Input("", "whole", "", meaning, default, ge=ge, le=le, choices=tuple(choices))
    return _declared(replace(declared, replaces=replaces, applies=applies))


def for_gear(shared: Any, *, applies: Condition | None = None) -> Any:
    """The twin `gear_NAME` of an input that both members share. Where given, it serves the gear alone."""
    meaning = "the gear's own; unset: as for the pinion"
    return _declared(replace(shared.metadata[_KEY], default=None, meaning=meaning, applies=applies))


def choice(
    default: str | None, choices: Sequence[str], meaning: str, *, applies: Condition | None = None
) -> Any:
    """Declares a text input that is one of `choices`."""
    return _declared(Input("", "text", "", meaning, default, choices=tuple(choices), applies=applies))


def table(
    meaning: str,
    columns: Sequence[Column],
    check: Callable[[Columns], None] | None = None,
    *,
    applies: Condition | None = None,
) -> Any:
    """An optional file. The task gets its `Columns`; `check` raises InvalidDesign for an unsound table."""
    return _declared(
        Input("", "table", "", meaning, columns=tuple(columns), check_table=check, applies=applies)
    )


def output(unit: str, meaning: str, kind: str = "float", *, optional: bool = False) -> Any:
    """Declares an output: a "float", "integer", "boolean", "text" or "array". An optional one may be None."""
    if kind not in _STORED_KINDS:
        raise unknown_name("kind of output", kind, _STORED_KINDS)
    return field(metadata={_KEY: Output("", _STORED_KINDS[kind], unit, meaning, optional)})


def declarations(record: type) -> dict[str, Any]:
    """The `Input`s or `Output`s of a dataclass, by name. A base class's `GROUP` heads those of its own."""
    groups = {
        name: vars(base).get("GROUP", "")
        for base in reversed(record.__mro__)
        for name in get_annotations(base)
    }
    declared = [f for f in fields(record) if _KEY in f.metadata]
    return {f.name: replace(f.metadata[_KEY], name=f.name, group=groups[f.name]) for f in declared}


def check_declared(record: type, kind: type[Input] | type[Output]) -> None:
    """Raises unless `record` is a dataclass of which a task would ignore no field."""
    makers = "number(), integer() or choice()" if kind is Input else "output()"
    if not isinstance(record, type) or not is_dataclass(record):
        raise InputError(f"{record!r} must be a class with @dataclass, whose fields are made by {makers}.")
    for member in fields(record):
        # The `message` of an array task is no output, and is hidden from its repr.
        if member.repr and not isinstance(member.metadata.get(_KEY), kind):
            raise InputError(f"{record.__name__}.{member.name} is not declared. Make it with {makers}.")


def table_columns(declared: Input, value: Any) -> Columns:
    """A table input as arrays, from anything that gives its columns by name (a dict, a data frame)."""
    names = ", ".join(column.name for column in declared.columns)
    if not hasattr(value, "keys"):
        raise InputError(
            f"{declared.name} takes a dict or data frame with the columns {names}. "
            "A file's path works in a study file and in `gearstudy eval`."
        )
    columns: dict[str, NDArray[Any]] = {}
    for column in declared.columns:
        if column.name not in value:
            if column.required:
                raise InputError(f"{declared.name} lacks the column {column.name!r}. It needs: {names}.")
            continue
        try:
            cells = np.asarray(value[column.name], dtype=str if column.text else float)
        except (TypeError, ValueError):
            cells = np.array([math.nan])
        if cells.ndim != 1 or not (column.text or np.isfinite(cells).all()):
            raise InputError(
                f"Every cell in column {column.name!r} of {declared.name} must be a finite number."
            )
        columns[column.name] = cells
    if len({len(cells) for cells in columns.values()}) > 1:
        raise InputError(f"The columns of {declared.name} must be equally long.")
    if declared.check_table:
        declared.check_table(columns)
    return columns
