"""An input that is declared not to apply changes no output, and one that is declared to apply does."""

import numpy as np
import pytest

from gearstudy.tasks import involute_fit, reducer, spiral_bevel, tooth_vibration
from tests.tasks.involute_fit.cases import measured

ROLLERS = {"near_bearing": "roller_200", "far_bearing": "roller_200"}
BALLS = {"near_bearing": "ball_300", "far_bearing": "ball_300"}
CASES = [
    (involute_fit, {}),
    (involute_fit, {"basis": "bspline", "points": measured(0.002)}),
    (involute_fit, {"basis": "chebyshev"}),
    (reducer, BALLS),
    (reducer, ROLLERS | {"placement": "gap", "arrangement": "opposite_overhung"}),
    (spiral_bevel, {"dynamic_factor": 1.1, "torque": 300, "speed": 100, "application_factor": 1}),
    (spiral_bevel, {"dynamic_factor": 1.1, "transverse_load_factor": 1.1, "module": 9}),
    *((tooth_vibration, {"profile": name, "refinement": 0.5}) for name in ("s", "c", "arcs", "involute")),
]
OTHER = {"sites": "paper", "order": 5, "module_series": "first", "accuracy_grade": 11, "pitch_deviation": 0.1}


@pytest.mark.parametrize(("task", "given"), CASES, ids=lambda value: getattr(value, "name", ""))
def test_an_input_changes_the_outputs_exactly_when_it_applies(task, given):
    before = task(**given)
    values = {name: [given.get(name, declared.default)] for name, declared in task.inputs.items()}
    for name, declared in task.inputs.items():
        if declared.applies:
            after = task(**given, **{name: OTHER.get(name) or 0.9 * declared.default or 1})
            same = all(np.array_equal(getattr(before, o), getattr(after, o)) for o in task.outputs)
            assert same != declared.applies.can_hold(values), name
