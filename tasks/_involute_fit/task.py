"""The `involute-fit` task."""

from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._involute_fit.declaration import FitDesign, FitResult
from gearstudy.tasks._involute_fit.measures import evaluate
from gearstudy.tasks._involute_fit.notes import NOTES
from gearstudy.tasks._involute_fit.views import VIEWS

involute_fit = Task(
    "involute-fit",
    "Fits a spline to an involute flank, and bounds its deviation when the data are uncertain.",
    evaluate,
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
    views=VIEWS,
)
