"""Shields a call from Ctrl-C and other signals, where being cut short would leave something wrong."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")


def uninterrupted(function: Callable[[], T]) -> T:
    """Calls `function` to its end. A signal's exception is raised afterwards.

    Python runs signal handlers, and raises their exceptions, in the main thread alone.
    """
    if threading.current_thread() is not threading.main_thread():
        return function()
    with ThreadPoolExecutor(1, "gearstudy-uninterrupted") as thread:
        return thread.submit(function).result()
