"""What a search asks of a sampler, and the simplest one."""

from typing import Any, ClassVar

import numpy as np

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.space import DesignVector, Space


class Sampler:
    """The random sampler, and the base class of those that learn.

    All that a sampler does follows from the plan, the history and its `state`, which the journal keeps after
    each step: so a resumed search goes on as an unbroken one would.
    """

    generational = False
    """Whether it waits for all the trials in flight, rather than for the oldest."""

    redraws = 5
    """How often to draw before a design that was already tried gives way to a neighbour."""

    first_state: ClassVar[dict[str, Any]] = {}
    """Its `state` before the first step: counts, and lists of trial numbers."""

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        self.space, self.history, self.plan = space, history, plan
        self.state = state or self.first_state
        self.problem = history.problem

    @classmethod
    def is_state(cls, state: dict[str, Any], told: int) -> bool:
        """Whether `state` could be this sampler's after `told` trials."""
        if {k: type(v) for k, v in state.items()} != {k: type(v) for k, v in cls.first_state.items()}:
            return False
        return all(
            all(type(n) is int and 0 <= n < told for n in value)
            if type(value) is list
            else 0 <= value <= told
            for value in state.values()
        )

    @classmethod
    def gene_count(cls, space: Space) -> int:
        return 0

    def learn(self) -> int:
        """Takes in the trials told since the last step, and returns how many may be asked now."""
        return self.problem.parallel - (self.history.asked - self.history.told)

    def draw(self, rng: np.random.Generator) -> Draw:
        return self.near_start(rng) or Draw(self.space.at(rng.random(len(self.space.axes))))

    def near_start(self, rng: np.random.Generator) -> Draw | None:
        """For every other trial after the starts, a design near one of them."""
        count = len(self.problem.starts)
        after = self.history.asked - count
        if not count or after < 0 or after % 2:
            return None
        return Draw(self.space.near(self.history.draws[rng.integers(count)].design, rng))

    def adopt(self, design: DesignVector) -> Draw:
        """A design that was chosen elsewhere, as a draw that this sampler can learn from."""
        return Draw(design)

    def random(self, *purpose: int) -> np.random.Generator:
        """A stream of its own for each purpose, such as a trial's number, from the study's seed."""
        seed = self.problem.seed
        return np.random.default_rng([abs(seed), seed < 0, len(purpose), *purpose])
