"""Shafts, teeth and lives against numerical solutions that do not use the task's formulas."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from gearstudy.tasks import reducer
from tests.tasks.reducer.test_check_values import DESIGNS


def beam(near, far):
    """Reactions, moment, slope and deflection for a unit force at 0, pins at `near` and `far`, and EI = 1."""
    reactions = np.linalg.solve([[1, 1], [near, far]], [1, 0])
    x = np.union1d(np.linspace(min(near, 0), far, 4001), [0, near])
    moment = sum(
        force * np.maximum(x - at, 0) for force, at in zip([*reactions, -1], [near, far, 0], strict=True)
    )
    slope = cumulative_trapezoid(moment, x, initial=0)
    y = cumulative_trapezoid(slope, x, initial=0)
    tilt, lift = np.polyfit([near, far], np.interp([near, far], x, y), 1)
    return abs(reactions), abs(moment).max(), abs(slope - tilt).max(), abs(np.interp(0, x, y) - lift)


@pytest.mark.parametrize("wall", [6.35, 100])
@pytest.mark.parametrize("given", [*DESIGNS, DESIGNS[3] | {"gear_near_distance": 150}])
def test_shafts_against_an_integrated_beam(given, wall):
    r = reducer(**given, shaft_wall=wall)
    for member, torque in (("pinion", 67_790), ("gear", 67_790 * r.actual_ratio)):
        near = given[f"{member}_near_distance"] * (-1 if given["arrangement"] == "straddle" else 1)
        reactions, moment, slope, deflection = beam(near, given[f"{member}_far_distance"])
        outer = given[f"{member}_shaft_diameter"] / 2
        second_moment = np.pi / 4 * (outer**4 - max(outer - wall, 0) ** 4)
        force, phi = r.dynamic_factor * r.mesh_force, np.radians(20)
        sigma, tau = (
            force * moment * outer / second_moment,
            r.dynamic_factor * torque * outer / (2 * second_moment),
        )
        expected = {
            "near_load": r.mesh_force * reactions[0],
            "far_load": r.mesh_force * reactions[1],
            "shaft_stress": np.sqrt(sigma**2 + 3 * tau**2),
            "slope": np.degrees(force * np.cos(phi) * slope / (207_000 * second_moment)),
            "deflection": force * np.sin(phi) * deflection / (207_000 * second_moment),
        }
        assert {name: getattr(r, f"{member}_{name}") for name in expected} == pytest.approx(
            expected, rel=1e-5
        )


@pytest.mark.parametrize("angle", [14.5, 20, 25])
@pytest.mark.parametrize(("teeth", "ratio"), [(10, 1), (10, 20), (25, 3), (120, 1), (500, 20)])
def test_geometry_factor_against_the_weakest_section_of_a_traced_fillet(teeth, ratio, angle):
    result, r, phi = (
        reducer(pinion_teeth=teeth, ratio=ratio, pressure_angle=angle),
        teeth / 2,
        np.radians(angle),
    )
    # The centre of the rack's tip radius, as a complex number in the frame of an upright tooth.
    across = np.pi / 4 + np.tan(phi) + 0.25 / np.cos(phi)
    roll = across + np.linspace(0.01, 1 / np.tan(phi), 100_001)
    centre = (across - roll + 1j * (r - 1)) * np.exp(-1j * roll / r)
    pitch_point = 1j * r * np.exp(-1j * roll / r)
    fillet = centre + 0.25 * (centre - pitch_point) / abs(centre - pitch_point)

    r_b = r * np.cos(phi)
    load_at = max(result.interference_margin * r * np.sin(phi), 0.05) + np.pi * np.cos(phi)
    load_angle = load_at / r_b - (np.tan(phi) - phi) - np.pi / (2 * teeth)
    s, h = 2 * fillet.real, r_b / np.cos(load_angle) - fillet.imag
    weakest = np.argmax(h / s**2)
    s, h = s[weakest], h[weakest]
    notch = (s / (0.25 + 1 / (r + 1))) ** (0.324 - 0.492 * phi) * (s / h) ** (0.261 + 0.545 * phi)
    stress = (6 * h * np.cos(load_angle) / s**2 - np.sin(load_angle) / s) / np.cos(phi)
    assert result.geometry_factor == pytest.approx(1 / (stress * (0.331 - 0.436 * phi + notch)), rel=1e-4)


def test_contact_ratio_of_a_textbook_pair():
    assert reducer(pinion_teeth=20, ratio=2).contact_ratio == pytest.approx(1.635, abs=5e-4)


def test_bearing_lives_are_iso_281_basic_lives():
    r = reducer()
    # NU311EW and 6211; the gear turns at 500 rpm.
    assert r.gear_near_life == pytest.approx((137_000 / r.gear_near_load) ** (10 / 3) * 1e6 / 30_000)
    assert r.gear_far_life == pytest.approx((43_500 / r.gear_far_load) ** 3 * 1e6 / 30_000)
    adjusted = reducer(ball_life_factor=5, roller_life_factor=7, bearing_load_factor=2)
    assert adjusted.gear_far_life / r.gear_far_life == pytest.approx(5 / 8)
    assert adjusted.gear_near_life / r.gear_near_life == pytest.approx(7 / 2 ** (10 / 3))


def reliability(result, slopes, hours):
    lives = [getattr(result, f"{s}_{part}life") for part in ("", "near_", "far_") for s in ("pinion", "gear")]
    return np.prod(
        [0.9 ** ((hours / life) ** b) for life, b in zip(lives, np.repeat(slopes, 2), strict=True)], 0
    )


def with_slopes(given, slopes):
    names = ["tooth_weibull_slope", "roller_weibull_slope", "ball_weibull_slope"]
    return reducer(**given, **dict(zip(names, slopes, strict=True)))


@pytest.mark.parametrize("slopes", [(2.5, 9 / 8, 10 / 9), (10, 0.5, 0.5), (0.5, 10, 3)])
@pytest.mark.parametrize("given", DESIGNS)
def test_system_weibull_passes_through_the_exact_reliability(given, slopes):
    r = with_slopes(given, slopes)
    assert reliability(r, slopes, r.system_life) == pytest.approx(0.9, rel=1e-12)
    multiple = brentq(lambda k: reliability(r, slopes, k * r.system_life) - np.exp(-1), 1, 100)
    assert 0.9 ** (multiple**r.system_weibull_slope) == pytest.approx(np.exp(-1), rel=1e-9)


@pytest.mark.parametrize(("slopes", "excess"), [((2.5, 9 / 8, 10 / 9), 0.07), ((1.5, 1.5, 1.5), 1e-9)])
@pytest.mark.parametrize("given", DESIGNS)
def test_mean_life_against_the_integral_of_the_reliability(given, slopes, excess):
    r = with_slopes(given, slopes)
    log_hours = np.log(r.system_life) + np.linspace(-30, 7, 2000)
    exact = np.trapezoid(reliability(r, slopes, np.exp(log_hours)) * np.exp(log_hours), log_hours)
    assert -1e-9 < r.mean_life / exact - 1 < excess
