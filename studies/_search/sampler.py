"""What a search asks of a sampler, and the simplest one."""

from typing import Any

import numpy as np

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.space import Space


class Sampler:
    """Draws at random. The other samplers add learning.

    All that a sampler does follows from the plan, the history and its `state`, which the journal keeps after
    each step: so a resumed search goes on as an unbroken one would.
    """

    generational = False
    """Whether it waits for all the trials in flight, rather than for the oldest."""

    redraws = 5
    """How often to draw before a design that was already tried gives way to a neighbour."""

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        self.space, self.history, self.plan, self.state = space, history, plan, state
        self.problem = history.problem

    def learn(self) -> int:
        """Takes in the trials told since the last step, and returns how many may be asked now."""
        return self.problem.parallel - (self.history.asked - self.history.told)

    def draw(self, rng: np.random.Generator) -> Draw:
        return Draw(self.space.at(rng.random(len(self.space.axes))))

    def random(self, *purpose: int) -> np.random.Generator:
        """A stream of its own for each purpose, such as a trial's number, from the study's seed."""
        seed = self.problem.seed
        return np.random.default_rng([abs(seed), seed < 0, len(purpose), *purpose])
