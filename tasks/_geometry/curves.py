"""Smooth plane curves, from which every outline is put together."""

import cmath
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.polar import as_columns, cross


class Trace(NamedTuple):
    """A curve at some values of its parameter t, which rises from 0 to 1."""

    point: Points
    heading: Floats  # of the tangent, anticlockwise from +x
    speed: Floats  # ds/dt, positive
    curvature: Floats  # d heading/ds: positive in a left turn, which is where a fillet is concave


class Piece:
    """A curve of continuous curvature, given as a function of 0 ≤ t ≤ 1, and tabled at equal steps of t.

    It is `smooth` if its curvature has no kinks either, and then needs fewer elements.
    """

    def __init__(self, curve: Callable[[Floats], Trace], intervals: int = 128, smooth: bool = False) -> None:
        self.curve, self.parameter, self.smooth = curve, steps(intervals), smooth
        self.table = table = curve(self.parameter)
        self.arc = np.zeros(intervals + 1)
        turns = abs(table.heading[1:] - table.heading[:-1])
        # An arc that turns by θ is 1 + θ²/24 times as long as its chord.
        (abs(table.point[1:] - table.point[:-1]) * (1 + turns * turns / 24)).cumsum(out=self.arc[1:])
        self.length = float(self.arc[-1])
        # Arc length plus angle turned: elements take equal shares of it.
        self.measure = self.arc.copy()
        self.measure[1:] += turns.cumsum()

    def point(self, t: Floats) -> Points:
        return self.curve(t).point

    def columns(self, t: Floats) -> Floats:
        """The points as x and y columns, which is how `outline` takes a curve."""
        return as_columns(self.point(t))

    def tangent(self, t: Floats) -> Points:
        """Of unit length."""
        tangents: Points = np.exp(1j * self.curve(t).heading)
        return tangents

    def mirrored(self, scale: float = 1.0, turn: float = 0.0) -> "Piece":
        """The image in the y axis, run backwards, so that the material stays on the same hand.

        It is then scaled, and turned clockwise about the origin.
        """
        factor = -scale * cmath.exp(-1j * turn)

        def curve(t: Floats) -> Trace:
            point, heading, speed, curvature = self.curve(1 - t)
            return Trace(factor * point.conj(), -heading - turn, scale * speed, curvature / scale)

        return Piece(curve, len(self.parameter) - 1, self.smooth)


class Arc(Piece):
    """A circular arc, or a straight line if `curvature` is 0."""

    def __init__(self, start: complex, heading: float, curvature: float, length: float) -> None:
        self.curvature, tangent = curvature, cmath.exp(1j * heading)

        def curve(t: Floats) -> Trace:
            turn, ones = curvature * length * t, np.ones(t.shape)
            chord = np.expm1(1j * turn) / (1j * curvature) if curvature else length * t
            return Trace(start + tangent * chord, heading + turn, length * ones, curvature * ones)

        self.curve, self.parameter = curve, steps(64 if curvature > 0 else 16)
        self.table, self.length, self.smooth = curve(self.parameter), length, True
        self.arc = length * self.parameter
        self.measure = self.arc * (1 + abs(curvature))


def arc_about(center: complex, start: complex, sweep: float) -> Arc:
    """`sweep` is in radians, anticlockwise."""
    radius = abs(start - center)
    heading = cmath.phase(start - center) + math.copysign(math.pi / 2, sweep)
    return Arc(start, heading, math.copysign(1 / radius, sweep), radius * abs(sweep))


def cubic(start: complex, end: complex, leaving: complex, arriving: complex) -> Piece:
    """Hermite's cubic, with the derivatives `leaving` at its start and `arriving` at its end."""
    square = 3 * (end - start) - 2 * leaving - arriving
    cube = leaving + arriving - 2 * (end - start)

    def curve(t: Floats) -> Trace:
        velocity: Any = leaving + t * (2 * square + 3 * cube * t)
        speed = abs(velocity)
        curvature = cross(velocity, 2 * square + 6 * cube * t) / speed**3
        return Trace(start + t * (leaving + t * (square + t * cube)), np.angle(velocity), speed, curvature)

    return Piece(curve, smooth=True)
