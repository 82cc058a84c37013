"""The outline of the whole gear for CAD and, if a cutter was designed for it, of that cutter's tooth."""

from dataclasses import replace

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Drawing, Polyline
from gearstudy.tasks._fillet_search.optimum import Optimum
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import TOLERANCE, flatten, whole_gear
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._spur_root import shop
from gearstudy.tasks._spur_root.declaration import SpurInputs


def drawing(design: SpurInputs, pair: Pair, fillet: Fillet) -> Drawing:
    outline = design.module * whole_gear(half_outline(fillet, TOLERANCE), design.teeth)
    return Drawing(
        [Polyline("gear", outline)],
        TOLERANCE * design.module,
        shop.note(design),
        shop.toothing(design, pair),
        shop.table(design, pair, fillet),
    )


def half_outline(fillet: Fillet, tolerance: float) -> Floats:
    """Vertices from the middle of the tip to mid-space, in modules."""
    return flatten([piece.columns for piece in fillet.half_pitch()], tolerance)


def optimum_drawing(design: SpurInputs, optimum: Optimum) -> Drawing:
    pair, cutter = design.pair(), optimum.cutter
    gear = drawing(design, pair, optimum.fillet)
    if cutter is None:
        return gear
    tip = flatten([lambda t: as_columns(cutter.at(t))], TOLERANCE).view(complex).ravel()
    # The flanks reach as far as the gear's tips. The tooth hangs above the gear, a module clear of it.
    tooth = cutter.tooth(tip, min(-pair.addendum, cutter.start.real - 0.1), TOLERANCE / 10)
    datum = pair.gear.tip_radius + 1 + pair.dedendum
    outline = Polyline("cutter", design.module * as_columns(tooth.conj() + 1j * datum), closed=False)
    note = (
        f"{gear.note} Layer cutter: one tooth of the rack that cuts it, clear of the gear, with its datum "
        f"line at y = {design.module * datum:.10g} mm."
    )
    return replace(gear, curves=[*gear.curves, outline], note=note)
