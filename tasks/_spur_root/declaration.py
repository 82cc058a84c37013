"""The inputs and outputs of `root-stress` and `root-optimize`.

A dataclass lists the fields of its last base first.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from gearstudy.tasks._declare.conditions import is_set, one_of
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats, choice, integer, number, output
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fillet_search.methods import METHODS, optimize_fillet
from gearstudy.tasks._fillet_search.optimum import Optimum
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import trochoid
from gearstudy.tasks._root.declaration import (
    FILLETS,
    CheckInputs,
    CutterOutputs,
    KnotInputs,
    LimitInputs,
    LoadInputs,
    ModelInputs,
    ShapeInputs,
)

KEY_INPUTS = ("teeth", "mate_teeth", "module", "pressure_angle", "profile_shift", "face_width", "load")
SIZES = ("module", "teeth", "mate_teeth", "face_width", "tip_diameter", "center_distance")
_STEEPEST_SYMMETRIC = 30  # degrees


def check_pressure_angle(drive: float, coast: float | None) -> None:
    if coast is None and drive > _STEEPEST_SYMMETRIC:
        raise InvalidDesign(
            f"pressure_angle = {drive:g} is out of range. It must be 14 to {_STEEPEST_SYMMETRIC} degrees, "
            "unless coast_pressure_angle is given."
        )


def check_pressure_angles(values: Mapping[str, Sequence[Any]]) -> None:
    """Refuses a study of symmetric teeth with a value or a bound of pressure_angle that is too steep."""
    if list(values.get("coast_pressure_angle", ())) == [None]:
        for angle in values.get("pressure_angle", ()):
            check_pressure_angle(angle, None)


@dataclass(frozen=True, kw_only=True)
class _GearInputs:
    teeth: int = integer(20, "number of teeth z", ge=6, le=400)
    module: float = number(24, "mm", "module m", gt=0, pitch=True)
    pressure_angle: float = number(
        20, "degrees", "pressure angle α of the drive flank; above 30 only with a coast angle", ge=14, le=45
    )
    coast_pressure_angle: float | None = number(
        None, "degrees", "pressure angle of the unloaded flank, on both gears; unset: symmetric", ge=14, le=45
    )
    profile_shift: float = number(0, "modules", "profile shift x", ge=-1, le=1.2)
    addendum: float = number(1, "modules", "addendum h_a of both gears, before the shift", ge=0.5, le=1.5)
    dedendum: float = number(1.25, "modules", "dedendum h_f, which is the cutter's addendum", ge=0.6, le=1.8)
    tooth_thinning: float = number(
        0, "mm", "arc taken off this gear's tooth thickness on the reference circle, for backlash", ge=0
    )
    face_width: float = number(50, "mm", "face width b", gt=0)
    mate_teeth: int | None = integer(None, "the mate's teeth; unset: the same as teeth", ge=6, le=1000)
    mate_profile_shift: float = number(0, "modules", "the mate's profile shift", ge=-1, le=1.2)
    mesh: str = choice("external", ("external", "internal"), "internal: the gear with more teeth is a ring")
    cutter_teeth: int | None = integer(
        None,
        "teeth of the shaper that cuts the ring; unset: as many as the pinion",
        ge=6,
        le=500,
        applies=one_of("mesh", "internal"),
    )


@dataclass(frozen=True, kw_only=True)
class PairInputs(CheckInputs, LoadInputs, _GearInputs):
    def pair(self) -> Pair:
        return self._pair

    @cached_property
    def _pair(self) -> Pair:
        check_pressure_angle(self.pressure_angle, self.coast_pressure_angle)
        teeth, mate_teeth = self._signed_teeth()
        coast_angle = self.coast_pressure_angle or self.pressure_angle
        return Pair(
            teeth=teeth,
            mate_teeth=mate_teeth,
            pressure_angle=math.radians(self.pressure_angle),
            shift=self.profile_shift,
            mate_shift=self.mate_profile_shift,
            addendum=self.addendum,
            dedendum=self.dedendum,
            thinning=self.tooth_thinning / self.module,
            tolerance=self.center_distance_tolerance / self.module,
            opposite_angle=math.radians(coast_angle) if self.is_two_sided() else None,
            shaper_teeth=self.cutter_teeth,
        )

    def is_two_sided(self) -> bool:
        return self.coast_pressure_angle is not None

    def _signed_teeth(self) -> tuple[int, int]:
        """This gear's and the mate's, negative for a ring."""
        teeth, mate_teeth = self.teeth, self.mate_teeth or self.teeth
        if self.mesh == "external":
            return teeth, mate_teeth
        if teeth == mate_teeth:
            raise InvalidDesign(
                f"An internal pair needs a ring with more teeth than its pinion, and both have {teeth}. "
                "Give mate_teeth another value than teeth."
            )
        return (-teeth, mate_teeth) if teeth > mate_teeth else (teeth, -mate_teeth)

    def mate_in_words(self) -> str:
        mate = f"{self.mate_teeth or self.teeth} teeth with profile shift {self.mate_profile_shift:zg}"
        assumed = " (assumed, as mate_teeth is not given)" if self.mate_teeth is None else ""
        return f"For a {'ring' if self.pair().mate.is_ring else 'mate'} of {mate}{assumed}."

    def force(self, pair: Pair) -> float:
        """F in N. Its arm is the base radius."""
        return self.force_at(abs(pair.gear.base_radius) * self.module)

    def unit_stress(self, pair: Pair) -> float:
        """F/(b m) in MPa, the unit in which the solvers give stresses."""
        unit = self.force(pair) / self.face_width / self.module
        if not (1e-100 < unit < 1e100 and 1e-100 < self.module < 1e100):
            raise InvalidDesign(
                f"A force of {self.force(pair):g} N with face_width = {self.face_width:g} and module = "
                f"{self.module:g} is beyond the range of the arithmetic. Check their units."
            )
        return unit


@dataclass(frozen=True, kw_only=True)
class SpurInputs(ModelInputs, PairInputs):
    """What both spur tasks take, `KnotInputs` aside."""

    plane: Literal["stress", "strain"] = choice(
        "stress", ("stress", "strain"), "plane stress (a narrow face) or plane strain (a wide one)"
    )
    solver: str = choice(
        "fast", ("fast", "reference"), "fast, or a slower and finer check on it in scikit-fem"
    )

    def model(self) -> Model:
        return self.model_of(self.teeth, self.pair(), self.plane)


@dataclass(frozen=True, kw_only=True)
class _FilletChoice:
    fillet: str = choice("trochoid", FILLETS, "the fillet's shape")


@dataclass(frozen=True, kw_only=True)
class _CoastCorner:
    coast_tool_radius: float | None = number(
        None,
        "modules",
        "radius of the cutter tip's other corner, which cuts the coast side; unset: as tool_radius",
        ge=0.05,
        le=1,
        applies=one_of("fillet", "trochoid"),
    )


@dataclass(frozen=True, kw_only=True)
class StressInputs(_CoastCorner, ShapeInputs, _FilletChoice, SpurInputs):
    def is_two_sided(self) -> bool:
        return super().is_two_sided() or (self.fillet == "trochoid" and self.coast_tool_radius is not None)

    def geometry(self) -> tuple[Pair, Fillet]:
        pair = self.pair()
        if self.fillet == "trochoid":
            cut = pair.shaper().fillet if pair.gear.is_ring else partial(trochoid, pair.gear)
            fillet = cut(self.tool_radius, self.coast_tool_radius)
        else:
            fillet = self.shaped_fillet(pair, self.fillet)
        pair.contacts(fillet)  # refuses a contact ratio below 1
        return pair, fillet


@dataclass(frozen=True, kw_only=True)
class _MethodChoice:
    method: str = choice(
        "hobbable",
        METHODS,
        "hobbable: the best cutter tip; free: the best concave curve; reweight: a stress-weighted spline",
    )
    reverse_share: float = number(
        0,
        "",
        "reversed torque over forward torque; the search lowers the greater of the two tensions",
        ge=0,
        le=1,
        applies=is_set("coast_pressure_angle"),
    )


@dataclass(frozen=True, kw_only=True)
class OptimizeInputs(KnotInputs, LimitInputs, _MethodChoice, SpurInputs):
    def optimum(self) -> Optimum:
        return optimize_fillet(
            self.pair(),
            self.model(),
            self.method,
            min_clearance=self.min_clearance / self.module,
            min_radius=self.min_radius,
            spline_points=self.spline_points,
            reverse_share=self.reverse_share,
        )


@dataclass(frozen=True, kw_only=True)
class RootStress:
    tension: float = output("MPa", "greatest surface stress in the tooth space next to the loaded flank")
    compression: float = output("MPa", "greatest compressive surface stress in the space on the other side")
    reverse_tension: float = output("MPa", "tension with the same torque on the coast flank")
    reverse_compression: float = output("MPa", "compression with the same torque on the coast flank")
    iso_stress: float | None = output(
        "MPa", "nominal root stress by ISO 6336-3 method B; null for a two-sided tooth", optional=True
    )
    mate_iso_stress: float | None = output(
        "MPa", "the same for the mate, as the standard cutter leaves it", optional=True
    )
    form_factor: float | None = output(
        "", "Y_F of ISO 6336-3, with its factor 0.7 from a contact ratio of 2", optional=True
    )
    stress_correction_factor: float | None = output("", "Y_S of ISO 6336-3", optional=True)
    contact_ratio: float = output("", "transverse contact ratio, shortened by either gear's undercut")
    coast_contact_ratio: float = output("", "the same of the coast flanks")
    center_distance: float = output("mm", "centre distance without backlash, before any thinning")
    tip_diameter: float = output("mm", "diameter of the tip circle: the outside, or a ring's inside")
    root_diameter: float = output("mm", "diameter of the root circle")
    tip_thickness: float = output("mm", "top land: the tooth's arc thickness on the tip circle")
    mate_tip_thickness: float = output("mm", "the mate's top land")
    load_radius: float = output("mm", "radius of the load: one base pitch above the start of contact")
    form_radius: float = output("mm", "radius of the form point, where the involute ends")
    coast_form_radius: float = output("mm", "the same on the coast side")
    mate_clearance: float = output(
        "mm", "least gap from the fillet to the mate's tip; negative: they collide"
    )
    mate_root_clearance: float = output("mm", "the same gap from the mate's fillet to this gear's tip")
    bottom_clearance: float = output("mm", "least gap from a tip circle to the other gear's root circle")
    applied_load: float = output("N", "the whole force normal to the flank, as used")
    applied_mate_teeth: int = output("", "the mate's teeth, as used", "integer")
    applied_model_depth: float = output("modules", "the model's depth, as used")
    applied_tool_radius: float | None = output(
        "modules", "the cutter's tip radius as used; null unless the fillet is a trochoid", optional=True
    )
    applied_coast_tool_radius: float | None = output("modules", "the same on the coast side", optional=True)
    undercut: bool = output("", "whether a cutter removes part of the involute", "boolean")
    fillet_x: Floats = output(
        "mm",
        "101 evenly spaced points from the form point to mid-space, or across the whole space if the tooth "
        "is two-sided: distance from the tooth's axis",
        "array",
    )
    fillet_y: Floats = output("mm", "those points' distance along that axis from the gear's centre", "array")
    fillet_curvature: Floats = output("1/mm", "curvature at those points, positive where concave", "array")
    tension_distribution: Floats = output("MPa", "surface stress at those points", "array")
    compression_distribution: Floats = output(
        "MPa", "minus the surface stress at their mirror images; if two-sided, one pitch back", "array"
    )


@dataclass(frozen=True, kw_only=True)
class _Gains:
    baseline_tension: float = output(
        "MPa", "tension with the standard hob's 0.38 tip (a ring: the shaper's 0.2), or the largest that fits"
    )
    full_radius_tension: float = output("MPa", "tension with the largest round tip that fits the cutter")
    reduction: float = output("%", "how far tension lies below baseline_tension")
    full_radius_reduction: float = output("%", "how far tension lies below full_radius_tension")
    baseline_clearance: float = output(
        "mm", "mate_clearance with the standard hob; below min_clearance, reduction may be negative"
    )
    full_radius_clearance: float = output("mm", "mate_clearance with the full-radius hob")
    solves: int = output("", "finite-element solves that the search used", "integer")
    tension_history: Floats = output(
        "MPa", "tension after each round (reweight), or the best so far; on the search's own mesh", "array"
    )


@dataclass(frozen=True, kw_only=True)
class RootOptimum(CutterOutputs, _Gains, RootStress):
    pass
