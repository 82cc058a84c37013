"""What an engineer must be told of a spur gear's root, beyond what holds for bevel gears too."""

import math

from gearstudy.tasks._declare.notes import Values
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.shaper import Shaper
from gearstudy.tasks._root.notes import (
    LEAST_CONTACT_RATIO,
    PAIR_NOTES,
)

_NOTICEABLE = 0.02


def moved_center_distance(design: Values, baseline: Values | None) -> str | None:
    """From the baseline's, or else from m (z1 + z2)/2, in which a ring's count is negative."""
    if baseline:
        before, whose = baseline.center_distance, "the baseline's"
    else:
        mate_teeth = design.mate_teeth or design.teeth
        teeth = abs(design.teeth - mate_teeth) if _is_internal(design) else design.teeth + mate_teeth
        before = design.module * teeth / 2
        whose = "the standard"
    if abs(design.center_distance - before) < 5e-4 * design.module:
        return None
    return f"The centre distance has moved to {design.center_distance:.6g} mm, from {whose} {before:.6g} mm."


def _is_internal(design: Values) -> bool:
    """An older study has no such input, and may have a column of its own by that name."""
    return hasattr(design, "reverse_tension") and getattr(design, "mesh", None) == "internal"


def weaker_in_reverse(design: Values, baseline: Values | None) -> str | None:
    excess = design.reverse_tension / design.tension - 1
    if excess <= _NOTICEABLE:
        return None
    return (
        f"The same torque in reverse gives {design.reverse_tension:.4g} MPa, {excess:.0%} more than forward. "
        f"Keep braking and reversing torques below {1 / (1 + excess):.0%} of it, and mark which way round "
        "the gear is fitted."
    )


def unrated_mate(design: Values, baseline: Values | None) -> str | None:
    if design.iso_stress is not None:
        return None
    return (
        "ISO 6336-3 does not cover a two-sided tooth, so the mate's root is not rated. For its stress, swap "
        "the two gears. It must have the same two pressure angles."
    )


def coast_contact(design: Values, baseline: Values | None) -> str | None:
    ratio = design.coast_contact_ratio
    if ratio >= 2 > design.contact_ratio:
        return (
            f"At a coast_contact_ratio of {ratio:.4g}, the reverse stresses are for 0.7 of the load. Tip "
            "relief takes that sharing away, and they are then up to 43% higher."
        )
    if ratio >= LEAST_CONTACT_RATIO or ratio == design.contact_ratio:
        return None
    return (
        f"The coast flanks' contact ratio is only {ratio:.3f}, so the pair runs roughly in reverse. In a "
        f"study, add the constraint coast_contact_ratio >= {LEAST_CONTACT_RATIO}."
    )


def ring_cutter(design: Values, baseline: Values | None) -> str | None:
    if not _is_internal(design) or design.teeth < design.mate_teeth:
        return None
    if design.applied_tool_radius is None:
        unused = design.cutter_teeth is not None and hasattr(design, "fillet")
        return "cutter_teeth is not used: no shaper cuts this ring's fillet." if unused else None
    teeth = design.cutter_teeth or design.mate_teeth
    angle, coast = math.radians(design.pressure_angle), design.coast_pressure_angle
    coast_angle = None if coast is None else math.radians(coast)
    ring = Gear(-design.teeth, angle, design.profile_shift, design.addendum, design.dedendum, 0, coast_angle)
    sentences = []
    if design.cutter_teeth is None:
        sentences.append(f"A shaper of {teeth} teeth is assumed. It shapes the fillet, so give cutter_teeth.")
    if Shaper(ring, teeth).trims_tips():
        sentences.append(
            f"A shaper of {teeth} teeth would trim the ring's tips, which are computed whole. Raise "
            "cutter_teeth, or lower profile_shift."
        )
    return " ".join(sentences) or None


SPUR_NOTES = (*PAIR_NOTES, moved_center_distance, weaker_in_reverse, unrated_mate, coast_contact, ring_cutter)
