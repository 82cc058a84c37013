"""The trials so far, and how good each is beside the others."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._search.problem import Outcome, Problem
from gearstudy.studies._search.space import DesignVector

Floats = NDArray[np.float64]

HUGE = 1e100
"""Stands for infinity in the samplers' arithmetic."""


@dataclass(frozen=True)
class Draw:
    """A proposed design. `genes` is what a sampler must see again to learn from it, if that is more."""

    design: DesignVector
    genes: Sequence[float] = ()


@dataclass
class History:
    """The trials so far. They are told in the order of asking, so `outcomes` runs along `draws`."""

    problem: Problem
    draws: list[Draw] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    tried: set[DesignVector] = field(default_factory=set)

    @property
    def asked(self) -> int:
        return len(self.draws)

    @property
    def told(self) -> int:
        return len(self.outcomes)

    def add(self, draw: Draw) -> None:
        self.draws.append(draw)
        self.tried.add(draw.design)

    def losses(self, numbers: Sequence[int]) -> Floats:
        """A row for each trial and a column for each objective: finite, and less is better."""
        signs = [1 if direction == "minimize" else -1 for _, direction in self.problem.objectives]
        worst = [sign * math.inf for sign in signs]
        values = np.array([self.outcomes[number].values or worst for number in numbers], dtype=float)
        return np.asarray(np.clip(values.reshape(len(numbers), len(signs)) * signs, -HUGE, HUGE))

    def infeasibility(self, numbers: Sequence[int]) -> Floats:
        """0 for a feasible trial, and the most for one that is invalid or failed.

        Otherwise Σ ln(1 + violation / scale) over the broken constraints. Each one's scale is its median size
        among these trials, so that its unit does not matter, and the logarithm tames wild values.
        """
        outcomes = [self.outcomes[number] for number in numbers]
        valid = np.array([outcome.values is not None for outcome in outcomes], dtype=bool)
        total = np.where(valid, 0.0, HUGE)
        if valid.any() and self.problem.constraints:
            signed = np.array([o.violations for o in outcomes if o.values is not None], dtype=float)
            signed = np.clip(signed, -HUGE, HUGE)
            signed = signed[:, (signed > 0).any(axis=0)]
            scales = np.array([_typical_size(column) for column in signed.T])
            sums = np.log1p(np.maximum(signed, 0) / scales).sum(axis=1)
            total[valid] = np.where((signed > 0).any(axis=1), np.maximum(sums, 1 / HUGE), 0)
        return total

    def ranked(self, numbers: Sequence[int]) -> list[int]:
        """Best first, for one objective: the feasible by their value, then the rest by infeasibility."""
        order = np.lexsort((self.losses(numbers)[:, 0], self.infeasibility(numbers)))
        return [numbers[index] for index in order]


def _typical_size(values: Floats) -> float:
    sizes = np.sort(np.abs(values))
    sizes = sizes[(sizes > 1 / HUGE) & (sizes < HUGE)]
    return float(sizes[len(sizes) // 2]) if len(sizes) else 1.0
