"""The outline of the whole gear for CAD and, if a cutter was designed for it, of that cutter's tooth."""

from dataclasses import replace

from gearstudy.tasks._declare.views import Drawing, Polyline
from gearstudy.tasks._fillet_search.optimum import Optimum
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import TOLERANCE, flatten
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._spur_root import shop
from gearstudy.tasks._spur_root.declaration import SpurInputs
from gearstudy.tasks._spur_root.outline import gear_outline


def drawing(design: SpurInputs, pair: Pair, fillet: Fillet) -> Drawing:
    outline = design.module * gear_outline(fillet, TOLERANCE)
    return Drawing(
        [Polyline("gear", outline)],
        TOLERANCE * design.module,
        shop.note(design),
        shop.toothing(design, pair),
        shop.table(design, pair, fillet),
    )


def optimum_drawing(design: SpurInputs, optimum: Optimum) -> Drawing:
    pair, cutter = design.pair(), optimum.cutter
    gear = drawing(design, pair, optimum.fillet)
    if cutter is None:
        return gear

    def vertices(corner: Cutter) -> Points:
        return flatten([lambda t: as_columns(corner.at(t))], TOLERANCE).view(complex).ravel()

    # The flanks reach as far as the gear's tips. The tooth hangs above the gear, a module clear of it.
    top = min(-pair.addendum, *(corner.start.real - 0.1 for corner in cutter.corners))
    tooth = cutter.tooth(vertices, top, TOLERANCE / 10)
    # It faces the gear as it would cut the space at x > 0, with its drive flank towards -x.
    datum = pair.gear.tip_radius + 1 + pair.dedendum
    outline = Polyline("cutter", design.module * as_columns(1j * datum - tooth[::-1]), closed=False)
    note = (
        f"{gear.note} Layer cutter: one tooth of the rack that cuts it, clear of the gear, with its datum "
        f"line at y = {design.module * datum:.10g} mm."
    )
    return replace(gear, curves=[*gear.curves, outline], note=note)
