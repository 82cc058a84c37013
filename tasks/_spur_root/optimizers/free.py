"""The hollow fillet of least tension, for a gear that is moulded, forged or wire-cut."""

import cmath
import math

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._spur_root.fillet import Fillet, Piece, Trace, steps
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum, Problem
from gearstudy.tasks._spur_root.optimizers.search import Search, Shape
from gearstudy.tasks._spur_root.optimizers.spiral import Spiral
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.spline import span

_LOWEST_START = 0.4
KNOTS = steps(11)
START_SCALE = 2.0


def free(problem: Problem) -> Optimum:
    inner = len(KNOTS) - 2
    bounds = np.array([0.0] + [-8.0] * inner), np.array([START_SCALE] + [3.0] * inner)
    search = Search(problem, lambda x: _shape(problem.pair, x), bounds)
    bowl = 4 * KNOTS[1:-1] * (KNOTS[1:-1] - 1)
    xs = [
        np.append(START_SCALE * start, depth * bowl) for start in (0, 0.3, 0.6, 0.9) for depth in (0.5, 1.5)
    ]
    starts = [trial for x in xs if (trial := search.trial(x))]
    if not starts:
        _shape(problem.pair, xs[0])
    if not any(trial.round_enough for trial in starts):
        starts = [search.round_off(max(starts, key=lambda trial: trial.roundness.min()))]
        if not starts[0].round_enough:
            raise InvalidDesign("min_radius does not fit")
    starts = [trial for trial in starts if trial.round_enough]
    if not any(map(search.admits, starts)):
        starts = [search.clear(max(starts, key=lambda trial: trial.clearance))]
        search.settle_for(starts[0])
    start = min(filter(search.admits, starts), key=lambda trial: trial.tension)
    return search.optimum(search.descend(start))


def _shape(pair: Pair, x: Floats) -> Shape:
    """x is the place of B, then ln ρ at the inner knots, less the line through its two end values."""
    ends = span(pair, x[0] / START_SCALE, _LOWEST_START)
    spiral = _spanning(
        ends.heading + ends.sweep * KNOTS, np.concatenate([[0], x[1:], [0]]), ends.end - ends.start
    )
    arcs = spiral.arcs()

    def curve(t: Floats) -> Trace:
        heading = spiral.heading_at(t * arcs[-1], arcs)
        point, radius = spiral.at_heading(heading)
        return Trace(ends.start + point, heading, np.full(len(t), arcs[-1]), 1 / radius)

    return Shape(Fillet(pair, ends.form_roll, [Piece(curve, 200)]), spiral.log_radii)


def _spanning(headings: Floats, shape: Floats, chord: complex) -> Spiral:
    """Adds to ln ρ the linear term that turns the curve's chord onto `chord`, and the constant that fits it."""

    def miss(tilt):
        return cmath.phase(Spiral(headings, shape + tilt * KNOTS).chord / chord)

    from scipy.optimize import brentq

    if not miss(-20) < 0 < miss(20):
        raise InvalidDesign("No hollow curve")
    shape = shape + brentq(miss, -20, 20, xtol=1e-13) * KNOTS
    return Spiral(headings, shape + math.log(abs(chord / Spiral(headings, shape).chord)))
