"""The views of the spur root tasks. Their modules load only when one is asked for."""

from dataclasses import replace
from functools import lru_cache

from gearstudy.tasks._declare.views import Drawing, Picture
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._root.views import lazy_views
from gearstudy.tasks._spur_root.declaration import OptimizeInputs, StressInputs

_NAMES = ("pictures", "drawing", "solid", "solved_mesh", "plane_model")
# A report asks for several views of one design, and the search need only run once.
_optimum = lru_cache(maxsize=8)(OptimizeInputs.optimum)


def _optimum_geometry(design: OptimizeInputs) -> tuple[Pair, Fillet]:
    return design.pair(), _optimum(design).fillet


def _optimum_pictures(design: OptimizeInputs) -> list[Picture]:
    from gearstudy.tasks._spur_root.optimum_pictures import optimum_pictures

    return optimum_pictures(design, _optimum(design))


def _optimum_drawing(design: OptimizeInputs) -> Drawing:
    from gearstudy.tasks._spur_root.drawing import optimum_drawing

    return optimum_drawing(design, _optimum(design))


STRESS_VIEWS = lazy_views("_spur_root", _NAMES, StressInputs.geometry)
OPTIMUM_VIEWS = replace(
    lazy_views("_spur_root", _NAMES, _optimum_geometry), pictures=_optimum_pictures, drawing=_optimum_drawing
)
