"""What must hold whatever the gears, with values from closed forms and from the standard's anchor points."""

import math

import numpy as np
import pytest

from gearstudy.tasks import gear_pair, root_stress
from tests.tasks.notes import notes_on

UNIT_FACTORS = {
    "application_factor": 1,
    "dynamic_factor": 1,
    "face_load_factor": 1,
    "transverse_load_factor": 1,
}


def test_the_nominal_contact_stress_of_a_spur_pair_is_hertzs_at_the_pitch_point():
    result = gear_pair(pinion_teeth=30, mate_teeth=50, module=3, face_width=20, torque=100)
    radii = [3 * teeth / 2 * math.sin(math.radians(20)) for teeth in (30, 50)]
    force = 100e3 / (45 * math.cos(math.radians(20)))
    hertz = math.sqrt(force / 20 * 206_000 / (2 * 0.91) * (1 / radii[0] + 1 / radii[1]) / math.pi)
    sharing = math.sqrt((4 - result.transverse_contact_ratio) / 3)
    assert result.nominal_contact_stress == pytest.approx(hertz * sharing)


@pytest.mark.parametrize(("teeth", "mate", "shift"), [(19, 40, 0.3), (31, 77, -0.1), (60, 61, 0.5)])
def test_the_closed_form_root_equals_the_one_read_off_a_traced_fillet(teeth, mate, shift):
    shared = {"module": 2, "face_width": 20, "torque": 50, "mate_teeth": mate, "profile_shift": shift}
    traced = root_stress(teeth=teeth, **shared)
    result = gear_pair(pinion_teeth=teeth, tip_alteration=0, **shared)
    assert result.pinion_nominal_bending_stress == pytest.approx(traced.iso_stress, rel=1e-4)
    assert result.pinion_form_diameter == pytest.approx(2 * traced.form_radius)


def test_a_ring_of_many_teeth_meshes_as_a_rack():
    ring, wheel = (gear_pair(mesh=mesh, mate_teeth=2000, helix_angle=15) for mesh in ("internal", "external"))
    assert (
        wheel.transverse_contact_ratio < ring.transverse_contact_ratio < wheel.transverse_contact_ratio + 0.01
    )
    # The ratio of the two relative curvatures, (1/z1 - 1/z2)/(1/z1 + 1/z2).
    expected = math.sqrt((2000 - 24) / (2000 + 24))
    assert ring.nominal_contact_stress / wheel.nominal_contact_stress == pytest.approx(expected, rel=3e-3)


def test_a_centre_distance_gives_back_the_shift_that_it_came_from():
    rng = np.random.default_rng(0)
    for mesh in ("external", "internal"):
        shared = {"mesh": mesh, "pinion_teeth": 30, "mate_teeth": 90, "helix_angle": rng.uniform(0, 30, 50)}
        shared["profile_shift"], x2 = rng.uniform(0, 0.4, 50), rng.uniform(-0.6, -0.1, 50)
        distance = gear_pair(mate_profile_shift=x2, **shared).design_center_distance
        assert gear_pair(center_distance=distance, **shared).gear_profile_shift == pytest.approx(
            x2, abs=1e-10
        )


def test_the_spans_of_both_members_hold_the_backlash():
    plain, thinned = gear_pair(), gear_pair(tooth_thinning=0.1, gear_tooth_thinning=0.05)
    lost = plain.pinion_span + plain.gear_span - thinned.pinion_span - thinned.gear_span
    assert lost == pytest.approx(thinned.circumferential_backlash * math.cos(math.radians(20)))


@pytest.mark.parametrize(
    ("material", "limit", "static"), [("case-hardened", 1500, 1.6), ("nitrided", 1250, 1.3)]
)
def test_a_few_cycles_give_the_static_pitting_strength(material, limit, static):
    assert gear_pair(material=material, life=0.1).pinion_contact_strength == pytest.approx(limit * static)


def test_strength_falls_with_life_to_the_long_life_factor():
    lives = np.geomspace(1e-3, 1e10 / (60 * 1500), 60)
    result, endurance = gear_pair(life=lives, long_life_factor=0.9), gear_pair()
    for name in ("pinion_contact_strength", "pinion_bending_strength"):
        assert (np.diff(getattr(result, name)) <= 1e-9).all()
        assert getattr(result, name)[-1] == pytest.approx(0.9 * getattr(endurance, name))


def test_the_torque_capacity_is_exact_where_the_load_factors_are_given():
    capacity = gear_pair(**UNIT_FACTORS).torque_capacity
    at_capacity = gear_pair(torque=capacity, **UNIT_FACTORS)
    assert min(at_capacity.contact_margin, at_capacity.bending_margin) == 0


@pytest.mark.parametrize(("scaled", "other"), [("pinion", "gear"), ("gear", "pinion")])
def test_a_root_stress_ratio_scales_one_members_root_and_nothing_else(scaled, other):
    plain, result = vars(gear_pair(life=3)), vars(gear_pair(life=3, **{f"{scaled}_root_stress_ratio": 0.8}))
    for name in ("nominal_bending_stress", "bending_stress"):
        assert result[f"{scaled}_{name}"] == pytest.approx(0.8 * plain[f"{scaled}_{name}"])
    assert result[f"{scaled}_bending_safety"] == pytest.approx(plain[f"{scaled}_bending_safety"] / 0.8)
    for name in (f"{other}_bending_safety", f"{scaled}_bending_strength", "contact_safety"):
        assert result[name] == plain[name]


def test_a_gear_of_its_own_material_inherits_neither_hardness_nor_limits():
    pinion = {"material": "through-hardened", "hardness": 350, "bending_limit": 200}
    own = gear_pair(**pinion, gear_material="through-hardened")
    assert own.gear_bending_strength == gear_pair(material="through-hardened").gear_bending_strength
    assert gear_pair(**pinion).gear_bending_strength / own.gear_bending_strength == pytest.approx(200 / 314.5)


def test_a_thin_rim_raises_only_the_gears_root_stress():
    solid, thin = gear_pair(), gear_pair(gear_rim_thickness=6.3)
    assert thin.gear_bending_stress / solid.gear_bending_stress == pytest.approx(1.6 * math.log(2.242 / 0.7))
    assert thin.pinion_bending_stress == solid.pinion_bending_stress


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"speed": 30_000}, "passes through resonance"),
        ({"tooth_thinning": 0}, "no backlash"),
        ({"pinion_teeth": 17}, "specific sliding"),
        ({"helix_angle": 35, "face_width": 120}, "axial force is 70%"),
        ({"pinion_teeth": 40, "addendum": 1.25, "dedendum": 1.5}, "two pairs of teeth"),
        ({"helix_angle": 25, "face_width": 30}, "span of the gear"),
        ({"face_width": 150}, "method C's estimate"),
        ({"gear_root_stress_ratio": 0.8}, "beyond ISO 6336"),
    ],
)
def test_what_no_margin_limits_gets_a_note(given, words):
    usual = {"tooth_thinning": 0.1, "profile_shift": 0.1}
    assert notes_on(gear_pair, **usual) == ""
    assert words in notes_on(gear_pair, **usual | given)


def test_a_note_gives_the_clearance_that_a_shaper_leaves_in_a_shifted_ring():
    shared = {"mesh": "internal", "module": 4, "addendum": 0.8, "dedendum": 1.0, "cutter_teeth": 40}
    shifts = {"profile_shift": 0.7, "mate_profile_shift": -0.7}
    pair = gear_pair(pinion_teeth=24, mate_teeth=60, **shared, **shifts)
    ring = root_stress(teeth=60, mate_teeth=24, profile_shift=-0.7, mate_profile_shift=0.7, **shared)
    clearance = (ring.root_diameter - pair.pinion_tip_diameter) / 2 - pair.design_center_distance
    assert pair.clearance_margin > 0
    assert f"clearance of {clearance:.2g} mm" in notes_on(
        gear_pair, pinion_teeth=24, mate_teeth=60, **shared, **shifts
    )
