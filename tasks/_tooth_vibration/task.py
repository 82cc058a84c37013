"""The `tooth-vibration` task. The solver is imported on first use, so that listing tasks stays quick."""

from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._tooth_vibration.declaration import GearDesign, VibrationResult
from gearstudy.tasks._tooth_vibration.notes import NOTES
from gearstudy.tasks._tooth_vibration.views import VIEWS


def _compute(design: GearDesign) -> VibrationResult:
    from gearstudy.tasks._tooth_vibration.analysis import analyse

    return analyse(design)[0]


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
    views=VIEWS,
)
