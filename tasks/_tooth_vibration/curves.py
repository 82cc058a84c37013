"""The smooth pieces of an outline. A point (x, y) is the complex number x + iy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.fields import Floats

Points = NDArray[np.complex128]


def polar(radius: Any, angle: Any) -> Any:
    """The point at an angle anticlockwise from +y."""
    return 1j * radius * np.exp(1j * angle)


def cross(a: Any, b: Any) -> Any:
    return a.real * b.imag - a.imag * b.real


def as_columns(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def zero_of(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a function turns from negative to positive, to the last bit. SciPy's are slow to import."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return middle


class Piece(Protocol):
    """A curve over 0 ≤ u ≤ 1. Its `tangent` has the direction of travel, and any length."""

    def point(self, u: Floats) -> Any: ...

    def tangent(self, u: Floats) -> Any: ...


@dataclass(frozen=True)
class Arc:
    """`sweep` is in radians, anticlockwise."""

    centre: complex
    start: complex
    sweep: float

    def point(self, u: Floats) -> Any:
        return self.start + (self.start - self.centre) * np.expm1(1j * self.sweep * u)

    def tangent(self, u: Floats) -> Any:
        return 1j * self.sweep * (self.start - self.centre) * np.exp(1j * self.sweep * u)


@dataclass(frozen=True)
class Straight:
    start: complex
    end: complex

    def point(self, u: Floats) -> Any:
        return self.start + (self.end - self.start) * u

    def tangent(self, u: Floats) -> Any:
        return np.full(u.shape, self.end - self.start)


@dataclass(frozen=True)
class Cubic:
    """A Said-Ball cubic in Hermite's form: its end derivatives are λ0 (P1 - P0) and λ1 (P3 - P2)."""

    start: complex
    end: complex
    leaving: complex
    arriving: complex

    def point(self, u: Floats) -> Any:
        bend = u * (1 - u) * ((1 - u) * self.leaving - u * self.arriving)
        return self.start + u**2 * (3 - 2 * u) * (self.end - self.start) + bend

    def tangent(self, u: Floats) -> Any:
        bend = (1 - u) * (1 - 3 * u) * self.leaving + u * (3 * u - 2) * self.arriving
        return 6 * u * (1 - u) * (self.end - self.start) + bend


@dataclass(frozen=True)
class Involute:
    """The flank that leaves the base circle at the angle `at_base`, between two roll angles."""

    base_radius: float
    at_base: float
    first_roll: float
    last_roll: float

    def point(self, u: Floats) -> Any:
        return self.base_radius * (1 + 1j * self._roll(u)) * self.tangent(u)

    def tangent(self, u: Floats) -> Any:
        return polar(1, self.at_base - self._roll(u))

    def _roll(self, u: Floats) -> Floats:
        return self.first_roll + (self.last_roll - self.first_roll) * u
