"""Joins a search to the driver: hands out its trials, and tells it their rows."""

import logging
import time
from collections import OrderedDict
from collections.abc import Callable
from typing import Any

import pyarrow as pa

from gearstudy.studies._evaluate.designs import Trial
from gearstudy.studies._run.point_set import PointSet
from gearstudy.studies._run.stored_trials import outcomes, stored_trials
from gearstudy.studies._search.search import Search
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import JOURNAL
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.recorder import Recorder
from gearstudy.studies._store.schema import conform
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.problem import search_problem

# Steps stop after this long, so that results are fetched and the workers fed in between.
_STEPS_SECONDS = 0.004
_RECENT_ROWS = 2000
_DAMAGED_JOURNAL = f"{JOURNAL}.damaged"

log = logging.getLogger("gearstudy")


class Trials:
    """A design that is proposed again is not computed again: `accept` gets a copy of its row."""

    def __init__(
        self, folder: Folder, plan: Plan, recorder: Recorder, finished: PointSet, accept: Callable[..., None]
    ) -> None:
        assert plan.search
        self.plan, self._folder, self._recorder = plan, folder, recorder
        self._finished, self._accept = finished, accept
        journal = folder.read(JOURNAL) or b""
        problem = search_problem(plan, plan.search.parallel)
        stored = stored_trials(folder, plan, problem)
        self._search = Search(problem, plan.search.sampler, plan.total, journal, stored)
        if self._search.damage:
            aside = ""
            if journal:
                folder.write(_DAMAGED_JOURNAL, journal)
                aside = f" The file as it was is kept as {_DAMAGED_JOURNAL}."
            log.warning(
                f"{folder.path(JOURNAL)}: {self._search.damage}. The journal is rebuilt from the rows, "
                f"from trial {self._search.asked:,} on; no row changes.{aside}"
            )
        if self._search.kept < len(journal):
            folder.write(JOURNAL, journal[: self._search.kept])
        self._first: dict[tuple[Any, ...], int] = {}
        self._repeats: dict[int, list[int]] = {}
        self._recent: OrderedDict[int, tuple[pa.RecordBatch, int]] = OrderedDict()
        self._waiting = {number: self._search.params(number) for number in range(self._search.asked)}
        for number in [number for number in self._waiting if number in finished]:
            self._first.setdefault(tuple(self._waiting.pop(number).values()), number)

    @property
    def done(self) -> bool:
        return self._search.done

    def advance(self) -> tuple[list[Trial], bool]:
        """The trials to compute now, and whether a further step might be ready at once."""
        deadline, stepped = time.perf_counter() + _STEPS_SECONDS, True
        asked, self._waiting = self._waiting, {}
        while time.perf_counter() < deadline:
            if (new := self._search.step()) is None:
                stepped = False
                break
            asked |= new
        self._recorder.add_journal(self._search.take_journal())
        trials = []
        for number, params in asked.items():
            first = self._first.setdefault(tuple(params.values()), number)
            if number in self._finished:
                continue
            if first == number:
                trials.append((number, params))
            elif first in self._finished:
                self._repeat(first, number)
                stepped = True
            else:
                self._repeats.setdefault(first, []).append(number)
        return trials, stepped

    def tell(self, rows: pa.RecordBatch) -> None:
        numbers = rows["point"].to_pylist()
        for number, outcome in zip(numbers, outcomes(self.plan, rows), strict=True):
            self._search.report(number, outcome)
        self._recent.update((number, (rows, row)) for row, number in enumerate(numbers))
        for number in numbers:
            for repeat in self._repeats.pop(number, ()):
                self._repeat(number, repeat)
        while len(self._recent) > _RECENT_ROWS:
            self._recent.popitem(last=False)

    def _repeat(self, first: int, number: int) -> None:
        if first not in self._recent:
            self._recorder.flush()
            stored = Rows(self._folder, self.plan).take([first]).combine_chunks().to_batches()[0]
            carried = pa.schema(field for field in stored.schema if field.name not in self.plan.fixed)
            self._recent[first] = conform(stored, carried), 0
        self._recent.move_to_end(first)
        rows, row = self._recent[first]
        copy = rows.slice(row, 1)
        for name, value in (("point", number), ("seconds", 0.0)):
            field = copy.schema.field(name)
            copy = copy.set_column(copy.schema.get_field_index(name), field, pa.array([value], field.type))
        self._accept(copy, copy.nbytes)
