"""CMA-ES with margin and restarts, from `cmaes`, the library behind Optuna's `CmaEsSampler`.

Optuna's wrapper ignores constraints and choices, never restarts, and keeps its state as a pickle, which is
not safe to load from someone else's study folder.
"""

from typing import Any, ClassVar

import numpy as np

from gearstudy.studies._search.history import Draw, Floats, History
from gearstudy.studies._search.lazy_stats import import_cmaes
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import OVERHANG, DesignVector, Space, UnitAxis

CMAwM = import_cmaes().CMAwM

# The spread of a run from a start, and how far apart two starts must be to get a run each.
_START_SIGMA = 0.04
_DISTINCT = 0.2


class Cma(Sampler):
    """CMA-ES as a series of runs, each from a new place with a spread of `sigma`, and each until it stalls.

    It learns only the order of each generation, feasible designs first, so there is no penalty to tune.
    A run's progress is marked by the trial at the upper quartile, which a lucky draw does not move.

    A search's starts are a step of their own. The first runs then set out from them, the best first.

    The state names the current run, its first trial, and the `record` mark of the runs before it. A resumed
    search rebuilds the optimizer by telling it the run's generations again.
    """

    generational = True
    first_state: ClassVar[dict[str, Any]] = {"run": 0, "first": 0, "record": []}

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        super().__init__(space, history, plan, state)
        self._size: int = plan["population"]
        self._genes = np.array([gene for axis in space.axes for gene in _genes(axis)])
        self._start()

    @classmethod
    def gene_count(cls, space: Space) -> int:
        return sum(len(_genes(axis)) for axis in space.axes)

    def learn(self) -> int:
        history, starts = self.history, len(self.problem.starts)
        if history.told < starts:
            return starts - history.told
        if starts and history.told == starts:
            self._start()
        while self._learnt + self._size <= history.told:
            ranked = history.ranked(range(self._learnt, self._learnt + self._size))
            self._optimizer.tell([(np.array(history.draws[n].genes), rank) for rank, n in enumerate(ranked)])
            self._learnt += self._size
            self._marks.append(history.ranked([*self._marks[-1:], ranked[self._size // 4]])[0])
            if self._optimizer.should_stop() or self._stalled():
                record = history.ranked([*self.state["record"], self._marks[-1]])[:1]
                self.state = {"run": self.state["run"] + 1, "first": self._learnt, "record": record}
                self._start()
        return self._learnt + self._size - history.told

    def draw(self, rng: np.random.Generator) -> Draw:
        self._optimizer.reseed_rng(int(rng.integers(2**32)))
        # `cmaes` bounds only the continuous genes. The others would drift past an end, and stay there.
        for _ in range(10):
            rounded, genes = self._optimizer.ask()
            if np.abs(genes - 0.5).max() <= 0.5 + OVERHANG:
                break
        point, start = [], 0
        for axis in self.space.axes:
            own = rounded[start : start + (1 if axis.ordered else axis.levels)]
            point.append(own[0] if axis.ordered else (np.argmax(own) + 0.5) / axis.levels)
            start += len(own)
        return Draw(self.space.at(point), genes.tolist())

    def adopt(self, design: DesignVector) -> Draw:
        genes = []
        for axis, place in zip(self.space.axes, self.space.point(design), strict=True):
            if axis.ordered:
                genes.append(place)
            else:
                chosen = int(place * axis.levels)
                genes += [0.75 if level == chosen else 0.25 for level in range(axis.levels)]
        return Draw(design, genes)

    def _start(self) -> None:
        self._learnt: int = max(self.state["first"], len(self.problem.starts))
        self._marks: list[int] = []  # the run's best mark after each generation
        bounds, steps = self._genes[:, :2], self._genes[:, 2]
        run, sigma = self.state["run"], self.plan["sigma"]
        origins = self._origins(run + 1)
        if run < len(origins):
            # A choice's genes are moved closer, so that the run still tries the other choices.
            ordered = [axis.ordered for axis in self.space.axes for _ in _genes(axis)]
            mean = np.where(ordered, origins[run], 0.5 + (origins[run] - 0.5) * 4 * _START_SIGMA)
            mean, sigma = np.clip(mean, bounds[:, 0], bounds[:, 1]), _START_SIGMA
        elif run:
            mean = self.random(run, 0).uniform(0.2, 0.8, len(steps))
        else:
            mean = np.full(len(steps), 0.5)
        self._optimizer = CMAwM(mean, sigma, bounds, steps, n_max_resampling=10, population_size=self._size)

    def _origins(self, most: int) -> list[Floats]:
        """The genes of the best starts, less those that have no result or lie close to a better one."""
        history, starts = self.history, len(self.problem.starts)
        origins: list[Floats] = []
        if not starts or history.told < starts:
            return origins
        for number in history.ranked(range(starts)):
            if len(origins) == most or history.outcomes[number].values is None:
                break
            genes = np.array(history.draws[number].genes)
            if all(np.abs(genes - origin).max() > _DISTINCT for origin in origins):
                origins.append(genes)
        return origins

    def _stalled(self) -> bool:
        """Whether the last `patience` generations gained less than the `tolerance`, or so little that `grace`
        times as many would not reach the record."""
        patience = self.plan["patience"]
        if len(self._marks) <= patience:
            return False
        marks = [self._marks[0], self._marks[-1 - patience], self._marks[-1], *self.state["record"]]
        infeasibility = self.history.infeasibility(marks)
        if infeasibility[1] > 0:
            return bool(infeasibility[2] >= 0.99 * infeasibility[1])
        first, then, now, *record = self.history.losses(marks)[:, 0]
        if record and not infeasibility[3] and self.plan["grace"] * (then - now) < now - record[0]:
            return True
        return bool(then - now <= self.plan["tolerance"] * min(abs(now), abs(first - now)))


def _genes(axis: UnitAxis) -> list[tuple[float, float, float]]:
    """The lower bound, upper bound and step of each coordinate. Unordered choices have one each."""
    if not axis.ordered:
        return [(0, 1, 0)] * axis.levels
    if axis.evenly_spaced and axis.levels > 1:
        return [(0.5 / axis.levels, 1 - 0.5 / axis.levels, 1 / axis.levels)]
    return [(-OVERHANG, 1 + OVERHANG, 0)]
