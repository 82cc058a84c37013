"""Ends the programs that an evaluation started, when it times out or its process is killed.

They are found by a variable in their environment, which follows them into a new session and survives their
parent, and by descent, which finds those that were given an environment of their own.
"""

import os
import sys
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from gearstudy.studies._janitor import Janitor

_VARIABLE = "GEARSTUDY_EVALUATION"
_CLOCK_TICK = 0.01
_IF_KILLED = '[ -z "$last" ] || exec "$1" -c "from $2 import end_marked; end_marked(\'$last\')"'


class Programs:
    def __init__(self) -> None:
        self._mark = ""
        self._janitor: Janitor | None = None

    @contextmanager
    def batch(self) -> Iterator[None]:
        """If the process is killed or interrupted in here, the programs started in here end with it."""
        if self._janitor is None:
            self._janitor = Janitor(_IF_KILLED, sys.executable, __name__)
            weakref.finalize(self, self._janitor.close)
        mark = self._mark = os.urandom(8).hex()
        self._janitor.note(mark)
        earlier = os.environ.get(_VARIABLE)
        os.environ[_VARIABLE] = mark
        try:
            yield
        except KeyboardInterrupt:
            end_marked(mark)
            raise
        finally:
            self._janitor.note("")
            os.environ.pop(_VARIABLE, None)
            if earlier:
                os.environ[_VARIABLE] = earlier

    def end_since(self, start: float) -> None:
        """Ends what this batch started after the monotonic time `start`, and no other child."""
        import psutil

        def is_recent(process: Any) -> bool:
            with suppress(psutil.Error):
                return _age(process) <= time.monotonic() - start + _CLOCK_TICK
            return False

        children = set(psutil.Process().children())
        _end(lambda process: (process in children or _is_marked(process, self._mark)) and is_recent(process))


def end_marked(mark: str) -> None:
    _end(lambda process: _is_marked(process, mark))


def _end(is_chosen: Callable[[Any], bool]) -> None:
    """Ends the chosen processes and all their descendants."""
    import psutil

    # All are stopped before any is killed, so that none starts another or is orphaned out of sight.
    stopped: set[Any] = set()
    while True:
        found = stopped | set(filter(is_chosen, psutil.process_iter()))
        for process in list(found):
            with suppress(psutil.Error):
                found.update(process.children())
        found = {process for process in found - stopped if process.pid != os.getpid()}
        if not found:
            break
        for process in found:
            with suppress(psutil.Error):
                process.suspend()
        stopped |= found
    for process in stopped:
        with suppress(psutil.Error):
            process.kill()


def _is_marked(process: Any, mark: str) -> bool:
    import psutil

    with suppress(psutil.Error, OSError):
        return bool(process.environ().get(_VARIABLE) == mark)
    return False


def _age(process: Any) -> float:
    """Seconds since it started. Linux counts from the boot, whose time it gives only to the second."""
    import psutil

    if sys.platform == "linux":
        return float(time.clock_gettime(time.CLOCK_BOOTTIME) - (process.create_time() - psutil.boot_time()))
    return float(time.time() - process.create_time())
