import math

import numpy as np
import pytest

from gearstudy.tasks import tooth_vibration
from gearstudy.tasks._tooth_vibration.outline import tooth_outline
from gearstudy.tasks._tooth_vibration.profiles import half_tooth, tangent_radius
from tests.tasks.tooth_vibration.cases import random_outlines

pytestmark = pytest.mark.filterwarnings("error")

RA, ENDS = 1.001, np.array([0.0, 1.0])


def pieces(**given):
    return half_tooth(tooth_vibration.design(given))


def end_radii(piece):
    """Signed radii of curvature in mm, by differences of the tangent."""
    inward = np.array([1e-7, -1e-7])
    turn = np.angle(piece.tangent(ENDS + inward) / piece.tangent(ENDS))
    return RA * piece.curve(ENDS).speed * inward / turn


def test_the_tangent_arcs_match_the_reference():
    assert RA * tangent_radius(0.5897 / RA, math.pi / 6) == pytest.approx(0.20585, abs=1e-5)


def test_the_s_curve_matches_the_reference():
    (cubic,) = pieces(profile="s")
    np.testing.assert_allclose(RA * cubic.curve(ENDS).speed, [0.69453, 0.68015], atol=1e-5)


def test_the_s_curve_has_the_radii_asked_for():
    (cubic,) = pieces(profile="s", root_rounding=0.6, tip_rounding=1.5)
    np.testing.assert_allclose(end_radii(cubic), 0.20585 * np.array([0.6, -1.5]), rtol=1e-4)


def test_the_c_curve_matches_the_reference_and_the_papers_circles():
    lower, upper = pieces()
    assert RA * lower.point(ENDS)[1] == pytest.approx(-0.19670 + 0.73408j, abs=1e-5)
    np.testing.assert_allclose(
        RA * lower.curve(ENDS).speed, [0.14415 * 2.77106, 0.15365 * 0.36124], rtol=1e-4
    )
    np.testing.assert_allclose(
        RA * upper.curve(ENDS).speed, [0.27104 * 0.53810, 0.24376 * 2.12256], rtol=1e-4
    )
    np.testing.assert_allclose(
        [*end_radii(lower), *end_radii(upper)], [0.206, 0.05, -0.05, -0.206], rtol=0.05
    )


def test_the_involutes_fillet_matches_the_reference():
    fillet = pieces(profile="involute")[0]
    assert end_radii(fillet) == pytest.approx(0.19073, abs=1e-5)
    assert RA * abs(fillet.point(ENDS)[1]) == pytest.approx(0.75677, abs=1e-5)


def test_an_involute_tooth_is_half_a_pitch_thick_on_its_pitch_circle():
    design = {"profile": "involute", "teeth": 50, "root_radius": 23.75, "tip_radius": 26, "fillet_share": 0.5}
    outline = tooth_outline(tooth_vibration.design(design))
    assert outline.angle_at(np.array([25 / 26]))[0] == pytest.approx(math.pi / 100, abs=1e-7)


def test_every_outline_is_smooth_from_root_circle_to_tip_circle():
    for design, outline in random_outlines(seed=1, count=80):
        points = np.array([piece.point(ENDS) for piece in outline.pieces]).ravel()
        headings = np.array([piece.tangent(ENDS) for piece in outline.pieces]).ravel()
        mid_space = np.exp(1j * math.pi / design.teeth)
        starts = np.append(1j * mid_space * design.root_radius / design.tip_radius, points[1::2])
        np.testing.assert_allclose(starts, np.append(points[::2], 1j), rtol=0, atol=1e-11)
        kinks = np.angle(np.append(headings[::2], 1) / np.append(mid_space, headings[1::2]))
        assert np.count_nonzero(abs(kinks) > 1e-6) == (design.profile == "involute")
