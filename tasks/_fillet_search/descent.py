"""Lowers the greatest tension over a family of fillets, within the limits."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import folded_mesh
from gearstudy.tasks._fem.kernel.structs import Mesh
from gearstudy.tasks._fillet_search.family import Family
from gearstudy.tasks._fillet_search.limits import SPARE_ROUNDNESS, clear, retreat, within_limits
from gearstudy.tasks._fillet_search.meshes import CLOSE, ROUGH
from gearstudy.tasks._fillet_search.minimax import minimax
from gearstudy.tasks._fillet_search.trial import Trial

# For a symmetric tooth, and for a two-sided one.
MAX_SOLVES, MAX_TWO_SIDED_SOLVES = 200, 700
# A unit step of the variables changes the stress by a few per cent.
_WEIGHT = 30
# The search ends when three iterations in a row agree to this share of the stress.
_SETTLED = 5e-4
# Of breaking a limit, against the stress. A low one lets the search cut corners on its way, but it must
# exceed what the limit is worth. The first 0.001 modules of `min_clearance` can cost 15% of the stress.
_PRICE, _PRICE_WITH_CLEARANCE = 20, 500


def descend(family: Family, starts: Sequence[Trial]) -> tuple[Trial, list[float]]:
    """The best member found that keeps the limits, and the best tension so far at each iteration."""
    max_solves = MAX_TWO_SIDED_SOLVES if family.problem.pair.gear.two_sided else MAX_SOLVES
    admitted, gap = within_limits(family, starts)
    start = min(admitted, key=lambda trial: trial.tension(ROUGH))
    unit, tried, merits, history = start.tension(CLOSE), [start], list[float](), list[float]()
    if unit == math.inf:
        raise folded_mesh()
    # SLSQP stalls on an aim that nothing can reach, such as a gap at a form point next to first contact.
    spare, aims = (
        min(SPARE_ROUNDNESS, start.roundness.max()),
        np.minimum(gap.aim, (gap.least + start.gaps) / 2),
    )

    kept_leads = np.flatnonzero(start.leads >= 0)

    def functions(x: Floats, mesh: Mesh = CLOSE) -> tuple[Floats, Floats] | None:
        # `finished` has left room for the derivatives.
        trial = family.trial(x) if mesh is ROUGH or family.solves < max_solves else None
        if trial is None or (stresses := trial.stresses(mesh)) is None:
            return None
        if mesh is CLOSE:
            tried.append(trial)
        margins = 10 * (trial.gaps - aims), trial.roundness - spare, trial.leads[kept_leads]
        return stresses / unit, np.concatenate(margins)

    def merit(trial: Trial) -> float:
        """The tension, with an allowance for bringing the trial back within the limits."""
        shortfall = 10 * max(gap.least - trial.clearance, 0) + 0.3 * max(-trial.roundness.min(), 0)
        return float(trial.tension(CLOSE) / unit + shortfall)

    def best() -> Trial:
        found = min(filter(gap.admits, tried), key=lambda trial: trial.tension(CLOSE))
        history.append(found.tension(CLOSE))
        return found

    def finished(x: Floats) -> bool:
        best()
        merits.append(merit(tried[-1]))
        settled = len(merits) > 2 and max(merits[-3:]) - min(merits[-3:]) < _SETTLED
        return settled or family.solves + len(x) + 2 >= max_solves

    rough = partial(functions, mesh=ROUGH)
    price = _PRICE_WITH_CLEARANCE if family.problem.min_clearance else _PRICE
    minimax(functions, start.x, family.bounds, finished=finished, weight=_WEIGHT, price=price, rough=rough)
    # SLSQP's iterates lie just outside the limits that bind.
    reached = min(tried, key=merit)
    cleared = clear(family, reached, gap)
    tried.append(cleared)
    if not gap.admits(cleared) or cleared.tension(CLOSE) > 1.003 * reached.tension(CLOSE):
        tried.append(retreat(family, reached, start, gap))
    return best(), history
