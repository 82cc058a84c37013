"""A pool that starts in this process, and brings in Ray once the work left would repay Ray's start."""

import logging
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gearstudy.cluster._work import ClusterError, Finished, Lost, Pool

# What it costs to start and stop Ray and its actors, and to make one call of an actor.
RAY_SECONDS = 6.0
_CALL_SECONDS = 0.001
# The least work from which the rest is predicted.
_SAMPLE_SECONDS = 0.5

log = logging.getLogger("gearstudy")


@dataclass(frozen=True)
class Deferral:
    """What a caller gives to have Ray deferred.

    `items_left` also counts the items that are yet to be added. `on_switch` is called before Ray starts,
    with the number of workers and the seconds that the rest would take without them.
    """

    items_left: Callable[[], int]
    on_switch: Callable[[int, float], None]


class Forecast:
    """The cost of the work to come, from the latest batches."""

    def __init__(self) -> None:
        # Seconds and items.
        self._batches: deque[tuple[float, int]] = deque()
        self._seconds = 0.0

    def add(self, seconds: float, items: int) -> None:
        self._batches.append((seconds, items))
        self._seconds += seconds

    def seconds_saved(self, items_left: int, workers: int) -> tuple[float, float]:
        """What `workers` would save on the items left, and what those take here. Zeros until that is known.

        The longest batch is left out, as it may have paid for an import, unless it is too long for that.
        """
        if self._seconds < _SAMPLE_SECONDS:
            return 0.0, 0.0
        sample = sorted(self._batches)
        if sample[-1][0] < RAY_SECONDS:
            sample.pop()
        seconds = sum(seconds for seconds, _ in sample)
        if seconds < _SAMPLE_SECONDS:
            return 0.0, 0.0
        share = items_left / sum(items for _, items in sample)
        # Each forecast has batches of its own, so a study that slows down is noticed at once.
        self._batches.clear()
        self._seconds = 0.0
        return share * (seconds * (1 - 1 / workers) - len(sample) * _CALL_SECONDS), share * seconds


class DeferredPool:
    """A pool that uses `inline` until it pays to call `start_workers`, with at most `cores` of them."""

    def __init__(
        self, inline: Pool, start_workers: Callable[[int], Pool], cores: int, deferral: Deferral
    ) -> None:
        self.argument: Any = None
        self.max_workers = 1
        self._pool, self._start_workers = inline, start_workers
        self._cores, self._deferral = cores, deferral
        # None once Ray has been tried.
        self._forecast: Forecast | None = Forecast()

    @property
    def workers(self) -> int:
        return self._pool.workers

    def add(self, items: Any, *, first: bool = False) -> None:
        self._pool.add(items, first=first)

    def withdraw(self) -> list[Any]:
        return self._pool.withdraw()

    def collect(self, seconds: float) -> list[Finished | Lost]:
        if self._forecast:
            workers = max(min(self._cores, self.max_workers), 1)
            saved, left = self._forecast.seconds_saved(self._deferral.items_left(), workers)
            if saved > RAY_SECONDS:
                self._forecast = None
                self._deferral.on_switch(workers, left)
                self._switch(workers)
        self._pool.argument, self._pool.max_workers = self.argument, self.max_workers
        # CPU time, since a busy machine slows Ray's start as much as the work.
        start = time.thread_time()
        events = self._pool.collect(seconds)
        if self._forecast and events:
            self._forecast.add(time.thread_time() - start, sum(len(event.items) for event in events))
        return events

    def close(self) -> None:
        """Whoever opened the two pools closes them."""

    def _switch(self, workers: int) -> None:
        try:
            actors = self._start_workers(workers)
        except ClusterError as error:
            log.warning(f"{str(error).splitlines()[0]} The study goes on in this process.")
            return
        for items in self._pool.withdraw():
            actors.add(items)
        self._pool = actors
