"""One spur gear, in modules and radians. Its tooth count need not be whole.

The origin is the gear's centre and +y a tooth's axis. The flank is at x > 0, and mid-space at φ = π/z.
"""

import cmath
import math
from typing import Any

import numpy as np

from gearstudy.tasks._geometry import involute
from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.curves import Arc, Piece, Trace


class Gear:
    """An involute gear whose tips are never shortened. `thinning` is arc on the reference circle."""

    def __init__(
        self,
        teeth: float,
        pressure_angle: float,
        shift: float,
        addendum: float,
        dedendum: float,
        thinning: float = 0.0,
    ) -> None:
        self.teeth, self.shift, self.thinning = teeth, shift, thinning
        self.pressure_angle, self.addendum, self.dedendum = pressure_angle, addendum, dedendum
        self.radius = teeth / 2
        self.root_radius = self.radius - dedendum + shift
        self.base_radius = self.radius * math.cos(pressure_angle)
        self.tip_radius = self.radius + addendum + shift
        self.mid_space = math.pi / teeth
        self.base_half_angle = float(involute.base_half_angle(teeth, pressure_angle, shift, thinning))
        self.tip_roll = self.roll(self.tip_radius)
        self.tip_half_angle = self.angle_at_roll(self.tip_roll)

    @property
    def tip_thickness(self) -> float:
        """The arc of the top land."""
        return 2 * self.tip_radius * self.tip_half_angle

    @property
    def largest_tool_radius(self) -> float:
        """ρ_max of its rack cutter; not positive if that cutter's teeth are pointed."""
        return float(involute.largest_tool_radius(self.pressure_angle, self.dedendum, self.thinning))

    def roll(self, radius: float) -> float:
        return float(involute.roll_length(radius, self.base_radius))

    def half_angle(self, radius: Any) -> Any:
        """ψ(R) of the involute, and of the radial line that continues it inside the base circle."""
        return involute.half_angle(radius, self.base_radius, self.base_half_angle)

    def angle_at_roll(self, roll: float) -> float:
        return self.base_half_angle - roll / self.base_radius + math.atan(roll / self.base_radius)

    def flank_normal(self, roll: float) -> complex:
        """The outward unit normal at roll length L. It rises by L/r_b - ψ_b above the x axis."""
        return cmath.exp(1j * (roll / self.base_radius - self.base_half_angle))

    def flank_point(self, roll: float) -> complex:
        return self.flank_normal(roll) * complex(roll, self.base_radius)

    def tip_land(self) -> Arc:
        """From the tooth's axis to the flank."""
        return Arc(1j * self.tip_radius, 0.0, -1 / self.tip_radius, self.tip_thickness / 2)

    def flank(self, form_roll: float) -> Piece:
        """The involute, from the tip down to this roll length."""
        span = self.tip_roll - form_roll

        def curve(t: Floats) -> Trace:
            roll = form_roll + span * (1 - t)
            normal = roll / self.base_radius - self.base_half_angle
            point = np.exp(1j * normal) * (roll + 1j * self.base_radius)
            with np.errstate(divide="ignore"):
                return Trace(point, normal - math.pi / 2, span * roll / self.base_radius, -1 / roll)

        return Piece(curve, 32, smooth=True)
