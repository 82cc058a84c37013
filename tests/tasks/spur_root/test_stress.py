"""Known values: those of an independent implementation, and of the boundary elements of git-akai/gearcalc."""

import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import root_stress

BEST_SPLINE = {"spline_start": 0.25, "weight_strength": 3, "weight_center": 0.585, "weight_width": 0.53}
HIGH_SPLINE = {"spline_start": 1, "weight_strength": 3, "weight_center": 0.3, "weight_width": 0.4}
SHIFTED = {"teeth": 18, "module": 4, "profile_shift": 0.3, "mate_teeth": 45, "mate_profile_shift": 0.1}
SHIFTED |= {"face_width": 40, "load": 5000, "plane": "strain"}
GEARCALC = {"module": 1, "face_width": 1, "load": 1.064178, "mate_teeth": 43, "plane": "strain"}
BOUNDARY_ELEMENTS = [
    ({"teeth": 12, "model_depth": 4}, 3.9863),
    ({"teeth": 30, "model_depth": 10}, 2.6094),
    ({"teeth": 60, "tool_radius": 0.25, "model_depth": 10}, 2.7558),
]

# tension, compression, form_factor, stress_correction_factor, form_radius, mate_clearance
KNOWN = [
    ({}, (2.318, 2.747, 1.7123, 1.7758, 225.841, 0.065)),
    ({"tool_radius": 0.472}, (2.188, 2.596, 1.6505, 1.7270, 226.104, 0.040)),
    ({"fillet": "full-round"}, (2.296, 2.731, 1.7377, 1.7367, 225.526, 0.107)),
    ({"fillet": "circle"}, (2.987, 3.545, 2.0624, 1.9585, 225.526, 0.107)),
    ({"fillet": "spline"}, (2.363, 2.806, 1.754, 1.785, 225.526, 0.107)),
    ({"fillet": "spline", **BEST_SPLINE}, (1.887, 2.235, 1.552, 1.378, 225.627, 0.091)),
    ({"fillet": "spline", **HIGH_SPLINE}, (2.288, 2.695, 1.582, 1.795, 227.129, -0.045)),
    ({"teeth": 50, "fillet": "spline"}, (1.991, 2.334, 1.207, 2.265, 578.760, 0.269)),
    ({"teeth": 50, "fillet": "full-round"}, (1.849, 2.166, 1.1721, 2.1133, 579.458, 0.149)),
    (SHIFTED, (76.97, 95.08, 1.3783, 2.0487, 34.080, 0.0085)),
]


@pytest.mark.parametrize(("inputs", "known"), KNOWN)
def test_known_gears_have_their_stresses(inputs, known):
    found = root_stress(**inputs)
    iso_tolerance = 0.01 if inputs.get("fillet") == "spline" else 0.001
    assert (found.tension, found.compression) == approx(known[:2], rel=0.005)
    assert (found.form_factor, found.stress_correction_factor) == approx(known[2:4], rel=iso_tolerance)
    assert found.form_radius == approx(known[4], rel=1e-4)
    assert found.mate_clearance == approx(known[5], abs=2e-4 * inputs.get("module", 24))


def test_the_default_pair_has_its_known_contact_ratio_and_load_point():
    found = root_stress()
    assert found.iso_stress == approx(2.381, rel=0.001)
    assert (found.contact_ratio, found.load_radius) == approx((1.5568, 245.81), rel=1e-4)
    assert (found.applied_load, found.applied_tool_radius, found.undercut) == (1000, 0.38, False)
    found = root_stress(**SHIFTED)
    assert (found.center_distance, found.contact_ratio, found.load_radius) == approx(
        (127.533, 1.5300, 37.977), rel=1e-4
    )


@pytest.mark.parametrize(("inputs", "tension"), BOUNDARY_ELEMENTS)
def test_tension_matches_boundary_elements(inputs, tension):
    assert root_stress(**GEARCALC, model_teeth=5, **inputs).tension == approx(tension, rel=0.005)


def test_undercut_and_iso_factors_match_gearcalc():
    found = root_stress(**GEARCALC, teeth=12)
    assert found.undercut is True
    assert found.contact_ratio == approx(1.27456, abs=1e-5)
    found = root_stress(**GEARCALC, teeth=17)
    assert (found.form_factor, found.stress_correction_factor) == approx((1.71238, 1.76325), abs=2e-5)


def test_a_sliver_of_root_circle_changes_nothing():
    assert root_stress(tool_radius=0.4719).tension == approx(2.188, rel=0.005)


def test_points_of_the_default_spline():
    found = root_stress(fillet="spline")
    points = np.column_stack([found.fillet_x, found.fillet_y])[[0, 50, 100]]
    assert points == approx(np.array([[21.04, 224.54], [23.19, 213.29], [32.85, 207.41]]), abs=0.006)
    assert found.fillet_curvature[[0, -1]] == approx([0, -1 / 210], abs=1e-8)
    assert found.applied_tool_radius is None


def test_radius_of_the_default_full_round():
    assert 1 / root_stress(fillet="full-round").fillet_curvature[-1] == approx(14.26, abs=0.005)
