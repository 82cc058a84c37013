"""A root fillet: smooth pieces that lead from the form point, where the involute ends, to mid-space."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.curves import Arc, Piece
from gearstudy.tasks._geometry.gear import Gear

# Points at which the mate's clearance is taken. Every second one is an output.
STATIONS = 201
# Modules. Anything shorter is rounding error.
_NEGLIGIBLE = 1e-9
_SHARPEST_CORNER = 0.01


class Stations(NamedTuple):
    point: Points
    curvature: Floats


class Fillet:
    """A `gear`'s root: `pieces` lead from the involute, at the roll length `form_roll`, to the root circle.

    That circle is added for any rest up to mid-space. The fillet of a two-sided tooth stays open until `join`
    gives it its `opposite`. `tool_radius` is that of a round cutter tip.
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
        self.form_radius = gear.radius_at(form_roll)
        self.pieces = [piece for piece in pieces if piece.length > _NEGLIGIBLE]
        self.shaped_pieces = len(self.pieces)  # those before the root circle
        self._end = complex(self.pieces[-1].table.point[-1])
        self.end_angle = float(gear.polar(self._end)[1])
        self._opposite: Fillet | None = None
        if not gear.two_sided:
            self._close(gear.mid_space)
            _check_sector(gear, self._points)

    @property
    def opposite(self) -> "Fillet":
        """On the tooth's other side, in that side's own frame."""
        return self._opposite or self

    @property
    def sides(self) -> tuple["Fillet", ...]:
        """Those that differ."""
        return (self, self._opposite) if self._opposite else (self,)

    def join(self, opposite: "Fillet") -> "Fillet":
        """Ends both fillets of a two-sided tooth in the middle of the root circle's arc between them."""
        gear, offset = self.gear, (self.end_angle - opposite.end_angle) / 2
        if (self.end_angle + opposite.end_angle - 2 * gear.mid_space) * gear.root_radius > 1e-6:
            raise InvalidDesign("The two fillets overlap above the root circle. Choose smaller ones.")
        self._opposite, opposite._opposite = opposite, self
        self._close(gear.mid_space + offset)
        opposite._close(gear.mid_space - offset)
        if cuts_through(gear, self._points, opposite._points):
            raise InvalidDesign(
                f"The undercut cuts through the tooth, with {abs(gear.teeth):g} teeth, profile_shift = "
                f"{gear.shift:g} and dedendum = {gear.dedendum:g}. Raise profile_shift or lower dedendum."
            )
        return self

    def _close(self, cut_angle: float) -> None:
        self.cut_angle, root = cut_angle, self.gear.root_radius
        if (rest := (cut_angle - self.end_angle) * root) > _NEGLIGIBLE:
            self.pieces.append(Arc(self._end, -self.end_angle, -1 / root, rest))
        self.starts = [0.0, *accumulate(piece.length for piece in self.pieces)]
        self.length = self.starts.pop()
        self._arc = np.concatenate([start + p.arc for start, p in zip(self.starts, self.pieces, strict=True)])
        self._points = np.concatenate([piece.table.point for piece in self.pieces])
        self._curvature = np.concatenate([piece.table.curvature for piece in self.pieces])
        self.greatest_curvature = float(self._curvature.max())
        headings = np.concatenate([piece.table.heading for piece in self.pieces])
        self._cubics = _hermite(self._arc, self._points, headings)

    @property
    def is_wavy(self) -> bool:
        """Whether it has both a tight bend and a bulge into the tooth space. Only a spline can."""
        return self.greatest_curvature > 2.5 and bool(
            self._curvature.min() < min(-0.3, 1.5 * self._curvature[-1])
        )

    def half_pitch(self) -> list[Piece]:
        """The outline from the middle of the tip to mid-space."""
        return [self.gear.tip_land(), self.gear.flank(self.form_roll), *self.pieces]

    def whole_pitch(self) -> list[Piece]:
        """The outline from the middle of the tip to that of the next one."""
        pitch = 2 * self.gear.mid_space
        return [*self.half_pitch(), *(p.mirrored(turn=pitch) for p in reversed(self.opposite.half_pitch()))]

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

    @property
    def shown_length(self) -> float:
        """The arc that the outputs cover: to mid-space or, for a two-sided tooth, the whole tooth space."""
        return sum(side.length for side in self.sides)

    def shown(self, count: int) -> Stations:
        """At equal steps of that arc, both ends included."""
        arc, other = self.shown_length * steps(count - 1), self.opposite
        own = arc[arc <= self.length]
        beyond = self.shown_length - arc[len(own) :]
        return Stations(
            np.append(self.points_at(own), self.gear.from_opposite(other.points_at(beyond))),
            np.append(
                np.interp(own, self._arc, self._curvature), np.interp(beyond, other._arc, other._curvature)
            ),
        )


def on_both_sides(gear: Gear, draw: Callable[[Gear], Fillet]) -> Fillet:
    """The fillet that `draw` makes of each side of the tooth."""
    return draw(gear).join(draw(gear.opposite)) if gear.two_sided else draw(gear)


def cuts_through(gear: Gear, points: Points, opposite_points: Points) -> bool:
    """Whether two fillets leave a tooth no thickness somewhere. Each is in its own side's frame."""
    (radius, angle), (other_radius, other_angle) = gear.polar(points), gear.polar(opposite_points)
    on_fillet = np.interp(radius, other_radius[::-1], other_angle[::-1])
    across = np.where(radius > other_radius[0], gear.opposite.half_angle(radius), on_fillet)
    return bool((radius * (angle + across)).min() <= 0)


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
    arcs = gear.root_radius * gear.polar(points)[1]
    clear_of_axis = arcs.min() > 0
    if not (clear_of_axis and arcs.max() - gear.mid_space * gear.root_radius < 1e-6):
        raise InvalidDesign(
            f"The fillet crosses {'mid-space' if clear_of_axis else 'the tooth axis'}, with "
            f"{abs(gear.teeth):g} teeth, profile_shift = {gear.shift:g} and dedendum = "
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


def corner_radii(
    largest: float, usual: float, asked: float | None, coast: float | None
) -> tuple[float, float]:
    """The radii of a cutter tip's drive and coast corners. The first may be as much as `largest`."""
    if coast is not None and largest < _SHARPEST_CORNER:
        raise InvalidDesign(
            f"coast_tool_radius = {coast:g} leaves no room on the cutter's tip for its other corner. Lower "
            "coast_tool_radius, dedendum or either pressure angle."
        )
    radius = min(usual, largest) if asked is None else fitted_radius("tool_radius", asked, largest)
    return radius, coast or radius
