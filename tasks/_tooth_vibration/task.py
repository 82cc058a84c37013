"""The `tooth-vibration` task. The solver is imported on first use, so that listing tasks stays quick."""

from collections.abc import Sequence

from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.views import Drawing, Picture, SolvedMesh, Views
from gearstudy.tasks._tooth_vibration.design import GearDesign, VibrationResult
from gearstudy.tasks._tooth_vibration.notes import NOTES


def _compute(design: GearDesign) -> VibrationResult:
    from gearstudy.tasks._tooth_vibration.analysis import analyse

    return analyse(design)[0]


def _pictures(design: GearDesign) -> Sequence[Picture]:
    from gearstudy.tasks._tooth_vibration.pictures import pictures

    return pictures(design)


def _drawing(design: GearDesign) -> Drawing:
    from gearstudy.tasks._tooth_vibration.drawing import drawing

    return drawing(design)


def _solved_mesh(design: GearDesign) -> SolvedMesh:
    from gearstudy.tasks._tooth_vibration.whole_gear import solved_mesh

    return solved_mesh(design)


tooth_vibration = Task(
    "tooth-vibration",
    "Frequencies, root stress, forced response and transmission error of S, C, arc or involute teeth.",
    _compute,
    GearDesign,
    VibrationResult,
    revision=1,
    limits=["backlash >= 0", "backlash_margin >= 0", "tip_thickness_margin >= 0", "rim_margin >= 0"],
    headline=["first_frequency", "root_stress", "tip_compliance", "transmission_error", "backlash"],
    notes=NOTES,
    key_inputs=[
        "profile",
        "teeth",
        "root_radius",
        "tip_radius",
        "bore_radius",
        "face_width",
        "youngs_modulus",
        "load",
        "max_backlash",
    ],
    sizes=["profile", "teeth", "root_radius", "tip_radius", "bore_radius", "face_width"],
    views=Views(pictures=_pictures, drawing=_drawing, solved_mesh=_solved_mesh),
)
