import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, spiral_bevel
from tests.tasks import sampling

SPANS = {
    "torque": (0.1, 1e6),
    "power": (0.01, 1e4),
    "speed": (1, 1e5),
    "ratio": (1, 10),
    "life": (0.01, 1e6),
    "pinion_teeth": (5, 60),
    "face_width": (1, 300),
    "module": (0.5, 50),
    "cutter_radius": (5, 1000),
    "youngs_modulus": (1e3, 4e5),
    "density": (1e3, 2e4),
    "application_factor": (1, 3),
    "face_load_factor": (1, 3),
    "dynamic_factor": (1, 3),
    "transverse_load_factor": (1, 2),
    "min_contact_safety": (0.5, 3),
    "min_bending_safety": (0.5, 3),
    "min_face_width_ratio": (0.05, 0.3),
    "max_face_width_ratio": (0.28, 0.6),
    "max_face_modules": (5, 30),
    "min_module": (0.5, 6),
    "max_module": (5, 50),
    "min_tip_thickness": (0.01, 0.6),
}
SEVERED = {"pinion_teeth": 5, "ratio": 1, "spiral_angle": 5, "pressure_angle": 14.61, "profile_shift": 0.69}
SEVERED |= {"addendum": 1.07, "dedendum": 1.45, "pinion_thickness_shift": 0.12, "gear_thickness_shift": -0.17}


def designs(count, seed):
    return sampling.random_designs(spiral_bevel, count, seed, SPANS)


def test_every_design_in_range_is_rated_or_explained():
    result = spiral_bevel(**designs(12_000, 1))
    valid = sampling.assert_finite_or_explained(spiral_bevel, result)
    assert valid.mean() > 0.3
    for name in spiral_bevel.outputs:
        if name.endswith(("_stress", "_safety", "_factor", "_length", "_share")):
            assert (getattr(result, name)[valid] > 0).all(), name
    assert (result.load_share[valid] <= 1).all()
    margins = [getattr(result, limit.removesuffix(" >= 0")) for limit in spiral_bevel.limits]
    assert len(margins) == 12
    least = np.min(margins, axis=0)
    np.testing.assert_array_equal(result.min_margin, np.where(least < 0, least, np.min(margins[:8], axis=0)))


def test_a_design_does_not_depend_on_its_batch():
    one_group = {"module_series": "none", "loaded_flank": "drive", "profile_crowning": "high"}
    sampling.assert_independent_of_the_batch(spiral_bevel, designs(1000, 2), alone=40)
    many = designs(2000, 3) | {name: np.full(2000, option) for name, option in one_group.items()}
    sampling.assert_independent_of_the_batch(spiral_bevel, many, alone=40)


@pytest.mark.parametrize("fixed", [{"module": 8}, {"face_width": 40, "life": 500}, {"cutter_radius": 90}])
def test_a_fixed_input_equals_a_repeated_one(fixed):
    usual = {"spiral_angle": 30, "pinion_teeth": 17, "accuracy_grade": 8, "contact_limit": 1100}
    sampling.assert_fixed_equals_repeated(spiral_bevel, usual | fixed, {"torque": np.geomspace(1, 1e4, 400)})


def test_every_input_moves_some_output():
    one_group = designs(150, 4)
    choices = {name: one_group.pop(name) for name in ("module_series", "loaded_flank", "profile_crowning")}
    sampling.assert_every_input_matters(spiral_bevel, one_group)
    for name, options in choices.items():
        assert spiral_bevel(**{name: max(options)}) != spiral_bevel(**{name: min(options)})


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"spiral_angle": 50}, "spiral_angle = 50 is out of range"),
        ({"min_module": 9, "max_module": 8}, "min_module = 9 is above max_module = 8"),
        ({"min_face_width_ratio": 0.5}, "min_face_width_ratio = 0.5 is above max_face_width_ratio = 0.48"),
        ({"addendum": 1.25}, "No tip clearance"),
        ({"module_series": "first", "min_module": 8.5, "max_module": 9.5}, "no value from min_module = 8.5"),
        ({"module": 2, "face_width": 50}, "too wide for the cone: face_width = 50 mm is 1.08"),
        ({"face_width": 400}, "too wide for the cone.* module of 25 mm"),
        ({"pinion_tool_radius": 0.45, "pressure_angle": 25}, "does not fit the pinion's tool"),
        ({"gear_tool_radius": 0.45, "gear_thickness_shift": 0.1}, "does not fit the gear's tool"),
        ({"pinion_teeth": 6, "profile_shift": 0.8}, "pinion's teeth are pointed"),
        (
            {"ratio": 1, "pinion_teeth": 5, "profile_shift": -0.3, "gear_thickness_shift": -0.2},
            "gear's .* pointed",
        ),
        ({"pinion_teeth": 8, "addendum": 0.7, "face_width_ratio": 0.05, "spiral_angle": 35}, "total contact"),
        ({"pinion_teeth": 60, "pressure_angle": 14.5, "spiral_angle": 5}, "transverse contact ratio is 2"),
        ({"pinion_teeth": 6, "profile_shift": -0.3, "spiral_angle": 5}, "inside the pinion's base circle"),
        (SEVERED, "Undercut severs the gear's teeth"),
        ({"torque": 1e307}, "floating-point"),
    ],
)
def test_each_cause_of_an_invalid_design(given, cause):
    with pytest.raises(InvalidDesign, match=cause):
        spiral_bevel(**given)


def test_a_design_on_a_bound_passes():
    result = spiral_bevel(face_width_ratio=[0.24, 0.48], module=[1, 25])
    assert result.face_width_margin.tolist() == result.module_margin.tolist() == [0, 0]
    # The 3-4-5 pair has an outer cone distance of 25 modules.
    on_bound = spiral_bevel(
        pinion_teeth=30, ratio=4 / 3, module=2.3, face_width=0.48 * 25 * 2.3 * (1 + 1e-15)
    )
    assert on_bound.face_width_margin == 0


def test_quantities_as_engineers_write_them():
    written = spiral_bevel(power="100 hp", module="4 DP", oil_viscosity="68 cSt", flank_roughness="4 µm")
    plain = spiral_bevel(torque=474.727, module=6.35, oil_viscosity=68, flank_roughness=0.004)
    assert written.contact_safety == pytest.approx(plain.contact_safety, rel=1e-5)
