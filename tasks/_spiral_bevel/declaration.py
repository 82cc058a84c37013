"""The inputs and outputs of `spiral-bevel`. Every number is an array with one entry for each design."""

from dataclasses import dataclass

from gearstudy.tasks._declare.arrays import ArrayOutputs
from gearstudy.tasks._declare.conditions import is_unset
from gearstudy.tasks._declare.fields import Floats, choice, integer, number, output

_A_FACTOR_IS_COMPUTED = is_unset("dynamic_factor") | is_unset("transverse_load_factor")


@dataclass(frozen=True, kw_only=True)
class SpiralBevelDesign:
    torque: Floats = number(2700, "N*m", "pinion torque T", gt=0)
    power: Floats = number(None, "kW", "power at the pinion", gt=0, replaces="torque")
    speed: Floats = number(1500, "rpm", "pinion speed n", gt=0)
    ratio: Floats = number(
        2.9, "", "wanted ratio; the gear gets the nearest whole number of teeth", ge=1, le=10
    )
    life: Floats = number(None, "hours", "required life; unset: rated at the endurance limit", gt=0)
    loaded_flank: str = choice(
        "drive", ["drive", "coast"], "drive is the pinion's concave flank; moves only axial and radial forces"
    )
    pinion_teeth: Floats = integer(15, "pinion's number of teeth z1", ge=5, le=60)
    spiral_angle: Floats = number(25, "degrees", "mean spiral angle β", ge=5, le=45)
    face_width_ratio: Floats = number(0.27, "", "face width over outer cone distance, b/R_e", ge=0.05, le=0.6)
    face_width: Floats = number(None, "mm", "face width b", gt=0, replaces="face_width_ratio")
    module: Floats = number(
        None, "mm", "outer transverse module m; unset: the smallest strong enough", ge=0.5, le=50, pitch=True
    )
    module_series: str = choice(
        "none", ["none", "first", "both"], "ISO 54 series to size within", applies=is_unset("module")
    )
    pressure_angle: Floats = number(20, "degrees", "normal pressure angle α", ge=14.5, le=25)
    profile_shift: Floats = number(
        None, "modules", "pinion's x, in m_n; the gear gets −x; unset: 0.58 (1 − 1/u²)", ge=-0.3, le=0.8
    )
    addendum: Floats = number(1, "modules", "h_a at mid face, in mean normal modules m_n", ge=0.7, le=1.3)
    dedendum: Floats = number(
        1.25, "modules", "h_f at mid face and the tool's addendum, in m_n", ge=1, le=1.6
    )
    pinion_thickness_shift: Floats = number(
        0, "modules", "x_s with backlash: the pinion's tooth is 2 x_s m_n thicker", ge=-0.2, le=0.2
    )
    gear_thickness_shift: Floats = number(0, "modules", "x_s of the gear's tooth, in m_n", ge=-0.2, le=0.2)
    pinion_tool_radius: Floats = number(
        0.25, "modules", "tip radius of the pinion's tool, in m_n", ge=0.05, le=0.45
    )
    gear_tool_radius: Floats = number(
        0.25, "modules", "tip radius of the gear's tool, in m_n", ge=0.05, le=0.45
    )
    cutter_radius: Floats = number(
        None,
        "mm",
        "face-mill radius r_c; lengthwise curvature earns credit only below R_m; unset: none",
        gt=0,
    )
    effective_face_fraction: Floats = number(
        0.85, "", "k, loaded contact pattern over face width", ge=0.5, le=1
    )
    profile_crowning: str = choice("low", ["low", "high"], "sets the load-sharing exponent e to 3 or 1.5")
    accuracy_grade: Floats = integer(
        6, "ISO 17485 grade Q (lower is finer)", ge=2, le=11, applies=_A_FACTOR_IS_COMPUTED
    )
    pitch_deviation: Floats = number(
        None,
        "mm",
        "larger single pitch deviation of the two",
        ge=0,
        le=0.3,
        replaces="accuracy_grade",
        applies=_A_FACTOR_IS_COMPUTED,
    )
    flank_roughness: Floats = number(0.003, "mm", "Rz of the flanks (0.003 mm is 3 µm)", ge=0.0005, le=0.04)
    root_roughness: Floats = number(0.01, "mm", "Rz of the fillets", ge=0.001, le=0.04)
    oil_viscosity: Floats = number(100, "mm^2/s", "kinematic viscosity at 40 °C", ge=10, le=1000)
    contact_limit: Floats = number(1726, "MPa", "σ_Hlim of both members, as in ISO 6336-5", ge=500, le=2500)
    bending_limit: Floats = number(
        500, "MPa", "σ_Flim of both members, as in ISO 6336-5 (the rating doubles it)", ge=100, le=1000
    )
    youngs_modulus: Floats = number(210_000, "MPa", "Young's modulus of both members", gt=0)
    poisson_ratio: Floats = number(0.3, "", "Poisson's ratio of both members", ge=0, le=0.49)
    density: Floats = number(7860, "kg/m^3", "density of both members, for the resonance speed", gt=0)
    application_factor: Floats = number(1.25, "", "K_A", ge=1)
    face_load_factor: Floats = number(1.65, "", "K_Hβ: 1.5 times the mounting factor (1 to 1.25)", ge=1)
    dynamic_factor: Floats = number(None, "", "K_v, used as given; unset: by method B", ge=1)
    transverse_load_factor: Floats = number(None, "", "K_α, used as given; unset: by method B", ge=1)
    min_contact_safety: Floats = number(1.2, "", "required safety against pitting", gt=0)
    min_bending_safety: Floats = number(1.5, "", "required safety against root breakage", gt=0)
    min_face_width_ratio: Floats = number(0.24, "", "least allowed b/R_e", ge=0.05, le=0.6)
    max_face_width_ratio: Floats = number(0.48, "", "greatest allowed b/R_e", ge=0.05, le=0.6)
    max_face_modules: Floats = number(
        13, "", "greatest allowed b/m_n; ISO 10300 vouches for 13 at most", gt=0
    )
    min_module: Floats = number(
        1, "mm", "least allowed module, where sizing starts", ge=0.5, le=50, pitch=True
    )
    max_module: Floats = number(
        25, "mm", "greatest allowed module, where sizing ends", ge=0.5, le=50, pitch=True
    )
    min_tip_thickness: Floats = number(0.25, "modules", "least allowed top land at mid face, in m_n", ge=0)
    min_tip_clearance: Floats = number(
        0.1, "modules", "least allowed dedendum less addendum, in m_n", ge=0, le=0.9
    )


@dataclass(frozen=True, kw_only=True)
class SpiralBevelResult(ArrayOutputs):
    design_module: Floats = output("mm", "outer transverse module m, as given or sized")
    design_face_width: Floats = output("mm", "face width b as used")
    design_face_width_ratio: Floats = output("", "b/R_e as used")
    design_profile_shift: Floats = output("modules", "pinion's profile shift x as used, in m_n")
    pinion_torque: Floats = output("N*m", "torque T as used")
    gear_teeth: Floats = output("", "gear's number of teeth z2", "integer")
    actual_ratio: Floats = output("", "u = z2/z1")
    pinion_cone_angle: Floats = output("degrees", "pinion's pitch angle δ1")
    gear_cone_angle: Floats = output("degrees", "gear's pitch angle δ2")
    outer_cone_distance: Floats = output("mm", "R_e")
    mean_cone_distance: Floats = output("mm", "R_m")
    mean_normal_module: Floats = output("mm", "m_n")
    pinion_pitch_diameter: Floats = output("mm", "pinion's outer pitch diameter")
    gear_pitch_diameter: Floats = output("mm", "gear's outer pitch diameter")
    pinion_mean_diameter: Floats = output("mm", "pinion's pitch diameter at mid face")
    gear_mean_diameter: Floats = output("mm", "gear's pitch diameter at mid face")
    volume: Floats = output("mm^3", "size index of the pair; not a volume of metal")
    overlap_ratio: Floats = output("", "overlap ratio of the whole face")
    effective_overlap_ratio: Floats = output("", "ε_β, overlap ratio of the loaded face")
    transverse_contact_ratio: Floats = output("", "ε_α of the virtual gears")
    total_contact_ratio: Floats = output("", "ε_γ = ε_α + ε_β")
    pitch_line_velocity: Floats = output("m/s", "v at mid face")
    tangential_force: Floats = output("N", "nominal F_t at mid face")
    pinion_axial_force: Floats = output("N", "nominal, on the pinion; positive away from the apex")
    gear_axial_force: Floats = output("N", "nominal, on the gear; positive away from the apex")
    pinion_radial_force: Floats = output("N", "nominal, on the pinion; positive towards its axis")
    gear_radial_force: Floats = output("N", "nominal, on the gear; positive towards its axis")
    resonance_ratio: Floats = output("", "N, speed over the speed of the main resonance")
    applied_dynamic_factor: Floats = output("", "K_v as used")
    applied_transverse_load_factor: Floats = output("", "K_α as used")
    contact_line_length: Floats = output("mm", "l_m, length of the middle contact line")
    relative_curvature_radius: Floats = output("mm", "ρ, across the contact line")
    load_share: Floats = output("", "Y_LS = Z_LS², the middle contact line's share of the load")
    mid_zone_factor: Floats = output("", "Z_M")
    spiral_angle_factor: Floats = output("", "Y_BS")
    pinion_form_factor: Floats = output("", "pinion's Y_Fa")
    gear_form_factor: Floats = output("", "gear's Y_Fa")
    pinion_stress_correction_factor: Floats = output("", "pinion's Y_Sa")
    gear_stress_correction_factor: Floats = output("", "gear's Y_Sa")
    nominal_contact_stress: Floats = output("MPa", "σ_H0, without load factors")
    contact_stress: Floats = output("MPa", "σ_H, the same on both members")
    pinion_bending_stress: Floats = output("MPa", "pinion's root stress σ_F")
    gear_bending_stress: Floats = output("MPa", "gear's root stress σ_F")
    pinion_contact_safety: Floats = output("", "pinion's safety against pitting S_H")
    gear_contact_safety: Floats = output("", "gear's safety against pitting S_H")
    pinion_bending_safety: Floats = output("", "pinion's safety against root breakage S_F")
    gear_bending_safety: Floats = output("", "gear's safety against root breakage S_F")
    contact_safety: Floats = output("", "the lower S_H of the two")
    bending_safety: Floats = output("", "the lower S_F of the two")
    contact_margin: Floats = output("", "contact_safety / min_contact_safety − 1")
    bending_margin: Floats = output("", "bending_safety / min_bending_safety − 1")
    face_width_margin: Floats = output("", "relative distance of b/R_e inside the nearer of its bounds")
    face_modules_margin: Floats = output("", "1 − b / (m_n max_face_modules)")
    module_margin: Floats = output("", "relative distance of the module inside the nearer of its bounds")
    undercut_margin: Floats = output("", "profile shift to spare before either member is undercut, in m_n")
    tip_thickness_margin: Floats = output("", "the thinner top land less min_tip_thickness, in m_n")
    resonance_margin: Floats = output("", "|N − 1| − 0.25")
    backlash_margin: Floats = output(
        "", "normal backlash that the thickness shifts leave, in m_n; below 0 the pair jams"
    )
    tip_clearance_margin: Floats = output("", "dedendum − addendum − min_tip_clearance, in m_n")
    fillet_margin: Floats = output(
        "", "path of contact to spare before either tip reaches its mate's fillet, in m_n"
    )
    cutter_margin: Floats = output("", "cutter_radius / (R_m sin β) − 1; 1 with no cutter_radius")
    min_margin: Floats = output(
        "", "least of the first eight margins, and of any other below 0; feasible from 0 up"
    )
