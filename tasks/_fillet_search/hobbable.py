"""The cutter tip that generates the fillet of least tension."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.outline import rack_shape
from gearstudy.tasks._fillet_search.descent import descend
from gearstudy.tasks._fillet_search.family import Family
from gearstudy.tasks._fillet_search.limits import least_feasible
from gearstudy.tasks._fillet_search.meshes import CLOSE, FINAL, ROUGH
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._fillet_search.trial import Candidate, Trial
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet, fitted_radius
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import largest_tip, rack_cut

_KNOTS, _COAST_KNOTS = 8, 5
# The last variable is this many times the tip's width, which makes it about as strong as the others.
_WIDTH_SCALE = 3.0


def hobbable(problem: SearchProblem) -> Optimum:
    largest = largest_tip(problem.pair.gear)
    problem = replace(problem, min_radius=fitted_radius("min_radius", problem.min_radius, largest))
    if problem.pair.gear.two_sided:
        return _two_sided(problem, largest)
    narrowest, reach = problem.min_radius / largest, np.full(_KNOTS - 1, 6.0)
    bounds = np.append(-reach, _WIDTH_SCALE * narrowest), np.append(reach, _WIDTH_SCALE)
    family = Family(problem, lambda x: _shape(problem.pair, x), bounds)
    # A round tip's width is its share of the largest radius.
    rounds = [tip for width in narrowest + (1 - narrowest) * steps(6) if (tip := _round_tip(family, width))]
    if not rounds:
        family.require(np.append(0 * reach, _WIDTH_SCALE))
    best, history = descend(family, rounds)
    # Where the limits leave little room, a round tip right at them may be as good.
    rival = _best_round_tip(family, rounds)
    if rival and rival.tension(CLOSE) < 1.02 * history[-1] and rival.tension(FINAL) < best.tension(FINAL):
        best = rival
        history.append(min(history[-1], rival.tension(CLOSE)))
    return family.optimum(best, history)


def _shape(pair: Pair, x: Floats) -> Candidate:
    """x is ln ρ at each knot but the last, less its value there, and then the tip's width."""
    *shape, width = x.tolist()
    cutter = Cutter(pair.gear, np.array([*shape, 0]), width / _WIDTH_SCALE)
    draw = partial(rack_cut, pair.gear, cutter.tip, intervals=192)
    return Candidate(rack_shape(cutter.log_radii), draw, cutter.log_radii, cutter)


def _round_tip(family: Family, width: float) -> Trial | None:
    return family.trial(np.append(np.zeros(_KNOTS - 1), _WIDTH_SCALE * min(width, 1)))


def _best_round_tip(family: Family, rounds: list[Trial]) -> Trial | None:
    """Of those that clear the mate: `rounds`, and between them any that only just does."""
    needed = least_feasible(family.problem.min_clearance)
    clearing = [tip for tip in rounds if tip.clearance >= needed]
    for inside, outside in pairwise(rounds):
        if inside.clearance >= needed > outside.clearance:
            beyond = outside.x[-1]
            for _ in range(12):
                middle = (inside.x[-1] + beyond) / 2
                tip = _round_tip(family, middle / _WIDTH_SCALE)
                inside, beyond = (tip, beyond) if tip and tip.clearance >= needed else (inside, middle)
            clearing.append(inside)
    return min(clearing, key=lambda tip: tip.tension(ROUGH), default=None)


def _two_sided(problem: SearchProblem, largest: float) -> Optimum:
    """Each corner has a curve of its own, and the search also shares the tip's width between them."""
    gear, reach = problem.pair.gear, np.full(_KNOTS + _COAST_KNOTS - 2, 6.0)
    narrowest = problem.min_radius / largest
    low, high = _WIDTH_SCALE * np.array([[narrowest, 0.02], [1, 0.98]])
    family = Family(
        problem, partial(_two_sided_shape, gear), (np.append(-reach, low), np.append(reach, high))
    )
    # Round corners: equal ones, and then with a coast corner of nearly the least radius.
    drive, coast = ((1 - math.sin(angle)) / math.cos(angle) for angle in gear.angles)
    guesses = []
    for width in narrowest + (1 - narrowest) * steps(6):
        equal = coast / (drive + coast)
        for coast_share in (equal, equal * min(1.2 * narrowest / width, 1)):
            guesses.append(np.append(0 * reach, _WIDTH_SCALE * np.array([width, 1 - coast_share])))
    rounds = [tip for x in guesses if (tip := family.trial(x)) and tip.round_enough]
    if not rounds:
        rounds = [family.require(guesses[-2])]
    return family.optimum(*descend(family, rounds))


def _two_sided_shape(gear: Gear, x: Floats) -> Candidate:
    """x is each corner's ln ρ as in `_shape`, then their joint width, and the drive corner's share of it."""
    width, share = x[-2:] / _WIDTH_SCALE
    drive = Cutter(gear, np.append(x[: _KNOTS - 1], 0), 2 * width * share)
    coast = drive.opposite = Cutter(gear.opposite, np.append(x[_KNOTS - 1 : -2], 0), 2 * width * (1 - share))

    def draw() -> Fillet:
        return rack_cut(gear, drive.tip, intervals=192).join(
            rack_cut(gear.opposite, coast.tip, intervals=192)
        )

    return Candidate(None, draw, np.append(drive.log_radii, coast.log_radii), drive)
