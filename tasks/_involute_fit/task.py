"""The `involute-fit` task."""

from collections.abc import Sequence

import numpy as np

from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.views import Drawing, Picture, Views
from gearstudy.tasks._involute_fit.design import FitDesign, FitResult
from gearstudy.tasks._involute_fit.fit import fit_flank
from gearstudy.tasks._involute_fit.measures import measure
from gearstudy.tasks._involute_fit.notes import NOTES


def _compute(design: FitDesign) -> FitResult:
    # An overflow is reported as an invalid design, not as a warning.
    with np.errstate(all="ignore"):
        return measure(fit_flank(design), design)


def _pictures(design: FitDesign) -> Sequence[Picture]:
    from gearstudy.tasks._involute_fit.pictures import pictures

    return pictures(design, _compute(design))


def _drawing(design: FitDesign) -> Drawing:
    from gearstudy.tasks._involute_fit.drawing import drawing

    return drawing(design, _compute(design))


involute_fit = Task(
    "involute-fit",
    "Fits a spline to an involute flank, and bounds its deviation when the data are uncertain.",
    _compute,
    FitDesign,
    FitResult,
    revision=2,
    limits=["tolerance_margin >= 0"],
    headline=[
        "max_deviation",
        "envelope",
        "tolerance_margin",
        "amplification",
        "total_deviation",
        "form_deviation",
        "slope_deviation",
    ],
    notes=NOTES,
    key_inputs=[
        "teeth",
        "module",
        "pressure_angle",
        "profile_shift",
        "basis",
        "control_points",
        "disk_radius",
        "tolerance",
    ],
    sizes=["teeth", "module", "basis", "order", "control_points"],
    views=Views(pictures=_pictures, drawing=_drawing),
)
