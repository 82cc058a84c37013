"""Ends an evaluation that outlasts its time-out, without ending the worker."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


class TimedOut(BaseException):
    """Not an Exception, so that a task's own `except Exception` lets it through."""


def timeout_message(seconds: float | None) -> str:
    return f"Timed out: the evaluation took longer than [run] timeout = {seconds:g} s."


@contextmanager
def time_limit(seconds: float | None) -> Iterator[Callable[..., Any]]:
    """Gives a function that calls `function(**arguments)`, and raises TimedOut if that takes too long.

    Compiled code that never returns to Python cannot be interrupted; the pool then ends the worker.
    """
    if seconds is None:
        yield lambda function, arguments: function(**arguments)
        return
    can_ring = threading.current_thread() is threading.main_thread()
    armed = False

    def ring(*_: object) -> None:
        if armed:
            raise TimedOut

    def call(function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
        nonlocal armed
        start = time.monotonic()
        try:
            armed = True
            if can_ring:
                signal.setitimer(signal.ITIMER_REAL, seconds, 0.25)
            result = function(**arguments)
        finally:
            armed = False
        if time.monotonic() - start > seconds:
            raise TimedOut
        return result

    earlier = signal.signal(signal.SIGALRM, ring) if can_ring else None
    try:
        yield call
    finally:
        if can_ring:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, earlier or signal.SIG_DFL)
