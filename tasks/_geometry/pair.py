"""A gear and its mate, and where they touch, in modules and radians."""

import math
from copy import copy
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry import involute
from gearstudy.tasks._geometry.contact_path import SHARED_LOAD, ContactPath, contact_path
from gearstudy.tasks._geometry.envelope import (
    STANDARD_TOOL_RADIUS,
    CutterTip,
    FormPoint,
    form_point,
    round_tip,
)
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.shaper import Shaper
from gearstudy.tasks._geometry.tip_path import TipPath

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
    bears on the clearances alone. A ring's teeth are negative, and then so is the centre distance. For a
    two-sided tooth, this is the pair of drive flanks, and its `opposite` that of the coast flanks.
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
        opposite_angle: float | None = None,
        shaper_teeth: float | None = None,
    ) -> None:
        self.addendum, self.dedendum, self.shaper_teeth = addendum, dedendum, shaper_teeth
        self.gear = gear = Gear(teeth, pressure_angle, shift, addendum, dedendum, thinning, opposite_angle)
        self.mate = mate = Gear(
            mate_teeth, pressure_angle, mate_shift, addendum, dedendum, 0.0, opposite_angle
        )
        self.root_radius, self.is_internal = gear.root_radius, gear.is_ring or mate.is_ring
        _check_tip(gear, "gear", "profile_shift")
        _check_tip(mate, "mate", "mate_profile_shift")
        distance = involute.center_distance(teeth + mate_teeth, shift + mate_shift, gear.angles)
        if distance is None:
            fault, remedy = ("positive", "Lower") if self.is_internal else ("negative", "Raise")
            raise InvalidDesign(
                f"The pair has no working pressure angle: profile_shift + mate_profile_shift = "
                f"{shift + mate_shift:.4g} is too {fault} for {abs(teeth):g} and {abs(mate_teeth):g} teeth. "
                f"{remedy} either shift."
            )
        self.center_distance, self.closest_distance = distance, distance - tolerance
        if tolerance and not self._can_mesh_at(self.closest_distance):
            raise InvalidDesign(
                f"center_distance_tolerance is {tolerance:.4g} modules, and the gears cannot mesh that much "
                "closer. It is in mm: lower it."
            )
        self.mate_tool_radius = min(
            max(mate.largest_tool_radius(), _SHARPEST_MATE_TOOL), STANDARD_TOOL_RADIUS
        )
        self._face(gear, mate)
        if self.is_internal:
            for side in self.sides:
                side._check_tips_pass()

    def _face(self, gear: Gear, mate: Gear) -> None:
        """Sets what differs between the two sides."""
        self.gear, self.mate, self.pressure_angle = gear, mate, gear.pressure_angle
        self.base_pitch, base_radii = (
            math.pi * math.cos(gear.pressure_angle),
            gear.base_radius + mate.base_radius,
        )
        nominal, closest = (
            math.copysign(math.sqrt(distance**2 - base_radii**2), distance)
            for distance in (self.center_distance, self.closest_distance)
        )
        self.line_of_action = nominal
        # L_tip: this gear's roll length where the mate's tip meets the line of action.
        self.mate_tip_roll, self.lowest_mate_tip_roll = nominal - mate.tip_roll, closest - mate.tip_roll
        self._mate_form: FormPoint | None = None
        self._opposite: Pair | None = None

    @property
    def opposite(self) -> "Pair":
        if self.gear.two_sided and self._opposite is None:
            self._opposite = copy(self)
            self._opposite._face(self.gear.opposite, self.mate.opposite)
        return self._opposite or self

    @property
    def sides(self) -> tuple["Pair", ...]:
        """Those that differ."""
        return (self, self.opposite) if self.gear.two_sided else (self,)

    @property
    def reverse_force(self) -> float:
        """The force on the coast flank over that on the drive flank, at the same torque."""
        return self.base_pitch / self.opposite.base_pitch

    @property
    def mate_tool(self) -> CutterTip:
        return round_tip(self.mate, self.mate_tool_radius)

    @property
    def mate_form(self) -> FormPoint:
        """Where the mate's involute ends. A ring's is taken to reach as far as this gear's tip needs."""
        if self.mate.is_ring:
            return FormPoint(-math.inf, 0.0, undercut=False)
        self._mate_form = self._mate_form or form_point(self.mate, self.mate_tool)
        return self._mate_form

    def shaper(self) -> Shaper:
        """The cutter of an internal pair's ring. Without `shaper_teeth`, it has as many as the pinion."""
        ring, pinion = (self.gear, self.mate) if self.gear.is_ring else (self.mate, self.gear)
        return Shaper(ring, self.shaper_teeth or pinion.teeth)

    def _can_mesh_at(self, distance: float) -> bool:
        gear, mate = self.gear, self.mate
        if self.is_internal:
            return abs(_tip_crossing(gear, mate, distance)) < 1
        base_radii = (gear.radius + mate.radius) * math.cos(min(gear.angles))
        return distance > max(base_radii, gear.tip_radius, mate.tip_radius)

    def _check_tips_pass(self) -> None:
        """Where an internal pair's tip circles cross, the corner of the mate's tip must be off this tooth."""
        gear, mate, distance = self.gear, self.mate, self.center_distance
        counts = f"{abs(gear.teeth):g} and {abs(mate.teeth):g} teeth"
        remedy = "Raise the difference in teeth, or lower addendum or the ring's profile shift."
        if not self._can_mesh_at(distance):
            raise InvalidDesign(
                f"The tip circles of this internal pair do not cross, with {counts}. {remedy}"
            )
        turn = math.acos(_tip_crossing(gear, mate, distance))
        angles = TipPath(gear, mate, distance).angle_at(np.array([turn, -turn]))
        if (overlap := -float((gear.tip_radius * (angles - gear.tip_half_angle)).min())) > 1e-9:
            raise InvalidDesign(
                f"The tips of this internal pair collide by {overlap:.3g} modules as they leave the mesh, "
                f"with {counts}. {remedy}"
            )

    @property
    def bottom_clearance(self) -> float:
        """From a tip circle to the other gear's root circle, on the closest centres. Both gears have it."""
        return self.closest_distance - self.mate.tip_radius - self.root_radius

    def contact(self, fillet: Fillet) -> Contact:
        """The load on a tooth that has this fillet."""
        return self.contact_above(fillet.form_roll, hobbed=fillet.hobbed)

    def contacts(self, fillet: Fillet) -> list[Contact]:
        """The load on each of `sides`."""
        return [side.contact(its) for side, its in zip(self.sides, fillet.sides, strict=True)]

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
            cause, flanks = "", ""
            if self.gear.two_sided:
                flanks = f" of the flanks at {math.degrees(self.pressure_angle):g} degrees"
            if form_roll > self.mate_tip_roll:
                cause = ", as the fillet or undercut shortens the involute"
            elif last < self.gear.tip_roll:
                cause = ", as the mate's fillet or undercut shortens its involute"
            raise InvalidDesign(
                f"The contact ratio{flanks} is {ratio:.4f}, below 1, with {abs(self.gear.teeth):g} and "
                f"{abs(self.mate.teeth):g} teeth{cause}. Add teeth, raise addendum or change the profile "
                "shifts."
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
        ratio, SHARED_LOAD if ratio >= 2 else 1.0, roll, gear.radius_at(roll), point, -gear.flank_normal(roll)
    )


def _tip_crossing(gear: Gear, mate: Gear, distance: float) -> float:
    """cos t of the mate's turn from the line of centres to where the two tip circles cross."""
    return (distance**2 + mate.tip_radius**2 - gear.tip_radius**2) / (2 * distance * mate.tip_radius)


def _check_tip(gear: Gear, name: str, shift: str) -> None:
    values = f"{abs(gear.teeth):g} teeth and {shift} = {gear.shift:g}"
    if abs(gear.tip_radius) <= abs(gear.radius) * math.cos(min(gear.angles)):
        remedy = f"Add teeth, or lower {shift} or addendum" if gear.is_ring else f"Raise {shift} or addendum"
        raise InvalidDesign(f"The {name}'s tip circle lies inside its base circle, with {values}. {remedy}.")
    if gear.tip_thickness <= 0:
        raise InvalidDesign(
            f"The {name}'s teeth are pointed (tip thickness {gear.tip_thickness:.3g} "
            f"modules), with {values}. Lower {shift}{', tooth_thinning' if gear.thinning else ''} or "
            "addendum, or add teeth."
        )
