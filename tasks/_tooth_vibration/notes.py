"""What a reader must not miss about a gear's running and its frequencies."""

import math

from gearstudy.tasks._declare.notes import Values

# Shares of a pitch. The first is about a coarse gear's pitch error, the second an eighth of a module.
_UNEVEN, _LOOSE = 0.005, 0.04
_LEAST_GAP = 0.1  # modules
# An annular plate, clamped inside, first bends at about this times t √(E/ρ) over its radial width squared.
_PLATE_FACTOR = 0.16


def uneven_running(design: Values, baseline: Values | None) -> str | None:
    share = design.transmission_error * design.teeth / 360
    if share <= _UNEVEN:
        return None
    cause = "these flanks are not conjugate"
    if design.profile == "involute":
        cause = "the contact ratio is below 1, or a tip runs on the mate's fillet"
    return (
        f"Two such gears turn unevenly, by {design.transmission_error:.3g} degrees or {share:.1%} of a "
        f"pitch: {cause}. They suit only slow, light drives."
    )


def loose_mesh(design: Values, baseline: Values | None) -> str | None:
    share = design.backlash * design.teeth / 360
    if share <= _LOOSE:
        return None
    return (
        f"The backlash is {design.backlash:.3g} degrees, {share:.1%} of a pitch, where power gears have 1 to "
        "3%. Lower max_backlash if the drive reverses or must hold a position."
    )


def tight_root(design: Values, baseline: Values | None) -> str | None:
    gap = design.clearance * (design.tip_radius - design.root_radius)
    if gap >= _LEAST_GAP * design.equivalent_module:
        return None
    return f"A tip clears the mate's root by only {gap:.3g} mm, under a tenth of a module. Raise clearance."


def thin_disc(design: Values, baseline: Values | None) -> str | None:
    sound_speed = math.sqrt(design.youngs_modulus / design.density * 1e12)  # mm/s
    width = design.tip_radius - design.bore_radius
    if _PLATE_FACTOR * design.face_width / width * sound_speed / width >= design.first_frequency:
        return None
    return (
        f"With face_width = {design.face_width:g} mm the gear is a thin disc. It is likely to bend out of "
        "its plane below first_frequency, and this plane model has no such modes."
    )


NOTES = (uneven_running, loose_mesh, tight_root, thin_disc)
