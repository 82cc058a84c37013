"""Properties of random gears, against brute-force rolling of the cutter and of the mate."""

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize
from scipy.spatial import KDTree

from gearstudy.tasks import InvalidDesign, root_stress
from gearstudy.tasks._geometry.spline import span
from tests.tasks.spur_root.gears import FILLETS, any_inputs, valid_designs


def inv(angle):
    return np.tan(angle) - angle


def points_of(found):
    return found.fillet_x + 1j * found.fillet_y


def half_angle(radius, teeth, alpha, shift, thinning=0):
    roll = np.arccos(min(teeth / 2 * np.cos(alpha) / radius, 1))
    return (np.pi / 2 + 2 * shift * np.tan(alpha) - thinning) / teeth + inv(alpha) - inv(roll)


def gear_of(inputs):
    return inputs["teeth"], np.radians(inputs["pressure_angle"]), inputs["profile_shift"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("fillet", FILLETS)
def test_anything_in_range_is_computed_or_invalid(fillet):
    random, computed = np.random.default_rng(3), 0
    for _ in range(400):
        try:
            found = root_stress(**any_inputs(random, fillet))
        except InvalidDesign:
            continue
        computed += 1
        assert all(np.isfinite(value).all() for value in vars(found).values() if value is not None)
        assert min(found.tension, found.compression, found.iso_stress) > 0
    assert computed > 60


@pytest.mark.parametrize("fillet", FILLETS)
def test_the_fillet_runs_evenly_from_the_involute_to_mid_space(fillet):
    for inputs in valid_designs(fillet, 40, seed=4):
        found, (teeth, alpha, shift) = root_stress(**inputs), gear_of(inputs)
        points = points_of(found)
        radius, angle = abs(points), np.arctan2(points.real, points.imag)
        assert radius[[0, -1]] == approx([found.form_radius, teeth / 2 - inputs["dedendum"] + shift])
        on_involute = half_angle(radius[0], teeth, alpha, shift, inputs["tooth_thinning"])
        assert angle[[0, -1]] == approx([on_involute, np.pi / teeth], abs=1e-8)
        chords = np.diff(points)
        step = np.median(abs(chords))
        pieces = root_stress.design(inputs).geometry()[1].pieces
        bend = max(abs(piece.table.curvature).max() for piece in pieces) * step
        assert (abs(abs(chords) / step - 1) < 0.003 + bend**2 / 24).all(), inputs
        # The chords turn as the curvature says, wherever that changes slowly.
        curvature = found.fillet_curvature
        change = abs(np.diff(curvature))
        steady = change[1:] + change[:-1] < 0.02 * abs(curvature[1:-1])
        turns = np.angle(chords[1:] / chords[:-1])
        assert turns[steady] == approx(curvature[1:-1][steady] * step, rel=0.03), inputs


def test_a_rolling_cutter_touches_every_point_of_the_trochoid_and_cuts_none():
    undercuts = 0
    pinions = [inputs for inputs in valid_designs("trochoid", 150, seed=15) if inputs["teeth"] < 20]
    for inputs in valid_designs("trochoid", 15, seed=5) + pinions[:15]:
        found, (teeth, alpha, shift) = root_stress(**inputs), gear_of(inputs)
        rho, r = found.applied_tool_radius, teeth / 2
        travel = np.linspace(-12, 12, 6001)[:, None]
        seen = points_of(found)[::5] * np.exp(1j * travel / r)
        # The cutter's tooth is a trapezoid widened by ρ, and folded here about its centre line.
        across, depth = abs(seen.real + travel - np.pi / 2), r + shift - seen.imag
        corner_depth = inputs["dedendum"] - rho
        corner = np.pi / 4 + inputs["tooth_thinning"] / 2 - corner_depth * np.tan(alpha) - rho / np.cos(alpha)
        offset = (across - corner) + 1j * (depth - corner_depth)
        gap = abs(offset) * np.cos(np.angle(offset) - np.clip(np.angle(offset), alpha, np.pi / 2))
        gap = np.maximum.reduce([gap, offset.imag, (offset * np.exp(-1j * alpha)).real]) - rho
        assert gap.min(axis=0) == approx(0, abs=2e-5), inputs
        undercuts += found.undercut
    assert 3 < undercuts < 27


@pytest.mark.parametrize("fillet", FILLETS)
def test_clearance_matches_a_densely_rolled_mate(fillet):
    collisions = 0
    for inputs in valid_designs(fillet, 25, seed=6):
        found, (teeth, alpha, shift) = root_stress(**inputs), gear_of(inputs)
        mate, mate_shift, a = inputs["mate_teeth"], inputs["mate_profile_shift"], found.center_distance
        tip, top = mate / 2 + inputs["addendum"] + mate_shift, teeth / 2 + inputs["addendum"] + shift
        last = np.arccos((a**2 + tip**2 - top**2) / (2 * a * tip))
        t = np.linspace(0, 1, 2000) ** 1.5 * last * (1 if tip >= a * mate / (teeth + mate) else -1)
        p, q = tip * np.sin(t), a - tip * np.cos(t)
        radius = np.hypot(p, q)
        angle = (
            np.pi - inputs["tooth_thinning"] + (t - half_angle(tip, mate, alpha, mate_shift)) * mate
        ) / teeth
        angle -= np.arctan2(p, q)
        path = np.append(np.full(1999, radius[0]), radius) * np.exp(
            1j * np.append(np.linspace(2 * np.pi / teeth, angle[0], 2000)[:-1], angle)
        )
        points = 1j * root_stress.design(inputs).geometry()[1].stations.point.conj()
        nearest = KDTree(np.c_[path.real, path.imag]).query(np.c_[points.real, points.imag])[1]
        start = np.clip(nearest[:, None] + [-1, 0], 0, len(path) - 2)
        chord, offset = path[start + 1] - path[start], points[:, None] - path[start]
        gap = abs(offset - np.clip((offset / chord).real, 0, 1) * chord).min(axis=1)
        swept = (abs(points) > radius[0]) & (np.angle(points) > np.interp(abs(points), radius, angle))
        assert found.mate_clearance == approx(np.where(swept, -gap, gap).min(), abs=5e-5), inputs
        collisions += found.mate_clearance < 0
    assert 0 < collisions < 25


def test_a_fillet_that_starts_at_first_contact_just_touches_the_mate():
    assert root_stress(fillet="spline", spline_start=1, teeth=50, dedendum=1.4).mate_clearance <= 0
    assert root_stress(fillet="spline", spline_start=0.9, teeth=50, dedendum=1.4).mate_clearance > 0


@pytest.mark.parametrize("shift", [-1e-9, -1e-6, -1e-3])
def test_a_trace_of_undercut_leaves_the_contact_ratio_alone(shift):
    alpha = np.radians(20)
    limit = 1.25 - 0.38 * (1 - np.sin(alpha)) - 6 * np.sin(alpha) ** 2
    sound, undercut = (root_stress(teeth=12, mate_teeth=300, profile_shift=limit + x) for x in (1e-9, shift))
    assert (sound.undercut, undercut.undercut) == (False, True)
    assert undercut.contact_ratio == approx(sound.contact_ratio, abs=1e-4 + abs(shift))


def test_iso_factors_of_a_trochoid_equal_the_standards_closed_form():
    for inputs in valid_designs("trochoid", 40, seed=8):
        found, (z, alpha, shift) = root_stress(**inputs), gear_of(inputs)
        first_chord = np.diff(points_of(found)[:2])[0]
        if np.angle(first_chord) > -np.pi / 3:
            continue
        rho, depth, thinning = found.applied_tool_radius, inputs["dedendum"], inputs["tooth_thinning"]
        e = np.pi / 4 + thinning / 2 - depth * np.tan(alpha) - (1 - np.sin(alpha)) * rho / np.cos(alpha)
        g, h = rho - depth + shift, 2 / z * (np.pi / 2 - e) - np.pi / 3
        theta = brentq(lambda t, g, h, z: t - 2 * g / z * np.tan(t) + h, 0.1, 1.25, (g, h, z))
        chord = z * np.sin(np.pi / 3 - theta) + 3**0.5 * (g / np.cos(theta) - rho)
        radius = rho + 2 * g**2 / (np.cos(theta) * (z * np.cos(theta) ** 2 - 2 * g))
        gamma = half_angle(found.load_radius, z, alpha, shift, thinning)
        load_angle = np.arccos(z / 2 * np.cos(alpha) / found.load_radius) - gamma
        arm = found.load_radius * (np.cos(gamma) - np.sin(gamma) * np.tan(load_angle))
        arm -= (z * np.cos(np.pi / 3 - theta) + g / np.cos(theta) - rho) / 2
        form = 6 * arm * np.cos(load_angle) / (chord**2 * np.cos(alpha))
        form *= 0.7 if found.contact_ratio >= 2 else 1
        correction = (1.2 + 0.13 * chord / arm) * (chord / 2 / radius) ** (1 / (1.21 + 2.3 * arm / chord))
        assert (found.form_factor, found.stress_correction_factor) == approx((form, correction), rel=1e-4)


def test_the_spline_is_the_minimum_that_a_general_optimiser_finds():
    bump = {"weight_strength": 2, "weight_center": 0.5, "weight_width": 0.4}
    pair, fillet = root_stress.design({"fillet": "spline", "spline_points": 8, **bump}).geometry()
    ends = span(pair, 0)
    first, last, t = abs(ends.start - ends.pole), abs(ends.end - ends.pole), np.linspace(0, 1, 10)
    assert (24 * ends.pole.real, 24 * ends.pole.imag) == approx((35.35, 223.20), abs=0.006)
    assert (24 * first, 24 * last) == approx((14.371, 15.984), abs=0.0006)

    def curvature(inner):
        curve = CubicSpline(ends.sweep * t, [first, *inner, last], bc_type="clamped")
        rho, d1, d2 = (curve(ends.sweep * t, order) for order in range(3))
        return (rho**2 + 2 * d1**2 - rho * d2) / (rho**2 + d1**2) ** 1.5

    weights = np.exp(2 * np.exp(-(((t[1:-1] - 0.5) / 0.4) ** 2)))
    best = minimize(
        lambda inner: weights @ curvature(inner)[1:-1] ** 2 / 100,
        (first + (last - first) * t**2 * (3 - 2 * t))[1:-1],
        constraints={"type": "eq", "fun": lambda inner: curvature(inner)[[0, -1]] - [0, -1 / 8.75]},
        method="SLSQP",
        tol=1e-13,
    )
    assert abs(fillet.pieces[0].curve(t[1:-1]).point - ends.pole) == approx(best.x, abs=1e-5)
