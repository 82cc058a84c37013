"""A plan as the search sees it."""

import numpy as np

from gearstudy.studies._search.problem import Dimension, Problem
from gearstudy.studies._study.axes import range_values
from gearstudy.studies._study.plan import Axis, Plan
from gearstudy.studies._study.rules import split_comparisons
from gearstudy.tasks._declare.errors import InputError

_CHOICES_LIMIT = 10_000


def search_problem(plan: Plan, parallel: int) -> Problem:
    if not plan.objectives:
        raise InputError('A [search] needs an objective. Add minimize = ["NAME"] or maximize under [goal].')
    dimensions = tuple(dimension_of(axis) for axis in plan.vary if len(set(axis.values)) != 1)
    if not dimensions:
        raise InputError("A [search] needs something to vary. Add a range or a list under [vary].")
    # The same names, in the same order, as `plan.rules` has once the outputs are known.
    texts = (split_comparisons(text) for text in (*plan.limits, *plan.constraints))
    names = (f"{sides[i]} {sign} {sides[i + 1]}" for sides, signs in texts for i, sign in enumerate(signs))
    starts = plan.search.starts if plan.search else ()
    return Problem(dimensions, plan.objectives, tuple(dict.fromkeys(names)), plan.seed, parallel, starts)


def dimension_of(axis: Axis) -> Dimension:
    if axis.sd is not None:
        raise InputError(
            f"[vary] {axis.name}: a search takes a range or a list; mean and sd are for a sweep."
        )
    if (axis.values or (axis.log and axis.count)) and (axis.size or 0) > _CHOICES_LIMIT:
        raise InputError(
            f"[vary] {axis.name}: a search has a limit of {_CHOICES_LIMIT:,} values. Give a range."
        )
    if axis.values:
        return Dimension(axis.name, choices=tuple(dict.fromkeys(axis.values)))
    if axis.log and axis.count:
        return Dimension(axis.name, choices=tuple(range_values(axis, np.arange(axis.count)).tolist()))
    step = float(f"{(axis.high - axis.low) / (axis.count - 1):.15g}") if axis.count else None
    return Dimension(axis.name, axis.low, axis.high, step, axis.log, axis.whole)
