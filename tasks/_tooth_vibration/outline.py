"""Half a tooth's outline, finely tabulated and checked. Lengths are in tip radii."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.curves import Piece
from gearstudy.tasks._geometry.polar import polar_angle
from gearstudy.tasks._tooth_vibration.declaration import GearDesign
from gearstudy.tasks._tooth_vibration.profiles import half_tooth

# The least size of any feature. Below it, rounding would decide the mesh.
SMALLEST = 1e-6
# A piece is tabulated in at least this many steps, none of which turns further (radians).
_STEPS, _TURN = 2048, 0.0005
_FALL, _ROUNDING = 1e-9, 1e-14
_SHAPE_INPUTS = {
    "s": "root_rounding and tip_rounding",
    "arcs": "root_rounding and tip_rounding",
    "c": "joint_height, joint_angle and the blends",
    "involute": "pressure_angle and fillet_share",
}


class ToothProfile:
    """From mid-space (angle g, on the root circle) to the tooth's axis (angle 0, on the tip circle).

    `length` is the arc length from mid-space. `turns` are the tangent's from each point to the next, in
    radians and positive where the outline is concave. A corner counts as no turn. This is the tooth's left
    half, so `angle` is ψ = -φ.
    """

    def __init__(self, pieces: Sequence[Piece], root: float, teeth: int) -> None:
        self.pieces, self.root, self.half_pitch = pieces, root, math.pi / teeth
        tables = [_tabulate(piece) for piece in pieces]
        self.points: Points = np.concatenate([p.point(u) for p, (u, _) in zip(pieces, tables, strict=True)])
        self.radius, self.angle = abs(self.points), -polar_angle(self.points)
        self.length = np.append(0, np.cumsum(abs(np.diff(self.points))))
        self.turns = np.concatenate([np.append(0, turns) for _, turns in tables])[1:]
        self._parameter = np.concatenate([index + u for index, (u, _) in enumerate(tables)])
        self.joints: Floats = np.interp(np.arange(len(pieces) + 1), self._parameter, self.length)
        # The flank lies between the lands, where the radius rises.
        rising = np.maximum.accumulate(np.clip(self.radius, root, 1))
        self._flank = slice(
            max(int(np.searchsorted(rising, root + _ROUNDING)) - 1, 0),
            np.searchsorted(rising, 1 - _ROUNDING) + 1,
        )
        self._heights = self._height(rising[self._flank])

    def at(self, length: Floats) -> Points:
        """The points at these arc lengths, exactly on the curve."""
        parameter = np.interp(length, self.length, self._parameter)
        index = np.minimum(parameter.astype(int), len(self.pieces) - 1)
        points = np.empty(length.shape, complex)
        for i, piece in enumerate(self.pieces):
            points[index == i] = piece.point(parameter[index == i] - i)
        return points

    def angle_at(self, radius: Floats) -> Floats:
        """ψ(r) of the flank. On the tip circle it is that of the tip's corner, if there is one."""
        return np.asarray(np.interp(self._height(radius), self._heights, self.angle[self._flank]))

    def length_at(self, depth_share: float) -> float:
        """The arc length at which the flank has risen through this share of the tooth depth."""
        height = self._height(self.root + depth_share * (1 - self.root))
        return float(np.interp(height, self._heights, self.length[self._flank]))

    def area(self, bore: float) -> float:
        """∫ (r² - bore²)/2 dψ, of half a tooth and the body below it."""
        return float(-np.trapezoid(self.radius**2 - bore**2, self.angle) / 2)

    def _height(self, radius: Any) -> Any:
        """Rises with the radius. The flank is smooth in it even where it is tangent to root or tip circle."""
        return np.sqrt(np.maximum(radius - self.root, 0)) - np.sqrt(np.maximum(1 - radius, 0))


def tooth_outline(design: GearDesign) -> ToothProfile:
    _check_radii(design)
    outline = ToothProfile(half_tooth(design), design.root_radius / design.tip_radius, design.teeth)
    remedy = f"Change {_SHAPE_INPUTS[design.profile]}, the tooth depth or the number of teeth."
    fall = (np.maximum.accumulate(outline.radius) - outline.radius).max()
    if fall > _FALL:
        raise InvalidDesign(
            f"The outline does not rise all the way from root to tip: its radius falls by "
            f"{fall * design.tip_radius:.3g} mm. {remedy}"
        )
    if outline.angle.min() < -_ROUNDING:
        raise InvalidDesign(f"The flanks of a tooth cross each other. {remedy}")
    if outline.angle.max() > outline.half_pitch + _ROUNDING:
        raise InvalidDesign(f"Neighbouring teeth overlap. {remedy}")
    return outline


def _check_radii(design: GearDesign) -> None:
    bore, root, tip = design.bore_radius, design.root_radius, design.tip_radius
    radii = f"bore_radius = {bore:.10g}, root_radius = {root:.10g} and tip_radius = {tip:.10g} mm"
    if not bore < root < tip:
        raise InvalidDesign(f"{radii} must rise in that order.")
    for feature, size in {"bore": bore, "rim": root - bore, "tooth depth": tip - root}.items():
        if size / tip < SMALLEST:
            raise InvalidDesign(
                f"With {radii}, the {feature} is too small to mesh. Make it at least {SMALLEST * tip:.3g} mm."
            )


def _tabulate(piece: Piece) -> tuple[Floats, Floats]:
    """Parameters along a piece, closest at its ends, and the turning between them."""
    u = (1 - np.cos(np.linspace(0, math.pi, _STEPS + 1))) / 2
    for _ in range(4):
        parts = np.append(0, np.cumsum(np.ceil(abs(_turns(piece, u)) / _TURN).clip(min=1)))
        if parts[-1] == len(u) - 1:
            break
        u = np.interp(np.arange(parts[-1] + 1), parts, u)
    return u, _turns(piece, u)


def _turns(piece: Piece, u: Floats) -> Floats:
    tangent = piece.tangent(u)
    return np.asarray(np.angle(tangent[1:] * tangent[:-1].conj()))
