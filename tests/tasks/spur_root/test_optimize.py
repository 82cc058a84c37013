"""The task `root-optimize` on the paper's gear, whose best values are known."""

from functools import cache

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, root_optimize, root_stress

optimized = cache(root_optimize.__call__)


@pytest.mark.parametrize(
    ("inputs", "best_known"),
    [
        ({"method": "free"}, 1.775),
        ({"method": "free", "mate_teeth": 40}, 1.753),
        ({"method": "free", "mate_teeth": 1000}, 1.772),
        ({}, 1.806),
        ({"min_radius": 0.02}, 1.782),
        ({"min_radius": 0.3}, 1.893),
        ({"mate_teeth": 40}, 1.798),
        ({"mate_teeth": 1000}, 1.898),
    ],
)
def test_the_searches_reach_the_best_known_tension(inputs, best_known):
    found = optimized(**inputs)
    assert 0.98 * best_known < found.tension < 1.01 * best_known
    assert found.mate_clearance >= 0
    assert (np.diff(found.tension_history) <= 0).all()
    assert found.tension_history[-1] == pytest.approx(found.tension, rel=0.005)
    assert len(found.tension_history) < found.solves < 220


@pytest.mark.parametrize(
    ("teeth", "mate_teeth", "shift", "mate_shift", "thinning", "best_known_gain"),
    [(14, 71, 0.4, -0.4, 0.02, 1.1), (15, 140, 0.5, 0, 0.025, 6.4), (24, 96, 0, 0, 0.02, 4.1)],
)
def test_a_small_clearance_costs_no_more_than_it_must(
    teeth, mate_teeth, shift, mate_shift, thinning, best_known_gain
):
    """The gains are those of a search that may never break a limit, on the first release's solver."""
    pair = {
        "teeth": teeth,
        "mate_teeth": mate_teeth,
        "profile_shift": shift,
        "mate_profile_shift": mate_shift,
    }
    found = optimized(**pair, module=1, tooth_thinning=thinning, min_radius=0.15, min_clearance=0.001)
    assert found.mate_clearance >= 0.001
    assert found.reduction > best_known_gain - 0.5


def test_reweighting_oscillates_and_then_converges():
    found = optimized(method="reweight")
    assert (found.tension, found.compression) == pytest.approx((2.152, 2.555), rel=0.005)
    assert found.tension_history[0] == pytest.approx(2.363, rel=0.005)
    assert np.sign(np.diff(found.tension_history[:5])).tolist() == [-1, 1, -1, 1]
    assert found.solves == len(found.tension_history) < 30
    assert len(found.cutter_x) == len(found.cutter_y) == 0


def test_reweight_takes_the_knots_and_ignores_the_limits():
    plain = optimized(method="reweight")
    assert optimized(method="reweight", spline_points=8).tension != plain.tension
    limited = optimized(method="reweight", min_clearance=1, min_radius=0.4)
    assert limited.tension == plain.tension
    assert limited.mate_clearance < 1
    assert "mate_clearance >= min_clearance" in root_optimize.limits


def test_gains_are_stated_against_both_hobs():
    found = optimized()
    assert (found.baseline_tension, found.full_radius_tension) == pytest.approx((2.318, 2.188), rel=0.005)
    assert found.baseline_tension == root_stress().tension
    assert found.reduction == pytest.approx(100 * (1 - 1.806 / 2.318), abs=0.5)
    assert found.full_radius_reduction == pytest.approx(100 * (1 - 1.806 / 2.188), abs=0.5)
    assert (found.baseline_clearance, found.full_radius_clearance) == pytest.approx((0.065, 0.040), abs=0.001)
    assert {"reduction", "full_radius_reduction"} <= set(root_optimize.headline)


@pytest.mark.parametrize(
    "inputs",
    [
        {"method": "free"},
        {"mate_teeth": 1000},  # where the form point reaches first contact
        # On many teeth the best tip is sharpest just before mid-space, where a coarse mesh misses the peak.
        {"teeth": 110, "mate_teeth": 300, "pressure_angle": 25, "min_radius": 0.1},
    ],
)
def test_the_reference_solver_confirms_the_gain(inputs):
    fast, reference = optimized(**inputs), root_optimize(solver="reference", **inputs)
    np.testing.assert_array_equal(fast.fillet_x, reference.fillet_x)  # so the search is repeatable too
    assert fast.tension != reference.tension
    assert fast.tension == pytest.approx(reference.tension, rel=0.005)
    assert fast.compression == pytest.approx(reference.compression, rel=0.005)


def test_results_scale_with_the_module_and_the_load():
    found, small = optimized(), optimized(module=2, face_width=10, load=300)
    assert small.tension == pytest.approx(found.tension * 12 * 5 * 0.3)
    np.testing.assert_allclose(small.tension_history, found.tension_history * 12 * 5 * 0.3)
    np.testing.assert_allclose(12 * small.cutter_y, found.cutter_y)


@pytest.mark.parametrize("method", ["hobbable", "free"])
def test_a_min_radius_that_does_not_fit_names_one_that_does(method):
    narrow = {"method": method, "teeth": 120, "pressure_angle": 28}
    with pytest.raises(InvalidDesign, match=r"min_radius = 0\.4 does not fit") as refusal:
        root_optimize(min_radius=0.4, **narrow)
    largest = float(str(refusal.value).split(" modules")[0].split()[-1])
    assert root_optimize(min_radius=largest, **narrow).fillet_curvature.max() * 24 <= 1 / (largest - 0.001)
    with pytest.raises(InvalidDesign, match="does not fit"):
        root_optimize(min_radius=1.03 * largest, **narrow)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"pressure_angle": 30, "dedendum": 1.4}, "cutter is pointed"),
        ({"teeth": 100, "dedendum": 0.9, "method": "free"}, "min_radius = 0.15 does not fit"),
        ({"teeth": 100, "dedendum": 0.7, "method": "reweight"}, "contact ratio .* with the standard hob"),
        ({"teeth": 7, "mate_teeth": 40}, "contact ratio .* with the standard hob"),
        ({"model_depth": 9}, "model_depth = 9"),
    ],
)
def test_a_gear_that_cannot_be_optimised_is_refused_with_the_cause(inputs, cause):
    with pytest.raises(InvalidDesign, match=cause):
        root_optimize(**inputs)
