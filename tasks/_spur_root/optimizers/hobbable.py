"""The cutter tip that generates the fillet of least tension."""

from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._spur_root.fillet import fitted_radius, steps
from gearstudy.tasks._spur_root.optimizers.cutter import Cutter
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum, Problem
from gearstudy.tasks._spur_root.optimizers.search import Search, Shape
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.rack import largest_tip, rack_cut

KNOTS = 8
WIDTH_SCALE = 3.0


def hobbable(problem: Problem) -> Optimum:
    largest = largest_tip(problem.pair)
    problem = replace(problem, min_radius=fitted_radius("min_radius", problem.min_radius, largest))
    narrowest = problem.min_radius / largest
    bounds = (
        np.array([-6.0] * (KNOTS - 1) + [WIDTH_SCALE * narrowest]),
        np.array([6.0] * (KNOTS - 1) + [WIDTH_SCALE]),
    )
    search = Search(problem, lambda x: _shape(problem.pair, x), bounds)

    def round_tip(width):
        return search.trial(np.append(np.zeros(KNOTS - 1), WIDTH_SCALE * width))

    starts = [t for w in narrowest + (1 - narrowest) * steps(8) if (t := round_tip(w))]
    if not any(map(search.admits, starts)):
        starts = [search.clear(max(starts, key=lambda trial: trial.clearance))]
        search.settle_for(starts[0])
    start = min(filter(search.admits, starts), key=lambda trial: trial.tension)
    return search.optimum(search.descend(start))


def _shape(pair: Pair, x: Floats) -> Shape:
    cutter = Cutter(pair, np.append(x[:-1], 0), x[-1] / WIDTH_SCALE)
    return Shape(rack_cut(pair, cutter.tip, intervals=192), cutter.curve.log_radii, cutter)
