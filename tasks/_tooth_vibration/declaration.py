"""The inputs and outputs of `tooth-vibration`."""

from dataclasses import dataclass
from typing import Any

from gearstudy.tasks._declare.conditions import one_of
from gearstudy.tasks._declare.fields import Floats, choice, integer, number, output

_C, _INVOLUTE = one_of("profile", "c"), one_of("profile", "involute")


def _rounding(place: str) -> Any:
    return number(
        1,
        "",
        f"factor on the radius of curvature at the {place}",
        ge=0.3,
        le=3,
        applies=one_of("profile", "s", "arcs"),
    )


def _blend(default: float, place: str) -> Any:
    return number(
        default, "", f"how gently the flank bends {place}: small is tight", ge=0.05, le=0.99, applies=_C
    )


@dataclass(frozen=True, kw_only=True)
class GearDesign:
    profile: str = choice(
        "c",
        ("s", "c", "arcs", "involute"),
        "the flank: one cubic, two cubics, two tangent arcs or an involute",
    )
    teeth: int = integer(6, "number of teeth z", ge=4, le=60)
    root_radius: float = number(0.5897, "mm", "radius of the root circle", gt=0)
    tip_radius: float = number(1.001, "mm", "radius of the tip circle", gt=0)
    bore_radius: float = number(0.3, "mm", "radius of the bore, which is held fixed", gt=0)
    face_width: float = number(1, "mm", "face width", gt=0)
    root_rounding: float = _rounding("root")
    tip_rounding: float = _rounding("tip")
    joint_height: float = number(
        0.414,
        "",
        "height at which the cubics join, as a share of the tooth depth",
        ge=0.2,
        le=0.8,
        applies=_C,
    )
    joint_angle: float = number(5, "degrees", "pressure angle at the joint", ge=-10, le=45, applies=_C)
    root_blend: float = _blend(0.97, "at the root")
    lower_joint_blend: float = _blend(0.19, "just below the joint")
    upper_joint_blend: float = _blend(0.11, "just above the joint")
    tip_blend: float = _blend(0.61, "at the tip")
    pressure_angle: float = number(20, "degrees", "pressure angle", ge=10, le=35, applies=_INVOLUTE)
    fillet_share: float = number(
        1, "", "fillet radius as a share of the full-round one", ge=0.2, le=1, applies=_INVOLUTE
    )
    clearance: float = number(
        0.12, "", "the pair's tip-to-root gap, as a share of the tooth depth", gt=0, le=0.5
    )
    youngs_modulus: float = number(193_000, "MPa", "Young's modulus; the default material is AISI 304", gt=0)
    density: float = number(8000, "kg/m^3", "density", gt=0)
    poisson_ratio: float = number(0.29, "", "Poisson's ratio", ge=0, le=0.49)
    load: float = number(
        10, "N", "force across one tooth's tip: static, harmonic amplitude and pulse height", gt=0
    )
    damping_ratio: float = number(0.02, "", "damping ratio of every mode", ge=0.001, le=0.5)
    modes: int = integer(
        10, "number of natural frequencies reported; the responses use at least two a tooth", ge=1, le=150
    )
    pulse_duration: float = number(
        0,
        "s",
        "length of the half-sine pulse; 0 is one period of the first mode. "
        "A far shorter one needs more `modes`",
        ge=0,
    )
    refinement: float = number(1, "", "divides every element size", ge=0.5, le=6)
    max_backlash: float = number(0.1, "", "greatest allowed `backlash`, as a share of a pitch", ge=0)
    min_tip_thickness: float = number(0.25, "modules", "least allowed `tip_thickness`", ge=0)
    min_rim_thickness: float = number(
        0.5, "", "least allowed rim between bore and root circle, in tooth depths", ge=0
    )
    max_memory: float = number(1, "GB", "a design that is estimated to need more memory is refused", gt=0)


@dataclass(frozen=True, kw_only=True)
class VibrationResult:
    first_frequency: float = output("Hz", "lowest natural frequency")
    mean_frequency: float = output("Hz", "mean of the lowest `modes` natural frequencies")
    tip_compliance: float = output("mm/N", "static tip displacement per newton, gear body included")
    root_stress: float = output("MPa", "greatest tensile stress on the lower half of the teeth under `load`")
    peak_amplitude: float = output("mm", "highest point of the frequency response")
    peak_frequency: float = output("Hz", "the frequency of that point")
    peak_displacement: float = output("mm", "greatest tip displacement during and after the pulse")
    settling_time: float = output("s", "time from the pulse's start until the ringing is below 2% of that")
    mass: float = output("kg", "mass of one gear, less its bore")
    center_distance: float = output("mm", "centre distance of two such gears")
    transmission_error: float = output("degrees", "unevenness of the driven gear's turning, peak to peak")
    backlash: float = output("degrees", "least free play of the driven gear; negative if the pair jams")
    equivalent_module: float = output("mm", "module on a pitch circle at 5/9 of the tooth depth")
    tip_thickness: float = output(
        "mm", "an involute's top land; a round tip's thickness a tenth of a module below the tip circle"
    )
    backlash_margin: float = output("", "`max_backlash` less `backlash`, as a share of a pitch")
    tip_thickness_margin: float = output("modules", "`tip_thickness` less `min_tip_thickness`")
    rim_margin: float = output("", "the rim less `min_rim_thickness`, in tooth depths")
    frequencies: Floats = output(
        "Hz", "the lowest `modes` natural frequencies, double ones listed twice", "array"
    )
    response_frequency: Floats = output("Hz", "1001 even frequencies of the harmonic force", "array")
    response_amplitude: Floats = output("mm", "tip amplitude at each `response_frequency`", "array")
    transient_time: Floats = output(
        "s", "1201 times: the pulse, then five periods of the first mode", "array"
    )
    transient_displacement: Floats = output("mm", "tip displacement at each `transient_time`", "array")
    mesh_lead: Floats = output(
        "degrees", "the driven gear's lead at 120 even steps through one pitch", "array"
    )
    outline_x: Floats = output("mm", "x of 201 even points along one tooth, mid-space to mid-space", "array")
    outline_y: Floats = output("mm", "y of those points", "array")
