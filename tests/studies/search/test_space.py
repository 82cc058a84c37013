"""Every kind of input, in every sampler."""

import math
from collections import Counter

import numpy as np
import pytest

from gearstudy.studies._search.problem import Dimension, Outcome
from gearstudy.studies._search.space import Space, UnitAxis
from tests.studies.search.drive import MIXED, SAMPLERS, finish, mixed, problem, start

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = (
    Dimension("only", choices=(3,)),
    Dimension("text", choices=("a",)),
    Dimension("flag", choices=(False, True)),
    Dimension("huge", -1e308, 1e308),
    Dimension("narrow", 1, 1 + 1e-15),
    Dimension("decades", 1e-300, 1e300, log=True),
    Dimension("many", 0, 10**15, integer=True),
    Dimension("fives", 25, 80, step=5, integer=True),
    Dimension("fine", 0, 1, step=1e-9),
)


def admits(dimension, value):
    if dimension.choices:
        return any(value is choice for choice in dimension.choices)
    steps = (value - dimension.low) / dimension.step if dimension.step else 0
    on_grid = steps == pytest.approx(round(steps), abs=1e-6)
    return (
        type(value) is (int if dimension.integer else float)
        and dimension.low <= value <= dimension.high
        and on_grid
    )


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_values_are_plain_in_range_and_free_of_noise(sampler):
    trials = finish(start(sampler, problem(MIXED, constraints=("shift <= 0.3",)), 70), mixed)
    assert all(admits(dimension, params[dimension.name]) for params in trials for dimension in MIXED)
    assert {str(params["shift"]) for params in trials} <= {str(tenths / 10) for tenths in range(-2, 7)}


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("dimensions", [*([d] for d in MIXED + AWKWARD), AWKWARD], ids=lambda ds: ds[-1].name)
def test_any_dimension_works_alone_or_with_others(sampler, dimensions):
    search = start(sampler, problem(dimensions), 14 if sampler == "tpe" else 50)
    trials = finish(search, lambda **params: Outcome((len(str(params)),)))
    assert all(admits(dimension, params[dimension.name]) for params in trials for dimension in dimensions)


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_no_design_repeats_until_all_are_tried(sampler):
    small = [
        Dimension("a", 1, 5, integer=True, log=True),
        Dimension("b", 0, 0.3, step=0.1),
        Dimension("c", choices=("x", "y", "z")),
    ]
    trials = finish(start(sampler, problem(small), 70), lambda a, b, c: Outcome((a + b,)))
    assert len(trials) == 70
    assert len({tuple(params.values()) for params in trials[:60]}) == 5 * 4 * 3


def test_a_list_of_numbers_lies_along_its_axis_in_order_of_size():
    axis = UnitAxis(Dimension("module", choices=(2, 1, 1.25, 1.5)))
    assert [axis.value(axis.at(place)) for place in (0.1, 0.3, 0.6, 0.9)] == [1, 1.25, 1.5, 2]


@pytest.mark.parametrize("dimension", MIXED, ids=lambda d: d.name)
def test_a_value_is_found_again_at_its_place(dimension):
    axis = UnitAxis(dimension)
    for place in np.random.default_rng(0).uniform(-0.1, 1.1, 200).tolist():
        assert axis.at(axis.place(axis.at(place))) == pytest.approx(axis.at(place), rel=1e-12, abs=1e-15)


def test_a_spread_fills_each_decade_and_each_level_evenly():
    space = Space([Dimension("gap", 0.01, 100, log=True), Dimension("teeth", 10, 13, integer=True)])
    gaps, teeth = zip(*space.spread(40, np.random.default_rng(0)), strict=True)
    assert Counter(math.floor(math.log10(gap)) for gap in gaps) == {-2: 10, -1: 10, 0: 10, 1: 10}
    assert Counter(teeth) == {10: 10, 11: 10, 12: 10, 13: 10}
