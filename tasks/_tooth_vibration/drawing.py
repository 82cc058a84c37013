"""The whole gear's outline for CAD."""

import math

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Drawing, Polyline, Toothing
from gearstudy.tasks._geometry.outline import flatten, whole_gear
from gearstudy.tasks._tooth_vibration.declaration import GearDesign
from gearstudy.tasks._tooth_vibration.outline import ToothProfile, tooth_outline

# The polyline keeps within this share of the tooth's depth or pitch, whichever is less, and a micrometre.
_SHARE, _LOOSEST = 1e-4, 1e-3
# In tip radii, so that the number of vertices stays bounded on a gear of any size.
_TIGHTEST = 1e-9


def drawing(design: GearDesign) -> Drawing:
    outline, ra = tooth_outline(design), design.tip_radius
    tooth = min(1 - outline.root, 2 * outline.half_pitch)
    wanted = max(min(_SHARE * tooth * ra, _LOOSEST), _TIGHTEST * ra)
    tolerance = 10.0 ** math.floor(math.log10(wanted))
    note = (
        f"A gear of {design.teeth} teeth with the {design.profile!r} profile, centred on the origin, within "
        f"{tolerance:g} mm of the true outline. It was computed with a bore of {2 * design.bore_radius:g} mm."
    )
    root = ra * outline.root
    toothing = Toothing(design.teeth, root + design.clearance * (ra - root), root - design.bore_radius)
    curve = Polyline("GEAR", ra * gear_outline(outline, design.teeth, tolerance / ra))
    return Drawing([curve], tolerance, note, toothing)


def gear_outline(outline: ToothProfile, teeth: int, tolerance: float) -> Floats:
    """The closed polyline, in tip radii."""
    half_pitch = flatten([piece.mirrored().columns for piece in reversed(outline.pieces)], tolerance)
    return whole_gear(half_pitch, teeth)
