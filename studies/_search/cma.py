"""CMA-ES with margin and restarts, from `cmaes`, the library behind Optuna's `CmaEsSampler`."""

from typing import Any

import numpy as np
from cmaes import CMAwM

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import OVERHANG, Axis, Space


class Cma(Sampler):
    generational = True

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        super().__init__(space, history, plan, state or {"run": 0, "first": 0})
        self._genes = np.array([gene for axis in space.axes for gene in _genes(axis)])
        self._start()

    def learn(self) -> int:
        while self._learnt + self._size <= self.history.told:
            generation = range(self._learnt, self._learnt + self._size)
            ranked = self.history.ranked(generation)
            self._optimizer.tell([(np.array(self.history.draws[n].genes), i) for i, n in enumerate(ranked)])
            self._learnt = generation.stop
            self._best.append(self.history.ranked([*self._best[-1:], ranked[0]])[0])
            if self._stalled(generation):
                self.state = {"run": self.state["run"] + 1, "first": self._learnt}
                self._start()
        return self._learnt + self._size - self.history.told

    def draw(self, rng: np.random.Generator) -> Draw:
        self._optimizer.reseed_rng(int(rng.integers(2**32)))
        rounded, genes = self._optimizer.ask()
        point, start = [], 0
        for axis in self.space.axes:
            own = rounded[start : start + (1 if axis.ordered else axis.levels)]
            point.append(own[0] if axis.ordered else (np.argmax(own) + 0.5) / axis.levels)
            start += len(own)
        return Draw(self.space.at(point), genes.tolist())

    def _start(self) -> None:
        self._learnt, self._size = self.state["first"], self.plan["population"]
        self._best: list[int] = []
        bounds, steps = self._genes[:, :2], self._genes[:, 2]
        mean = np.full(len(steps), 0.5)
        if self.state["run"]:
            mean = self.random(self.state["run"], 0).uniform(0.2, 0.8, len(steps))
        margin = 1 / (max(len(steps), 2) * self._size)
        self._optimizer = CMAwM(
            mean, self.plan["sigma"], bounds, steps, 10, population_size=self._size, margin=margin
        )

    def _stalled(self, generation: range) -> bool:
        patience = 10 + 30 * len(self._genes) // self._size
        return (
            len(self._best) > patience
            and self._best[-1] == self._best[-patience]
            or self._optimizer.should_stop()
        )


def _genes(axis: Axis) -> list[tuple[float, float, float]]:
    """The lower bound, upper bound and step of each coordinate. Unordered choices have one each."""
    if not axis.ordered:
        return [(0, 1, 0)] * axis.levels
    if axis.evenly_spaced and axis.levels > 1:
        return [(0.5 / axis.levels, 1 - 0.5 / axis.levels, 1 / axis.levels)]
    return [(-OVERHANG, 1 + OVERHANG, 0)]
