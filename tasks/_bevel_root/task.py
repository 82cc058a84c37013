"""The tasks `bevel-root-stress` and `bevel-root-optimize`."""

from gearstudy.tasks._bevel_root.declaration import (
    KEY_INPUTS,
    SIZES,
    BevelOptimizeInputs,
    BevelRootOptimum,
    BevelRootStress,
    BevelStressInputs,
    check_face_widths,
)
from gearstudy.tasks._bevel_root.evaluate import evaluate
from gearstudy.tasks._bevel_root.notes import BEVEL_NOTES
from gearstudy.tasks._bevel_root.optimize import find_optimum, tension_history
from gearstudy.tasks._bevel_root.views import OPTIMUM_VIEWS, STRESS_VIEWS
from gearstudy.tasks._declare.conditions import one_of
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._root.declaration import CLEARS_THE_MATE, PAIR_LIMITS

bevel_root_stress = Task(
    "bevel-root-stress",
    "3D finite-element root stress of a straight bevel gear, next to its virtual spur gear's.",
    lambda design: evaluate(design, *design.geometry()),
    BevelStressInputs,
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
    views=STRESS_VIEWS,
    check_study=check_face_widths,
)


def _optimize(design: BevelOptimizeInputs) -> BevelRootOptimum:
    pair = design.pair()
    baseline = evaluate(design, pair, design.plain_fillet(pair, design.baseline))
    optimum = find_optimum(design)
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
        tension_history=tension_history(design, optimum),
        cutter_x=cutter_x,
        cutter_y=cutter_y,
    )


bevel_root_optimize = Task(
    "bevel-root-optimize",
    "A straight bevel gear's fillet, optimised on its virtual spur gear, and the gain that is left in 3D.",
    _optimize,
    BevelOptimizeInputs,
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
    views=OPTIMUM_VIEWS,
    check_study=check_face_widths,
)
