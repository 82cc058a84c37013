"""Optuna's tree-structured Parzen estimator, on the best trials and the latest ones."""

from collections.abc import Sequence
from typing import Any, ClassVar

import moocore
import numpy as np
from optuna.samplers import TPESampler

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import Space
from gearstudy.studies._search.window import TrialWindow


class Tpe(Sampler):
    """The tree-structured Parzen estimator.

    After a Latin hypercube of `startup` trials, each draw sees the `elite` best and the `recent` latest.

    TPE's kernels are never narrower than a fixed share of the range. So with one objective, once `close_from`
    trials are told, every other draw is given only the range around the `close_to` best.

    One good start hardly moves TPE, and several hold it on their peak. So two searches take turns after the
    starts. The fresh one sees only its own trials. The other sees all, and takes steps from a start during
    the hypercube, and from the best trial in every other turn after it.
    """

    redraws = 1
    first_state: ClassVar[dict[str, Any]] = {"elite": []}

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        super().__init__(space, history, plan, state)
        self._window = TrialWindow(space, history)
        starts = len(self.problem.starts)
        self._startup = space.spread(starts + plan["startup"] * (2 if starts else 1), self.random())

    def learn(self) -> int:
        if len(shown := self._shown()) >= self.plan["recent"]:
            self.state = {"elite": sorted(self._best_first(shown)[: self.plan["elite"]])}
        return super().learn()

    def draw(self, rng: np.random.Generator) -> Draw:
        history, window = self.history, self._window
        if history.asked < len(self._startup):
            return self.near_start(rng) or Draw(self._startup[history.asked])
        shown = self._shown()
        in_flight: Sequence[int] = range(history.told, history.asked)[-self.plan["recent"] :]
        told, turn = history.told, history.asked
        is_fresh = self._is_fresh(history.asked)
        if self.problem.starts:
            told, turn = told // 2, (history.asked - len(self.problem.starts)) // 2
        if is_fresh:
            shown, in_flight = list(filter(self._is_fresh, shown)), list(filter(self._is_fresh, in_flight))
        if all(history.outcomes[number].values is None for number in shown):
            return super().draw(rng)
        if self.problem.starts and not is_fresh and turn % 2 == 0:
            return Draw(self.space.near(history.draws[self._leader(shown, rng)].design, rng))
        ranges = window.distributions
        if len(self.problem.objectives) == 1 and told >= self.plan["close_from"] and turn % 2:
            ranges = window.around(history.ranked(shown)[: self.plan["close_to"]])
        window.show(window.inside(shown, ranges), window.inside(in_flight, ranges))
        sampler = TPESampler(seed=int(rng.integers(2**32)), n_startup_trials=0, multivariate=True)
        return Draw(window.design(sampler.sample_relative(window.study, window.next_trial, ranges)))

    def _is_fresh(self, number: int) -> bool:
        """Whether a trial belongs to the search that ignores the starts."""
        after = number - len(self.problem.starts)
        return bool(self.problem.starts) and after > 0 and after % 2 == 1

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
