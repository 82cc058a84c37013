"""The views of `tooth-vibration`. Their modules load only when one is asked for."""

from collections.abc import Sequence

from gearstudy.tasks._declare.views import Drawing, Picture, SolvedMesh, Views
from gearstudy.tasks._tooth_vibration.declaration import GearDesign


def _pictures(design: GearDesign) -> Sequence[Picture]:
    from gearstudy.tasks._tooth_vibration.pictures import pictures

    return pictures(design)


def _drawing(design: GearDesign) -> Drawing:
    from gearstudy.tasks._tooth_vibration.drawing import drawing

    return drawing(design)


def _solved_mesh(design: GearDesign) -> SolvedMesh:
    from gearstudy.tasks._tooth_vibration.whole_gear import solved_mesh

    return solved_mesh(design)


VIEWS = Views(pictures=_pictures, drawing=_drawing, solved_mesh=_solved_mesh)
