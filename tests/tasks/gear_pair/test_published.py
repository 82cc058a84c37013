"""Published ratings hold to their rounding plus 0.1%. Values are text, which keeps their printed digits."""

import pytest

from gearstudy.tasks import gear_pair
from tests.tasks.gear_pair.cases import ISO_HELICAL, ISO_INTERNAL, ISO_SPUR, KISSSOFT

# "pinion / gear" where there are two.
ISO_TABLE = {
    "form_diameter": ("132.248 / 839.084", "127.91 / 847.59", "169.66 / 1212.79"),
    "transverse_contact_ratio": ("1.549", "1.66", "1.57"),
    "mesh_stiffness": ("17.466", "20.1", "20.8"),
    "applied_dynamic_factor": ("1.0029", "1.05", "1.10"),
    "applied_face_load_factor": ("1.1561", "1.92", "2.24"),
    "applied_root_face_load_factor": ("1.1253", "1.71", "1.89"),
    "applied_transverse_load_factor": ("1.000", "1.23", "1.24"),
    "applied_root_transverse_load_factor": ("1.000", "1.23", "1.31"),
    "contact_stress": ("1299.2 / 1299.2", "802 / 735", "572 / 568"),
    "contact_strength": ("1338.5 / 1414.5", "600 / 599", "662 / 660"),
    "form_factor": ("1.26 / 1.0673", "1.50 / 1.33", "1.35 / 1.14"),
    "stress_correction_factor": ("1.7884 / 2.0460", "1.82 / 2.06", "2.04 / 3.42"),
    "bending_stress": ("394.86 / 382.40", "110 / 111", "72 / 102"),
    "bending_strength": ("824.17 / 860.31", "540 / 533", "534 / 578"),
}
KISSSOFT_REPORT = {
    "gear_profile_shift": "0.0739",
    "tip_diameter": "45.692 / 163.973",
    "tip_thickness": "0.903 / 1.086",
    "pinion_specific_sliding": "-0.798",
    "span": "16.391 / 57.687",
    "ball_dimension": "46.471 / 164.916",
    "applied_root_face_load_factor": "1.242",
    "contact_stress": "942.39 / 942.39",
    "contact_strength": "819.21 / 671.10",
    "bending_stress": "222.22 / 258.28",
    "bending_strength": "715.51 / 638.64",
    "loss_factor": "0.105",
}


def assert_printed(result, printed):
    for name, text in printed.items():
        values = text.split(" / ")
        names = [name] if len(values) == 1 else [f"pinion_{name}", f"gear_{name}"]
        for output, value in zip(names, values, strict=True):
            rounding = 0.5 * 10 ** -len(value.partition(".")[2])
            assert abs(getattr(result, output) - float(value)) <= rounding + 1e-3 * abs(float(value)), output


@pytest.mark.parametrize(("column", "inputs"), list(enumerate([ISO_HELICAL, ISO_SPUR, ISO_INTERNAL])))
def test_a_worked_example_of_iso_6336_30_is_reproduced(column, inputs):
    assert_printed(gear_pair(**inputs), {name: row[column] for name, row in ISO_TABLE.items()})


def test_the_inspection_sizes_of_the_worked_examples_hold_to_a_few_microns():
    assert gear_pair(**ISO_HELICAL).gear_span == pytest.approx(307.943, abs=0.002)
    assert gear_pair(**ISO_SPUR).gear_span == pytest.approx(283.000, abs=0.002)
    ring = gear_pair(**ISO_INTERNAL)
    assert ring.gear_ball_dimension == pytest.approx(1154.900, abs=0.005)
    assert ring.gear_span is None and ring.gear_span_teeth is None


def test_the_helical_report_of_kisssoft_is_reproduced():
    assert_printed(gear_pair(**KISSSOFT), KISSSOFT_REPORT)
    assert gear_pair(**KISSSOFT | {"flank_roughness": 0.018}).applied_friction == pytest.approx(
        0.101, abs=1e-3
    )


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({}, (1.0733, 1.4432, 1.3978, 1.4753, 3.9100, 4.0227, 0.56901, 0.02871)),
        (
            {"mesh": "internal", "helix_angle": 12, "face_width": 30, "profile_shift": 0.3}
            | {"mate_profile_shift": -0.5, "life": 5, "speed": 100, "gear_material": "nitrided"},
            (1.0034, 1.2656, 2.9896, 2.1767, 6.1795, 4.0561, 0.023047, -0.00939),
        ),
        (
            {"center_distance": 100, "module": 2, "helix_angle": 8, "face_width": 25, "profile_shift": 0.3}
            | {"torque": 40, "speed": 19000, "accuracy_grade": 4},
            (2.0279, 1.3050, 1.4713, 1.5435, 3.6520, 4.0471, 0.33406, -0.1519),
        ),
    ],
    ids=["defaults", "short-lived helical ring", "in resonance"],
)
def test_a_separate_implementation_of_the_formulas_agrees(inputs, expected):
    result = gear_pair(**inputs)
    names = [
        "applied_dynamic_factor",
        "applied_face_load_factor",
        "pinion_contact_safety",
        "gear_contact_safety",
    ]
    names += ["pinion_bending_safety", "gear_bending_safety", "power_loss", "min_margin"]
    assert [getattr(result, name) for name in names] == pytest.approx(expected, rel=1e-3)
