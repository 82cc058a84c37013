"""The task `root-optimize`."""

from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats, choice, output
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._spur_root.inputs import KnotInputs, SpurInputs
from gearstudy.tasks._spur_root.mesh import FINE
from gearstudy.tasks._spur_root.optimizers.methods import (
    CLEARS_THE_MATE,
    METHODS,
    LimitInputs,
    optimize_fillet,
)
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum
from gearstudy.tasks._spur_root.outputs import RootStress, evaluate, surface_stress
from gearstudy.tasks._spur_root.rack import largest_tip, trochoid
from gearstudy.tasks._spur_root.views import spur_views


@dataclass(frozen=True, kw_only=True)
class _MethodChoice:
    method: str = choice(
        "hobbable",
        METHODS,
        "hobbable: the best cutter tip; free: the best hollow curve; reweight: a spline weighted by its stress",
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
class RootOptimum(RootStress):
    baseline_tension: float = output(
        "MPa", "tension with the standard hob: tip radius 0.38, or the largest that fits"
    )
    full_radius_tension: float = output("MPa", "tension with the hob of the largest tip radius that fits")
    reduction: float = output("%", "how far tension lies below baseline_tension")
    full_radius_reduction: float = output("%", "how far tension lies below full_radius_tension")
    solves: int = output("", "finite-element solves that the search used", "whole")
    tension_history: Floats = output(
        "MPa",
        "tension after each round (reweight), or the best so far, on the search's coarser mesh",
        "array",
    )
    cutter_x: Floats = output(
        "mm",
        "hobbable only: 101 points of the cutter's tip, flank end first: distance from its centre line",
        "array",
    )
    cutter_y: Floats = output("mm", "those points' depth beyond the cutter's datum line", "array")


def _optimize(design: OptimizeInputs) -> RootOptimum:
    pair = design.pair()
    unit = design.unit_stress(pair)
    hobs = trochoid(pair), trochoid(pair, largest_tip(pair))
    standard, full = (unit * surface_stress(design, pair, hob, FINE).peak_tension for hob in hobs)
    optimum = design.optimum()
    found = evaluate(design, pair, optimum.fillet, FINE)
    cutter_x, cutter_y = optimum.cutter_points(design.module)
    return RootOptimum(
        **vars(found),
        baseline_tension=standard,
        full_radius_tension=full,
        reduction=100 * (1 - found.tension / standard),
        full_radius_reduction=100 * (1 - found.tension / full),
        solves=optimum.solves,
        tension_history=unit * np.array(optimum.history),
        cutter_x=cutter_x,
        cutter_y=cutter_y,
    )


root_optimize = Task(
    "root-optimize",
    "The spur gear fillet of least root stress that clears the mate, or the hob tip that cuts the best one.",
    _optimize,
    OptimizeInputs,
    RootOptimum,
    revision=1,
    limits=[CLEARS_THE_MATE],
    headline=["tension", "reduction", "full_radius_reduction", "mate_clearance"],
    views=spur_views(lambda design: (design.pair(), design.optimum().fillet)),
)
