"""Optuna's tree-structured Parzen estimator, on the best trials and the latest ones."""

from typing import Any, ClassVar

import moocore
import numpy as np
from optuna.samplers import TPESampler

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import Space
from gearstudy.studies._search.window import TrialWindow

_NEAR_EVERY = 4


class Tpe(Sampler):
    """The tree-structured Parzen estimator.

    After a Latin hypercube of `startup` trials, each draw sees the `elite` best and the `recent` latest.

    TPE's kernels are never narrower than a fixed share of the range. So with one objective, once `close_from`
    trials are told, every other draw is given only the range around the `close_to` best.

    One good trial among many hardly moves TPE. So in a search with starts, every other draw of the hypercube
    is a step from a start, and every fourth after it a step from the best trial.
    """

    redraws = 1
    first_state: ClassVar[dict[str, Any]] = {"elite": []}

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        super().__init__(space, history, plan, state)
        self._window = TrialWindow(space, history)
        self._startup = space.spread(plan["startup"] + len(self.problem.starts), self.random())

    def learn(self) -> int:
        if len(shown := self._shown()) >= self.plan["recent"]:
            self.state = {"elite": sorted(self._best_first(shown)[: self.plan["elite"]])}
        return super().learn()

    def draw(self, rng: np.random.Generator) -> Draw:
        history, window = self.history, self._window
        if history.asked < len(self._startup):
            return self.near_start(rng) or Draw(self._startup[history.asked])
        shown = self._shown()
        if all(history.outcomes[number].values is None for number in shown):
            return super().draw(rng)
        if self.problem.starts and history.asked % _NEAR_EVERY == 0:
            return Draw(self.space.near(history.draws[self._leader(shown, rng)].design, rng))
        in_flight = range(history.told, history.asked)[-self.plan["recent"] :]
        ranges = window.distributions
        if (
            len(self.problem.objectives) == 1
            and history.told >= self.plan["close_from"]
            and history.asked % 2
        ):
            ranges = window.around(history.ranked(shown)[: self.plan["close_to"]])
        window.show(window.inside(shown, ranges), window.inside(in_flight, ranges))
        sampler = TPESampler(seed=int(rng.integers(2**32)), n_startup_trials=0, multivariate=True)
        return Draw(window.design(sampler.sample_relative(window.study, window.next_trial, ranges)))

    def _shown(self) -> list[int]:
        recent = range(self.history.told)[-self.plan["recent"] :]
        return sorted({*self.state["elite"], *recent})

    def _leader(self, numbers: list[int], rng: np.random.Generator) -> int:
        """The best trial, or with several objectives one of the best."""
        best = self._best_first(numbers)
        return best[0 if len(self.problem.objectives) == 1 else rng.integers(max(len(best) // 4, 1))]

    def _best_first(self, numbers: list[int]) -> list[int]:
        if len(self.problem.objectives) == 1:
            return self.history.ranked(numbers)
        infeasibility = self.history.infeasibility(numbers)
        losses = self.history.losses(numbers)
        losses[infeasibility > 0] = losses.max()
        return [numbers[i] for i in np.lexsort((moocore.pareto_rank(losses), infeasibility))]
