"""The inputs and outputs of `loaded-contact`. A dataclass lists the fields of its last base first.

Micrometres are measured along the transverse line of action. The leading end of the face is the one at which
a helical tooth first touches.
"""

from dataclasses import dataclass
from typing import Any

from gearstudy.tasks._declare.conditions import is_set, is_unset, nonzero
from gearstudy.tasks._declare.fields import Floats, choice, for_gear, integer, number, output

_GEAR_TIP_RELIEF = nonzero("gear_tip_relief") | (is_unset("gear_tip_relief") & nonzero("tip_relief"))
_SHARED_LENGTH = nonzero("tip_relief") | (nonzero("gear_tip_relief") & is_unset("gear_tip_relief_length"))
_END_RELIEF = nonzero("pinion_end_relief") | nonzero("gear_end_relief")


@dataclass(frozen=True, kw_only=True)
class _Duty:
    GROUP = "Torque and misalignment"
    torque: float = number(500, "N*m", "pinion torque T: the greatest, and the nominal case", gt=0)
    min_torque: float | None = number(None, "N*m", "the least torque; unset: torque alone", gt=0)
    torque_steps: int = integer(
        3, "torques in equal steps from min_torque to torque", ge=2, le=20, applies=is_set("min_torque")
    )
    misalignment: float = number(0, "µm", "gap at the trailing end of the face, less that at the leading end")
    load_misalignment: float = number(0, "µm", "more of it at torque, in proportion to the torque")
    misalignment_tolerance: float = number(
        0, "µm", "each torque is also run with this much less misalignment, and more", ge=0
    )


@dataclass(frozen=True, kw_only=True)
class _Pair:
    GROUP = "Pair"
    pinion_teeth: int = integer(24, "z1; the pinion drives", ge=6, le=500)
    ratio: float = number(3, "", "wanted ratio; the gear gets the nearest whole number of teeth", ge=1, le=20)
    mate_teeth: int | None = integer(None, "the gear's teeth z2", ge=6, le=2000, replaces="ratio")
    module: float = number(4, "mm", "normal module m", gt=0, pitch=True)
    pressure_angle: float = number(20, "degrees", "normal pressure angle α", ge=14, le=30)
    helix_angle: float = number(0, "degrees", "helix angle β", ge=0, le=45)
    face_width: float = number(50, "mm", "width b of both members, up to 100 modules", gt=0)
    profile_shift: float = number(0, "modules", "the pinion's profile shift x1", ge=-1, le=1.5)
    mate_profile_shift: float = number(0, "modules", "the gear's x2", ge=-2, le=2)
    center_distance: float | None = number(
        None, "mm", "centre distance a; x2 then follows from it", gt=0, replaces="mate_profile_shift"
    )


@dataclass(frozen=True, kw_only=True)
class _Teeth:
    GROUP = "Teeth, bodies and material"
    tip_alteration: float | None = number(
        None, "modules", "k, added to both addenda; unset: keeps the tip clearance", ge=-1, le=0.5
    )
    addendum: float = number(1, "modules", "the basic rack's addendum h_a", ge=0.5, le=1.7)
    gear_addendum: float | None = for_gear(addendum)
    dedendum: float = number(1.25, "modules", "its dedendum h_f, which is the tool's addendum", ge=0.6, le=2)
    gear_dedendum: float | None = for_gear(dedendum)
    tool_radius: float | None = number(
        None, "modules", "tool's tip radius; unset: the largest that fits, to 0.38", ge=0.05, le=0.6
    )
    gear_tool_radius: float | None = for_gear(tool_radius)
    tooth_thinning: float = number(0, "mm", "normal arc A_s taken off each tooth, for backlash", ge=0)
    gear_tooth_thinning: float | None = for_gear(tooth_thinning)
    pinion_bore_diameter: float | None = number(
        None, "mm", "where the pinion is held; unset: 0.6 of its root diameter", gt=0
    )
    gear_bore_diameter: float | None = number(None, "mm", "the same for the gear", gt=0)
    youngs_modulus: float = number(206_000, "MPa", "Young's modulus E", gt=0)
    gear_youngs_modulus: float | None = for_gear(youngs_modulus)
    poisson_ratio: float = number(0.3, "", "Poisson's ratio", ge=0, le=0.45)
    friction: float = number(0.05, "", "μ, for the loss only", ge=0, le=0.3)


@dataclass(frozen=True, kw_only=True)
class _Modifications:
    GROUP = "Flank modifications"
    tip_relief: float = number(0, "µm", "C_a, taken off at the tip", ge=0)
    gear_tip_relief: float | None = for_gear(tip_relief)
    tip_relief_length: float = number(
        1, "modules", "its length l_a, in roll length", ge=0.1, le=5, applies=_SHARED_LENGTH
    )
    gear_tip_relief_length: float | None = for_gear(tip_relief_length, applies=_GEAR_TIP_RELIEF)
    pinion_end_relief: float = number(0, "µm", "C_e, taken off at both ends of the pinion's face", ge=0)
    gear_end_relief: float = number(0, "µm", "the same for the gear", ge=0)
    end_relief_length: float = number(
        0.1, "", "its length at each end, as a share of the face", ge=0.02, le=0.5, applies=_END_RELIEF
    )
    relief_shape: str = choice(
        "linear",
        ["linear", "parabolic"],
        "of tip and end relief",
        applies=nonzero("tip_relief") | nonzero("gear_tip_relief") | _END_RELIEF,
    )
    pinion_profile_crown: float = number(0, "µm", "C_α, taken off at both ends of the active profile", ge=0)
    gear_profile_crown: float = number(0, "µm", "the same for the gear", ge=0)
    pinion_lead_crown: float = number(0, "µm", "C_β, taken off at both ends of the face", ge=0)
    gear_lead_crown: float = number(0, "µm", "the same for the gear", ge=0)
    pinion_profile_slope: float = number(0, "µm", "H_α, taken off more at the tip than at the root")
    gear_profile_slope: float = number(0, "µm", "the same for the gear")
    pinion_lead_slope: float = number(
        0, "µm", "H_β, taken off more at the trailing end; -10 cancels a misalignment of 10"
    )
    gear_lead_slope: float = number(0, "µm", "the same for the gear")


@dataclass(frozen=True, kw_only=True)
class _Rules:
    GROUP = "Rules and resolution"
    min_contact_ratio: float = number(1.1, "", "least transverse contact ratio", gt=0)
    min_tip_thickness: float = number(0.25, "modules", "least top land of either member", ge=0)
    min_tip_clearance: float = number(0.1, "modules", "least gap between a tip and the mate's root", ge=0)
    positions: int = integer(32, "M, in a mesh cycle", ge=8, le=256)
    slices: int | None = integer(
        None, "N, across the face; unset: two to a module, from 24 to 60", ge=4, le=200
    )


@dataclass(frozen=True, kw_only=True)
class ContactInputs(_Rules, _Modifications, _Teeth, _Pair, _Duty):
    def own(self, member: str, name: str) -> Any:
        """The input `name` of the "pinion" or the "gear": `MEMBER_NAME` if given, or else the shared one."""
        value = getattr(self, f"{member}_{name}", None)
        return getattr(self, name, None) if value is None else value


@dataclass(frozen=True, kw_only=True)
class _Worst:
    GROUP = "Worst of all torques and misalignments"
    worst_te_peak_to_peak: float = output("µm", "transmission error, peak to peak")
    worst_te_harmonic_1: float = output("µm", "its amplitude at the mesh frequency")
    worst_contact_pressure: float = output("MPa", "Hertz pressure")
    worst_face_load_factor: float = output("", "K_Hβ; often that of the least torque")
    worst_pinion_root_stress: float = output("MPa", "tension in the pinion's fillet")
    worst_gear_root_stress: float = output("MPa", "tension in the gear's fillet")
    worst_tip_load_share: float = output("%", "share of the load that tips carry off the path of contact")
    torques: Floats = output("N*m", "the torques, rising", "array")
    te_by_torque: Floats = output("µm", "the greatest peak to peak at each torque", "array")
    face_load_factor_by_torque: Floats = output("", "the greatest K_Hβ at each torque", "array")
    harris_map: Floats = output("µm", "each torque's te_curve without tolerance, end to end", "array")


@dataclass(frozen=True, kw_only=True)
class _Error:
    GROUP = "Transmission error and stiffness, at torque and without tolerance"
    te_curve: Floats = output("µm", "δ, the gear's lag at each position", "array")
    te_mean: float = output("µm", "its mean")
    te_peak_to_peak: float = output("µm", "its greatest less its least")
    te_harmonic_1: float = output("µm", "its amplitude at the mesh frequency")
    te_harmonic_2: float = output("µm", "at twice that frequency")
    te_harmonic_3: float = output("µm", "at three times that frequency")
    stiffness_curve: Floats = output("N/(mm*um)", "tangent stiffness (dF/dδ)/b at each position", "array")
    mesh_stiffness: float = output("N/(mm*um)", "its mean")


@dataclass(frozen=True, kw_only=True)
class _Load:
    GROUP = "Load and stress, at torque and without tolerance"
    pressure_curve: Floats = output("MPa", "greatest Hertz pressure at each position", "array")
    contact_pressure: float = output("MPa", "the greatest of all")
    contact_pattern: Floats = output(
        "MPa", "greatest pressure in each slice: 16 rows up the pinion's active flank, end to end", "array"
    )
    face_load: Floats = output("N/mm", "each slice's mean line load, from the leading end", "array")
    face_load_factor: float = output("", "K_Hβ, the greatest face_load over the mean")
    load_share: Floats = output("", "one tooth pair's share of the load, from first touch to last", "array")
    max_load_share: float = output("", "the greatest")
    tip_contact: bool = output("", "whether any load lies off the theoretical path of contact", "boolean")
    tip_load_share: float = output("%", "that load's mean share")
    pinion_root_curve: Floats = output(
        "MPa", "the pinion's greatest fillet tension at each position", "array"
    )
    gear_root_curve: Floats = output("MPa", "the same for the gear", "array")
    pinion_root_stress: float = output("MPa", "the pinion's greatest of all")
    gear_root_stress: float = output("MPa", "the gear's")
    loss_factor: float = output("", "H_V")
    efficiency: float = output("%", "100 (1 − μ H_V)")


@dataclass(frozen=True, kw_only=True)
class _Geometry:
    GROUP = "Geometry, and margins (met from 0 up)"
    gear_teeth: int = output("", "z2", "integer")
    actual_ratio: float = output("", "u = z2/z1")
    gear_profile_shift: float = output("modules", "x2")
    design_center_distance: float = output("mm", "centre distance a")
    transverse_contact_ratio: float = output("", "ε_α")
    overlap_ratio: float = output("", "ε_β")
    tip_thickness_margin: float = output("modules", "the thinner top land, less its minimum")
    clearance_margin: float = output("modules", "the smaller tip clearance, less its minimum")
    contact_ratio_margin: float = output("", "ε_α, less its minimum")


@dataclass(frozen=True, kw_only=True)
class ContactOutputs(_Geometry, _Load, _Error, _Worst):
    pass
