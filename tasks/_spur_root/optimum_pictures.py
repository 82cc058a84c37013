"""The pictures of an optimised fillet: those of any root, set against the round-tipped hobs, and two more."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._fillet_search.hobs import hob_fillets
from gearstudy.tasks._fillet_search.meshes import FINAL
from gearstudy.tasks._fillet_search.optimum import Optimum
from gearstudy.tasks._root.pictures import cutter_picture, history_picture
from gearstudy.tasks._spur_root.declaration import RootStress, SpurInputs
from gearstudy.tasks._spur_root.evaluate import evaluate
from gearstudy.tasks._spur_root.pictures import pictures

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
