"""Optuna's NSGA-II, a generation at a time, with the crossover of differential evolution."""

import warnings
from importlib import metadata
from typing import Any, ClassVar

import numpy as np
from optuna import Study
from optuna.exceptions import ExperimentalWarning
from optuna.samplers import NSGAIISampler
from optuna.samplers.nsgaii import BaseCrossover, PolynomialMutation
from optuna.trial import FrozenTrial

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._search.history import Draw, Floats, History
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import Space
from gearstudy.studies._search.window import TrialWindow


class Nsga2(Sampler):
    """The genetic algorithm NSGA-II.

    The first generation is a Latin hypercube, in which the starts and designs near them take places. Parents
    are the best of the last parents and children.

    A child takes a `stride` in one of the `crossover_shares` of its inputs, and has `mutations` polynomial
    mutations on average, of index `mutation_eta`.
    """

    generational = True
    first_state: ClassVar[dict[str, Any]] = {"parents": []}

    def __init__(self, space: Space, history: History, plan: dict[str, Any], state: dict[str, Any]) -> None:
        super().__init__(space, history, plan, state)
        self._window = TrialWindow(space, history)
        self._first = space.spread(plan["population"], self.random())
        self._breeder = _Breeder(plan, len(space.axes))

    def learn(self) -> int:
        size, told, window = self.plan["population"], self.history.told, self._window
        if told and told % size == 0:
            self._breeder.trials = window.show(sorted({*self.state["parents"], *range(told - size, told)}))
            self.state = {"parents": sorted(t.number for t in self._breeder.select_parent(window.study, 1))}
        self._breeder.trials = window.show(self.state["parents"])
        return int(size - told % size)

    def draw(self, rng: np.random.Generator) -> Draw:
        window = self._window
        if self.history.asked < len(self._first):
            return self.near_start(rng) or Draw(self._first[self.history.asked])
        if all(self.history.outcomes[number].values is None for number in self.state["parents"]):
            return super().draw(rng)
        self._breeder.seed(int(rng.integers(2**32)))
        child = self._breeder.sample_relative(window.study, window.next_trial, window.distributions)
        # Optuna leaves out a choice that mutates.
        mutated = {a.name: int(rng.integers(a.levels)) for a in self.space.axes if a.name not in child}
        return Draw(window.design(child | mutated))


class _Breeder(NSGAIISampler):
    """Optuna's sampler with its population given to it, so that it does not scan the whole study."""

    def __init__(self, plan: dict[str, Any], dimensions: int) -> None:
        with warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
            mutation = PolynomialMutation(plan["mutation_eta"])
        super().__init__(
            population_size=plan["population"],
            crossover=_Differential(plan["stride"], plan["crossover_shares"]),
            crossover_prob=1,
            mutation=mutation,
            mutation_prob=plan["mutations"] / dimensions,
        )
        self.trials: list[FrozenTrial] = []

    def seed(self, seed: int) -> None:
        """By the one private name of Optuna's that we use: a new sampler for each seed halves the speed."""
        try:
            self._rng.rng.seed(seed)
        except AttributeError as error:
            tested = next(r for r in metadata.requires("gearstudy") or () if r.startswith("optuna"))
            raise StudyFailed(
                f"The nsga2 sampler cannot use the Optuna that is installed ({error}). "
                f"Install one that it was tested with: pip install '{tested}'"
            ) from None

    def get_trial_generation(self, study: Study, trial: FrozenTrial) -> int:
        return 1

    def get_population(self, study: Study, generation: int) -> list[FrozenTrial]:
        return self.trials

    def get_parent_population(self, study: Study, generation: int) -> list[FrozenTrial]:
        return self.trials if generation else []


class _Differential(BaseCrossover):
    """child = a + F (b − c), in a share of the inputs (Storn and Price, Differential Evolution, 1997).

    Differences between good designs point along the constraints and ridges that hold them, so a child can
    move several inputs together. Swapping inputs one by one, as Optuna does by default, falls off them.
    """

    n_parents = 3

    def __init__(self, stride: list[float], shares: list[float]) -> None:
        self._stride, self._shares = stride, shares

    def crossover(
        self, parents_params: Floats, rng: np.random.RandomState, study: Study, search_space_bounds: Floats
    ) -> Floats:
        a, b, c = parents_params
        moved = rng.rand(len(a)) < self._shares[rng.randint(len(self._shares))]
        moved[rng.randint(len(a))] = True
        child: Floats = np.clip(
            a + moved * rng.uniform(self._stride[0], self._stride[1]) * (b - c), *search_space_bounds.T
        )
        return child
