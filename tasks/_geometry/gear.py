"""One side of a spur gear's tooth, in modules and radians. The tooth count need not be whole.

The origin is the gear's centre, and the tooth points along +y. The flank is at x > 0, and mid-space at
φ = π/z. A ring has negative teeth, and with them negative radii, roll lengths and φ, so that its tooth stands
below the centre. The same formulas then serve both kinds of gear.
"""

import cmath
import math
from functools import cached_property
from typing import Any

import numpy as np

from gearstudy.tasks._geometry import involute
from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.curves import Arc, Piece, Trace
from gearstudy.tasks._geometry.polar import from_polar, polar_angle


class Gear:
    """An involute gear whose tips are never shortened. `thinning` is arc on the reference circle.

    A two-sided tooth has an `opposite_angle`, the pressure angle of its other flank. That flank is the Gear
    with the two angles swapped, seen in a mirror.
    """

    def __init__(
        self,
        teeth: float,
        pressure_angle: float,
        shift: float,
        addendum: float,
        dedendum: float,
        thinning: float = 0.0,
        opposite_angle: float | None = None,
    ) -> None:
        self.teeth, self.shift, self.thinning = teeth, shift, thinning
        self.pressure_angle, self.addendum, self.dedendum = pressure_angle, addendum, dedendum
        self.two_sided, self.is_ring = opposite_angle is not None, teeth < 0
        self.angles = pressure_angle, opposite_angle or pressure_angle
        self.radius = teeth / 2
        self.root_radius = self.radius - dedendum + shift
        self.base_radius = self.radius * math.cos(pressure_angle)
        self.tip_radius = self.radius + addendum + shift
        self.mid_space = math.pi / teeth
        self.base_half_angle = float(involute.base_half_angle(teeth, pressure_angle, shift, thinning))
        self.tip_roll = self.roll(self.tip_radius)
        self.tip_half_angle = self.angle_at_roll(self.tip_roll)

    @property
    def opposite(self) -> "Gear":
        """The tooth's other side."""
        return self._other_side if self.two_sided else self

    @cached_property
    def _other_side(self) -> "Gear":
        own, other = self.angles
        return Gear(self.teeth, other, self.shift, self.addendum, self.dedendum, self.thinning, own)

    @property
    def sides(self) -> tuple["Gear", ...]:
        """Those that differ."""
        return (self, self.opposite) if self.two_sided else (self,)

    @property
    def tip_thickness(self) -> float:
        """The arc of the top land. It may lie wholly on one side of a two-sided tooth's axis."""
        return self.tip_radius * (self.tip_half_angle + self.opposite.tip_half_angle)

    def largest_tool_radius(self, other_corner: float | None = None) -> float:
        """ρ_max of its rack cutter, beside this radius on the tip's other corner or else on both corners.

        Two corners fit if Σ ρ (1 - sin α)/cos α ≤ π/2 + thinning - h_f Σ tan α. If none fits, it is below 0.
        """
        first, second = self.angles
        room = math.pi / 2 + self.thinning - self.dedendum * (math.tan(first) + math.tan(second))
        own, other = (1 - math.sin(first)) / math.cos(first), (1 - math.sin(second)) / math.cos(second)
        return room / (own + other) if other_corner is None else (room - other_corner * other) / own

    def roll(self, radius: float) -> float:
        """L = sqrt(R² - r_b²), with the sign of z; 0 inside the base circle."""
        square = (radius - self.base_radius) * (radius + self.base_radius)
        return math.copysign(math.sqrt(max(square, 0.0)), self.teeth)

    def radius_at(self, roll: float) -> float:
        return math.copysign(math.hypot(roll, self.base_radius), self.teeth)

    def polar(self, points: Any) -> tuple[Any, Any]:
        """R and φ, with the sign of z."""
        return (-abs(points), polar_angle(-points)) if self.is_ring else (abs(points), polar_angle(points))

    def from_opposite(self, points: Any) -> Any:
        """Points of the next tooth's other side, from that side's own frame: φ becomes 2π/z - φ."""
        return -points.conjugate() * cmath.exp(-2j * self.mid_space)

    def upright(self, points: Any) -> Any:
        """As outputs and drawings show them, with the tooth above the centre. A ring is mirrored for that."""
        return points.conjugate() if self.is_ring else points

    def half_angle(self, radius: Any) -> Any:
        """ψ(R) of the involute, and of the radial line that continues it inside the base circle."""
        return involute.half_angle(radius, abs(self.base_radius), self.base_half_angle)

    def angle_at_roll(self, roll: float) -> float:
        return self.base_half_angle - roll / self.base_radius + math.atan(roll / self.base_radius)

    def flank_normal(self, roll: float) -> complex:
        """The outward unit normal at roll length L. It rises by L/r_b - ψ_b above the x axis."""
        return cmath.exp(1j * (roll / self.base_radius - self.base_half_angle))

    def flank_point(self, roll: float) -> complex:
        return self.flank_normal(roll) * complex(roll, self.base_radius)

    def tip_land(self) -> Arc:
        """From the middle of the tip to the flank."""
        middle = (self.tip_half_angle - self.opposite.tip_half_angle) / 2
        start = complex(from_polar(self.tip_radius, middle))
        return Arc(start, -middle, -1 / self.tip_radius, self.tip_thickness / 2)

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
