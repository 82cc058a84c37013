"""Against a separate NumPy implementation of the same method, with its own meshes and cuts."""

import math

import pytest
from pytest import approx

from gearstudy.tasks import loaded_contact
from tests.tasks.loaded_contact.cases import BEST_KNOWN, NINE_CASES, QUIET_HELICAL

NAMES = [
    *(
        "te_mean",
        "te_peak_to_peak",
        "te_harmonic_1",
        "mesh_stiffness",
        "contact_pressure",
        "face_load_factor",
    ),
    *("tip_load_share", "max_load_share", "pinion_root_stress", "gear_root_stress", "loss_factor"),
]
DEEP_TEETH = {"pinion_teeth": 40, "addendum": 1.3, "dedendum": 1.55, "torque": 1500}
CROWNED = {"tip_relief": 15, "relief_shape": "parabolic", "pinion_lead_crown": 6, "misalignment": -15}
ROWS = {
    "defaults": ({}, [11.20, 4.896, 1.840, 21.30, 829.4, 1.011, 4.66, 1, 135.9, 123.9, 0.1351]),
    "relieved": (
        {"tip_relief": 12, "tip_relief_length": 1.6},
        [14.44, 1.468, 0.597, 20.45, 851.5, 1.011, 0.01, 1, 140.6, 130.1, 0.0985],
    ),
    "misaligned": (
        {"misalignment": 20, "gear_end_relief": 8},
        [11.39, 5.082, 1.846, 20.00, 1195, 2.561, 5.05, 1, 202.4, 182.2, 0.1362],
    ),
    "deep teeth": (DEEP_TEETH, [18.83, 3.094, 1.739, 22.16, 658.7, 1.012, 3.66, 0.565, 163.0, 158.4, 0.1119]),
    "helical": (
        {"helix_angle": 20},
        [11.73, 0.779, 0.331, 18.71, 1015, 1.043, 4.25, 0.581, 102.8, 95.5, 0.1435],
    ),
    "helical and crowned": (
        {"helix_angle": 20} | CROWNED,
        [15.10, 0.536, 0.227, 16.69, 870.5, 1.435, 0, 0.728, 147.3, 144.4, 0.1152],
    ),
}


def assert_agrees(inputs, expected):
    found = loaded_contact(**inputs)
    for name, value in expected.items():
        if "peak_to_peak" in name or "harmonic" in name or name == "te_by_torque":
            tolerance = 0.04 * value + 0.003 * found.te_mean
        elif "pressure" in name:
            has_sharp_tips = "helix_angle" in inputs and "tip_relief" not in inputs
            tolerance = (0.08 if has_sharp_tips else 0.03) * value
        else:
            tolerance = 0.3 if "tip_load_share" in name else 0.015 * value
        assert getattr(found, name) == approx(value, abs=tolerance), name
    return found


@pytest.mark.parametrize(("inputs", "values"), ROWS.values(), ids=ROWS)
def test_the_nominal_case_matches_the_separate_implementation(inputs, values):
    assert_agrees(inputs, dict(zip(NAMES, values, strict=True)))


def test_the_higher_harmonics_match():
    assert_agrees({}, {"te_harmonic_2": 1.237, "te_harmonic_3": 0.785})


@pytest.mark.parametrize(
    ("inputs", "ratios"),
    [({}, (1.7068, 0)), (DEEP_TEETH, (2.2766, 0)), ({"helix_angle": 20}, (1.5619, 1.3609))],
)
def test_the_contact_ratios_match(inputs, ratios):
    found = loaded_contact(**inputs)
    assert (found.transverse_contact_ratio, found.overlap_ratio) == approx(ratios, rel=1e-4)
    teeth = 4 * inputs.get("pinion_teeth", 24)
    assert found.design_center_distance == approx(
        2 * teeth / math.cos(math.radians(inputs.get("helix_angle", 0)))
    )


@pytest.mark.parametrize(
    ("modification", "values"),
    [
        ({}, [1.143, 0.456, 1880, 2.181, 7.12, 392.6, 332.3]),
        (BEST_KNOWN, [0.436, 0.229, 1348, 1.867, 0.48, 373.3, 337.7]),
    ],
)
def test_the_worst_of_nine_cases_matches(modification, values):
    names = ["te_peak_to_peak", "te_harmonic_1", "contact_pressure", "face_load_factor", "tip_load_share"]
    names = [f"worst_{name}" for name in (*names, "pinion_root_stress", "gear_root_stress")]
    found = assert_agrees(QUIET_HELICAL | NINE_CASES | modification, dict(zip(names, values, strict=True)))
    assert found.torques == approx([100, 200, 300])
    if modification:
        for ours, theirs in zip(found.te_by_torque, [0.436, 0.254, 0.389], strict=True):
            assert ours == approx(theirs, abs=0.04 * theirs + 0.003 * found.te_mean)


@pytest.mark.parametrize(("share", "stiffness"), [(0.3, 14.4), (0.6, 21.3), (0.8, 25.6)])
def test_a_larger_bore_stiffens_the_mesh(share, stiffness):
    assert_agrees(
        {"pinion_bore_diameter": share * 86, "gear_bore_diameter": share * 278}, {"mesh_stiffness": stiffness}
    )
