"""The limits and notes on a gear's proportions, and the refusal of a model that is too large."""

import math
import tracemalloc

import pytest

from gearstudy.tasks import InvalidDesign, tooth_vibration
from gearstudy.tasks._tooth_vibration import solution
from tests.tasks.notes import notes_on
from tests.tasks.tooth_vibration.cases import EIGHTEEN_TEETH

STANDARD = EIGHTEEN_TEETH | {"profile": "involute"}
SIXTY_TEETH = {"profile": "involute", "teeth": 60, "root_radius": 28.75, "tip_radius": 31}


def test_a_standard_involute_has_the_textbook_top_land_and_no_notes():
    result = tooth_vibration(**STANDARD)
    tip_angle = math.acos(27 * math.cos(math.radians(20)) / 30)
    land = 60 * (math.pi / 36 + 0.014904 - math.tan(tip_angle) + tip_angle)
    assert (result.equivalent_module, result.tip_thickness) == pytest.approx((3, land), rel=1e-4)
    assert min(result.backlash_margin, result.tip_thickness_margin, result.rim_margin) > 0
    assert not notes_on(tooth_vibration, **STANDARD)


def test_a_round_tip_is_measured_a_tenth_of_a_module_down():
    """Where the tip arc, of radius 0.20585 mm, crosses that circle."""
    result, rho = tooth_vibration(profile="arcs"), 0.20585
    radius, centre = 1.001 - 0.1 * result.equivalent_module, 1.001 - rho
    angle = math.acos((radius**2 + centre**2 - rho**2) / (2 * radius * centre))
    assert result.tip_thickness == pytest.approx(2 * radius * angle, rel=1e-4)


@pytest.mark.parametrize(
    ("given", "margin"),
    [
        ({"profile": "s"}, "backlash_margin"),
        (STANDARD | {"pressure_angle": 33}, "tip_thickness_margin"),
        ({"bore_radius": 0.55}, "rim_margin"),
    ],
)
def test_a_loose_pair_a_thin_tip_and_a_thin_rim_are_infeasible(given, margin):
    assert getattr(tooth_vibration(**given), margin) < 0 < getattr(tooth_vibration(), margin)
    assert f"{margin} >= 0" in tooth_vibration.limits


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "7.6% of a pitch: these flanks are not conjugate"),
        ({}, "The backlash is 5.49 degrees"),
        ({"profile": "involute"}, "the contact ratio is below 1"),
        ({"clearance": 0.01}, "clears the mate's root by only 0.00411 mm"),
        (STANDARD | {"face_width": 3}, "thin disc"),
    ],
)
def test_what_an_engineer_would_question_gets_a_note(given, words):
    assert words in notes_on(tooth_vibration, **given)


@pytest.mark.parametrize("bore", [0.3, 10])
def test_a_model_too_large_for_memory_is_refused_before_it_is_assembled(bore, monkeypatch):
    monkeypatch.delattr(solution, "CyclicModel")
    with pytest.raises(InvalidDesign, match=r"up to [\d.]+ GB.*max_memory = 1 GB.*refinement = 6"):
        tooth_vibration(**SIXTY_TEETH, bore_radius=bore, refinement=6, modes=150)


def test_the_memory_estimate_covers_the_arrays_that_a_solution_allocates():
    given = SIXTY_TEETH | {"bore_radius": 3, "modes": 150}
    tracemalloc.start()
    try:
        tooth_vibration(**given)
        peak = tracemalloc.get_traced_memory()[1] / 1e9
    finally:
        tracemalloc.stop()
    with pytest.raises(InvalidDesign, match="max_memory"):
        tooth_vibration(**given, max_memory=peak)
    assert tooth_vibration(**given, max_memory=3 * peak).first_frequency > 0
