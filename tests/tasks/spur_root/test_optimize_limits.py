"""Gears unlike the paper's: the limits hold, the cutter cuts its fillet, and no round tip does better."""

from contextlib import suppress
from functools import cache

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, root_optimize, root_stress
from tests.tasks.spur_root.gears import any_inputs

PLAIN = {"module": 1, "teeth": 20, "pressure_angle": 20, "profile_shift": 0, "dedendum": 1.25}
PLAIN |= {"tooth_thinning": 0, "min_clearance": 0, "min_radius": 0.15}
GEARS = {
    "undercut": {"teeth": 11, "mate_teeth": 80},
    "nearly undercut": {"teeth": 18, "mate_teeth": 1000},
    "thinned": {"module": 3, "teeth": 31, "profile_shift": 0.4, "tooth_thinning": 0.4, "min_clearance": 0.03},
    "large": {"teeth": 400, "mate_teeth": 25, "pressure_angle": 14, "profile_shift": -0.8, "min_radius": 0.3},
    "steep": {
        "teeth": 14,
        "mate_teeth": 60,
        "pressure_angle": 29,
        "min_radius": 0.05,
        "min_clearance": 0.004,
    },
    "no bottom clearance": {"teeth": 30, "dedendum": 1.0, "min_radius": 0.05},
    "double contact": {"teeth": 54, "mate_teeth": 415, "pressure_angle": 14.5, "profile_shift": 0.64}
    | {"mate_profile_shift": -0.08, "dedendum": 1.157, "tooth_thinning": 0.2},
    "one tip fits": {"teeth": 40, "pressure_angle": 25, "min_radius": 0.3179},
}


@cache
def optimized(name, method="hobbable"):
    inputs = PLAIN | GEARS[name]
    return inputs, root_optimize(method=method, **inputs)


def depth_of_cut(gear, found, x, y):
    """How far the rolling cutter ever reaches past each point, in modules. Negative: it never gets there."""
    m, z, alpha = gear["module"], gear["teeth"], np.radians(gear["pressure_angle"])
    tip = (found.cutter_x + 1j * found.cutter_y) / m
    # The tooth is convex, so it is where a point lies behind every edge: the flank, the chords and the flat.
    chords = np.diff(tip)
    normals = np.concatenate([[np.exp(1j * alpha)], -1j * chords / abs(chords), [1j]])
    offsets = (np.append(tip[0], tip) * normals.conj()).real
    radius, from_mid_space = np.hypot(x, y)[:, None] / m, np.arctan2(x, y)[:, None] - np.pi / z
    centre, reach = np.zeros_like(radius), min(26 / z, 1.5)
    for count in (601, 21, 21):
        turn = centre + reach * np.linspace(-1, 1, count)
        along = abs(radius * np.sin(from_mid_space + turn) - z / 2 * turn)
        depth = z / 2 + gear["profile_shift"] - radius * np.cos(from_mid_space + turn)
        inside = (offsets - along[..., None] * normals.real - depth[..., None] * normals.imag).min(axis=-1)
        centre, reach = np.take_along_axis(turn, inside.argmax(axis=1)[:, None], 1), 2 * reach / (count - 1)
    return inside.max(axis=1)


def assert_cut_by_its_cutter(gear, found):
    m, z, alpha = gear["module"], gear["teeth"], np.radians(gear["pressure_angle"])
    assert len(found.cutter_x) == len(found.cutter_y) == 101
    assert found.cutter_y[-1] == pytest.approx(m * gear["dedendum"])
    assert found.cutter_x.min() >= 0
    # The tip's chords lie up to 3e-5 modules inside its curve.
    assert abs(depth_of_cut(gear, found, found.fillet_x, found.fillet_y)).max() < 5e-5

    radius = np.linspace(found.form_radius, found.load_radius, 30)
    pressure = np.arccos(np.minimum(m * z / 2 * np.cos(alpha) / radius, 1))
    thickness = np.pi / 2 + 2 * gear["profile_shift"] * np.tan(alpha) - gear["tooth_thinning"] / m
    angle = thickness / z + np.tan(alpha) - alpha - np.tan(pressure) + pressure
    assert abs(depth_of_cut(gear, found, radius * np.sin(angle), radius * np.cos(angle))).max() < 5e-5

    chords = np.diff(found.cutter_x + 1j * found.cutter_y) / m
    curvature = 2 * np.sin(np.angle(chords[1:] / chords[:-1])) / abs(chords[1:] + chords[:-1])
    assert 0 < curvature.min() <= curvature.max() < 1.001 / gear["min_radius"]


def best_round_tip(gear, count=40):
    """The least tension of the round tips that keep both limits; infinite if none does."""
    plain, tensions = {name: value for name, value in gear.items() if name in root_stress.inputs}, [np.inf]
    for radius in np.linspace(max(gear["min_radius"], 0.05), 0.8, count):
        with suppress(InvalidDesign):
            hob = root_stress(**plain | {"tool_radius": radius})
            tensions += [hob.tension] * (hob.mate_clearance >= gear["min_clearance"])
    return min(tensions)


@pytest.mark.parametrize("name", GEARS)
def test_the_cutter_touches_every_point_of_the_fillet_and_the_flank_and_cuts_none(name):
    assert_cut_by_its_cutter(*optimized(name))


def test_rolling_shows_up_a_fillet_that_the_cutter_does_not_make():
    gear, found = optimized("nearly undercut")
    standard = root_stress(module=1, teeth=18)
    assert abs(depth_of_cut(gear, found, standard.fillet_x, standard.fillet_y)).max() > 0.005


@pytest.mark.parametrize("name", GEARS)
def test_hobbable_clears_the_mate_and_no_round_tip_beats_it(name):
    gear, found = optimized(name)
    assert found.mate_clearance >= gear["min_clearance"]
    # The two tasks' meshes differ by up to 0.2 %.
    assert found.tension < 1.002 * best_round_tip(gear) < np.inf
    assert found.undercut == (name == "undercut")


@pytest.mark.parametrize("name", ["nearly undercut", "thinned", "large", "steep"])
def test_a_free_fillet_is_concave_and_keeps_both_limits(name):
    gear, found = optimized(name, "free")
    assert found.mate_clearance >= gear["min_clearance"]
    assert 0 < found.fillet_curvature.min() < found.fillet_curvature.max()
    assert found.fillet_curvature.max() * gear["module"] * gear["min_radius"] <= 1
    root = gear["module"] * (gear["teeth"] / 2 - gear["dedendum"] + gear["profile_shift"])
    end = found.fillet_y[-1] + 1j * found.fillet_x[-1]
    assert end == pytest.approx(root * np.exp(1j * np.pi / gear["teeth"]))
    assert found.tension < best_round_tip(gear, 12)


def test_a_gain_over_a_hob_that_collides_and_loses_double_contact_is_explained():
    gear, found = optimized("double contact")
    hob = root_stress(**{name: value for name, value in gear.items() if name in root_stress.inputs})
    assert hob.contact_ratio < 2 < found.contact_ratio
    assert found.reduction > 20 and found.mate_clearance >= 0
    assert found.full_radius_clearance < found.baseline_clearance == hob.mate_clearance < 0


def test_only_an_undercut_fillet_clears_a_large_mate_of_a_small_pinion():
    assert optimized("undercut", "free")[1].mate_clearance < 0 <= optimized("undercut")[1].mate_clearance


@pytest.mark.parametrize("method", ["hobbable", "free"])
def test_the_most_clearance_is_given_when_more_is_asked(method):
    # No fillet without undercut has more than 0.107 mm on this gear.
    assert root_optimize(method=method, min_clearance=1e300).mate_clearance == pytest.approx(0.106, abs=0.002)


def test_a_clearance_near_the_most_possible_is_met():
    most = root_stress(tool_radius=0.15).mate_clearance
    assert root_optimize(min_clearance=0.999 * most).mate_clearance >= 0.999 * most


def test_the_optimisers_keep_their_limits_on_gears_from_the_whole_range():
    random, solved = np.random.default_rng(4), 0
    while solved < 4:
        drawn = any_inputs(random, "trochoid")
        gear = PLAIN | {name: value for name, value in drawn.items() if name in root_optimize.inputs}
        try:
            found = root_optimize(**gear)
        except InvalidDesign:
            continue
        solved += 1
        assert_cut_by_its_cutter(gear, found)
        if (best := best_round_tip(gear, 12)) < np.inf:
            assert found.mate_clearance >= 0
            assert found.tension < 1.002 * best


def test_a_search_may_try_a_fillet_that_rises_past_the_load():
    pair = {"teeth": 182, "mate_teeth": 1000, "profile_shift": 1.2, "mate_profile_shift": 1.188}
    rack = {"module": 1, "pressure_angle": 14, "addendum": 1.5, "dedendum": 1.2, "tooth_thinning": 0.177}
    found = root_optimize(**pair, **rack)
    assert found.form_radius < found.load_radius
    assert found.mate_clearance < 0  # the addendum exceeds the dedendum
