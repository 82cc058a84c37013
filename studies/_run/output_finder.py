"""Finds the outputs of a user's task that has no annotations: those of its lowest-numbered ok point."""

from typing import Any

from gearstudy.cluster._work import Finished, Lost, Pool
from gearstudy.studies._evaluate.evaluator import Probe
from gearstudy.studies._run.point_set import PointSet
from gearstudy.studies._study.plan import Column


class OutputFinder:
    """A pool that holds back every ok row until the outputs are settled, whichever point finishes first.

    It serves two passes over a study. The first has no outputs, and saves only points that are not ok, into
    `saved`. The second starts like a resume, and inherits what is held or under way, so no work is lost.
    """

    def __init__(self, pool: Pool, saved: PointSet) -> None:
        self._pool, self._saved = pool, saved
        self.max_workers = 1
        # The settled outputs, which go to the workers with every batch.
        self.argument: tuple[Column, ...] | None = None
        self._held: dict[int, Finished] = {}
        self._early_trials: set[int] = set()

    @property
    def workers(self) -> int:
        return self._pool.workers

    def found(self) -> tuple[Column, ...] | None:
        lowest = self._held.get(self._saved.first_missing)
        return _probed_outputs(lowest) if lowest else None

    def add(self, items: Any, *, first: bool = False) -> None:
        if isinstance(items, list):
            items = [trial for trial in items if trial[0] not in self._early_trials]
            if self.argument is None:
                self._early_trials.update(number for number, _ in items)
        elif self.argument:
            return  # The first pass added the whole sweep.
        self._pool.add(items, first=first)

    def collect(self, seconds: float) -> list[Finished | Lost]:
        self._pool.max_workers, self._pool.argument = self.max_workers, self.argument
        if self.argument and self._held:
            events: list[Finished | Lost] = [self._held.pop(point) for point in sorted(self._held)]
        else:
            events = self._pool.collect(seconds)
        usable = []
        for event in events:
            if isinstance(event, Lost) or _probed_outputs(event) in (None, self.argument):
                usable.append(event)
            elif self.argument:
                self._pool.add(event.items, first=True)
            else:
                self._held[int(event.result.rows.designs.points[0])] = event
        return usable

    def withdraw(self) -> list[Any]:
        return self._pool.withdraw()

    def close(self) -> None:
        self._pool.close()


def _probed_outputs(event: Finished) -> tuple[Column, ...] | None:
    rows = event.result.rows
    return rows.outcomes.outputs if isinstance(rows, Probe) else None
