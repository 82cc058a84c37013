"""The concave fillet of least tension, for a gear that is moulded, forged or wire-cut."""

import cmath
import math
from functools import partial

import numpy as np
from scipy.optimize import brentq

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.outline import tabled_shape
from gearstudy.tasks._fillet_search.descent import descend
from gearstudy.tasks._fillet_search.family import Candidate, Family, Trial
from gearstudy.tasks._fillet_search.limits import round_off
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.curves import Piece, Trace
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.spiral import Spiral
from gearstudy.tasks._geometry.spline import span

_LOWEST_START = 0.4
# Shares of the angle turned. They are closest at the ends, where a fillet may run nearly straight.
_KNOTS = steps(10) - 0.1 * np.sin(2 * math.pi * steps(10))
# The first variable is this many times the place of B, which makes it about as strong as the others.
_START_SCALE = 2.0
_MAX_TILT = 20.0


def free(problem: SearchProblem) -> Optimum:
    inner = len(_KNOTS) - 2
    bounds = np.array([0.0] + [-10.0] * inner), np.array([_START_SCALE] + [4.0] * inner)
    family = Family(problem, lambda x: _shape(problem.pair, x), bounds)
    return family.optimum(*descend(family, _starts(family)))


def _starts(family: Family) -> list[Trial]:
    """Curves that are tightest in the middle, from a few places of B, that keep `min_radius`."""
    bowl = 4 * _KNOTS[1:-1] * (_KNOTS[1:-1] - 1)
    guesses = [np.append(_START_SCALE * place, bowl) for place in (0, 0.3, 0.6, 0.85)]
    starts = [trial for x in guesses if (trial := family.trial(x))]
    if not starts:
        family.require(guesses[-1])
    if rounded := [trial for trial in starts if trial.round_enough]:
        return rounded
    roundest = round_off(family, max(starts, key=lambda trial: trial.roundness.min()))
    if not roundest.round_enough:
        asked = family.problem.min_radius
        largest = math.floor(990 * asked * math.exp(roundest.roundness.min())) / 1000
        raise InvalidDesign(
            f"min_radius = {asked:g} does not fit the tooth space: the largest that does is about "
            f"{largest:g} modules. Lower min_radius or pressure_angle, or change dedendum."
        )
    return [roundest]


def _shape(pair: Pair, x: Floats) -> Candidate:
    """x is the place of B, then ln ρ at the inner knots, less the line through its two end values."""
    # Without bottom clearance no fillet clears the closest mate, and there may be no room for one below it.
    ends = span(pair, x[0] / _START_SCALE, _LOWEST_START, closest=pair.bottom_clearance > 0)
    headings, shape = ends.heading + ends.sweep * _KNOTS, np.concatenate([[0], x[1:], [0]])
    spiral = _spanning(headings, shape, ends.end - ends.start)

    def curve(t: Floats) -> Trace:
        heading, whole = spiral.even_headings(t)
        point, radius = spiral.at_heading(heading)
        return Trace(ends.start + point, heading, whole * np.sqrt(radius), 1 / radius)

    pieces = [Piece(curve, 256)]
    draw = partial(Fillet, pair.gear, ends.form_roll, pieces)
    return Candidate(tabled_shape(ends.form_roll, pieces), draw, spiral.log_radii)


def _spanning(headings: Floats, shape: Floats, chord: complex) -> Spiral:
    """Adds to ln ρ a linear term and a constant, which give the curve's `chord` its direction and length."""

    def miss(tilt: float) -> float:
        return cmath.phase(Spiral(headings, shape + tilt * _KNOTS).chord / chord)

    if not miss(-_MAX_TILT) < 0 < miss(_MAX_TILT):
        raise InvalidDesign(
            "No concave curve leads from the flank to the root circle at mid-space: contact begins too near "
            "the root circle. Raise dedendum, or use method hobbable."
        )
    tilted = shape + brentq(miss, -_MAX_TILT, _MAX_TILT, xtol=1e-13) * _KNOTS
    return Spiral(headings, tilted + math.log(abs(chord / Spiral(headings, tilted).chord)))
