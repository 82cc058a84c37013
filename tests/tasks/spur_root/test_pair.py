"""The mate, the tips, the shared load and the mounting tolerance."""

import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import InvalidDesign, root_optimize, root_stress
from tests.tasks.spur_root.gears import any_inputs, valid_designs

HIGH_RATIO = {"module": 1, "pressure_angle": 14.5, "teeth": 35}


def inv(angle):
    return np.tan(angle) - angle


def swapped(inputs):
    pairs = (("teeth", "mate_teeth"), ("profile_shift", "mate_profile_shift"))
    return inputs | {one: inputs[other] for pair in pairs for one, other in (pair, pair[::-1])}


def rated(inputs):
    try:
        return root_stress(**inputs)
    except InvalidDesign:
        return None


def test_the_mates_undercut_shortens_the_contact():
    found = root_stress(module=1, pressure_angle=14.5, teeth=100, mate_teeth=26)
    assert found.contact_ratio == approx(1.923, abs=5e-4)
    assert found.tension == approx(53.22, rel=0.005)


def test_a_pair_of_standard_trochoids_is_the_same_whichever_gear_is_rated():
    random, compared, collisions = np.random.default_rng(21), 0, 0
    for _ in range(500):
        inputs = any_inputs(random, "trochoid") | {"tool_radius": None, "tooth_thinning": 0}
        inputs |= {"model_teeth": 3, "model_depth": None, "mate_teeth": min(inputs["mate_teeth"], 400)}
        inputs["center_distance_tolerance"] = random.choice([0, 0.05])
        if inputs["dedendum"] * np.tan(np.radians(inputs["pressure_angle"])) > 0.75:
            continue  # the standard tip, of at least 0.05, may not fit
        one, other = rated(inputs), rated(swapped(inputs))
        assert (one is None) == (other is None), inputs
        if one:
            assert one.contact_ratio == approx(other.contact_ratio, abs=1e-9)
            assert one.mate_iso_stress == approx(other.iso_stress, rel=1e-6)
            assert one.mate_root_clearance == approx(other.mate_clearance, abs=1e-4), inputs
            assert one.mate_tip_thickness == other.tip_thickness
            compared += 1
            collisions += one.mate_root_clearance < 0
    assert 20 < collisions < compared - 20


def test_from_a_contact_ratio_of_two_a_tooth_carries_seven_tenths_of_the_load():
    above, below = root_stress(**HIGH_RATIO), root_stress(**HIGH_RATIO, addendum=0.997)
    assert below.contact_ratio < 2 < above.contact_ratio
    assert above.tension == approx(39.55, rel=0.005)
    assert root_stress(**HIGH_RATIO, solver="reference").tension == approx(39.55, rel=0.002)
    for name in ("tension", "compression", "iso_stress", "mate_iso_stress", "form_factor"):
        assert getattr(above, name) == approx(0.7 * getattr(below, name), rel=0.005), name
    assert above.applied_load == 1000
    forces = root_stress.views.plane_model(root_stress.design(HIGH_RATIO)).forces
    assert np.hypot(*forces.sum(axis=0)) == approx(700)


def test_tips_and_diameters_follow_the_textbook():
    found = root_stress(teeth=12, mate_teeth=40, module=2, profile_shift=0.6, tooth_thinning=0.1)
    alpha = np.radians(20)

    def top_land(diameter, tip, thickness):
        return tip * (thickness / diameter + inv(alpha) - inv(np.arccos(diameter * np.cos(alpha) / tip)))

    assert (found.tip_diameter, found.root_diameter) == approx((30.4, 21.4))
    assert found.tip_thickness == approx(top_land(24, 30.4, np.pi + 2.4 * np.tan(alpha) - 0.1))
    assert found.mate_tip_thickness == approx(top_land(80, 84, np.pi))
    assert found.bottom_clearance == approx(found.center_distance - 42 - 10.7)


def test_a_tip_that_digs_into_the_mates_fillet_is_measured():
    gear = {"teeth": 100, "mate_teeth": 20, "dedendum": 1.05, "tool_radius": 0.1, "module": 2}
    found = root_stress(**gear)
    assert found.mate_clearance >= 0
    assert found.mate_root_clearance == approx(-0.09, abs=0.005)
    # A thinner tooth follows the mate's flank, so its tip takes the same path.
    assert root_stress(**gear, tooth_thinning=0.2).mate_root_clearance == approx(found.mate_root_clearance)


def test_an_assumed_fillet_of_the_mate_makes_an_unhobbed_gear_infeasible_and_not_invalid():
    gear = {"teeth": 150, "mate_teeth": 400, "addendum": 0.7, "dedendum": 0.6, "module": 1}
    found = root_stress(**gear, fillet="circle", fillet_radius=0.1)
    assert found.contact_ratio < 1 and found.mate_root_clearance < -0.1
    assert rated(gear | {"tool_radius": 0.05}) is None


def rolled_clearance(inputs, found, distance):
    """The mate's tip corner, carried by its flank's contact point along the line of action."""
    z, mate, alpha = inputs["teeth"], inputs["mate_teeth"], np.radians(inputs["pressure_angle"])
    base, mate_base = z / 2 * np.cos(alpha), mate / 2 * np.cos(alpha)
    tip = mate / 2 + inputs["addendum"] + inputs["mate_profile_shift"]
    thickness = np.pi / 2 + 2 * inputs["profile_shift"] * np.tan(alpha) - inputs["tooth_thinning"]
    line, tip_roll = np.sqrt(distance**2 - (base + mate_base) ** 2), np.sqrt(tip**2 - mate_base**2)
    roll = line - tip_roll + np.linspace(-2, 14, 16001)
    normal = np.exp(1j * (roll / base - thickness / z - inv(alpha)))
    center = normal * (line + 1j * (base + mate_base))
    corner = center - normal * (tip_roll + 1j * mate_base) * np.exp(1j * (tip_roll - line + roll) / mate_base)
    return abs((found.fillet_x + 1j * found.fillet_y)[:, None] - corner).min()


def test_the_tolerance_matches_a_mate_rolled_on_closer_centres():
    compared = 0
    for inputs in valid_designs("circle", 160, seed=22):
        found = rated(inputs | {"center_distance_tolerance": 0.04})
        # An unsigned distance to the corner's path is the clearance only where the corner is nearest.
        if found and 0.005 < found.mate_clearance < 0.5 * found.bottom_clearance:
            if found.form_radius < found.root_diameter / 2 + found.bottom_clearance + 0.04:
                continue  # the whole fillet lies under the mate's top land
            gaps = [rolled_clearance(inputs, found, found.center_distance - less) for less in (0, 0.04)]
            assert found.mate_clearance == approx(min(gaps), abs=2e-4), inputs
            assert found.tension == root_stress(**inputs).tension
            compared += 1
    assert compared >= 5


@pytest.mark.parametrize("method", ["hobbable", "free"])
def test_the_optimisers_clear_a_mate_that_stands_closer(method):
    gear = {"teeth": 30, "mate_teeth": 72, "module": 3, "method": method}
    found = root_optimize(**gear, center_distance_tolerance=0.3)
    nominal = root_optimize(**gear)
    assert found.mate_clearance >= 0
    assert nominal.tension < found.tension < 1.15 * nominal.tension
    assert found.form_radius < nominal.form_radius - 0.1


def test_power_and_speed_give_the_torque():
    found = root_stress(module=3, power="10 kW", speed=1450)
    assert found.applied_load == approx(10_000 / (1450 * np.pi / 30) / (0.030 * np.cos(np.radians(20))))
    for wrong in ({"power": 10}, {"power": 10, "speed": 1450, "torque": 5}):
        with pytest.raises(ValueError, match="power"):
            root_stress(**wrong)


def test_an_unset_depth_shrinks_to_fit_a_small_gear():
    gear = {"teeth": 8, "mate_teeth": 24, "module": 1, "profile_shift": 0.35}
    found = root_stress(**gear)
    assert found.applied_model_depth == approx(0.95 * 3.1)
    assert found.tension == approx(root_stress(**gear, solver="reference").tension, rel=0.005)
    assert root_stress().applied_model_depth == 3
