"""Chooses where the work runs: in this process, on an embedded cluster, or on one that is there."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from gearstudy.cluster._attach import attached_cluster, check_address
from gearstudy.cluster._cores import usable_cores
from gearstudy.cluster._deferred import Deferral, DeferredPool
from gearstudy.cluster._embedded import embedded_cluster
from gearstudy.cluster._inline import InlinePool
from gearstudy.cluster._spelling import option
from gearstudy.cluster._work import THREAD_VARIABLES, ClusterRefused, Pool, Setup


def check_placement(workers: int | None, address: str | None) -> None:
    most = max(64, 4 * usable_cores())
    if workers is not None and (type(workers) is not int or workers < 0):
        raise ClusterRefused(f"{option('workers', workers)} must be a whole number, 0 or more.")
    if workers == 0 and address:
        raise ClusterRefused(
            f"{option('workers', 0)} runs in this process, so it does not go with {option('address')}. "
            "Drop one."
        )
    if address is not None:
        check_address(address)
    if workers and workers > most and not address and not _ray_is_running():
        raise ClusterRefused(
            f"{option('workers', workers)} is beyond this machine's limit of {most}. Use a cluster."
        )


@contextmanager
def open_pool(
    setup: Setup,
    *,
    workers: int | None,
    address: str | None = None,
    max_workers: int = 2**31,
    blocks: bool = False,
    timeout: float | None = None,
    interruptible: Callable[[], AbstractContextManager[Any]] = nullcontext,
    deferral: Deferral | None = None,
) -> Iterator[Pool]:
    """`max_workers` is all that the work could ever keep busy. A script's own Ray is left running.

    With a `deferral`, work that names no place starts in this process. Work with a `timeout` does not,
    since compiled code can be stopped only by ending its process.
    """
    with ExitStack() as stack:

        def start_actors(most: int | None) -> Pool:
            environment = dict.fromkeys(THREAD_VARIABLES, "1")
            with _keeping_signal_handlers():
                if address and not _ray_is_running():
                    stack.enter_context(attached_cluster(address))
                elif not _ray_is_running():
                    most = min(most or usable_cores(), max_workers)
                    # Only Ray's own processes get the temporary home; a task gets the user's.
                    environment["HOME"] = str(Path.home())
                    stack.enter_context(embedded_cluster(most, interruptible))
            from gearstudy.cluster._pool import ActorPool

            return stack.enter_context(closing(ActorPool(setup, blocks, most, timeout, environment)))

        def start_inline() -> Pool:
            return stack.enter_context(closing(InlinePool(setup, blocks, interruptible)))

        if workers == 0:
            yield start_inline()
        elif deferral and workers is None and not (address or timeout or _ray_is_running()):
            yield DeferredPool(start_inline(), start_actors, usable_cores(), deferral)
        else:
            yield start_actors(workers)


@contextmanager
def _keeping_signal_handlers() -> Iterator[None]:
    """Ray's start installs handlers of its own."""
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        if threading.current_thread() is threading.main_thread():
            for number, handler in handlers.items():
                signal.signal(number, handler or signal.SIG_DFL)


def _ray_is_running() -> bool:
    return "ray" in sys.modules and bool(sys.modules["ray"].is_initialized())
