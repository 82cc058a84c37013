"""One pass over a study's rows: their counts, the causes of the bad ones, the front, and statistics."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from gearstudy.studies._analysis.causes import Causes
from gearstudy.studies._analysis.distinct import Duplicates
from gearstudy.studies._analysis.front import Front
from gearstudy.studies._analysis.query import Block, Query, Row
from gearstudy.tasks._declare.fields import Booleans, Floats


class RunningStats:
    """The count, mean, ends and variance of a stream's finite values, by Chan, Golub and LeVeque's update."""

    def __init__(self) -> None:
        self.count = 0
        self.mean = 0.0
        self._squares = 0.0
        self.low, self.high = math.inf, -math.inf

    def add(self, values: Floats) -> None:
        values = values[np.isfinite(values)]
        if not len(values):
            return
        self.low, self.high = min(self.low, float(values.min())), max(self.high, float(values.max()))
        with np.errstate(all="ignore"):
            mean = float(values.mean())
            squares = float(np.square(values - mean).sum())
        share = len(values) / (self.count + len(values))
        step = mean - self.mean
        self._squares += squares + self.count * share * step * step
        self.mean += share * step
        self.count += len(values)

    @property
    def sd(self) -> float:
        return math.sqrt(self._squares / (self.count - 1)) if self.high > self.low else 0.0


class Summary:
    """The counts, the front and the statistics of a query's rows, gathered in one pass.

    `statistics` are over the ok rows. `visit` sees each block, which also holds the columns `names`,
    and which of its rows repeat no earlier design.
    """

    def __init__(
        self,
        query: Query,
        *,
        statistics: Iterable[str] = (),
        causes: bool = True,
        ties: bool = False,
        names: Iterable[str] = (),
        visit: Callable[[Block, Booleans], None] | None = None,
    ) -> None:
        self.query = query
        # Before the rows are counted, as a running study may grow in between.
        self.duplicates = Duplicates(query)
        self.done = self.ok = self.feasible = self.within_limits = 0
        self.invalid, self.failed = Causes("invalid"), Causes("failed")
        self.front = Front(len(query.objectives), ties=ties)
        self.statistics = {name: RunningStats() for name in statistics if query.columns[name].kind != "text"}
        needed = [*self.statistics, *names]
        if causes:
            needed.append("message")
        for block in query.blocks(needed):
            self.done += len(block.points)
            self.ok += int(block.ok.sum())
            self.within_limits += int(block.within_limits.sum())
            self.feasible += int(block.feasible.sum())
            if causes and not block.ok.all():
                self.invalid.add(block.batch)
                self.failed.add(block.batch)
            is_first = ~self.duplicates.among(block.points)
            if query.objectives:
                self.front.add(*block.candidates(is_first))
            for name, stats in self.statistics.items():
                stats.add(block[name][block.ok])
            if visit:
                visit(block, is_first)

    @property
    def designs(self) -> int:
        """How many distinct designs the rows hold."""
        return self.done - self.duplicates.count

    @property
    def feasible_designs(self) -> int:
        return self.feasible - self.duplicates.feasible

    @property
    def has_answer(self) -> bool:
        """Whether there is a best design or, without an objective, any feasible one."""
        return self.best is not None if self.query.objectives else self.feasible > 0

    @property
    def is_one_design(self) -> bool:
        """Whether the rows repeat one design, and no later row can differ. None of them is then the best."""
        is_whole = self.state == "finished" or self.duplicates.is_exhausted
        return self.done > 1 and self.designs == 1 and is_whole

    @cached_property
    def best(self) -> Row | None:
        """The best feasible row; with several objectives, the front's knee."""
        point = self.front.knee
        return None if point is None else self.query.row(point)

    @cached_property
    def state(self) -> str:
        if self.query.folder.is_live():
            return "running"
        return "finished" if self.done >= self.query.plan.total else "stopped"
