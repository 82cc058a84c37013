"""Long-lived Ray actors, fed in batches, and replaced when they die."""

import logging
import pickle
import time
from collections import deque
from dataclasses import dataclass, field, replace
from importlib import metadata
from typing import Any, Literal

import ray
from ray import cloudpickle
from ray.exceptions import RayError, RayTaskError

from gearstudy.cluster._actor import worker_class
from gearstudy.cluster._backlog import Backlog
from gearstudy.cluster._work import ClusterError, ClusterRefused, Finished, Lost, Setup

# Losses on its own before an item is blamed: a node may die under an innocent one.
_STRIKES = {"crash": 2, "timeout": 1}
# A lost batch is cut into this many pieces. A further loss costs a worker's start; a call costs little.
_PIECES = 128
_GRACE_SECONDS = 3.0
_FAILED_STARTS = 8
# Actors that wait for a CPU are what tells an autoscaler to add nodes, and they go when the driver does.
_LEAST_DEMAND = 32

log = logging.getLogger("gearstudy")


@dataclass(frozen=True)
class _Batch:
    """A `suspect` was in a batch that was lost. It runs with nothing queued behind it, so blame is sure."""

    items: Any
    suspect: bool = False
    strikes: int = 0


@dataclass(eq=False)
class _Worker:
    actor: Any
    starting: Any
    calls: deque[tuple[Any, _Batch]] = field(default_factory=deque)
    # When the first of `calls` began, as nearly as the driver can tell.
    since: float = 0.0


class ActorPool:
    """`most` caps the workers; `timeout` is for one item; `environment` is set in each worker."""

    def __init__(
        self, setup: Setup, blocks: bool, most: int | None, timeout: float | None, environment: dict[str, str]
    ) -> None:
        self.argument: Any = None
        self.useful = 1
        self._most, self._timeout = most, timeout
        pickled = cloudpickle.dumps(setup)
        self._start_arguments = (metadata.version("gearstudy"), ray.put(pickled), environment)
        self._class = worker_class()
        self._backlog = Backlog(blocks)
        self._suspects: deque[_Batch] = deque()
        self._starting: list[_Worker] = []
        self._ready: list[_Worker] = []
        self._failed_starts = 0
        self._cpus, self._counted = 0, -float("inf")
        self._idle_since: float | None = time.monotonic()

    @property
    def workers(self) -> int:
        return len(self._ready)

    def add(self, items: Any, *, first: bool = False) -> None:
        self._backlog.add(items, first=first)

    def collect(self, seconds: float) -> list[Finished | Lost]:
        self._scale()
        self._hand_out()
        owners = {worker.starting: worker for worker in self._starting}
        owners |= {worker.calls[0][0]: worker for worker in self._ready if worker.calls}
        asked = time.monotonic()
        events: list[Finished | Lost] = []
        for reference in _arrived(list(owners), seconds):
            worker = owners.pop(reference)
            events += self._started(worker) if worker.starting else self._answered(worker)
        if self._timeout is not None:
            # The work stops itself at the time-out. This is for compiled code that hangs, and frozen nodes.
            allowed = self._backlog.patience(self.workers) + self._timeout + _GRACE_SECONDS
            for worker in owners.values():
                if worker.calls and asked - worker.since > allowed:
                    events += self._lose(worker, "timeout")
        self._hand_out()
        return events

    def close(self) -> None:
        for worker in (*self._starting, *self._ready):
            self._dismiss(worker)

    def _scale(self) -> None:
        now = time.monotonic()
        if now - self._counted > 2:
            self._cpus, self._counted = int(ray.cluster_resources().get("CPU", 0)), now
        wanted = min(self.useful, self._most or self.useful, self._cpus + max(self._cpus, _LEAST_DEMAND))
        # A few at a time, so that a large cluster's first workers are fed while the rest start.
        for _ in range(min(wanted - len(self._starting) - len(self._ready), 16)):
            actor = self._class.remote()
            self._starting.append(_Worker(actor, actor.start.remote(*self._start_arguments)))
        if (surplus := len(self._starting) + len(self._ready) - wanted) > 0:
            for worker in [*self._starting[::-1], *(w for w in self._ready if not w.calls)][:surplus]:
                self._dismiss(worker)
        if self._idle_since and not self._ready and now - self._idle_since > 30:
            log.warning("No worker has started yet. The study waits until the cluster has a free CPU.")
            self._idle_since = None

    def _hand_out(self) -> None:
        workers = len(self._ready)
        for worker in self._ready:
            if not worker.calls and (self._suspects or self._backlog):
                self._send(
                    worker,
                    self._suspects.popleft() if self._suspects else _Batch(self._backlog.take(workers)),
                )
        # The next batch is queued ahead, unless it might wait long while another worker has nothing.
        if not self._suspects and self._backlog.latest_seconds < 2 * self._backlog.patience(workers):
            for worker in self._ready:
                if (
                    len(worker.calls) == 1
                    and not worker.calls[0][1].suspect
                    and len(self._backlog) >= workers
                ):
                    self._send(worker, _Batch(self._backlog.take(workers)))

    def _send(self, worker: _Worker, batch: _Batch) -> None:
        if not worker.calls:
            worker.since = time.monotonic()
        call = pickle.dumps((batch.items, self.argument, self._backlog.patience(self.workers)))
        worker.calls.append((worker.actor.run.remote(call), batch))

    def _started(self, worker: _Worker) -> list[Finished | Lost]:
        try:
            node, fault = ray.get(worker.starting)
        except RayError as error:
            self._dismiss(worker)
            self._failed_starts += 1
            if not self._ready and self._failed_starts >= _FAILED_STARTS + len(self._starting):
                raise ClusterError(
                    "The workers die as they start. Try --workers 0 to see whether the task loads. "
                    f"Ray says: {str(error).strip()[-600:]}"
                ) from None
            return []
        if fault:
            raise ClusterRefused(f"The node {node} is refused. {fault}")
        self._starting.remove(worker)
        self._ready.append(worker)
        worker.starting, self._failed_starts, self._idle_since = None, 0, None
        return []

    def _answered(self, worker: _Worker) -> list[Finished | Lost]:
        call, batch = worker.calls[0]
        try:
            # A large result is fetched from its node, which may have died since.
            answer = ray.get(call, timeout=60)
        except RayTaskError as error:
            if isinstance(error.cause, Exception) and not isinstance(error.cause, MemoryError):
                raise
            return self._lose(worker, "crash")
        except RayError:
            return self._lose(worker, "crash")
        reply, seconds = pickle.loads(answer) if isinstance(answer, bytes) else answer
        worker.calls.popleft()
        worker.since = time.monotonic()
        rest = batch.items[reply.done :]
        if not batch.suspect:
            self._backlog.learn(reply, seconds, self.workers)
            self._backlog.add(rest, first=True)
        elif len(rest):
            self._suspects.appendleft(replace(batch, items=rest))
        return [Finished(batch.items[: reply.done], reply.result)]

    def _lose(self, worker: _Worker, cause: Literal["crash", "timeout"]) -> list[Finished | Lost]:
        self._dismiss(worker)
        (_, batch), *queued = worker.calls
        for _, innocent in reversed(queued):
            self._backlog.add(innocent.items, first=True)
        items = batch.items
        if len(items) > 1 or not batch.suspect:
            size = -(-len(items) // _PIECES)
            starts = reversed(range(0, len(items), size))
            self._suspects.extendleft(_Batch(items[start : start + size], suspect=True) for start in starts)
        elif batch.strikes + 1 < _STRIKES[cause]:
            self._suspects.appendleft(replace(batch, strikes=batch.strikes + 1))
        else:
            return [Lost(items, cause, time.monotonic() - worker.since)]
        return []

    def _dismiss(self, worker: _Worker) -> None:
        (self._starting if worker.starting else self._ready).remove(worker)
        ray.kill(worker.actor)


def _arrived(references: list[Any], seconds: float) -> list[Any]:
    if not references:
        time.sleep(seconds)
        return []
    ready, _ = ray.wait(references, num_returns=1, timeout=seconds)
    if ready and len(references) > 2:
        # A bounded number, so that the results in the driver's memory are bounded too.
        ready, _ = ray.wait(references, num_returns=min(len(references), 64), timeout=0)
    return list(ready)
