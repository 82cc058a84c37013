"""The path of the corner of the mate's tip, and the space that it sweeps."""

import math

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.gear import Gear

# The path bends most at its deepest point, so its samples are closest there.
_SAMPLES = steps(47) ** 2


class TipPath:
    """The path of the corner of the mate's tip, from its deepest point up to this gear's tip circle.

    The mate lies against the loaded flank, whatever the thinning and the centre `distance`. Against the other
    flank it follows the mirror image, and between the two its tip sweeps the circle of radius `floor`.
    """

    def __init__(self, gear: Gear, mate: Gear, distance: float) -> None:
        self.distance, self.arm, self.ratio = distance, mate.tip_radius, mate.teeth / gear.teeth
        self.gear, self.floor = gear, self.distance - self.arm
        working = math.acos((gear.base_radius + mate.base_radius) / distance)
        working_involute, tip_involute = (
            math.tan(working) - working,
            mate.base_half_angle - mate.tip_half_angle,
        )
        # φ = ψ_b - inv α_w + (inv α_a2 - inv α_w) z2/z
        self.floor_angle = (
            gear.base_half_angle - working_involute + (tip_involute - working_involute) * self.ratio
        )
        # A tip that reaches past the pitch point loops, and so leaves the floor in the other direction.
        loops = self.arm >= distance * mate.teeth / (gear.teeth + mate.teeth)
        self.sense = 1.0 if loops != mate.is_ring else -1.0
        self.last_turn = float(self.turn_at(np.array(gear.tip_radius)))

    def turn_at(self, radius: Floats) -> Floats:
        """The mate's turn t from the deepest point: R² = floor² + 4 a r_a2 sin²(t/2)."""
        share = (radius**2 - self.floor**2) / (4 * self.distance * self.arm)
        turn: Floats = 2 * self.sense * np.arcsin(np.sqrt(share.clip(0, 1)))
        return turn

    def angle_at(self, turn: Floats) -> Floats:
        """The corner's φ = φ_floor + t z2/z - atan(r_a2 sin t/(a - r_a2 cos t))."""
        arm = -self.arm if self.gear.is_ring else self.arm
        lag: Floats = np.arctan2(arm * np.sin(turn), arm * (self.distance / self.arm - np.cos(turn)))
        return self.floor_angle + self.ratio * turn - lag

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
        radius, angle = self.gear.polar(points)
        to_floor, over_floor = abs(radius - self.floor), radius * (angle - self.floor_angle) >= 0
        distance: Floats = np.where(over_floor & ((nearest == 0) | (to_floor < to_path)), to_floor, to_path)
        swept = (radius > self.floor) & (radius * (angle - self.angle_at(self.turn_at(radius))) > 0)
        gaps: Floats = np.where(swept, -distance, distance)
        return gaps
