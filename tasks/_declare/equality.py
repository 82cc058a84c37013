"""Equality for a task's results, whose fields may be arrays."""

from dataclasses import fields
from typing import Any

import numpy as np


def compare_by_value(result_type: type) -> None:
    """Replaces a dataclass's `==`, which raises when a field is an array and finds NaN unequal to itself."""
    result_type.__eq__ = _equal_results  # type: ignore[method-assign, assignment]


def _equal_results(self: Any, other: Any) -> Any:
    if type(other) is not type(self):
        return NotImplemented
    return all(_equal(getattr(self, f.name), getattr(other, f.name)) for f in fields(self) if f.compare)


def _equal(left: Any, right: Any) -> bool:
    left, right = np.asarray(left), np.asarray(right)
    return np.array_equal(left, right, equal_nan=left.dtype.kind == right.dtype.kind == "f")
