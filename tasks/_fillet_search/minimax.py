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
_ITERATIONS = 30


class _Finished(Exception):
    pass


def minimax(
    functions: Functions,
    start: Floats,
    bounds: tuple[Floats, Floats],
    *,
    finished: Callable[[Floats], bool],
    weight: float,
    floor: float = -np.inf,
    rough: Functions | None = None,
) -> None:
    """Lowers the greatest value, to `floor` at most. The first steps are about `weight` times its gradient.

    The caller keeps the best of the points at which `functions` is called. `finished` is asked before each
    iteration. `rough` is a cheaper likeness of `functions`, from which to take the differences.
    """
    first, (low, high) = functions(start), bounds
    assert first is not None
    is_value = np.append(np.ones(len(first[0])), np.zeros(len(first[1])))

    def rows(of: Functions, x: Floats) -> Floats | None:
        found = of(x)
        return None if found is None else np.append(-found[0], found[1])

    def margins(point: Floats) -> Floats:
        here = rows(functions, point[:-1].clip(low, high))
        return np.full(len(is_value), -_WALL) if here is None else here + point[-1] * is_value

    def derivatives(point: Floats) -> Floats:
        x = point[:-1].clip(low, high)
        if functions(x) is None or finished(x) or (here := rows(rough or functions, x)) is None:
            raise _Finished
        jacobian = np.zeros((len(here), len(point)))
        jacobian[:, -1] = is_value
        for k, unit in enumerate(np.eye(len(x))):
            for step in (_STEP, -_STEP):
                inside = low[k] <= x[k] + step <= high[k]
                if inside and (there := rows(rough or functions, x + step * unit)) is not None:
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
            constraints={"type": "ineq", "fun": margins, "jac": derivatives},
            options={"maxiter": _ITERATIONS, "ftol": 1e-9},
        )
