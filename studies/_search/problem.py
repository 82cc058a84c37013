"""What a search is given, and what it is told of each trial. Importing this does not import Optuna."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray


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
    integer: bool = False
    choices: tuple[Any, ...] = ()

    @property
    def levels(self) -> int:
        """How many values it can take, or 0 if it is continuous."""
        if self.choices:
            return len(self.choices)
        return round((self.high - self.low) / (self.step or 1)) + 1 if self.integer or self.step else 0

    @property
    def ordered(self) -> bool:
        """Whether near values can be expected to give near results: a range, or a list of numbers."""
        return all(isinstance(c, int | float) and not isinstance(c, bool) for c in self.choices)

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the greatest value of an `ordered` dimension."""
        return (min(self.choices), max(self.choices)) if self.choices else (self.low, self.high)

    def fit(self, values: NDArray[np.float64]) -> tuple[NDArray[Any], NDArray[np.bool_], NDArray[np.bool_]]:
        """For an `ordered` dimension: the nearest values that it can take, whether each of `values` is within
        its ends, and whether each is its nearest but for rounding."""
        low, high = self.ends
        within = np.clip(values, low, high)
        if self.choices:
            ordered = np.sort(np.array(self.choices, dtype=float))
            nearest = ordered[np.searchsorted((ordered[:-1] + ordered[1:]) / 2, within)]
        elif self.levels:
            nearest = low + np.rint((within - low) / (self.step or 1)) * (self.step or 1)
            # A user who steps by 0.1 expects 0.3, not 0.30000000000000004.
            nearest = np.clip(nearest.round(13 - int(np.log10(max(abs(low), abs(high))))), low, high)
        else:
            nearest = within
        rounding = 1e-11 * np.maximum(np.abs(values), 0 if self.log else min(high - low, 1))
        rounding = np.where(np.isfinite(values), np.minimum(rounding, 1e-3 if self.integer else np.inf), 0)
        return nearest, np.abs(values - within) <= rounding, np.abs(values - nearest) <= rounding


@dataclass(frozen=True)
class Problem:
    """The space, the goal, and the settings that shape the order of the trials.

    `starts` are the first trials. Each holds values that its dimensions can take, and may leave some out.
    """

    dimensions: tuple[Dimension, ...]
    objectives: tuple[tuple[str, Literal["minimize", "maximize"]], ...]
    constraints: tuple[str, ...]
    seed: int
    parallel: int
    starts: tuple[dict[str, Any], ...] = ()


@dataclass(frozen=True)
class Outcome:
    """The result of one trial. `values` is None if the design was invalid or its evaluation failed.

    `violations` has one signed number for each constraint, which is met at ≤ 0. It may be infinite.
    """

    values: tuple[float, ...] | None
    violations: tuple[float, ...] = ()
    failed: bool = False


@dataclass(frozen=True)
class StoredTrial:
    """A trial as its row has it.

    `numbers` holds, for each dimension, the design's numbers that the row's cell may stand for. That is one,
    but for choices that are stored alike, and none for a value that its column could not hold.
    """

    numbers: tuple[tuple[float, ...], ...]
    outcome: Outcome

    def nearest(self, design: tuple[float, ...]) -> tuple[float, ...]:
        """The row's design, which is `design` wherever the row allows that."""
        return tuple(
            number if not allowed or number in allowed else allowed[0]
            for number, allowed in zip(design, self.numbers, strict=True)
        )
