"""What a reader must not miss about a reducer that meets its limits."""

import math

from gearstudy.tasks._declare.notes import Values
from gearstudy.tasks._declare.rowwise import MEMBERS
from gearstudy.tasks._rating.agma import fastest_pitch_line
from gearstudy.tasks._rating.ratio_note import missed_ratio
from gearstudy.tasks._reducer.catalogue import family
from gearstudy.tasks._reducer.undercut import fewest_teeth

_NARROW_FACE, _WIDE_FACE = 5, 25  # modules
_WIDE_FOR_DIAMETER = 1.5
_THIN_WALL = 0.05  # of the shaft's diameter
_SHORT_LIFE = 2000  # hours


def undercut(design: Values, baseline: Values | None) -> str | None:
    fewest = math.ceil(fewest_teeth(math.radians(design.pressure_angle)))
    if design.pinion_teeth >= fewest:
        return None
    return (
        f"The pinion is undercut: at {design.pressure_angle:.3g} degrees, unshifted gears need {fewest} "
        f"teeth, and it has {design.pinion_teeth:g}."
    )


def high_contact_ratio(design: Values, baseline: Values | None) -> str | None:
    if design.contact_ratio < 2:
        return None
    return (
        f"The contact ratio is {design.contact_ratio:.3f}, so no tooth carries the load alone. The rating "
        "takes no credit for that sharing, which tip relief or pitch errors take away."
    )


def odd_face(design: Values, baseline: Values | None) -> str | None:
    modules = design.face_width / design.module
    diameters = modules / design.pinion_teeth
    if modules < _NARROW_FACE:
        return (
            f"The face is only {modules:.2g} modules wide, where 8 to 16 is usual. Such thin wheels warp and "
            "ring, which is not rated."
        )
    if modules > _WIDE_FACE or diameters > _WIDE_FOR_DIAMETER:
        return (
            f"The face is {modules:.0f} modules, or {diameters:.2g} pinion diameters, wide. The rating "
            "spreads the load evenly over it, which a face so wide will not do."
        )
    return None


def too_fast_for_quality(design: Values, baseline: Values | None) -> str | None:
    fastest = fastest_pitch_line(design.quality)
    if design.pitch_line_velocity <= fastest:
        return None
    return (
        f"The pitch line runs at {design.pitch_line_velocity:.3g} m/s, and the dynamic factor of quality = "
        f"{design.quality:g} holds up to {fastest:.3g} m/s. Raise quality, or make the pinion smaller."
    )


def thin_wall(design: Values, baseline: Values | None) -> str | None:
    diameter = max(design.pinion_shaft_diameter, design.gear_shaft_diameter)
    if design.shaft_wall >= _THIN_WALL * diameter:
        return None
    return (
        f"A wall of {design.shaft_wall:.3g} mm on a {diameter:.3g} mm shaft is too thin to hold a key or a "
        "press fit, and its buckling is not rated."
    )


def short_life(design: Values, baseline: Values | None) -> str | None:
    if design.system_life >= _SHORT_LIFE:
        return None
    return (
        f"One in ten such reducers is rated to fail within {design.system_life:.4g} hours. No limit covers "
        'life: add a constraint such as "system_life >= 20000".'
    )


def unlisted_bore(design: Values, baseline: Values | None) -> str | None:
    if design.bearing_table is not None:
        return None
    for member in MEMBERS:
        bore = getattr(design, f"{member}_shaft_diameter")
        for name in (design.near_bearing, design.far_bearing):
            if bore not in family(None, name).bore:
                return (
                    f"No {name} bearing has the {member} shaft's bore of {bore:.5g} mm, so its size and "
                    "rating are interpolated. Choose a listed bore before you order."
                )
    return None


NOTES = (
    missed_ratio,
    undercut,
    high_contact_ratio,
    odd_face,
    too_fast_for_quality,
    thin_wall,
    short_life,
    unlisted_bore,
)
