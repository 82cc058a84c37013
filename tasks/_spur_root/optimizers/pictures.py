"""The pictures of an optimised fillet: those of any root, set against the round-tipped hobs, and two more."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.optimizers.cutter import Cutter
from gearstudy.tasks._spur_root.optimizers.hobs import hob_fillets, hob_radii
from gearstudy.tasks._spur_root.optimizers.meshes import FINAL
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum
from gearstudy.tasks._spur_root.outputs import RootStress, evaluate
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.pictures import pictures
from gearstudy.tasks._spur_root.rack import largest_tip

# The output that each picture of a root plots against the place along the fillet.
_PLOTTED = {
    "Fillet curvature": "fillet_curvature",
    "Tension along the fillet": "tension_distribution",
    "Compression along the fillet": "compression_distribution",
}


def optimum_pictures(design: SpurInputs, optimum: Optimum) -> list[Picture]:
    pair = design.pair()
    hobs = {name: evaluate(design, pair, fillet) for name, fillet in hob_fillets(pair).items()}
    shown = [_with_hobs(picture, hobs) for picture in pictures(design, pair, optimum.fillet, FINAL)]
    if optimum.cutter:
        shown.insert(2, cutter_picture(design.module, pair, optimum.cutter))
    return [*shown, history_picture(design.unit_stress(pair) * np.array(optimum.history))]


def cutter_picture(module: float, pair: Pair, cutter: Cutter) -> Picture:
    rounds = {
        name: Cutter(pair, np.zeros(2), radius / largest_tip(pair))
        for name, radius in hob_radii(pair).items()
    }
    top = min(tip.start.real for tip in (cutter, *rounds.values())) - 0.15

    def line(name: str, tip: Cutter) -> Line:
        points = module * tip.tooth(tip.points(101), top)
        return Line(name, points.real, -points.imag, "curve" if tip is cutter else "guide")

    return Picture(
        "The cutter's tip",
        "distance from the cutter tooth's centre line (mm)",
        "height above the datum line (mm)",
        [line("cutter", cutter), *(line(name, tip) for name, tip in rounds.items())],
        caption=f"The tip of the rack, or hob, that cuts this fillet. Its least radius is "
        f"{module * np.exp(cutter.curve.log_radii.min()):.3g} mm.",
        to_scale=True,
    )


def history_picture(tension: Floats) -> Picture:
    """`tension` is in MPa."""
    return Picture(
        "Progress of the optimiser",
        "iteration (count)",
        "tension (MPa)",
        [Line("tension", np.arange(1.0, len(tension) + 1), tension)],
        caption="The tension after each round of reweighting, or the least so far that keeps the limits.",
    )


def _with_hobs(picture: Picture, hobs: Mapping[str, RootStress]) -> Picture:
    def guide(name: str, hob: RootStress) -> Line:
        if picture.title == "Fillet shape":
            return Line(name, hob.fillet_x, hob.fillet_y, "guide")
        return Line(name, picture.lines[0].x, getattr(hob, _PLOTTED[picture.title]), "guide")

    if picture.title not in ("Fillet shape", *_PLOTTED):
        return picture
    # The hobs come first among the guides, so that they look the same in every picture.
    own, *guides = picture.lines
    return replace(picture, lines=[own, *(guide(name, hob) for name, hob in hobs.items()), *guides])
