"""A pool of no workers: the work runs in this process, where a debugger can reach it."""

import os
import socket
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from importlib import import_module
from typing import Any

from threadpoolctl import threadpool_limits

from gearstudy.cluster._backlog import Backlog
from gearstudy.cluster._work import THREAD_VARIABLES, Finished, Lost, Setup


class InlinePool:
    """A pool whose one worker is this process.

    The work runs inside `interruptible()`, since it cannot be left to run on as a worker's can.
    """

    workers = 1

    def __init__(
        self, setup: Setup, blocks: bool, interruptible: Callable[[], AbstractContextManager[Any]]
    ) -> None:
        self.argument: Any = None
        self.max_workers = 1
        self._work = setup(f"{socket.gethostname()}:{os.getpid()}")
        self._backlog = Backlog(blocks)
        self._interruptible = interruptible
        # One thread, as on a worker, so that sums are taken in the same order. The limit reaches only the
        # libraries that are loaded, and the work may load SciPy's later.
        if any(os.environ.get(name) != "1" for name in THREAD_VARIABLES):
            import_module("scipy.linalg")
        self._limits = threadpool_limits(1)

    def add(self, items: Any, *, first: bool = False) -> None:
        self._backlog.add(items, first=first)

    def withdraw(self) -> list[Any]:
        return self._backlog.withdraw()

    def collect(self, seconds: float) -> list[Finished | Lost]:
        if not self._backlog:
            return []
        items, start = self._backlog.take(1), time.perf_counter()
        with self._interruptible():
            reply = self._work(items, self.argument, self._backlog.patience(1))
        self._backlog.learn(reply, time.perf_counter() - start, 1)
        self._backlog.add(items[reply.done :], first=True)
        return [Finished(items[: reply.done], reply.result)]

    def close(self) -> None:
        self._limits.restore_original_limits()
