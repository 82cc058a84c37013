"""A set of point numbers, held as runs, so that ten million finished points take no memory."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray


class PointSet:
    def __init__(self) -> None:
        # start, stop, start, stop, ...: strictly rising.
        self._edges: list[int] = []

    def __contains__(self, point: int) -> bool:
        return bisect_right(self._edges, point) % 2 == 1

    def add(self, points: NDArray[np.int64]) -> None:
        if len(points):
            breaks = (points[1:] - points[:-1] != 1).nonzero()[0]
            starts = [int(points[0]), *points[breaks + 1].tolist()]
            lasts = [*points[breaks].tolist(), int(points[-1])]
            for start, last in zip(starts, lasts, strict=True):
                left, right = bisect_left(self._edges, start), bisect_right(self._edges, last + 1)
                self._edges[left:right] = [start] * (left % 2 == 0) + [last + 1] * (right % 2 == 0)

    @property
    def first_missing(self) -> int:
        return self._edges[1] if 0 in self else 0

    def missing(self, total: int) -> Iterator[range]:
        edges = [0, *self._edges, total]
        gaps = (range(start, min(stop, total)) for start, stop in zip(edges[::2], edges[1::2], strict=True))
        return (gap for gap in gaps if gap)
