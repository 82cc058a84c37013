"""The inputs and outputs of `reducer`. Every number is an array with one entry for each design."""

from dataclasses import dataclass

from gearstudy.tasks._declare.arrays import ArrayOutputs
from gearstudy.tasks._declare.conditions import Condition, one_of
from gearstudy.tasks._declare.fields import Columns, Floats, choice, integer, number, output, table
from gearstudy.tasks._reducer.catalogue import COLUMNS, FAMILIES, check_table

ARRANGEMENTS = ("opposite_overhung", "single_side_overhung", "straddle")
_BY_DISTANCE, _BY_GAP = one_of("placement", "distance"), one_of("placement", "gap")


def _has(kind: str) -> Condition:
    families = [name for name in FAMILIES if name.startswith(kind)]
    return one_of("near_bearing", *families) | one_of("far_bearing", *families)


@dataclass(frozen=True, kw_only=True)
class ReducerDesign:
    torque: Floats = number(67.79, "N*m", "pinion torque T", gt=0)
    power: Floats = number(None, "kW", "power at the pinion", gt=0, replaces="torque")
    speed: Floats = number(1000, "rpm", "pinion speed", gt=0)
    ratio: Floats = number(
        2, "", "wanted reduction; the gear gets the nearest whole number of teeth", ge=1, le=20
    )
    arrangement: str = choice("straddle", ARRANGEMENTS, "where the bearings stand in relation to the wheels")
    pinion_teeth: Floats = integer(50, "pinion's number of teeth z1", ge=10, le=500)
    module: Floats = number(1.8143, "mm", "module m", gt=0, pitch=True)
    face_width: Floats = number(15.875, "mm", "face width f of both wheels", gt=0)
    pressure_angle: Floats = number(20, "degrees", "pressure angle φ", ge=14.5, le=25)
    quality: Floats = integer(6, "AGMA accuracy number Q (higher is finer)", ge=6, le=12)
    pinion_shaft_diameter: Floats = number(
        55, "mm", "bore of the pinion and its bearings; within the bearing table", gt=0
    )
    gear_shaft_diameter: Floats = number(
        55, "mm", "bore of the gear and its bearings; within the bearing table", gt=0
    )
    shaft_wall: Floats = number(
        6.35, "mm", "wall of the hollow shafts; half the diameter or more is solid", gt=0
    )
    placement: str = choice(
        "distance", ["distance", "gap"], "whether the distances or the gaps place the bearings"
    )
    pinion_near_distance: Floats = number(
        69.85, "mm", "A, from the pinion to its near bearing, mid-planes", gt=0, applies=_BY_DISTANCE
    )
    gear_near_distance: Floats = number(
        69.85, "mm", "A, from the gear to its near bearing, mid-planes", gt=0, applies=_BY_DISTANCE
    )
    pinion_far_distance: Floats = number(
        98.425, "mm", "B, from the pinion to its far bearing, mid-planes", gt=0, applies=_BY_DISTANCE
    )
    gear_far_distance: Floats = number(
        98.425, "mm", "B, from the gear to its far bearing, mid-planes", gt=0, applies=_BY_DISTANCE
    )
    pinion_near_gap: Floats = number(0, "mm", "added to the pinion's least allowed A", ge=0, applies=_BY_GAP)
    gear_near_gap: Floats = number(0, "mm", "added to the gear's least allowed A", ge=0, applies=_BY_GAP)
    pinion_far_gap: Floats = number(0, "mm", "added to the pinion's least allowed B", ge=0, applies=_BY_GAP)
    gear_far_gap: Floats = number(0, "mm", "added to the gear's least allowed B", ge=0, applies=_BY_GAP)
    near_bearing: str = choice("roller_300", FAMILIES, "family of both near bearings")
    far_bearing: str = choice("ball_200", FAMILIES, "family of both far bearings")
    bearing_table: Columns | None = table(
        "your own bearings, in place of the built-in table", COLUMNS, check_table
    )
    bearing_fill: Floats = number(
        0.46, "", "steel share of a bearing's outline (fitted; catalogues give 0.7 to 0.8)", ge=0, le=1
    )
    youngs_modulus: Floats = number(207_000, "MPa", "Young's modulus of wheels and shafts", gt=0)
    poisson_ratio: Floats = number(0.3, "", "Poisson's ratio of the wheels", ge=0, le=0.5)
    density: Floats = number(7830, "kg/m^3", "density of all parts", gt=0)
    ball_life_factor: Floats = number(
        1, "", "a, multiplies the life of ball bearings", gt=0, applies=_has("ball")
    )
    roller_life_factor: Floats = number(
        1, "", "a, multiplies the life of roller bearings", gt=0, applies=_has("roller")
    )
    bearing_load_factor: Floats = number(1, "", "v, multiplies bearing loads in the life formula only", gt=0)
    tooth_life_factor: Floats = number(1, "", "multiplies the life of both wheels", gt=0)
    ball_weibull_slope: Floats = number(
        10 / 9, "", "Weibull slope of ball bearings", ge=0.5, le=10, applies=_has("ball")
    )
    roller_weibull_slope: Floats = number(
        9 / 8, "", "Weibull slope of roller bearings", ge=0.5, le=10, applies=_has("roller")
    )
    tooth_weibull_slope: Floats = number(2.5, "", "Weibull slope b_g of the teeth", ge=0.5, le=10)
    tooth_load_life_exponent: Floats = number(8.93, "", "load-life exponent p_g of the teeth", ge=1, le=20)
    surface_constant: Floats = number(67.6, "MPa", "K, Buckingham's load-stress factor at 10^6 cycles", gt=0)
    friction: Floats = number(0.06, "", "coefficient of friction between the flanks", ge=0)
    oil_temperature: Floats = number(50, "°C", "bulk temperature of the teeth", ge=-50, le=300)
    thermal_contact_coefficient: Floats = number(13.6, "N/(mm*s^0.5*K)", "B_M of the wheels' steel", gt=0)
    allowed_bending_stress: Floats = number(
        185, "MPa", "allowed root stress (fitted; low for hardened steel)", gt=0
    )
    allowed_contact_stress: Floats = number(
        880, "MPa", "allowed contact stress (fitted; low for hardened steel)", gt=0
    )
    pv_limit: Floats = number(3500, "MPa*m/s", "allowed pressure times sliding velocity", gt=0)
    temperature_limit: Floats = number(
        135, "°C", "allowed contact temperature; above oil_temperature", gt=-50
    )
    shaft_stress_limit: Floats = number(200, "MPa", "allowed von Mises stress in a shaft", gt=0)
    slope_limit: Floats = number(0.0045, "degrees", "allowed slope anywhere along a shaft", gt=0)
    deflection_limit: Floats = number(0.025, "mm", "allowed deflection at a wheel", gt=0)
    rim_factor: Floats = number(1, "", "least rim under the root circle, in tooth heights", ge=0)
    bearing_clearance: Floats = number(
        5,
        "mm",
        "least room between the two shafts' bearings",
        ge=0,
        applies=one_of("arrangement", "single_side_overhung", "straddle"),
    )
    merit_exponent: Floats = number(3, "", "k, the weight of volume and mass in the merit", ge=0, le=6)


@dataclass(frozen=True, kw_only=True)
class ReducerResult(ArrayOutputs):
    gear_teeth: Floats = output("", "gear's number of teeth z2", "integer")
    actual_ratio: Floats = output("", "z2/z1")
    contact_ratio: Floats = output(
        "", "transverse contact ratio, less what undercut removes from either wheel"
    )
    input_torque: Floats = output("N*m", "pinion torque as used")
    input_power: Floats = output("kW", "power as used")
    center_distance: Floats = output("mm", "distance c between the shafts")
    pinion_pitch_diameter: Floats = output("mm", "m z1")
    gear_pitch_diameter: Floats = output("mm", "m z2")
    pinion_near_position: Floats = output("mm", "the pinion's A as used")
    gear_near_position: Floats = output("mm", "the gear's A as used")
    pinion_far_position: Floats = output("mm", "the pinion's B as used")
    gear_far_position: Floats = output("mm", "the gear's B as used")
    pitch_line_velocity: Floats = output("m/s", "V")
    sliding_velocity: Floats = output("m/s", "sliding at the gear's tip")
    dynamic_factor: Floats = output("", "AGMA K_v, 1 or more")
    geometry_factor: Floats = output("", "pinion's AGMA bending geometry factor J")
    mesh_force: Floats = output("N", "F along the line of action, without K_v")
    pinion_near_load: Floats = output("N", "load on the pinion's near bearing, without K_v or v")
    gear_near_load: Floats = output("N", "load on the gear's near bearing, without K_v or v")
    pinion_far_load: Floats = output("N", "load on the pinion's far bearing, without K_v or v")
    gear_far_load: Floats = output("N", "load on the gear's far bearing, without K_v or v")
    bending_stress: Floats = output("MPa", "pinion's root stress")
    contact_stress: Floats = output("MPa", "Hertz stress at the pinion's lowest point of single contact")
    tip_contact_stress: Floats = output("MPa", "Hertz stress at the gear's tip, under half the load")
    pv: Floats = output("MPa*m/s", "pressure times sliding velocity at the gear's tip")
    flash_temperature: Floats = output("K", "Blok's temperature rise at the gear's tip")
    contact_temperature: Floats = output("°C", "oil_temperature plus flash_temperature")
    pinion_shaft_stress: Floats = output("MPa", "greatest von Mises stress in the pinion's shaft")
    gear_shaft_stress: Floats = output("MPa", "greatest von Mises stress in the gear's shaft")
    pinion_slope: Floats = output(
        "degrees", "greatest slope of the pinion's shaft, from the tangential force"
    )
    gear_slope: Floats = output("degrees", "greatest slope of the gear's shaft, from the tangential force")
    pinion_deflection: Floats = output("mm", "deflection at the pinion, from the radial force")
    gear_deflection: Floats = output("mm", "deflection at the gear, from the radial force")
    pinion_life: Floats = output("hours", "L10 of the pinion's teeth")
    gear_life: Floats = output("hours", "L10 of the gear's teeth")
    pinion_near_life: Floats = output("hours", "L10 of the pinion's near bearing")
    gear_near_life: Floats = output("hours", "L10 of the gear's near bearing")
    pinion_far_life: Floats = output("hours", "L10 of the pinion's far bearing")
    gear_far_life: Floats = output("hours", "L10 of the gear's far bearing")
    system_life: Floats = output("hours", "L10 of the reducer; it ranks designs and promises nothing")
    mean_life: Floats = output("hours", "mean life of the reducer; it ranks designs and promises nothing")
    system_weibull_slope: Floats = output("", "Weibull slope of the reducer")
    box_length: Floats = output("mm", "of the box round all parts, along the line of centres")
    box_height: Floats = output("mm", "of that box, across the line of centres")
    box_width: Floats = output("mm", "of that box, along the shafts")
    volume: Floats = output("mm^3", "of that box")
    mass: Floats = output("kg", "of wheels, shafts and bearings; no housing")
    merit: Floats = output("hours/(litre*kg)^k", "mean_life / (volume in litres × mass)^k")
    bending_margin: Floats = output("", "1 − bending_stress / allowed_bending_stress")
    contact_margin: Floats = output("", "1 − contact_stress / allowed_contact_stress")
    tip_contact_margin: Floats = output("", "1 − tip_contact_stress / allowed_contact_stress")
    pv_margin: Floats = output("", "1 − pv / pv_limit")
    temperature_margin: Floats = output("", "1 − flash_temperature / (temperature_limit − oil_temperature)")
    interference_margin: Floats = output(
        "", "pinion's radius of curvature at the gear's tip over that at the pitch point"
    )
    pinion_shaft_stress_margin: Floats = output("", "1 − pinion_shaft_stress / shaft_stress_limit")
    gear_shaft_stress_margin: Floats = output("", "1 − gear_shaft_stress / shaft_stress_limit")
    pinion_slope_margin: Floats = output("", "1 − pinion_slope / slope_limit")
    gear_slope_margin: Floats = output("", "1 − gear_slope / slope_limit")
    pinion_deflection_margin: Floats = output("", "1 − pinion_deflection / deflection_limit")
    gear_deflection_margin: Floats = output("", "1 − gear_deflection / deflection_limit")
    pinion_near_margin: Floats = output("", "the pinion's A over its least allowed, less 1")
    gear_near_margin: Floats = output("", "the gear's A over its least allowed, less 1")
    pinion_far_margin: Floats = output("", "the pinion's B over its least allowed, less 1")
    gear_far_margin: Floats = output("", "the gear's B over its least allowed, less 1")
    pinion_rim_margin: Floats = output(
        "", "the largest bore that the pinion's rim allows over its bore, less 1"
    )
    gear_rim_margin: Floats = output("", "the largest bore that the gear's rim allows over its bore, less 1")
    bearing_clearance_margin: Floats = output(
        "", "share of c left between the bearings; 1 for opposite_overhung"
    )
    min_margin: Floats = output("", "least of the 19 margins; the design is feasible from 0 up")
