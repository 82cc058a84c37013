"""The inputs and outputs of `bevel-root-stress` and `bevel-root-optimize`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats, choice, integer, number, output
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._geometry.cone import Cone, pitch_angle
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact, Pair
from gearstudy.tasks._root.declaration import (
    FILLETS,
    CheckInputs,
    CutterOutputs,
    KnotInputs,
    LimitInputs,
    LoadInputs,
    ModelInputs,
    RadiusInputs,
    ShapeInputs,
)

KEY_INPUTS = ("teeth", "mate_teeth", "shaft_angle", "module", "pressure_angle", "face_width", "load")
SIZES = ("module", "teeth", "mate_teeth", "face_width", "tip_diameter", "cone_distance")
_STEEPEST = 85  # degrees: a steeper pitch cone is a crown or an internal gear
_ROUNDING = 1 + 1e-9


@dataclass(frozen=True, kw_only=True)
class _PairInputs:
    teeth: int = integer(
        9, "number of teeth z of the gear analysed, which may be either member", ge=6, le=200
    )
    mate_teeth: int = integer(14, "the mate's teeth", ge=6, le=200)
    shaft_angle: float = number(90, "degrees", "shaft angle Σ", ge=1, le=170)
    module: float = number(5.7658, "mm", "module m at the heel", gt=0, pitch=True)
    pressure_angle: float = number(24, "degrees", "pressure angle α", ge=14, le=30)
    profile_shift: float = number(0, "modules", "profile shift x; the mate has -x", ge=-1, le=1)
    addendum: float = number(1, "modules", "addendum h_a of both gears, before the shift", ge=0.5, le=1.5)
    dedendum: float = number(1.2, "modules", "dedendum h_f, before the shift", ge=0.6, le=1.8)
    face_width: float = number(
        22.5, "mm", "face width b along the pitch cone, from module/4 to 0.6 times the cone distance", gt=0
    )


@dataclass(frozen=True, kw_only=True)
class _LineLoadInputs(LoadInputs):
    load_distribution: str = choice(
        "uniform",
        ("uniform", "proportional"),
        "force per length: constant, or proportional to the distance from the apex (rigid, aligned shafts)",
    )


@dataclass(frozen=True, kw_only=True)
class BevelInputs(ModelInputs, CheckInputs, _LineLoadInputs, _PairInputs):
    def pitch_angles(self) -> tuple[float, float]:
        """δ and δ2 = Σ - δ."""
        shafts = math.radians(self.shaft_angle)
        own = pitch_angle(self.teeth, self.mate_teeth, shafts)
        for name, angle in (("gear", math.degrees(own)), ("mate", math.degrees(shafts - own))):
            if angle > _STEEPEST * _ROUNDING:
                raise InvalidDesign(
                    f"The {name}'s pitch angle is {angle:.5g} degrees, above {_STEEPEST}: it is a crown or "
                    f"internal gear, with teeth = {self.teeth}, mate_teeth = {self.mate_teeth} and "
                    f"shaft_angle = {self.shaft_angle:g}. Lower shaft_angle or the ratio."
                )
        return own, shafts - own

    def cone(self) -> Cone:
        proportional = self.load_distribution == "proportional"
        cone = Cone(self.teeth, self.pitch_angles()[0], self.face_width / self.module, proportional)
        if cone.face_width * _ROUNDING < 0.25 or cone.face_ratio > 0.6 * _ROUNDING:
            raise InvalidDesign(
                f"face_width = {self.face_width:g} is out of range. It must be from {self.module / 4:.6g} mm "
                f"(module/4) to {0.6 * cone.distance * self.module:.6g} mm (0.6 times the cone distance)."
            )
        return cone

    def pair(self) -> Pair:
        """Tredgold's virtual spur pair at the heel: z_v = z/cos δ, not rounded."""
        return self._pair

    @cached_property
    def _pair(self) -> Pair:
        own, mate = self.cone().pitch_angle, self.pitch_angles()[1]
        try:
            return Pair(
                teeth=self.teeth / math.cos(own),
                mate_teeth=self.mate_teeth / math.cos(mate),
                pressure_angle=math.radians(self.pressure_angle),
                shift=self.profile_shift,
                mate_shift=0 - self.profile_shift,
                addendum=self.addendum,
                dedendum=self.dedendum,
                tolerance=self.center_distance_tolerance / self.module,
            )
        except InvalidDesign as error:
            raise InvalidDesign(
                f"{error} (These are the virtual spur gears, and the mate's shift is minus profile_shift.)"
            ) from None

    def model(self) -> Model:
        return self.model_of(self.teeth, self.pair())

    def force(self, contact: Contact) -> float:
        """F in N: `load`, or the force whose moment about the axis is the torque."""
        return self.force_at(self.cone().load_arm(contact) * self.module)

    def unit_stress(self, contact: Contact) -> float:
        """F/m² in MPa, the unit of the solid's stresses."""
        force = self.force(contact)
        if not (1e-90 < force < 1e90 and 1e-90 < self.module < 1e90):
            raise InvalidDesign(
                f"A force of {force:g} N with module = {self.module:g} is beyond the range of the "
                "arithmetic. Check their units."
            )
        return force / self.module**2

    def virtual_unit_stress(self, contact: Contact) -> float:
        """F/(b m) in MPa at the mid-face module, the unit of the virtual gear's stresses."""
        cone = self.cone()
        return self.unit_stress(contact) / cone.face_width / (1 - cone.face_ratio / 2)


def check_face_widths(values: Mapping[str, Sequence[Any]]) -> None:
    """Refuses a study whose cone is fixed, and has no room for a value or a bound of face_width."""
    cone = {name: values.get(name, ()) for name in ("teeth", "mate_teeth", "shaft_angle", "module")}
    if all(len(known) == 1 for known in cone.values()):
        for width in values.get("face_width", ()):
            BevelInputs(face_width=width, **{name: known[0] for name, known in cone.items()}).cone()


@dataclass(frozen=True, kw_only=True)
class _BevelFilletChoice:
    fillet: str = choice("circle", FILLETS, "the fillet's shape on the virtual gear")


@dataclass(frozen=True, kw_only=True)
class BevelStressInputs(ShapeInputs, _BevelFilletChoice, BevelInputs):
    def geometry(self) -> tuple[Pair, Fillet]:
        pair = self.pair()
        fillet = self.shaped_fillet(pair, self.fillet)
        pair.contact(fillet)  # refuses a contact ratio below 1
        return pair, fillet


@dataclass(frozen=True, kw_only=True)
class _Choices:
    method: str = choice(
        "free",
        ("reweight", "reweight-3d", "free", "hobbable"),
        "free: the best concave curve; hobbable: the best tip of a rack cutter; reweight and reweight-3d: "
        "a spline weighted by the virtual gear's stress, or by the solid's",
    )
    baseline: str = choice("circle", ("trochoid", "circle", "full-round"), "the fillet to compare with")


@dataclass(frozen=True, kw_only=True)
class BevelOptimizeInputs(RadiusInputs, KnotInputs, LimitInputs, _Choices, BevelInputs):
    pass


@dataclass(frozen=True, kw_only=True)
class BevelRootStress:
    tension: float = output("MPa", "greatest principal stress in the tooth space next to the loaded flank")
    compression: float = output("MPa", "minus the least principal stress in the space on the other side")
    von_mises: float = output("MPa", "greatest von Mises stress in those two spaces")
    tension_position: float = output("", "where tension peaks along the face: 0 at the toe, 1 at the heel")
    compression_position: float = output("", "where compression peaks along the face")
    virtual_tension: float = output("MPa", "2D estimate of tension: the virtual spur gear at mid-face")
    virtual_compression: float = output("MPa", "2D estimate of compression")
    iso_stress: float = output("MPa", "nominal root stress of that virtual gear, by ISO 6336-3 method B")
    mate_iso_stress: float = output(
        "MPa", "the same for the mate's virtual gear, as the standard rack cuts it"
    )
    applied_load: float = output("N", "the whole force normal to the flank, as used")
    applied_torque: float = output("N*m", "that force's moment about the gear's axis")
    applied_model_depth: float = output("modules", "the model's depth, as used")
    pitch_angle: float = output("degrees", "half angle δ of the pitch cone")
    face_angle: float = output("degrees", "half angle of the tip cone")
    root_angle: float = output("degrees", "half angle of the root cone")
    cone_distance: float = output("mm", "R, from the apex to the heel along the pitch cone")
    tip_diameter: float = output("mm", "outside diameter at the heel")
    root_diameter: float = output("mm", "diameter of the root cone at the heel")
    tip_thickness: float = output(
        "mm", "top land at the heel: arc thickness on the virtual gear's tip circle"
    )
    mate_tip_thickness: float = output("mm", "the mate's top land at the heel")
    face_ratio: float = output("", "face width over cone distance")
    virtual_teeth: float = output("", "teeth of the virtual spur gear, z/cos δ")
    mate_virtual_teeth: float = output("", "teeth of the mate's virtual spur gear")
    contact_ratio: float = output(
        "", "contact ratio of the virtual pair, shortened by either gear's undercut"
    )
    mate_clearance: float = output(
        "mm", "least gap from the fillet to the mate's tip, at the heel; negative: they collide"
    )
    mate_root_clearance: float = output("mm", "the same gap from the mate's fillet to this gear's tip")
    bottom_clearance: float = output("mm", "gap from either tip to the other gear's root, at the heel")
    undercut: bool = output("", "whether a cutter removes part of the virtual gear's involute", "boolean")
    fillet_x: Floats = output(
        "mm",
        "101 evenly spaced points at the heel, form point to mid-space: distance from the tooth's axis",
        "array",
    )
    fillet_y: Floats = output("mm", "their distance along that axis from the virtual gear's centre", "array")
    tension_distribution: Floats = output("MPa", "tension at those points, at tension_position", "array")
    compression_distribution: Floats = output(
        "MPa", "compression at their mirror images, at compression_position", "array"
    )
    tension_along_face: Floats = output(
        "MPa", "greatest tension across the tooth space, at 101 equal steps from toe to heel", "array"
    )
    compression_along_face: Floats = output("MPa", "greatest compression at those steps", "array")


@dataclass(frozen=True, kw_only=True)
class _BevelGains(BevelRootStress):
    baseline_tension: float = output("MPa", "tension with the baseline fillet")
    baseline_von_mises: float = output("MPa", "von_mises with the baseline fillet")
    baseline_clearance: float = output(
        "mm", "mate_clearance with the baseline fillet; below min_clearance, reduction may be negative"
    )
    reduction: float = output("%", "how far tension lies below the baseline's")
    von_mises_reduction: float = output("%", "how far von_mises lies below the baseline's")
    virtual_reduction: float = output("%", "how far virtual_tension lies below the baseline's")
    tension_history: Floats = output(
        "MPa", "tension after each round: of the solid for reweight-3d, else of the virtual gear", "array"
    )


@dataclass(frozen=True, kw_only=True)
class BevelRootOptimum(CutterOutputs, _BevelGains):
    """The outputs of `bevel-root-stress` describe the fillet found. The cutter is the heel's."""
