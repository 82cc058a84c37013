"""Array tools for an `ArrayTask`, whose numbers for a design must not depend on the designs beside it.

The last axis of every array counts designs; where its length is 1, all designs share the value.

Two habits of NumPy break that promise in the last bit. `x ** y` takes a shortcut when all of `y` is one
value, so an exponent that is an array goes through `raised`. `x.sum(axis=0)` adds in another order when
there is one design, so sums are Python's `sum(x)`.
"""

from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any, TypeVar

import numpy as np

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats

Record = TypeVar("Record")
Found = TypeVar("Found")

MEMBERS = ("pinion", "gear")
# With fewer designs than this, broadcasting costs more than it saves.
_MANY = 256


def raised(base: Floats | float, exponent: Floats) -> Floats:
    """base ** exponent, for a base above 0."""
    return np.exp(exponent * np.log(base))


def stacked(*values: Floats) -> Floats:
    """One row for each of `values`, such as the pinion's and the gear's."""
    rows = np.empty((len(values), max(map(len, values))))
    for number, value in enumerate(values):
        rows[number] = value
    return rows


def given_or(given: Floats, otherwise: Floats) -> Floats:
    """An optional input, or `otherwise` for the designs that leave it unset (NaN)."""
    unset = np.isnan(given)
    return otherwise if unset.all() else np.where(unset, otherwise, given)


def own_value(design: Any, member: str, name: str) -> Floats:
    """The input `name` of the "pinion" or the "gear", which may have its own in `gear_NAME`."""
    shared: Floats = getattr(design, name)
    return given_or(getattr(design, f"gear_{name}"), shared) if member == "gear" else shared


def by_member(**outputs: Floats) -> dict[str, Floats]:
    """`pinion_NAME` and `gear_NAME` for each NAME, from its two rows."""
    return {f"{member}_{name}": rows[i] for i, member in enumerate(MEMBERS) for name, rows in outputs.items()}


def compacted(design: Record, count: int) -> Record:
    """The inputs with each fixed one cut to length 1, so that what follows from it is computed once."""
    if count < _MANY:
        return design
    fixed = {n: v[:1] for n, v in vars(design).items() if isinstance(v, np.ndarray) and v.strides == (0,)}
    return type(design)(**(vars(design) | fixed))


def for_one(compute: Callable[[Record, InvalidRows], Found], design: Record) -> Found:
    """What `compute` finds for the single design of a view. An invalid one raises InvalidDesign."""
    invalid = InvalidRows(1)
    with np.errstate(all="ignore"):
        found = compute(design, invalid)
    if invalid.causes:
        raise InvalidDesign(invalid.causes[0])
    return found


def taken(record: Any, rows: Any) -> Any:
    """The designs numbered `rows`, of an array or of a dataclass that holds arrays at any depth."""
    if isinstance(record, np.ndarray):
        return record if record.shape[-1] == 1 else record.take(rows, axis=-1)
    if is_dataclass(record) and not isinstance(record, type):
        return type(record)(**{name: taken(value, rows) for name, value in vars(record).items()})
    return record
