from math import radians

import numpy as np
import pytest

from gearstudy.tasks._geometry.involute import (
    base_half_angle,
    center_distance,
    half_angle,
    inverse_involute,
    involute,
    largest_tool_radius,
)


def test_involute_of_20_degrees_matches_the_six_place_table():
    assert involute(radians(20)) == pytest.approx(0.014904, abs=5e-7)


def test_inverse_involute_undoes_involute_from_1_to_89_degrees():
    angles = np.radians(np.linspace(1, 89, 500))
    assert inverse_involute(involute(angles)) == pytest.approx(angles, rel=1e-10)


def test_a_standard_tooth_is_half_a_pitch_thick_on_the_reference_circle():
    alpha = radians(20)
    angle = half_angle(10.0, 10 * np.cos(alpha), base_half_angle(20, alpha, thinning=0.1))
    assert 2 * 10 * angle == pytest.approx(np.pi / 2 - 0.1)


def test_the_centre_distance_follows_the_sum_of_the_shifts():
    assert center_distance(61, 0.0, (radians(25), radians(25))) == 30.5
    # KHK's worked example: 12 and 24 teeth of module 3, shifted by 0.6 and 0.36.
    assert 3 * center_distance(36, 0.96, (radians(20), radians(20))) == pytest.approx(56.4999, abs=1e-4)


def test_the_standard_rack_has_a_full_round_of_0_472_modules():
    assert largest_tool_radius(radians(20), 1.25) == pytest.approx(0.472, abs=5e-4)
