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
from gearstudy.tasks._spur_root.pair import Pair, polar_angle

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

    def __init__(self, curve: Callable[[Floats], Trace], intervals: int = 64, smooth: bool = False) -> None:
        self._curve, self.parameter, self.smooth = curve, steps(intervals), smooth
        self.table = table = curve(self.parameter)
        self.arc = np.zeros(intervals + 1)
        ((table.speed[1:] + table.speed[:-1]) * (0.5 / intervals)).cumsum(out=self.arc[1:])
        self.length = float(self.arc[-1])
        # Arc length plus angle turned: elements take equal shares of it.
        self.measure = self.arc.copy()
        self.measure[1:] += abs(table.heading[1:] - table.heading[:-1]).cumsum()

    def curve(self, t: Floats) -> Trace:
        return self._curve(t)

    def at(self, arc: Floats) -> Trace:
        """The curve at these arc lengths from its start."""
        # Within an interval the speed is linear in t, so its square is linear in arc length.
        speed = np.sqrt(np.interp(arc, self.arc, self.table.speed**2))
        before = self.arc[1:-1].searchsorted(arc)
        ahead = 2 * (arc - self.arc[before]) / (self.table.speed[before] + speed)
        return self.curve(self.parameter[before] + ahead)


class Arc(Piece):
    """A circular arc, or a straight line if `curvature` is 0."""

    def __init__(self, start: complex, heading: float, curvature: float, length: float) -> None:
        self.start, self.heading, self.curvature, self.length = start, heading, curvature, length
        self.parameter, self.smooth = steps(1), True
        self.arc = np.array([0, length])
        self.measure = self.arc * (1 + abs(curvature))

    @cached_property
    def table(self) -> Trace:  # type: ignore[override]
        return self.at(self.arc)

    def curve(self, t: Floats) -> Trace:
        return self.at(t * self.length)

    def at(self, arc: Floats) -> Trace:
        heading, ones = self.heading + self.curvature * arc, np.ones(len(arc))
        tangent = cmath.exp(1j * self.heading)
        if self.curvature:
            arm = -1j / self.curvature
            point = (self.start - arm * tangent) + arm * np.exp(1j * heading)
        else:
            point = self.start + tangent * arc
        return Trace(point, heading, self.length * ones, self.curvature * ones)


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
        undercut: bool = False,
        tool_radius: float | None = None,
    ) -> None:
        self.form_roll, self.undercut, self.tool_radius = form_roll, undercut, tool_radius
        self.form_radius = math.hypot(form_roll, pair.gear.base_radius)
        self.contact = pair.contact(form_roll)
        self.pieces = [piece for piece in pieces if piece.length > _NEGLIGIBLE]
        points = np.concatenate([piece.table.point for piece in self.pieces])
        angles, root = polar_angle(points), pair.root_radius
        if not (angles.min() > 0 and (angles.max() - pair.gear.mid_space) * root < 1e-6):
            raise InvalidDesign(
                f"The fillet crosses {'mid-space' if angles.min() > 0 else 'the tooth axis'}, with "
                f"{pair.gear.teeth:g} teeth, profile_shift = {pair.gear.shift:g} and dedendum = "
                f"{pair.dedendum:g}. Raise profile_shift, lower dedendum or choose another fillet."
            )
        self.greatest_curvature = max(float(piece.table.curvature.max()) for piece in self.pieces)
        self.shaped_pieces = len(self.pieces)  # those before the root circle
        end = float(angles[-1])
        if (rest := (pair.gear.mid_space - end) * root) > _NEGLIGIBLE:
            self.pieces.append(Arc(complex(points[-1]), -end, -1 / root, rest))
        self.starts = [0.0, *accumulate(piece.length for piece in self.pieces)]
        self.length = self.starts.pop()

    def at(self, arc: Floats) -> Trace:
        """The fillet at these arc lengths from the form point, which must be in rising order."""
        cuts = [0, *arc.searchsorted(self.starts[1:]).tolist(), len(arc)]
        parts = [
            piece.at(arc[first:last] - start)
            for piece, start, first, last in zip(self.pieces, self.starts, cuts, cuts[1:], strict=False)
        ]
        return parts[0] if len(parts) == 1 else Trace(*map(np.concatenate, zip(*parts, strict=True)))

    @cached_property
    def stations(self) -> Trace:
        """The fillet at `STATIONS` equal steps of arc length, both ends included."""
        return self.at(self.length * steps(STATIONS - 1))


def fitted_radius(name: str, radius: float, largest: float) -> float:
    """`radius`, or the `largest` that fits if it is at most 0.001 over that, as a rounded figure may be."""
    if radius > largest + 0.001:
        raise InvalidDesign(
            f"{name} = {radius:g} does not fit the tooth space: the largest that does is {largest:.4f} "
            f"modules. Lower {name}, dedendum or pressure_angle."
        )
    return min(radius, largest)
