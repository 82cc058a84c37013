"""The views of the bevel root tasks. Their modules load only when one is asked for."""

from dataclasses import replace

from gearstudy.tasks._bevel_root.declaration import BevelOptimizeInputs, BevelStressInputs
from gearstudy.tasks._bevel_root.optimize import find_optimum, tension_history
from gearstudy.tasks._declare.views import Picture
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._root.views import lazy_views


def _optimum_pictures(design: BevelOptimizeInputs) -> list[Picture]:
    from gearstudy.tasks._bevel_root.pictures import pictures
    from gearstudy.tasks._root.pictures import cutter_picture, history_picture

    pair = design.pair()
    optimum = find_optimum(design)
    cutter = [cutter_picture(design.module, pair, optimum.cutter)] if optimum.cutter else []
    return [
        *pictures(design, pair, optimum.fillet),
        *cutter,
        history_picture(tension_history(design, optimum)),
    ]


def _optimum_geometry(design: BevelOptimizeInputs) -> tuple[Pair, Fillet]:
    return design.pair(), find_optimum(design).fillet


STRESS_VIEWS = lazy_views("_bevel_root", ("pictures", "solid", "solved_mesh"), BevelStressInputs.geometry)
OPTIMUM_VIEWS = replace(
    lazy_views("_bevel_root", ("solid", "solved_mesh"), _optimum_geometry), pictures=_optimum_pictures
)
