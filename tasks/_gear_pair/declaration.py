"""The inputs and outputs of `gear-pair`. Every number is an array with one entry for each design.

A dataclass lists the fields of its last base first.
"""

from dataclasses import dataclass

from gearstudy.tasks._declare.arrays import ArrayOutputs
from gearstudy.tasks._declare.conditions import Condition, is_set, is_unset, nonzero, one_of
from gearstudy.tasks._declare.fields import Floats, choice, for_gear, integer, number, output
from gearstudy.tasks._rating.load_distribution import HELIX_MODIFICATIONS
from gearstudy.tasks._rating.materials import STEELS

# f_ZCa of the single pair contact factors, and the share of the pitch deviation that counts in K_α.
FLANK_MODIFICATIONS = {"none": (1.2, 1), "standard": (1.07, 1), "optimized": (1, 0.5)}

_BY_HARDNESS = [name for name, steel in STEELS.items() if steel.hardness]
_SOFT = [name for name, steel in STEELS.items() if steel.soft]
_FINE = (1, 2, 3, 4, 5)
_OFFSET = nonzero("pinion_offset") & is_unset("shaft_misalignment")


def _gear_is_of(materials: list[str]) -> Condition:
    return one_of("gear_material", *materials) | (is_unset("gear_material") & one_of("material", *materials))


@dataclass(frozen=True, kw_only=True)
class _Duty:
    GROUP = "Duty"
    torque: Floats = number(500, "N*m", "pinion torque T", gt=0)
    power: Floats = number(None, "kW", "power at the pinion", gt=0, replaces="torque")
    speed: Floats = number(1500, "rpm", "pinion speed n", gt=0)
    life: Floats = number(None, "hours", "required life; unset: rated at the endurance limit", gt=0)
    application_factor: Floats = number(1.25, "", "K_A, times any mesh load factor", ge=1)


@dataclass(frozen=True, kw_only=True)
class _Pair:
    GROUP = "Pair"
    mesh: str = choice("external", ["external", "internal"], "internal: the gear is a ring")
    helices: Floats = integer(1, "2 is double helical", ge=1, le=2)
    pinion_teeth: Floats = integer(
        None, "z1; unset: the most that fit center_distance at this ratio, or else 24", ge=6, le=500
    )
    ratio: Floats = number(
        3, "", "wanted ratio; the gear gets the nearest whole number of teeth", ge=1, le=20
    )
    mate_teeth: Floats = integer(None, "the gear's teeth z2", ge=6, le=2000, replaces="ratio")
    module: Floats = number(4, "mm", "normal module m", ge=0.2, le=70, pitch=True)
    pressure_angle: Floats = number(20, "degrees", "normal pressure angle α", ge=14, le=30)
    helix_angle: Floats = number(0, "degrees", "helix angle β", ge=0, le=45)
    face_width: Floats = number(50, "mm", "width b in contact; of both helices, without the gap", gt=0)
    pinion_extra_width: Floats = number(0, "mm", "by how much the pinion is wider than that", ge=0)
    profile_shift: Floats = number(0, "modules", "the pinion's profile shift x1", ge=-1, le=1.5)
    mate_profile_shift: Floats = number(
        0, "modules", "the gear's x2; a positive one thickens a ring's teeth too", ge=-2, le=2
    )
    center_distance: Floats = number(
        None, "mm", "centre distance a; x2 then follows from it", gt=0, replaces="mate_profile_shift"
    )


@dataclass(frozen=True, kw_only=True)
class _Teeth:
    GROUP = "Teeth and tools"
    tip_alteration: Floats = number(
        None, "modules", "k, added to both addenda; unset: keeps the tip clearance (ring: 0)", ge=-1, le=0.5
    )
    addendum: Floats = number(1, "modules", "the basic rack's addendum h_a", ge=0.5, le=1.7)
    gear_addendum: Floats = for_gear(addendum)
    dedendum: Floats = number(1.25, "modules", "its dedendum h_f, which is the tool's addendum", ge=0.6, le=2)
    gear_dedendum: Floats = for_gear(dedendum)
    tool_radius: Floats = number(
        None,
        "modules",
        "tool's tip radius; unset: the largest that fits, to 0.38 (ring: 0.2)",
        ge=0.001,
        le=0.6,
    )
    gear_tool_radius: Floats = for_gear(tool_radius)
    tooth_thinning: Floats = number(0, "mm", "normal arc A_s taken off each tooth, for backlash", ge=0)
    gear_tooth_thinning: Floats = for_gear(tooth_thinning)
    protuberance: Floats = number(0, "mm", "undercut s_pr left after grinding, on external teeth", ge=0)
    cutter_teeth: Floats = integer(
        None, "teeth of the ring's cutter; unset: z1", ge=6, le=500, applies=one_of("mesh", "internal")
    )
    gear_rim_thickness: Floats = number(None, "mm", "the gear's rim s_R under its root; unset: solid", gt=0)
    ball_diameter: Floats = number(None, "mm", "of the measuring balls or pins; unset: 1.7 modules", gt=0)
    gear_ball_diameter: Floats = for_gear(ball_diameter)


@dataclass(frozen=True, kw_only=True)
class _Quality:
    GROUP = "Accuracy and finish"
    accuracy_grade: Floats = integer(6, "ISO 1328-1:2013 class Q; lower is finer", ge=1, le=11)
    gear_accuracy_grade: Floats = for_gear(accuracy_grade)
    flank_roughness: Floats = number(0.003, "mm", "Rz of the flanks, about 6 Ra", ge=0.0005, le=0.04)
    gear_flank_roughness: Floats = for_gear(flank_roughness)
    root_roughness: Floats = number(0.01, "mm", "Rz of the fillets", ge=0.001, le=0.04)
    flank_modification: str = choice(
        "none", list(FLANK_MODIFICATIONS), "standard: relief from experience; optimized: made for this load"
    )
    tip_relief: Floats = number(
        None,
        "µm",
        "C_a, for K_v in class 5 or finer; unset: what running-in gives",
        ge=0,
        le=500,
        applies=is_unset("dynamic_factor")
        & one_of("accuracy_grade", *_FINE)
        & (is_unset("gear_accuracy_grade") | one_of("gear_accuracy_grade", *_FINE)),
    )
    helix_modification: str = choice("none", list(HELIX_MODIFICATIONS), "crowning or correction of the lead")


@dataclass(frozen=True, kw_only=True)
class _Material:
    GROUP = "Material and oil"
    material: str = choice("case-hardened", list(STEELS), "steel of ISO 6336-5, quality MQ")
    gear_material: str | None = choice(
        None, list(STEELS), "the gear's own, which inherits neither the hardness nor the limits"
    )
    hardness: Floats = number(
        None,
        "",
        "unset: induction-hardened 550 HV, through-hardened 300 HV, normalized 180 HB",
        gt=0,
        applies=one_of("material", *_BY_HARDNESS) & (is_unset("contact_limit") | is_unset("bending_limit")),
    )
    gear_hardness: Floats = for_gear(hardness, applies=_gear_is_of(_BY_HARDNESS))
    contact_limit: Floats = number(None, "MPa", "σ_Hlim; unset: the material's", ge=200, le=2500)
    gear_contact_limit: Floats = for_gear(contact_limit)
    bending_limit: Floats = number(None, "MPa", "σ_Flim; unset: the material's", ge=50, le=1000)
    gear_bending_limit: Floats = for_gear(bending_limit)
    yield_strength: Floats = number(
        500,
        "MPa",
        "σ_S, for a soft steel's notch sensitivity",
        ge=200,
        le=1500,
        applies=one_of("material", *_SOFT)
        | (one_of("gear_material", *_SOFT) & is_unset("gear_yield_strength")),
    )
    gear_yield_strength: Floats = for_gear(yield_strength, applies=_gear_is_of(_SOFT))
    youngs_modulus: Floats = number(206_000, "MPa", "Young's modulus E", gt=0)
    gear_youngs_modulus: Floats = for_gear(youngs_modulus)
    poisson_ratio: Floats = number(0.3, "", "Poisson's ratio", ge=0, le=0.49)
    density: Floats = number(7830, "kg/m^3", "density, for the resonance speed", gt=0)
    pitting: str = choice("none", ["none", "limited"], "how much pitting is allowed", applies=is_set("life"))
    long_life_factor: Floats = number(
        0.85, "", "both life factors at 1e10 cycles", ge=0.85, le=1, applies=is_set("life")
    )
    oil_viscosity: Floats = number(100, "mm^2/s", "the oil's viscosity at 40 °C: its ISO VG", ge=10, le=1000)
    oil_temperature: Floats = number(
        70, "°C", "the oil's temperature, for the loss", ge=-20, le=150, applies=is_unset("friction")
    )
    friction: Floats = number(None, "", "μ, for the loss; unset: that of a mineral oil", ge=0, le=0.3)


@dataclass(frozen=True, kw_only=True)
class _Alignment:
    GROUP = "Shaft and alignment"
    contact_pattern: str = choice(
        "unchecked", ["unchecked", "favorable"], "favorable: once the pattern has been checked in the housing"
    )
    pinion_offset: Floats = number(
        0, "mm", "from the middle of the bearing span", ge=0, applies=is_unset("shaft_misalignment")
    )
    bearing_span: Floats = number(None, "mm", "of the pinion's shaft", gt=0, applies=_OFFSET)
    shaft_diameter: Floats = number(None, "mm", "of the pinion's shaft", gt=0, applies=_OFFSET)
    shaft_constant: Floats = number(
        0.48,
        "",
        "K′: ±0.48 offset towards or from the torqued end (±0.8 with no stiffening pinion); 1.33 overhung",
        ge=-2,
        le=2,
        applies=_OFFSET,
    )
    shaft_misalignment: Floats = number(None, "µm", "f_sh, from deflection; unset: estimated", ge=0, le=1000)
    mesh_misalignment: Floats = number(
        None,
        "µm",
        "f_ma, from manufacture; unset: from the class",
        ge=0,
        le=1000,
        applies=one_of("contact_pattern", "unchecked"),
    )


@dataclass(frozen=True, kw_only=True)
class _Factors:
    GROUP = "Factors found elsewhere"
    dynamic_factor: Floats = number(None, "", "K_v; unset: method B", ge=1)
    face_load_factor: Floats = number(
        None, "", "K_Hβ, such as loaded-contact's; unset: estimated by method C", ge=1
    )
    root_face_load_factor: Floats = number(None, "", "K_Fβ; unset: from K_Hβ", ge=1)
    transverse_load_factor: Floats = number(None, "", "K_Hα; unset: method B", ge=1)
    root_transverse_load_factor: Floats = number(
        None, "", "K_Fα; unset: a given K_Hα, or else method B", ge=1
    )
    pinion_root_stress_ratio: Floats = number(
        1, "", "scales the pinion's nominal root stress: root-optimize's tension / baseline_tension", gt=0
    )
    gear_root_stress_ratio: Floats = number(1, "", "the same for the gear", gt=0)


@dataclass(frozen=True, kw_only=True)
class _Rules:
    GROUP = "Rules"
    min_contact_safety: Floats = number(1, "", "least safety against pitting", gt=0)
    min_bending_safety: Floats = number(1.4, "", "least safety against root breakage", gt=0)
    min_contact_ratio: Floats = number(1.1, "", "least transverse contact ratio", gt=0)
    min_tip_thickness: Floats = number(0.25, "modules", "least top land of either member", ge=0)
    min_tip_clearance: Floats = number(0.1, "modules", "least gap between a tip and the mate's root", ge=0)


@dataclass(frozen=True, kw_only=True)
class GearPairInputs(_Rules, _Factors, _Alignment, _Material, _Quality, _Teeth, _Pair, _Duty):
    pass


@dataclass(frozen=True, kw_only=True)
class _Verdict:
    GROUP = "Verdict"
    contact_safety: Floats = output("", "safety against pitting, of the weaker member")
    bending_safety: Floats = output("", "safety against root breakage, of the weaker member")
    torque_capacity: Floats = output(
        "N*m", "pinion torque at which a safety meets its minimum; an estimate, as the load factors are held"
    )
    min_margin: Floats = output("", "the least of the margins; the pair is feasible from 0 up")


@dataclass(frozen=True, kw_only=True)
class _Mesh:
    GROUP = "Mesh"
    design_pinion_teeth: Floats = output("", "z1", "integer")
    gear_teeth: Floats = output("", "z2", "integer")
    actual_ratio: Floats = output("", "u = z2/z1")
    design_center_distance: Floats = output("mm", "centre distance a")
    working_pressure_angle: Floats = output("degrees", "transverse working pressure angle α_w")
    gear_profile_shift: Floats = output("modules", "x2")
    design_tip_alteration: Floats = output("modules", "k")
    circumferential_backlash: Floats = output("mm", "j_t")
    transverse_contact_ratio: Floats = output("", "ε_α")
    overlap_ratio: Floats = output("", "ε_β")
    total_contact_ratio: Floats = output("", "ε_γ")
    pinion_specific_sliding: Floats = output("", "ζ at the pinion's root")
    gear_specific_sliding: Floats = output("", "ζ at the gear's root")
    volume: Floats = output("mm^3", "size index: both tip cylinders, or a ring's root cylinder")


@dataclass(frozen=True, kw_only=True)
class _Sizes:
    GROUP = "Sizes and inspection"
    pinion_pitch_diameter: Floats = output("mm", "the pinion's reference diameter d")
    gear_pitch_diameter: Floats = output("mm", "the gear's reference diameter d")
    pinion_base_diameter: Floats = output("mm", "the pinion's d_b")
    gear_base_diameter: Floats = output("mm", "the gear's d_b")
    pinion_tip_diameter: Floats = output("mm", "the pinion's d_a")
    gear_tip_diameter: Floats = output("mm", "the gear's d_a")
    pinion_root_diameter: Floats = output("mm", "the pinion's d_f")
    gear_root_diameter: Floats = output("mm", "the gear's d_f")
    pinion_form_diameter: Floats = output("mm", "d_F, where the pinion's involute begins")
    gear_form_diameter: Floats = output("mm", "d_F, where the gear's involute begins")
    pinion_active_diameter: Floats = output("mm", "d_N, where contact on the pinion begins")
    gear_active_diameter: Floats = output("mm", "d_N, where contact on the gear begins")
    pinion_tip_thickness: Floats = output("mm", "the pinion's normal top land s_a")
    gear_tip_thickness: Floats = output("mm", "the gear's normal top land s_a")
    pinion_span_teeth: Floats = output("", "teeth in the pinion's span", "integer")
    gear_span_teeth: Floats = output(
        "", "teeth in the gear's span; none for a ring", "integer", optional=True
    )
    pinion_span: Floats = output("mm", "the pinion's base tangent length W")
    gear_span: Floats = output("mm", "the gear's W; none for a ring", optional=True)
    pinion_ball_dimension: Floats = output("mm", "M, over two balls on the pinion", optional=True)
    gear_ball_dimension: Floats = output("mm", "M, over two balls, or between them in a ring", optional=True)


@dataclass(frozen=True, kw_only=True)
class _Loads:
    GROUP = "Loads"
    pinion_torque: Floats = output("N*m", "T")
    pitch_line_velocity: Floats = output("m/s", "v_w, on the working pitch circle")
    tangential_force: Floats = output("N", "nominal F_t, on the reference circle")
    radial_force: Floats = output("N", "F_t tan α_t")
    axial_force: Floats = output("N", "F_t tan β; 0 if double helical")
    mesh_stiffness: Floats = output("N/(mm*um)", "c_γα")
    resonance_ratio: Floats = output("", "N, the speed over the resonance speed")
    effective_misalignment: Floats = output("µm", "F_βy, after running-in")
    applied_dynamic_factor: Floats = output("", "K_v as used")
    applied_face_load_factor: Floats = output("", "K_Hβ as used")
    applied_root_face_load_factor: Floats = output("", "K_Fβ as used")
    applied_transverse_load_factor: Floats = output("", "K_Hα as used")
    applied_root_transverse_load_factor: Floats = output("", "K_Fα as used")


@dataclass(frozen=True, kw_only=True)
class _Pitting:
    GROUP = "Pitting"
    nominal_contact_stress: Floats = output("MPa", "σ_H0, at the pitch point")
    pinion_contact_stress: Floats = output("MPa", "the pinion's σ_H")
    gear_contact_stress: Floats = output("MPa", "the gear's σ_H")
    pinion_contact_strength: Floats = output("MPa", "the pinion's σ_HG")
    gear_contact_strength: Floats = output("MPa", "the gear's σ_HG")
    pinion_contact_safety: Floats = output("", "the pinion's S_H = σ_HG/σ_H")
    gear_contact_safety: Floats = output("", "the gear's S_H")


@dataclass(frozen=True, kw_only=True)
class _Bending:
    GROUP = "Root breakage"
    pinion_form_factor: Floats = output("", "the pinion's Y_F")
    gear_form_factor: Floats = output("", "the gear's Y_F")
    pinion_stress_correction_factor: Floats = output("", "the pinion's Y_S")
    gear_stress_correction_factor: Floats = output("", "the gear's Y_S")
    pinion_nominal_bending_stress: Floats = output("MPa", "the pinion's σ_F0")
    gear_nominal_bending_stress: Floats = output("MPa", "the gear's σ_F0")
    pinion_bending_stress: Floats = output("MPa", "the pinion's σ_F")
    gear_bending_stress: Floats = output("MPa", "the gear's σ_F")
    pinion_bending_strength: Floats = output("MPa", "the pinion's σ_FG")
    gear_bending_strength: Floats = output("MPa", "the gear's σ_FG")
    pinion_bending_safety: Floats = output("", "the pinion's S_F = σ_FG/σ_F")
    gear_bending_safety: Floats = output("", "the gear's S_F")


@dataclass(frozen=True, kw_only=True)
class _Loss:
    GROUP = "Mesh loss"
    applied_friction: Floats = output("", "μ as used")
    loss_factor: Floats = output("", "H_V")
    power_loss: Floats = output("kW", "lost to tooth friction; bearings, seals and churning come on top")
    efficiency: Floats = output("%", "100 (1 − μ H_V)")


@dataclass(frozen=True, kw_only=True)
class _Margins:
    GROUP = "Margins (met from 0 up)"
    contact_margin: Floats = output("", "contact_safety over its minimum, less 1")
    bending_margin: Floats = output("", "bending_safety over its minimum, less 1")
    undercut_margin: Floats = output("modules", "profile shift to spare before the tool undercuts")
    tip_thickness_margin: Floats = output("modules", "the thinner top land, less its minimum")
    clearance_margin: Floats = output("modules", "the smaller tip clearance, less its minimum")
    interference_margin: Floats = output("modules", "how far the mate's tip stays off the fillet")
    tip_interference_margin: Floats = output("modules", "gap as an internal pair's tips pass; 1 if external")
    contact_ratio_margin: Floats = output("", "ε_α, less its minimum")
    notch_margin: Floats = output("", "how far the notch parameter q_s lies inside 1 to 8, where Y_S holds")
    resonance_margin: Floats = output("", "how far N lies outside the main resonance range")


@dataclass(frozen=True, kw_only=True)
class GearPairOutputs(_Margins, _Loss, _Bending, _Pitting, _Loads, _Sizes, _Mesh, _Verdict, ArrayOutputs):
    pass
