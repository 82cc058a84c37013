"""Parts of the rating against constructions that do not use its formulas."""

import numpy as np
import pytest

from gearstudy.tasks import spiral_bevel


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_the_three_forces_add_up_to_the_normal_force(flank):
    angle = np.linspace(5, 45, 9)
    r = spiral_bevel(spiral_angle=angle, module=8, loaded_flank=flank)
    assert r.tangential_force * r.pinion_mean_diameter / 2000 == pytest.approx(2700)
    total = np.linalg.norm([r.tangential_force, r.pinion_axial_force, r.pinion_radial_force], axis=0)
    assert total * np.cos(np.radians(20)) * np.cos(np.radians(angle)) == pytest.approx(r.tangential_force)
    assert (r.gear_axial_force == r.pinion_radial_force).all()
    assert (r.gear_radial_force == r.pinion_axial_force).all()


def test_cones_roll_on_each_other():
    r = spiral_bevel(ratio=np.linspace(1, 10, 19), module=8)
    assert r.pinion_cone_angle + r.gear_cone_angle == pytest.approx(90)
    for member in ("pinion", "gear"):
        sine = np.sin(np.radians(getattr(r, f"{member}_cone_angle")))
        assert getattr(r, f"{member}_pitch_diameter") == pytest.approx(2 * r.outer_cone_distance * sine)
        assert getattr(r, f"{member}_mean_diameter") == pytest.approx(2 * r.mean_cone_distance * sine)


def test_a_half_tooth_rounds_up():
    assert spiral_bevel(pinion_teeth=[15, 25, 25], ratio=[2.9, 2.3, 2.29]).gear_teeth.tolist() == [44, 58, 57]


@pytest.mark.parametrize(("teeth", "shift", "thickness"), [(10, 0.5, 0), (14, -0.2, 0.1), (40, 0.2, -0.1)])
def test_form_factor_against_a_fillet_traced_by_the_rack(teeth, shift, thickness):
    given = {"pinion_teeth": teeth, "profile_shift": shift, "pinion_thickness_shift": thickness}
    result = spiral_bevel(**given, module=8)
    alpha, beta, rho = np.radians(20), np.radians(25), 0.25
    z = teeth / np.cos(np.radians(result.pinion_cone_angle))
    r = z / (1 - (np.sin(beta) * np.cos(alpha)) ** 2) / np.cos(beta) / 2

    # The centre of the rack's tip radius, as a complex number in the frame of an upright tooth.
    depth = 1.25 - rho
    across = np.pi / 4 + thickness + depth * np.tan(alpha) + rho / np.cos(alpha)
    roll = np.linspace(0, 3, 60_001) + across
    centre = (across - roll + 1j * (r + shift - depth)) * np.exp(-1j * roll / r)
    tangent = np.gradient(centre)
    fillet = centre + rho * 1j * tangent / abs(tangent) * np.sign(tangent.imag)
    lean = np.degrees(np.arctan(abs(tangent.real / tangent.imag)))
    point = fillet[np.argmax(lean < 30)]

    r_a, r_b = r + 1 + shift, r * np.cos(alpha)
    alpha_a = np.arccos(r_b / r_a)
    half_land = (np.pi / 4 + thickness + shift * np.tan(alpha)) / r + np.tan(alpha) - alpha
    half_land -= np.tan(alpha_a) - alpha_a
    load_angle = alpha_a - half_land
    arm = r_a * (np.cos(half_land) - np.sin(half_land) * np.tan(load_angle)) - point.imag
    expected = 6 * arm * np.cos(load_angle) / ((2 * point.real) ** 2 * np.cos(alpha))
    assert result.pinion_form_factor == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(("angle", "face"), [(5, 0.1), (15, 0.3), (25, 0.2), (35, 0.3), (45, 0.5)])
def test_contact_line_against_one_drawn_across_the_zone_of_action(angle, face):
    r = spiral_bevel(spiral_angle=angle, face_width_ratio=face, effective_face_fraction=1, module=8)
    alpha, beta = np.radians(20), np.radians(angle)
    beta_b = np.arcsin(np.sin(beta) * np.cos(alpha))
    pitch = np.pi * r.mean_normal_module * np.cos(alpha) / np.cos(beta_b)
    offset = pitch * (1 - r.transverse_contact_ratio / 2) * max(1 - r.overlap_ratio, 0)
    s, ds = np.linspace(-100, 100, 100_001, retstep=True)
    on_face = abs(s * np.cos(beta_b)) < r.design_face_width / 2
    on_path = abs(offset + s * np.sin(beta_b)) < r.transverse_contact_ratio * pitch / 2
    assert r.contact_line_length == pytest.approx((on_face & on_path).sum() * ds, abs=2 * ds)


def test_dynamic_factor_through_the_resonance():
    pair = {"module": 8, "pitch_deviation": 0, "spiral_angle": 10}
    slow = spiral_bevel(**pair)
    assert slow.total_contact_ratio < 2
    ratios = np.array([0.5, 0.76, 1.24, 1.375, 1.5, 3])
    fast = spiral_bevel(**pair, speed=1500 * ratios / slow.resonance_ratio)
    c7 = 0.875 + 0.125 * np.sin(np.pi * (slow.total_contact_ratio - 2))
    assert fast.applied_dynamic_factor == pytest.approx(
        1 + np.array([0.115, 0.9, 0.9, (0.9 + c7) / 2, c7, c7])
    )
    assert (fast.resonance_margin < 0).tolist() == [False, True, True, False, False, False]


def test_life_factors_at_their_corners():
    cycles = np.array([1e2, 1e3, 1e5, 3e6, 5e7, 1e10, 1e11])
    endless, rated = spiral_bevel(module=8), spiral_bevel(module=8, life=cycles / (60 * 1500))
    pitting = rated.pinion_contact_safety / endless.pinion_contact_safety
    bending = rated.pinion_bending_safety / endless.pinion_bending_safety
    assert pitting[[0, 2, 4, 5, 6]] == pytest.approx([1.6, 1.6, 1, 0.85, 0.85])
    assert bending[[0, 1, 3, 5, 6]] == pytest.approx([2.5, 2.5, 1, 0.85, 0.85])


def test_a_small_cutter_relieves_the_root_by_up_to_15_percent():
    plain = spiral_bevel(module=8, spiral_angle=30)
    cut = spiral_bevel(
        module=8, spiral_angle=30, cutter_radius=plain.mean_cone_distance * np.array([2, 0.8, 0.2])
    )
    assert plain.gear_bending_stress / cut.gear_bending_stress == pytest.approx([1, 1.0485, 1.15], abs=1e-4)


def test_given_load_factors_stand_as_they_are():
    r = spiral_bevel(module=8, dynamic_factor=1.3, transverse_load_factor=4)
    assert (r.contact_stress / r.nominal_contact_stress) ** 2 == pytest.approx(1.25 * 1.65 * 1.3 * 4)
