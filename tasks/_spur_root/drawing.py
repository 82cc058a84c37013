"""The outline of the whole gear, for CAD."""

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Drawing, Polyline
from gearstudy.tasks._gearing.outline import Curve, arc, cartesian, flatten, whole_gear
from gearstudy.tasks._spur_root.fillet import Fillet, Piece
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.whole_model import columns

TOLERANCE = 1e-4  # modules


def drawing(design: SpurInputs, pair: Pair, fillet: Fillet) -> Drawing:
    outline = design.module * whole_gear(half_outline(pair, fillet, TOLERANCE), design.teeth)
    note = (
        f"Spur gear: {design.teeth} teeth, module {design.module:g} mm, pressure angle "
        f"{design.pressure_angle:g} degrees, profile shift {design.profile_shift:g}, "
        f"teeth thinned by {design.tooth_thinning:g} mm. {design.mate_in_words()}"
    )
    return Drawing([Polyline("gear", outline)], TOLERANCE * design.module, note)


def half_outline(pair: Pair, fillet: Fillet, tolerance: float) -> Floats:
    """Vertices from the middle of the tip to mid-space, in modules."""
    gear = pair.gear

    def flank(t: Floats) -> Floats:
        radius = fillet.form_radius + (gear.tip_radius - fillet.form_radius) * (1 - t) ** 2
        return cartesian(radius, gear.half_angle(radius))

    tip = arc(gear.tip_radius, 0, gear.tip_half_angle)
    return flatten([tip, flank, *map(_curve, fillet.pieces)], tolerance)


def _curve(piece: Piece) -> Curve:
    return lambda t: columns(piece.curve(t).point)
