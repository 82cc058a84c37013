"""The task `bevel-root-optimize`."""

from dataclasses import dataclass, replace

import numpy as np

from gearstudy.tasks._bevel_root.inputs import KEY_INPUTS, SIZES, BevelInputs, check_face_widths
from gearstudy.tasks._bevel_root.notes import BEVEL_NOTES
from gearstudy.tasks._bevel_root.outputs import BevelRootStress, evaluate, solid
from gearstudy.tasks._bevel_root.surface import root_surface
from gearstudy.tasks._declare.conditions import one_of
from gearstudy.tasks._declare.fields import Floats, choice, output
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.views import Picture
from gearstudy.tasks._spur_root.checks import PAIR_LIMITS
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.inputs import KnotInputs, RadiusInputs
from gearstudy.tasks._spur_root.optimizers.methods import CLEARS_THE_MATE, LimitInputs, optimize_fillet
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum
from gearstudy.tasks._spur_root.optimizers.outputs import CutterOutputs
from gearstudy.tasks._spur_root.optimizers.reweight import reweight
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.views import lazy_views

_MOST_SOLIDS = 15


@dataclass(frozen=True, kw_only=True)
class _Choices:
    method: str = choice(
        "free",
        ("reweight", "reweight-3d", "free", "hobbable"),
        "free: the best hollow curve; hobbable: the best tip of a rack cutter; reweight and reweight-3d: "
        "a spline weighted by the virtual gear's stress, or by the solid's",
    )
    baseline: str = choice("circle", ("trochoid", "circle", "full-round"), "the fillet to compare with")


@dataclass(frozen=True, kw_only=True)
class OptimizeInputs(RadiusInputs, KnotInputs, LimitInputs, _Choices, BevelInputs):
    def optimum(self, pair: Pair) -> Optimum:
        """Its history is in units of F/m² for reweight-3d, else in the virtual gear's F/(b m)."""
        if self.method != "reweight-3d":
            return optimize_fillet(
                pair,
                self.model(),
                self.method,
                min_clearance=self.min_clearance / self.module,
                min_radius=self.min_radius,
                spline_points=self.spline_points,
            )

        def knot_stress(fillet: Fillet, arcs: Floats) -> tuple[Floats, float]:
            """The greatest von Mises stress along the face, at each knot or its mirror image."""
            surface = root_surface(solid(self, pair, fillet))
            greatest = np.interp(arcs, surface.arc, surface.von_mises.max(axis=(0, 1)))
            return greatest, float(surface.ridge(surface.tension).max())

        return reweight(pair, self.spline_points, knot_stress, _MOST_SOLIDS)

    def history(self, optimum: Optimum) -> Floats:
        """The tension after each round, in MPa."""
        unit = self.unit_stress if self.method == "reweight-3d" else self.virtual_unit_stress
        return unit(optimum.fillet.contact) * np.array(optimum.history, dtype=np.float64)

    def geometry(self) -> tuple[Pair, Fillet]:
        pair = self.pair()
        return pair, self.optimum(pair).fillet


@dataclass(frozen=True, kw_only=True)
class _Gains(BevelRootStress):
    baseline_tension: float = output("MPa", "tension with the baseline fillet")
    baseline_von_mises: float = output("MPa", "von_mises with the baseline fillet")
    baseline_clearance: float = output(
        "mm", "mate_clearance with the baseline fillet; below min_clearance, reduction may be negative"
    )
    reduction: float = output("%", "how far tension lies below the baseline's")
    von_mises_reduction: float = output("%", "how far von_mises lies below the baseline's")
    virtual_reduction: float = output("%", "how far virtual_tension lies below the baseline's")
    tension_history: Floats = output(
        "MPa", "tension after each round: of the solid for reweight-3d, else of the virtual gear", "array"
    )


@dataclass(frozen=True, kw_only=True)
class BevelRootOptimum(CutterOutputs, _Gains):
    """The outputs of `bevel-root-stress` describe the fillet found. The cutter is the heel's."""


def _optimize(design: OptimizeInputs) -> BevelRootOptimum:
    pair = design.pair()
    baseline = evaluate(design, pair, design.plain_fillet(pair, design.baseline))
    optimum = design.optimum(pair)
    found = evaluate(design, pair, optimum.fillet)
    cutter_x, cutter_y = optimum.cutter_points(design.module)
    return BevelRootOptimum(
        **vars(found),
        baseline_tension=baseline.tension,
        baseline_von_mises=baseline.von_mises,
        baseline_clearance=baseline.mate_clearance,
        reduction=100 * (1 - found.tension / baseline.tension),
        von_mises_reduction=100 * (1 - found.von_mises / baseline.von_mises),
        virtual_reduction=100 * (1 - found.virtual_tension / baseline.virtual_tension),
        tension_history=design.history(optimum),
        cutter_x=cutter_x,
        cutter_y=cutter_y,
    )


def _pictures(design: OptimizeInputs) -> list[Picture]:
    from gearstudy.tasks._bevel_root.pictures import pictures
    from gearstudy.tasks._spur_root.optimizers.pictures import cutter_picture, history_picture

    pair = design.pair()
    optimum = design.optimum(pair)
    cutter = [cutter_picture(design.module, pair, optimum.cutter)] if optimum.cutter else []
    return [*pictures(design, pair, optimum.fillet), *cutter, history_picture(design.history(optimum))]


bevel_root_optimize = Task(
    "bevel-root-optimize",
    "A straight bevel gear's fillet, optimised on its virtual spur gear, and the gain that is left in 3D.",
    _optimize,
    OptimizeInputs,
    BevelRootOptimum,
    revision=2,
    limits=[CLEARS_THE_MATE, *PAIR_LIMITS],
    headline=["tension", "reduction", "virtual_reduction", "mate_clearance", "mate_iso_stress"],
    notes=BEVEL_NOTES,
    key_inputs=[*KEY_INPUTS, "method", "baseline"],
    sizes=SIZES,
    applies={
        "spline_points": one_of("method", "reweight", "reweight-3d"),
        "tool_radius": one_of("baseline", "trochoid"),
        "fillet_radius": one_of("baseline", "circle"),
    },
    views=replace(lazy_views("_bevel_root", ("solved_mesh",), OptimizeInputs.geometry), pictures=_pictures),
    check_study=check_face_widths,
)
