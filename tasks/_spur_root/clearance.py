"""The gap between the fillet and the space that the mate's tip sweeps."""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._spur_root.fillet import Fillet, Points, steps
from gearstudy.tasks._spur_root.pair import Pair, polar_angle

# The path bends most at its deepest point, so its samples are closest there.
_SAMPLES = steps(47) ** 2
# Modules. A smaller gap is the calculation's own error at a point where the tip touches the flank.
_TOUCHING = 1e-6


class TipPath:
    """The path of the corner of the mate's tip, from its deepest point up to this gear's tip circle.

    The mate lies against the loaded flank, so thinning turns the path with that flank. Against the other
    flank it follows the mirror image, and between the two its tip sweeps the circle of radius `floor`.
    """

    def __init__(self, pair: Pair) -> None:
        gear, mate = pair.gear, pair.mate
        self.distance, self.arm, self.ratio = pair.center_distance, mate.tip_radius, mate.teeth / gear.teeth
        self.floor = self.distance - self.arm
        self.floor_angle = gear.mid_space - mate.tip_half_angle * self.ratio - gear.thinning / gear.teeth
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


def clearances(pair: Pair, fillet: Fillet) -> Floats:
    """The signed gap at each of the fillet's stations."""
    return TipPath(pair).gaps(fillet.stations.point)


def mate_clearance(pair: Pair, fillet: Fillet) -> float:
    least = float(clearances(pair, fillet).min())
    return least if abs(least) > _TOUCHING else 0.0
