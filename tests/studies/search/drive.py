"""Runs a search on a plain function, as the study's driver would, and problems to run it on."""

import math

from gearstudy.studies._search.plan import choose_sampler
from gearstudy.studies._search.problem import Dimension, Outcome, Problem
from gearstudy.studies._search.search import Search

SAMPLERS = ("tpe", "cmaes", "nsga2", "random")
LEAST = (("loss", "minimize"),)

MIXED = (
    Dimension("x", -1, 2),
    Dimension("teeth", 10, 40, integer=True),
    Dimension("shift", -0.2, 0.6, step=0.1),
    Dimension("gap", 0.01, 100, log=True),
    Dimension("cycles", 1, 1000, log=True, integer=True),
    Dimension("module", choices=(2, 1, 1.25, 1.5)),
    Dimension("steel", choices=("soft", None, True)),
)


def mixed(x, teeth, shift, gap, cycles, module, steel):
    """Has every kind of outcome, and its least value, 0, inside the feasible part."""
    if teeth < 14:
        return Outcome(None)
    if x > 1.7:
        return Outcome(None, failed=True)
    loss = x**2 + (teeth / 20 - 1) ** 2 + shift**2 + math.log10(gap * cycles) ** 2 + module - 1
    return Outcome((loss + (steel is not None),), (shift - 0.3,))


def problem(dimensions, objectives=LEAST, constraints=(), seed=1, parallel=4):
    return Problem(tuple(dimensions), objectives, constraints, seed, parallel)


def start(sampler, problem, trials, journal=b""):
    return Search(problem, choose_sampler(sampler, problem, trials), trials, journal)


def finish(search, function, shuffle=None):
    """The parameters of all the trials. With `shuffle`, a `random.Random`, results come in any order."""
    waiting = search.untold()
    while not search.done:
        if (asked := search.step()) is not None:
            waiting |= asked
        else:
            number = shuffle.choice(list(waiting)) if shuffle else next(iter(waiting))
            search.report(number, function(**waiting.pop(number)))
    return [search.params(number) for number in range(search.asked)]


def feasible_values(trials, function):
    outcomes = [function(**params) for params in trials]
    return [o.values for o in outcomes if o.values and all(v <= 0 for v in o.violations)]
