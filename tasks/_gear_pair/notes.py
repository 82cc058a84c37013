"""What a reader must not miss about a rated pair."""

from math import cos, nan, radians, sin, tan

import numpy as np

from gearstudy.tasks._declare.notes import Values
from gearstudy.tasks._geometry.cylindrical import ToothSystem, centers_of
from gearstudy.tasks._rating.dynamic_factor import RESONANCE_END

# Below this, a flank slides so much at its root that wear and scuffing usually decide.
_USUAL_SLIDING = -3
_GREAT_FACE_LOAD_FACTOR = 1.5
_USUAL_HELIX_ANGLE = 30
# What stands behind each margin that belongs to one member or to none.
_LIMITS = {
    "undercut_margin": "undercut",
    "tip_thickness_margin": "the top land",
    "clearance_margin": "the tip clearance",
    "interference_margin": "a tip that reaches the mate's fillet",
    "tip_interference_margin": "tips that collide as they leave the mesh",
    "contact_ratio_margin": "the contact ratio",
    "notch_margin": "a notch outside the range of ISO 6336-3",
    "resonance_margin": "running in resonance",
}


def verdict(design: Values, _: Values | None) -> str:
    """The two safeties, and the limit that binds."""
    flank = "pinion" if design.pinion_contact_safety <= design.gear_contact_safety else "gear"
    root = "pinion" if design.pinion_bending_safety <= design.gear_bending_safety else "gear"
    pitting, breakage = f"pitting of the {flank}", f"root breakage of the {root}"
    safeties = (
        f"The safety is {design.contact_safety:.3f} against {pitting} "
        f"({design.min_contact_safety:g} required), "
        f"and {design.bending_safety:.3f} against {breakage} ({design.min_bending_safety:g} required)."
    )
    limits = {"contact_margin": pitting, "bending_margin": breakage} | _LIMITS
    if broken := [f"{words} ({name})" for name, words in limits.items() if getattr(design, name) < 0]:
        return f"{safeties} The pair fails on {' and '.join(broken)}."
    # Contact stress grows with the root of the torque.
    first = pitting if (1 + design.contact_margin) ** 2 <= 1 + design.bending_margin else breakage
    least = min(limits, key=lambda name: getattr(design, name))
    return (
        f"{safeties} Every limit is met. The load is limited by {first}, at about "
        f"{design.torque_capacity:.4g} N·m. The least margin is {least} = {getattr(design, least):.3g}."
    )


def estimated_face_load(design: Values, _: Values | None) -> str | None:
    if design.face_load_factor is None and design.applied_face_load_factor > _GREAT_FACE_LOAD_FACTOR:
        return (
            f"The face load factor of {design.applied_face_load_factor:.2f} is method C's estimate. "
            "A helix_modification lowers it. The task loaded-contact computes one, to give as "
            "face_load_factor."
        )
    return None


def no_backlash(design: Values, _: Values | None) -> str | None:
    if design.circumferential_backlash == 0:
        return "The teeth have no backlash. Give tooth_thinning before you cut them."
    return None


def great_sliding(design: Values, _: Values | None) -> str | None:
    sliding, member = min((design.pinion_specific_sliding, "pinion"), (design.gear_specific_sliding, "gear"))
    if sliding < _USUAL_SLIDING:
        return (
            f"The specific sliding is {sliding:.1f} at the {member}'s root, beyond the usual "
            f"{_USUAL_SLIDING}, and scuffing and wear are not rated. "
            f"More profile shift on the {member} lowers it."
        )
    return None


def beyond_the_standard(design: Values, _: Values | None) -> str | None:
    if design.pinion_root_stress_ratio != 1 or design.gear_root_stress_ratio != 1:
        return "A root stress ratio scales the root stress, so that safety is an estimate beyond ISO 6336."
    return None


def short_ring_difference(design: Values, _: Values | None) -> str | None:
    if design.mesh == "internal" and design.gear_teeth - design.design_pinion_teeth < 15:
        return (
            "The ring has fewer than 15 teeth more than the pinion. Whether the pinion can be put in "
            "radially, and whether the cutter trims the ring's tips, is not checked."
        )
    return None


def shallow_ring_root(design: Values, _: Values | None) -> str | None:
    """The rated root is a rack's. In a shifted ring, a pinion cutter of that addendum stops short of it."""
    if design.mesh != "internal":
        return None
    m = design.module
    system = ToothSystem(m, radians(design.pressure_angle), radians(design.helix_angle))
    thinning = design.tooth_thinning if design.gear_tooth_thinning is None else design.gear_tooth_thinning
    x_E = design.gear_profile_shift - thinning / (2 * m * tan(system.alpha))
    z0 = design.cutter_teeth or design.design_pinion_teeth
    with np.errstate(invalid="ignore"):
        shortfall = m * centers_of(system, z0, -design.gear_teeth, 0, x_E, nan).clearance_keeping_alteration
    clearance = (design.gear_root_diameter - design.pinion_tip_diameter) / 2 - design.design_center_distance
    if clearance - shortfall < design.min_tip_clearance * m <= clearance:
        return (
            f"A standard cutter of {z0:g} teeth stops {shortfall:.2g} mm short of the ring's root diameter, "
            f"which leaves the pinion's tips a clearance of {clearance - shortfall:.2g} mm. "
            "Raise gear_dedendum."
        )
    return None


def above_resonance(design: Values, _: Values | None) -> str | None:
    if design.resonance_ratio > RESONANCE_END:
        return (
            f"The pair runs at {design.resonance_ratio:.2g} times its resonance speed, and passes through "
            "resonance at every start. That calls for a dynamic analysis of the whole drive."
        )
    return None


def great_thrust(design: Values, _: Values | None) -> str | None:
    if design.helices == 1 and design.helix_angle > _USUAL_HELIX_ANGLE:
        return (
            f"The axial force is {design.axial_force / design.tangential_force:.0%} of the tangential force, "
            f"and bearings are not rated. Above {_USUAL_HELIX_ANGLE}°, helices = 2 is usual."
        )
    return None


def deep_teeth(design: Values, _: Values | None) -> str | None:
    if design.transverse_contact_ratio >= 2:
        return (
            f"At a transverse contact ratio of {design.transverse_contact_ratio:.2f}, the rating counts on "
            "two pairs of teeth sharing the load at all times. Pitch errors and tip relief can take "
            "that away: the task loaded-contact computes the sharing with any relief."
        )
    return None


def span_off_the_face(design: Values, _: Values | None) -> str | None:
    """The anvils touch W sin β_b apart along the axis."""
    sin_beta_b = sin(radians(design.helix_angle)) * cos(radians(design.pressure_angle))
    members = {
        "pinion": (design.pinion_span, design.face_width + design.pinion_extra_width),
        "gear": (design.gear_span, design.face_width),
    }
    narrow = [name for name, (W, b) in members.items() if W and W * sin_beta_b > b / design.helices]
    if narrow:
        which = " and the ".join(narrow)
        return f"The face is too narrow to measure the span of the {which}. Measure over balls."
    return None


NOTES = [
    estimated_face_load,
    above_resonance,
    no_backlash,
    great_sliding,
    great_thrust,
    deep_teeth,
    short_ring_difference,
    shallow_ring_root,
    span_off_the_face,
    beyond_the_standard,
]
