"""A set of point numbers, in which a long stretch that is all in or all out takes no memory."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.int64]
_PAGE = 65_536


class PointSet:
    """Points by pages. Only a page that is partly filled has a flag for each point."""

    def __init__(self) -> None:
        self._full: set[int] = set()
        self._partial: dict[int, NDArray[np.bool_]] = {}

    def __contains__(self, point: int) -> bool:
        page, place = divmod(point, _PAGE)
        return page in self._full or (page in self._partial and bool(self._partial[page][place]))

    def add(self, points: Points) -> None:
        if not len(points):
            return
        pages = points // _PAGE
        if pages.min() == pages.max():
            self._add_to_page(int(pages[0]), points)
            return
        points = np.sort(points)
        for part in np.split(points, np.flatnonzero(np.diff(points // _PAGE)) + 1):
            self._add_to_page(int(part[0]) // _PAGE, part)

    @property
    def first_missing(self) -> int:
        page = 0
        while page in self._full:
            page += 1
        return page * _PAGE + (int(self._partial[page].argmin()) if page in self._partial else 0)

    def missing(self, total: int) -> Iterator[range | Points]:
        """The points below `total` that are not in the set, in rising order. Unbroken ones are a range."""
        start = 0
        for page in sorted({*self._full, *self._partial}):
            first = min(page * _PAGE, total)
            if start < first:
                yield range(start, first)
            start = min(first + _PAGE, total)
            if page in self._partial:
                points = first + np.flatnonzero(~self._partial[page][: start - first])
                if len(points) and points[-1] - points[0] + 1 == len(points):
                    yield range(int(points[0]), int(points[-1]) + 1)
                elif len(points):
                    yield points
        if start < total:
            yield range(start, total)

    def _add_to_page(self, page: int, points: Points) -> None:
        if page in self._full:
            return
        if page not in self._partial:
            self._partial[page] = np.zeros(_PAGE, dtype=bool)
        flags = self._partial[page]
        flags[points - page * _PAGE] = True
        if flags.all():
            self._full.add(page)
            del self._partial[page]
