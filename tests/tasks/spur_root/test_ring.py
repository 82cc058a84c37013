"""Internal pairs. The rolling here uses positive radii throughout, unlike the code that it checks."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from gearstudy.studies import run
from gearstudy.tasks import InvalidDesign, root_optimize, root_stress
from tests.tasks.notes import notes_on
from tests.tasks.spur_root.gears import ring_inputs, valid_designs

RING = {"mesh": "internal", "teeth": 80, "mate_teeth": 30}
GEARCALC = {"mesh": "internal", "mate_teeth": 17, "cutter_teeth": 20, "module": 1, "face_width": 1}
GEARCALC |= {"load": 1.064178, "plane": "strain", "model_teeth": 5, "model_depth": 10}
BOUNDARY_ELEMENTS = [
    ({"teeth": 60}, 2.2402),
    ({"teeth": 40, "profile_shift": -0.5, "tool_radius": 0.1}, 2.6893),
]


def inv(angle):
    return np.tan(angle) - angle


def polar(radius, angle):
    return radius * (np.sin(angle) + 1j * np.cos(angle))


def rolled(inputs, teeth, shift, radius, angle):
    """The path, seen from the ring, of a point of a pinion. `angle` is from its own tooth's axis."""
    z, alpha = inputs["teeth"], np.radians(inputs["pressure_angle"])
    wanted = inv(alpha) - 2 * np.tan(alpha) * (inputs["profile_shift"] + shift) / (z - teeth)
    distance = (z - teeth) / 2 * np.cos(alpha) / np.cos(brentq(lambda a: inv(a) - wanted, 1e-6, 1.5))
    orbit = np.linspace(-1.2, 1.2, 24001) * teeth / z
    return polar(distance, np.pi / z + orbit) + polar(radius, np.pi / z + orbit * (1 - z / teeth) + angle)


def distances(points, path):
    """To the polyline, by its chords next to the nearest vertex."""
    nearest = abs(points[:, None] - path).argmin(axis=1).clip(1, len(path) - 2)
    offset, chord = (points - path[nearest])[:, None], path[nearest[:, None] + [-1, 1]] - path[nearest, None]
    return abs(offset - chord * (offset / chord).real.clip(0, 1)).min(axis=1)


def symmetric_rings(count, seed, **fixed):
    def draw(random, fillet):
        return ring_inputs(random, fillet) | {"coast_pressure_angle": None, "coast_tool_radius": None} | fixed

    return valid_designs("trochoid", count, seed, draw)


@pytest.mark.parametrize(
    ("inputs", "stresses", "form_radius", "clearance"),
    [
        (RING, (1.823, 2.114), 984.488, 0.721),
        (
            {
                "mesh": "internal",
                "teeth": 30,
                "mate_teeth": 80,
                "mate_profile_shift": -0.4,
                "tool_radius": 0.25,
            },
            (2.166, 2.472),
            341.533,
            0.026,
        ),
    ],
    ids=["ring", "pinion"],
)
def test_both_members_of_an_internal_pair_have_their_known_values(inputs, stresses, form_radius, clearance):
    found = root_stress(**inputs)
    assert (found.tension, found.compression) == approx(stresses, rel=0.005)
    assert found.reverse_tension == found.tension
    assert found.form_radius == approx(form_radius, rel=1e-4)
    assert found.mate_clearance == approx(clearance, abs=0.005)


@pytest.mark.parametrize(("inputs", "expected"), BOUNDARY_ELEMENTS)
def test_a_rings_tension_matches_boundary_elements(inputs, expected):
    assert root_stress(**GEARCALC, **inputs).tension == approx(expected, rel=0.005)


def test_a_rings_iso_factors_match_gearcalc():
    found = root_stress(**GEARCALC, teeth=60)
    assert (found.form_factor, found.stress_correction_factor) == approx((0.88731, 3.02747), rel=1e-4)


def test_a_rings_sizes_are_positive_and_its_torque_acts_on_the_base_circle():
    found = root_stress(**RING, module=2, torque=100)
    assert (found.tip_diameter, found.root_diameter, found.center_distance) == approx((156, 165, 50))
    assert found.applied_load == approx(100_000 / (80 * np.cos(np.radians(20))))
    assert found.fillet_y.min() > 78 < found.load_radius < found.form_radius


def test_a_rolling_shaper_touches_every_point_of_the_fillet_and_cuts_none():
    for inputs in symmetric_rings(8, seed=1):
        found = root_stress(**inputs)
        z0, rho = inputs["cutter_teeth"] or inputs["mate_teeth"], found.applied_tool_radius
        alpha, centre = np.radians(inputs["pressure_angle"]), z0 / 2 + inputs["dedendum"] - rho
        base, half_tooth = z0 / 2 * np.cos(alpha), (np.pi / 2 + inputs["tooth_thinning"]) / z0 + inv(alpha)
        # The corner's centre lies on an involute that is parallel to the flank, ρ inside it.
        corner = half_tooth - rho / base - inv(np.arccos(base / centre))
        path, points = rolled(inputs, z0, 0, centre, -corner), found.fillet_x + 1j * found.fillet_y
        gaps, on_root = distances(points, path) - rho, abs(abs(points) - found.root_diameter / 2) < 1e-7
        assert abs(path).max() + rho == approx(found.root_diameter / 2, abs=1e-6)
        assert gaps.min() > -2e-5 and gaps[~on_root].max() < 2e-5, inputs


def test_the_clearance_is_that_of_a_pinion_rolled_past_the_ring():
    compared = 0
    for inputs in symmetric_rings(24, seed=2, tooth_thinning=0):
        found, z2, x2 = root_stress(**inputs), inputs["mate_teeth"], inputs["mate_profile_shift"]
        if found.mate_clearance > 0.002:
            tip, points = z2 / 2 + inputs["addendum"] + x2, found.fillet_x + 1j * found.fillet_y
            path = rolled(inputs, z2, x2, tip, -found.mate_tip_thickness / (2 * tip))
            # From the corner's deepest point to mid-space, the top land sweeps a circle.
            deepest = path[abs(path).argmax()]
            under_land = np.where(np.angle(deepest / points) > 0, abs(points) - abs(deepest), np.inf)
            gap = np.minimum(distances(points, path), under_land).min()
            assert found.mate_clearance == approx(gap, abs=2e-4), inputs
            compared += 1
    assert compared >= 8


def test_each_member_reports_the_others_root_as_the_swapped_pair_does():
    gear = {"mesh": "internal", "cutter_teeth": 40}
    ring = root_stress(**gear, teeth=80, mate_teeth=30, profile_shift=-0.4, mate_profile_shift=0.1)
    pinion = root_stress(**gear, teeth=30, mate_teeth=80, profile_shift=0.1, mate_profile_shift=-0.4)
    assert (ring.mate_root_clearance, ring.mate_iso_stress) == approx(
        (pinion.mate_clearance, pinion.iso_stress), rel=1e-3, abs=1e-3
    )
    assert (pinion.mate_root_clearance, pinion.mate_iso_stress) == approx(
        (ring.mate_clearance, ring.iso_stress), rel=1e-3
    )
    assert ring.bottom_clearance == approx(pinion.bottom_clearance)
    assert root_stress(**RING).mate_root_clearance < 0


@pytest.mark.parametrize("fillet", ["trochoid", "circle"])
def test_fast_agrees_with_reference_on_a_random_ring(fillet):
    inputs = valid_designs(fillet, 1, 3, ring_inputs)[0] | {"model_teeth": 3}
    fast, fine = root_stress(**inputs), root_stress(**inputs, solver="reference")
    assert (fast.tension, fast.compression) == approx((fine.tension, fine.compression), rel=0.005)


def test_a_free_fillet_reaches_the_rings_best_known_tension():
    found = root_optimize(**RING, method="free")
    assert found.tension == approx(1.382, rel=0.02)
    assert found.baseline_tension == root_stress(**RING).tension > found.full_radius_tension
    assert found.mate_clearance >= 0 and found.fillet_curvature.max() < 1.001 / (0.15 * 24)


@pytest.mark.parametrize(
    ("task", "given", "cause"),
    [
        (root_stress, {"mate_teeth": None}, "both have 80"),
        (root_stress, {"mate_teeth": 76}, "tips of this internal pair collide"),
        (root_stress, {"mate_teeth": 79}, "do not cross"),
        (root_stress, {"cutter_teeth": 80}, "less than the ring's 80"),
        (root_stress, {"cutter_teeth": 6, "dedendum": 1.6}, "shaper of 6 teeth is pointed"),
        (root_stress, {"tool_radius": 0.6}, "largest that does is 0.39"),
        (root_stress, {"teeth": 32, "mate_teeth": 14}, "inside its base circle"),
        (root_stress, {"fillet": "spline"}, "this is a ring"),
        (root_optimize, {"method": "reweight"}, "this is a ring"),
        (root_optimize, {}, "method = free"),
    ],
)
def test_an_invalid_internal_pair_names_its_cause(task, given, cause):
    with pytest.raises(InvalidDesign, match=cause):
        task(**RING | given)


def test_notes_say_which_shaper_is_assumed_and_when_it_trims_the_tips():
    assert "shaper of 30 teeth is assumed" in notes_on(root_stress, **RING)
    assert "would trim" in notes_on(root_stress, **RING, cutter_teeth=14, tool_radius=0.1)
    assert "cutter_teeth is not used" in notes_on(root_stress, **RING, cutter_teeth=40, fillet="circle")
    assert not any(word in notes_on(root_stress, **RING, cutter_teeth=40) for word in ("shaper", "centre"))


def test_the_ring_example_finds_a_stronger_root_that_clears_both_ways(tmp_path):
    rows = run("ring-root", tmp_path / "out", workers=0, report=False, progress=False).table.to_pylist()
    best = min((row for row in rows if row["feasible"]), key=lambda row: row["tension"])
    gear = {name: best[name] for name in ("mesh", "teeth", "mate_teeth", "module", "face_width", "torque")}
    assert best["tension"] < 0.9 * root_stress(**gear, addendum=0.85, cutter_teeth=30).tension
    assert min(best["mate_clearance"], best["mate_root_clearance"]) >= 0
    assert best["center_distance"] == approx(69)
