"""What a pool takes and gives. It knows nothing of what the work is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class ClusterError(RuntimeError):
    """The cluster cannot do the work. The message names the cause and the remedy."""


class ClusterRefused(ClusterError):
    """The cause is what the user asked for: an address, a token, a node's installation."""


class Reply(NamedTuple):
    """The result of the first `done` items of a batch (at least one), and its size in bytes."""

    done: int
    result: Any
    size: int


# work(items, argument, seconds) should start no new item after `seconds`. Items are any sequence that slices.
Work = Callable[[Any, Any, float], Reply]
# Called once on each worker, with the worker's name.
Setup = Callable[[str], Work]
# Why a worker was lost.
Cause = Literal["crash", "memory", "timeout"]


@dataclass(frozen=True)
class Finished:
    """Items that a worker has done, and what its work made of them."""

    items: Any
    result: Any


@dataclass(frozen=True)
class Lost:
    """One item that, on its own, kills its worker, does not fit in memory, or outlasts the time-out."""

    items: Any
    cause: Cause
    seconds: float


class Pool(Protocol):
    """Workers and a queue of items for them. Each item comes back once, `Finished` or `Lost`."""

    # Passed to the work with every batch.
    argument: Any
    # The most workers that could be busy now; the pool holds no more than this.
    max_workers: int

    @property
    def workers(self) -> int: ...

    def add(self, items: Any, *, first: bool = False) -> None: ...

    def withdraw(self) -> list[Any]:
        """Takes back, in order, the items that wait for their first try."""

    def collect(self, seconds: float) -> list[Finished | Lost]:
        """Hands out work, and returns what has come back, waiting at most `seconds` for some."""

    def close(self) -> None: ...
