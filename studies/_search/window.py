"""Shows an Optuna sampler a chosen few of the trials, so that its cost does not grow with the search."""

from collections.abc import Container, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.storages import InMemoryStorage
from optuna.trial import FrozenTrial, TrialState

from gearstudy.studies._search.history import HUGE, Floats, History
from gearstudy.studies._search.space import OVERHANG, DesignVector, Space, UnitAxis


class TrialWindow:
    """An Optuna study that holds only the trials last shown to it, each as the samplers should see it.

    Real ranges overhang their ends, lists of numbers are ordered, every objective is minimised, and the
    constraints are merged into one.
    """

    def __init__(self, space: Space, history: History) -> None:
        self._space, self._history = space, history
        self.distributions = {axis.name: _distribution(axis) for axis in space.axes}
        self._params = lru_cache(maxsize=4096)(self._encode)
        self._storage = _ShownTrials()
        verbosity = optuna.logging.get_verbosity()
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        directions = [optuna.study.StudyDirection.MINIMIZE] * len(history.problem.objectives)
        self.study = optuna.create_study(storage=self._storage, directions=directions)
        optuna.logging.set_verbosity(verbosity)
        self.next_trial = self._trial(-1, {}, None)

    def show(self, told: Sequence[int], in_flight: Sequence[int] = ()) -> list[FrozenTrial]:
        infeasibility = self._history.infeasibility(told)
        losses = _evened(self._history.losses(told), infeasibility == 0)
        trials = []
        for number, values, violation in zip(told, losses.tolist(), infeasibility.tolist(), strict=True):
            trials.append(self._trial(number, self._params(number), values))
            if violation:
                trials[-1].set_constraint("all", violation)
        trials += [self._trial(number, self._params(number), None) for number in in_flight]
        self._storage.trials = trials
        return trials

    def around(self, numbers: Sequence[int]) -> dict[str, BaseDistribution]:
        """The distributions, with each continuous one narrowed to twice the span of these trials."""
        ranges = dict(self.distributions)
        for name, full in self.distributions.items():
            if isinstance(full, FloatDistribution):
                places = [self._params(number)[name] for number in numbers]
                low, high = min(places), max(places)
                room = (high - low) / 2 if high - low > 1e-12 else OVERHANG
                ranges[name] = FloatDistribution(max(low - room, full.low), min(high + room, full.high))
        return ranges

    def inside(self, numbers: Sequence[int], ranges: Mapping[str, BaseDistribution]) -> Sequence[int]:
        for name, span in ranges.items():
            if isinstance(span, FloatDistribution) and span is not self.distributions[name]:
                numbers = [n for n in numbers if span.low <= self._params(n)[name] <= span.high]
        return numbers

    def design(self, params: Mapping[str, Any]) -> DesignVector:
        """The design that a sampler means by `params`."""
        return tuple(
            axis.at_level(params[axis.name]) if _by_level(axis) else axis.at(float(params[axis.name]))
            for axis in self._space.axes
        )

    def _encode(self, number: int) -> dict[str, Any]:
        point = self._space.point(self._history.draws[number].design)
        return {
            axis.name: int(place * axis.levels) if _by_level(axis) else place
            for axis, place in zip(self._space.axes, point, strict=True)
        }

    def _trial(self, number: int, params: dict[str, Any], values: list[float] | None) -> FrozenTrial:
        state = TrialState.RUNNING if values is None else TrialState.COMPLETE
        return FrozenTrial(
            number, state, None, None, None, params, self.distributions, {}, {}, {}, number, values=values
        )


class _ShownTrials(InMemoryStorage):
    trials: Sequence[FrozenTrial] = ()

    def get_all_trials(
        self, study_id: int, deepcopy: bool = True, states: Container[TrialState] | None = None
    ) -> list[FrozenTrial]:
        return [trial for trial in self.trials if states is None or trial.state in states]

    def set_trial_system_attr(self, trial_id: int, key: str, value: Any) -> None:
        """A sampler's notes on a trial are not needed again."""


def _by_level(axis: UnitAxis) -> bool:
    """Past 200 levels an axis is as good as continuous, which costs a sampler less."""
    return not axis.ordered or (axis.evenly_spaced and axis.levels <= 200)


def _distribution(axis: UnitAxis) -> BaseDistribution:
    if not axis.ordered:
        return CategoricalDistribution(range(axis.levels))
    return (
        IntDistribution(0, axis.levels - 1) if _by_level(axis) else FloatDistribution(-OVERHANG, 1 + OVERHANG)
    )


def _evened(losses: Floats, feasible: Any) -> Floats:
    """The same order, on the scale along which a front's designs should be spread.

    An objective of one sign counts half by its value and half by its logarithm. By value alone, lives from
    10⁵ to 10⁹ hours would leave all but the last decade empty.
    """
    if losses.shape[1] == 1:
        return losses
    evened = np.zeros_like(losses)
    for column, result in zip(losses.T, evened.T, strict=True):
        finite = feasible & (np.abs(column) < HUGE)
        values = column[finite]
        if len(values) and np.ptp(values) > 0:
            one_sign = values.min() > 0 or values.max() < 0
            scales = [values, np.sign(values) * np.log(np.abs(values))] if one_sign else [values]
            result[finite] = np.mean([(v - v.min()) / (np.ptp(v) or 1) for v in scales], axis=0)
        result[~finite] = np.where(column[~finite] == -HUGE, -1, 2)
    return evened
