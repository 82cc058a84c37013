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
    price: float = 100.0,
    floor: float = -np.inf,
    rough: Functions | None = None,
) -> None:
    """Lowers the greatest value, to `floor` at most. The first steps are about `weight` times its gradient.

    The caller keeps the best of the points at which `functions` is called. `finished` is asked before each
    iteration. `rough` is a cheaper likeness of `functions`, from which to take the differences.

    SLSQP also varies a slack that relaxes every margin, and costs `price` times as much as a value. Without
    it the linearised margins can contradict one another, and the steps are then wild.
    """
    first, (low, high) = functions(start), bounds
    assert first is not None
    is_value = np.append(np.ones(len(first[0])), np.zeros(len(first[1])))

    # The derivatives by the two extra variables: the bound on the values, and the slack.
    count, extras = len(start), np.column_stack([is_value, (1 - is_value) / price])

    def rows(of: Functions, x: Floats) -> Floats | None:
        found = of(x)
        return None if found is None else np.append(-found[0], found[1])

    def margins(point: Floats) -> Floats:
        here = rows(functions, point[:count].clip(low, high))
        return np.full(len(is_value), -_WALL) if here is None else here + extras @ point[count:]

    def derivatives(point: Floats) -> Floats:
        x = point[:count].clip(low, high)
        if functions(x) is None or finished(x) or (here := rows(rough or functions, x)) is None:
            raise _Finished
        jacobian = np.zeros((len(here), len(point)))
        jacobian[:, count:] = extras
        for k, unit in enumerate(np.eye(len(x))):
            for step in (_STEP, -_STEP):
                inside = low[k] <= x[k] + step <= high[k]
                if inside and (there := rows(rough or functions, x + step * unit)) is not None:
                    jacobian[:, k] = (there - here) / step
                    break
        return jacobian

    gradient = np.append(np.zeros(count), [weight, weight])
    with suppress(_Finished):
        minimize(
            lambda point: (gradient @ point, gradient),
            np.append(start, [max(first[0].max(), floor), 0]),
            jac=True,
            method="SLSQP",
            bounds=Bounds(np.append(low, [floor, 0]), np.append(high, [np.inf, np.inf])),
            constraints={"type": "ineq", "fun": margins, "jac": derivatives},
            options={"maxiter": _ITERATIONS, "ftol": 1e-9},
        )
