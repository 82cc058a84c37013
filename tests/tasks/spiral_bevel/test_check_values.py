import moocore
import numpy as np
import pytest

from gearstudy.tasks import spiral_bevel

SAMPLE_1 = {
    "torque": 300,
    "speed": 1200,
    "ratio": 2.7857,
    "pinion_teeth": 14,
    "spiral_angle": 35,
    "face_width": 25.4,
    "module": 4.5357,
    "pinion_thickness_shift": 0.036,
    "gear_thickness_shift": -0.055,
    "pinion_tool_radius": 0.249,
    "gear_tool_radius": 0.3735,
    "cutter_radius": 114.3,
    "pitch_deviation": 0.026,
    "flank_roughness": 0.008,
    "root_roughness": 0.016,
    "oil_viscosity": 150,
    "contact_limit": 1500,
    "bending_limit": 480,
    "application_factor": 1.1,
}
PUBLISHED = {
    "outer_cone_distance": 93.973,
    "mean_normal_module": 3.213,
    "design_profile_shift": 0.505,
    "tangential_force": 10925.3,
    "transverse_contact_ratio": 1.165,
    "effective_overlap_ratio": 1.227,
    "relative_curvature_radius": 12.459,
    "contact_line_length": 22.442,
    "load_share": 0.873,
    "applied_dynamic_factor": 1.020,
    "applied_transverse_load_factor": 1.161,
    "mid_zone_factor": 0.916,
    "nominal_contact_stress": 1168.5,
    "contact_stress": 1712.8,
    "contact_safety": 0.944,
    "spiral_angle_factor": 1.054,
    "pinion_form_factor": 2.033,
    "gear_form_factor": 2.480,
    "pinion_stress_correction_factor": 2.022,
    "gear_stress_correction_factor": 1.706,
    "pinion_bending_stress": 680.1,
    "gear_bending_stress": 700.1,
    "pinion_bending_safety": 1.385,
    "gear_bending_safety": 1.328,
}

# The article's start and optimum, the defaults, a light duty with little overlap, and a pair in resonance.
DESIGNS = [
    {"face_width": 50, "module": 8},
    {"pinion_teeth": 14, "spiral_angle": 35, "face_width": 52.82, "module": 7.96},
    {},
    {
        "power": 4,
        "speed": 2900,
        "ratio": 1.5,
        "pinion_teeth": 18,
        "spiral_angle": 12,
        "life": 20000,
        "accuracy_grade": 8,
        "loaded_flank": "coast",
        "module_series": "both",
    },
    {
        "torque": 900,
        "speed": 22000,
        "ratio": 6,
        "pinion_teeth": 11,
        "spiral_angle": 35,
        "face_width": 55,
        "module": 8,
        "cutter_radius": 190,
        "profile_crowning": "high",
    },
]
# From a separate implementation of the same method.
EXPECTED = {
    "design_module": (8, 7.96, 9.0961, 2.5, 8),
    "gear_teeth": (44, 41, 44, 27, 66),
    "volume": (4394503, 3927270, 6477854, 47597, 10659772),
    "overlap_ratio": (1.0718, 1.7465, 1.0769, 0.34265, 1.7078),
    "total_contact_ratio": (2.2471, 2.6477, 2.2514, 1.8533, 2.5663),
    "pinion_axial_force": (29684, 46133, 26123, 19.996, 17411),
    "pinion_radial_force": (11939, 11113, 10507, 289.32, 7367.2),
    "resonance_ratio": (0.096839, 0.082107, 0.11004, 0.077642, 0.82515),
    "applied_dynamic_factor": (1.0227, 1.0139, 1.0295, 1.1993, 1.626),
    "applied_transverse_load_factor": (1, 1, 1, 1.2716, 1),
    "contact_stress": (2060.2, 2080.6, 1700.2, 1245.6, 1802.6),
    "pinion_contact_safety": (0.98352, 0.97332, 1.2, 1.3701, 1.1968),
    "gear_contact_safety": (0.98352, 0.97332, 1.2, 1.3873, 1.1968),
    "pinion_bending_stress": (908.46, 1006.6, 618.74, 261.8, 622.57),
    "gear_bending_stress": (890.2, 992.87, 606.3, 258.78, 644.41),
    "pinion_bending_safety": (1.0973, 0.99879, 1.5971, 3.3326, 1.6094),
    "gear_bending_safety": (1.1138, 1.008, 1.6212, 3.3711, 1.5591),
    "undercut_margin": (0.6413, 0.9157, 0.6413, 0.5816, 0.6007),
    "tip_thickness_margin": (0.2274, 0.2842, 0.2274, 0.3425, 0.1742),
    "min_margin": (-0.2685, -0.3341, 0, 0.125, -0.1438),
}


def test_sample_1_of_iso_tr_10300_30():
    result = spiral_bevel(**SAMPLE_1)
    assert {name: getattr(result, name) for name in PUBLISHED} == pytest.approx(PUBLISHED, rel=0.0015)


@pytest.mark.parametrize("number", range(len(DESIGNS)))
def test_reference_designs_have_their_stresses_and_safeties(number):
    result = spiral_bevel(**DESIGNS[number])
    for name, values in EXPECTED.items():
        tolerance = {"abs": 1e-4} if name.endswith("_margin") else {"rel": 1e-4}
        assert getattr(result, name) == pytest.approx(values[number], **tolerance), name


def test_reference_duties_get_their_known_modules():
    fixed_face = spiral_bevel(face_width=50)
    assert fixed_face.design_module == pytest.approx(9.8055, rel=1e-4)
    assert fixed_face.face_width_margin == pytest.approx(-0.0859, abs=5e-5)
    assert spiral_bevel(module_series="first").design_module == 10
    overloaded = spiral_bevel(torque=200_000)
    assert overloaded.design_module == 25
    assert overloaded.contact_margin == pytest.approx(-0.4451, abs=5e-5)


def test_the_grids_front_has_its_known_hypervolume():
    grid = spiral_bevel(
        pinion_teeth=np.arange(10, 26)[:, None, None],
        spiral_angle=np.linspace(20, 35, 31)[:, None],
        face_width_ratio=np.linspace(0.24, 0.48, 49),
        min_module=3,
        max_module=15,
    )
    feasible = grid.min_margin >= 0
    assert (feasible.size, feasible.sum()) == (24_304, 12_598)
    points = np.column_stack([grid.volume[feasible] / 1e6, -grid.overlap_ratio[feasible]])
    assert moocore.hypervolume(points, ref=[7, -0.5]) == pytest.approx(3.046, abs=5e-4)


@pytest.mark.parametrize(
    ("teeth", "angle", "face", "module", "volume", "overlap"),
    [(16, 23.02, 0.39443, 7.471, 5.167, 1.618), (14, 35, 0.3946, 8.747, 6.032, 2.373)],
)
def test_the_ends_of_the_known_front_are_reproduced(teeth, angle, face, module, volume, overlap):
    result = spiral_bevel(pinion_teeth=teeth, spiral_angle=angle, face_width_ratio=face)
    found = result.design_module, result.volume / 1e6, result.overlap_ratio, result.face_modules_margin
    assert found == pytest.approx((module, volume, overlap, 0), abs=1e-3)
