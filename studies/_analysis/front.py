"""The non-dominated set of a stream of rows. Every cost is minimised."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.fields import Booleans, Floats

Points = NDArray[np.int64]
_LEAST_MERGE = 65_536


class Front:
    """The Pareto front of the rows added so far.

    Rows with equal costs are all on it. Without `ties`, only their lowest point is remembered.
    """

    def __init__(self, width: int, *, ties: bool = False) -> None:
        self._ties = ties
        # Points, costs, and how many rows each stands for. The first entry is the front so far.
        self._held: list[tuple[Any, ...]] = [
            (np.empty(0, np.int64), np.empty((0, width)), np.empty(0, np.int64))
        ]
        self._waiting = 0
        self._pivot = np.full(width, np.inf)

    def add(self, points: Points, costs: Floats) -> None:
        # One row in the middle of the front beats most others, which then need no sorting.
        hopeful = np.zeros(len(points), dtype=bool)
        equal = np.ones(len(points), dtype=bool)
        for cost, pivot in zip(costs.T, self._pivot, strict=True):
            hopeful |= cost < pivot
            equal &= cost == pivot
        kept = np.flatnonzero(hopeful | equal)
        self._held.append((points[kept], costs[kept], np.ones(len(kept), np.int64)))
        self._waiting += len(kept)
        if self._waiting >= max(_LEAST_MERGE, len(self._held[0][0])):
            self._merged()

    @property
    def points(self) -> Points:
        """In order of the first cost, then of the others, then of `point`."""
        return np.asarray(self._merged()[0])

    @property
    def costs(self) -> Floats:
        return np.asarray(self._merged()[1])

    @property
    def size(self) -> int:
        return int(self._merged()[2].sum())

    @property
    def knee(self) -> int | None:
        """The point of the knee, which for one cost is the best."""
        return int(self.points[knee_index(self.points, self.costs)]) if self.size else None

    def _merged(self) -> tuple[Any, ...]:
        if self._waiting:
            points, costs, counts = (np.concatenate(parts) for parts in zip(*self._held, strict=True))
            kept = np.flatnonzero(non_dominated(costs))
            kept = kept[np.lexsort((points[kept], *costs[kept].T[::-1]))]
            counts = counts[kept]
            if not self._ties:
                first = np.flatnonzero(np.append(True, (costs[kept[1:]] != costs[kept[:-1]]).any(axis=1)))
                kept, counts = kept[first], np.add.reduceat(counts, first)
            points, costs = points[kept], costs[kept]
            self._held = [(points, costs, counts)]
            self._waiting = 0
            self._pivot = costs[knee_index(points, costs)]
        return self._held[0]


def non_dominated(costs: Floats) -> Booleans:
    if costs.shape[1] == 1:
        return np.asarray(costs[:, 0] == costs.min())
    import moocore

    if not np.abs(costs).max() < 1e300:
        # moocore marks the ends of its lists with infinities, and crashes on ours. Ranks give the same set.
        costs = np.column_stack([np.unique(cost, return_inverse=True)[1] for cost in costs.T]).astype(float)
    return np.asarray(moocore.is_nondominated(costs, keep_weakly=True))


def scaled(costs: Floats) -> Floats:
    """Each cost from 0, its least finite value, to 1, its greatest. -inf is 0, and +inf stays."""
    finite = np.isfinite(costs)
    halves = np.where(finite, costs / 2, 0.0)  # Their differences cannot overflow.
    low = np.where(finite.any(axis=0), halves.min(axis=0, where=finite, initial=np.inf), 0.0)
    span = halves.max(axis=0, where=finite, initial=-np.inf) - low
    shares = (np.where(finite, halves, low) - low) / np.where(span > 0, span, 1.0)
    return np.where((costs == np.inf) & (costs < np.inf).any(axis=0), np.inf, shares)


def knee_index(points: Points, costs: Floats) -> int:
    """The row nearest the ideal, where every scaled cost is 0; of several, the one of lowest point."""
    distance = np.square(scaled(costs)).sum(axis=1)
    nearest = np.flatnonzero(distance == distance.min())
    return int(nearest[points[nearest].argmin()])
