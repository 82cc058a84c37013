import ezdxf.math
import numpy as np
import pytest
from scipy.interpolate import BSpline

from gearstudy.tasks import involute_fit
from tests.tasks.involute_fit.cases import distance_from_involute, measured, random_designs

pytestmark = pytest.mark.filterwarnings("error")


def exported(given):
    drawing = involute_fit.views.drawing(involute_fit.design(given))
    (spline,) = drawing.curves
    assert len(spline.knots) == len(spline.control_points) + spline.degree + 1
    assert spline.knots[0] == spline.knots[spline.degree] < spline.knots[spline.degree + 1] - 1e-9
    curve = BSpline(spline.knots, spline.control_points, spline.degree)
    return drawing, curve(np.linspace(spline.knots[0], spline.knots[-1], 1001)) @ [1, 1j]


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"sites": "paper"},
        {"order": 3, "control_points": 3, "teeth": 8, "start_fraction": 0.4},
        {"basis": "bspline", "sites": "paper"},
        {"basis": "chebyshev", "control_points": 5},
        {"points": measured(0.002)},
    ],
)
def test_the_exported_spline_spans_the_flank_and_deviates_as_stated(given):
    drawing, points = exported(given)
    r = involute_fit(**given)
    deviation = distance_from_involute(points, r.base_radius).max()
    assert 0.98 * drawing.tolerance < deviation <= drawing.tolerance
    assert f"{drawing.tolerance:g} mm" in drawing.note
    assert ("refit" in drawing.note) == ("basis" not in given)
    assert deviation <= r.max_deviation + 0.01 * 0.007
    np.testing.assert_allclose(points[[0, -1]], (r.curve_x + 1j * r.curve_y)[[0, -1]], rtol=1e-12)


@pytest.mark.parametrize("sites", ["greville", "paper"])
@pytest.mark.parametrize("start_fraction", [0.1, 1 / 6, 0.16666666666666])
def test_a_polynomial_fit_is_exported_unchanged(sites, start_fraction):
    given = {"basis": "bspline", "sites": sites, "start_fraction": start_fraction}
    r = involute_fit(**given)
    np.testing.assert_allclose(exported(given)[1], r.curve_x + 1j * r.curve_y, rtol=1e-12)


@pytest.mark.parametrize("count", [11, 12, 16])
@pytest.mark.parametrize("wave", [0, 0.002])
def test_a_dxf_reader_can_evaluate_a_polynomial_of_any_degree(count, wave):
    given = {"basis": "chebyshev", "control_points": count, "points": measured(wave) if wave else None}
    drawing, r = exported(given)[0], involute_fit(**given)
    (spline,) = drawing.curves
    read = ezdxf.math.BSpline(spline.control_points.tolist(), spline.degree + 1, spline.knots.tolist())
    points = np.array([complex(point.x, point.y) for point in read.approximate(1000)])
    np.testing.assert_allclose(points, r.curve_x + 1j * r.curve_y, rtol=0, atol=1e-8)
    assert ("refit" in drawing.note) == (count > 11)


def test_the_spline_lies_on_the_pictured_gear():
    gear, spline = involute_fit.views.pictures(involute_fit.design({"profile_shift": 0.3}))[0].lines
    assert np.hypot(gear.x - spline.x[-1], gear.y - spline.y[-1]).min() < 1e-9


def test_every_valid_design_has_its_views():
    for given, _ in random_designs(seed=2, count=60):
        assert np.isfinite(exported(given)[1]).all()
        for picture in involute_fit.views.pictures(involute_fit.design(given)):
            assert all(len(line.x) == len(line.y) and np.isfinite(line.y).all() for line in picture.lines)
