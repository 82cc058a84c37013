"""A gear and its mate, in modules and radians. Tooth counts need not be whole.

The origin is the gear's centre and +y the loaded tooth's axis. A point is the complex number x + iy, and the
polar angle φ runs clockwise from +y. The loaded flank is at x > 0, and mid-space at φ = π/z.
"""

import cmath
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._gearing import involute


def from_polar(radius: Any, angle: Any) -> Any:
    """x + iy = R (sin φ + i cos φ)."""
    return radius * np.exp(1j * (math.pi / 2 - angle))


def polar_angle(point: Any) -> Any:
    return np.arctan2(point.real, point.imag)


class Gear:
    """An involute gear whose tips are never shortened. `thinning` is arc on the reference circle."""

    def __init__(
        self, teeth: float, pressure_angle: float, shift: float, addendum: float, thinning: float = 0.0
    ) -> None:
        self.teeth, self.shift, self.thinning = teeth, shift, thinning
        self.radius = teeth / 2
        self.base_radius = self.radius * math.cos(pressure_angle)
        self.tip_radius = self.radius + addendum + shift
        self.mid_space = math.pi / teeth
        self.base_half_angle = float(involute.base_half_angle(teeth, pressure_angle, shift, thinning))
        self.tip_roll = self.roll(self.tip_radius)
        self.tip_half_angle = self.angle_at_roll(self.tip_roll)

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


@dataclass(frozen=True)
class Contact:
    """The contact ratio, and the load at the highest point of single tooth contact."""

    ratio: float
    radius: float
    point: complex
    direction: complex  # of the force: -(cos α_F + i sin α_F)


class Pair:
    """The gear under study and its mate, at the centre distance that has no backlash before thinning."""

    def __init__(
        self,
        *,
        teeth: float,
        mate_teeth: float,
        pressure_angle: float,
        shift: float = 0.0,
        mate_shift: float = 0.0,
        addendum: float = 1.0,
        dedendum: float = 1.25,
        thinning: float = 0.0,
    ) -> None:
        self.pressure_angle, self.addendum, self.dedendum = pressure_angle, addendum, dedendum
        self.gear = gear = Gear(teeth, pressure_angle, shift, addendum, thinning)
        self.mate = mate = Gear(mate_teeth, pressure_angle, mate_shift, addendum)
        self.root_radius = gear.radius - dedendum + shift
        _check_tip(gear, "gear", "profile_shift")
        _check_tip(mate, "mate", "mate_profile_shift")
        working = involute.working_involute(pressure_angle, shift + mate_shift, teeth + mate_teeth)
        if working <= 0:
            raise InvalidDesign(
                f"The pair has no working pressure angle: profile_shift + mate_profile_shift = "
                f"{shift + mate_shift:.4g} is too negative for {teeth:g} and {mate_teeth:g} teeth. "
                "Raise either shift."
            )
        working_angle = float(involute.inverse_involute(working)) if shift + mate_shift else pressure_angle
        self.center_distance = (gear.base_radius + mate.base_radius) / math.cos(working_angle)
        self.line_of_action = self.center_distance * math.sin(working_angle)
        # L_tip: this gear's roll length where the mate's tip meets the line of action.
        self.mate_tip_roll = self.line_of_action - mate.tip_roll

    @property
    def largest_tool_radius(self) -> float:
        """ρ_max of the rack cutter; not positive if its teeth are pointed."""
        return float(involute.largest_tool_radius(self.pressure_angle, self.dedendum, self.gear.thinning))

    def contact(self, form_roll: float) -> Contact:
        """For an involute that ends at the roll length `form_roll`: ε = (L_2 - L_1)/(π cos α)."""
        gear, base_pitch = self.gear, math.pi * math.cos(self.pressure_angle)
        first, last = max(self.mate_tip_roll, form_roll), min(gear.tip_roll, self.line_of_action)
        ratio = (last - first) / base_pitch
        if ratio < 1:
            cut_short = form_roll > self.mate_tip_roll
            raise InvalidDesign(
                f"The contact ratio is {ratio:.4f}, below 1, with {gear.teeth:g} and {self.mate.teeth:g} "
                f"teeth{', as the fillet or undercut shortens the involute' if cut_short else ''}. "
                "Add teeth, raise addendum or change the profile shifts."
            )
        roll = first + math.floor(ratio) * base_pitch
        point = gear.flank_point(roll)
        return Contact(ratio, abs(point), point, -gear.flank_normal(roll))


def _check_tip(gear: Gear, name: str, shift: str) -> None:
    values = f"{gear.teeth:g} teeth and {shift} = {gear.shift:g}"
    if gear.tip_radius <= gear.base_radius:
        raise InvalidDesign(
            f"The {name}'s tip circle lies inside its base circle, with {values}. Raise {shift} or addendum."
        )
    if gear.tip_half_angle <= 0:
        raise InvalidDesign(
            f"The {name}'s teeth are pointed (tip thickness {2 * gear.tip_radius * gear.tip_half_angle:.3g} "
            f"modules), with {values}. Lower {shift}{', tooth_thinning' if gear.thinning else ''} or "
            "addendum, or add teeth."
        )
