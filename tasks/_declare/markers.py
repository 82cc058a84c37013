"""What a user's own task may opt in to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
VECTORIZED = "__gearstudy_vectorized__"


@dataclass(frozen=True)
class Unit:
    """The unit of an input or output: `Annotated[float, Unit("mm")]`."""

    symbol: str


def vectorized(function: F) -> F:
    """Marks a task that takes an array for each varied input, and returns one for each output."""
    setattr(function, VECTORIZED, True)
    return function
