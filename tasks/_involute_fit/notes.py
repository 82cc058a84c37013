"""What a reader must not miss about a measured flank."""

import math

from gearstudy.tasks._declare.notes import Values

# In modules: more than any flank of the stated gear would deviate, and more than a tip's tolerance.
_IMPLAUSIBLE, _BEYOND_TIP = 0.1, 0.05
# The share of the addendum's roll angle that may be left out at the tip.
_UNMEASURED = 0.25


def wrong_gear(design: Values, baseline: Values | None) -> str | None:
    if design.total_deviation is None or design.total_deviation < _IMPLAUSIBLE * design.module:
        return None
    return (
        f"The points deviate by {design.total_deviation:.3g} mm in all, too much for a flank of this gear. "
        "Check teeth, module, pressure_angle, the points' unit and origin, and that they are of one flank."
    )


def beyond_tip(design: Values, baseline: Values | None) -> str | None:
    reach = design.base_radius * math.hypot(1, math.radians(design.end_roll))
    if reach < design.tip_radius + _BEYOND_TIP * design.module:
        return None
    return (
        f"The points reach a radius of {reach:.5g} mm, outside the tip circle ({design.tip_radius:.5g} mm). "
        "Check teeth, module, addendum and profile_shift."
    )


def part_of_flank(design: Values, baseline: Values | None) -> str | None:
    tip = math.degrees(math.tan(math.acos(design.base_radius / design.tip_radius)))
    middle = design.tip_radius - design.addendum * design.module
    halfway = math.degrees(math.tan(math.acos(min(design.base_radius / middle, 1))))
    covered = design.start_roll <= halfway and design.end_roll >= tip - _UNMEASURED * (tip - halfway)
    if design.total_deviation is None or covered:
        return None
    return (
        f"The points cover only part of the flank: roll angles from {design.start_roll:.3g} to "
        f"{design.end_roll:.3g} degrees, with the tip at {tip:.3g}. The rest is not judged."
    )


NOTES = (wrong_gear, beyond_tip, part_of_flank)
