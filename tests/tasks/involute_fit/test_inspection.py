import math

import numpy as np
import pytest

from gearstudy.tasks import involute_fit
from tests.tasks.involute_fit.cases import BASE_RADIUS, TIP_ROLL, involute
from tests.tasks.notes import notes_on

pytestmark = pytest.mark.filterwarnings("error")


def scan(into_tooth, turn=0.0, mirrored=False, base_radius=BASE_RADIUS):
    """Points of the default flank, each turned onto the parallel involute that is so far into the tooth."""
    t = TIP_ROLL * np.linspace(0.1, 1, len(into_tooth))
    points = involute(t, base_radius) * np.exp(-1j * into_tooth / base_radius)
    if mirrored:
        points = -points.conj()
    points = points * np.exp(1j * math.radians(turn))
    return {"x": points.real, "y": points.imag}


def nicked(count, row):
    return np.where(np.arange(count) == row, 0.02, 0.0)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("turn", [0, 0.01, 37, -90, 179.99, 180, -179])
def test_a_nick_fails_the_flank_at_any_angle_on_either_side(turn, mirrored):
    r = involute_fit(points=scan(nicked(100, 40), turn, mirrored))
    np.testing.assert_allclose(r.point_deviation, nicked(100, 40) - 0.0002, rtol=0, atol=1e-12)
    assert r.total_deviation == pytest.approx(0.02)
    assert r.tolerance_margin == pytest.approx(0.007 - 0.00254 - 0.0198)
    assert r.flank_mirrored == mirrored
    assert abs(math.remainder(r.flank_turn - turn, 360)) == pytest.approx(math.degrees(0.0002 / BASE_RADIUS))
    assert r.max_deviation < 0.003


@pytest.mark.parametrize("count", [9, 200, 5000])
def test_exact_points_pass_however_many_they_are(count):
    r = involute_fit(points=scan(np.zeros(count), 123, mirrored=True))
    assert r.tolerance_margin == pytest.approx(0.007 - 0.00254)
    assert max(r.total_deviation, r.form_deviation, abs(r.slope_deviation)) < 1e-12


def test_slope_and_form_deviations_separate_a_tilt_from_a_crown():
    u = np.linspace(-1, 1, 101)
    r = involute_fit(points=scan(0.004 * u + 0.003 * u**2, 200))
    # The tip lacks material, so the slope is negative. The parabola's least is at u = -2/3.
    assert (r.slope_deviation, r.form_deviation) == pytest.approx((-0.008, 0.003))
    assert r.total_deviation == pytest.approx(0.007 + 0.004 / 3, rel=1e-4)


def test_a_larger_base_circle_gives_the_textbook_positive_slope():
    """f_Hα = L Δr_b / r_b over the roll length L."""
    r = involute_fit(points=scan(np.zeros(50), base_radius=BASE_RADIUS + 0.002))
    assert r.slope_deviation == pytest.approx(0.002 * 0.9 * TIP_ROLL, rel=0.01)


def test_point_deviations_follow_the_rows_of_the_file():
    points, order = scan(nicked(60, 7), 75), np.random.default_rng(0).permutation(60)
    r = involute_fit(points=points)
    shuffled = involute_fit(points={name: column[order] for name, column in points.items()})
    np.testing.assert_allclose(shuffled.point_deviation, r.point_deviation[order], rtol=0, atol=1e-14)
    assert shuffled.slope_deviation == pytest.approx(r.slope_deviation)


def test_the_exact_involute_has_no_measured_deviations():
    r = involute_fit()
    assert r.total_deviation is None and r.point_deviation is None


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_spline_its_export_and_its_gear_lie_on_the_measured_points(mirrored):
    points = scan(np.zeros(30), 110, mirrored)
    design, r = involute_fit.design({"points": points}), involute_fit(points=points)
    tip = [points["x"][-1], points["y"][-1]]
    (spline,) = involute_fit.views.drawing(design).curves
    np.testing.assert_allclose(
        [[r.curve_x[-1], r.curve_y[-1]], spline.control_points[-1]], [tip, tip], atol=1e-5
    )
    gear = involute_fit.views.pictures(design)[0].lines[0]
    assert np.hypot(gear.x - tip[0], gear.y - tip[1]).min() < 1e-9


def test_the_picture_of_a_long_scan_keeps_its_nick():
    pictures = involute_fit.views.pictures(involute_fit.design({"points": scan(nicked(5000, 1234))}))
    (shown,) = [picture.lines[0] for picture in pictures if picture.title == "Measured profile"]
    assert len(shown.y) <= 500 and shown.y.max() == pytest.approx(20, rel=1e-3)


@pytest.mark.parametrize(
    ("given", "rows", "words"),
    [
        ({"pressure_angle": 30}, slice(None), "too much for a flank of this gear"),
        ({"profile_shift": -0.2}, slice(None), "outside the tip circle"),
        ({}, slice(60), "only part of the flank"),
        ({}, slice(60, None), "only part of the flank"),
    ],
)
def test_points_that_do_not_suit_the_gear_get_a_note(given, rows, words):
    points = scan(np.zeros(100), 50)
    some = {name: column[rows] for name, column in points.items()}
    assert words in notes_on(involute_fit, points=some, **given)
    assert not notes_on(involute_fit, points=points) and not notes_on(involute_fit)
