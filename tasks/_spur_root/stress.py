"""The task `root-stress`."""

from dataclasses import dataclass

from gearstudy.tasks._declare.fields import choice
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._spur_root.checks import PAIR_LIMITS
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.inputs import FILLETS, KEY_INPUTS, SIZES, ShapeInputs, SpurInputs
from gearstudy.tasks._spur_root.notes import SPUR_NOTES
from gearstudy.tasks._spur_root.outputs import RootStress, evaluate
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.views import spur_views


@dataclass(frozen=True, kw_only=True)
class _FilletChoice:
    fillet: str = choice("trochoid", FILLETS, "the fillet's shape")


@dataclass(frozen=True, kw_only=True)
class StressInputs(ShapeInputs, _FilletChoice, SpurInputs):
    def geometry(self) -> tuple[Pair, Fillet]:
        pair = self.pair()
        return pair, self.shaped_fillet(pair, self.fillet)


root_stress = Task(
    "root-stress",
    "Finite-element root stress of a spur gear, with the ISO 6336-3 estimate and the mate's clearance.",
    lambda design: evaluate(design, *design.geometry()),
    StressInputs,
    RootStress,
    revision=2,
    limits=["mate_clearance >= 0", *PAIR_LIMITS],
    headline=[
        "tension",
        "compression",
        "iso_stress",
        "mate_iso_stress",
        "mate_clearance",
        "contact_ratio",
        "tip_thickness",
    ],
    notes=SPUR_NOTES,
    key_inputs=[*KEY_INPUTS, "fillet"],
    sizes=SIZES,
    views=spur_views(StressInputs.geometry),
)
