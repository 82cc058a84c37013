"""The tasks `root-stress` and `root-optimize`."""

import numpy as np

from gearstudy.tasks._declare.conditions import one_of
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._fillet_search.hobs import hob_fillets
from gearstudy.tasks._fillet_search.meshes import FINAL
from gearstudy.tasks._fillet_search.methods import check_method
from gearstudy.tasks._root.declaration import CLEARS_THE_MATE, PAIR_LIMITS
from gearstudy.tasks._spur_root.declaration import (
    KEY_INPUTS,
    SIZES,
    OptimizeInputs,
    RootOptimum,
    RootStress,
    StressInputs,
    check_pressure_angles,
)
from gearstudy.tasks._spur_root.evaluate import evaluate, evaluate_hob, evaluate_inputs
from gearstudy.tasks._spur_root.notes import SPUR_NOTES
from gearstudy.tasks._spur_root.views import OPTIMUM_VIEWS, STRESS_VIEWS

root_stress = Task(
    "root-stress",
    "Finite-element root stress of a spur gear, with the ISO 6336-3 estimate and the mate's clearance.",
    evaluate_inputs,
    StressInputs,
    RootStress,
    revision=2,
    limits=["mate_clearance >= 0", *PAIR_LIMITS],
    headline=[
        "tension",
        "reverse_tension",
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
    views=STRESS_VIEWS,
    check_study=check_pressure_angles,
)


def _optimize(design: OptimizeInputs) -> RootOptimum:
    pair = design.pair()
    check_method(pair, design.method)
    standard, full = (evaluate_hob(design, pair, hob) for hob in hob_fillets(pair).values())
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
        "reverse_tension",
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
    views=OPTIMUM_VIEWS,
    check_study=check_pressure_angles,
)
