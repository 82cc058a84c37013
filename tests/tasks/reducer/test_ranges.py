import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, reducer
from tests.tasks import sampling

SPANS = {
    name: (i.default / 3, i.default * 3)
    for name, i in reducer.inputs.items()
    if i.kind == "real" and i.default
}
SPANS = {name: span for name, span in SPANS.items() if reducer.inputs[name].le is None}
SPANS |= {name: (0.01, 100) for name in reducer.inputs if name.endswith("_gap")}
SPANS |= {"torque": (0.01, 1e5), "power": (0.001, 1e4), "speed": (1, 1e5), "module": (0.2, 30)}
SPANS |= {
    "pinion_teeth": (10, 500),
    "ratio": (1, 20),
    "temperature_limit": (150, 500),
    "shaft_wall": (0.1, 70),
}
SPANS |= {"pinion_shaft_diameter": (19, 120), "gear_shaft_diameter": (19, 120)}
ARRANGEMENTS = ["opposite_overhung", "single_side_overhung", "straddle"]


def designs(count, seed):
    return sampling.random_designs(reducer, count, seed, SPANS)


def numeric(given):
    return {name: column for name, column in given.items() if column.dtype == float}


def test_every_design_in_range_is_rated_or_explained():
    result = reducer(**designs(10_000, 1))
    valid = sampling.assert_finite_or_explained(reducer, result)
    assert valid.mean() > 0.4
    for name in reducer.outputs:
        if not name.endswith(("_margin", "contact_temperature")):
            assert (getattr(result, name)[valid] > 0).all(), name
    margins = [getattr(result, limit.removesuffix(" >= 0")) for limit in reducer.limits]
    assert len(margins) == 19
    np.testing.assert_array_equal(result.min_margin, np.min(margins, axis=0))


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_a_design_does_not_depend_on_its_batch(arrangement):
    many = numeric(designs(2000, 2)) | {"arrangement": np.full(2000, arrangement)}
    sampling.assert_independent_of_the_batch(reducer, many, alone=40)


def test_choices_may_vary_from_design_to_design():
    sampling.assert_independent_of_the_batch(reducer, designs(30, 3), alone=30)


@pytest.mark.parametrize("exponent", [0.5, 1, 2])
def test_a_fixed_input_equals_a_repeated_one(exponent):
    fixed = {"merit_exponent": exponent, "tooth_weibull_slope": exponent, "tooth_load_life_exponent": 2}
    varied = {"module": np.linspace(1, 3, 3000), "pinion_teeth": 20 + np.arange(3000) % 400}
    sampling.assert_fixed_equals_repeated(reducer, fixed, varied)


def test_every_input_moves_some_output():
    sampling.assert_every_input_matters(
        reducer, numeric(designs(20, 4)) | {"placement": np.array(["gap", "distance"] * 10)}
    )


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"pinion_teeth": 9}, "pinion_teeth = 9 is out of range"),
        ({"module": np.inf}, "module = .* must be a finite number"),
        ({"arrangement": "stradle"}, "Did you mean 'straddle'"),
        ({"temperature_limit": 50}, "temperature_limit = 50 °C must be above oil_temperature = 50"),
        ({"pinion_shaft_diameter": 15}, "pinion_shaft_diameter = 15 mm .* 'roller_300', 20 to 120 mm"),
        ({"gear_shaft_diameter": 120.01}, "gear_shaft_diameter = 120.01 mm is outside"),
        (
            {"gear_shaft_diameter": 22, "far_bearing": "roller_100"},
            "far_bearing = 'roller_100', 25 to 120 mm",
        ),
        (
            {"arrangement": "opposite_overhung", "gear_far_distance": 69.85},
            "gear_far_distance = 69.85 mm must",
        ),
        ({"arrangement": "single_side_overhung", "pinion_near_distance": 99}, "pinion_near_distance = 99 mm"),
        ({"torque": 1e-60}, "floating-point"),
    ],
)
def test_each_cause_of_an_invalid_design(given, cause):
    with pytest.raises(InvalidDesign, match=cause):
        reducer(**given)


@pytest.mark.parametrize(
    ("given", "margin"),
    [
        ({"pinion_teeth": 12}, "interference_margin"),
        ({"module": 1}, "pinion_rim_margin"),
        ({"module": 1.5}, "bearing_clearance_margin"),
        ({"gear_near_distance": 5}, "gear_near_margin"),
        ({"pinion_far_distance": 5}, "pinion_far_margin"),
    ],
)
def test_parts_that_collide_are_infeasible_but_computed(given, margin):
    assert getattr(reducer(**given), margin) < 0 <= getattr(reducer(), margin)


def test_each_limit_is_met_exactly_at_its_own_value():
    r = reducer(gear_shaft_diameter=60)
    limits = {
        "bending_margin": {"allowed_bending_stress": r.bending_stress},
        "contact_margin": {"allowed_contact_stress": r.contact_stress},
        "tip_contact_margin": {"allowed_contact_stress": r.tip_contact_stress},
        "pv_margin": {"pv_limit": r.pv},
        "temperature_margin": {"temperature_limit": r.contact_temperature},
    }
    for member in ("pinion", "gear"):
        for what in ("shaft_stress", "slope", "deflection"):
            limits[f"{member}_{what}_margin"] = {f"{what}_limit": getattr(r, f"{member}_{what}")}
    for margin, limit in limits.items():
        assert getattr(reducer(gear_shaft_diameter=60, **limit), margin) == 0, margin


def test_quantities_as_engineers_write_them():
    written = reducer(
        torque="600 lb-in",
        module="14 DP",
        face_width="5/8 in",
        oil_temperature="122 °F",
        pv_limit="3.5 GPa*m/s",
        thermal_contact_coefficient="13600 N/(m*s^0.5*K)",
    )
    for name in ("merit", "pv_margin", "contact_temperature"):
        assert getattr(written, name) == pytest.approx(getattr(reducer(), name), rel=1e-3)
    assert reducer(power=reducer().input_power).input_torque == pytest.approx(67.79)
