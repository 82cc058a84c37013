"""A root fillet: smooth pieces that lead from the form point, where the involute ends, to mid-space."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.curves import Arc, Piece
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.polar import polar_angle

# Points at which the mate's clearance is taken. Every second one is an output.
STATIONS = 201
# Modules. Anything shorter is rounding error.
_NEGLIGIBLE = 1e-9


class Stations(NamedTuple):
    point: Points
    curvature: Floats


class Fillet:
    """A `gear`'s root: `pieces` lead from the involute, at the roll length `form_roll`, to the root circle.

    That circle is added for any rest up to mid-space. `tool_radius` is that of a round cutter tip.
    """

    def __init__(
        self,
        gear: Gear,
        form_roll: float,
        pieces: Sequence[Piece],
        *,
        hobbed: bool = False,
        undercut: bool = False,
        tool_radius: float | None = None,
    ) -> None:
        self.gear, self.form_roll = gear, form_roll
        self.hobbed, self.undercut, self.tool_radius = hobbed, undercut, tool_radius
        self.form_radius = math.hypot(form_roll, gear.base_radius)
        self.pieces = [piece for piece in pieces if piece.length > _NEGLIGIBLE]
        self.shaped_pieces = len(self.pieces)  # those before the root circle
        end, root = complex(self.pieces[-1].table.point[-1]), gear.root_radius
        end_angle = math.atan2(end.real, end.imag)
        if (rest := (gear.mid_space - end_angle) * root) > _NEGLIGIBLE:
            self.pieces.append(Arc(end, -end_angle, -1 / root, rest))
        self.starts = [0.0, *accumulate(piece.length for piece in self.pieces)]
        self.length = self.starts.pop()
        self._arc = np.concatenate([start + p.arc for start, p in zip(self.starts, self.pieces, strict=True)])
        points = np.concatenate([piece.table.point for piece in self.pieces])
        self._curvature = np.concatenate([piece.table.curvature for piece in self.pieces])
        self.greatest_curvature = float(self._curvature.max())
        _check_sector(gear, points)
        self._cubics = _hermite(self._arc, points, np.concatenate([p.table.heading for p in self.pieces]))

    @property
    def is_wavy(self) -> bool:
        """Whether it has both a tight bend and a bulge into the tooth space. Only a spline can."""
        return self.greatest_curvature > 2.5 and bool(
            self._curvature.min() < min(-0.3, 1.5 * self._curvature[-1])
        )

    def half_pitch(self) -> list[Piece]:
        """The outline from the middle of the tip to mid-space."""
        return [self.gear.tip_land(), self.gear.flank(self.form_roll), *self.pieces]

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


def _check_sector(gear: Gear, points: Points) -> None:
    angles = polar_angle(points)
    clear_of_axis = angles.min() > 0
    if not (clear_of_axis and (angles.max() - gear.mid_space) * gear.root_radius < 1e-6):
        raise InvalidDesign(
            f"The fillet crosses {'mid-space' if clear_of_axis else 'the tooth axis'}, with "
            f"{gear.teeth:g} teeth, profile_shift = {gear.shift:g} and dedendum = "
            f"{gear.dedendum:g}. Raise profile_shift, lower dedendum or choose another fillet."
        )


def fitted_radius(name: str, radius: float, largest: float) -> float:
    """`radius`, or the `largest` that fits if it is at most 0.001 over that, as a rounded figure may be."""
    if radius > largest + 0.001:
        raise InvalidDesign(
            f"{name} = {radius:g} does not fit the tooth space: the largest that does is {largest:.4f} "
            f"modules. Lower {name}, dedendum or pressure_angle."
        )
    return min(radius, largest)
