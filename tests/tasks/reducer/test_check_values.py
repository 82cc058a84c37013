import pytest

from gearstudy.tasks import reducer

NAMES = ["arrangement", "pinion_teeth", "module", "face_width"]
NAMES += [
    f"{s}_{what}" for s in ("pinion", "gear") for what in ("shaft_diameter", "near_distance", "far_distance")
]
# The paper's Figs. 4 to 7.
DESIGNS = [
    dict(zip(NAMES, values, strict=True))
    for values in [
        ("opposite_overhung", 68, 3.175, 4.7625, 90, 47.625, 174.625, 85, 47.625, 158.75),
        ("opposite_overhung", 48, 1.5875, 19.05, 65, 60.325, 133.35, 70, 63.5, 127),
        ("single_side_overhung", 46, 2.1167, 12.7, 55, 44.45, 133.35, 60, 50.8, 133.35),
        ("straddle", 50, 1.8143, 15.875, 55, 69.85, 98.425, 55, 69.85, 98.425),
    ]
]
# From a separate implementation of the same method.
EXPECTED = {
    "volume": (103.85e6, 11.574e6, 9.1615e6, 10.322e6),
    "mass": (20.058, 9.7911, 8.6319, 9.0588),
    "dynamic_factor": (1.6212, 1.3764, 1.4238, 1.4095),
    "geometry_factor": (0.47304, 0.44504, 0.44117, 0.44865),
    "bending_stress": (142.33, 181.96, 167.17, 163.03),
    "contact_stress": (582.17, 764.19, 745.67, 710.99),
    "tip_contact_stress": (443.14, 605.07, 594.19, 559.72),
    "pv": (614.22, 411.55, 537.44, 436.18),
    "flash_temperature": (11.251, 8.5698, 11.039, 8.7717),
    "pinion_near_load": (918.88, 3457.6, 2222.7, 930.29),
    "gear_shaft_stress": (6.8641, 12.466, 15.257, 17.813),
    "pinion_slope": (0.60469e-3, 4.3790e-3, 4.3316e-3, 3.6262e-3),
    "pinion_deflection": (0.16099e-3, 1.3685e-3, 1.0484e-3, 1.1876e-3),
    "pinion_life": (1.433e8, 1.278e6, 2.014e6, 4.561e6),
    "pinion_far_life": (9.369e8, 8.280e5, 3.373e6, 4.767e6),
    "system_life": (1.142e8, 4.493e5, 1.256e6, 2.464e6),
    "mean_life": (2.684e8, 1.879e6, 3.521e6, 7.662e6),
    "merit": (0.02970, 1.291, 7.120, 9.371),
}
LEAST_MARGIN = [
    ("pinion_near", -0.0029),
    ("pinion_rim", 0.0013),
    ("pinion_slope", 0.0374),
    ("bearing_clearance", 0.0814),
]
PRESET = {"bearing_load_factor": 3.5, "tooth_life_factor": 0.045}
PRESET_MEAN_LIFE = (1.164e7, 63_470, 141_100, 300_200)
PAPER = {"volume": (103.98e6, 11.63e6, 9.18e6, 10.32e6), "mass": (20.2, 9.62, 8.53, 9.57)}


@pytest.mark.parametrize("number", range(4))
def test_the_papers_four_reducers_are_reproduced(number):
    result = reducer(**DESIGNS[number])
    expected = {name: values[number] for name, values in EXPECTED.items()}
    assert {name: getattr(result, name) for name in EXPECTED} == pytest.approx(expected, rel=5e-4)
    name, margin = LEAST_MARGIN[number]
    assert result.min_margin == getattr(result, f"{name}_margin") == pytest.approx(margin, abs=1e-4)
    assert reducer(**DESIGNS[number], **PRESET).mean_life == pytest.approx(PRESET_MEAN_LIFE[number], rel=5e-4)
    assert result.volume == pytest.approx(PAPER["volume"][number], rel=0.005)
    assert result.mass == pytest.approx(PAPER["mass"][number], rel=0.06)


def test_the_defaults_are_the_papers_straddle_mounted_reducer():
    assert reducer() == reducer(**DESIGNS[3])


@pytest.mark.parametrize(
    ("arrangement", "teeth", "module", "face", "shaft", "far_gaps", "merit"),
    [
        ("opposite_overhung", 48, 1.606, 18.35, 55, (27.9, 22), 4.548),
        ("single_side_overhung", 55, 1.516, 17.72, 55, (39.4, 39.4), 27.71),
        ("straddle", 47, 1.542, 20.25, 35, (0, 0), 271.2),
    ],
)
def test_the_best_known_reducers_have_their_merit(arrangement, teeth, module, face, shaft, far_gaps, merit):
    result = reducer(
        arrangement=arrangement,
        pinion_teeth=teeth,
        module=module,
        face_width=face,
        pinion_shaft_diameter=shaft,
        gear_shaft_diameter=shaft,
        placement="gap",
        pinion_far_gap=far_gaps[0],
        gear_far_gap=far_gaps[1],
    )
    assert result.merit == pytest.approx(merit, rel=5e-4)
    assert result.min_margin == result.pinion_near_margin == result.gear_near_margin == 0
