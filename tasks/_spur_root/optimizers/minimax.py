"""The least of the greatest of many smooth functions, by SLSQP on a bound over them all.

The greatest alone has a kink wherever the peak moves, and a search on it crawls.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.optimize import Bounds, minimize

from gearstudy.tasks._declare.fields import Floats

# At a point: the values to lower, and margins that must not be negative. None where nothing exists.
Functions = Callable[[Floats], tuple[Floats, Floats] | None]

_STEP = 1e-4  # of the forward differences
_WALL = 1e3  # the violation where nothing exists, which sends the line search back


class _Finished(Exception):
    pass


def minimax(
    functions: Functions,
    start: Floats,
    bounds: tuple[Floats, Floats],
    visit: Callable[[Floats, bool], bool],
    *,
    weight: float,
    floor: float = -np.inf,
    iterations: int,
) -> None:
    """Lowers the greatest value, to `floor` at most. The first steps are about `weight` times its gradient.

    `visit(x, accepted)` sees each point that is tried, differences aside, and again each that the search
    goes on from. It returns True to end the search.
    """
    first = functions(start)
    assert first is not None
    low, high = bounds
    is_value = np.concatenate([np.ones(len(first[0])), np.zeros(len(first[1]))])

    def rows(x: Floats) -> Floats | None:
        found = functions(x)
        return None if found is None else np.concatenate([-found[0], found[1]])

    def margins(point: Floats) -> Floats:
        x = point[:-1].clip(low, high)
        if (here := rows(x)) is None:
            return np.full(len(is_value), -_WALL)
        if visit(x, False):
            raise _Finished
        return here + point[-1] * is_value

    def slopes(point: Floats) -> Floats:
        x = point[:-1].clip(low, high)
        if (here := rows(x)) is None or visit(x, True):
            raise _Finished
        jacobian = np.zeros((len(here), len(point)))
        jacobian[:, -1] = is_value
        for k in range(len(x)):
            for step in (_STEP, -_STEP):
                moved = x.copy()
                moved[k] += step
                if low[k] <= moved[k] <= high[k] and (there := rows(moved)) is not None:
                    jacobian[:, k] = (there - here) / step
                    break
        return jacobian

    gradient = np.append(np.zeros(len(start)), weight)
    with suppress(_Finished):
        minimize(
            lambda point: (weight * point[-1], gradient),
            np.append(start, max(first[0].max(), floor)),
            jac=True,
            method="SLSQP",
            bounds=Bounds(np.append(low, floor), np.append(high, np.inf)),
            constraints={"type": "ineq", "fun": margins, "jac": slopes},
            options={"maxiter": iterations, "ftol": 1e-9},
        )
