"""Optuna's NSGA-II, a generation at a time."""

import warnings
from typing import Any

import numpy as np
from optuna import Study
from optuna.exceptions import ExperimentalWarning
from optuna.samplers import NSGAIISampler, nsgaii
from optuna.trial import FrozenTrial

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import Space
from gearstudy.studies._search.window import Window


class Nsga2(Sampler):
    """The first generation is a Latin hypercube. Parents are the best of the last parents and children."""

    generational = True

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        super().__init__(space, history, plan, state or {"parents": []})
        self._window = Window(space, history)
        self._first = space.spread(plan["population"], self.random())
        self._breeder: _Breeder | None = None

    def learn(self) -> int:
        size, told = self.plan["population"], self.history.told
        if told and told % size == 0:
            candidates = sorted({*self.state["parents"], *range(told - size, told)})
            chosen = self._breed(candidates, 0).select_parent(self._window.study, 1)
            self.state = {"parents": sorted(trial.number for trial in chosen)}
        return size - told % size

    def draw(self, rng: np.random.Generator) -> Draw:
        if self.history.asked < len(self._first):
            return Draw(self._first[self.history.asked])
        parents, window = self.state["parents"], self._window
        if all(self.history.outcomes[number].values is None for number in parents):
            return super().draw(rng)
        if self._breeder is None or self._parents is not parents:
            self._breeder, self._parents = self._breed(parents, 0), parents
        self._breeder._rng.rng.seed(int(rng.integers(2**32)))
        child = self._breeder.sample_relative(window.study, window.next_trial, window.distributions)
        # Optuna leaves out a choice that mutates.
        for axis in self.space.axes:
            child.setdefault(axis.name, int(rng.integers(max(axis.levels, 1))))
        return Draw(window.design(child))

    def _breed(self, numbers: list[int], seed: int) -> "_Breeder":
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ExperimentalWarning)
            breeder = _Breeder(
                population_size=self.plan["population"],
                crossover=nsgaii.SBXCrossover(eta=self.plan["crossover_eta"]),
                mutation=nsgaii.PolynomialMutation(eta=self.plan["mutation_eta"]),
                seed=seed,
            )
        breeder.trials = self._window.show(numbers)
        return breeder


class _Breeder(NSGAIISampler):
    """Takes its population as given, where Optuna's would scan the whole study for it."""

    trials: list[FrozenTrial]

    def get_trial_generation(self, study: Study, trial: FrozenTrial) -> int:
        return 1

    def get_population(self, study: Study, generation: int) -> list[FrozenTrial]:
        return self.trials

    def get_parent_population(self, study: Study, generation: int) -> list[FrozenTrial]:
        return self.trials if generation else []
