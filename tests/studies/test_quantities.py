"""Numbers as a person reads them."""

import numpy as np
import pytest

from gearstudy.studies._quantities import _LADDERS, show_quantity, show_result, show_results
from gearstudy.tasks._declare.units import convert, split_quantity


@pytest.mark.parametrize(
    ("value", "unit", "shown"),
    [
        (5555790.0, "mm^3", "5.56 L"),
        (730973.0, "Hz", "731 kHz"),
        (1.6395e-05, "mm", "16.4 nm"),
        (-0.0045, "mm", "-4.5 µm"),
        (0.064827, "mm", "0.064827 mm"),
        (0.0, "mm", "0 mm"),
        (3e-15, "mm", "3e-15 mm"),
        (float("inf"), "hours", "inf hours"),
        (418852239.0, "hours", "419 million hours"),
        (1234567.0, "furlongs", "1,234,567 furlongs"),
        (1.6e-5, "", "0.000016"),
        ([0.0, 2e5, None], "Hz", "3 values, 0 to 200 kHz"),
    ],
)
def test_a_result_takes_the_unit_that_suits_it(value, unit, shown):
    assert show_result(value, unit) == shown


def test_an_input_keeps_its_digits():
    assert show_quantity(206843.0, "MPa", 10) == "206.843 GPa"


def test_results_side_by_side_share_a_unit_and_stay_distinct():
    assert show_results([5555790.0, 5557100.0, 9e5], "mm^3") == ["5.556 L", "5.557 L", "0.9 L"]


@pytest.mark.parametrize("unit", [unit for unit in _LADDERS if unit != "hours"])
def test_what_is_shown_reads_back_as_the_same_quantity(unit):
    for value in (10 ** np.random.default_rng(0).uniform(-9, 12, 60)).tolist():
        shown = show_quantity(value, unit, 10).replace(",", "")
        assert convert(*split_quantity(shown), unit) == pytest.approx(value, rel=1e-8), shown
