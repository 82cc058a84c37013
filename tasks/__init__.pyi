# Made from the tasks' declarations by `make reference`. Do not edit.
# ruff: noqa: E501

# An array task's second overload also admits plain numbers, which its first has already taken.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from dataclasses import dataclass
from typing import Any, Generic, Literal, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.fields import choice, integer, number, output
from gearstudy.tasks._declare.markers import Unit, vectorized
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.views import Line, Picture, Views

__all__ = [
    "InputError",
    "InvalidDesign",
    "Line",
    "Picture",
    "Task",
    "Unit",
    "Views",
    "bevel_root_optimize",
    "bevel_root_stress",
    "choice",
    "gear_pair",
    "integer",
    "involute_fit",
    "loaded_contact",
    "number",
    "output",
    "reducer",
    "root_optimize",
    "root_stress",
    "spiral_bevel",
    "tooth_vibration",
    "vectorized",
]

class _SupportsArray(Protocol):
    def __array__(self) -> NDArray[Any]: ...

class _Table(Protocol):
    def keys(self) -> Any: ...

_Int: TypeAlias = int | np.integer[Any]
_Quantity: TypeAlias = float | str | np.floating[Any] | np.integer[Any]
_Array: TypeAlias = list[Any] | tuple[Any, ...] | range | _SupportsArray
_Floats: TypeAlias = NDArray[np.float64]

# The types of an array task's outputs, which depend on whether it was called with arrays.
_F = TypeVar("_F")
_I = TypeVar("_I")
_B = TypeVar("_B")
_OptionalF = TypeVar("_OptionalF")
_OptionalI = TypeVar("_OptionalI")
_Message = TypeVar("_Message")

@dataclass(frozen=True, kw_only=True)
class _GearPairResult(Generic[_F, _I, _OptionalF, _OptionalI, _Message]):
    contact_safety: _F
    """safety against pitting, of the weaker member."""
    bending_safety: _F
    """safety against root breakage, of the weaker member."""
    torque_capacity: _F
    """pinion torque at which a safety meets its minimum; an estimate, as the load factors are held.
    Unit: N*m.
    """
    min_margin: _F
    """the least of the margins; the pair is feasible from 0 up."""
    design_pinion_teeth: _I
    """z1."""
    gear_teeth: _I
    """z2."""
    actual_ratio: _F
    """u = z2/z1."""
    design_center_distance: _F
    """centre distance a. Unit: mm."""
    working_pressure_angle: _F
    """transverse working pressure angle α_w. Unit: degrees."""
    gear_profile_shift: _F
    """x2. Unit: modules."""
    design_tip_alteration: _F
    """k. Unit: modules."""
    circumferential_backlash: _F
    """j_t. Unit: mm."""
    transverse_contact_ratio: _F
    """ε_α."""
    overlap_ratio: _F
    """ε_β."""
    total_contact_ratio: _F
    """ε_γ."""
    pinion_specific_sliding: _F
    """ζ at the pinion's root."""
    gear_specific_sliding: _F
    """ζ at the gear's root."""
    volume: _F
    """size index: both tip cylinders, or a ring's root cylinder. Unit: mm^3."""
    pinion_pitch_diameter: _F
    """the pinion's reference diameter d. Unit: mm."""
    gear_pitch_diameter: _F
    """the gear's reference diameter d. Unit: mm."""
    pinion_base_diameter: _F
    """the pinion's d_b. Unit: mm."""
    gear_base_diameter: _F
    """the gear's d_b. Unit: mm."""
    pinion_tip_diameter: _F
    """the pinion's d_a. Unit: mm."""
    gear_tip_diameter: _F
    """the gear's d_a. Unit: mm."""
    pinion_root_diameter: _F
    """the pinion's d_f. Unit: mm."""
    gear_root_diameter: _F
    """the gear's d_f. Unit: mm."""
    pinion_form_diameter: _F
    """d_F, where the pinion's involute begins. Unit: mm."""
    gear_form_diameter: _F
    """d_F, where the gear's involute begins. Unit: mm."""
    pinion_active_diameter: _F
    """d_N, where contact on the pinion begins. Unit: mm."""
    gear_active_diameter: _F
    """d_N, where contact on the gear begins. Unit: mm."""
    pinion_tip_thickness: _F
    """the pinion's normal top land s_a. Unit: mm."""
    gear_tip_thickness: _F
    """the gear's normal top land s_a. Unit: mm."""
    pinion_span_teeth: _I
    """teeth in the pinion's span."""
    gear_span_teeth: _OptionalI
    """teeth in the gear's span; none for a ring."""
    pinion_span: _F
    """the pinion's base tangent length W. Unit: mm."""
    gear_span: _OptionalF
    """the gear's W; none for a ring. Unit: mm."""
    pinion_ball_dimension: _OptionalF
    """M, over two balls on the pinion. Unit: mm."""
    gear_ball_dimension: _OptionalF
    """M, over two balls, or between them in a ring. Unit: mm."""
    pinion_torque: _F
    """T. Unit: N*m."""
    pitch_line_velocity: _F
    """v_w, on the working pitch circle. Unit: m/s."""
    tangential_force: _F
    """nominal F_t, on the reference circle. Unit: N."""
    radial_force: _F
    """F_t tan α_t. Unit: N."""
    axial_force: _F
    """F_t tan β; 0 if double helical. Unit: N."""
    mesh_stiffness: _F
    """c_γα. Unit: N/(mm*um)."""
    resonance_ratio: _F
    """N, the speed over the resonance speed."""
    effective_misalignment: _F
    """F_βy, after running-in. Unit: µm."""
    applied_dynamic_factor: _F
    """K_v as used."""
    applied_face_load_factor: _F
    """K_Hβ as used."""
    applied_root_face_load_factor: _F
    """K_Fβ as used."""
    applied_transverse_load_factor: _F
    """K_Hα as used."""
    applied_root_transverse_load_factor: _F
    """K_Fα as used."""
    nominal_contact_stress: _F
    """σ_H0, at the pitch point. Unit: MPa."""
    pinion_contact_stress: _F
    """the pinion's σ_H. Unit: MPa."""
    gear_contact_stress: _F
    """the gear's σ_H. Unit: MPa."""
    pinion_contact_strength: _F
    """the pinion's σ_HG. Unit: MPa."""
    gear_contact_strength: _F
    """the gear's σ_HG. Unit: MPa."""
    pinion_contact_safety: _F
    """the pinion's S_H = σ_HG/σ_H."""
    gear_contact_safety: _F
    """the gear's S_H."""
    pinion_form_factor: _F
    """the pinion's Y_F."""
    gear_form_factor: _F
    """the gear's Y_F."""
    pinion_stress_correction_factor: _F
    """the pinion's Y_S."""
    gear_stress_correction_factor: _F
    """the gear's Y_S."""
    pinion_nominal_bending_stress: _F
    """the pinion's σ_F0. Unit: MPa."""
    gear_nominal_bending_stress: _F
    """the gear's σ_F0. Unit: MPa."""
    pinion_bending_stress: _F
    """the pinion's σ_F. Unit: MPa."""
    gear_bending_stress: _F
    """the gear's σ_F. Unit: MPa."""
    pinion_bending_strength: _F
    """the pinion's σ_FG. Unit: MPa."""
    gear_bending_strength: _F
    """the gear's σ_FG. Unit: MPa."""
    pinion_bending_safety: _F
    """the pinion's S_F = σ_FG/σ_F."""
    gear_bending_safety: _F
    """the gear's S_F."""
    applied_friction: _F
    """μ as used."""
    loss_factor: _F
    """H_V."""
    power_loss: _F
    """lost to tooth friction; bearings, seals and churning come on top. Unit: kW."""
    efficiency: _F
    """100 (1 − μ H_V). Unit: %."""
    contact_margin: _F
    """contact_safety over its minimum, less 1."""
    bending_margin: _F
    """bending_safety over its minimum, less 1."""
    undercut_margin: _F
    """profile shift to spare before the tool undercuts. Unit: modules."""
    tip_thickness_margin: _F
    """the thinner top land, less its minimum. Unit: modules."""
    clearance_margin: _F
    """the smaller tip clearance, less its minimum. Unit: modules."""
    interference_margin: _F
    """how far the mate's tip stays off the fillet. Unit: modules."""
    tip_interference_margin: _F
    """gap as an internal pair's tips pass; 1 if external. Unit: modules."""
    contact_ratio_margin: _F
    """ε_α, less its minimum."""
    notch_margin: _F
    """how far the notch parameter q_s lies inside 1 to 8, where Y_S holds."""
    resonance_margin: _F
    """how far N lies outside the main resonance range."""
    message: _Message
    """Why each design of an array is invalid, or None."""

@overload
def gear_pair(
    *,
    torque: _Quantity | None = 500.0,
    power: _Quantity | None = None,
    speed: _Quantity = 1500.0,
    life: _Quantity | None = None,
    application_factor: _Quantity = 1.25,
    mesh: Literal["external", "internal"] = "external",
    helices: _Int = 1,
    pinion_teeth: _Int | None = None,
    ratio: _Quantity | None = 3.0,
    mate_teeth: _Int | None = None,
    module: _Quantity = 4.0,
    pressure_angle: _Quantity = 20.0,
    helix_angle: _Quantity = 0.0,
    face_width: _Quantity = 50.0,
    pinion_extra_width: _Quantity = 0.0,
    profile_shift: _Quantity = 0.0,
    mate_profile_shift: _Quantity | None = 0.0,
    center_distance: _Quantity | None = None,
    tip_alteration: _Quantity | None = None,
    addendum: _Quantity = 1.0,
    gear_addendum: _Quantity | None = None,
    dedendum: _Quantity = 1.25,
    gear_dedendum: _Quantity | None = None,
    tool_radius: _Quantity | None = None,
    gear_tool_radius: _Quantity | None = None,
    tooth_thinning: _Quantity = 0.0,
    gear_tooth_thinning: _Quantity | None = None,
    protuberance: _Quantity = 0.0,
    cutter_teeth: _Int | None = None,
    gear_rim_thickness: _Quantity | None = None,
    ball_diameter: _Quantity | None = None,
    gear_ball_diameter: _Quantity | None = None,
    accuracy_grade: _Int = 6,
    gear_accuracy_grade: _Int | None = None,
    flank_roughness: _Quantity = 0.003,
    gear_flank_roughness: _Quantity | None = None,
    root_roughness: _Quantity = 0.01,
    flank_modification: Literal["none", "standard", "optimized"] = "none",
    tip_relief: _Quantity | None = None,
    helix_modification: Literal[
        "none", "light-crowning", "crowning", "correction", "correction-crowning", "end-relief"
    ] = "none",
    material: Literal[
        "case-hardened", "induction-hardened", "nitrided", "through-hardened", "normalized"
    ] = "case-hardened",
    gear_material: Literal[
        "case-hardened", "induction-hardened", "nitrided", "through-hardened", "normalized"
    ]
    | None = None,
    hardness: _Quantity | None = None,
    gear_hardness: _Quantity | None = None,
    contact_limit: _Quantity | None = None,
    gear_contact_limit: _Quantity | None = None,
    bending_limit: _Quantity | None = None,
    gear_bending_limit: _Quantity | None = None,
    yield_strength: _Quantity = 500.0,
    gear_yield_strength: _Quantity | None = None,
    youngs_modulus: _Quantity = 206000.0,
    gear_youngs_modulus: _Quantity | None = None,
    poisson_ratio: _Quantity = 0.3,
    density: _Quantity = 7830.0,
    pitting: Literal["none", "limited"] = "none",
    long_life_factor: _Quantity = 0.85,
    oil_viscosity: _Quantity = 100.0,
    oil_temperature: _Quantity = 70.0,
    friction: _Quantity | None = None,
    contact_pattern: Literal["unchecked", "favorable"] = "unchecked",
    pinion_offset: _Quantity = 0.0,
    bearing_span: _Quantity | None = None,
    shaft_diameter: _Quantity | None = None,
    shaft_constant: _Quantity = 0.48,
    shaft_misalignment: _Quantity | None = None,
    mesh_misalignment: _Quantity | None = None,
    dynamic_factor: _Quantity | None = None,
    face_load_factor: _Quantity | None = None,
    root_face_load_factor: _Quantity | None = None,
    transverse_load_factor: _Quantity | None = None,
    root_transverse_load_factor: _Quantity | None = None,
    pinion_root_stress_ratio: _Quantity = 1.0,
    gear_root_stress_ratio: _Quantity = 1.0,
    min_contact_safety: _Quantity = 1.0,
    min_bending_safety: _Quantity = 1.4,
    min_contact_ratio: _Quantity = 1.1,
    min_tip_thickness: _Quantity = 0.25,
    min_tip_clearance: _Quantity = 0.1,
) -> _GearPairResult[float, int, float | None, int | None, None]:
    """Size and rate a spur, helical or internal pair by ISO 21771 and ISO 6336:2019.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in". Any input but
    a table may be an array. Arrays are broadcast, and every output is then an array. An invalid
    design gets NaN, and its cause in the output `message`.

    Parameters
    ----------
    torque : float or str, default 500.0
        pinion torque T. Unit: N*m. Range: above 0.
    power : float or str, optional
        power at the pinion. Unit: kW. Range: above 0. Replaces `torque`.
    speed : float or str, default 1500.0
        pinion speed n. Unit: rpm. Range: above 0.
    life : float or str, optional
        required life; unset: rated at the endurance limit. Unit: hours. Range: above 0.
    application_factor : float, default 1.25
        K_A, times any mesh load factor. Range: at least 1.
    mesh : {'external', 'internal'}, default 'external'
        internal: the gear is a ring.
    helices : int, default 1
        2 is double helical. Range: 1 to 2.
    pinion_teeth : int, optional
        z1; unset: the most that fit center_distance at this ratio, or else 24. Range: 6 to 500.
    ratio : float, default 3.0
        wanted ratio; the gear gets the nearest whole number of teeth. Range: 1 to 20.
    mate_teeth : int, optional
        the gear's teeth z2. Range: 6 to 2000. Replaces `ratio`.
    module : float or str, default 4.0
        normal module m. Unit: mm. Range: 0.2 to 70. It also takes a diametral pitch, such as "10
        DP".
    pressure_angle : float or str, default 20.0
        normal pressure angle α. Unit: degrees. Range: 14 to 30.
    helix_angle : float or str, default 0.0
        helix angle β. Unit: degrees. Range: 0 to 45.
    face_width : float or str, default 50.0
        width b in contact; of both helices, without the gap. Unit: mm. Range: above 0.
    pinion_extra_width : float or str, default 0.0
        by how much the pinion is wider than that. Unit: mm. Range: at least 0.
    profile_shift : float or str, default 0.0
        the pinion's profile shift x1. Unit: modules. Range: -1 to 1.5.
    mate_profile_shift : float or str, default 0.0
        the gear's x2; a positive one thickens a ring's teeth too. Unit: modules. Range: -2 to 2.
    center_distance : float or str, optional
        centre distance a; x2 then follows from it. Unit: mm. Range: above 0. Replaces
        `mate_profile_shift`.
    tip_alteration : float or str, optional
        k, added to both addenda; unset: keeps the tip clearance (ring: 0). Unit: modules. Range: -1
        to 0.5.
    addendum : float or str, default 1.0
        the basic rack's addendum h_a. Unit: modules. Range: 0.5 to 1.7.
    gear_addendum : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.5 to 1.7.
    dedendum : float or str, default 1.25
        its dedendum h_f, which is the tool's addendum. Unit: modules. Range: 0.6 to 2.
    gear_dedendum : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.6 to 2.
    tool_radius : float or str, optional
        tool's tip radius; unset: the largest that fits, to 0.38 (ring: 0.2). Unit: modules. Range:
        0.001 to 0.6.
    gear_tool_radius : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.001 to 0.6.
    tooth_thinning : float or str, default 0.0
        normal arc A_s taken off each tooth, for backlash. Unit: mm. Range: at least 0.
    gear_tooth_thinning : float or str, optional
        the gear's own; unset: as for the pinion. Unit: mm. Range: at least 0.
    protuberance : float or str, default 0.0
        undercut s_pr left after grinding, on external teeth. Unit: mm. Range: at least 0.
    cutter_teeth : int, optional
        teeth of the ring's cutter; unset: z1. Range: 6 to 500. Applies only when mesh = internal.
    gear_rim_thickness : float or str, optional
        the gear's rim s_R under its root; unset: solid. Unit: mm. Range: above 0.
    ball_diameter : float or str, optional
        of the measuring balls or pins; unset: 1.7 modules. Unit: mm. Range: above 0.
    gear_ball_diameter : float or str, optional
        the gear's own; unset: as for the pinion. Unit: mm. Range: above 0.
    accuracy_grade : int, default 6
        ISO 1328-1:2013 class Q; lower is finer. Range: 1 to 11.
    gear_accuracy_grade : int, optional
        the gear's own; unset: as for the pinion. Range: 1 to 11.
    flank_roughness : float or str, default 0.003
        Rz of the flanks, about 6 Ra. Unit: mm. Range: 0.0005 to 0.04.
    gear_flank_roughness : float or str, optional
        the gear's own; unset: as for the pinion. Unit: mm. Range: 0.0005 to 0.04.
    root_roughness : float or str, default 0.01
        Rz of the fillets. Unit: mm. Range: 0.001 to 0.04.
    flank_modification : {'none', 'standard', 'optimized'}, default 'none'
        standard: relief from experience; optimized: made for this load.
    tip_relief : float or str, optional
        C_a, for K_v in class 5 or finer; unset: what running-in gives. Unit: µm. Range: 0 to 500.
        Applies only when dynamic_factor is unset and accuracy_grade = 1, 2, 3, 4 or 5 and
        gear_accuracy_grade is unset, or when dynamic_factor is unset and accuracy_grade = 1, 2, 3,
        4 or 5 and gear_accuracy_grade = 1, 2, 3, 4 or 5.
    helix_modification : {'none', 'light-crowning', 'crowning', 'correction', 'correction-crowning', 'end-relief'}, default 'none'
        crowning or correction of the lead.
    material : {'case-hardened', 'induction-hardened', 'nitrided', 'through-hardened', 'normalized'}, default 'case-hardened'
        steel of ISO 6336-5, quality MQ.
    gear_material : {'case-hardened', 'induction-hardened', 'nitrided', 'through-hardened', 'normalized'}, optional
        the gear's own, which inherits neither the hardness nor the limits.
    hardness : float, optional
        unset: induction-hardened 550 HV, through-hardened 300 HV, normalized 180 HB. Range: above
        0. Applies only when material = induction-hardened, through-hardened or normalized and
        contact_limit is unset, or when material = induction-hardened, through-hardened or
        normalized and bending_limit is unset.
    gear_hardness : float, optional
        the gear's own; unset: as for the pinion. Range: above 0. Applies only when gear_material =
        induction-hardened, through-hardened or normalized, or when gear_material is unset and
        material = induction-hardened, through-hardened or normalized.
    contact_limit : float or str, optional
        σ_Hlim; unset: the material's. Unit: MPa. Range: 200 to 2500.
    gear_contact_limit : float or str, optional
        the gear's own; unset: as for the pinion. Unit: MPa. Range: 200 to 2500.
    bending_limit : float or str, optional
        σ_Flim; unset: the material's. Unit: MPa. Range: 50 to 1000.
    gear_bending_limit : float or str, optional
        the gear's own; unset: as for the pinion. Unit: MPa. Range: 50 to 1000.
    yield_strength : float or str, default 500.0
        σ_S, for a soft steel's notch sensitivity. Unit: MPa. Range: 200 to 1500. Applies only when
        material = through-hardened or normalized, or when gear_material = through-hardened or
        normalized and gear_yield_strength is unset.
    gear_yield_strength : float or str, optional
        the gear's own; unset: as for the pinion. Unit: MPa. Range: 200 to 1500. Applies only when
        gear_material = through-hardened or normalized, or when gear_material is unset and material
        = through-hardened or normalized.
    youngs_modulus : float or str, default 206000.0
        Young's modulus E. Unit: MPa. Range: above 0.
    gear_youngs_modulus : float or str, optional
        the gear's own; unset: as for the pinion. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio. Range: 0 to 0.49.
    density : float or str, default 7830.0
        density, for the resonance speed. Unit: kg/m^3. Range: above 0.
    pitting : {'none', 'limited'}, default 'none'
        how much pitting is allowed. Applies only when life is given.
    long_life_factor : float, default 0.85
        both life factors at 1e10 cycles. Range: 0.85 to 1. Applies only when life is given.
    oil_viscosity : float or str, default 100.0
        the oil's viscosity at 40 °C: its ISO VG. Unit: mm^2/s. Range: 10 to 1000.
    oil_temperature : float or str, default 70.0
        the oil's temperature, for the loss. Unit: °C. Range: -20 to 150. Applies only when friction
        is unset.
    friction : float, optional
        μ, for the loss; unset: that of a mineral oil. Range: 0 to 0.3.
    contact_pattern : {'unchecked', 'favorable'}, default 'unchecked'
        favorable: once the pattern has been checked in the housing.
    pinion_offset : float or str, default 0.0
        from the middle of the bearing span. Unit: mm. Range: at least 0. Applies only when
        shaft_misalignment is unset.
    bearing_span : float or str, optional
        of the pinion's shaft. Unit: mm. Range: above 0. Applies only when pinion_offset is not 0
        and shaft_misalignment is unset.
    shaft_diameter : float or str, optional
        of the pinion's shaft. Unit: mm. Range: above 0. Applies only when pinion_offset is not 0
        and shaft_misalignment is unset.
    shaft_constant : float, default 0.48
        K′: ±0.48 offset towards or from the torqued end (±0.8 with no stiffening pinion); 1.33
        overhung. Range: -2 to 2. Applies only when pinion_offset is not 0 and shaft_misalignment is
        unset.
    shaft_misalignment : float or str, optional
        f_sh, from deflection; unset: estimated. Unit: µm. Range: 0 to 1000.
    mesh_misalignment : float or str, optional
        f_ma, from manufacture; unset: from the class. Unit: µm. Range: 0 to 1000. Applies only when
        contact_pattern = unchecked.
    dynamic_factor : float, optional
        K_v; unset: method B. Range: at least 1.
    face_load_factor : float, optional
        K_Hβ, such as loaded-contact's; unset: estimated by method C. Range: at least 1.
    root_face_load_factor : float, optional
        K_Fβ; unset: from K_Hβ. Range: at least 1.
    transverse_load_factor : float, optional
        K_Hα; unset: method B. Range: at least 1.
    root_transverse_load_factor : float, optional
        K_Fα; unset: a given K_Hα, or else method B. Range: at least 1.
    pinion_root_stress_ratio : float, default 1.0
        scales the pinion's nominal root stress: root-optimize's tension / baseline_tension. Range:
        above 0.
    gear_root_stress_ratio : float, default 1.0
        the same for the gear. Range: above 0.
    min_contact_safety : float, default 1.0
        least safety against pitting. Range: above 0.
    min_bending_safety : float, default 1.4
        least safety against root breakage. Range: above 0.
    min_contact_ratio : float, default 1.1
        least transverse contact ratio. Range: above 0.
    min_tip_thickness : float or str, default 0.25
        least top land of either member. Unit: modules. Range: at least 0.
    min_tip_clearance : float or str, default 0.1
        least gap between a tip and the mate's root. Unit: modules. Range: at least 0.

    Returns
    -------
    contact_safety : float
        safety against pitting, of the weaker member.
    bending_safety : float
        safety against root breakage, of the weaker member.
    torque_capacity : float
        pinion torque at which a safety meets its minimum; an estimate, as the load factors are
        held. Unit: N*m.
    min_margin : float
        the least of the margins; the pair is feasible from 0 up.
    design_pinion_teeth : int
        z1.
    gear_teeth : int
        z2.
    actual_ratio : float
        u = z2/z1.
    design_center_distance : float
        centre distance a. Unit: mm.
    working_pressure_angle : float
        transverse working pressure angle α_w. Unit: degrees.
    gear_profile_shift : float
        x2. Unit: modules.
    design_tip_alteration : float
        k. Unit: modules.
    circumferential_backlash : float
        j_t. Unit: mm.
    transverse_contact_ratio : float
        ε_α.
    overlap_ratio : float
        ε_β.
    total_contact_ratio : float
        ε_γ.
    pinion_specific_sliding : float
        ζ at the pinion's root.
    gear_specific_sliding : float
        ζ at the gear's root.
    volume : float
        size index: both tip cylinders, or a ring's root cylinder. Unit: mm^3.
    pinion_pitch_diameter : float
        the pinion's reference diameter d. Unit: mm.
    gear_pitch_diameter : float
        the gear's reference diameter d. Unit: mm.
    pinion_base_diameter : float
        the pinion's d_b. Unit: mm.
    gear_base_diameter : float
        the gear's d_b. Unit: mm.
    pinion_tip_diameter : float
        the pinion's d_a. Unit: mm.
    gear_tip_diameter : float
        the gear's d_a. Unit: mm.
    pinion_root_diameter : float
        the pinion's d_f. Unit: mm.
    gear_root_diameter : float
        the gear's d_f. Unit: mm.
    pinion_form_diameter : float
        d_F, where the pinion's involute begins. Unit: mm.
    gear_form_diameter : float
        d_F, where the gear's involute begins. Unit: mm.
    pinion_active_diameter : float
        d_N, where contact on the pinion begins. Unit: mm.
    gear_active_diameter : float
        d_N, where contact on the gear begins. Unit: mm.
    pinion_tip_thickness : float
        the pinion's normal top land s_a. Unit: mm.
    gear_tip_thickness : float
        the gear's normal top land s_a. Unit: mm.
    pinion_span_teeth : int
        teeth in the pinion's span.
    gear_span_teeth : int or None
        teeth in the gear's span; none for a ring.
    pinion_span : float
        the pinion's base tangent length W. Unit: mm.
    gear_span : float or None
        the gear's W; none for a ring. Unit: mm.
    pinion_ball_dimension : float or None
        M, over two balls on the pinion. Unit: mm.
    gear_ball_dimension : float or None
        M, over two balls, or between them in a ring. Unit: mm.
    pinion_torque : float
        T. Unit: N*m.
    pitch_line_velocity : float
        v_w, on the working pitch circle. Unit: m/s.
    tangential_force : float
        nominal F_t, on the reference circle. Unit: N.
    radial_force : float
        F_t tan α_t. Unit: N.
    axial_force : float
        F_t tan β; 0 if double helical. Unit: N.
    mesh_stiffness : float
        c_γα. Unit: N/(mm*um).
    resonance_ratio : float
        N, the speed over the resonance speed.
    effective_misalignment : float
        F_βy, after running-in. Unit: µm.
    applied_dynamic_factor : float
        K_v as used.
    applied_face_load_factor : float
        K_Hβ as used.
    applied_root_face_load_factor : float
        K_Fβ as used.
    applied_transverse_load_factor : float
        K_Hα as used.
    applied_root_transverse_load_factor : float
        K_Fα as used.
    nominal_contact_stress : float
        σ_H0, at the pitch point. Unit: MPa.
    pinion_contact_stress : float
        the pinion's σ_H. Unit: MPa.
    gear_contact_stress : float
        the gear's σ_H. Unit: MPa.
    pinion_contact_strength : float
        the pinion's σ_HG. Unit: MPa.
    gear_contact_strength : float
        the gear's σ_HG. Unit: MPa.
    pinion_contact_safety : float
        the pinion's S_H = σ_HG/σ_H.
    gear_contact_safety : float
        the gear's S_H.
    pinion_form_factor : float
        the pinion's Y_F.
    gear_form_factor : float
        the gear's Y_F.
    pinion_stress_correction_factor : float
        the pinion's Y_S.
    gear_stress_correction_factor : float
        the gear's Y_S.
    pinion_nominal_bending_stress : float
        the pinion's σ_F0. Unit: MPa.
    gear_nominal_bending_stress : float
        the gear's σ_F0. Unit: MPa.
    pinion_bending_stress : float
        the pinion's σ_F. Unit: MPa.
    gear_bending_stress : float
        the gear's σ_F. Unit: MPa.
    pinion_bending_strength : float
        the pinion's σ_FG. Unit: MPa.
    gear_bending_strength : float
        the gear's σ_FG. Unit: MPa.
    pinion_bending_safety : float
        the pinion's S_F = σ_FG/σ_F.
    gear_bending_safety : float
        the gear's S_F.
    applied_friction : float
        μ as used.
    loss_factor : float
        H_V.
    power_loss : float
        lost to tooth friction; bearings, seals and churning come on top. Unit: kW.
    efficiency : float
        100 (1 − μ H_V). Unit: %.
    contact_margin : float
        contact_safety over its minimum, less 1.
    bending_margin : float
        bending_safety over its minimum, less 1.
    undercut_margin : float
        profile shift to spare before the tool undercuts. Unit: modules.
    tip_thickness_margin : float
        the thinner top land, less its minimum. Unit: modules.
    clearance_margin : float
        the smaller tip clearance, less its minimum. Unit: modules.
    interference_margin : float
        how far the mate's tip stays off the fillet. Unit: modules.
    tip_interference_margin : float
        gap as an internal pair's tips pass; 1 if external. Unit: modules.
    contact_ratio_margin : float
        ε_α, less its minimum.
    notch_margin : float
        how far the notch parameter q_s lies inside 1 to 8, where Y_S holds.
    resonance_margin : float
        how far N lies outside the main resonance range.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``contact_margin >= 0``
    - ``bending_margin >= 0``
    - ``undercut_margin >= 0``
    - ``tip_thickness_margin >= 0``
    - ``clearance_margin >= 0``
    - ``interference_margin >= 0``
    - ``tip_interference_margin >= 0``
    - ``contact_ratio_margin >= 0``
    - ``notch_margin >= 0``
    - ``resonance_margin >= 0``
    """

@overload
def gear_pair(
    *,
    torque: _Quantity | _Array | None = 500.0,
    power: _Quantity | _Array | None = None,
    speed: _Quantity | _Array = 1500.0,
    life: _Quantity | _Array | None = None,
    application_factor: _Quantity | _Array = 1.25,
    mesh: Literal["external", "internal"] | _Array = "external",
    helices: _Int | _Array = 1,
    pinion_teeth: _Int | _Array | None = None,
    ratio: _Quantity | _Array | None = 3.0,
    mate_teeth: _Int | _Array | None = None,
    module: _Quantity | _Array = 4.0,
    pressure_angle: _Quantity | _Array = 20.0,
    helix_angle: _Quantity | _Array = 0.0,
    face_width: _Quantity | _Array = 50.0,
    pinion_extra_width: _Quantity | _Array = 0.0,
    profile_shift: _Quantity | _Array = 0.0,
    mate_profile_shift: _Quantity | _Array | None = 0.0,
    center_distance: _Quantity | _Array | None = None,
    tip_alteration: _Quantity | _Array | None = None,
    addendum: _Quantity | _Array = 1.0,
    gear_addendum: _Quantity | _Array | None = None,
    dedendum: _Quantity | _Array = 1.25,
    gear_dedendum: _Quantity | _Array | None = None,
    tool_radius: _Quantity | _Array | None = None,
    gear_tool_radius: _Quantity | _Array | None = None,
    tooth_thinning: _Quantity | _Array = 0.0,
    gear_tooth_thinning: _Quantity | _Array | None = None,
    protuberance: _Quantity | _Array = 0.0,
    cutter_teeth: _Int | _Array | None = None,
    gear_rim_thickness: _Quantity | _Array | None = None,
    ball_diameter: _Quantity | _Array | None = None,
    gear_ball_diameter: _Quantity | _Array | None = None,
    accuracy_grade: _Int | _Array = 6,
    gear_accuracy_grade: _Int | _Array | None = None,
    flank_roughness: _Quantity | _Array = 0.003,
    gear_flank_roughness: _Quantity | _Array | None = None,
    root_roughness: _Quantity | _Array = 0.01,
    flank_modification: Literal["none", "standard", "optimized"] | _Array = "none",
    tip_relief: _Quantity | _Array | None = None,
    helix_modification: Literal[
        "none", "light-crowning", "crowning", "correction", "correction-crowning", "end-relief"
    ]
    | _Array = "none",
    material: Literal["case-hardened", "induction-hardened", "nitrided", "through-hardened", "normalized"]
    | _Array = "case-hardened",
    gear_material: Literal[
        "case-hardened", "induction-hardened", "nitrided", "through-hardened", "normalized"
    ]
    | _Array
    | None = None,
    hardness: _Quantity | _Array | None = None,
    gear_hardness: _Quantity | _Array | None = None,
    contact_limit: _Quantity | _Array | None = None,
    gear_contact_limit: _Quantity | _Array | None = None,
    bending_limit: _Quantity | _Array | None = None,
    gear_bending_limit: _Quantity | _Array | None = None,
    yield_strength: _Quantity | _Array = 500.0,
    gear_yield_strength: _Quantity | _Array | None = None,
    youngs_modulus: _Quantity | _Array = 206000.0,
    gear_youngs_modulus: _Quantity | _Array | None = None,
    poisson_ratio: _Quantity | _Array = 0.3,
    density: _Quantity | _Array = 7830.0,
    pitting: Literal["none", "limited"] | _Array = "none",
    long_life_factor: _Quantity | _Array = 0.85,
    oil_viscosity: _Quantity | _Array = 100.0,
    oil_temperature: _Quantity | _Array = 70.0,
    friction: _Quantity | _Array | None = None,
    contact_pattern: Literal["unchecked", "favorable"] | _Array = "unchecked",
    pinion_offset: _Quantity | _Array = 0.0,
    bearing_span: _Quantity | _Array | None = None,
    shaft_diameter: _Quantity | _Array | None = None,
    shaft_constant: _Quantity | _Array = 0.48,
    shaft_misalignment: _Quantity | _Array | None = None,
    mesh_misalignment: _Quantity | _Array | None = None,
    dynamic_factor: _Quantity | _Array | None = None,
    face_load_factor: _Quantity | _Array | None = None,
    root_face_load_factor: _Quantity | _Array | None = None,
    transverse_load_factor: _Quantity | _Array | None = None,
    root_transverse_load_factor: _Quantity | _Array | None = None,
    pinion_root_stress_ratio: _Quantity | _Array = 1.0,
    gear_root_stress_ratio: _Quantity | _Array = 1.0,
    min_contact_safety: _Quantity | _Array = 1.0,
    min_bending_safety: _Quantity | _Array = 1.4,
    min_contact_ratio: _Quantity | _Array = 1.1,
    min_tip_thickness: _Quantity | _Array = 0.25,
    min_tip_clearance: _Quantity | _Array = 0.1,
) -> _GearPairResult[_Floats, _Floats, _Floats, _Floats, NDArray[np.object_]]: ...

@dataclass(frozen=True, kw_only=True)
class _LoadedContactResult:
    worst_te_peak_to_peak: float
    """transmission error, peak to peak. Unit: µm."""
    worst_te_harmonic_1: float
    """its amplitude at the mesh frequency. Unit: µm."""
    worst_contact_pressure: float
    """Hertz pressure. Unit: MPa."""
    worst_face_load_factor: float
    """K_Hβ; often that of the least torque."""
    worst_pinion_root_stress: float
    """tension in the pinion's fillet. Unit: MPa."""
    worst_gear_root_stress: float
    """tension in the gear's fillet. Unit: MPa."""
    worst_tip_load_share: float
    """share of the load that tips carry off the path of contact. Unit: %."""
    torques: _Floats
    """the torques, rising. Unit: N*m."""
    te_by_torque: _Floats
    """the greatest peak to peak at each torque. Unit: µm."""
    face_load_factor_by_torque: _Floats
    """the greatest K_Hβ at each torque."""
    harris_map: _Floats
    """each torque's te_curve without tolerance, end to end. Unit: µm."""
    te_curve: _Floats
    """δ, the gear's lag at each position. Unit: µm."""
    te_mean: float
    """its mean. Unit: µm."""
    te_peak_to_peak: float
    """its greatest less its least. Unit: µm."""
    te_harmonic_1: float
    """its amplitude at the mesh frequency. Unit: µm."""
    te_harmonic_2: float
    """at twice that frequency. Unit: µm."""
    te_harmonic_3: float
    """at three times that frequency. Unit: µm."""
    stiffness_curve: _Floats
    """tangent stiffness (dF/dδ)/b at each position. Unit: N/(mm*um)."""
    mesh_stiffness: float
    """its mean. Unit: N/(mm*um)."""
    pressure_curve: _Floats
    """greatest Hertz pressure at each position. Unit: MPa."""
    contact_pressure: float
    """the greatest of all. Unit: MPa."""
    contact_pattern: _Floats
    """greatest pressure in each slice: 16 rows up the pinion's active flank, end to end. Unit: MPa."""
    face_load: _Floats
    """each slice's mean line load, from the leading end. Unit: N/mm."""
    face_load_factor: float
    """K_Hβ, the greatest face_load over the mean."""
    load_share: _Floats
    """one tooth pair's share of the load, from first touch to last."""
    max_load_share: float
    """the greatest."""
    tip_contact: bool
    """whether any load lies off the theoretical path of contact."""
    tip_load_share: float
    """that load's mean share. Unit: %."""
    pinion_root_curve: _Floats
    """the pinion's greatest fillet tension at each position. Unit: MPa."""
    gear_root_curve: _Floats
    """the same for the gear. Unit: MPa."""
    pinion_root_stress: float
    """the pinion's greatest of all. Unit: MPa."""
    gear_root_stress: float
    """the gear's. Unit: MPa."""
    loss_factor: float
    """H_V."""
    efficiency: float
    """100 (1 − μ H_V). Unit: %."""
    gear_teeth: int
    """z2."""
    actual_ratio: float
    """u = z2/z1."""
    gear_profile_shift: float
    """x2. Unit: modules."""
    design_center_distance: float
    """centre distance a. Unit: mm."""
    transverse_contact_ratio: float
    """ε_α."""
    overlap_ratio: float
    """ε_β."""
    tip_thickness_margin: float
    """the thinner top land, less its minimum. Unit: modules."""
    clearance_margin: float
    """the smaller tip clearance, less its minimum. Unit: modules."""
    contact_ratio_margin: float
    """ε_α, less its minimum."""

def loaded_contact(
    *,
    torque: _Quantity = 500.0,
    min_torque: _Quantity | None = None,
    torque_steps: _Int = 3,
    misalignment: _Quantity = 0.0,
    load_misalignment: _Quantity = 0.0,
    misalignment_tolerance: _Quantity = 0.0,
    pinion_teeth: _Int = 24,
    ratio: _Quantity | None = 3.0,
    mate_teeth: _Int | None = None,
    module: _Quantity = 4.0,
    pressure_angle: _Quantity = 20.0,
    helix_angle: _Quantity = 0.0,
    face_width: _Quantity = 50.0,
    profile_shift: _Quantity = 0.0,
    mate_profile_shift: _Quantity | None = 0.0,
    center_distance: _Quantity | None = None,
    tip_alteration: _Quantity | None = None,
    addendum: _Quantity = 1.0,
    gear_addendum: _Quantity | None = None,
    dedendum: _Quantity = 1.25,
    gear_dedendum: _Quantity | None = None,
    tool_radius: _Quantity | None = None,
    gear_tool_radius: _Quantity | None = None,
    tooth_thinning: _Quantity = 0.0,
    gear_tooth_thinning: _Quantity | None = None,
    pinion_bore_diameter: _Quantity | None = None,
    gear_bore_diameter: _Quantity | None = None,
    youngs_modulus: _Quantity = 206000.0,
    gear_youngs_modulus: _Quantity | None = None,
    poisson_ratio: _Quantity = 0.3,
    friction: _Quantity = 0.05,
    tip_relief: _Quantity = 0.0,
    gear_tip_relief: _Quantity | None = None,
    tip_relief_length: _Quantity = 1.0,
    gear_tip_relief_length: _Quantity | None = None,
    pinion_end_relief: _Quantity = 0.0,
    gear_end_relief: _Quantity = 0.0,
    end_relief_length: _Quantity = 0.1,
    relief_shape: Literal["linear", "parabolic"] = "linear",
    pinion_profile_crown: _Quantity = 0.0,
    gear_profile_crown: _Quantity = 0.0,
    pinion_lead_crown: _Quantity = 0.0,
    gear_lead_crown: _Quantity = 0.0,
    pinion_profile_slope: _Quantity = 0.0,
    gear_profile_slope: _Quantity = 0.0,
    pinion_lead_slope: _Quantity = 0.0,
    gear_lead_slope: _Quantity = 0.0,
    min_contact_ratio: _Quantity = 1.1,
    min_tip_thickness: _Quantity = 0.25,
    min_tip_clearance: _Quantity = 0.1,
    positions: _Int = 32,
    slices: _Int | None = None,
) -> _LoadedContactResult:
    """Transmission error, contact pressure and root stress of a spur or helical pair with relief and
    crown.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    torque : float or str, default 500.0
        pinion torque T: the greatest, and the nominal case. Unit: N*m. Range: above 0.
    min_torque : float or str, optional
        the least torque; unset: torque alone. Unit: N*m. Range: above 0.
    torque_steps : int, default 3
        torques in equal steps from min_torque to torque. Range: 2 to 20. Applies only when
        min_torque is given.
    misalignment : float or str, default 0.0
        gap at the trailing end of the face, less that at the leading end. Unit: µm.
    load_misalignment : float or str, default 0.0
        more of it at torque, in proportion to the torque. Unit: µm.
    misalignment_tolerance : float or str, default 0.0
        each torque is also run with this much less misalignment, and more. Unit: µm. Range: at
        least 0.
    pinion_teeth : int, default 24
        z1; the pinion drives. Range: 6 to 500.
    ratio : float, default 3.0
        wanted ratio; the gear gets the nearest whole number of teeth. Range: 1 to 20.
    mate_teeth : int, optional
        the gear's teeth z2. Range: 6 to 2000. Replaces `ratio`.
    module : float or str, default 4.0
        normal module m. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10 DP".
    pressure_angle : float or str, default 20.0
        normal pressure angle α. Unit: degrees. Range: 14 to 30.
    helix_angle : float or str, default 0.0
        helix angle β. Unit: degrees. Range: 0 to 45.
    face_width : float or str, default 50.0
        width b of both members, up to 100 modules. Unit: mm. Range: above 0.
    profile_shift : float or str, default 0.0
        the pinion's profile shift x1. Unit: modules. Range: -1 to 1.5.
    mate_profile_shift : float or str, default 0.0
        the gear's x2. Unit: modules. Range: -2 to 2.
    center_distance : float or str, optional
        centre distance a; x2 then follows from it. Unit: mm. Range: above 0. Replaces
        `mate_profile_shift`.
    tip_alteration : float or str, optional
        k, added to both addenda; unset: keeps the tip clearance. Unit: modules. Range: -1 to 0.5.
    addendum : float or str, default 1.0
        the basic rack's addendum h_a. Unit: modules. Range: 0.5 to 1.7.
    gear_addendum : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.5 to 1.7.
    dedendum : float or str, default 1.25
        its dedendum h_f, which is the tool's addendum. Unit: modules. Range: 0.6 to 2.
    gear_dedendum : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.6 to 2.
    tool_radius : float or str, optional
        tool's tip radius; unset: the largest that fits, to 0.38. Unit: modules. Range: 0.05 to 0.6.
    gear_tool_radius : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.05 to 0.6.
    tooth_thinning : float or str, default 0.0
        normal arc A_s taken off each tooth, for backlash. Unit: mm. Range: at least 0.
    gear_tooth_thinning : float or str, optional
        the gear's own; unset: as for the pinion. Unit: mm. Range: at least 0.
    pinion_bore_diameter : float or str, optional
        where the pinion is held; unset: 0.6 of its root diameter. Unit: mm. Range: above 0.
    gear_bore_diameter : float or str, optional
        the same for the gear. Unit: mm. Range: above 0.
    youngs_modulus : float or str, default 206000.0
        Young's modulus E. Unit: MPa. Range: above 0.
    gear_youngs_modulus : float or str, optional
        the gear's own; unset: as for the pinion. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio. Range: 0 to 0.45.
    friction : float, default 0.05
        μ, for the loss only. Range: 0 to 0.3.
    tip_relief : float or str, default 0.0
        C_a, taken off at the tip. Unit: µm. Range: at least 0.
    gear_tip_relief : float or str, optional
        the gear's own; unset: as for the pinion. Unit: µm. Range: at least 0.
    tip_relief_length : float or str, default 1.0
        its length l_a, in roll length. Unit: modules. Range: 0.1 to 5. Applies only when tip_relief
        is not 0, or when gear_tip_relief is not 0 and gear_tip_relief_length is unset.
    gear_tip_relief_length : float or str, optional
        the gear's own; unset: as for the pinion. Unit: modules. Range: 0.1 to 5. Applies only when
        gear_tip_relief is not 0, or when gear_tip_relief is unset and tip_relief is not 0.
    pinion_end_relief : float or str, default 0.0
        C_e, taken off at both ends of the pinion's face. Unit: µm. Range: at least 0.
    gear_end_relief : float or str, default 0.0
        the same for the gear. Unit: µm. Range: at least 0.
    end_relief_length : float, default 0.1
        its length at each end, as a share of the face. Range: 0.02 to 0.5. Applies only when
        pinion_end_relief is not 0, or when gear_end_relief is not 0.
    relief_shape : {'linear', 'parabolic'}, default 'linear'
        of tip and end relief. Applies only when tip_relief is not 0, or when gear_tip_relief is not
        0, or when pinion_end_relief is not 0, or when gear_end_relief is not 0.
    pinion_profile_crown : float or str, default 0.0
        C_α, taken off at both ends of the active profile. Unit: µm. Range: at least 0.
    gear_profile_crown : float or str, default 0.0
        the same for the gear. Unit: µm. Range: at least 0.
    pinion_lead_crown : float or str, default 0.0
        C_β, taken off at both ends of the face. Unit: µm. Range: at least 0.
    gear_lead_crown : float or str, default 0.0
        the same for the gear. Unit: µm. Range: at least 0.
    pinion_profile_slope : float or str, default 0.0
        H_α, taken off more at the tip than at the root. Unit: µm.
    gear_profile_slope : float or str, default 0.0
        the same for the gear. Unit: µm.
    pinion_lead_slope : float or str, default 0.0
        H_β, taken off more at the trailing end; -10 cancels a misalignment of 10. Unit: µm.
    gear_lead_slope : float or str, default 0.0
        the same for the gear. Unit: µm.
    min_contact_ratio : float, default 1.1
        least transverse contact ratio. Range: above 0.
    min_tip_thickness : float or str, default 0.25
        least top land of either member. Unit: modules. Range: at least 0.
    min_tip_clearance : float or str, default 0.1
        least gap between a tip and the mate's root. Unit: modules. Range: at least 0.
    positions : int, default 32
        M, in a mesh cycle. Range: 8 to 256.
    slices : int, optional
        N, across the face; unset: two to a module, from 24 to 60. Range: 4 to 200.

    Returns
    -------
    worst_te_peak_to_peak : float
        transmission error, peak to peak. Unit: µm.
    worst_te_harmonic_1 : float
        its amplitude at the mesh frequency. Unit: µm.
    worst_contact_pressure : float
        Hertz pressure. Unit: MPa.
    worst_face_load_factor : float
        K_Hβ; often that of the least torque.
    worst_pinion_root_stress : float
        tension in the pinion's fillet. Unit: MPa.
    worst_gear_root_stress : float
        tension in the gear's fillet. Unit: MPa.
    worst_tip_load_share : float
        share of the load that tips carry off the path of contact. Unit: %.
    torques : ndarray
        the torques, rising. Unit: N*m.
    te_by_torque : ndarray
        the greatest peak to peak at each torque. Unit: µm.
    face_load_factor_by_torque : ndarray
        the greatest K_Hβ at each torque.
    harris_map : ndarray
        each torque's te_curve without tolerance, end to end. Unit: µm.
    te_curve : ndarray
        δ, the gear's lag at each position. Unit: µm.
    te_mean : float
        its mean. Unit: µm.
    te_peak_to_peak : float
        its greatest less its least. Unit: µm.
    te_harmonic_1 : float
        its amplitude at the mesh frequency. Unit: µm.
    te_harmonic_2 : float
        at twice that frequency. Unit: µm.
    te_harmonic_3 : float
        at three times that frequency. Unit: µm.
    stiffness_curve : ndarray
        tangent stiffness (dF/dδ)/b at each position. Unit: N/(mm*um).
    mesh_stiffness : float
        its mean. Unit: N/(mm*um).
    pressure_curve : ndarray
        greatest Hertz pressure at each position. Unit: MPa.
    contact_pressure : float
        the greatest of all. Unit: MPa.
    contact_pattern : ndarray
        greatest pressure in each slice: 16 rows up the pinion's active flank, end to end. Unit:
        MPa.
    face_load : ndarray
        each slice's mean line load, from the leading end. Unit: N/mm.
    face_load_factor : float
        K_Hβ, the greatest face_load over the mean.
    load_share : ndarray
        one tooth pair's share of the load, from first touch to last.
    max_load_share : float
        the greatest.
    tip_contact : bool
        whether any load lies off the theoretical path of contact.
    tip_load_share : float
        that load's mean share. Unit: %.
    pinion_root_curve : ndarray
        the pinion's greatest fillet tension at each position. Unit: MPa.
    gear_root_curve : ndarray
        the same for the gear. Unit: MPa.
    pinion_root_stress : float
        the pinion's greatest of all. Unit: MPa.
    gear_root_stress : float
        the gear's. Unit: MPa.
    loss_factor : float
        H_V.
    efficiency : float
        100 (1 − μ H_V). Unit: %.
    gear_teeth : int
        z2.
    actual_ratio : float
        u = z2/z1.
    gear_profile_shift : float
        x2. Unit: modules.
    design_center_distance : float
        centre distance a. Unit: mm.
    transverse_contact_ratio : float
        ε_α.
    overlap_ratio : float
        ε_β.
    tip_thickness_margin : float
        the thinner top land, less its minimum. Unit: modules.
    clearance_margin : float
        the smaller tip clearance, less its minimum. Unit: modules.
    contact_ratio_margin : float
        ε_α, less its minimum.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``tip_thickness_margin >= 0``
    - ``clearance_margin >= 0``
    - ``contact_ratio_margin >= 0``
    """

@dataclass(frozen=True, kw_only=True)
class _RootStressResult:
    tension: float
    """greatest surface stress in the tooth space next to the loaded flank. Unit: MPa."""
    compression: float
    """greatest compressive surface stress in the space on the other side. Unit: MPa."""
    reverse_tension: float
    """tension with the same torque on the coast flank. Unit: MPa."""
    reverse_compression: float
    """compression with the same torque on the coast flank. Unit: MPa."""
    iso_stress: float | None
    """nominal root stress by ISO 6336-3 method B; null for a two-sided tooth. Unit: MPa."""
    mate_iso_stress: float | None
    """the same for the mate, as the standard cutter leaves it. Unit: MPa."""
    form_factor: float | None
    """Y_F of ISO 6336-3, with its factor 0.7 from a contact ratio of 2."""
    stress_correction_factor: float | None
    """Y_S of ISO 6336-3."""
    contact_ratio: float
    """transverse contact ratio, shortened by either gear's undercut."""
    coast_contact_ratio: float
    """the same of the coast flanks."""
    center_distance: float
    """centre distance without backlash, before any thinning. Unit: mm."""
    tip_diameter: float
    """diameter of the tip circle: the outside, or a ring's inside. Unit: mm."""
    root_diameter: float
    """diameter of the root circle. Unit: mm."""
    tip_thickness: float
    """top land: the tooth's arc thickness on the tip circle. Unit: mm."""
    mate_tip_thickness: float
    """the mate's top land. Unit: mm."""
    load_radius: float
    """radius of the load: one base pitch above the start of contact. Unit: mm."""
    form_radius: float
    """radius of the form point, where the involute ends. Unit: mm."""
    coast_form_radius: float
    """the same on the coast side. Unit: mm."""
    mate_clearance: float
    """least gap from the fillet to the mate's tip; negative: they collide. Unit: mm."""
    mate_root_clearance: float
    """the same gap from the mate's fillet to this gear's tip. Unit: mm."""
    bottom_clearance: float
    """least gap from a tip circle to the other gear's root circle. Unit: mm."""
    applied_load: float
    """the whole force normal to the flank, as used. Unit: N."""
    applied_mate_teeth: int
    """the mate's teeth, as used."""
    applied_model_depth: float
    """the model's depth, as used. Unit: modules."""
    applied_tool_radius: float | None
    """the cutter's tip radius as used; null unless the fillet is a trochoid. Unit: modules."""
    applied_coast_tool_radius: float | None
    """the same on the coast side. Unit: modules."""
    undercut: bool
    """whether a cutter removes part of the involute."""
    fillet_x: _Floats
    """101 evenly spaced points from the form point to mid-space, or across the whole space if the
    tooth is two-sided: distance from the tooth's axis. Unit: mm.
    """
    fillet_y: _Floats
    """those points' distance along that axis from the gear's centre. Unit: mm."""
    fillet_curvature: _Floats
    """curvature at those points, positive where concave. Unit: 1/mm."""
    tension_distribution: _Floats
    """surface stress at those points. Unit: MPa."""
    compression_distribution: _Floats
    """minus the surface stress at their mirror images; if two-sided, one pitch back. Unit: MPa."""

def root_stress(
    *,
    teeth: _Int = 20,
    module: _Quantity = 24.0,
    pressure_angle: _Quantity = 20.0,
    coast_pressure_angle: _Quantity | None = None,
    profile_shift: _Quantity = 0.0,
    addendum: _Quantity = 1.0,
    dedendum: _Quantity = 1.25,
    tooth_thinning: _Quantity = 0.0,
    face_width: _Quantity = 50.0,
    mate_teeth: _Int | None = None,
    mate_profile_shift: _Quantity = 0.0,
    mesh: Literal["external", "internal"] = "external",
    cutter_teeth: _Int | None = None,
    load: _Quantity | None = 1000.0,
    torque: _Quantity | None = None,
    power: _Quantity | None = None,
    speed: _Quantity | None = None,
    center_distance_tolerance: _Quantity = 0.0,
    min_tip_thickness: _Quantity = 0.25,
    model_teeth: Literal[3, 5, 7, 9] = 3,
    model_depth: _Quantity | None = None,
    youngs_modulus: _Quantity = 210000.0,
    poisson_ratio: _Quantity = 0.3,
    plane: Literal["stress", "strain"] = "stress",
    solver: Literal["fast", "reference"] = "fast",
    fillet: Literal["trochoid", "circle", "full-round", "spline"] = "trochoid",
    spline_points: _Int = 20,
    tool_radius: _Quantity | None = None,
    fillet_radius: _Quantity = 0.38,
    spline_start: _Quantity = 0.0,
    weight_strength: _Quantity = 0.0,
    weight_center: _Quantity = 0.3,
    weight_width: _Quantity = 0.3,
    coast_tool_radius: _Quantity | None = None,
) -> _RootStressResult:
    """Finite-element root stress of a spur gear, with the ISO 6336-3 estimate and the mate's
    clearance.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    teeth : int, default 20
        number of teeth z. Range: 6 to 400.
    module : float or str, default 24.0
        module m. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10 DP".
    pressure_angle : float or str, default 20.0
        pressure angle α of the drive flank; above 30 only with a coast angle. Unit: degrees. Range:
        14 to 45.
    coast_pressure_angle : float or str, optional
        pressure angle of the unloaded flank, on both gears; unset: symmetric. Unit: degrees. Range:
        14 to 45.
    profile_shift : float or str, default 0.0
        profile shift x. Unit: modules. Range: -1 to 1.2.
    addendum : float or str, default 1.0
        addendum h_a of both gears, before the shift. Unit: modules. Range: 0.5 to 1.5.
    dedendum : float or str, default 1.25
        dedendum h_f, which is the cutter's addendum. Unit: modules. Range: 0.6 to 1.8.
    tooth_thinning : float or str, default 0.0
        arc taken off this gear's tooth thickness on the reference circle, for backlash. Unit: mm.
        Range: at least 0.
    face_width : float or str, default 50.0
        face width b. Unit: mm. Range: above 0.
    mate_teeth : int, optional
        the mate's teeth; unset: the same as teeth. Range: 6 to 1000.
    mate_profile_shift : float or str, default 0.0
        the mate's profile shift. Unit: modules. Range: -1 to 1.2.
    mesh : {'external', 'internal'}, default 'external'
        internal: the gear with more teeth is a ring.
    cutter_teeth : int, optional
        teeth of the shaper that cuts the ring; unset: as many as the pinion. Range: 6 to 500.
        Applies only when mesh = internal.
    load : float or str, default 1000.0
        whole force F of the mesh, normal to the flank. Unit: N. Range: above 0.
    torque : float or str, optional
        torque on this gear, in place of load. Unit: N*m. Range: above 0. Replaces `load`.
    power : float or str, optional
        power, with speed, in place of load or torque. Unit: kW. Range: above 0. Replaces `torque`.
        Needs `speed`.
    speed : float or str, optional
        speed of this gear. Unit: rpm. Range: above 0. Applies only when power is given.
    center_distance_tolerance : float or str, default 0.0
        the fillets must also clear when the gears stand this much closer; no stress changes. Unit:
        mm. Range: at least 0.
    min_tip_thickness : float or str, default 0.25
        least top land that is feasible, on both gears. Unit: modules. Range: 0 to 1.5.
    model_teeth : {3, 5, 7, 9}, default 3
        teeth in the model; the middle one is loaded.
    model_depth : float or str, optional
        depth below the root circle at which the model is held, not a thin rim; unset: 3, or what
        fits. Unit: modules. Range: 1 to 20.
    youngs_modulus : float or str, default 210000.0
        Young's modulus; only exported displacements depend on it. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio. Range: 0 to 0.45.
    plane : {'stress', 'strain'}, default 'stress'
        plane stress (a narrow face) or plane strain (a wide one).
    solver : {'fast', 'reference'}, default 'fast'
        fast, or a slower and finer check on it in scikit-fem.
    fillet : {'trochoid', 'circle', 'full-round', 'spline'}, default 'trochoid'
        the fillet's shape.
    spline_points : int, default 20
        inner knots of a spline fillet. Range: 6 to 60. Applies only when fillet = spline.
    tool_radius : float or str, optional
        the cutter's tip radius; unset: 0.38 (a ring's shaper: 0.2), or the largest that fits. Unit:
        modules. Range: 0.05 to 1. Applies only when fillet = trochoid.
    fillet_radius : float or str, default 0.38
        radius of a circular fillet. Unit: modules. Range: 0.1 to 1. Applies only when fillet =
        circle.
    spline_start : float, default 0.0
        where the spline leaves the involute; 0 lowest, 1 where contact begins. Range: 0 to 1.
        Applies only when fillet = spline.
    weight_strength : float, default 0.0
        logarithm of the height of the bump in the spline's curvature weights. Range: 0 to 3.
        Applies only when fillet = spline.
    weight_center : float, default 0.3
        the bump's place; 0 at the flank, 1 at mid-space. Range: 0 to 1. Applies only when fillet =
        spline and weight_strength is not 0.
    weight_width : float, default 0.3
        the bump's width. Range: 0.1 to 1. Applies only when fillet = spline and weight_strength is
        not 0.
    coast_tool_radius : float or str, optional
        radius of the cutter tip's other corner, which cuts the coast side; unset: as tool_radius.
        Unit: modules. Range: 0.05 to 1. Applies only when fillet = trochoid.

    Returns
    -------
    tension : float
        greatest surface stress in the tooth space next to the loaded flank. Unit: MPa.
    compression : float
        greatest compressive surface stress in the space on the other side. Unit: MPa.
    reverse_tension : float
        tension with the same torque on the coast flank. Unit: MPa.
    reverse_compression : float
        compression with the same torque on the coast flank. Unit: MPa.
    iso_stress : float or None
        nominal root stress by ISO 6336-3 method B; null for a two-sided tooth. Unit: MPa.
    mate_iso_stress : float or None
        the same for the mate, as the standard cutter leaves it. Unit: MPa.
    form_factor : float or None
        Y_F of ISO 6336-3, with its factor 0.7 from a contact ratio of 2.
    stress_correction_factor : float or None
        Y_S of ISO 6336-3.
    contact_ratio : float
        transverse contact ratio, shortened by either gear's undercut.
    coast_contact_ratio : float
        the same of the coast flanks.
    center_distance : float
        centre distance without backlash, before any thinning. Unit: mm.
    tip_diameter : float
        diameter of the tip circle: the outside, or a ring's inside. Unit: mm.
    root_diameter : float
        diameter of the root circle. Unit: mm.
    tip_thickness : float
        top land: the tooth's arc thickness on the tip circle. Unit: mm.
    mate_tip_thickness : float
        the mate's top land. Unit: mm.
    load_radius : float
        radius of the load: one base pitch above the start of contact. Unit: mm.
    form_radius : float
        radius of the form point, where the involute ends. Unit: mm.
    coast_form_radius : float
        the same on the coast side. Unit: mm.
    mate_clearance : float
        least gap from the fillet to the mate's tip; negative: they collide. Unit: mm.
    mate_root_clearance : float
        the same gap from the mate's fillet to this gear's tip. Unit: mm.
    bottom_clearance : float
        least gap from a tip circle to the other gear's root circle. Unit: mm.
    applied_load : float
        the whole force normal to the flank, as used. Unit: N.
    applied_mate_teeth : int
        the mate's teeth, as used.
    applied_model_depth : float
        the model's depth, as used. Unit: modules.
    applied_tool_radius : float or None
        the cutter's tip radius as used; null unless the fillet is a trochoid. Unit: modules.
    applied_coast_tool_radius : float or None
        the same on the coast side. Unit: modules.
    undercut : bool
        whether a cutter removes part of the involute.
    fillet_x : ndarray
        101 evenly spaced points from the form point to mid-space, or across the whole space if the
        tooth is two-sided: distance from the tooth's axis. Unit: mm.
    fillet_y : ndarray
        those points' distance along that axis from the gear's centre. Unit: mm.
    fillet_curvature : ndarray
        curvature at those points, positive where concave. Unit: 1/mm.
    tension_distribution : ndarray
        surface stress at those points. Unit: MPa.
    compression_distribution : ndarray
        minus the surface stress at their mirror images; if two-sided, one pitch back. Unit: MPa.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``mate_clearance >= 0``
    - ``mate_root_clearance >= 0``
    - ``tip_thickness >= min_tip_thickness * module``
    - ``mate_tip_thickness >= min_tip_thickness * module``
    """

@dataclass(frozen=True, kw_only=True)
class _RootOptimizeResult:
    tension: float
    """greatest surface stress in the tooth space next to the loaded flank. Unit: MPa."""
    compression: float
    """greatest compressive surface stress in the space on the other side. Unit: MPa."""
    reverse_tension: float
    """tension with the same torque on the coast flank. Unit: MPa."""
    reverse_compression: float
    """compression with the same torque on the coast flank. Unit: MPa."""
    iso_stress: float | None
    """nominal root stress by ISO 6336-3 method B; null for a two-sided tooth. Unit: MPa."""
    mate_iso_stress: float | None
    """the same for the mate, as the standard cutter leaves it. Unit: MPa."""
    form_factor: float | None
    """Y_F of ISO 6336-3, with its factor 0.7 from a contact ratio of 2."""
    stress_correction_factor: float | None
    """Y_S of ISO 6336-3."""
    contact_ratio: float
    """transverse contact ratio, shortened by either gear's undercut."""
    coast_contact_ratio: float
    """the same of the coast flanks."""
    center_distance: float
    """centre distance without backlash, before any thinning. Unit: mm."""
    tip_diameter: float
    """diameter of the tip circle: the outside, or a ring's inside. Unit: mm."""
    root_diameter: float
    """diameter of the root circle. Unit: mm."""
    tip_thickness: float
    """top land: the tooth's arc thickness on the tip circle. Unit: mm."""
    mate_tip_thickness: float
    """the mate's top land. Unit: mm."""
    load_radius: float
    """radius of the load: one base pitch above the start of contact. Unit: mm."""
    form_radius: float
    """radius of the form point, where the involute ends. Unit: mm."""
    coast_form_radius: float
    """the same on the coast side. Unit: mm."""
    mate_clearance: float
    """least gap from the fillet to the mate's tip; negative: they collide. Unit: mm."""
    mate_root_clearance: float
    """the same gap from the mate's fillet to this gear's tip. Unit: mm."""
    bottom_clearance: float
    """least gap from a tip circle to the other gear's root circle. Unit: mm."""
    applied_load: float
    """the whole force normal to the flank, as used. Unit: N."""
    applied_mate_teeth: int
    """the mate's teeth, as used."""
    applied_model_depth: float
    """the model's depth, as used. Unit: modules."""
    applied_tool_radius: float | None
    """the cutter's tip radius as used; null unless the fillet is a trochoid. Unit: modules."""
    applied_coast_tool_radius: float | None
    """the same on the coast side. Unit: modules."""
    undercut: bool
    """whether a cutter removes part of the involute."""
    fillet_x: _Floats
    """101 evenly spaced points from the form point to mid-space, or across the whole space if the
    tooth is two-sided: distance from the tooth's axis. Unit: mm.
    """
    fillet_y: _Floats
    """those points' distance along that axis from the gear's centre. Unit: mm."""
    fillet_curvature: _Floats
    """curvature at those points, positive where concave. Unit: 1/mm."""
    tension_distribution: _Floats
    """surface stress at those points. Unit: MPa."""
    compression_distribution: _Floats
    """minus the surface stress at their mirror images; if two-sided, one pitch back. Unit: MPa."""
    baseline_tension: float
    """tension with the standard hob's 0.38 tip (a ring: the shaper's 0.2), or the largest that fits.
    Unit: MPa.
    """
    full_radius_tension: float
    """tension with the largest round tip that fits the cutter. Unit: MPa."""
    reduction: float
    """how far tension lies below baseline_tension. Unit: %."""
    full_radius_reduction: float
    """how far tension lies below full_radius_tension. Unit: %."""
    baseline_clearance: float
    """mate_clearance with the standard hob; below min_clearance, reduction may be negative. Unit: mm."""
    full_radius_clearance: float
    """mate_clearance with the full-radius hob. Unit: mm."""
    solves: int
    """finite-element solves that the search used."""
    tension_history: _Floats
    """tension after each round (reweight), or the best so far; on the search's own mesh. Unit: MPa."""
    cutter_x: _Floats
    """hobbable only: 101 points of the cutter's tip curve, flank end first: distance from its centre
    line. For a two-sided tooth they cover the whole tip, drive flank first. Unit: mm.
    """
    cutter_y: _Floats
    """those points' depth beyond the cutter's datum line. Unit: mm."""

def root_optimize(
    *,
    teeth: _Int = 20,
    module: _Quantity = 24.0,
    pressure_angle: _Quantity = 20.0,
    coast_pressure_angle: _Quantity | None = None,
    profile_shift: _Quantity = 0.0,
    addendum: _Quantity = 1.0,
    dedendum: _Quantity = 1.25,
    tooth_thinning: _Quantity = 0.0,
    face_width: _Quantity = 50.0,
    mate_teeth: _Int | None = None,
    mate_profile_shift: _Quantity = 0.0,
    mesh: Literal["external", "internal"] = "external",
    cutter_teeth: _Int | None = None,
    load: _Quantity | None = 1000.0,
    torque: _Quantity | None = None,
    power: _Quantity | None = None,
    speed: _Quantity | None = None,
    center_distance_tolerance: _Quantity = 0.0,
    min_tip_thickness: _Quantity = 0.25,
    model_teeth: Literal[3, 5, 7, 9] = 3,
    model_depth: _Quantity | None = None,
    youngs_modulus: _Quantity = 210000.0,
    poisson_ratio: _Quantity = 0.3,
    plane: Literal["stress", "strain"] = "stress",
    solver: Literal["fast", "reference"] = "fast",
    method: Literal["reweight", "free", "hobbable"] = "hobbable",
    reverse_share: _Quantity = 0.0,
    min_clearance: _Quantity = 0.0,
    min_radius: _Quantity = 0.15,
    spline_points: _Int = 20,
) -> _RootOptimizeResult:
    """The spur gear fillet of least root stress that clears the mate, or the hob tip that cuts the
    best one.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    teeth : int, default 20
        number of teeth z. Range: 6 to 400.
    module : float or str, default 24.0
        module m. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10 DP".
    pressure_angle : float or str, default 20.0
        pressure angle α of the drive flank; above 30 only with a coast angle. Unit: degrees. Range:
        14 to 45.
    coast_pressure_angle : float or str, optional
        pressure angle of the unloaded flank, on both gears; unset: symmetric. Unit: degrees. Range:
        14 to 45.
    profile_shift : float or str, default 0.0
        profile shift x. Unit: modules. Range: -1 to 1.2.
    addendum : float or str, default 1.0
        addendum h_a of both gears, before the shift. Unit: modules. Range: 0.5 to 1.5.
    dedendum : float or str, default 1.25
        dedendum h_f, which is the cutter's addendum. Unit: modules. Range: 0.6 to 1.8.
    tooth_thinning : float or str, default 0.0
        arc taken off this gear's tooth thickness on the reference circle, for backlash. Unit: mm.
        Range: at least 0.
    face_width : float or str, default 50.0
        face width b. Unit: mm. Range: above 0.
    mate_teeth : int, optional
        the mate's teeth; unset: the same as teeth. Range: 6 to 1000.
    mate_profile_shift : float or str, default 0.0
        the mate's profile shift. Unit: modules. Range: -1 to 1.2.
    mesh : {'external', 'internal'}, default 'external'
        internal: the gear with more teeth is a ring.
    cutter_teeth : int, optional
        teeth of the shaper that cuts the ring; unset: as many as the pinion. Range: 6 to 500.
        Applies only when mesh = internal.
    load : float or str, default 1000.0
        whole force F of the mesh, normal to the flank. Unit: N. Range: above 0.
    torque : float or str, optional
        torque on this gear, in place of load. Unit: N*m. Range: above 0. Replaces `load`.
    power : float or str, optional
        power, with speed, in place of load or torque. Unit: kW. Range: above 0. Replaces `torque`.
        Needs `speed`.
    speed : float or str, optional
        speed of this gear. Unit: rpm. Range: above 0. Applies only when power is given.
    center_distance_tolerance : float or str, default 0.0
        the fillets must also clear when the gears stand this much closer; no stress changes. Unit:
        mm. Range: at least 0.
    min_tip_thickness : float or str, default 0.25
        least top land that is feasible, on both gears. Unit: modules. Range: 0 to 1.5.
    model_teeth : {3, 5, 7, 9}, default 3
        teeth in the model; the middle one is loaded.
    model_depth : float or str, optional
        depth below the root circle at which the model is held, not a thin rim; unset: 3, or what
        fits. Unit: modules. Range: 1 to 20.
    youngs_modulus : float or str, default 210000.0
        Young's modulus; only exported displacements depend on it. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio. Range: 0 to 0.45.
    plane : {'stress', 'strain'}, default 'stress'
        plane stress (a narrow face) or plane strain (a wide one).
    solver : {'fast', 'reference'}, default 'fast'
        fast, or a slower and finer check on it in scikit-fem.
    method : {'reweight', 'free', 'hobbable'}, default 'hobbable'
        hobbable: the best cutter tip; free: the best concave curve; reweight: a stress-weighted
        spline.
    reverse_share : float, default 0.0
        reversed torque over forward torque; the search lowers the greater of the two tensions.
        Range: 0 to 1. Applies only when coast_pressure_angle is given.
    min_clearance : float or str, default 0.0
        least mate_clearance that is feasible; free and hobbable keep to it where they can. Unit:
        mm. Range: at least 0.
    min_radius : float or str, default 0.15
        least radius of curvature of the fillet (free) or the cutter's tip (hobbable). Unit:
        modules. Range: 0.02 to 0.4. Applies only when method = free or hobbable.
    spline_points : int, default 20
        inner knots of a spline fillet. Range: 6 to 60. Applies only when method = reweight.

    Returns
    -------
    tension : float
        greatest surface stress in the tooth space next to the loaded flank. Unit: MPa.
    compression : float
        greatest compressive surface stress in the space on the other side. Unit: MPa.
    reverse_tension : float
        tension with the same torque on the coast flank. Unit: MPa.
    reverse_compression : float
        compression with the same torque on the coast flank. Unit: MPa.
    iso_stress : float or None
        nominal root stress by ISO 6336-3 method B; null for a two-sided tooth. Unit: MPa.
    mate_iso_stress : float or None
        the same for the mate, as the standard cutter leaves it. Unit: MPa.
    form_factor : float or None
        Y_F of ISO 6336-3, with its factor 0.7 from a contact ratio of 2.
    stress_correction_factor : float or None
        Y_S of ISO 6336-3.
    contact_ratio : float
        transverse contact ratio, shortened by either gear's undercut.
    coast_contact_ratio : float
        the same of the coast flanks.
    center_distance : float
        centre distance without backlash, before any thinning. Unit: mm.
    tip_diameter : float
        diameter of the tip circle: the outside, or a ring's inside. Unit: mm.
    root_diameter : float
        diameter of the root circle. Unit: mm.
    tip_thickness : float
        top land: the tooth's arc thickness on the tip circle. Unit: mm.
    mate_tip_thickness : float
        the mate's top land. Unit: mm.
    load_radius : float
        radius of the load: one base pitch above the start of contact. Unit: mm.
    form_radius : float
        radius of the form point, where the involute ends. Unit: mm.
    coast_form_radius : float
        the same on the coast side. Unit: mm.
    mate_clearance : float
        least gap from the fillet to the mate's tip; negative: they collide. Unit: mm.
    mate_root_clearance : float
        the same gap from the mate's fillet to this gear's tip. Unit: mm.
    bottom_clearance : float
        least gap from a tip circle to the other gear's root circle. Unit: mm.
    applied_load : float
        the whole force normal to the flank, as used. Unit: N.
    applied_mate_teeth : int
        the mate's teeth, as used.
    applied_model_depth : float
        the model's depth, as used. Unit: modules.
    applied_tool_radius : float or None
        the cutter's tip radius as used; null unless the fillet is a trochoid. Unit: modules.
    applied_coast_tool_radius : float or None
        the same on the coast side. Unit: modules.
    undercut : bool
        whether a cutter removes part of the involute.
    fillet_x : ndarray
        101 evenly spaced points from the form point to mid-space, or across the whole space if the
        tooth is two-sided: distance from the tooth's axis. Unit: mm.
    fillet_y : ndarray
        those points' distance along that axis from the gear's centre. Unit: mm.
    fillet_curvature : ndarray
        curvature at those points, positive where concave. Unit: 1/mm.
    tension_distribution : ndarray
        surface stress at those points. Unit: MPa.
    compression_distribution : ndarray
        minus the surface stress at their mirror images; if two-sided, one pitch back. Unit: MPa.
    baseline_tension : float
        tension with the standard hob's 0.38 tip (a ring: the shaper's 0.2), or the largest that
        fits. Unit: MPa.
    full_radius_tension : float
        tension with the largest round tip that fits the cutter. Unit: MPa.
    reduction : float
        how far tension lies below baseline_tension. Unit: %.
    full_radius_reduction : float
        how far tension lies below full_radius_tension. Unit: %.
    baseline_clearance : float
        mate_clearance with the standard hob; below min_clearance, reduction may be negative. Unit:
        mm.
    full_radius_clearance : float
        mate_clearance with the full-radius hob. Unit: mm.
    solves : int
        finite-element solves that the search used.
    tension_history : ndarray
        tension after each round (reweight), or the best so far; on the search's own mesh. Unit:
        MPa.
    cutter_x : ndarray
        hobbable only: 101 points of the cutter's tip curve, flank end first: distance from its
        centre line. For a two-sided tooth they cover the whole tip, drive flank first. Unit: mm.
    cutter_y : ndarray
        those points' depth beyond the cutter's datum line. Unit: mm.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``mate_clearance >= min_clearance``
    - ``mate_root_clearance >= 0``
    - ``tip_thickness >= min_tip_thickness * module``
    - ``mate_tip_thickness >= min_tip_thickness * module``
    """

@dataclass(frozen=True, kw_only=True)
class _BevelRootStressResult:
    tension: float
    """greatest principal stress in the tooth space next to the loaded flank. Unit: MPa."""
    compression: float
    """minus the least principal stress in the space on the other side. Unit: MPa."""
    von_mises: float
    """greatest von Mises stress in those two spaces. Unit: MPa."""
    tension_position: float
    """where tension peaks along the face: 0 at the toe, 1 at the heel."""
    compression_position: float
    """where compression peaks along the face."""
    virtual_tension: float
    """2D estimate of tension: the virtual spur gear at mid-face. Unit: MPa."""
    virtual_compression: float
    """2D estimate of compression. Unit: MPa."""
    iso_stress: float
    """nominal root stress of that virtual gear, by ISO 6336-3 method B. Unit: MPa."""
    mate_iso_stress: float
    """the same for the mate's virtual gear, as the standard rack cuts it. Unit: MPa."""
    applied_load: float
    """the whole force normal to the flank, as used. Unit: N."""
    applied_torque: float
    """that force's moment about the gear's axis. Unit: N*m."""
    applied_model_depth: float
    """the model's depth, as used. Unit: modules."""
    pitch_angle: float
    """half angle δ of the pitch cone. Unit: degrees."""
    face_angle: float
    """half angle of the tip cone. Unit: degrees."""
    root_angle: float
    """half angle of the root cone. Unit: degrees."""
    cone_distance: float
    """R, from the apex to the heel along the pitch cone. Unit: mm."""
    tip_diameter: float
    """outside diameter at the heel. Unit: mm."""
    root_diameter: float
    """diameter of the root cone at the heel. Unit: mm."""
    tip_thickness: float
    """top land at the heel: arc thickness on the virtual gear's tip circle. Unit: mm."""
    mate_tip_thickness: float
    """the mate's top land at the heel. Unit: mm."""
    face_ratio: float
    """face width over cone distance."""
    virtual_teeth: float
    """teeth of the virtual spur gear, z/cos δ."""
    mate_virtual_teeth: float
    """teeth of the mate's virtual spur gear."""
    contact_ratio: float
    """contact ratio of the virtual pair, shortened by either gear's undercut."""
    mate_clearance: float
    """least gap from the fillet to the mate's tip, at the heel; negative: they collide. Unit: mm."""
    mate_root_clearance: float
    """the same gap from the mate's fillet to this gear's tip. Unit: mm."""
    bottom_clearance: float
    """gap from either tip to the other gear's root, at the heel. Unit: mm."""
    undercut: bool
    """whether a cutter removes part of the virtual gear's involute."""
    fillet_x: _Floats
    """101 evenly spaced points at the heel, form point to mid-space: distance from the tooth's axis.
    Unit: mm.
    """
    fillet_y: _Floats
    """their distance along that axis from the virtual gear's centre. Unit: mm."""
    tension_distribution: _Floats
    """tension at those points, at tension_position. Unit: MPa."""
    compression_distribution: _Floats
    """compression at their mirror images, at compression_position. Unit: MPa."""
    tension_along_face: _Floats
    """greatest tension across the tooth space, at 101 equal steps from toe to heel. Unit: MPa."""
    compression_along_face: _Floats
    """greatest compression at those steps. Unit: MPa."""

def bevel_root_stress(
    *,
    teeth: _Int = 9,
    mate_teeth: _Int = 14,
    shaft_angle: _Quantity = 90.0,
    module: _Quantity = 5.7658,
    pressure_angle: _Quantity = 24.0,
    profile_shift: _Quantity = 0.0,
    addendum: _Quantity = 1.0,
    dedendum: _Quantity = 1.2,
    face_width: _Quantity = 22.5,
    load: _Quantity | None = 1000.0,
    torque: _Quantity | None = None,
    power: _Quantity | None = None,
    speed: _Quantity | None = None,
    load_distribution: Literal["uniform", "proportional"] = "uniform",
    center_distance_tolerance: _Quantity = 0.0,
    min_tip_thickness: _Quantity = 0.25,
    model_teeth: Literal[3, 5, 7, 9] = 3,
    model_depth: _Quantity | None = None,
    youngs_modulus: _Quantity = 210000.0,
    poisson_ratio: _Quantity = 0.3,
    fillet: Literal["trochoid", "circle", "full-round", "spline"] = "circle",
    spline_points: _Int = 20,
    tool_radius: _Quantity | None = None,
    fillet_radius: _Quantity = 0.38,
    spline_start: _Quantity = 0.0,
    weight_strength: _Quantity = 0.0,
    weight_center: _Quantity = 0.3,
    weight_width: _Quantity = 0.3,
) -> _BevelRootStressResult:
    """3D finite-element root stress of a straight bevel gear, next to its virtual spur gear's.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    teeth : int, default 9
        number of teeth z of the gear analysed, which may be either member. Range: 6 to 200.
    mate_teeth : int, default 14
        the mate's teeth. Range: 6 to 200.
    shaft_angle : float or str, default 90.0
        shaft angle Σ. Unit: degrees. Range: 1 to 170.
    module : float or str, default 5.7658
        module m at the heel. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10
        DP".
    pressure_angle : float or str, default 24.0
        pressure angle α. Unit: degrees. Range: 14 to 30.
    profile_shift : float or str, default 0.0
        profile shift x; the mate has -x. Unit: modules. Range: -1 to 1.
    addendum : float or str, default 1.0
        addendum h_a of both gears, before the shift. Unit: modules. Range: 0.5 to 1.5.
    dedendum : float or str, default 1.2
        dedendum h_f, before the shift. Unit: modules. Range: 0.6 to 1.8.
    face_width : float or str, default 22.5
        face width b along the pitch cone, from module/4 to 0.6 times the cone distance. Unit: mm.
        Range: above 0.
    load : float or str, default 1000.0
        whole force F of the mesh, normal to the flank. Unit: N. Range: above 0.
    torque : float or str, optional
        torque on this gear, in place of load. Unit: N*m. Range: above 0. Replaces `load`.
    power : float or str, optional
        power, with speed, in place of load or torque. Unit: kW. Range: above 0. Replaces `torque`.
        Needs `speed`.
    speed : float or str, optional
        speed of this gear. Unit: rpm. Range: above 0. Applies only when power is given.
    load_distribution : {'uniform', 'proportional'}, default 'uniform'
        force per length: constant, or proportional to the distance from the apex (rigid, aligned
        shafts).
    center_distance_tolerance : float or str, default 0.0
        the fillets must also clear when the gears stand this much closer; no stress changes. Unit:
        mm. Range: at least 0.
    min_tip_thickness : float or str, default 0.25
        least top land that is feasible, on both gears. Unit: modules. Range: 0 to 1.5.
    model_teeth : {3, 5, 7, 9}, default 3
        teeth in the model; the middle one is loaded.
    model_depth : float or str, optional
        depth below the root circle at which the model is held, not a thin rim; unset: 3, or what
        fits. Unit: modules. Range: 1 to 20.
    youngs_modulus : float or str, default 210000.0
        Young's modulus; only exported displacements depend on it. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio. Range: 0 to 0.45.
    fillet : {'trochoid', 'circle', 'full-round', 'spline'}, default 'circle'
        the fillet's shape on the virtual gear.
    spline_points : int, default 20
        inner knots of a spline fillet. Range: 6 to 60. Applies only when fillet = spline.
    tool_radius : float or str, optional
        the cutter's tip radius; unset: 0.38 (a ring's shaper: 0.2), or the largest that fits. Unit:
        modules. Range: 0.05 to 1. Applies only when fillet = trochoid.
    fillet_radius : float or str, default 0.38
        radius of a circular fillet. Unit: modules. Range: 0.1 to 1. Applies only when fillet =
        circle.
    spline_start : float, default 0.0
        where the spline leaves the involute; 0 lowest, 1 where contact begins. Range: 0 to 1.
        Applies only when fillet = spline.
    weight_strength : float, default 0.0
        logarithm of the height of the bump in the spline's curvature weights. Range: 0 to 3.
        Applies only when fillet = spline.
    weight_center : float, default 0.3
        the bump's place; 0 at the flank, 1 at mid-space. Range: 0 to 1. Applies only when fillet =
        spline and weight_strength is not 0.
    weight_width : float, default 0.3
        the bump's width. Range: 0.1 to 1. Applies only when fillet = spline and weight_strength is
        not 0.

    Returns
    -------
    tension : float
        greatest principal stress in the tooth space next to the loaded flank. Unit: MPa.
    compression : float
        minus the least principal stress in the space on the other side. Unit: MPa.
    von_mises : float
        greatest von Mises stress in those two spaces. Unit: MPa.
    tension_position : float
        where tension peaks along the face: 0 at the toe, 1 at the heel.
    compression_position : float
        where compression peaks along the face.
    virtual_tension : float
        2D estimate of tension: the virtual spur gear at mid-face. Unit: MPa.
    virtual_compression : float
        2D estimate of compression. Unit: MPa.
    iso_stress : float
        nominal root stress of that virtual gear, by ISO 6336-3 method B. Unit: MPa.
    mate_iso_stress : float
        the same for the mate's virtual gear, as the standard rack cuts it. Unit: MPa.
    applied_load : float
        the whole force normal to the flank, as used. Unit: N.
    applied_torque : float
        that force's moment about the gear's axis. Unit: N*m.
    applied_model_depth : float
        the model's depth, as used. Unit: modules.
    pitch_angle : float
        half angle δ of the pitch cone. Unit: degrees.
    face_angle : float
        half angle of the tip cone. Unit: degrees.
    root_angle : float
        half angle of the root cone. Unit: degrees.
    cone_distance : float
        R, from the apex to the heel along the pitch cone. Unit: mm.
    tip_diameter : float
        outside diameter at the heel. Unit: mm.
    root_diameter : float
        diameter of the root cone at the heel. Unit: mm.
    tip_thickness : float
        top land at the heel: arc thickness on the virtual gear's tip circle. Unit: mm.
    mate_tip_thickness : float
        the mate's top land at the heel. Unit: mm.
    face_ratio : float
        face width over cone distance.
    virtual_teeth : float
        teeth of the virtual spur gear, z/cos δ.
    mate_virtual_teeth : float
        teeth of the mate's virtual spur gear.
    contact_ratio : float
        contact ratio of the virtual pair, shortened by either gear's undercut.
    mate_clearance : float
        least gap from the fillet to the mate's tip, at the heel; negative: they collide. Unit: mm.
    mate_root_clearance : float
        the same gap from the mate's fillet to this gear's tip. Unit: mm.
    bottom_clearance : float
        gap from either tip to the other gear's root, at the heel. Unit: mm.
    undercut : bool
        whether a cutter removes part of the virtual gear's involute.
    fillet_x : ndarray
        101 evenly spaced points at the heel, form point to mid-space: distance from the tooth's
        axis. Unit: mm.
    fillet_y : ndarray
        their distance along that axis from the virtual gear's centre. Unit: mm.
    tension_distribution : ndarray
        tension at those points, at tension_position. Unit: MPa.
    compression_distribution : ndarray
        compression at their mirror images, at compression_position. Unit: MPa.
    tension_along_face : ndarray
        greatest tension across the tooth space, at 101 equal steps from toe to heel. Unit: MPa.
    compression_along_face : ndarray
        greatest compression at those steps. Unit: MPa.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``mate_clearance >= 0``
    - ``mate_root_clearance >= 0``
    - ``tip_thickness >= min_tip_thickness * module``
    - ``mate_tip_thickness >= min_tip_thickness * module``
    """

@dataclass(frozen=True, kw_only=True)
class _BevelRootOptimizeResult:
    tension: float
    """greatest principal stress in the tooth space next to the loaded flank. Unit: MPa."""
    compression: float
    """minus the least principal stress in the space on the other side. Unit: MPa."""
    von_mises: float
    """greatest von Mises stress in those two spaces. Unit: MPa."""
    tension_position: float
    """where tension peaks along the face: 0 at the toe, 1 at the heel."""
    compression_position: float
    """where compression peaks along the face."""
    virtual_tension: float
    """2D estimate of tension: the virtual spur gear at mid-face. Unit: MPa."""
    virtual_compression: float
    """2D estimate of compression. Unit: MPa."""
    iso_stress: float
    """nominal root stress of that virtual gear, by ISO 6336-3 method B. Unit: MPa."""
    mate_iso_stress: float
    """the same for the mate's virtual gear, as the standard rack cuts it. Unit: MPa."""
    applied_load: float
    """the whole force normal to the flank, as used. Unit: N."""
    applied_torque: float
    """that force's moment about the gear's axis. Unit: N*m."""
    applied_model_depth: float
    """the model's depth, as used. Unit: modules."""
    pitch_angle: float
    """half angle δ of the pitch cone. Unit: degrees."""
    face_angle: float
    """half angle of the tip cone. Unit: degrees."""
    root_angle: float
    """half angle of the root cone. Unit: degrees."""
    cone_distance: float
    """R, from the apex to the heel along the pitch cone. Unit: mm."""
    tip_diameter: float
    """outside diameter at the heel. Unit: mm."""
    root_diameter: float
    """diameter of the root cone at the heel. Unit: mm."""
    tip_thickness: float
    """top land at the heel: arc thickness on the virtual gear's tip circle. Unit: mm."""
    mate_tip_thickness: float
    """the mate's top land at the heel. Unit: mm."""
    face_ratio: float
    """face width over cone distance."""
    virtual_teeth: float
    """teeth of the virtual spur gear, z/cos δ."""
    mate_virtual_teeth: float
    """teeth of the mate's virtual spur gear."""
    contact_ratio: float
    """contact ratio of the virtual pair, shortened by either gear's undercut."""
    mate_clearance: float
    """least gap from the fillet to the mate's tip, at the heel; negative: they collide. Unit: mm."""
    mate_root_clearance: float
    """the same gap from the mate's fillet to this gear's tip. Unit: mm."""
    bottom_clearance: float
    """gap from either tip to the other gear's root, at the heel. Unit: mm."""
    undercut: bool
    """whether a cutter removes part of the virtual gear's involute."""
    fillet_x: _Floats
    """101 evenly spaced points at the heel, form point to mid-space: distance from the tooth's axis.
    Unit: mm.
    """
    fillet_y: _Floats
    """their distance along that axis from the virtual gear's centre. Unit: mm."""
    tension_distribution: _Floats
    """tension at those points, at tension_position. Unit: MPa."""
    compression_distribution: _Floats
    """compression at their mirror images, at compression_position. Unit: MPa."""
    tension_along_face: _Floats
    """greatest tension across the tooth space, at 101 equal steps from toe to heel. Unit: MPa."""
    compression_along_face: _Floats
    """greatest compression at those steps. Unit: MPa."""
    baseline_tension: float
    """tension with the baseline fillet. Unit: MPa."""
    baseline_von_mises: float
    """von_mises with the baseline fillet. Unit: MPa."""
    baseline_clearance: float
    """mate_clearance with the baseline fillet; below min_clearance, reduction may be negative. Unit:
    mm.
    """
    reduction: float
    """how far tension lies below the baseline's. Unit: %."""
    von_mises_reduction: float
    """how far von_mises lies below the baseline's. Unit: %."""
    virtual_reduction: float
    """how far virtual_tension lies below the baseline's. Unit: %."""
    tension_history: _Floats
    """tension after each round: of the solid for reweight-3d, else of the virtual gear. Unit: MPa."""
    cutter_x: _Floats
    """hobbable only: 101 points of the cutter's tip curve, flank end first: distance from its centre
    line. For a two-sided tooth they cover the whole tip, drive flank first. Unit: mm.
    """
    cutter_y: _Floats
    """those points' depth beyond the cutter's datum line. Unit: mm."""

def bevel_root_optimize(
    *,
    teeth: _Int = 9,
    mate_teeth: _Int = 14,
    shaft_angle: _Quantity = 90.0,
    module: _Quantity = 5.7658,
    pressure_angle: _Quantity = 24.0,
    profile_shift: _Quantity = 0.0,
    addendum: _Quantity = 1.0,
    dedendum: _Quantity = 1.2,
    face_width: _Quantity = 22.5,
    load: _Quantity | None = 1000.0,
    torque: _Quantity | None = None,
    power: _Quantity | None = None,
    speed: _Quantity | None = None,
    load_distribution: Literal["uniform", "proportional"] = "uniform",
    center_distance_tolerance: _Quantity = 0.0,
    min_tip_thickness: _Quantity = 0.25,
    model_teeth: Literal[3, 5, 7, 9] = 3,
    model_depth: _Quantity | None = None,
    youngs_modulus: _Quantity = 210000.0,
    poisson_ratio: _Quantity = 0.3,
    method: Literal["reweight", "reweight-3d", "free", "hobbable"] = "free",
    baseline: Literal["trochoid", "circle", "full-round"] = "circle",
    min_clearance: _Quantity = 0.0,
    min_radius: _Quantity = 0.15,
    spline_points: _Int = 20,
    tool_radius: _Quantity | None = None,
    fillet_radius: _Quantity = 0.38,
) -> _BevelRootOptimizeResult:
    """A straight bevel gear's fillet, optimised on its virtual spur gear, and the gain that is left in
    3D.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    teeth : int, default 9
        number of teeth z of the gear analysed, which may be either member. Range: 6 to 200.
    mate_teeth : int, default 14
        the mate's teeth. Range: 6 to 200.
    shaft_angle : float or str, default 90.0
        shaft angle Σ. Unit: degrees. Range: 1 to 170.
    module : float or str, default 5.7658
        module m at the heel. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10
        DP".
    pressure_angle : float or str, default 24.0
        pressure angle α. Unit: degrees. Range: 14 to 30.
    profile_shift : float or str, default 0.0
        profile shift x; the mate has -x. Unit: modules. Range: -1 to 1.
    addendum : float or str, default 1.0
        addendum h_a of both gears, before the shift. Unit: modules. Range: 0.5 to 1.5.
    dedendum : float or str, default 1.2
        dedendum h_f, before the shift. Unit: modules. Range: 0.6 to 1.8.
    face_width : float or str, default 22.5
        face width b along the pitch cone, from module/4 to 0.6 times the cone distance. Unit: mm.
        Range: above 0.
    load : float or str, default 1000.0
        whole force F of the mesh, normal to the flank. Unit: N. Range: above 0.
    torque : float or str, optional
        torque on this gear, in place of load. Unit: N*m. Range: above 0. Replaces `load`.
    power : float or str, optional
        power, with speed, in place of load or torque. Unit: kW. Range: above 0. Replaces `torque`.
        Needs `speed`.
    speed : float or str, optional
        speed of this gear. Unit: rpm. Range: above 0. Applies only when power is given.
    load_distribution : {'uniform', 'proportional'}, default 'uniform'
        force per length: constant, or proportional to the distance from the apex (rigid, aligned
        shafts).
    center_distance_tolerance : float or str, default 0.0
        the fillets must also clear when the gears stand this much closer; no stress changes. Unit:
        mm. Range: at least 0.
    min_tip_thickness : float or str, default 0.25
        least top land that is feasible, on both gears. Unit: modules. Range: 0 to 1.5.
    model_teeth : {3, 5, 7, 9}, default 3
        teeth in the model; the middle one is loaded.
    model_depth : float or str, optional
        depth below the root circle at which the model is held, not a thin rim; unset: 3, or what
        fits. Unit: modules. Range: 1 to 20.
    youngs_modulus : float or str, default 210000.0
        Young's modulus; only exported displacements depend on it. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio. Range: 0 to 0.45.
    method : {'reweight', 'reweight-3d', 'free', 'hobbable'}, default 'free'
        free: the best concave curve; hobbable: the best tip of a rack cutter; reweight and
        reweight-3d: a spline weighted by the virtual gear's stress, or by the solid's.
    baseline : {'trochoid', 'circle', 'full-round'}, default 'circle'
        the fillet to compare with.
    min_clearance : float or str, default 0.0
        least mate_clearance that is feasible; free and hobbable keep to it where they can. Unit:
        mm. Range: at least 0.
    min_radius : float or str, default 0.15
        least radius of curvature of the fillet (free) or the cutter's tip (hobbable). Unit:
        modules. Range: 0.02 to 0.4. Applies only when method = free or hobbable.
    spline_points : int, default 20
        inner knots of a spline fillet. Range: 6 to 60. Applies only when method = reweight or
        reweight-3d.
    tool_radius : float or str, optional
        the cutter's tip radius; unset: 0.38 (a ring's shaper: 0.2), or the largest that fits. Unit:
        modules. Range: 0.05 to 1. Applies only when baseline = trochoid.
    fillet_radius : float or str, default 0.38
        radius of a circular fillet. Unit: modules. Range: 0.1 to 1. Applies only when baseline =
        circle.

    Returns
    -------
    tension : float
        greatest principal stress in the tooth space next to the loaded flank. Unit: MPa.
    compression : float
        minus the least principal stress in the space on the other side. Unit: MPa.
    von_mises : float
        greatest von Mises stress in those two spaces. Unit: MPa.
    tension_position : float
        where tension peaks along the face: 0 at the toe, 1 at the heel.
    compression_position : float
        where compression peaks along the face.
    virtual_tension : float
        2D estimate of tension: the virtual spur gear at mid-face. Unit: MPa.
    virtual_compression : float
        2D estimate of compression. Unit: MPa.
    iso_stress : float
        nominal root stress of that virtual gear, by ISO 6336-3 method B. Unit: MPa.
    mate_iso_stress : float
        the same for the mate's virtual gear, as the standard rack cuts it. Unit: MPa.
    applied_load : float
        the whole force normal to the flank, as used. Unit: N.
    applied_torque : float
        that force's moment about the gear's axis. Unit: N*m.
    applied_model_depth : float
        the model's depth, as used. Unit: modules.
    pitch_angle : float
        half angle δ of the pitch cone. Unit: degrees.
    face_angle : float
        half angle of the tip cone. Unit: degrees.
    root_angle : float
        half angle of the root cone. Unit: degrees.
    cone_distance : float
        R, from the apex to the heel along the pitch cone. Unit: mm.
    tip_diameter : float
        outside diameter at the heel. Unit: mm.
    root_diameter : float
        diameter of the root cone at the heel. Unit: mm.
    tip_thickness : float
        top land at the heel: arc thickness on the virtual gear's tip circle. Unit: mm.
    mate_tip_thickness : float
        the mate's top land at the heel. Unit: mm.
    face_ratio : float
        face width over cone distance.
    virtual_teeth : float
        teeth of the virtual spur gear, z/cos δ.
    mate_virtual_teeth : float
        teeth of the mate's virtual spur gear.
    contact_ratio : float
        contact ratio of the virtual pair, shortened by either gear's undercut.
    mate_clearance : float
        least gap from the fillet to the mate's tip, at the heel; negative: they collide. Unit: mm.
    mate_root_clearance : float
        the same gap from the mate's fillet to this gear's tip. Unit: mm.
    bottom_clearance : float
        gap from either tip to the other gear's root, at the heel. Unit: mm.
    undercut : bool
        whether a cutter removes part of the virtual gear's involute.
    fillet_x : ndarray
        101 evenly spaced points at the heel, form point to mid-space: distance from the tooth's
        axis. Unit: mm.
    fillet_y : ndarray
        their distance along that axis from the virtual gear's centre. Unit: mm.
    tension_distribution : ndarray
        tension at those points, at tension_position. Unit: MPa.
    compression_distribution : ndarray
        compression at their mirror images, at compression_position. Unit: MPa.
    tension_along_face : ndarray
        greatest tension across the tooth space, at 101 equal steps from toe to heel. Unit: MPa.
    compression_along_face : ndarray
        greatest compression at those steps. Unit: MPa.
    baseline_tension : float
        tension with the baseline fillet. Unit: MPa.
    baseline_von_mises : float
        von_mises with the baseline fillet. Unit: MPa.
    baseline_clearance : float
        mate_clearance with the baseline fillet; below min_clearance, reduction may be negative.
        Unit: mm.
    reduction : float
        how far tension lies below the baseline's. Unit: %.
    von_mises_reduction : float
        how far von_mises lies below the baseline's. Unit: %.
    virtual_reduction : float
        how far virtual_tension lies below the baseline's. Unit: %.
    tension_history : ndarray
        tension after each round: of the solid for reweight-3d, else of the virtual gear. Unit: MPa.
    cutter_x : ndarray
        hobbable only: 101 points of the cutter's tip curve, flank end first: distance from its
        centre line. For a two-sided tooth they cover the whole tip, drive flank first. Unit: mm.
    cutter_y : ndarray
        those points' depth beyond the cutter's datum line. Unit: mm.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``mate_clearance >= min_clearance``
    - ``mate_root_clearance >= 0``
    - ``tip_thickness >= min_tip_thickness * module``
    - ``mate_tip_thickness >= min_tip_thickness * module``
    """

@dataclass(frozen=True, kw_only=True)
class _InvoluteFitResult:
    base_radius: float
    """radius of the base circle. Unit: mm."""
    tip_radius: float
    """radius of the tip circle. Unit: mm."""
    start_roll: float
    """roll angle where the fitted flank starts. Unit: degrees."""
    end_roll: float
    """roll angle where it ends. Unit: degrees."""
    max_deviation: float
    """the spline's largest distance from the involute, along its normal. Unit: mm."""
    rms_deviation: float
    """root mean square of that distance. Unit: mm."""
    mean_distance: float
    """mean distance between spline and involute at equal parameters. Unit: mm."""
    max_distance: float
    """largest such distance; it includes sliding along the flank. Unit: mm."""
    paper_error: float
    """Ganguly and Arondekar's measure: sqrt(sum of squared distances)/1000. Unit: mm."""
    tangent_error: float
    """largest angle between the spline's tangent and the involute's. Unit: degrees."""
    curvature_error: float
    """largest relative error of the curvature."""
    max_residual: float
    """largest distance from a data point to the spline at its site. Unit: mm."""
    amplification: float
    """largest factor by which an error in the data can move the spline."""
    envelope: float
    """half-width of the guaranteed band about the true flank. Unit: mm."""
    tolerance_margin: float
    """`tolerance` less `envelope`; with `points`, `tolerance` less `disk_radius` and the largest size
    of `point_deviation`. Unit: mm.
    """
    total_deviation: float | None
    """ISO 1328-1's F_α of `points`: the range of `point_deviation`. Unit: mm."""
    form_deviation: float | None
    """f_fα of `points`: their range about the mean profile line. Unit: mm."""
    slope_deviation: float | None
    """f_Hα of `points`: that line's rise over them, positive if material gains towards the tip. Unit:
    mm.
    """
    flank_turn: float | None
    """best-fit turn of `points`: where their involute leaves the base circle, anticlockwise from +y.
    Unit: degrees.
    """
    flank_mirrored: bool | None
    """whether the flank of `points` bends anticlockwise on its way to the tip."""
    control_x: _Floats
    """x of the control points. Unit: mm."""
    control_y: _Floats
    """y of the control points. Unit: mm."""
    knots: _Floats
    """the knots, as roll angles. Unit: degrees."""
    roll: _Floats
    """1001 even roll angles from `start_roll` to `end_roll`. Unit: degrees."""
    curve_x: _Floats
    """x of the spline at each `roll`. Unit: mm."""
    curve_y: _Floats
    """y of the spline at each `roll`. Unit: mm."""
    deviation: _Floats
    """normal deviation at each `roll`, positive inside the tooth. Unit: mm."""
    band: _Floats
    """half-width of the guaranteed band at each `roll`. Unit: mm."""
    point_roll: _Floats | None
    """roll angle of each row of `points`. Unit: degrees."""
    point_deviation: _Floats | None
    """normal deviation of each row of `points` after the best-fit turn, positive inside the tooth.
    Unit: mm.
    """

def involute_fit(
    *,
    teeth: _Int = 20,
    module: _Quantity = 1.5875,
    pressure_angle: _Quantity = 14.5,
    profile_shift: _Quantity = 0.0,
    addendum: _Quantity = 1.0,
    start_fraction: _Quantity = 0.1,
    basis: Literal["naut", "bspline", "chebyshev"] = "naut",
    order: _Int = 4,
    control_points: _Int = 9,
    shape: _Quantity = 1.0,
    sites: Literal["greville", "paper"] = "greville",
    disk_radius: _Quantity = 0.00254,
    tolerance: _Quantity = 0.007,
    points: _Table | None = None,
) -> _InvoluteFitResult:
    """Fits a spline to an involute flank, and bounds its deviation when the data are uncertain.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    teeth : int, default 20
        number of teeth z. Range: 5 to 500.
    module : float or str, default 1.5875
        module m. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10 DP".
    pressure_angle : float or str, default 14.5
        pressure angle. Unit: degrees. Range: 10 to 35.
    profile_shift : float or str, default 0.0
        profile shift x; it sets the tip, so with `points` it moves only `tip_radius`. Unit:
        modules. Range: -1 to 1.5.
    addendum : float or str, default 1.0
        addendum; it sets the tip, so with `points` it moves only `tip_radius`. Unit: modules.
        Range: above 0 and at most 2.
    start_fraction : float, default 0.1
        roll angle where the fit starts, as a share of the tip's. Range: 0.01 to 0.9. Applies only
        when points is unset.
    basis : {'naut', 'bspline', 'chebyshev'}, default 'naut'
        algebraic-trigonometric B-spline, polynomial B-spline, or one polynomial through Chebyshev's
        sites.
    order : int, default 4
        order k, the degree plus one. Range: 3 to 8. Applies only when basis = naut or bspline.
    control_points : int, default 9
        number of control points: at least `order`, or for `chebyshev` at most 16. Range: 3 to 60.
    shape : float or str, default 1.0
        frequency m of the basis's sine and cosine. Unit: 1/rad. Range: 0 to 10. Applies only when
        basis = naut.
    sites : {'greville', 'paper'}, default 'greville'
        where the data lie on the spline: at the knots' means, or evenly from the base circle; with
        `points`, by roll angle or by chord length. Applies only when basis = naut or bspline.
    disk_radius : float or str, default 0.00254
        how far each data point may be from its true place. Unit: mm. Range: at least 0.
    tolerance : float or str, default 0.007
        allowed half-width of the band; with `points`, allowed deviation of any point. Unit: mm.
        Range: above 0.
    points : dict or data frame, optional
        measured points of one flank, left or right, about the gear's centre, with the tooth at any
        angle and the rows in any order; unset fits the exact involute. Columns: x, y.

    Returns
    -------
    base_radius : float
        radius of the base circle. Unit: mm.
    tip_radius : float
        radius of the tip circle. Unit: mm.
    start_roll : float
        roll angle where the fitted flank starts. Unit: degrees.
    end_roll : float
        roll angle where it ends. Unit: degrees.
    max_deviation : float
        the spline's largest distance from the involute, along its normal. Unit: mm.
    rms_deviation : float
        root mean square of that distance. Unit: mm.
    mean_distance : float
        mean distance between spline and involute at equal parameters. Unit: mm.
    max_distance : float
        largest such distance; it includes sliding along the flank. Unit: mm.
    paper_error : float
        Ganguly and Arondekar's measure: sqrt(sum of squared distances)/1000. Unit: mm.
    tangent_error : float
        largest angle between the spline's tangent and the involute's. Unit: degrees.
    curvature_error : float
        largest relative error of the curvature.
    max_residual : float
        largest distance from a data point to the spline at its site. Unit: mm.
    amplification : float
        largest factor by which an error in the data can move the spline.
    envelope : float
        half-width of the guaranteed band about the true flank. Unit: mm.
    tolerance_margin : float
        `tolerance` less `envelope`; with `points`, `tolerance` less `disk_radius` and the largest
        size of `point_deviation`. Unit: mm.
    total_deviation : float or None
        ISO 1328-1's F_α of `points`: the range of `point_deviation`. Unit: mm.
    form_deviation : float or None
        f_fα of `points`: their range about the mean profile line. Unit: mm.
    slope_deviation : float or None
        f_Hα of `points`: that line's rise over them, positive if material gains towards the tip.
        Unit: mm.
    flank_turn : float or None
        best-fit turn of `points`: where their involute leaves the base circle, anticlockwise from
        +y. Unit: degrees.
    flank_mirrored : bool or None
        whether the flank of `points` bends anticlockwise on its way to the tip.
    control_x : ndarray
        x of the control points. Unit: mm.
    control_y : ndarray
        y of the control points. Unit: mm.
    knots : ndarray
        the knots, as roll angles. Unit: degrees.
    roll : ndarray
        1001 even roll angles from `start_roll` to `end_roll`. Unit: degrees.
    curve_x : ndarray
        x of the spline at each `roll`. Unit: mm.
    curve_y : ndarray
        y of the spline at each `roll`. Unit: mm.
    deviation : ndarray
        normal deviation at each `roll`, positive inside the tooth. Unit: mm.
    band : ndarray
        half-width of the guaranteed band at each `roll`. Unit: mm.
    point_roll : ndarray or None
        roll angle of each row of `points`. Unit: degrees.
    point_deviation : ndarray or None
        normal deviation of each row of `points` after the best-fit turn, positive inside the tooth.
        Unit: mm.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``tolerance_margin >= 0``
    """

@dataclass(frozen=True, kw_only=True)
class _ToothVibrationResult:
    first_frequency: float
    """lowest natural frequency. Unit: Hz."""
    mean_frequency: float
    """mean of the lowest `modes` natural frequencies. Unit: Hz."""
    tip_compliance: float
    """static tip displacement per newton, gear body included. Unit: mm/N."""
    root_stress: float
    """greatest tensile stress on the lower half of the teeth under `load`. Unit: MPa."""
    peak_amplitude: float
    """highest point of the frequency response. Unit: mm."""
    peak_frequency: float
    """the frequency of that point. Unit: Hz."""
    peak_displacement: float
    """greatest tip displacement during and after the pulse. Unit: mm."""
    settling_time: float
    """time from the pulse's start until the ringing is below 2% of that. Unit: s."""
    mass: float
    """mass of one gear, less its bore. Unit: kg."""
    center_distance: float
    """centre distance of two such gears. Unit: mm."""
    transmission_error: float
    """unevenness of the driven gear's turning, peak to peak. Unit: degrees."""
    backlash: float
    """least free play of the driven gear; negative if the pair jams. Unit: degrees."""
    equivalent_module: float
    """module on a pitch circle at 5/9 of the tooth depth. Unit: mm."""
    tip_thickness: float
    """an involute's top land; a round tip's thickness a tenth of a module below the tip circle. Unit:
    mm.
    """
    backlash_margin: float
    """`max_backlash` less `backlash`, as a share of a pitch."""
    tip_thickness_margin: float
    """`tip_thickness` less `min_tip_thickness`. Unit: modules."""
    rim_margin: float
    """the rim less `min_rim_thickness`, in tooth depths."""
    frequencies: _Floats
    """the lowest `modes` natural frequencies, double ones listed twice. Unit: Hz."""
    response_frequency: _Floats
    """1001 even frequencies of the harmonic force. Unit: Hz."""
    response_amplitude: _Floats
    """tip amplitude at each `response_frequency`. Unit: mm."""
    transient_time: _Floats
    """1201 times: the pulse, then five periods of the first mode. Unit: s."""
    transient_displacement: _Floats
    """tip displacement at each `transient_time`. Unit: mm."""
    mesh_lead: _Floats
    """the driven gear's lead at 120 even steps through one pitch. Unit: degrees."""
    outline_x: _Floats
    """x of 201 even points along one tooth, mid-space to mid-space. Unit: mm."""
    outline_y: _Floats
    """y of those points. Unit: mm."""

def tooth_vibration(
    *,
    profile: Literal["s", "c", "arcs", "involute"] = "c",
    teeth: _Int = 6,
    root_radius: _Quantity = 0.5897,
    tip_radius: _Quantity = 1.001,
    bore_radius: _Quantity = 0.3,
    face_width: _Quantity = 1.0,
    root_rounding: _Quantity = 1.0,
    tip_rounding: _Quantity = 1.0,
    joint_height: _Quantity = 0.414,
    joint_angle: _Quantity = 5.0,
    root_blend: _Quantity = 0.97,
    lower_joint_blend: _Quantity = 0.19,
    upper_joint_blend: _Quantity = 0.11,
    tip_blend: _Quantity = 0.61,
    pressure_angle: _Quantity = 20.0,
    fillet_share: _Quantity = 1.0,
    clearance: _Quantity = 0.12,
    youngs_modulus: _Quantity = 193000.0,
    density: _Quantity = 8000.0,
    poisson_ratio: _Quantity = 0.29,
    load: _Quantity = 10.0,
    damping_ratio: _Quantity = 0.02,
    modes: _Int = 10,
    pulse_duration: _Quantity = 0.0,
    refinement: _Quantity = 1.0,
    max_backlash: _Quantity = 0.1,
    min_tip_thickness: _Quantity = 0.25,
    min_rim_thickness: _Quantity = 0.5,
    max_memory: _Quantity = 1.0,
) -> _ToothVibrationResult:
    """Frequencies, root stress, forced response and transmission error of S, C, arc or involute teeth.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in".

    Parameters
    ----------
    profile : {'s', 'c', 'arcs', 'involute'}, default 'c'
        the flank: one cubic, two cubics, two tangent arcs or an involute.
    teeth : int, default 6
        number of teeth z. Range: 4 to 60.
    root_radius : float or str, default 0.5897
        radius of the root circle. Unit: mm. Range: above 0.
    tip_radius : float or str, default 1.001
        radius of the tip circle. Unit: mm. Range: above 0.
    bore_radius : float or str, default 0.3
        radius of the bore, which is held fixed. Unit: mm. Range: above 0.
    face_width : float or str, default 1.0
        face width. Unit: mm. Range: above 0.
    root_rounding : float, default 1.0
        factor on the radius of curvature at the root. Range: 0.3 to 3. Applies only when profile =
        s or arcs.
    tip_rounding : float, default 1.0
        factor on the radius of curvature at the tip. Range: 0.3 to 3. Applies only when profile = s
        or arcs.
    joint_height : float, default 0.414
        height at which the cubics join, as a share of the tooth depth. Range: 0.2 to 0.8. Applies
        only when profile = c.
    joint_angle : float or str, default 5.0
        pressure angle at the joint. Unit: degrees. Range: -10 to 45. Applies only when profile = c.
    root_blend : float, default 0.97
        how gently the flank bends at the root: small is tight. Range: 0.05 to 0.99. Applies only
        when profile = c.
    lower_joint_blend : float, default 0.19
        how gently the flank bends just below the joint: small is tight. Range: 0.05 to 0.99.
        Applies only when profile = c.
    upper_joint_blend : float, default 0.11
        how gently the flank bends just above the joint: small is tight. Range: 0.05 to 0.99.
        Applies only when profile = c.
    tip_blend : float, default 0.61
        how gently the flank bends at the tip: small is tight. Range: 0.05 to 0.99. Applies only
        when profile = c.
    pressure_angle : float or str, default 20.0
        pressure angle. Unit: degrees. Range: 10 to 35. Applies only when profile = involute.
    fillet_share : float, default 1.0
        fillet radius as a share of the full-round one. Range: 0.2 to 1. Applies only when profile =
        involute.
    clearance : float, default 0.12
        the pair's tip-to-root gap, as a share of the tooth depth. Range: above 0 and at most 0.5.
    youngs_modulus : float or str, default 193000.0
        Young's modulus; the default material is AISI 304. Unit: MPa. Range: above 0.
    density : float or str, default 8000.0
        density. Unit: kg/m^3. Range: above 0.
    poisson_ratio : float, default 0.29
        Poisson's ratio. Range: 0 to 0.49.
    load : float or str, default 10.0
        force across one tooth's tip: static, harmonic amplitude and pulse height. Unit: N. Range:
        above 0.
    damping_ratio : float, default 0.02
        damping ratio of every mode. Range: 0.001 to 0.5.
    modes : int, default 10
        number of natural frequencies reported; the responses use at least two a tooth. Range: 1 to
        150.
    pulse_duration : float or str, default 0.0
        length of the half-sine pulse; 0 is one period of the first mode. A far shorter one needs
        more `modes`. Unit: s. Range: at least 0.
    refinement : float, default 1.0
        divides every element size. Range: 0.5 to 6.
    max_backlash : float, default 0.1
        greatest allowed `backlash`, as a share of a pitch. Range: at least 0.
    min_tip_thickness : float or str, default 0.25
        least allowed `tip_thickness`. Unit: modules. Range: at least 0.
    min_rim_thickness : float, default 0.5
        least allowed rim between bore and root circle, in tooth depths. Range: at least 0.
    max_memory : float or str, default 1.0
        a design that is estimated to need more memory is refused. Unit: GB. Range: above 0.

    Returns
    -------
    first_frequency : float
        lowest natural frequency. Unit: Hz.
    mean_frequency : float
        mean of the lowest `modes` natural frequencies. Unit: Hz.
    tip_compliance : float
        static tip displacement per newton, gear body included. Unit: mm/N.
    root_stress : float
        greatest tensile stress on the lower half of the teeth under `load`. Unit: MPa.
    peak_amplitude : float
        highest point of the frequency response. Unit: mm.
    peak_frequency : float
        the frequency of that point. Unit: Hz.
    peak_displacement : float
        greatest tip displacement during and after the pulse. Unit: mm.
    settling_time : float
        time from the pulse's start until the ringing is below 2% of that. Unit: s.
    mass : float
        mass of one gear, less its bore. Unit: kg.
    center_distance : float
        centre distance of two such gears. Unit: mm.
    transmission_error : float
        unevenness of the driven gear's turning, peak to peak. Unit: degrees.
    backlash : float
        least free play of the driven gear; negative if the pair jams. Unit: degrees.
    equivalent_module : float
        module on a pitch circle at 5/9 of the tooth depth. Unit: mm.
    tip_thickness : float
        an involute's top land; a round tip's thickness a tenth of a module below the tip circle.
        Unit: mm.
    backlash_margin : float
        `max_backlash` less `backlash`, as a share of a pitch.
    tip_thickness_margin : float
        `tip_thickness` less `min_tip_thickness`. Unit: modules.
    rim_margin : float
        the rim less `min_rim_thickness`, in tooth depths.
    frequencies : ndarray
        the lowest `modes` natural frequencies, double ones listed twice. Unit: Hz.
    response_frequency : ndarray
        1001 even frequencies of the harmonic force. Unit: Hz.
    response_amplitude : ndarray
        tip amplitude at each `response_frequency`. Unit: mm.
    transient_time : ndarray
        1201 times: the pulse, then five periods of the first mode. Unit: s.
    transient_displacement : ndarray
        tip displacement at each `transient_time`. Unit: mm.
    mesh_lead : ndarray
        the driven gear's lead at 120 even steps through one pitch. Unit: degrees.
    outline_x : ndarray
        x of 201 even points along one tooth, mid-space to mid-space. Unit: mm.
    outline_y : ndarray
        y of those points. Unit: mm.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``backlash >= 0``
    - ``backlash_margin >= 0``
    - ``tip_thickness_margin >= 0``
    - ``rim_margin >= 0``
    """

@dataclass(frozen=True, kw_only=True)
class _SpiralBevelResult(Generic[_F, _I, _Message]):
    design_module: _F
    """outer transverse module m, as given or sized. Unit: mm."""
    design_face_width: _F
    """face width b as used. Unit: mm."""
    design_face_width_ratio: _F
    """b/R_e as used."""
    design_profile_shift: _F
    """pinion's profile shift x as used, in m_n. Unit: modules."""
    pinion_torque: _F
    """torque T as used. Unit: N*m."""
    gear_teeth: _I
    """gear's number of teeth z2."""
    actual_ratio: _F
    """u = z2/z1."""
    pinion_cone_angle: _F
    """pinion's pitch angle δ1. Unit: degrees."""
    gear_cone_angle: _F
    """gear's pitch angle δ2. Unit: degrees."""
    outer_cone_distance: _F
    """R_e. Unit: mm."""
    mean_cone_distance: _F
    """R_m. Unit: mm."""
    mean_normal_module: _F
    """m_n. Unit: mm."""
    pinion_pitch_diameter: _F
    """pinion's outer pitch diameter. Unit: mm."""
    gear_pitch_diameter: _F
    """gear's outer pitch diameter. Unit: mm."""
    pinion_mean_diameter: _F
    """pinion's pitch diameter at mid face. Unit: mm."""
    gear_mean_diameter: _F
    """gear's pitch diameter at mid face. Unit: mm."""
    volume: _F
    """size index of the pair; not a volume of metal. Unit: mm^3."""
    overlap_ratio: _F
    """overlap ratio of the whole face."""
    effective_overlap_ratio: _F
    """ε_β, overlap ratio of the loaded face."""
    transverse_contact_ratio: _F
    """ε_α of the virtual gears."""
    total_contact_ratio: _F
    """ε_γ = ε_α + ε_β."""
    pitch_line_velocity: _F
    """v at mid face. Unit: m/s."""
    tangential_force: _F
    """nominal F_t at mid face. Unit: N."""
    pinion_axial_force: _F
    """nominal, on the pinion; positive away from the apex. Unit: N."""
    gear_axial_force: _F
    """nominal, on the gear; positive away from the apex. Unit: N."""
    pinion_radial_force: _F
    """nominal, on the pinion; positive towards its axis. Unit: N."""
    gear_radial_force: _F
    """nominal, on the gear; positive towards its axis. Unit: N."""
    resonance_ratio: _F
    """N, speed over the speed of the main resonance."""
    applied_dynamic_factor: _F
    """K_v as used."""
    applied_transverse_load_factor: _F
    """K_α as used."""
    contact_line_length: _F
    """l_m, length of the middle contact line. Unit: mm."""
    relative_curvature_radius: _F
    """ρ, across the contact line. Unit: mm."""
    load_share: _F
    """Y_LS = Z_LS², the middle contact line's share of the load."""
    mid_zone_factor: _F
    """Z_M."""
    spiral_angle_factor: _F
    """Y_BS."""
    pinion_form_factor: _F
    """pinion's Y_Fa."""
    gear_form_factor: _F
    """gear's Y_Fa."""
    pinion_stress_correction_factor: _F
    """pinion's Y_Sa."""
    gear_stress_correction_factor: _F
    """gear's Y_Sa."""
    nominal_contact_stress: _F
    """σ_H0, without load factors. Unit: MPa."""
    contact_stress: _F
    """σ_H, the same on both members. Unit: MPa."""
    pinion_bending_stress: _F
    """pinion's root stress σ_F. Unit: MPa."""
    gear_bending_stress: _F
    """gear's root stress σ_F. Unit: MPa."""
    pinion_contact_safety: _F
    """pinion's safety against pitting S_H."""
    gear_contact_safety: _F
    """gear's safety against pitting S_H."""
    pinion_bending_safety: _F
    """pinion's safety against root breakage S_F."""
    gear_bending_safety: _F
    """gear's safety against root breakage S_F."""
    contact_safety: _F
    """the lower S_H of the two."""
    bending_safety: _F
    """the lower S_F of the two."""
    contact_margin: _F
    """contact_safety / min_contact_safety − 1."""
    bending_margin: _F
    """bending_safety / min_bending_safety − 1."""
    face_width_margin: _F
    """relative distance of b/R_e inside the nearer of its bounds."""
    face_modules_margin: _F
    """1 − b / (m_n max_face_modules)."""
    module_margin: _F
    """relative distance of the module inside the nearer of its bounds."""
    undercut_margin: _F
    """profile shift to spare before either member is undercut, in m_n."""
    tip_thickness_margin: _F
    """the thinner top land less min_tip_thickness, in m_n."""
    resonance_margin: _F
    """|N − 1| − 0.25."""
    backlash_margin: _F
    """normal backlash that the thickness shifts leave, in m_n; below 0 the pair jams."""
    tip_clearance_margin: _F
    """dedendum − addendum − min_tip_clearance, in m_n."""
    fillet_margin: _F
    """path of contact to spare before either tip reaches its mate's fillet, in m_n."""
    cutter_margin: _F
    """cutter_radius / (R_m sin β) − 1; 1 with no cutter_radius."""
    min_margin: _F
    """least of the first eight margins, and of any other below 0; feasible from 0 up."""
    message: _Message
    """Why each design of an array is invalid, or None."""

@overload
def spiral_bevel(
    *,
    torque: _Quantity | None = 2700.0,
    power: _Quantity | None = None,
    speed: _Quantity = 1500.0,
    ratio: _Quantity = 2.9,
    life: _Quantity | None = None,
    loaded_flank: Literal["drive", "coast"] = "drive",
    pinion_teeth: _Int = 15,
    spiral_angle: _Quantity = 25.0,
    face_width_ratio: _Quantity | None = 0.27,
    face_width: _Quantity | None = None,
    module: _Quantity | None = None,
    module_series: Literal["none", "first", "both"] = "none",
    pressure_angle: _Quantity = 20.0,
    profile_shift: _Quantity | None = None,
    addendum: _Quantity = 1.0,
    dedendum: _Quantity = 1.25,
    pinion_thickness_shift: _Quantity = 0.0,
    gear_thickness_shift: _Quantity = 0.0,
    pinion_tool_radius: _Quantity = 0.25,
    gear_tool_radius: _Quantity = 0.25,
    cutter_radius: _Quantity | None = None,
    effective_face_fraction: _Quantity = 0.85,
    profile_crowning: Literal["low", "high"] = "low",
    accuracy_grade: _Int | None = 6,
    pitch_deviation: _Quantity | None = None,
    flank_roughness: _Quantity = 0.003,
    root_roughness: _Quantity = 0.01,
    oil_viscosity: _Quantity = 100.0,
    contact_limit: _Quantity = 1726.0,
    bending_limit: _Quantity = 500.0,
    youngs_modulus: _Quantity = 210000.0,
    poisson_ratio: _Quantity = 0.3,
    density: _Quantity = 7860.0,
    application_factor: _Quantity = 1.25,
    face_load_factor: _Quantity = 1.65,
    dynamic_factor: _Quantity | None = None,
    transverse_load_factor: _Quantity | None = None,
    min_contact_safety: _Quantity = 1.2,
    min_bending_safety: _Quantity = 1.5,
    min_face_width_ratio: _Quantity = 0.24,
    max_face_width_ratio: _Quantity = 0.48,
    max_face_modules: _Quantity = 13.0,
    min_module: _Quantity = 1.0,
    max_module: _Quantity = 25.0,
    min_tip_thickness: _Quantity = 0.25,
    min_tip_clearance: _Quantity = 0.1,
) -> _SpiralBevelResult[float, int, None]:
    """Size and rate a spiral bevel pair by ISO 10300 method B1.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in". Any input but
    a table may be an array. Arrays are broadcast, and every output is then an array. An invalid
    design gets NaN, and its cause in the output `message`.

    Parameters
    ----------
    torque : float or str, default 2700.0
        pinion torque T. Unit: N*m. Range: above 0.
    power : float or str, optional
        power at the pinion. Unit: kW. Range: above 0. Replaces `torque`.
    speed : float or str, default 1500.0
        pinion speed n. Unit: rpm. Range: above 0.
    ratio : float, default 2.9
        wanted ratio; the gear gets the nearest whole number of teeth. Range: 1 to 10.
    life : float or str, optional
        required life; unset: rated at the endurance limit. Unit: hours. Range: above 0.
    loaded_flank : {'drive', 'coast'}, default 'drive'
        drive is the pinion's concave flank; moves only axial and radial forces.
    pinion_teeth : int, default 15
        pinion's number of teeth z1. Range: 5 to 60.
    spiral_angle : float or str, default 25.0
        mean spiral angle β. Unit: degrees. Range: 5 to 45.
    face_width_ratio : float, default 0.27
        face width over outer cone distance, b/R_e. Range: 0.05 to 0.6.
    face_width : float or str, optional
        face width b. Unit: mm. Range: above 0. Replaces `face_width_ratio`.
    module : float or str, optional
        outer transverse module m; unset: the smallest strong enough. Unit: mm. Range: 0.5 to 50. It
        also takes a diametral pitch, such as "10 DP".
    module_series : {'none', 'first', 'both'}, default 'none'
        ISO 54 series to size within. Applies only when module is unset.
    pressure_angle : float or str, default 20.0
        normal pressure angle α. Unit: degrees. Range: 14.5 to 25.
    profile_shift : float or str, optional
        pinion's x, in m_n; the gear gets −x; unset: 0.58 (1 − 1/u²). Unit: modules. Range: -0.3 to
        0.8.
    addendum : float or str, default 1.0
        h_a at mid face, in mean normal modules m_n. Unit: modules. Range: 0.7 to 1.3.
    dedendum : float or str, default 1.25
        h_f at mid face and the tool's addendum, in m_n. Unit: modules. Range: 1 to 1.6.
    pinion_thickness_shift : float or str, default 0.0
        x_s with backlash: the pinion's tooth is 2 x_s m_n thicker. Unit: modules. Range: -0.2 to
        0.2.
    gear_thickness_shift : float or str, default 0.0
        x_s of the gear's tooth, in m_n. Unit: modules. Range: -0.2 to 0.2.
    pinion_tool_radius : float or str, default 0.25
        tip radius of the pinion's tool, in m_n. Unit: modules. Range: 0.05 to 0.45.
    gear_tool_radius : float or str, default 0.25
        tip radius of the gear's tool, in m_n. Unit: modules. Range: 0.05 to 0.45.
    cutter_radius : float or str, optional
        face-mill radius r_c; lengthwise curvature earns credit only below R_m; unset: none. Unit:
        mm. Range: above 0.
    effective_face_fraction : float, default 0.85
        k, loaded contact pattern over face width. Range: 0.5 to 1.
    profile_crowning : {'low', 'high'}, default 'low'
        sets the load-sharing exponent e to 3 or 1.5.
    accuracy_grade : int, default 6
        ISO 17485 grade Q (lower is finer). Range: 2 to 11. Applies only when dynamic_factor is
        unset, or when transverse_load_factor is unset.
    pitch_deviation : float or str, optional
        larger single pitch deviation of the two. Unit: mm. Range: 0 to 0.3. Replaces
        `accuracy_grade`. Applies only when dynamic_factor is unset, or when transverse_load_factor
        is unset.
    flank_roughness : float or str, default 0.003
        Rz of the flanks (0.003 mm is 3 µm). Unit: mm. Range: 0.0005 to 0.04.
    root_roughness : float or str, default 0.01
        Rz of the fillets. Unit: mm. Range: 0.001 to 0.04.
    oil_viscosity : float or str, default 100.0
        kinematic viscosity at 40 °C. Unit: mm^2/s. Range: 10 to 1000.
    contact_limit : float or str, default 1726.0
        σ_Hlim of both members, as in ISO 6336-5. Unit: MPa. Range: 500 to 2500.
    bending_limit : float or str, default 500.0
        σ_Flim of both members, as in ISO 6336-5 (the rating doubles it). Unit: MPa. Range: 100 to
        1000.
    youngs_modulus : float or str, default 210000.0
        Young's modulus of both members. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio of both members. Range: 0 to 0.49.
    density : float or str, default 7860.0
        density of both members, for the resonance speed. Unit: kg/m^3. Range: above 0.
    application_factor : float, default 1.25
        K_A. Range: at least 1.
    face_load_factor : float, default 1.65
        K_Hβ: 1.5 times the mounting factor (1 to 1.25). Range: at least 1.
    dynamic_factor : float, optional
        K_v, used as given; unset: by method B. Range: at least 1.
    transverse_load_factor : float, optional
        K_α, used as given; unset: by method B. Range: at least 1.
    min_contact_safety : float, default 1.2
        required safety against pitting. Range: above 0.
    min_bending_safety : float, default 1.5
        required safety against root breakage. Range: above 0.
    min_face_width_ratio : float, default 0.24
        least allowed b/R_e. Range: 0.05 to 0.6.
    max_face_width_ratio : float, default 0.48
        greatest allowed b/R_e. Range: 0.05 to 0.6.
    max_face_modules : float, default 13.0
        greatest allowed b/m_n; ISO 10300 vouches for 13 at most. Range: above 0.
    min_module : float or str, default 1.0
        least allowed module, where sizing starts. Unit: mm. Range: 0.5 to 50. It also takes a
        diametral pitch, such as "10 DP".
    max_module : float or str, default 25.0
        greatest allowed module, where sizing ends. Unit: mm. Range: 0.5 to 50. It also takes a
        diametral pitch, such as "10 DP".
    min_tip_thickness : float or str, default 0.25
        least allowed top land at mid face, in m_n. Unit: modules. Range: at least 0.
    min_tip_clearance : float or str, default 0.1
        least allowed dedendum less addendum, in m_n. Unit: modules. Range: 0 to 0.9.

    Returns
    -------
    design_module : float
        outer transverse module m, as given or sized. Unit: mm.
    design_face_width : float
        face width b as used. Unit: mm.
    design_face_width_ratio : float
        b/R_e as used.
    design_profile_shift : float
        pinion's profile shift x as used, in m_n. Unit: modules.
    pinion_torque : float
        torque T as used. Unit: N*m.
    gear_teeth : int
        gear's number of teeth z2.
    actual_ratio : float
        u = z2/z1.
    pinion_cone_angle : float
        pinion's pitch angle δ1. Unit: degrees.
    gear_cone_angle : float
        gear's pitch angle δ2. Unit: degrees.
    outer_cone_distance : float
        R_e. Unit: mm.
    mean_cone_distance : float
        R_m. Unit: mm.
    mean_normal_module : float
        m_n. Unit: mm.
    pinion_pitch_diameter : float
        pinion's outer pitch diameter. Unit: mm.
    gear_pitch_diameter : float
        gear's outer pitch diameter. Unit: mm.
    pinion_mean_diameter : float
        pinion's pitch diameter at mid face. Unit: mm.
    gear_mean_diameter : float
        gear's pitch diameter at mid face. Unit: mm.
    volume : float
        size index of the pair; not a volume of metal. Unit: mm^3.
    overlap_ratio : float
        overlap ratio of the whole face.
    effective_overlap_ratio : float
        ε_β, overlap ratio of the loaded face.
    transverse_contact_ratio : float
        ε_α of the virtual gears.
    total_contact_ratio : float
        ε_γ = ε_α + ε_β.
    pitch_line_velocity : float
        v at mid face. Unit: m/s.
    tangential_force : float
        nominal F_t at mid face. Unit: N.
    pinion_axial_force : float
        nominal, on the pinion; positive away from the apex. Unit: N.
    gear_axial_force : float
        nominal, on the gear; positive away from the apex. Unit: N.
    pinion_radial_force : float
        nominal, on the pinion; positive towards its axis. Unit: N.
    gear_radial_force : float
        nominal, on the gear; positive towards its axis. Unit: N.
    resonance_ratio : float
        N, speed over the speed of the main resonance.
    applied_dynamic_factor : float
        K_v as used.
    applied_transverse_load_factor : float
        K_α as used.
    contact_line_length : float
        l_m, length of the middle contact line. Unit: mm.
    relative_curvature_radius : float
        ρ, across the contact line. Unit: mm.
    load_share : float
        Y_LS = Z_LS², the middle contact line's share of the load.
    mid_zone_factor : float
        Z_M.
    spiral_angle_factor : float
        Y_BS.
    pinion_form_factor : float
        pinion's Y_Fa.
    gear_form_factor : float
        gear's Y_Fa.
    pinion_stress_correction_factor : float
        pinion's Y_Sa.
    gear_stress_correction_factor : float
        gear's Y_Sa.
    nominal_contact_stress : float
        σ_H0, without load factors. Unit: MPa.
    contact_stress : float
        σ_H, the same on both members. Unit: MPa.
    pinion_bending_stress : float
        pinion's root stress σ_F. Unit: MPa.
    gear_bending_stress : float
        gear's root stress σ_F. Unit: MPa.
    pinion_contact_safety : float
        pinion's safety against pitting S_H.
    gear_contact_safety : float
        gear's safety against pitting S_H.
    pinion_bending_safety : float
        pinion's safety against root breakage S_F.
    gear_bending_safety : float
        gear's safety against root breakage S_F.
    contact_safety : float
        the lower S_H of the two.
    bending_safety : float
        the lower S_F of the two.
    contact_margin : float
        contact_safety / min_contact_safety − 1.
    bending_margin : float
        bending_safety / min_bending_safety − 1.
    face_width_margin : float
        relative distance of b/R_e inside the nearer of its bounds.
    face_modules_margin : float
        1 − b / (m_n max_face_modules).
    module_margin : float
        relative distance of the module inside the nearer of its bounds.
    undercut_margin : float
        profile shift to spare before either member is undercut, in m_n.
    tip_thickness_margin : float
        the thinner top land less min_tip_thickness, in m_n.
    resonance_margin : float
        |N − 1| − 0.25.
    backlash_margin : float
        normal backlash that the thickness shifts leave, in m_n; below 0 the pair jams.
    tip_clearance_margin : float
        dedendum − addendum − min_tip_clearance, in m_n.
    fillet_margin : float
        path of contact to spare before either tip reaches its mate's fillet, in m_n.
    cutter_margin : float
        cutter_radius / (R_m sin β) − 1; 1 with no cutter_radius.
    min_margin : float
        least of the first eight margins, and of any other below 0; feasible from 0 up.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``contact_margin >= 0``
    - ``bending_margin >= 0``
    - ``face_width_margin >= 0``
    - ``face_modules_margin >= 0``
    - ``module_margin >= 0``
    - ``undercut_margin >= 0``
    - ``tip_thickness_margin >= 0``
    - ``resonance_margin >= 0``
    - ``backlash_margin >= 0``
    - ``tip_clearance_margin >= 0``
    - ``fillet_margin >= 0``
    - ``cutter_margin >= 0``
    """

@overload
def spiral_bevel(
    *,
    torque: _Quantity | _Array | None = 2700.0,
    power: _Quantity | _Array | None = None,
    speed: _Quantity | _Array = 1500.0,
    ratio: _Quantity | _Array = 2.9,
    life: _Quantity | _Array | None = None,
    loaded_flank: Literal["drive", "coast"] | _Array = "drive",
    pinion_teeth: _Int | _Array = 15,
    spiral_angle: _Quantity | _Array = 25.0,
    face_width_ratio: _Quantity | _Array | None = 0.27,
    face_width: _Quantity | _Array | None = None,
    module: _Quantity | _Array | None = None,
    module_series: Literal["none", "first", "both"] | _Array = "none",
    pressure_angle: _Quantity | _Array = 20.0,
    profile_shift: _Quantity | _Array | None = None,
    addendum: _Quantity | _Array = 1.0,
    dedendum: _Quantity | _Array = 1.25,
    pinion_thickness_shift: _Quantity | _Array = 0.0,
    gear_thickness_shift: _Quantity | _Array = 0.0,
    pinion_tool_radius: _Quantity | _Array = 0.25,
    gear_tool_radius: _Quantity | _Array = 0.25,
    cutter_radius: _Quantity | _Array | None = None,
    effective_face_fraction: _Quantity | _Array = 0.85,
    profile_crowning: Literal["low", "high"] | _Array = "low",
    accuracy_grade: _Int | _Array | None = 6,
    pitch_deviation: _Quantity | _Array | None = None,
    flank_roughness: _Quantity | _Array = 0.003,
    root_roughness: _Quantity | _Array = 0.01,
    oil_viscosity: _Quantity | _Array = 100.0,
    contact_limit: _Quantity | _Array = 1726.0,
    bending_limit: _Quantity | _Array = 500.0,
    youngs_modulus: _Quantity | _Array = 210000.0,
    poisson_ratio: _Quantity | _Array = 0.3,
    density: _Quantity | _Array = 7860.0,
    application_factor: _Quantity | _Array = 1.25,
    face_load_factor: _Quantity | _Array = 1.65,
    dynamic_factor: _Quantity | _Array | None = None,
    transverse_load_factor: _Quantity | _Array | None = None,
    min_contact_safety: _Quantity | _Array = 1.2,
    min_bending_safety: _Quantity | _Array = 1.5,
    min_face_width_ratio: _Quantity | _Array = 0.24,
    max_face_width_ratio: _Quantity | _Array = 0.48,
    max_face_modules: _Quantity | _Array = 13.0,
    min_module: _Quantity | _Array = 1.0,
    max_module: _Quantity | _Array = 25.0,
    min_tip_thickness: _Quantity | _Array = 0.25,
    min_tip_clearance: _Quantity | _Array = 0.1,
) -> _SpiralBevelResult[_Floats, _Floats, NDArray[np.object_]]: ...

@dataclass(frozen=True, kw_only=True)
class _ReducerResult(Generic[_F, _I, _Message]):
    gear_teeth: _I
    """gear's number of teeth z2."""
    actual_ratio: _F
    """z2/z1."""
    contact_ratio: _F
    """transverse contact ratio, less what undercut removes from either wheel."""
    input_torque: _F
    """pinion torque as used. Unit: N*m."""
    input_power: _F
    """power as used. Unit: kW."""
    center_distance: _F
    """distance c between the shafts. Unit: mm."""
    pinion_pitch_diameter: _F
    """m z1. Unit: mm."""
    gear_pitch_diameter: _F
    """m z2. Unit: mm."""
    pinion_near_position: _F
    """the pinion's A as used. Unit: mm."""
    gear_near_position: _F
    """the gear's A as used. Unit: mm."""
    pinion_far_position: _F
    """the pinion's B as used. Unit: mm."""
    gear_far_position: _F
    """the gear's B as used. Unit: mm."""
    pitch_line_velocity: _F
    """V. Unit: m/s."""
    sliding_velocity: _F
    """sliding at the gear's tip. Unit: m/s."""
    dynamic_factor: _F
    """AGMA K_v, 1 or more."""
    geometry_factor: _F
    """pinion's AGMA bending geometry factor J."""
    mesh_force: _F
    """F along the line of action, without K_v. Unit: N."""
    pinion_near_load: _F
    """load on the pinion's near bearing, without K_v or v. Unit: N."""
    gear_near_load: _F
    """load on the gear's near bearing, without K_v or v. Unit: N."""
    pinion_far_load: _F
    """load on the pinion's far bearing, without K_v or v. Unit: N."""
    gear_far_load: _F
    """load on the gear's far bearing, without K_v or v. Unit: N."""
    bending_stress: _F
    """pinion's root stress. Unit: MPa."""
    contact_stress: _F
    """Hertz stress at the pinion's lowest point of single contact. Unit: MPa."""
    tip_contact_stress: _F
    """Hertz stress at the gear's tip, under half the load. Unit: MPa."""
    pv: _F
    """pressure times sliding velocity at the gear's tip. Unit: MPa*m/s."""
    flash_temperature: _F
    """Blok's temperature rise at the gear's tip. Unit: K."""
    contact_temperature: _F
    """oil_temperature plus flash_temperature. Unit: °C."""
    pinion_shaft_stress: _F
    """greatest von Mises stress in the pinion's shaft. Unit: MPa."""
    gear_shaft_stress: _F
    """greatest von Mises stress in the gear's shaft. Unit: MPa."""
    pinion_slope: _F
    """greatest slope of the pinion's shaft, from the tangential force. Unit: degrees."""
    gear_slope: _F
    """greatest slope of the gear's shaft, from the tangential force. Unit: degrees."""
    pinion_deflection: _F
    """deflection at the pinion, from the radial force. Unit: mm."""
    gear_deflection: _F
    """deflection at the gear, from the radial force. Unit: mm."""
    pinion_life: _F
    """L10 of the pinion's teeth. Unit: hours."""
    gear_life: _F
    """L10 of the gear's teeth. Unit: hours."""
    pinion_near_life: _F
    """L10 of the pinion's near bearing. Unit: hours."""
    gear_near_life: _F
    """L10 of the gear's near bearing. Unit: hours."""
    pinion_far_life: _F
    """L10 of the pinion's far bearing. Unit: hours."""
    gear_far_life: _F
    """L10 of the gear's far bearing. Unit: hours."""
    system_life: _F
    """L10 of the reducer; it ranks designs and promises nothing. Unit: hours."""
    mean_life: _F
    """mean life of the reducer; it ranks designs and promises nothing. Unit: hours."""
    system_weibull_slope: _F
    """Weibull slope of the reducer."""
    box_length: _F
    """of the box round all parts, along the line of centres. Unit: mm."""
    box_height: _F
    """of that box, across the line of centres. Unit: mm."""
    box_width: _F
    """of that box, along the shafts. Unit: mm."""
    volume: _F
    """of that box. Unit: mm^3."""
    mass: _F
    """of wheels, shafts and bearings; no housing. Unit: kg."""
    merit: _F
    """mean_life / (volume in litres × mass)^k. Unit: hours/(litre*kg)^k."""
    bending_margin: _F
    """1 − bending_stress / allowed_bending_stress."""
    contact_margin: _F
    """1 − contact_stress / allowed_contact_stress."""
    tip_contact_margin: _F
    """1 − tip_contact_stress / allowed_contact_stress."""
    pv_margin: _F
    """1 − pv / pv_limit."""
    temperature_margin: _F
    """1 − flash_temperature / (temperature_limit − oil_temperature)."""
    interference_margin: _F
    """pinion's radius of curvature at the gear's tip over that at the pitch point."""
    pinion_shaft_stress_margin: _F
    """1 − pinion_shaft_stress / shaft_stress_limit."""
    gear_shaft_stress_margin: _F
    """1 − gear_shaft_stress / shaft_stress_limit."""
    pinion_slope_margin: _F
    """1 − pinion_slope / slope_limit."""
    gear_slope_margin: _F
    """1 − gear_slope / slope_limit."""
    pinion_deflection_margin: _F
    """1 − pinion_deflection / deflection_limit."""
    gear_deflection_margin: _F
    """1 − gear_deflection / deflection_limit."""
    pinion_near_margin: _F
    """the pinion's A over its least allowed, less 1."""
    gear_near_margin: _F
    """the gear's A over its least allowed, less 1."""
    pinion_far_margin: _F
    """the pinion's B over its least allowed, less 1."""
    gear_far_margin: _F
    """the gear's B over its least allowed, less 1."""
    pinion_rim_margin: _F
    """the largest bore that the pinion's rim allows over its bore, less 1."""
    gear_rim_margin: _F
    """the largest bore that the gear's rim allows over its bore, less 1."""
    bearing_clearance_margin: _F
    """share of c left between the bearings; 1 for opposite_overhung."""
    min_margin: _F
    """least of the 19 margins; the design is feasible from 0 up."""
    message: _Message
    """Why each design of an array is invalid, or None."""

@overload
def reducer(
    *,
    torque: _Quantity | None = 67.79,
    power: _Quantity | None = None,
    speed: _Quantity = 1000.0,
    ratio: _Quantity = 2.0,
    arrangement: Literal["opposite_overhung", "single_side_overhung", "straddle"] = "straddle",
    pinion_teeth: _Int = 50,
    module: _Quantity = 1.8143,
    face_width: _Quantity = 15.875,
    pressure_angle: _Quantity = 20.0,
    quality: _Int = 6,
    pinion_shaft_diameter: _Quantity = 55.0,
    gear_shaft_diameter: _Quantity = 55.0,
    shaft_wall: _Quantity = 6.35,
    placement: Literal["distance", "gap"] = "distance",
    pinion_near_distance: _Quantity = 69.85,
    gear_near_distance: _Quantity = 69.85,
    pinion_far_distance: _Quantity = 98.425,
    gear_far_distance: _Quantity = 98.425,
    pinion_near_gap: _Quantity = 0.0,
    gear_near_gap: _Quantity = 0.0,
    pinion_far_gap: _Quantity = 0.0,
    gear_far_gap: _Quantity = 0.0,
    near_bearing: Literal[
        "ball_100", "ball_200", "ball_300", "roller_100", "roller_200", "roller_300"
    ] = "roller_300",
    far_bearing: Literal[
        "ball_100", "ball_200", "ball_300", "roller_100", "roller_200", "roller_300"
    ] = "ball_200",
    bearing_table: _Table | None = None,
    bearing_fill: _Quantity = 0.46,
    youngs_modulus: _Quantity = 207000.0,
    poisson_ratio: _Quantity = 0.3,
    density: _Quantity = 7830.0,
    ball_life_factor: _Quantity = 1.0,
    roller_life_factor: _Quantity = 1.0,
    bearing_load_factor: _Quantity = 1.0,
    tooth_life_factor: _Quantity = 1.0,
    ball_weibull_slope: _Quantity = 1.1111111111111112,
    roller_weibull_slope: _Quantity = 1.125,
    tooth_weibull_slope: _Quantity = 2.5,
    tooth_load_life_exponent: _Quantity = 8.93,
    surface_constant: _Quantity = 67.6,
    friction: _Quantity = 0.06,
    oil_temperature: _Quantity = 50.0,
    thermal_contact_coefficient: _Quantity = 13.6,
    allowed_bending_stress: _Quantity = 185.0,
    allowed_contact_stress: _Quantity = 880.0,
    pv_limit: _Quantity = 3500.0,
    temperature_limit: _Quantity = 135.0,
    shaft_stress_limit: _Quantity = 200.0,
    slope_limit: _Quantity = 0.0045,
    deflection_limit: _Quantity = 0.025,
    rim_factor: _Quantity = 1.0,
    bearing_clearance: _Quantity = 5.0,
    merit_exponent: _Quantity = 3.0,
) -> _ReducerResult[float, int, None]:
    """Size, mass, life and margins of a single-mesh spur reducer with its shafts and bearings.

    A number is in the unit that is shown. Text gives another unit, such as "0.5 in". Any input but
    a table may be an array. Arrays are broadcast, and every output is then an array. An invalid
    design gets NaN, and its cause in the output `message`.

    Parameters
    ----------
    torque : float or str, default 67.79
        pinion torque T. Unit: N*m. Range: above 0.
    power : float or str, optional
        power at the pinion. Unit: kW. Range: above 0. Replaces `torque`.
    speed : float or str, default 1000.0
        pinion speed. Unit: rpm. Range: above 0.
    ratio : float, default 2.0
        wanted reduction; the gear gets the nearest whole number of teeth. Range: 1 to 20.
    arrangement : {'opposite_overhung', 'single_side_overhung', 'straddle'}, default 'straddle'
        where the bearings stand in relation to the wheels.
    pinion_teeth : int, default 50
        pinion's number of teeth z1. Range: 10 to 500.
    module : float or str, default 1.8143
        module m. Unit: mm. Range: above 0. It also takes a diametral pitch, such as "10 DP".
    face_width : float or str, default 15.875
        face width f of both wheels. Unit: mm. Range: above 0.
    pressure_angle : float or str, default 20.0
        pressure angle φ. Unit: degrees. Range: 14.5 to 25.
    quality : int, default 6
        AGMA accuracy number Q (higher is finer). Range: 6 to 12.
    pinion_shaft_diameter : float or str, default 55.0
        bore of the pinion and its bearings; within the bearing table. Unit: mm. Range: above 0.
    gear_shaft_diameter : float or str, default 55.0
        bore of the gear and its bearings; within the bearing table. Unit: mm. Range: above 0.
    shaft_wall : float or str, default 6.35
        wall of the hollow shafts; half the diameter or more is solid. Unit: mm. Range: above 0.
    placement : {'distance', 'gap'}, default 'distance'
        whether the distances or the gaps place the bearings.
    pinion_near_distance : float or str, default 69.85
        A, from the pinion to its near bearing, mid-planes. Unit: mm. Range: above 0. Applies only
        when placement = distance.
    gear_near_distance : float or str, default 69.85
        A, from the gear to its near bearing, mid-planes. Unit: mm. Range: above 0. Applies only
        when placement = distance.
    pinion_far_distance : float or str, default 98.425
        B, from the pinion to its far bearing, mid-planes. Unit: mm. Range: above 0. Applies only
        when placement = distance.
    gear_far_distance : float or str, default 98.425
        B, from the gear to its far bearing, mid-planes. Unit: mm. Range: above 0. Applies only when
        placement = distance.
    pinion_near_gap : float or str, default 0.0
        added to the pinion's least allowed A. Unit: mm. Range: at least 0. Applies only when
        placement = gap.
    gear_near_gap : float or str, default 0.0
        added to the gear's least allowed A. Unit: mm. Range: at least 0. Applies only when
        placement = gap.
    pinion_far_gap : float or str, default 0.0
        added to the pinion's least allowed B. Unit: mm. Range: at least 0. Applies only when
        placement = gap.
    gear_far_gap : float or str, default 0.0
        added to the gear's least allowed B. Unit: mm. Range: at least 0. Applies only when
        placement = gap.
    near_bearing : {'ball_100', 'ball_200', 'ball_300', 'roller_100', 'roller_200', 'roller_300'}, default 'roller_300'
        family of both near bearings.
    far_bearing : {'ball_100', 'ball_200', 'ball_300', 'roller_100', 'roller_200', 'roller_300'}, default 'ball_200'
        family of both far bearings.
    bearing_table : dict or data frame, optional
        your own bearings, in place of the built-in table. Columns: family, designation, bore,
        outside_diameter, width, dynamic_rating.
    bearing_fill : float, default 0.46
        steel share of a bearing's outline (fitted; catalogues give 0.7 to 0.8). Range: 0 to 1.
    youngs_modulus : float or str, default 207000.0
        Young's modulus of wheels and shafts. Unit: MPa. Range: above 0.
    poisson_ratio : float, default 0.3
        Poisson's ratio of the wheels. Range: 0 to 0.5.
    density : float or str, default 7830.0
        density of all parts. Unit: kg/m^3. Range: above 0.
    ball_life_factor : float, default 1.0
        a, multiplies the life of ball bearings. Range: above 0. Applies only when near_bearing =
        ball_100, ball_200 or ball_300, or when far_bearing = ball_100, ball_200 or ball_300.
    roller_life_factor : float, default 1.0
        a, multiplies the life of roller bearings. Range: above 0. Applies only when near_bearing =
        roller_100, roller_200 or roller_300, or when far_bearing = roller_100, roller_200 or
        roller_300.
    bearing_load_factor : float, default 1.0
        v, multiplies bearing loads in the life formula only. Range: above 0.
    tooth_life_factor : float, default 1.0
        multiplies the life of both wheels. Range: above 0.
    ball_weibull_slope : float, default 1.1111111111111112
        Weibull slope of ball bearings. Range: 0.5 to 10. Applies only when near_bearing = ball_100,
        ball_200 or ball_300, or when far_bearing = ball_100, ball_200 or ball_300.
    roller_weibull_slope : float, default 1.125
        Weibull slope of roller bearings. Range: 0.5 to 10. Applies only when near_bearing =
        roller_100, roller_200 or roller_300, or when far_bearing = roller_100, roller_200 or
        roller_300.
    tooth_weibull_slope : float, default 2.5
        Weibull slope b_g of the teeth. Range: 0.5 to 10.
    tooth_load_life_exponent : float, default 8.93
        load-life exponent p_g of the teeth. Range: 1 to 20.
    surface_constant : float or str, default 67.6
        K, Buckingham's load-stress factor at 10^6 cycles. Unit: MPa. Range: above 0.
    friction : float, default 0.06
        coefficient of friction between the flanks. Range: at least 0.
    oil_temperature : float or str, default 50.0
        bulk temperature of the teeth. Unit: °C. Range: -50 to 300.
    thermal_contact_coefficient : float or str, default 13.6
        B_M of the wheels' steel. Unit: N/(mm*s^0.5*K). Range: above 0.
    allowed_bending_stress : float or str, default 185.0
        allowed root stress (fitted; low for hardened steel). Unit: MPa. Range: above 0.
    allowed_contact_stress : float or str, default 880.0
        allowed contact stress (fitted; low for hardened steel). Unit: MPa. Range: above 0.
    pv_limit : float or str, default 3500.0
        allowed pressure times sliding velocity. Unit: MPa*m/s. Range: above 0.
    temperature_limit : float or str, default 135.0
        allowed contact temperature; above oil_temperature. Unit: °C. Range: above -50.
    shaft_stress_limit : float or str, default 200.0
        allowed von Mises stress in a shaft. Unit: MPa. Range: above 0.
    slope_limit : float or str, default 0.0045
        allowed slope anywhere along a shaft. Unit: degrees. Range: above 0.
    deflection_limit : float or str, default 0.025
        allowed deflection at a wheel. Unit: mm. Range: above 0.
    rim_factor : float, default 1.0
        least rim under the root circle, in tooth heights. Range: at least 0.
    bearing_clearance : float or str, default 5.0
        least room between the two shafts' bearings. Unit: mm. Range: at least 0. Applies only when
        arrangement = single_side_overhung or straddle.
    merit_exponent : float, default 3.0
        k, the weight of volume and mass in the merit. Range: 0 to 6.

    Returns
    -------
    gear_teeth : int
        gear's number of teeth z2.
    actual_ratio : float
        z2/z1.
    contact_ratio : float
        transverse contact ratio, less what undercut removes from either wheel.
    input_torque : float
        pinion torque as used. Unit: N*m.
    input_power : float
        power as used. Unit: kW.
    center_distance : float
        distance c between the shafts. Unit: mm.
    pinion_pitch_diameter : float
        m z1. Unit: mm.
    gear_pitch_diameter : float
        m z2. Unit: mm.
    pinion_near_position : float
        the pinion's A as used. Unit: mm.
    gear_near_position : float
        the gear's A as used. Unit: mm.
    pinion_far_position : float
        the pinion's B as used. Unit: mm.
    gear_far_position : float
        the gear's B as used. Unit: mm.
    pitch_line_velocity : float
        V. Unit: m/s.
    sliding_velocity : float
        sliding at the gear's tip. Unit: m/s.
    dynamic_factor : float
        AGMA K_v, 1 or more.
    geometry_factor : float
        pinion's AGMA bending geometry factor J.
    mesh_force : float
        F along the line of action, without K_v. Unit: N.
    pinion_near_load : float
        load on the pinion's near bearing, without K_v or v. Unit: N.
    gear_near_load : float
        load on the gear's near bearing, without K_v or v. Unit: N.
    pinion_far_load : float
        load on the pinion's far bearing, without K_v or v. Unit: N.
    gear_far_load : float
        load on the gear's far bearing, without K_v or v. Unit: N.
    bending_stress : float
        pinion's root stress. Unit: MPa.
    contact_stress : float
        Hertz stress at the pinion's lowest point of single contact. Unit: MPa.
    tip_contact_stress : float
        Hertz stress at the gear's tip, under half the load. Unit: MPa.
    pv : float
        pressure times sliding velocity at the gear's tip. Unit: MPa*m/s.
    flash_temperature : float
        Blok's temperature rise at the gear's tip. Unit: K.
    contact_temperature : float
        oil_temperature plus flash_temperature. Unit: °C.
    pinion_shaft_stress : float
        greatest von Mises stress in the pinion's shaft. Unit: MPa.
    gear_shaft_stress : float
        greatest von Mises stress in the gear's shaft. Unit: MPa.
    pinion_slope : float
        greatest slope of the pinion's shaft, from the tangential force. Unit: degrees.
    gear_slope : float
        greatest slope of the gear's shaft, from the tangential force. Unit: degrees.
    pinion_deflection : float
        deflection at the pinion, from the radial force. Unit: mm.
    gear_deflection : float
        deflection at the gear, from the radial force. Unit: mm.
    pinion_life : float
        L10 of the pinion's teeth. Unit: hours.
    gear_life : float
        L10 of the gear's teeth. Unit: hours.
    pinion_near_life : float
        L10 of the pinion's near bearing. Unit: hours.
    gear_near_life : float
        L10 of the gear's near bearing. Unit: hours.
    pinion_far_life : float
        L10 of the pinion's far bearing. Unit: hours.
    gear_far_life : float
        L10 of the gear's far bearing. Unit: hours.
    system_life : float
        L10 of the reducer; it ranks designs and promises nothing. Unit: hours.
    mean_life : float
        mean life of the reducer; it ranks designs and promises nothing. Unit: hours.
    system_weibull_slope : float
        Weibull slope of the reducer.
    box_length : float
        of the box round all parts, along the line of centres. Unit: mm.
    box_height : float
        of that box, across the line of centres. Unit: mm.
    box_width : float
        of that box, along the shafts. Unit: mm.
    volume : float
        of that box. Unit: mm^3.
    mass : float
        of wheels, shafts and bearings; no housing. Unit: kg.
    merit : float
        mean_life / (volume in litres × mass)^k. Unit: hours/(litre*kg)^k.
    bending_margin : float
        1 − bending_stress / allowed_bending_stress.
    contact_margin : float
        1 − contact_stress / allowed_contact_stress.
    tip_contact_margin : float
        1 − tip_contact_stress / allowed_contact_stress.
    pv_margin : float
        1 − pv / pv_limit.
    temperature_margin : float
        1 − flash_temperature / (temperature_limit − oil_temperature).
    interference_margin : float
        pinion's radius of curvature at the gear's tip over that at the pitch point.
    pinion_shaft_stress_margin : float
        1 − pinion_shaft_stress / shaft_stress_limit.
    gear_shaft_stress_margin : float
        1 − gear_shaft_stress / shaft_stress_limit.
    pinion_slope_margin : float
        1 − pinion_slope / slope_limit.
    gear_slope_margin : float
        1 − gear_slope / slope_limit.
    pinion_deflection_margin : float
        1 − pinion_deflection / deflection_limit.
    gear_deflection_margin : float
        1 − gear_deflection / deflection_limit.
    pinion_near_margin : float
        the pinion's A over its least allowed, less 1.
    gear_near_margin : float
        the gear's A over its least allowed, less 1.
    pinion_far_margin : float
        the pinion's B over its least allowed, less 1.
    gear_far_margin : float
        the gear's B over its least allowed, less 1.
    pinion_rim_margin : float
        the largest bore that the pinion's rim allows over its bore, less 1.
    gear_rim_margin : float
        the largest bore that the gear's rim allows over its bore, less 1.
    bearing_clearance_margin : float
        share of c left between the bearings; 1 for opposite_overhung.
    min_margin : float
        least of the 19 margins; the design is feasible from 0 up.

    Raises
    ------
    InvalidDesign
        If an input is out of range, or the design cannot exist.
    InputError
        If a name is unknown, or a value has the wrong type or unit.

    Notes
    -----
    The outputs are the attributes of one dataclass.
    A call does not enforce these limits. A study calls a design feasible only if:

    - ``bending_margin >= 0``
    - ``contact_margin >= 0``
    - ``tip_contact_margin >= 0``
    - ``pv_margin >= 0``
    - ``temperature_margin >= 0``
    - ``interference_margin >= 0``
    - ``pinion_shaft_stress_margin >= 0``
    - ``gear_shaft_stress_margin >= 0``
    - ``pinion_slope_margin >= 0``
    - ``gear_slope_margin >= 0``
    - ``pinion_deflection_margin >= 0``
    - ``gear_deflection_margin >= 0``
    - ``pinion_near_margin >= 0``
    - ``gear_near_margin >= 0``
    - ``pinion_far_margin >= 0``
    - ``gear_far_margin >= 0``
    - ``pinion_rim_margin >= 0``
    - ``gear_rim_margin >= 0``
    - ``bearing_clearance_margin >= 0``
    """

@overload
def reducer(
    *,
    torque: _Quantity | _Array | None = 67.79,
    power: _Quantity | _Array | None = None,
    speed: _Quantity | _Array = 1000.0,
    ratio: _Quantity | _Array = 2.0,
    arrangement: Literal["opposite_overhung", "single_side_overhung", "straddle"] | _Array = "straddle",
    pinion_teeth: _Int | _Array = 50,
    module: _Quantity | _Array = 1.8143,
    face_width: _Quantity | _Array = 15.875,
    pressure_angle: _Quantity | _Array = 20.0,
    quality: _Int | _Array = 6,
    pinion_shaft_diameter: _Quantity | _Array = 55.0,
    gear_shaft_diameter: _Quantity | _Array = 55.0,
    shaft_wall: _Quantity | _Array = 6.35,
    placement: Literal["distance", "gap"] | _Array = "distance",
    pinion_near_distance: _Quantity | _Array = 69.85,
    gear_near_distance: _Quantity | _Array = 69.85,
    pinion_far_distance: _Quantity | _Array = 98.425,
    gear_far_distance: _Quantity | _Array = 98.425,
    pinion_near_gap: _Quantity | _Array = 0.0,
    gear_near_gap: _Quantity | _Array = 0.0,
    pinion_far_gap: _Quantity | _Array = 0.0,
    gear_far_gap: _Quantity | _Array = 0.0,
    near_bearing: Literal["ball_100", "ball_200", "ball_300", "roller_100", "roller_200", "roller_300"]
    | _Array = "roller_300",
    far_bearing: Literal["ball_100", "ball_200", "ball_300", "roller_100", "roller_200", "roller_300"]
    | _Array = "ball_200",
    bearing_table: _Table | None = None,
    bearing_fill: _Quantity | _Array = 0.46,
    youngs_modulus: _Quantity | _Array = 207000.0,
    poisson_ratio: _Quantity | _Array = 0.3,
    density: _Quantity | _Array = 7830.0,
    ball_life_factor: _Quantity | _Array = 1.0,
    roller_life_factor: _Quantity | _Array = 1.0,
    bearing_load_factor: _Quantity | _Array = 1.0,
    tooth_life_factor: _Quantity | _Array = 1.0,
    ball_weibull_slope: _Quantity | _Array = 1.1111111111111112,
    roller_weibull_slope: _Quantity | _Array = 1.125,
    tooth_weibull_slope: _Quantity | _Array = 2.5,
    tooth_load_life_exponent: _Quantity | _Array = 8.93,
    surface_constant: _Quantity | _Array = 67.6,
    friction: _Quantity | _Array = 0.06,
    oil_temperature: _Quantity | _Array = 50.0,
    thermal_contact_coefficient: _Quantity | _Array = 13.6,
    allowed_bending_stress: _Quantity | _Array = 185.0,
    allowed_contact_stress: _Quantity | _Array = 880.0,
    pv_limit: _Quantity | _Array = 3500.0,
    temperature_limit: _Quantity | _Array = 135.0,
    shaft_stress_limit: _Quantity | _Array = 200.0,
    slope_limit: _Quantity | _Array = 0.0045,
    deflection_limit: _Quantity | _Array = 0.025,
    rim_factor: _Quantity | _Array = 1.0,
    bearing_clearance: _Quantity | _Array = 5.0,
    merit_exponent: _Quantity | _Array = 3.0,
) -> _ReducerResult[_Floats, _Floats, NDArray[np.object_]]: ...
