"""Keeps designs that share a file from running at once, and their doubtful rows from being saved.

A row in doubt is held back here, and never reaches the folder or a sampler. So a kill at any moment leaves
only right rows, and a resumed study needs to know nothing of what went before.
"""

import logging
from collections import deque
from dataclasses import dataclass
from typing import Any

from gearstudy.cluster._work import Finished, Lost, Pool
from gearstudy.studies._evaluate.evaluator import Batch, Probe, is_baseline
from gearstudy.studies._overwrites.judge import Judge
from gearstudy.studies._overwrites.watcher import Activity

log = logging.getLogger("gearstudy")


@dataclass(eq=False)
class _Doubt:
    """`items` are what is left of the batch, as its designs are computed again one by one."""

    event: Finished
    activity: Activity
    items: Any


class GuardedPool:
    """A pool whose results may be trusted. While any are in doubt, it runs one design at a time."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._judge = Judge()
        self.argument: Any = None
        self.max_workers = 1
        self._doubts: deque[_Doubt] = deque()
        # The items that are kept from the pool, and the number that it has.
        self._parked: deque[Any] = deque()
        self._in_pool = 0
        self._is_alone = False
        self._warned = False

    @property
    def workers(self) -> int:
        return self._pool.workers

    @property
    def _one_at_a_time(self) -> bool:
        return bool(self._doubts or self._judge.shared or self._is_alone)

    def add(self, items: Any, *, first: bool = False) -> None:
        if not len(items):
            return
        if not self._one_at_a_time:
            self._in_pool += len(items)
            self._pool.add(items, first=first)
        elif first:
            self._parked.appendleft(items)
        else:
            self._parked.append(items)

    def withdraw(self) -> list[Any]:
        waiting = [] if self._is_alone else self._pool.withdraw()
        self._in_pool -= sum(map(len, waiting))
        waiting += self._parked
        self._parked.clear()
        return waiting

    def collect(self, seconds: float) -> list[Finished | Lost]:
        self._pool.argument = self.argument
        self._pool.max_workers = 1 if self._judge.shared else self.max_workers
        if self._one_at_a_time and not self._in_pool:
            self._send_one()
        events = self._pool.collect(seconds)
        self._judge.parallel |= min(self._pool.workers, self._in_pool) > 1
        trusted = [event for event in events if self._is_trusted(event)]
        if self._judge.shared:
            self._give_up_doubts()
        elif self._doubts:
            trusted += self._clear_doubts()
        if self._one_at_a_time:
            self._parked = deque(self.withdraw())
        while self._parked and not self._one_at_a_time:
            self.add(self._parked.popleft())
        return trusted

    def close(self) -> None:
        self._pool.close()

    def _send_one(self) -> None:
        if self._doubts:
            doubt = self._doubts[0]
            self._judge.withdraw_credit(doubt.activity.own)
            item, doubt.items = doubt.items[:1], doubt.items[1:]
            if not len(doubt.items):
                self._doubts.popleft()
        elif self._parked:
            items = self._parked.popleft()
            # The only worker takes a batch's designs one by one, and saves the calls.
            count = len(items) if self._judge.shared and self._pool.workers == 1 else 1
            item = items[:count]
            self.add(items[count:], first=True)
        else:
            return
        self._in_pool, self._is_alone = len(item), True
        self._pool.add(item)

    def _is_trusted(self, event: Finished | Lost) -> bool:
        self._in_pool -= len(event.items)
        was_alone = self._is_alone
        self._is_alone = was_alone and self._in_pool > 0
        if isinstance(event, Lost):
            return True
        batch: Batch = event.result
        activity = batch.effects.activity
        assert activity
        self._judge.observe(activity)
        # The baseline may be a design of the study too, and a batch without columns may be computed again.
        is_distinct = not is_baseline(event.items) and not isinstance(batch.rows, Probe)
        if was_alone:
            if is_distinct and not self._judge.shared:
                self._judge.learn(activity)
            return True
        if is_distinct:
            self._judge.credit(activity)
        if self._judge.is_in_doubt(activity, batch.has_failures):
            self._doubts.append(_Doubt(event, activity, event.items))
            return False
        return True

    def _clear_doubts(self) -> list[Finished]:
        cleared = []
        for doubt in list(self._doubts):
            if not self._judge.is_in_doubt(doubt.activity, doubt.event.result.has_failures):
                self._doubts.remove(doubt)
                if len(doubt.items) == len(doubt.event.items):
                    cleared.append(doubt.event)
                elif len(doubt.items):
                    self._parked.appendleft(doubt.items)
        return cleared

    def _give_up_doubts(self) -> None:
        while self._doubts:
            self._parked.appendleft(self._doubts.pop().items)
        if self._judge.shared and not self._warned:
            self._warned = True
            file = self._judge.relative(self._judge.shared)
            log.warning(
                f"Two designs overwrite one file, {file}. So the rows in doubt are "
                "computed again, and the study goes on one design at a time. To bring the speed back, set "
                "scratch = true under [run]: each evaluation then has a working folder of its own. "
                "If the file does not matter, scratch = false turns this guard off."
            )
