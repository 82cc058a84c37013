"""A root fillet: smooth pieces that lead from the form point, where the involute ends, to mid-space."""

import cmath
import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.gear import polar_angle
from gearstudy.tasks._geometry.pair import Pair

Points = NDArray[np.complex128]

# Points at which the mate's clearance is taken. Every second one is an output.
STATIONS = 201
# Modules. Anything shorter is rounding error.
_NEGLIGIBLE = 1e-9


class Trace(NamedTuple):
    """A curve at some values of its parameter t, which rises from the flank towards mid-space."""

    point: Points
    heading: Floats  # of the tangent, anticlockwise from +x: -π/2 is straight down, -π/z at mid-space
    speed: Floats  # ds/dt, positive
    curvature: Floats  # d heading/ds: positive where the fillet is hollow


@cache
def steps(count: int) -> Floats:
    """`count` equal steps from 0 to 1, both included. The array is shared, so it is read-only."""
    values = np.linspace(0, 1, count + 1)
    values.flags.writeable = False
    return values


class Piece:
    """A curve of continuous curvature, given as a function of 0 ≤ t ≤ 1, with a table of its arc length.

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


class Arc(Piece):
    """A circular arc, or a straight line if `curvature` is 0."""

    def __init__(self, start: complex, heading: float, curvature: float, length: float) -> None:
        self.curvature, tangent = curvature, cmath.exp(1j * heading)

        def curve(t: Floats) -> Trace:
            turned, ones = heading + curvature * length * t, np.ones(len(t))
            if curvature:
                point = (start + 1j * tangent / curvature) - 1j / curvature * np.exp(1j * turned)
            else:
                point = start + tangent * length * t
            return Trace(point, turned, length * ones, curvature * ones)

        self.curve, self.parameter = curve, steps(64 if curvature > 0 else 16)
        self.table, self.length, self.smooth = curve(self.parameter), length, True
        self.arc = length * self.parameter
        self.measure = self.arc * (1 + abs(curvature))


class Stations(NamedTuple):
    point: Points
    curvature: Floats


class Fillet:
    """`pieces` start on the involute at the roll length `form_roll`, and end on the root circle.

    The root circle is added for any rest up to mid-space. `tool_radius` is that of a round cutter tip.
    """

    def __init__(
        self,
        pair: Pair,
        form_roll: float,
        pieces: Sequence[Piece],
        *,
        hobbed: bool = False,
        undercut: bool = False,
        tool_radius: float | None = None,
    ) -> None:
        self.form_roll, self.undercut, self.tool_radius = form_roll, undercut, tool_radius
        self.form_radius = math.hypot(form_roll, pair.gear.base_radius)
        self.contact = pair.contact(form_roll, hobbed=hobbed)
        self.pieces = [piece for piece in pieces if piece.length > _NEGLIGIBLE]
        self.shaped_pieces = len(self.pieces)  # those before the root circle
        end, root = complex(self.pieces[-1].table.point[-1]), pair.root_radius
        end_angle = math.atan2(end.real, end.imag)
        if (rest := (pair.gear.mid_space - end_angle) * root) > _NEGLIGIBLE:
            self.pieces.append(Arc(end, -end_angle, -1 / root, rest))
        self.starts = [0.0, *accumulate(piece.length for piece in self.pieces)]
        self.length = self.starts.pop()
        self._arc = np.concatenate([start + p.arc for start, p in zip(self.starts, self.pieces, strict=True)])
        points = np.concatenate([piece.table.point for piece in self.pieces])
        self._curvature = np.concatenate([piece.table.curvature for piece in self.pieces])
        self.greatest_curvature = float(self._curvature.max())
        _check_sector(pair, points)
        self._cubics = _hermite(self._arc, points, np.concatenate([p.table.heading for p in self.pieces]))

    @cached_property
    def is_notch(self) -> bool:
        """Whether it bends sharply near mid-space: its radius and the way there sum to under 0.4."""
        return bool((self._curvature * (0.4 - self.length + self._arc)).max() > 1)

    @property
    def is_wavy(self) -> bool:
        """Whether it has both a tight bend and a bulge into the tooth space. Only a spline can."""
        return self.greatest_curvature > 2.5 and bool(
            self._curvature.min() < min(-0.3, 1.5 * self._curvature[-1])
        )

    def points_at(self, arc: Floats) -> Points:
        """At these arc lengths from the form point, by cubics between the tabled points and tangents."""
        interval = self._arc[1:-1].searchsorted(arc)
        start, a, b, c, d = self._cubics.take(interval, axis=1)
        s = arc - start
        points: Points = a + s * (b + s * (c + s * d))
        return points

    @cached_property
    def stations(self) -> Stations:
        """The fillet at `STATIONS` equal steps of arc length, both ends included."""
        arc = self.length * steps(STATIONS - 1)
        return Stations(self.points_at(arc), np.interp(arc, self._arc, self._curvature))


def _hermite(arc: Floats, points: Points, headings: Floats) -> Points:
    """For each interval: its start s_0, and the coefficients of its cubic in s - s_0."""
    tangents = np.exp(1j * headings)
    # Where two pieces meet, the interval is empty and never used.
    reciprocal = 1 / np.maximum(arc[1:] - arc[:-1], 1e-30)
    chord = (points[1:] - points[:-1]) * reciprocal
    first, last = chord - tangents[:-1], tangents[1:] - chord
    cubic = (last - first) * reciprocal
    return np.array([arc[:-1], points[:-1], tangents[:-1], first * reciprocal - cubic, cubic * reciprocal])


def _check_sector(pair: Pair, points: Points) -> None:
    angles = polar_angle(points)
    clear_of_axis = angles.min() > 0
    if not (clear_of_axis and (angles.max() - pair.gear.mid_space) * pair.root_radius < 1e-6):
        raise InvalidDesign(
            f"The fillet crosses {'mid-space' if clear_of_axis else 'the tooth axis'}, with "
            f"{pair.gear.teeth:g} teeth, profile_shift = {pair.gear.shift:g} and dedendum = "
            f"{pair.dedendum:g}. Raise profile_shift, lower dedendum or choose another fillet."
        )


def fitted_radius(name: str, radius: float, largest: float) -> float:
    """`radius`, or the `largest` that fits if it is at most 0.001 over that, as a rounded figure may be."""
    if radius > largest + 0.001:
        raise InvalidDesign(
            f"{name} = {radius:g} does not fit the tooth space: the largest that does is {largest:.4f} "
            f"modules. Lower {name}, dedendum or pressure_angle."
        )
    return min(radius, largest)
