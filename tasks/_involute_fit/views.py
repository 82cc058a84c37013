"""The views of `involute-fit`. Their modules load only when one is asked for."""

from collections.abc import Sequence

from gearstudy.tasks._declare.views import Drawing, Picture, Views
from gearstudy.tasks._involute_fit.declaration import FitDesign
from gearstudy.tasks._involute_fit.measures import evaluate


def _pictures(design: FitDesign) -> Sequence[Picture]:
    from gearstudy.tasks._involute_fit.pictures import pictures

    return pictures(design, evaluate(design))


def _drawing(design: FitDesign) -> Drawing:
    from gearstudy.tasks._involute_fit.drawing import drawing

    return drawing(design, evaluate(design))


VIEWS = Views(pictures=_pictures, drawing=_drawing)
