import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import root_stress

GEAR = {"teeth": 30, "module": 2, "profile_shift": 0.2}


def thickness_on_the_reference_circle(found):
    """From the form point, up the involute that it lies on."""
    base, reference = 30 * np.cos(np.radians(20)), 30
    rolls = np.arccos(base / np.array([np.hypot(found.fillet_x[0], found.fillet_y[0]), reference]))
    at_form, at_reference = np.tan(rolls) - rolls
    return 2 * reference * (np.arctan2(found.fillet_x[0], found.fillet_y[0]) + at_form - at_reference)


@pytest.mark.parametrize("fillet", ["trochoid", "circle", "full-round", "spline"])
def test_thinning_takes_its_arc_off_the_tooth_and_leaves_root_and_centres(fillet):
    full, thin = (root_stress(**GEAR, fillet=fillet, tooth_thinning=arc) for arc in (0, 0.3))
    assert thickness_on_the_reference_circle(full) == approx(np.pi + 0.8 * np.tan(np.radians(20)))
    assert thickness_on_the_reference_circle(full) - thickness_on_the_reference_circle(thin) == approx(0.3)
    assert np.hypot(thin.fillet_x[-1], thin.fillet_y[-1]) == approx(30 - 2 * 1.05)
    assert np.arctan2(thin.fillet_x[-1], thin.fillet_y[-1]) == approx(np.pi / 30)
    assert thin.center_distance == full.center_distance
    assert thin.tension > 1.01 * full.tension


@pytest.mark.parametrize("gear", [{}, {"tool_radius": 0.47, "mate_teeth": 900}, {"dedendum": 0.9}])
def test_backlash_is_no_clearance_since_the_mate_follows_the_flank(gear):
    full, thin = (root_stress(**GEAR, **gear, tooth_thinning=arc) for arc in (0, 0.3))
    assert thin.mate_clearance == approx(full.mate_clearance, abs=2e-4)


def test_thinning_widens_the_cutter_so_a_larger_tip_radius_fits():
    found = root_stress(module=1, tooth_thinning=0.1, tool_radius=0.5435)
    assert found.applied_tool_radius == approx(0.47191 + 0.05 * np.tan(np.radians(55)), abs=1e-5)
