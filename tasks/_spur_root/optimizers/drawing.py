"""The outline of the whole gear and, if a cutter makes its fillet, of that cutter's tooth."""

from dataclasses import replace

from gearstudy.tasks._declare.views import Drawing, Polyline
from gearstudy.tasks._gearing.outline import flatten
from gearstudy.tasks._spur_root.drawing import TOLERANCE, drawing
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum
from gearstudy.tasks._spur_root.whole_model import columns


def optimum_drawing(design: SpurInputs, optimum: Optimum) -> Drawing:
    pair, cutter = design.pair(), optimum.cutter
    gear = drawing(design, pair, optimum.fillet)
    if cutter is None:
        return gear
    tip = flatten([lambda t: columns(cutter.at(t))], TOLERANCE).view(complex).ravel()
    # The flanks reach as far as the gear's tips. The tooth hangs above the gear, a module clear of it.
    tooth = cutter.tooth(tip, min(-pair.addendum, cutter.start.real - 0.1), TOLERANCE / 10)
    datum = pair.gear.tip_radius + 1 + pair.dedendum
    outline = Polyline("cutter", design.module * columns(tooth.conj() + 1j * datum), closed=False)
    note = (
        f"{gear.note} Layer cutter: one tooth of the rack that cuts it, clear of the gear, with its datum "
        f"line at y = {design.module * datum:.10g} mm."
    )
    return replace(gear, curves=[*gear.curves, outline], note=note)
