"""Signed margins: a rule is met from 0 up."""

from collections.abc import Mapping

from gearstudy.tasks._declare.fields import Floats, declarations
from gearstudy.tasks._declare.rowwise import stacked

ROUNDING = 1e-12


def with_least(margins: Mapping[str, Floats]) -> dict[str, Floats]:
    """The margins and `min_margin`. Rounding noise counts as 0, so that a design on a bound passes."""
    values = stacked(*margins.values())
    values[abs(values) < ROUNDING] = 0
    return dict(zip(margins, values, strict=True), min_margin=values.min(axis=0))


def margin_limits(outputs: type) -> list[str]:
    """A limit for each margin among a task's outputs, so that a study can name the one that blocks."""
    return [
        f"{name} >= 0" for name in declarations(outputs) if name.endswith("_margin") and name != "min_margin"
    ]
