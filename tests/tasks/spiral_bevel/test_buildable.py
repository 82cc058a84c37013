"""The limits and notes that keep a search from recommending a pair that cannot be built."""

import math

import pytest

from gearstudy.tasks import spiral_bevel
from tests.tasks.notes import notes_on

SHALLOW = {"dedendum": 1.12, "ratio": 1, "pinion_teeth": 40, "max_face_modules": 20}


@pytest.mark.parametrize(
    ("given", "margin"),
    [
        ({"pinion_thickness_shift": 0.1, "gear_thickness_shift": -0.05}, "backlash_margin"),
        ({"dedendum": 1.09, "pinion_tool_radius": 0.1, "gear_tool_radius": 0.1}, "tip_clearance_margin"),
        (SHALLOW | {"pinion_tool_radius": 0.45}, "fillet_margin"),
        (SHALLOW | {"gear_tool_radius": 0.45}, "fillet_margin"),
        ({"cutter_radius": 50}, "cutter_margin"),
    ],
)
def test_a_pair_that_does_not_fit_is_infeasible(given, margin):
    result = spiral_bevel(**given)
    assert result.min_margin == getattr(result, margin) < 0 <= getattr(spiral_bevel(), margin)
    assert f"{margin} >= 0" in spiral_bevel.limits


def test_the_fillet_margin_is_the_roll_length_between_the_mates_tip_and_the_form_point():
    """On the virtual gears of a mitre pair, from their radii."""
    beta, alpha = math.radians(25), math.radians(20)
    alpha_t = math.atan(math.tan(alpha) / math.cos(beta))
    r = 40 * math.sqrt(2) / math.cos(beta) / 2
    tip = 2 * r * math.sin(alpha_t) - math.sqrt((r + 1) ** 2 - (r * math.cos(alpha_t)) ** 2)
    form = r * math.sin(alpha_t) - (1.12 - 0.45 * (1 - math.sin(alpha))) / math.sin(alpha_t)
    assert spiral_bevel(**SHALLOW, gear_tool_radius=0.45).fillet_margin == pytest.approx(tip - form)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"face_width_ratio": 0.4}, "0.40 of the outer cone distance"),
        ({"spiral_angle": 10}, "Below 1"),
        ({"pinion_teeth": 9}, "only 9 teeth"),
        ({"pinion_teeth": 12, "ratio": 1.29}, "ratio of 1.25, -3.1%"),
        ({"gear_tool_radius": 0.06}, "gear_tool_radius = 0.06"),
        ({"loaded_flank": "coast"}, "pulls the pinion"),
    ],
)
def test_an_unusual_pair_gets_a_note_and_the_default_one_none(given, words):
    assert words in notes_on(spiral_bevel, **given)
    assert not notes_on(spiral_bevel)
