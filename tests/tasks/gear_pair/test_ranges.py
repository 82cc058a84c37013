import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, gear_pair
from tests.tasks import sampling

# Narrower than the declared ranges where few designs would else be valid.
SPANS = {
    **dict.fromkeys(["torque", "life"], (0.1, 1e5)),
    **dict.fromkeys(["power", "face_width", "bearing_span", "shaft_diameter"], (2, 400)),
    **dict.fromkeys(["tooth_thinning", "gear_tooth_thinning", "protuberance"], (0.001, 0.2)),
    **dict.fromkeys(["pinion_extra_width", "pinion_offset", "ball_diameter", "gear_ball_diameter"], (1, 30)),
    **dict.fromkeys(["youngs_modulus", "gear_youngs_modulus"], (1e5, 3e5)),
    **dict.fromkeys(["addendum", "gear_addendum"], (0.7, 1.2)),
    **dict.fromkeys(["dedendum", "gear_dedendum"], (1.2, 1.5)),
    **dict.fromkeys(["tool_radius", "gear_tool_radius"], (0.001, 0.3)),
    **dict.fromkeys(["hardness", "gear_hardness"], (200, 210)),
    **dict.fromkeys([name for name in gear_pair.inputs if name.endswith("load_factor")], (1, 2)),
    **dict.fromkeys([name for name in gear_pair.inputs if name.startswith("min_")], (0.1, 1.5)),
    **dict.fromkeys(["application_factor", "dynamic_factor"], (1, 2)),
    **dict.fromkeys(["pinion_root_stress_ratio", "gear_root_stress_ratio"], (0.7, 1.2)),
    "speed": (1, 5e4),
    "module": (0.2, 70),
    "pinion_teeth": (6, 100),
    "mate_teeth": (40, 2000),
    "cutter_teeth": (6, 60),
    "center_distance": (50, 2000),
    "gear_rim_thickness": (10, 300),
    "density": (2e3, 1e4),
}
CHOICES = [name for name, declared in gear_pair.inputs.items() if declared.kind == "text"]


def designs(count, seed, **choices):
    """Each set of choices is a call of its own, so the designs share all but `mesh`."""
    found = sampling.random_designs(gear_pair, count, seed, SPANS)
    found |= {name: np.full(count, found[name][0], object) for name in CHOICES if name != "mesh"}
    found["pinion_offset"][np.isnan(found["bearing_span"] + found["shaft_diameter"])] = 0
    found["tip_alteration"] /= 5
    return found | {name: np.full(count, option, object) for name, option in choices.items()}


@pytest.mark.parametrize("seed", range(12))
def test_every_design_in_range_is_rated_or_explained(seed):
    result = gear_pair(**designs(3000, seed))
    valid = np.equal(result.message, None)
    assert valid.sum() > 30
    assert not [cause for cause in result.message[~valid] if "floating-point" in cause or " nan" in cause]
    for name, declared in gear_pair.outputs.items():
        values = getattr(result, name)[valid]
        assert declared.optional or np.isfinite(values).all(), name
        if name.endswith(("_stress", "_strength", "_safety", "_factor", "_diameter")):
            assert (values > 0).all(), name
    margins = [getattr(result, limit.removesuffix(" >= 0")) for limit in gear_pair.limits]
    assert len(margins) == 10
    np.testing.assert_array_equal(result.min_margin, np.min(margins, axis=0))


def test_a_design_does_not_depend_on_its_batch():
    mixed = designs(2000, 1, material="through-hardened")
    mixed["gear_material"] = np.random.default_rng(1).choice(np.array([None, "nitrided"]), 2000)
    sampling.assert_independent_of_the_batch(gear_pair, mixed, alone=60)


@pytest.mark.parametrize("fixed", [{"life": 50}, {"mesh": "internal", "center_distance": 100, "ratio": 3.1}])
def test_a_fixed_input_equals_a_repeated_one(fixed):
    usual = {"helix_angle": 12, "profile_shift": 0.2, "material": "normalized"}
    sampling.assert_fixed_equals_repeated(gear_pair, usual | fixed, {"torque": np.geomspace(1, 1e4, 400)})


def test_every_number_given_moves_some_output():
    soft = {"material": "through-hardened", "gear_material": None, "contact_pattern": "unchecked"}
    found = designs(2500, 2, **soft)
    found = {name: column for name, column in found.items() if name not in CHOICES or name == "mesh"}
    valid = np.equal(gear_pair(**found, **soft).message, None)
    found = {name: column[valid] for name, column in found.items()}
    before = sampling.numbers(gear_pair, gear_pair(**found, **soft))
    for name in found.keys() - {"mesh"}:
        moved = found[name] + 1 if gear_pair.inputs[name].kind == "whole" else found[name] * 1.001
        after = sampling.numbers(gear_pair, gear_pair(**found | {name: moved}, **soft))
        assert (abs(after - before) > 0).any(), name


@pytest.mark.parametrize("name", CHOICES)
def test_every_option_of_a_choice_gives_its_own_rating(name):
    result = gear_pair(life=300, helix_angle=10, **{name: list(gear_pair.inputs[name].choices)})
    ratings = set(zip(result.gear_contact_safety, result.gear_bending_safety, strict=True))
    assert len(ratings) == len(gear_pair.inputs[name].choices)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"material": "normalized", "hardness": 300}, "pinion's hardness is 300.*110 to 210 HB"),
        ({"gear_material": "through-hardened", "gear_hardness": 400}, "gear's hardness is 400"),
        ({"helices": 2}, "double helical"),
        ({"pinion_offset": 10, "bearing_span": 100}, "bearing_span and shaft_diameter"),
        ({"center_distance": 30}, "gives the pinion 3 teeth"),
        ({"pinion_teeth": 30, "mate_teeth": 20}, "swap the two"),
        ({"mesh": "internal", "ratio": 1}, "needs more than its pinion"),
        ({"mesh": "internal", "cutter_teeth": 72}, r"its cutter \(72\)"),
        ({"profile_shift": -1, "mate_profile_shift": -2}, "no working pressure angle"),
        ({"pinion_teeth": 24, "center_distance": 230}, "192 mm apart"),
        ({"pinion_teeth": 24, "center_distance": 150}, "does not fit"),
        ({"mesh": "internal", "pinion_teeth": 14, "mate_teeth": 30}, "gear's tip circle lies inside"),
        ({"pinion_teeth": 10, "profile_shift": 1.2, "tip_alteration": 0}, "pinion's teeth are pointed"),
        ({"gear_addendum": 1.3}, "gear's tips reach 0.2 mm"),
        ({"pinion_teeth": 10}, "Involute interference"),
        ({"addendum": 0.5}, "contact ratio is 0.9"),
        ({"gear_tool_radius": 0.5}, "does not fit the gear's tool"),
        ({"gear_rim_thickness": 4.5}, "more than 4.5 mm"),
        ({"mesh": "internal", "gear_rim_thickness": 7}, "more than 7 mm"),
    ],
)
def test_a_pair_that_cannot_exist_names_its_cause(inputs, cause):
    with pytest.raises(InvalidDesign, match=cause):
        gear_pair(**inputs)
