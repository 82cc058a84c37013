"""What a search is given, and what it is told of each trial. Importing this does not import Optuna."""

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Dimension:
    """One varied input: its `choices` if it has any, or else a range that includes both ends.

    In a range low < high, `high` lies on the grid of `step`, and `log` never comes with `step`.
    """

    name: str
    low: float = 0
    high: float = 0
    step: float | None = None
    log: bool = False
    whole: bool = False
    choices: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Problem:
    """The space, the goal, and the two settings that shape the order of the trials."""

    dimensions: tuple[Dimension, ...]
    objectives: tuple[tuple[str, Literal["minimize", "maximize"]], ...]
    constraints: tuple[str, ...]
    seed: int
    parallel: int


@dataclass(frozen=True)
class Outcome:
    """The result of one trial. `values` is None if the design was invalid or its evaluation failed.

    `violations` has one signed number for each constraint, which is met at ≤ 0. It may be infinite.
    """

    values: tuple[float, ...] | None
    violations: tuple[float, ...] = ()
    failed: bool = False
