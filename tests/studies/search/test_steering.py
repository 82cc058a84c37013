"""The samplers find optima that are known in closed form, and go on when nothing is any good."""

import math

import moocore
import pytest

from gearstudy.studies._search.problem import Dimension, Outcome
from tests.studies.search.drive import LEAST, SAMPLERS, feasible_values, finish, problem, start

pytestmark = pytest.mark.filterwarnings("error")

PLANE = (Dimension("x", -2, 2), Dimension("y", -2, 2))
TWO = (("a", "minimize"), ("b", "maximize"))
BUDGETS = {"tpe": 150, "cmaes": 400, "nsga2": 800}


def best(sampler, function, dimensions=PLANE, constraints=(), objectives=LEAST):
    search = start(sampler, problem(dimensions, objectives, constraints), BUDGETS[sampler])
    return sorted(feasible_values(finish(search, function), function))


@pytest.mark.parametrize("sampler", BUDGETS)
def test_constraints_lead_to_a_feasible_part_that_chance_would_miss(sampler):
    """The disc holds 0.05 % of the plane, and the objective pulls away from it."""

    def function(x, y):
        return Outcome((x + y,), (math.hypot(x - 1, y - 1) - 0.05,))

    assert best(sampler, function, constraints=("disc",))[0][0] == pytest.approx(2 - 0.05 * 2**0.5, abs=0.02)


@pytest.mark.parametrize("sampler", BUDGETS)
def test_the_unit_of_a_constraint_changes_nothing(sampler):
    def trials(unit):
        search = start(sampler, problem(PLANE, constraints=("a", "b")), 40 if sampler == "tpe" else 150)
        return finish(search, lambda x, y: Outcome((x,), (unit * (1.5 - x), (1.5 - y) / unit)))

    assert trials(1) == trials(2**30)


@pytest.mark.parametrize("sampler", BUDGETS)
@pytest.mark.parametrize("failed", [False, True])
def test_the_optimum_at_the_edge_of_the_designs_that_exist_is_found(sampler, failed):
    def function(x, y):
        return Outcome((x - y**2,)) if x <= 0.5 else Outcome(None, failed=failed)

    assert best(sampler, function, objectives=(("gain", "maximize"),))[-1][0] == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("sampler", BUDGETS)
def test_choices_and_the_end_of_a_range_are_found_exactly(sampler):
    dimensions = [
        Dimension("x", 1.15, 1.35),
        Dimension("module", choices=(3, 1, 8, 1.25, 6, 1.5, 5, 2, 4, 2.5)),
        Dimension("steel", choices=("a", "b", "c", "d")),
    ]
    values = best(
        sampler, lambda x, module, steel: Outcome((x + abs(module - 2.5) + (steel != "c"),)), dimensions
    )
    assert values[0] == (1.15,)


def test_cmaes_restarts_its_way_from_a_broad_peak_to_a_higher_one():
    def function(x, y):
        return Outcome((min(1 + 0.2 * (x**2 + y**2), 3 * ((x - 1.2) ** 2 + (y + 1.2) ** 2)),))

    trials = finish(start("cmaes", problem(PLANE), 2500), function)
    assert min(feasible_values(trials, function))[0] < 1e-6


@pytest.mark.parametrize(("sampler", "trials", "share"), [("tpe", 200, 0.85), ("nsga2", 1500, 0.99)])
def test_the_front_of_zdt1_is_found(sampler, trials, share):
    """Zitzler, Deb and Thiele's first problem: the front f₂ = 1 − √f₁ has a hypervolume of 2/3."""

    def function(x, y, z):
        g = 1 + 4.5 * (y + z)
        return Outcome((x, math.sqrt(x * g) - g))

    search = start(sampler, problem([Dimension(name, 0, 1) for name in "xyz"], TWO), trials)
    points = [(a, -b) for a, b in feasible_values(finish(search, function), function)]
    assert moocore.hypervolume(points, ref=[1, 1]) > share * 2 / 3


def test_a_front_that_spans_decades_is_filled_in_each():
    def function(x, y):
        return Outcome((x + y**2, 10 ** (2 * x)))

    trials = finish(start("nsga2", problem(PLANE, TWO), 1500), function)
    assert {math.floor(2 * params["x"]) for params in trials[-300:]} >= set(range(-4, 4))


HOPELESS = {
    "invalid": lambda x, count: Outcome(None),
    "failed": lambda x, count: Outcome(None, failed=True),
    "infeasible": lambda x, count: Outcome((x,) * count, (1.0,)),
    "infinitely infeasible": lambda x, count: Outcome((x,) * count, (math.inf,)),
    "infinite": lambda x, count: Outcome((math.copysign(math.inf, x),) * count, (-math.inf,)),
    "enormous": lambda x, count: Outcome((x * 8e307,) * count, (x * 8e307,)),
    "not a number": lambda x, count: Outcome((math.nan if x > 0 else x,) * count, (math.nan,)),
    "flat": lambda x, count: Outcome((0.0,) * count, (0.0,)),
}


@pytest.mark.parametrize("kind", HOPELESS)
@pytest.mark.parametrize(
    ("sampler", "goal"), [*((name, LEAST) for name in SAMPLERS), ("tpe", TWO), ("nsga2", TWO)], ids=str
)
def test_a_search_goes_on_whatever_it_is_told(sampler, goal, kind):
    count = {"tpe": 40, "cmaes": 250}.get(sampler, 100)
    search = start(sampler, problem(PLANE, goal, ("limit",)), count)
    trials = finish(search, lambda x, y: HOPELESS[kind](x, len(goal)))
    assert len({tuple(params.values()) for params in trials}) == count
