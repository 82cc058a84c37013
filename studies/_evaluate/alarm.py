"""Ends an evaluation that outlasts its time-out, without ending the worker."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from gearstudy.studies._evaluate.programs import Programs

# A task may catch even this exception, so it is raised again and again.
_REPEAT_SECONDS = 0.25


class TimedOut(BaseException):
    """Not an Exception, so that a task's own `except Exception` lets it through."""


def timeout_message(seconds: float | None) -> str:
    return f"Timed out: the evaluation took longer than [run] timeout = {seconds:g} s."


@contextmanager
def time_limit(seconds: float | None, programs: Programs | None = None) -> Iterator[Callable[..., Any]]:
    """Gives a function that calls `function(**arguments)`, and raises TimedOut if that takes too long.

    The `programs` that it started are ended. Compiled code that never returns to Python cannot be
    interrupted; the pool then ends the worker.
    """
    if seconds is None:
        yield lambda function, arguments: function(**arguments)
        return
    with closing(_Alarm(seconds, programs)) as alarm:
        yield alarm.call


class _Alarm:
    def __init__(self, seconds: float, programs: Programs | None) -> None:
        self._seconds, self._programs = seconds, programs
        # When the call that is running began.
        self._start: float | None = None
        self._is_ringing = False
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._can_ring = threading.current_thread() is threading.main_thread()
        self._earlier = signal.signal(signal.SIGALRM, self._ring) if self._can_ring else None
        if programs:
            threading.Thread(target=self._watch, name="gearstudy-alarm", daemon=True).start()

    def call(self, function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
        start = time.monotonic()
        try:
            try:
                self._start = start
                if self._can_ring:
                    signal.setitimer(signal.ITIMER_REAL, self._seconds, _REPEAT_SECONDS)
                return function(**arguments)
            finally:
                self._start = None
        except KeyboardInterrupt:
            start = math.inf
            raise
        finally:
            # Whatever the task made of losing its program, the cause is the time-out.
            if time.monotonic() - start > self._seconds:
                self._end_programs(start)
                raise TimedOut

    def close(self) -> None:
        self._closed.set()
        if self._can_ring:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, self._earlier or signal.SIG_DFL)

    def _ring(self, *_: object) -> None:
        start = self._start
        if start is None or self._is_ringing or time.monotonic() - start < self._seconds:
            return
        # First: on an exception, `subprocess` kills its own child, which hides that child's children.
        self._is_ringing = True
        try:
            self._end_programs(start)
        finally:
            self._is_ringing = False
        raise TimedOut

    def _watch(self) -> None:
        """No signal interrupts `os.system`, or a task in another thread. Ending its program does."""
        while not self._closed.wait(_REPEAT_SECONDS):
            with self._lock:
                start = self._start
                if self._programs and start is not None and time.monotonic() - start > self._seconds:
                    self._programs.end_since(start)

    def _end_programs(self, start: float) -> None:
        if self._programs:
            with self._lock:
                self._programs.end_since(start)
