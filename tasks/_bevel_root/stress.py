"""The task `bevel-root-stress`."""

from dataclasses import dataclass

from gearstudy.tasks._bevel_root.inputs import KEY_INPUTS, SIZES, BevelInputs, check_face_widths
from gearstudy.tasks._bevel_root.notes import BEVEL_NOTES
from gearstudy.tasks._bevel_root.outputs import BevelRootStress, evaluate
from gearstudy.tasks._declare.fields import choice
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._spur_root.checks import PAIR_LIMITS
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.inputs import FILLETS, ShapeInputs
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.views import lazy_views


@dataclass(frozen=True, kw_only=True)
class _FilletChoice:
    fillet: str = choice("circle", FILLETS, "the fillet's shape on the virtual gear")


@dataclass(frozen=True, kw_only=True)
class StressInputs(ShapeInputs, _FilletChoice, BevelInputs):
    def geometry(self) -> tuple[Pair, Fillet]:
        pair = self.pair()
        return pair, self.shaped_fillet(pair, self.fillet)


bevel_root_stress = Task(
    "bevel-root-stress",
    "3D finite-element root stress of a straight bevel gear, next to its virtual spur gear's.",
    lambda design: evaluate(design, *design.geometry()),
    StressInputs,
    BevelRootStress,
    revision=2,
    limits=["mate_clearance >= 0", *PAIR_LIMITS],
    headline=[
        "tension",
        "compression",
        "virtual_tension",
        "iso_stress",
        "mate_iso_stress",
        "mate_clearance",
        "contact_ratio",
        "tip_thickness",
    ],
    notes=BEVEL_NOTES,
    key_inputs=[*KEY_INPUTS, "fillet"],
    sizes=SIZES,
    views=lazy_views("_bevel_root", ("pictures", "solved_mesh"), StressInputs.geometry),
    check_study=check_face_widths,
)
