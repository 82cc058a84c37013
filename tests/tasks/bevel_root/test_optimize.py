from functools import cache

import pytest
from pytest import approx

from gearstudy.tasks import InvalidDesign, bevel_root_optimize, bevel_root_stress
from gearstudy.tasks._bevel_root.optimize import find_optimum
from tests.tasks.bevel_root.gears import on_a_finer_mesh, peaks

optimized = cache(bevel_root_optimize)


@pytest.mark.parametrize(
    ("method", "tension", "von_mises", "tolerance"),
    [
        ("reweight", 38.5, 42.8, 0.015),
        ("reweight-3d", 38.7, 43.0, 0.015),
        ("hobbable", 38.6, 42.5, 0.05),
        ("free", 34.3, 37.2, 0.05),
    ],
)
def test_each_method_reaches_its_known_value(method, tension, von_mises, tolerance):
    found = optimized(method=method)
    assert (found.baseline_tension, found.baseline_von_mises) == approx((51.16, 56.48), rel=0.01)
    # A search may go below the best value known before it.
    least = 1 - tolerance if method.startswith("reweight") else 0.9
    assert least < found.tension / tension < 1 + tolerance
    assert least < found.von_mises / von_mises < 1 + tolerance
    assert found.reduction == approx(100 * (1 - found.tension / 51.16), abs=0.5)
    assert found.von_mises_reduction == approx(100 * (1 - found.von_mises / 56.48), abs=0.5)
    assert found.virtual_reduction == approx(100 * (1 - found.virtual_tension / 40.50), abs=0.5)
    assert found.mate_clearance >= 0
    last = found.tension if method == "reweight-3d" else found.virtual_tension
    assert found.tension_history[-1] == approx(last, rel=0.01)
    assert len(found.cutter_x) == len(found.cutter_y) == (101 if method == "hobbable" else 0)


def test_the_solid_keeps_less_of_the_gain_than_the_virtual_gear_promises():
    found = optimized(method="free")
    assert (found.reduction, found.virtual_reduction) == approx((33, 37), abs=2)


@pytest.mark.parametrize("method", ["hobbable", "free"])
def test_a_finer_mesh_confirms_the_gain(method):
    design = bevel_root_optimize.design({"method": method})
    assert peaks(optimized(method=method)) == approx(
        peaks(on_a_finer_mesh(design, find_optimum(design).fillet)), rel=0.005
    )


def test_the_cutter_is_sized_for_the_heel():
    assert optimized(method="hobbable").cutter_y[-1] == approx(1.2 * 5.7658)


def test_clearance_is_kept_in_mm_against_any_baseline():
    gear = {"teeth": 25, "mate_teeth": 31, "module": 2, "face_width": 10}
    found = bevel_root_optimize(**gear, baseline="trochoid", tool_radius=0.2, min_clearance=0.04)
    assert found.mate_clearance == approx(0.04, abs=0.002) and found.mate_clearance >= 0.04
    assert found.baseline_tension == bevel_root_stress(**gear, fillet="trochoid", tool_radius=0.2).tension
    assert found.baseline_clearance > 0 and found.reduction > 10


def test_a_baseline_that_does_not_fit_is_refused():
    with pytest.raises(InvalidDesign, match=r"fillet_radius = 0\.9 does not fit"):
        bevel_root_optimize(fillet_radius=0.9)
