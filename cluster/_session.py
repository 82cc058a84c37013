"""Chooses where the work runs: in this process, on an embedded cluster, or on one that is there."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from gearstudy.cluster._attach import attached_cluster, check_address
from gearstudy.cluster._cores import usable_cores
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
    useful: int = 2**31,
    blocks: bool = False,
    timeout: float | None = None,
    interruptible: Callable[[], AbstractContextManager[Any]] = nullcontext,
) -> Iterator[Pool]:
    """`useful` is the most workers that the work could ever keep busy. A script's own Ray is left running."""
    with ExitStack() as stack:
        if workers == 0:
            yield stack.enter_context(closing(InlinePool(setup, blocks, interruptible)))
            return
        environment = dict.fromkeys(THREAD_VARIABLES, "1")
        if address and not _ray_is_running():
            stack.enter_context(attached_cluster(address))
        elif not _ray_is_running():
            workers = min(workers or usable_cores(), useful)
            # Only Ray's own processes get the temporary home; a task gets the user's.
            environment["HOME"] = str(Path.home())
            stack.enter_context(embedded_cluster(workers, interruptible))
        from gearstudy.cluster._pool import ActorPool

        yield stack.enter_context(closing(ActorPool(setup, blocks, workers, timeout, environment)))


def _ray_is_running() -> bool:
    return "ray" in sys.modules and bool(sys.modules["ray"].is_initialized())
