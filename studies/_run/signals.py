"""Ctrl-C and SIGTERM stop a study between two of its steps, so that every finished row is saved."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

from gearstudy.studies._errors import StudyFailed

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def raise_on_signal() -> Iterator[None]:
    """Ctrl-C and SIGTERM raise KeyboardInterrupt, even if a library turns that into an error of its own."""
    received = False

    def interrupt(*_: object) -> None:
        nonlocal received
        received = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    # A shell starts its background jobs with Ctrl-C ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except Exception:
        if received:
            raise KeyboardInterrupt from None
        raise
    finally:
        for number in _SIGNALS:
            if signal.getsignal(number) is interrupt:
                signal.signal(number, signal.default_int_handler)


class StopSignals:
    """A run's handler of Ctrl-C and SIGTERM. It interrupts at the next `check`, or on a third signal.

    `on_stop` is called as soon as a signal arrives, for whatever waits and cannot `check`.
    """

    def __init__(self, on_stop: Callable[[], None] = lambda: None) -> None:
        self._on_stop = on_stop
        self._count = 0
        self._at_once = False
        self._in_main_thread = threading.current_thread() is threading.main_thread()

    def __enter__(self) -> Self:
        self._earlier = {number: signal.getsignal(number) for number in _SIGNALS}
        if self._in_main_thread:
            for number in _SIGNALS:
                signal.signal(number, self._receive)
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if self._in_main_thread:
            for number, handler in self._earlier.items():
                signal.signal(number, handler or signal.SIG_DFL)
        # While it starts, Ray has its own handler, which exits. A signal may also break what it interrupts.
        terminated = isinstance(error, SystemExit) and error.code == signal.SIGTERM
        if terminated or (
            self._count and isinstance(error, Exception) and not isinstance(error, StudyFailed)
        ):
            raise KeyboardInterrupt from None

    def check(self) -> None:
        if self._count:
            raise KeyboardInterrupt

    @contextmanager
    def at_once(self) -> Iterator[None]:
        """A signal interrupts this block. If the block swallows that, what it computed is not trusted."""
        self._at_once = True
        try:
            self.check()
            yield
            self.check()
        finally:
            self._at_once = False

    def _receive(self, *_: object) -> None:
        self._count += 1
        self._on_stop()
        if self._at_once or self._count >= 3:
            raise KeyboardInterrupt
