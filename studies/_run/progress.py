"""The progress of a run, on standard error: a bar on a terminal, plain lines elsewhere."""

import json
import sys
import time
from collections import deque
from typing import Any, Self

from gearstudy.studies._formatting import escape_controls, show_rate, show_seconds
from gearstudy.studies._quantities import show_result
from gearstudy.studies._run.tally import Tally
from gearstudy.studies._study.plan import Plan

_BAR_SECONDS = 0.2
_FIRST_LINES_SECONDS = 2.0
_LINE_SECONDS = 30.0
_RATE_SECONDS = 30.0


class Progress:
    """The count, rate and best value of a running study. It is measured even if it is not `shown`."""

    def __init__(self, plan: Plan, tally: Tally, shown: bool) -> None:
        self.plan, self._tally, self._shown = plan, tally, shown
        self._marks: deque[tuple[float, int]] = deque()
        self._rate: float | None = None
        self._workers = 0
        self._has_workers = False
        self._due = 0.0
        self._began = time.monotonic()
        self._bar: Any = None

    def __enter__(self) -> Self:
        if self._shown and sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import BarColumn, SpinnerColumn, TextColumn
            from rich.progress import Progress as Bar

            columns = SpinnerColumn(), BarColumn(14), TextColumn("{task.description}", markup=False)
            self._bar = Bar(
                *columns, console=Console(stderr=True), refresh_per_second=5, redirect_stdout=False
            )
            self._row = self._bar.add_task("starting", total=self.plan.total, completed=self._tally.done)
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._marks:
            self._measure(time.monotonic())
            self._show()
        if self._bar:
            self._bar.stop()

    def print_line(self, text: str) -> None:
        if self._shown:
            print(escape_controls(text), file=sys.stderr, flush=True)

    def update(self, workers: int) -> None:
        """The clock starts with the first worker, so that Ray's start does not spoil the rate."""
        now = time.monotonic()
        self._workers = workers or self._workers
        had_workers, self._has_workers = self._has_workers, workers > 0
        if workers and not had_workers:
            self._marks = deque([(now, self._tally.done)])
            self._due = now + (_BAR_SECONDS if self._bar else _FIRST_LINES_SECONDS)
        if self._marks and now - self._marks[-1][0] > _BAR_SECONDS:
            self._measure(now)
        if self._marks and now >= self._due:
            self._show()
            lines = min(max((now - self._began) / 5, _FIRST_LINES_SECONDS), _LINE_SECONDS)
            self._due = now + (_BAR_SECONDS if self._bar else lines)

    def record(self) -> bytes:
        """progress.json, from which `status` takes the rate."""
        return json.dumps({"time": time.time(), "rate": self._rate, "workers": self._workers}).encode()

    def _measure(self, now: float) -> None:
        done = self._tally.done
        if done > self._marks[-1][1]:
            self._marks.append((now, done))
        # Slow tasks keep more than the last half minute, or the rate would jump with each row.
        while len(self._marks) > 50 and now - self._marks[1][0] > _RATE_SECONDS:
            self._marks.popleft()
        since, before = self._marks[0]
        self._rate = (done - before) / (now - since) if done > before else None

    def _show(self) -> None:
        tally, total = self._tally, self.plan.total
        parts = [f"{tally.done:,}/{total:,}"]
        if self._rate:
            parts.append(show_rate(self._rate))
            if tally.done < total:
                parts.append(f"{show_seconds((total - tally.done) / self._rate)} left")
        if tally.best is not None:
            name = self.plan.objectives[0][0]
            parts.append(f"best {name} {show_result(tally.best, self.plan.known[name].unit)}")
        parts += [
            f"{count:,} {word}"
            for word, count in (("invalid", tally.invalid), ("failed", tally.failed))
            if count
        ]
        if self._bar:
            self._bar.update(self._row, completed=tally.done, description=escape_controls(" · ".join(parts)))
        else:
            self.print_line(", ".join(parts))
