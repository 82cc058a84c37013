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
