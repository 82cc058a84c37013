"""A gear and its mate, and where they touch, in modules and radians."""

import math
from dataclasses import dataclass
from functools import cached_property

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry import involute
from gearstudy.tasks._geometry.contact_path import SHARED_LOAD, ContactPath, contact_path
from gearstudy.tasks._geometry.envelope import STANDARD_TOOL_RADIUS, FormPoint, form_point, round_tip
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.gear import Gear

_SHARPEST_MATE_TOOL = 0.05


@dataclass(frozen=True)
class Contact:
    """The contact ratio, and the load on a tooth: one base pitch above the start of its contact."""

    ratio: float
    share: float  # of the whole force, that this tooth carries
    roll: float
    radius: float
    point: complex
    direction: complex  # of the force: -(cos α_F + i sin α_F)

    @property
    def force(self) -> complex:
        """On this tooth, when the pair transmits a unit force."""
        return self.share * self.direction


class Pair:
    """The gear under study and its mate, at the centre distance that has no backlash before thinning.

    The mate is not thinned, and the standard rack cuts it. It may stand closer by up to `tolerance`, which
    bears on the clearances alone.
    """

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
        tolerance: float = 0.0,
    ) -> None:
        self.pressure_angle, self.addendum, self.dedendum = pressure_angle, addendum, dedendum
        self.gear = gear = Gear(teeth, pressure_angle, shift, addendum, dedendum, thinning)
        self.mate = mate = Gear(mate_teeth, pressure_angle, mate_shift, addendum, dedendum)
        self.root_radius, self.base_pitch = gear.root_radius, math.pi * math.cos(pressure_angle)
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
        base_radii = gear.base_radius + mate.base_radius
        self.center_distance = base_radii / math.cos(working_angle)
        self.line_of_action = self.center_distance * math.sin(working_angle)
        self.closest_distance = self.center_distance - tolerance
        if self.closest_distance <= max(base_radii, gear.tip_radius, mate.tip_radius):
            raise InvalidDesign(
                f"center_distance_tolerance is {tolerance:.4g} modules, and the gears cannot mesh that much "
                "closer. It is in mm: lower it."
            )
        # L_tip: this gear's roll length where the mate's tip meets the line of action.
        self.mate_tip_roll = self.line_of_action - mate.tip_roll
        self.lowest_mate_tip_roll = self.mate_tip_roll
        if tolerance:
            self.lowest_mate_tip_roll = math.sqrt(self.closest_distance**2 - base_radii**2) - mate.tip_roll
        self.mate_tool_radius = min(max(mate.largest_tool_radius, _SHARPEST_MATE_TOOL), STANDARD_TOOL_RADIUS)
        self.mate_tool = round_tip(mate, self.mate_tool_radius)

    @cached_property
    def mate_form(self) -> FormPoint:
        return form_point(self.mate, self.mate_tool)

    @property
    def bottom_clearance(self) -> float:
        """From a tip circle to the other gear's root circle, on the closest centres. Both gears have it."""
        return self.closest_distance - self.mate.tip_radius - self.root_radius

    def contact(self, fillet: Fillet) -> Contact:
        """The load on a tooth that has this fillet."""
        return self.contact_above(fillet.form_roll, hobbed=fillet.hobbed)

    def contact_above(self, form_roll: float, *, hobbed: bool = False) -> Contact:
        """The same, for an involute that ends at the roll length `form_roll`.

        A ratio below 1 is refused, with one exception. The mate of a gear that is not `hobbed` may well have
        a smaller fillet than the standard rack's. If that fillet alone is in the way, the design is computed,
        and its collision with this gear's tip makes it infeasible.
        """
        first, last, ratio = self._path(form_roll)
        only_collides = (
            not (hobbed or self.mate_form.undercut) and first + self.base_pitch <= self.gear.tip_roll
        )
        if ratio < 1 and not only_collides:
            cause = ""
            if form_roll > self.mate_tip_roll:
                cause = ", as the fillet or undercut shortens the involute"
            elif last < self.gear.tip_roll:
                cause = ", as the mate's fillet or undercut shortens its involute"
            raise InvalidDesign(
                f"The contact ratio is {ratio:.4f}, below 1, with {self.gear.teeth:g} and "
                f"{self.mate.teeth:g} teeth{cause}. Add teeth, raise addendum or change the profile shifts."
            )
        return _contact(self.gear, first, ratio)

    def mate_contact(self, fillet: Fillet) -> Contact:
        """The same mesh on a tooth of the mate, in the mate's own frame."""
        path = self._path(fillet.form_roll)
        return _contact(self.mate, self.line_of_action - path.end, path.ratio)

    def _path(self, form_roll: float) -> ContactPath:
        tips, forms = (self.gear.tip_roll, self.mate.tip_roll), (form_roll, self.mate_form.roll)
        return ContactPath(*map(float, contact_path(self.line_of_action, self.base_pitch, tips, forms)))


def _contact(gear: Gear, first_roll: float, ratio: float) -> Contact:
    roll = min(first_roll + math.pi * math.cos(gear.pressure_angle), gear.tip_roll)
    point = gear.flank_point(roll)
    return Contact(
        ratio, SHARED_LOAD if ratio >= 2 else 1.0, roll, abs(point), point, -gear.flank_normal(roll)
    )


def _check_tip(gear: Gear, name: str, shift: str) -> None:
    values = f"{gear.teeth:g} teeth and {shift} = {gear.shift:g}"
    if gear.tip_radius <= gear.base_radius:
        raise InvalidDesign(
            f"The {name}'s tip circle lies inside its base circle, with {values}. Raise {shift} or addendum."
        )
    if gear.tip_half_angle <= 0:
        raise InvalidDesign(
            f"The {name}'s teeth are pointed (tip thickness {gear.tip_thickness:.3g} "
            f"modules), with {values}. Lower {shift}{', tooth_thinning' if gear.thinning else ''} or "
            "addendum, or add teeth."
        )
