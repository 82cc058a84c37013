"""The mate, the tips, the shared load and the mounting tolerance of a bevel pair."""

import numpy as np
from pytest import approx

from gearstudy.tasks import bevel_root_optimize, bevel_root_stress, root_stress
from tests.tasks.bevel_root.gears import KHK


def test_the_mate_is_the_gear_of_the_swapped_pair():
    gear = {"fillet": "trochoid", "dedendum": 1.1, "center_distance_tolerance": 0.1}
    gear |= {"load_distribution": "proportional"}
    one = bevel_root_stress(**gear, profile_shift=0.2)
    other = bevel_root_stress(**gear, teeth=14, mate_teeth=9, profile_shift=-0.2)
    assert one.contact_ratio == approx(other.contact_ratio)
    assert one.mate_iso_stress == approx(other.iso_stress)
    assert one.mate_tip_thickness == approx(other.tip_thickness)
    assert one.mate_root_clearance == approx(other.mate_clearance, abs=5e-4)


def test_a_very_long_cone_has_the_spur_pairs_tips_clearances_and_shared_load():
    gear = {"teeth": 40, "mate_teeth": 50, "module": 2, "pressure_angle": 14.5, "profile_shift": 0.1}
    gear |= {"dedendum": 1.25, "fillet": "trochoid", "face_width": 8, "poisson_ratio": 0}
    gear |= {"center_distance_tolerance": 0.05}
    bevel, spur = bevel_root_stress(**gear, shaft_angle=1), root_stress(**gear, mate_profile_shift=-0.1)
    assert bevel.contact_ratio > 2
    for name in ("tension", "iso_stress", "mate_iso_stress", "tip_thickness", "root_diameter"):
        assert getattr(bevel, name) == approx(getattr(spur, name), rel=0.01), name
    for name in ("mate_clearance", "mate_root_clearance", "bottom_clearance"):
        assert getattr(bevel, name) == approx(getattr(spur, name), abs=1e-4), name
    assert bevel.applied_torque == approx(40 * np.cos(np.radians(14.5)), rel=0.002)


def test_power_and_speed_give_the_torque_and_the_root_diameter_lies_on_the_root_cone():
    found = bevel_root_stress(**KHK, power=5, speed=1000)
    assert found.applied_torque == approx(47.746, rel=1e-4)
    root_cone = np.hypot(67.08204, 3.75) * np.sin(np.radians(23.36545))
    assert found.root_diameter == approx(2 * root_cone, rel=1e-5)


def test_the_optimiser_clears_a_mate_that_stands_closer():
    found = bevel_root_optimize(**KHK, center_distance_tolerance=0.15, baseline="trochoid")
    assert found.mate_clearance >= 0
    assert found.bottom_clearance == approx(0.75 - 0.15)


def test_an_unset_depth_shrinks_to_fit_a_small_pinion():
    found = bevel_root_stress(teeth=7, mate_teeth=40, profile_shift=0.4, fillet="trochoid")
    assert found.applied_model_depth == approx(0.95 * (found.virtual_teeth / 2 - 0.8))
