"""What must hold of any design, whatever the reference."""

import ctypes
import math
from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import gear_pair, loaded_contact
from gearstudy.tasks._fem.kernel import library
from gearstudy.tasks._fem.kernel.structs import fields_of
from gearstudy.tasks._loaded_contact.cycle import drive_of
from gearstudy.tasks._loaded_contact.members import stage_of
from gearstudy.tasks._loaded_contact.modification import modification_of
from tests.tasks.loaded_contact.cases import BEST_KNOWN, NINE_CASES, QUIET_HELICAL, valid_designs

HELICAL = QUIET_HELICAL | BEST_KNOWN
CELL = np.dtype([("pair", "i4"), ("slice", "i4"), *fields_of("f8", "width across roll gap pinion gear")])


class Position(ctypes.Structure):
    _fields_ = (
        ("count", ctypes.c_int),
        ("cells", ctypes.c_void_p),
        *fields_of(ctypes.c_double, "lag wind_up"),
        *fields_of(ctypes.c_void_p, "compliance force opening"),
    )


def first_position(inputs):
    """Every cell, however wide its gap; the compliance with its wind-up; the forces; H; and the lag."""
    design = loaded_contact.design(inputs)
    stage = stage_of(design)
    found = library.run("first_position", drive_of(design, stage), Position)
    cells = library.copied(found.cells, found.count * CELL.itemsize // 8).view(CELL)
    compliance = library.copied(found.compliance, found.count, found.count)
    force, opening = (library.copied(address, found.count) for address in (found.force, found.opening))
    return cells, compliance + found.wind_up, force, opening - compliance @ force, found.lag


@cache
def designs():
    return valid_designs(60, seed=1)


def load_of(inputs):
    return 2000 * inputs["torque"] / stage_of(loaded_contact.design(inputs)).pair.pinion.d_b


def test_the_forces_sum_to_the_load_at_every_position():
    for inputs, found in designs():
        steps = np.arange(len(found.load_share)) % inputs["positions"]
        assert np.bincount(steps, found.load_share) == approx(np.ones(inputs["positions"]), rel=1e-9)
        assert found.face_load.mean() * inputs["face_width"] == approx(load_of(inputs), rel=1e-9)


def test_every_output_is_finite():
    for inputs, found in designs():
        assert all(np.isfinite(value).all() for value in vars(found).values()), inputs
        assert found.stiffness_curve.min() > 0 and found.pinion_root_curve.min() > 0


def test_the_compliance_is_symmetric_and_stores_no_negative_energy():
    for inputs, _ in designs()[:30]:
        compliance = first_position(inputs)[1]
        assert abs(compliance - compliance.T).max() < 1e-8 * compliance.max()
        assert np.linalg.eigvalsh(compliance).min() > -1e-8 * compliance.max()


def test_loaded_cells_touch_and_no_others_overlap():
    """This also shows that the cells which a cycle leaves out beforehand would have stayed open."""
    for inputs, found in designs():
        cells, compliance, force, flattening, lag = first_position(inputs)
        gap = cells["gap"] + (inputs["misalignment"] + inputs["load_misalignment"]) / 1000 * cells["across"]
        left_open = (compliance @ force + flattening + gap - lag) / (lag - gap.min())
        assert force.min() >= 0 and force.sum() == approx(load_of(inputs))
        assert abs(left_open[force > 0]).max() < 3e-4 and left_open.min() > -3e-4
        assert found.te_curve[0] / 1000 == approx(lag, abs=3e-4 * (lag - gap.min()))


def test_the_worst_of_all_cases_is_that_of_each_run_alone():
    names = ["contact_pressure", "face_load_factor", "pinion_root_stress", "gear_root_stress"]
    several = [(i, found) for i, found in designs() if i["min_torque"] and i["misalignment_tolerance"]]
    assert len(several) >= 8
    for inputs, found in several:
        alone = [
            loaded_contact(
                **inputs
                | {"torque": torque, "min_torque": None, "misalignment_tolerance": 0}
                | {"misalignment": inputs["misalignment"] + sign * inputs["misalignment_tolerance"]}
                | {"load_misalignment": inputs["load_misalignment"] * torque / inputs["torque"]}
            )
            for torque in found.torques
            for sign in (0, -1, 1)
        ]
        for name in names:
            assert getattr(found, f"worst_{name}") == approx(max(getattr(a, name) for a in alone), rel=3e-3)
        close = {"abs": 1e-3 * max(abs(a.te_curve).max() for a in alone)}
        assert found.harris_map == approx(np.concatenate([a.te_curve for a in alone[::3]]), **close)
        errors = np.reshape([a.te_peak_to_peak for a in alone], (-1, 3))
        assert found.te_by_torque == approx(errors.max(axis=1), **close)


@pytest.mark.parametrize(
    "pair", [{"torque": 500}, HELICAL | {"pinion_lead_slope": 0}], ids=["spur", "helical"]
)
class TestOnePair:
    @pytest.mark.parametrize("member", ["pinion", "gear"])
    def test_a_lead_slope_cancels_a_misalignment(self, pair, member):
        aligned = loaded_contact(**pair)
        corrected = loaded_contact(
            **pair | {"misalignment": 4, "load_misalignment": 6, f"{member}_lead_slope": -10}
        )
        for name, value in vars(aligned).items():
            assert getattr(corrected, name) == approx(value, rel=1e-6, abs=1e-9), name

    def test_a_misalignment_loads_the_leading_end(self, pair):
        face_load = loaded_contact(**pair, misalignment=15).face_load
        assert face_load[2] > 1.5 * face_load[-3]

    def test_the_stiffness_is_the_slope_of_load_against_lag(self, pair):
        low, middle, high = (loaded_contact(**pair | {"torque": pair["torque"] * k}) for k in (0.99, 1, 1.01))
        secant = (high.face_load.mean() - low.face_load.mean()) / (high.te_curve - low.te_curve)
        assert np.median(middle.stiffness_curve / secant) == approx(1, abs=0.005)

    def test_results_converge_with_positions_and_slices(self, pair):
        coarse, usual, fine, finest = (
            loaded_contact(**pair, positions=positions, slices=slices)
            for positions, slices in ((8, 6), (32, 24), (128, 96), (256, 200))
        )
        for name in ("te_mean", "te_peak_to_peak", "mesh_stiffness", "pinion_root_stress", "loss_factor"):
            errors = [abs(getattr(each, name) / getattr(finest, name) - 1) for each in (coarse, usual, fine)]
            assert errors[2] < min(0.01, errors[0]) and errors[1] < 0.06, name

    def test_a_pair_twice_the_size_has_twice_the_lag_at_equal_stress(self, pair):
        small = loaded_contact.design(pair)
        doubled = ("module", "face_width", "tip_relief", "pinion_profile_crown", "pinion_lead_crown")
        large = loaded_contact(
            **pair | {name: 2 * getattr(small, name) for name in doubled} | {"torque": 8 * small.torque}
        )
        found = loaded_contact(**pair)
        assert large.te_curve == approx(2 * found.te_curve, rel=1e-6)
        assert large.gear_root_curve == approx(found.gear_root_curve, rel=1e-6)
        assert large.contact_pattern == approx(found.contact_pattern, rel=1e-5, abs=0.1)


def test_swapping_the_members_mirrors_the_cycle_and_the_face():
    """The same flanks touch, so a slip in either member's signs shows."""
    one = {"pinion_teeth": 23, "mate_teeth": 41, "profile_shift": 0.3, "tip_relief": 14, "gear_tip_relief": 5}
    one |= {"pinion_profile_slope": 4, "gear_youngs_modulus": 1e5, "torque": 460, "misalignment": 9}
    other = {
        "pinion_teeth": 41,
        "mate_teeth": 23,
        "mate_profile_shift": 0.3,
        "tip_relief": 5,
        "gear_tip_relief": 14,
    }
    other |= {"gear_profile_slope": 4, "youngs_modulus": 1e5, "gear_youngs_modulus": 206_000}
    other |= {"torque": 820, "misalignment": -9}
    one, other = (loaded_contact(**pair, helix_angle=25) for pair in (one, other))
    backwards = -np.arange(32)
    assert other.te_curve[backwards] == approx(one.te_curve, rel=1e-3)
    assert other.gear_root_curve[backwards] == approx(one.pinion_root_curve, rel=2e-3)
    assert other.face_load[::-1] == approx(one.face_load, rel=3e-3)
    assert other.loss_factor == approx(one.loss_factor, rel=1e-3)


def test_a_slight_helix_gives_the_spur_pairs_results():
    spur, helical = (loaded_contact(helix_angle=angle, tip_relief=8) for angle in (0, 1e-3))
    assert helical.te_curve == approx(spur.te_curve, abs=0.03)
    assert helical.pinion_root_curve == approx(spur.pinion_root_curve, rel=0.005)


def test_true_involutes_run_evenly_at_no_load_and_lose_what_rigid_teeth_do():
    found = loaded_contact(torque=1e-3, positions=256)
    assert abs(found.te_curve).max() < 1e-3
    assert len(found.load_share) / 256 == approx(found.transverse_contact_ratio, abs=0.01)
    assert found.loss_factor == approx(gear_pair().loss_factor, rel=0.06)


def test_the_root_stress_has_no_jump_at_a_contact_ratio_of_2():
    found = [
        loaded_contact(pinion_teeth=40, addendum=a, dedendum=1.45, positions=128)
        for a in np.linspace(1.09, 1.16, 15)
    ]
    assert found[0].transverse_contact_ratio < 1.97 and found[-1].transverse_contact_ratio > 2.03
    stresses = np.array([each.pinion_root_stress for each in found])
    assert abs(np.diff(stresses)).max() < 0.04 * stresses.mean()


@pytest.mark.parametrize("shape", ["linear", "parabolic"])
def test_the_kernel_takes_off_what_the_grinders_table_does(shape):
    inputs = {"tip_relief": 20, "tip_relief_length": 4, "gear_tip_relief": 0, "pinion_profile_crown": 3}
    inputs |= {
        "pinion_profile_slope": -5,
        "pinion_end_relief": 7,
        "pinion_lead_crown": 4,
        "pinion_lead_slope": 2,
    }
    design = loaded_contact.design(inputs | {"relief_shape": shape})
    pinion, modification = stage_of(design).members[0], modification_of(design, "pinion")
    cells = first_position(inputs | {"relief_shape": shape})[0]
    cells = cells[cells["pair"] == 0]
    profile = modification.profile(cells["roll"], pinion.start_roll, pinion.gear.tip_roll)
    assert cells["roll"] == approx(48 * math.sin(math.radians(20)))
    assert cells["gap"] == approx(profile + modification.lead(cells["across"]), abs=1e-4)


def test_every_input_changes_an_output():
    given = HELICAL | NINE_CASES | {"gear_end_relief": 3}
    other = {"relief_shape": "parabolic", "ratio": 2, "center_distance": 125.5, "tip_alteration": -0.05}
    other |= {"pinion_bore_diameter": 20, "gear_bore_diameter": 60, "slices": 30, "gear_youngs_modulus": 1e5}
    other |= {"gear_addendum": 0.9, "gear_dedendum": 1.3, "torque_steps": 4, "pinion_teeth": 24}
    other |= {"mate_teeth": 70, "positions": 16}
    before = loaded_contact(**given)
    for name, declared in loaded_contact.inputs.items():
        value = other.get(name) or 0.97 * (given.get(name) or declared.default or 0.3)
        kept = {key: given[key] for key in given if key not in loaded_contact.alternatives(name)}
        assert loaded_contact(**kept | {name: value}) != before, name


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"tip_relief": 9},
        {"gear_tip_relief": 9},
        {"tip_relief": 9, "gear_tip_relief": 0},
        {"gear_tip_relief": 9, "gear_tip_relief_length": 2},
        {"gear_end_relief": 5, "min_torque": 100},
    ],
)
def test_an_input_changes_the_outputs_exactly_when_it_applies(given):
    other = {"relief_shape": "parabolic", "torque_steps": 4, "end_relief_length": 0.3}
    for name, declared in loaded_contact.inputs.items():
        if declared.applies:
            same = loaded_contact(**given | {name: other.get(name, 1.5)}) == loaded_contact(**given)
            assert same == (name in loaded_contact.inapplicable(given)), name
