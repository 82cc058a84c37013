"""A pool that answers from earlier studies' rows, and passes on only the designs that they lack."""

import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gearstudy.cluster._work import Finished, Lost, Pool
from gearstudy.studies._evaluate.designs import DesignMaker, Designs, Items
from gearstudy.studies._evaluate.evaluator import Batch, Probe, baseline_plan, is_baseline
from gearstudy.studies._evaluate.outcomes import INVALID, Outcomes
from gearstudy.studies._formatting import show_count
from gearstudy.studies._reuse.index import Indices
from gearstudy.studies._reuse.source import ReusedFolder
from gearstudy.studies._study.plan import Column, Plan

WORKER = "reused"
# Points that are looked up together. Each such window reads the old row groups that it needs once.
_WINDOW = 65_536
# While the outputs are unknown, only the first ok point matters.
_FIRST_WINDOW = 4096

log = logging.getLogger("gearstudy")


class ReusePool:
    """A cache in front of the pool that `open_workers` gives, which is opened only if a design is missing.

    A copy comes back as the task's outcome, so the new study's columns and constraints are computed from it
    as from any other. `make` gives the maker of a plan's designs, and `announce` gets the counts.
    """

    def __init__(
        self,
        folders: Sequence[ReusedFolder],
        plan: Plan,
        make: Callable[[Plan], DesignMaker],
        open_workers: Callable[[], Pool],
        announce: Callable[[str], None],
    ) -> None:
        self.argument: Any = None
        self.max_workers = 1
        self._folders, self._plan, self._make = folders, plan, make
        self._maker = make(plan)
        self._open_workers, self._announce = open_workers, announce
        self._pool: Pool | None = None
        self._unchecked: deque[Items] = deque()
        self._missing: deque[Items] = deque()
        self._copies: Iterator[Finished] = iter(())
        # The folder whose ok copy went out while the outputs were unknown, and that copy's outputs.
        self._offered: tuple[ReusedFolder, tuple[Column, ...] | None] | None = None
        self._asked = 0
        self._has_reported = False

    @property
    def workers(self) -> int:
        return self._pool.workers if self._pool else 0

    def add(self, items: Any, *, first: bool = False) -> None:
        if len(items):
            (self._unchecked.appendleft if first else self._unchecked.append)(items)

    def withdraw(self) -> list[Any]:
        waiting = [*(self._pool.withdraw() if self._pool else ()), *self._missing, *self._unchecked]
        self._missing.clear()
        self._unchecked.clear()
        return waiting

    def collect(self, seconds: float) -> list[Finished | Lost]:
        """All that can be copied comes first, so that the workers are started for what is really left."""
        self._note_outputs()
        if copy := next(self._copies, None):
            return [copy]
        while self._unchecked and not self._offered:
            self._copies = self._look_up(self._next_window())
            if copy := next(self._copies, None):
                return [copy]
            if not self._plan.search:
                return []  # A long sweep lets the driver see a signal.
        if not self._plan.search and not self._unchecked and self._plan.outputs is not None:
            self.report()
        if self._missing and not self._pool:
            self._pool = self._open_workers()
        if not self._pool:
            return []
        while self._missing:
            items = self._missing.popleft()
            self._pool.add(items, first=is_baseline(items))
        self._pool.argument, self._pool.max_workers = self.argument, self.max_workers
        return self._pool.collect(seconds)

    def report(self) -> None:
        """Says, once, how many rows each folder gave."""
        if self._has_reported:
            return
        self._has_reported = True
        self._note_outputs()
        for folder in self._folders:
            if folder.copied:
                self._announce(f"Copied {show_count(folder.copied, 'row')} from {folder.folder}.")
            elif folder.is_usable and self._asked:
                log.warning(
                    f"No row was copied from {folder.folder}: it has none of the designs that were still "
                    "needed, or only as failed rows."
                )

    def close(self) -> None:
        """Whoever opens the workers closes them."""

    def _note_outputs(self) -> None:
        if self._plan.outputs is not None or not self.argument:
            return
        self._plan = replace(self._plan, outputs=self.argument)
        if self._offered:
            folder, outputs = self._offered
            # With other outputs, the driver gives that design back.
            folder.copied += outputs == self.argument
            self._offered = None

    def _next_window(self) -> Items:
        items = self._unchecked.popleft()
        size = _FIRST_WINDOW if self._plan.outputs is None else _WINDOW
        self.add(items[size:], first=True)
        return items[:size]

    def _look_up(self, items: Items) -> Iterator[Finished]:
        if is_baseline(items):
            yield from self._look_up_baseline(items)
            return
        designs = self._maker.make(items)
        self._asked += len(items)
        missing = np.ones(len(items), dtype=bool)
        # While the outputs are unknown: the folder of each ok design, by its place.
        held: dict[int, ReusedFolder] = {}
        for folder in self._folders:
            for places, found, outcomes in folder.outcomes(
                self._plan, designs, missing & ~designs.invalid.mask
            ):
                missing[places] = False
                if self._plan.outputs is None:
                    held |= dict.fromkeys(places[outcomes.ok_rows].tolist(), folder)
                    rows, found, outcomes = _invalid_only(found, outcomes)
                    places = places[rows]
                if len(places):
                    folder.copied += len(places)
                    yield _finished(_subset(items, places), found, outcomes)
        if missing.any():
            self._missing.append(items if missing.all() else _subset(items, np.flatnonzero(missing)))
        if held:
            yield from self._offer_outputs(items, designs, held)

    def _offer_outputs(
        self, items: Items, designs: Designs, held: dict[int, ReusedFolder]
    ) -> Iterator[Finished]:
        """A study's lowest ok point gives it its outputs. So the first ok copy goes out alone, with its own.

        The others are looked up again once the outputs are known, as a computed point may be lower.
        """
        places = np.array(sorted(held))
        folder, wanted = held[places[0]], np.arange(len(items)) == places[0]
        offer = next(folder.outcomes(self._plan, designs, wanted), None)
        self.add(_subset(items, places[1:]), first=True)
        if offer:
            self._offered = folder, offer[2].outputs
            yield _finished(_subset(items, places[:1]), *offer[1:])
        else:
            self._missing.append(_subset(items, places[:1]))

    def _look_up_baseline(self, items: Items) -> Iterator[Finished]:
        design = self._make(baseline_plan(self._plan)).make(items)
        for folder in self._folders:
            if outcomes := folder.baseline(self._plan, design):
                yield _finished(items, design, outcomes)
                return
        self._missing.append(items)


def _finished(items: Items, designs: Designs, outcomes: Outcomes) -> Finished:
    return Finished(items, Batch(Probe(designs, outcomes, WORKER)))


def _subset(items: Items, places: Indices) -> Items:
    if isinstance(items, list):
        return [items[place] for place in places]
    return items.start + places if isinstance(items, range) else items[places]


def _invalid_only(designs: Designs, outcomes: Outcomes) -> tuple[Indices, Designs, Outcomes]:
    rows = np.flatnonzero(outcomes.status == INVALID)
    invalid = designs.take(rows)
    kept = Outcomes(invalid, None)
    for new, old in enumerate(rows.tolist()):
        kept.mark(new, INVALID, outcomes.messages[old])
    return rows, invalid, kept
