"""Against other people's results, ISO 6336-1, and a finite-element model with the contact meshed."""

import math

import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import gear_pair, loaded_contact
from tests.tasks.loaded_contact import published
from tests.tasks.loaded_contact.cases import SPUR_PAIRS, balanced
from tests.tasks.loaded_contact.plane_contact import transmission_error


@pytest.mark.parametrize(("relief", "errors"), published.KORTA_ERRORS)
def test_the_error_at_three_torques_matches_korta_and_mundo(relief, errors):
    assert loaded_contact(**published.KORTA, **relief).te_by_torque == approx(errors, abs=0.4)


def test_single_and_double_contact_match_a_published_plane_model():
    found = loaded_contact(**published.MESHED)
    for name, values in published.MESHED_CURVES.items():
        assert getattr(found, name)[[0, 16]] == approx(values, rel=0.03)


def test_the_fzg_pairs_match_gearpie():
    found = loaded_contact(**published.FZG_C)
    assert found.pressure_curve[0] == approx(published.FZG_C_PITCH_PRESSURE, rel=0.01)
    assert found.contact_pressure == approx(published.FZG_C_PRESSURE, rel=0.04)
    assert found.loss_factor == approx(published.FZG_C_LOSS, rel=0.07)
    assert loaded_contact(**published.H501).loss_factor == approx(published.H501_LOSS, rel=0.04)


@pytest.mark.parametrize(("teeth", "ratio", "shift"), [(24, 3, 0), (60, 3, 0), (40, 1.5, 0), (30, 4, 0.2)])
def test_the_mesh_stiffness_at_300_newtons_a_millimetre_is_near_that_of_iso_6336(teeth, ratio, shift):
    """Only from about 90 teeth in all. Smaller pairs are stiffer than in the standard, in scikit-fem too."""
    pair = {
        "pinion_teeth": teeth,
        "ratio": ratio,
        "profile_shift": shift,
        "torque": 300 * 50 * 2 * teeth / 1000,
    }
    found, rated = loaded_contact(**pair), gear_pair(**pair)
    assert 0.9 < found.mesh_stiffness / rated.mesh_stiffness < 1.05


@pytest.mark.parametrize("pair", SPUR_PAIRS.values(), ids=SPUR_PAIRS)
def test_the_error_matches_scikit_fem_with_the_contact_meshed(pair):
    expected, _ = transmission_error(0.04, **pair)
    found = loaded_contact(**balanced(pair))
    assert found.te_peak_to_peak == approx(np.ptp(expected), rel=0.07)
    assert found.te_mean == approx(expected.mean(), rel=0.03)
    assert found.te_curve == approx(expected, abs=0.04 * expected.mean())


def test_the_pressure_at_the_pitch_point_is_hertzs_for_the_line_load_there():
    found = loaded_contact(torque=100, positions=8, slices=200)
    alpha = math.radians(20)
    line_load, radius = 100_000 / (48 * math.cos(alpha)) / 50, math.sin(alpha) * 48 * 144 / 192
    hertz = math.sqrt(line_load * 206_000 / (2 * 0.91) / (math.pi * radius))
    assert hertz < found.pressure_curve[0] < 1.01 * hertz
