"""The designs that a search may try, and their places in the unit cube, where the samplers work."""

import math
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)

from gearstudy.studies._search.problem import Dimension

DesignVector = tuple[float, ...]
"""One number for each axis, as Optuna stores it: the value itself, or its index among the choices."""

OVERHANG = 0.03
"""Samplers draw this far beyond the ends of a real range and are clipped, as optima often lie on an end."""

NEAR = (0.005, 0.15)
"""The least and the largest standard deviation of a step to a nearby design, as shares of each range."""


class UnitAxis:
    """One dimension laid along 0…1. Its `levels` values have a cell each, of equal width unless `log`."""

    def __init__(self, dimension: Dimension) -> None:
        self.dimension, self.name = dimension, dimension.name
        self.levels, self.ordered = dimension.levels, dimension.ordered
        self._step = dimension.step or 1
        choices = dimension.choices
        self._by_size = sorted(range(len(choices)), key=choices.__getitem__ if self.ordered else int)
        self._level_of_choice = {index: level for level, index in enumerate(self._by_size)}
        self.evenly_spaced = self.levels > 0 and not dimension.log

    def at(self, place: float) -> float:
        """The design's number at `place`; a place beyond an end gives that end."""
        low, high = self.dimension.low, self.dimension.high
        if self.evenly_spaced:
            return self.at_level(min(max(math.floor(place * self.levels), 0), self.levels - 1))
        if self.dimension.integer:
            return int(min(max(round((low - 0.5) * ((high + 0.5) / (low - 0.5)) ** place), low), high))
        if not 0 < place < 1:
            return float(low if place <= 0 else high)
        rest = 1 - place
        value = low**rest * high**place if self.dimension.log else low * rest + high * place
        return float(min(max(value, low), high))

    def at_level(self, level: int) -> float:
        low, high = self.dimension.low, self.dimension.high
        if self.dimension.choices:
            return self._by_size[level]
        if self.dimension.integer:
            return int(low) + level * int(self._step)
        if level in (0, self.levels - 1):
            return float(high if level else low)
        digits = 14 - math.ceil(math.log10(max(abs(low), abs(high))))
        return min(max(round(low + level * self._step, digits), low), high) + 0.0

    def place(self, number: float) -> float:
        """The inverse of `at`: for a discrete axis, the middle of the cell."""
        low, high = self.dimension.low, self.dimension.high
        if self.dimension.choices:
            return (self._level_of_choice[int(number)] + 0.5) / self.levels
        if self.evenly_spaced:
            return ((number - low) / self._step + 0.5) / self.levels
        if self.dimension.integer:
            low, high = low - 0.5, high + 0.5
        if self.dimension.log:
            low, high, number = math.log(low), math.log(high), math.log(number)
        half_span = high / 2 - low / 2  # the whole may overflow
        return (number / 2 - low / 2) / half_span if half_span else 0.5

    def holds(self, number: float) -> bool:
        if self.dimension.choices:
            return type(number) is int and 0 <= number < self.levels
        if self.dimension.integer and type(number) is not int:
            return False
        return self.dimension.low <= number <= self.dimension.high

    def value(self, number: float) -> Any:
        return self.dimension.choices[int(number)] if self.dimension.choices else number

    def number(self, value: Any) -> float:
        """The inverse of `value`."""
        return self.dimension.choices.index(value) if self.dimension.choices else self._on_grid(value)

    def _on_grid(self, value: float) -> float:
        if self.evenly_spaced:
            return self.at(self.place(value))
        return int(value) if self.dimension.integer else float(value)

    def distribution(self) -> BaseDistribution:
        """The range as the journal shows it."""
        low, high, step = self.dimension.low, self.dimension.high, self.dimension.step
        if self.dimension.choices:
            return CategoricalDistribution(self.dimension.choices)
        if self.dimension.integer:
            return IntDistribution(int(low), int(high), log=self.dimension.log, step=int(self._step))
        # Optuna moves `high`, with a warning, unless the step divides the range in decimal arithmetic.
        if step and (Decimal(str(high)) - Decimal(str(low))) % Decimal(str(step)):
            step = None
        return FloatDistribution(low, high, log=self.dimension.log, step=step)


class Space:
    """All the axes. `size` counts the designs, and is 0 if an axis is continuous."""

    def __init__(self, dimensions: Iterable[Dimension]) -> None:
        self.axes = [UnitAxis(dimension) for dimension in dimensions]
        self.size = math.prod(axis.levels for axis in self.axes)

    def at(self, point: Iterable[float]) -> DesignVector:
        return tuple(axis.at(float(place)) for axis, place in zip(self.axes, point, strict=True))

    def holds(self, design: DesignVector) -> bool:
        return all(axis.holds(number) for axis, number in zip(self.axes, design, strict=True))

    def point(self, design: DesignVector) -> list[float]:
        return [axis.place(number) for axis, number in zip(self.axes, design, strict=True)]

    def params(self, design: DesignVector) -> dict[str, Any]:
        return {axis.name: axis.value(number) for axis, number in zip(self.axes, design, strict=True)}

    def with_params(self, design: DesignVector, params: Mapping[str, Any]) -> DesignVector:
        """`design`, changed to the values in `params`."""
        return tuple(
            axis.number(params[axis.name]) if axis.name in params else number
            for axis, number in zip(self.axes, design, strict=True)
        )

    def near(self, design: DesignVector, rng: np.random.Generator) -> DesignVector:
        """A normal step from `design`, of any size in `NEAR`. A discrete axis now and then jumps further."""
        size = math.exp(rng.uniform(*np.log(NEAR)))
        point = np.add(self.point(design), size * rng.standard_normal(len(self.axes)))
        for index, axis in enumerate(self.axes):
            if not axis.ordered:
                jumps = rng.random() < 0.5 / len(self.axes)
                point[index] = rng.random() if jumps else axis.place(design[index])
            elif axis.levels and rng.random() < 0.5 / len(self.axes):
                point[index] += rng.choice((-1, 1)) / axis.levels
        return self.at(point)

    def spread(self, count: int, rng: np.random.Generator) -> list[DesignVector]:
        """A Latin hypercube: each axis has one design in each of `count` equal slices."""
        slices = rng.permuted(np.tile(np.arange(count), (len(self.axes), 1)), axis=1).T
        return [self.at(point) for point in (slices + rng.random(slices.shape)) / count]

    def untried_near(
        self, design: DesignVector, tried: Collection[DesignVector], rng: np.random.Generator
    ) -> DesignVector:
        """The first untried design on a random walk from `design`, or failing that any untried one."""
        point = self.point(design)
        for stride in range(30):
            index = int(rng.integers(len(point)))
            axis = self.axes[index]
            reach = max(1 / axis.levels if axis.levels else 0, 0.01 * 1.2**stride)
            moved = point[index] + reach * rng.choice((-1, 1)) * (1 if axis.levels else rng.random())
            point[index] = min(max(moved, 0), 1) if axis.ordered else rng.random()
            if (design := self.at(point)) not in tried:
                return design
        # The draws are bounded, as levels that are too close to tell apart make `size` an overcount.
        for _ in range(30 * self.size // max(self.size - len(tried), 1)):
            design = tuple(axis.at_level(int(rng.random() * axis.levels)) for axis in self.axes)
            if design not in tried:
                break
        return design
