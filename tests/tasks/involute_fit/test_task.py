import math
import subprocess
import sys

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, involute_fit
from gearstudy.tasks._involute_fit.fit import fit_flank
from tests.tasks.involute_fit.cases import (
    BASE_RADIUS,
    distance_from_involute,
    involute,
    measured,
    random_designs,
)

pytestmark = pytest.mark.filterwarnings("error")

MEASURES = ("max_deviation", "rms_deviation", "mean_distance", "max_distance", "amplification", "envelope")
EXACT = [
    ({}, (1.2339e-7, 6.2130e-8, 1.5260e-6, 4.1150e-6, 1.7770, 4.5135e-3)),
    ({"control_points": 12}, (1.5734e-8, 8.0346e-9, 3.2110e-7, 8.1448e-7, 1.7721, 4.5011e-3)),
    ({"sites": "paper"}, (2.7770e-7, 1.5349e-7, 2.1315e-6, 4.2621e-6, 4.1645, 1.0578e-2)),
    (
        {"sites": "paper", "control_points": 12},
        (3.5938e-8, 1.9645e-8, 4.0228e-7, 1.0066e-6, 7.5863, 1.9269e-2),
    ),
    ({"basis": "bspline"}, (9.7710e-7, 3.4570e-7, 2.3065e-6, 6.2402e-6, 1.7766, 4.5136e-3)),
    ({"basis": "bspline", "sites": "paper"}, (1.3818e-6, 5.1200e-7, 3.2315e-6, 6.5041e-6, 4.1656, 1.0581e-2)),
    ({"order": 5, "shape": 1.414}, (2.3366e-9, 7.3257e-10, 5.3133e-9, 1.9585e-8, 2.1221, 5.3901e-3)),
    (
        {"basis": "chebyshev", "control_points": 6},
        (1.7535e-7, 6.1980e-8, 4.3220e-7, 6.8172e-7, 2.1044, 5.3453e-3),
    ),
]


@pytest.mark.parametrize(("given", "expected"), EXACT)
def test_fits_to_the_exact_involute_match_the_reference(given, expected):
    result = involute_fit(**given)
    np.testing.assert_allclose([getattr(result, name) for name in MEASURES], expected, rtol=1e-4)
    assert result.max_residual < 1e-13


def test_the_default_fit_matches_the_reference():
    r = involute_fit()
    np.testing.assert_allclose(
        [r.base_radius, r.tip_radius, r.start_roll, r.end_roll, r.control_x[4], r.control_y[4]],
        [15.369344, 17.4625, 3.090408, 30.904076, 0.1229077, 16.0162237],
        rtol=0,
        atol=1e-6,
    )
    np.testing.assert_allclose(
        [r.paper_error, r.tangent_error, r.curvature_error, r.tolerance_margin, r.deviation[100]],
        [6.3198e-8, 2.4115e-4, 1.1217e-3, 2.4865e-3, -5.996e-8],
        rtol=1e-4,
    )
    assert (len(r.control_x), len(r.knots), len(r.roll), len(r.band)) == (9, 13, 1001, 1001)


def test_one_polynomial_of_degree_eight_is_exact_to_rounding():
    assert involute_fit(basis="chebyshev").max_deviation < 1e-11


@pytest.mark.parametrize(
    ("wave", "sites", "expected"),
    [
        (0, "greville", (1.1288e-7, 5.889e-8, 1.8826e-6, 1.9950, 5.0673e-3)),
        (0, "paper", (2.1248e-4, 3.9458e-5, 2.1279e-4, 2.0431, 5.4019e-3)),
        (0.002, "greville", (1.9960e-3, 1.4135e-3, 5.5811e-6, 1.9962, 6.3544e-3)),
    ],
)
def test_fits_to_measured_points_match_the_reference(wave, sites, expected):
    r = involute_fit(points=measured(wave), sites=sites)
    found = [r.max_deviation, r.rms_deviation, r.max_residual, r.amplification, r.envelope]
    np.testing.assert_allclose(found, expected, rtol=1e-4)


def test_deviation_is_positive_inside_the_tooth():
    assert involute_fit(points=measured(0.002)).deviation[250] == pytest.approx(0.002, rel=0.01)


def test_the_order_of_the_rows_does_not_matter():
    points, order = measured(0.002), np.random.default_rng(0).permutation(41)
    shuffled = involute_fit(points={name: column[order] for name, column in points.items()}, sites="paper")
    assert np.array_equal(shuffled.band, involute_fit(points=points, sites="paper").band)


def test_a_long_scan_has_the_gain_of_a_plain_pseudo_inverse():
    fit = fit_flank(involute_fit.design({"points": measured(count=5000)}))
    t = np.linspace(fit.start, fit.end, 11)
    np.testing.assert_allclose(fit.gain(t), abs(fit.basis(t) @ np.linalg.pinv(fit.basis(fit.sites))).sum(1))


def test_deviation_is_the_distance_to_the_nearest_point_of_the_involute():
    r = involute_fit(teeth=9, pressure_angle=25, control_points=4, order=3, start_fraction=0.3)
    nearest = distance_from_involute(r.curve_x + 1j * r.curve_y, r.base_radius)
    assert r.max_deviation > 1e-3
    np.testing.assert_allclose(abs(r.deviation), nearest, rtol=0, atol=1e-12)


@pytest.mark.parametrize("sites", ["greville", "paper"])
def test_the_worst_data_reach_the_band_and_never_leave_it(sites):
    r = involute_fit(sites=sites, start_fraction=0.3)
    fit = fit_flank(involute_fit.design({"sites": sites, "start_fraction": 0.3}))
    t, worst = np.radians(r.roll), r.band.argmax()
    influence = fit.basis(t) @ np.linalg.inv(fit.basis(fit.sites))
    data = involute(fit.sites) + 0.00254 * np.sign(influence[worst]) * np.exp(-1j * t[worst])
    strayed = distance_from_involute(influence @ data, BASE_RADIUS)
    assert (strayed <= r.band + 1e-12).all()
    assert strayed[worst] == pytest.approx(r.envelope, rel=1e-3)


def test_a_band_wider_than_the_tolerance_is_computed():
    assert involute_fit(sites="paper").tolerance_margin == pytest.approx(0.007 - 1.0578e-2, rel=1e-3)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"profile_shift": -1, "addendum": 0.1}, "not outside the base circle"),
        ({"control_points": 3}, "less than order"),
        ({"basis": "chebyshev", "control_points": 17}, "more than the 16"),
        ({"shape": 7, "control_points": 4}, "Keep shape below 6.47"),
        ({"sites": "paper", "control_points": 11}, "do not determine"),
        ({"points": measured(count=8)}, "8 rows"),
        ({"points": {"x": [], "y": []}}, "0 rows"),
        ({"points": measured(), "teeth": 21}, "on or inside the base circle"),
        ({"points": measured(), "module": 0.001}, "far outside the base circle"),
        ({"points": {"x": [0] * 9, "y": [16] * 9}}, "all lie at a roll angle"),
        ({"points": {"x": [0] * 9, "y": [16] * 8 + [17]}}, "do not determine"),
        ({"module": 9e307}, "too large"),
        ({"disk_radius": 9e307, "sites": "paper"}, "too large"),
    ],
)
def test_an_invalid_design_names_its_cause(given, cause):
    with pytest.raises(InvalidDesign, match=cause):
        involute_fit(**given)


def test_every_design_in_range_is_finite_or_invalid():
    results = [result for _, result in random_designs(seed=1, count=300)]
    assert len(results) > 100
    for r in results:
        assert all(np.isfinite(value).all() for value in vars(r).values() if value is not None)
        assert r.amplification >= 1 - 1e-9
        assert r.max_residual < 1e-9 * r.tip_radius
        assert r.end_roll == pytest.approx(math.degrees(math.tan(math.acos(r.base_radius / r.tip_radius))))


def test_a_plain_fit_does_not_import_scipy():
    script = (
        "import sys; from gearstudy.tasks import involute_fit as f; f(); sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
