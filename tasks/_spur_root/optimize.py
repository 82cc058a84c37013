"""The task `root-optimize`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearstudy.tasks._declare.conditions import one_of
from gearstudy.tasks._declare.fields import Floats, choice, output
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._spur_root.checks import PAIR_LIMITS
from gearstudy.tasks._spur_root.inputs import KEY_INPUTS, SIZES, KnotInputs, SpurInputs
from gearstudy.tasks._spur_root.notes import SPUR_NOTES
from gearstudy.tasks._spur_root.optimizers.hobs import hob_fillets
from gearstudy.tasks._spur_root.optimizers.meshes import FINAL
from gearstudy.tasks._spur_root.optimizers.methods import (
    CLEARS_THE_MATE,
    METHODS,
    LimitInputs,
    optimize_fillet,
)
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum
from gearstudy.tasks._spur_root.optimizers.outputs import CutterOutputs
from gearstudy.tasks._spur_root.optimizers.views import optimum_views
from gearstudy.tasks._spur_root.outputs import RootStress, evaluate


@dataclass(frozen=True, kw_only=True)
class _MethodChoice:
    method: str = choice(
        "hobbable",
        METHODS,
        "hobbable: the best cutter tip; free: the best hollow curve; reweight: a stress-weighted spline",
    )


@dataclass(frozen=True, kw_only=True)
class OptimizeInputs(KnotInputs, LimitInputs, _MethodChoice, SpurInputs):
    def optimum(self) -> Optimum:
        return optimize_fillet(
            self.pair(),
            self.model(),
            self.method,
            min_clearance=self.min_clearance / self.module,
            min_radius=self.min_radius,
            spline_points=self.spline_points,
        )


@dataclass(frozen=True, kw_only=True)
class _Gains:
    baseline_tension: float = output(
        "MPa", "tension with the standard hob: a 0.38 tip, or the largest that fits"
    )
    full_radius_tension: float = output("MPa", "tension with the largest round tip that fits the hob")
    reduction: float = output("%", "how far tension lies below baseline_tension")
    full_radius_reduction: float = output("%", "how far tension lies below full_radius_tension")
    baseline_clearance: float = output(
        "mm", "mate_clearance with the standard hob; below min_clearance, reduction may be negative"
    )
    full_radius_clearance: float = output("mm", "mate_clearance with the full-radius hob")
    solves: int = output("", "finite-element solves that the search used", "whole")
    tension_history: Floats = output(
        "MPa", "tension after each round (reweight), or the best so far; on the search's own mesh", "array"
    )


@dataclass(frozen=True, kw_only=True)
class RootOptimum(CutterOutputs, _Gains, RootStress):
    pass


def _optimize(design: OptimizeInputs) -> RootOptimum:
    pair = design.pair()
    standard, full = (evaluate(design, pair, hob) for hob in hob_fillets(pair).values())
    optimum = design.optimum()
    found = evaluate(design, pair, optimum.fillet, FINAL)
    cutter_x, cutter_y = optimum.cutter_points(design.module)
    return RootOptimum(
        **vars(found),
        baseline_tension=standard.tension,
        full_radius_tension=full.tension,
        reduction=100 * (1 - found.tension / standard.tension),
        full_radius_reduction=100 * (1 - found.tension / full.tension),
        baseline_clearance=standard.mate_clearance,
        full_radius_clearance=full.mate_clearance,
        solves=optimum.solves,
        tension_history=design.unit_stress(pair) * np.array(optimum.history),
        cutter_x=cutter_x,
        cutter_y=cutter_y,
    )


root_optimize = Task(
    "root-optimize",
    "The spur gear fillet of least root stress that clears the mate, or the hob tip that cuts the best one.",
    _optimize,
    OptimizeInputs,
    RootOptimum,
    revision=2,
    limits=[CLEARS_THE_MATE, *PAIR_LIMITS],
    headline=[
        "tension",
        "reduction",
        "full_radius_reduction",
        "mate_clearance",
        "baseline_clearance",
        "full_radius_clearance",
        "mate_iso_stress",
    ],
    notes=SPUR_NOTES,
    key_inputs=[*KEY_INPUTS, "method"],
    sizes=SIZES,
    applies={"spline_points": one_of("method", "reweight")},
    views=optimum_views(lru_cache(maxsize=8)(OptimizeInputs.optimum)),
)
