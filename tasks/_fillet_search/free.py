"""The concave fillet of least tension, for a gear that is moulded, forged or wire-cut."""

import cmath
import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np
from scipy.optimize import brentq

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.outline import tabled_shape
from gearstudy.tasks._fillet_search.descent import descend
from gearstudy.tasks._fillet_search.family import Family
from gearstudy.tasks._fillet_search.limits import round_off
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._fillet_search.trial import Candidate, Trial
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.curves import Piece, Trace
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.spiral import Spiral, spiral_chord
from gearstudy.tasks._geometry.spline import span

_LOWEST_START = 0.4
# The drive side's, and a two-sided tooth's coast side's: shares of the angle turned. They are closest at the
# ends, where a fillet may run nearly straight.
_KNOTS = [steps(count) - 0.1 * np.sin(2 * math.pi * steps(count)) for count in (10, 6)]
# The first variable is this many times the place of B, which makes it about as strong as the others.
_START_SCALE = 2.0
_END_SCALE = 2.0  # the same for the place of D
_MAX_TILT = 20.0


def free(problem: SearchProblem) -> Optimum:
    pair = problem.pair
    shape = partial(_two_sided_shape if pair.gear.two_sided else _shape, pair)
    low = _variables(pair, 0, lambda knots: np.full(len(knots), -10.0), -_END_SCALE)
    high = _variables(pair, 1, lambda knots: np.full(len(knots), 4.0), _END_SCALE)
    family = Family(problem, shape, (low, high))
    return family.optimum(*descend(family, _starts(family)))


def _variables(pair: Pair, place: float, log_radii: Callable[[Floats], Floats], end: float) -> Floats:
    """For each side, the place of B and then ln ρ at the inner knots, less the line through its end values.

    A two-sided tooth has one more, for the place of D on the root circle.
    """
    sides = [np.append(_START_SCALE * place, log_radii(knots[1:-1])) for knots in _KNOTS]
    return np.concatenate([*sides, [end]]) if pair.gear.two_sided else sides[0]


def _starts(family: Family) -> list[Trial]:
    """Curves that are tightest in the middle, from a few places of B, that keep `min_radius`."""
    pair = family.problem.pair
    guesses = [_variables(pair, place, lambda t: 4 * t * (t - 1), 0) for place in (0, 0.3, 0.6, 0.85)]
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
    form_roll, piece, log_radii = _curve(pair, _KNOTS[0], x, pair.gear.mid_space)
    return Candidate(
        tabled_shape(form_roll, [piece]), partial(Fillet, pair.gear, form_roll, [piece]), log_radii
    )


def _two_sided_shape(pair: Pair, x: Floats) -> Candidate:
    """D starts half way between the flanks, where the mate's tip is deepest, and may move towards either."""
    right, left = (side.gear.half_angle(_deepest_reach(pair)) for side in pair.sides)
    middle, half_space = pair.gear.mid_space + (right - left) / 2, pair.gear.mid_space - (right + left) / 2
    end_angle, count = float(middle + 0.9 * half_space * x[-1] / _END_SCALE), len(_KNOTS[0]) - 1
    drive = _curve(pair, _KNOTS[0], x[:count], end_angle)
    coast = _curve(pair.opposite, _KNOTS[1], x[count:-1], 2 * pair.gear.mid_space - end_angle)

    def draw() -> Fillet:
        return Fillet(pair.gear, drive[0], [drive[1]]).join(Fillet(pair.opposite.gear, coast[0], [coast[1]]))

    return Candidate(None, draw, np.append(drive[2], coast[2]))


def _deepest_reach(pair: Pair) -> float:
    """The radius of the mate's deepest reach."""
    return max(pair.center_distance - pair.mate.tip_radius, pair.root_radius)


def _curve(pair: Pair, knots: Floats, x: Floats, end_angle: float) -> tuple[float, Piece, Floats]:
    """One side's roll length at B, its curve from there to D, and ln ρ at that curve's knots."""
    # Without bottom clearance no fillet clears the closest mate, and there may be no room for one below it.
    closest = pair.bottom_clearance > 0
    ends = span(pair, x[0] / _START_SCALE, _LOWEST_START, closest=closest, end_angle=end_angle)
    shape = np.concatenate([[0], x[1:], [0]])
    spiral = _spanning(ends.heading + ends.sweep * knots, knots, shape, ends.end - ends.start)

    def curve(t: Floats) -> Trace:
        heading, whole = spiral.even_headings(t)
        point, radius = spiral.at_heading(heading)
        return Trace(ends.start + point, heading, whole * np.sqrt(radius), 1 / radius)

    return ends.form_roll, Piece(curve, 256), spiral.log_radii


def _spanning(headings: Floats, knots: Floats, shape: Floats, chord: complex) -> Spiral:
    """Adds to ln ρ a linear term and a constant, which give the curve's `chord` its direction and length."""

    angles = headings.tolist()

    @cache
    def ratio(tilt: float) -> complex:
        return spiral_chord(angles, (shape + tilt * knots).tolist()) / chord

    def miss(tilt: float) -> float:
        return cmath.phase(ratio(tilt))

    if not miss(-_MAX_TILT) < 0 < miss(_MAX_TILT):
        raise InvalidDesign(
            "No concave curve leads from the flank to the root circle at mid-space: contact begins too near "
            "the root circle. Raise dedendum or, unless this is a ring, use method hobbable."
        )
    tilt = brentq(miss, -_MAX_TILT, _MAX_TILT, xtol=1e-13)
    return Spiral(headings, shape + tilt * knots - math.log(abs(ratio(tilt))))
