"""The fillet that a shaper, or pinion cutter, with round corners generates in a spur ring."""

import math
from copy import copy

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.bisection import zero_of
from gearstudy.tasks._geometry.curves import Piece, Trace
from gearstudy.tasks._geometry.fillet import Fillet, corner_radii, on_both_sides
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.involute import center_distance

STANDARD_SHAPER_RADIUS = 0.2


class Shaper:
    """An unshifted cutter of z0 `teeth`, whose addendum is the ring's dedendum. It thins the ring's teeth by
    being thicker itself, and it sets the root circle, r_d = a_0 - z0/2 - h_f.
    """

    def __init__(self, ring: Gear, teeth: float) -> None:
        if teeth >= -ring.teeth:
            raise InvalidDesign(
                f"cutter_teeth = {teeth:g} must be less than the ring's {-ring.teeth:g} teeth. Lower it."
            )
        distance = center_distance(ring.teeth + teeth, ring.shift, ring.angles)
        if distance is None:
            raise InvalidDesign(
                f"A shaper of {teeth:g} teeth has no working pressure angle in a ring of {-ring.teeth:g} "
                f"teeth with profile_shift = {ring.shift:g}. Lower cutter_teeth or profile_shift."
            )
        self.ring, self.teeth, self.distance = ring, teeth, distance
        self.tip_radius = teeth / 2 + ring.dedendum

    def largest_radius(self, other_corner: float | None = None) -> float:
        """ρ_max, beside this radius on the tip's other corner or else on both corners."""
        own, other = self.ring.angles
        if self._room(own, 0) + self._room(other, 0) <= 0:
            raise InvalidDesign(
                f"A shaper of {self.teeth:g} teeth is pointed, short of dedendum = {self.ring.dedendum:g}. "
                "Raise cutter_teeth, or lower dedendum or pressure_angle."
            )

        def overlap(radius: float) -> float:
            return -self._room(own, radius) - self._room(other, other_corner or radius)

        return zero_of(overlap, 0, self.tip_radius) if overlap(0) < 0 else 0.0

    def fillet(self, tool_radius: float | None = None, coast_radius: float | None = None) -> Fillet:
        """By default, of the standard corners, or the largest that fit if those are less."""
        radii = corner_radii(
            self.largest_radius(coast_radius), STANDARD_SHAPER_RADIUS, tool_radius, coast_radius
        )
        return on_both_sides(
            self.ring, lambda side: self._cut(side, radii[0] if side is self.ring else radii[1])
        )

    def trims_tips(self) -> bool:
        """Whether the ring's tips reach past the point where the line of action touches the cutter's base."""
        return any(side.tip_roll > self._line_of_action(side) for side in self.ring.sides)

    def _line_of_action(self, side: Gear) -> float:
        base_radii = side.base_radius + self.teeth / 2 * math.cos(side.pressure_angle)
        return -math.sqrt(self.distance**2 - base_radii**2)

    def _corner_angle(self, alpha: float, radius: float) -> float:
        """λ = inv acos(r_0/r_m) + ρ/r_0, from the start of the cutter's involute to its corner's centre."""
        base, center = self.teeth / 2 * math.cos(alpha), self.tip_radius - radius
        if center <= base:
            return math.inf
        angle = math.acos(base / center)
        return math.tan(angle) - angle + radius / base

    def _room(self, alpha: float, radius: float) -> float:
        """The angle from the corner's centre to the axis of the cutter's tooth."""
        half_tooth = (math.pi / 2 + self.ring.thinning) / self.teeth + math.tan(alpha) - alpha
        return half_tooth - self._corner_angle(alpha, radius)

    def _cut(self, side: Gear, rho: float) -> Fillet:
        """The corner cuts where its normal passes through the pitch point, at the angle β to the tangent.

        Its centre then stands at the angle μ - β from the line of centres, with cos μ = r_w cos β/r_m,
        and K = r_m sin μ - r_w sin β from the pitch point. The ring has turned by θ.
        """
        ratio, r_m = self.teeth / side.teeth, self.tip_radius - rho
        r_0 = self.teeth / 2 * math.cos(side.pressure_angle)
        r_w = self.distance * ratio / (1 + ratio)
        alpha_0 = math.acos(r_0 / r_w)
        working = math.tan(alpha_0) - alpha_0
        lead = (
            side.base_half_angle - working + (self._corner_angle(side.pressure_angle, rho) - working) * ratio
        )
        # With cot β = sinh w, equal steps of w are far more even along the fillet than equal steps of β.
        span = math.asinh(1 / math.tan(alpha_0))

        def curve(t: Floats) -> Trace:
            w = span - span * t
            beta = np.arctan2(1, np.sinh(w))
            mu = np.arccos(r_w * np.cos(beta) / r_m)
            K = r_m * np.sin(mu) - r_w * np.sin(beta)
            theta = lead + (mu - beta) * ratio
            point = (1j * (self.distance - r_w) - (K + rho) * np.exp(1j * beta)) * np.exp(-1j * theta)
            # By β: the cutter turns back at this rate, and the point moves with its centre and about it.
            rate = K / (r_m * np.sin(mu))
            turning = 1 + rate * ratio
            speed = rho * turning + K * rate * (1 + ratio)
            return Trace(point, beta - theta - math.pi / 2, speed * span / np.cosh(w), turning / speed)

        shaped = copy(side)
        shaped.root_radius = self.distance - self.tip_radius
        form_roll = self._line_of_action(side) - math.sqrt(r_m**2 - r_0**2) - rho
        return Fillet(shaped, form_roll, [Piece(curve, smooth=True)], hobbed=True, tool_radius=rho)
