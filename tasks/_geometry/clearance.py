"""The gap between the fillet and the space that the mate's tip sweeps."""

import math
from collections.abc import Sequence

import numpy as np

from gearstudy.tasks._geometry import involute
from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import polar_angle

# The path bends most at its deepest point, so its samples are closest there.
_SAMPLES = steps(47) ** 2
# Modules. A smaller gap is the calculation's own error at a point where the tip touches the flank.
_TOUCHING = 1e-6


class TipPath:
    """The path of the corner of the mate's tip, from its deepest point up to this gear's tip circle.

    The mate lies against the loaded flank, whatever the thinning and the centre `distance`. Against the other
    flank it follows the mirror image, and between the two its tip sweeps the circle of radius `floor`.
    """

    def __init__(self, gear: Gear, mate: Gear, distance: float) -> None:
        self.distance, self.arm, self.ratio = distance, mate.tip_radius, mate.teeth / gear.teeth
        self.floor = self.distance - self.arm
        self.floor_angle = gear.mid_space - mate.tip_half_angle * self.ratio - _play(gear, mate, distance) / 2
        # A tip that reaches past the pitch point loops, and so leaves the floor in the other direction.
        self.sense = 1.0 if self.arm >= self.ratio * self.floor else -1.0
        self.last_turn = float(self.turn_at(np.array(gear.tip_radius)))

    def turn_at(self, radius: Floats) -> Floats:
        """The mate's turn t from the deepest point: R² = floor² + 4 a r_a2 sin²(t/2)."""
        share = np.maximum(radius**2 - self.floor**2, 0) / (4 * self.distance * self.arm)
        return 2 * self.sense * np.arcsin(np.sqrt(np.minimum(share, 1)))

    def at(self, turn: Floats) -> tuple[Points, Points, Points]:
        """The corner and its first two derivatives by t: the sum of two uniform rotations."""
        center = 1j * self.distance * np.exp(-1j * (self.floor_angle + self.ratio * turn))
        arm = center * np.exp(-1j * turn) * (-self.arm / self.distance)
        slow, fast = self.ratio, self.ratio + 1
        return center + arm, -1j * slow * center - 1j * fast * arm, -(slow**2) * center - fast**2 * arm

    def gaps(self, points: Points) -> Floats:
        """The distance from each point to the path, negative on the side that the mate sweeps."""
        # The samples start just off t = 0, since a tip that just reaches the pitch point stands still there.
        path, velocity, acceleration = self.at(self.last_turn * (_SAMPLES + 1e-6))
        speed = abs(velocity)
        backward = velocity.conj() / speed
        curvature = (acceleration * backward).imag / speed**2
        # The nearest sample q is the one with the greatest p·q - |q|²/2.
        lifted = np.array([points.real, points.imag, np.ones(len(points))])
        nearest = (lifted.T @ np.array([path.real, path.imag, -0.5 * abs(path) ** 2])).argmax(axis=1)
        # The distance to its osculating circle, in a form that also holds for a straight line.
        offset, bend = (points - path[nearest]) * backward[nearest], curvature[nearest]
        to_path = abs(2 * offset.imag - bend * abs(offset) ** 2) / (1 + abs(bend * offset - 1j))
        radius: Floats = np.abs(points)
        angle = polar_angle(points) - self.floor_angle
        to_floor = abs(radius - self.floor)
        distance = np.where((angle >= 0) & ((nearest == 0) | (to_floor < to_path)), to_floor, to_path)
        turn = self.turn_at(radius)
        edge = self.ratio * turn - np.arctan2(np.sin(turn), self.distance / self.arm - np.cos(turn))
        return np.where((radius > self.floor) & (angle > edge), -distance, distance)


def _play(gear: Gear, mate: Gear, distance: float) -> float:
    """The backlash, as an angle of `gear`: 2π/z - 2 (ψ_b - inv α_w) - 2 (ψ_b2 - inv α_w) z2/z."""
    working = float(involute.involute(math.acos((gear.base_radius + mate.base_radius) / distance)))
    teeth = gear.base_half_angle - working + (mate.base_half_angle - working) * mate.teeth / gear.teeth
    return 2 * (gear.mid_space - teeth)


def tip_paths(pair: Pair, *, swapped: bool = False) -> list[TipPath]:
    """At the centre distance, and then at the closest one if that differs.

    They are the mate's tip's, or, if `swapped`, this gear's tip's in the mate's tooth space.
    """
    gears = (pair.mate, pair.gear) if swapped else (pair.gear, pair.mate)
    distances = dict.fromkeys([pair.center_distance, pair.closest_distance])
    return [TipPath(*gears, distance) for distance in distances]


def least_gaps(paths: Sequence[TipPath], points: Points) -> Floats:
    """The signed gap from each point to the nearest, or the deepest, of the paths."""
    gaps = paths[0].gaps(points)
    for path in paths[1:]:
        gaps = np.minimum(gaps, path.gaps(points))
    return gaps


def clearance(paths: Sequence[TipPath], points: Points) -> float:
    least = float(least_gaps(paths, points).min())
    return least if abs(least) > _TOUCHING else 0.0


def mate_clearance(pair: Pair, fillet: Fillet) -> float:
    return clearance(tip_paths(pair), fillet.stations.point)
