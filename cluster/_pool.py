"""Long-lived Ray actors, fed in batches, and replaced when they die."""

import logging
import pickle
import time
from collections import Counter, deque
from dataclasses import dataclass, field, replace
from importlib import metadata
from typing import Any

import ray
from ray import cloudpickle
from ray.exceptions import OutOfMemoryError, RayError, RayTaskError

from gearstudy.cluster._actor import probe_node, worker_class
from gearstudy.cluster._backlog import Backlog
from gearstudy.cluster._memory import Node, NodeLimits
from gearstudy.cluster._spelling import option
from gearstudy.cluster._suspects import Assignment, Suspects
from gearstudy.cluster._work import Cause, ClusterError, ClusterRefused, Finished, Lost, Setup

_GRACE_SECONDS = 3.0
_FAILED_STARTS = 8
# Actors that wait for a CPU are what tells an autoscaler to add nodes, and they go when the driver does.
_LEAST_DEMAND = 32
_NODE_LABEL = "ray.io/node-id"

log = logging.getLogger("gearstudy")


@dataclass(eq=False)
class _Worker:
    """One actor, and the calls that it has yet to answer."""

    actor: Any
    starting: Any
    # The node's id. While the worker starts, it is known only if the worker was sent to that node.
    node: str | None = None
    calls: deque[tuple[Any, Assignment]] = field(default_factory=deque)
    # When the first of `calls`, or the ping, began, as nearly as the driver can tell.
    since: float = 0.0
    # It may have died with another worker, so it must answer a ping before it gets a suspect.
    doubted: bool = False
    ping: Any = None

    @property
    def awaited(self) -> Any:
        """The reference to its next answer, or None if it is idle."""
        return self.calls[0][0] if self.calls else self.starting or self.ping


@dataclass(frozen=True)
class _Loss:
    """A suspect's worker was lost. Whether that is a strike depends on whether its node still answers."""

    batch: Assignment
    cause: Cause
    node: str
    seconds: float


class ActorPool:
    """A pool of Ray actors.

    `most` caps the workers; `timeout` is for one item; `environment` is set in each worker.
    """

    def __init__(
        self, setup: Setup, blocks: bool, most: int | None, timeout: float | None, environment: dict[str, str]
    ) -> None:
        self.argument: Any = None
        self.max_workers = 1
        self._most, self._timeout = most, timeout
        pickled = cloudpickle.dumps(setup)
        self._start_arguments = (metadata.version("gearstudy"), ray.put(pickled), environment)
        self._class = worker_class()
        self._backlog = Backlog(blocks)
        self._suspects = Suspects()
        self._limits = NodeLimits()
        # The nodes that had a limit when the starting workers were placed.
        self._limited: set[str] = set()
        self._probes: dict[Any, _Loss] = {}
        self._starting: list[_Worker] = []
        self._ready: list[_Worker] = []
        self._failed_starts = 0
        self._counted = -float("inf")
        self._idle_since: float | None = time.monotonic()

    @property
    def workers(self) -> int:
        return len(self._ready)

    def add(self, items: Any, *, first: bool = False) -> None:
        self._backlog.add(items, first=first)

    def withdraw(self) -> list[Any]:
        return self._backlog.withdraw()

    def collect(self, seconds: float) -> list[Finished | Lost]:
        self._scale()
        self._hand_out()
        owners = {worker.awaited: worker for worker in (*self._starting, *self._ready) if worker.awaited}
        asked = time.monotonic()
        events: list[Finished | Lost] = []
        for reference in _arrived([*owners, *self._probes], seconds):
            if reference in self._probes:
                events += self._judge(reference)
            elif (worker := owners.pop(reference)).starting:
                self._started(worker)
            elif worker.ping:
                self._pinged(worker)
            else:
                events += self._answered(worker)
        if self._timeout is not None:
            # The work stops itself at the time-out. This is for compiled code that hangs, and frozen nodes.
            allowed = self._backlog.patience(self.workers) + self._timeout + _GRACE_SECONDS
            for worker in owners.values():
                if not worker.starting and asked - worker.since > allowed:
                    self._lose(worker, "timeout")
        self._hand_out()
        return events

    def close(self) -> None:
        for worker in (*self._starting, *self._ready):
            self._dismiss(worker)

    def _scale(self) -> None:
        now = time.monotonic()
        if now - self._counted > 2:
            self._limits.update(_living_nodes())
            self._counted = now
        self._reserve_node()
        limits = self._limits.current()
        if limits.keys() != self._limited:
            self._limited = set(limits)
            for worker in list(self._starting):
                self._dismiss(worker)
        cpus = sum(node.cpus for node in self._limits.nodes.values())
        wanted = min(self.max_workers, self._most or self.max_workers, cpus + max(cpus, _LEAST_DEMAND))
        for node, limit in limits.items():
            self._hold_to_limit(node, limit, wanted)
        # A few at a time, so that a large cluster's first workers are fed while the rest start.
        for _ in range(min(wanted - len(self._starting) - len(self._ready), 16)):
            self._start_worker(None)
        self._dismiss_surplus([*self._starting, *self._ready], wanted)
        if self._idle_since and not self._ready and now - self._idle_since > 30:
            log.warning("No worker has started yet. The study waits until the cluster has a free CPU.")
            self._idle_since = None

    def _reserve_node(self) -> None:
        """While a suspect must run alone, the node that is quickest to empty is kept for it."""
        limits = self._limits
        if not limits.reserved and not self._suspects.alone:
            return
        running = any(batch.alone for worker in self._ready for _, batch in worker.calls)
        judged = any(loss.batch.alone for loss in self._probes.values())
        if not (self._suspects.alone or running or judged):
            limits.reserved = None
        elif not limits.reserved:
            counts = Counter(worker.node for worker in self._ready if worker.node in limits.nodes)
            limits.reserved = min(counts, key=counts.__getitem__, default=None)

    def _hold_to_limit(self, node: str, limit: int, wanted: int) -> None:
        here = [worker for worker in (*self._starting, *self._ready) if worker.node == node]
        self._dismiss_surplus(here, limit)
        placed = len(self._ready) + sum(worker.node is not None for worker in self._starting)
        room = limit - len(here)
        # The reserved node needs its worker, even if that makes one elsewhere a surplus.
        for _ in range(room if node == self._limits.reserved else min(room, wanted - placed)):
            self._start_worker(node)

    def _start_worker(self, node: str | None) -> None:
        """On `node`, or else on any node that has no limit."""
        if node:
            actor = self._class.options(label_selector={_NODE_LABEL: node}).remote()
        elif self._limited:
            others = f"!in({','.join(sorted(self._limited))})"
            actor = self._class.options(label_selector={_NODE_LABEL: others}).remote()
        else:
            actor = self._class.remote()
        self._starting.append(_Worker(actor, actor.start.remote(*self._start_arguments), node))

    def _dismiss_surplus(self, workers: list[_Worker], most: int) -> None:
        """The newest go first, and of those the ones that have no node yet. Busy workers stay."""
        if len(workers) <= most:
            return
        free = [worker for worker in reversed(workers) if not worker.calls]
        free.sort(key=lambda worker: (not worker.starting, worker.node is not None))
        if reserved := self._limits.reserved:
            there = [worker for worker in workers if worker.node == reserved]
            if len(there) == 1 and there[0] in free:
                free.remove(there[0])
        for worker in free[: len(workers) - most]:
            self._dismiss(worker)

    def _hand_out(self) -> None:
        workers, suspects = len(self._ready), self._suspects
        usable = self._usable_workers()
        for worker in usable:
            if worker.awaited:
                continue
            queue = suspects.alone if worker.node == self._limits.reserved else suspects.shared
            if queue and worker.doubted:
                worker.ping, worker.since = worker.actor.ping.remote(), time.monotonic()
            elif queue:
                self._send(worker, queue.popleft())
            elif self._backlog and worker.node != self._limits.reserved:
                self._send(worker, Assignment(self._backlog.take(workers)))
        # The next batch is queued ahead, unless it might wait long while another worker has nothing.
        if suspects.shared or suspects.alone:
            return
        if self._backlog.latest_seconds < 2 * self._backlog.patience(workers):
            for worker in usable:
                if (
                    len(worker.calls) == 1
                    and not worker.calls[0][1].suspect
                    and len(self._backlog) >= workers
                ):
                    self._send(worker, Assignment(self._backlog.take(workers)))

    def _usable_workers(self) -> list[_Worker]:
        """A node with too many workers gets no work, so that the next to finish can be dismissed."""
        if not (limits := self._limits.current()):
            return self._ready
        counts = Counter(worker.node for worker in self._ready)
        crowded = {node for node, limit in limits.items() if counts[node] > limit}
        return [worker for worker in self._ready if worker.node not in crowded]

    def _send(self, worker: _Worker, batch: Assignment) -> None:
        if not worker.calls:
            worker.since = time.monotonic()
        call = pickle.dumps((batch.items, self.argument, self._backlog.patience(self.workers)))
        worker.calls.append((worker.actor.run.remote(call), batch))

    def _started(self, worker: _Worker) -> None:
        try:
            node, description, fault = ray.get(worker.starting)
        except RayError as error:
            self._start_failed(worker, error)
            return
        if fault:
            raise ClusterRefused(f"The node {description} is refused. {fault}")
        self._starting.remove(worker)
        self._ready.append(worker)
        worker.node, worker.starting = node, None
        self._failed_starts, self._idle_since = 0, None

    def _start_failed(self, worker: _Worker, error: Exception) -> None:
        self._dismiss(worker)
        self._failed_starts += 1
        memory = _cause(error) == "memory"
        if memory:
            # Only Ray's message tells which node it was.
            for node in self._limits.nodes:
                if node == worker.node or node in str(error):
                    self._shed(node)
        if self._ready or self._failed_starts < _FAILED_STARTS + len(self._starting):
            return
        if memory:
            raise ClusterError(
                "Memory is so low that Ray kills the workers as they start. Free some, and resume. "
                f"Ray says: {str(error).strip()[:400]}"
            ) from None
        raise ClusterError(
            f"The workers die as they start. Try {option('workers', 0)} to see whether the task loads. "
            f"Ray says: {str(error).strip()[-600:]}"
        ) from None

    def _pinged(self, worker: _Worker) -> None:
        try:
            ray.get(worker.ping)
        except RayError as error:
            self._lose(worker, _cause(error))
        else:
            worker.ping, worker.doubted = None, False

    def _answered(self, worker: _Worker) -> list[Finished]:
        call, batch = worker.calls[0]
        try:
            # A large result is fetched from its node, which may have died since.
            answer = ray.get(call, timeout=60)
        except RayError as error:
            raised = error.cause if isinstance(error, RayTaskError) else None
            if isinstance(raised, Exception) and not isinstance(raised, MemoryError):
                raise
            self._lose(worker, _cause(error))
            return []
        reply, seconds = pickle.loads(answer) if isinstance(answer, bytes) else answer
        worker.calls.popleft()
        worker.since = time.monotonic()
        rest = batch.items[reply.done :]
        if batch.suspect:
            self._suspects.finished(batch)
            if len(rest):
                self._suspects.add(replace(batch, items=rest))
        else:
            self._backlog.learn(reply, seconds, self.workers)
            self._backlog.add(rest, first=True)
        return [Finished(batch.items[: reply.done], reply.result)]

    def _lose(self, worker: _Worker, cause: Cause) -> None:
        assert worker.node
        self._dismiss(worker)
        for other in self._ready:
            other.doubted = True
        if cause == "memory":
            self._shed(worker.node)
        if not worker.calls:
            return
        (_, batch), *queued = worker.calls
        for _, innocent in reversed(queued):
            self._backlog.add(innocent.items, first=True)
        if not self._suspects.retry_unless_strike(batch, cause):
            seconds = time.monotonic() - worker.since
            self._probes[probe_node(worker.node)] = _Loss(batch, cause, worker.node, seconds)

    def _shed(self, node: str) -> None:
        self._limits.shed(node, sum(worker.node == node for worker in self._ready))

    def _judge(self, probe: Any) -> list[Lost]:
        loss = self._probes.pop(probe)
        try:
            alive = ray.get(probe)
        except RayError as error:
            alive = _cause(error) == "memory"
        if alive:
            blamed = self._suspects.strike(loss.batch, loss.cause)
        else:
            blamed = self._suspects.node_died(loss.batch, loss.node)
            # Not to wait for the next count of the nodes with a reservation on a dead one.
            self._counted = -float("inf")
        if not blamed:
            return []
        if loss.cause == "memory":
            self._limits.lift()
        return [Lost(loss.batch.items, loss.cause, loss.seconds)]

    def _dismiss(self, worker: _Worker) -> None:
        (self._starting if worker.starting else self._ready).remove(worker)
        ray.kill(worker.actor)


def _cause(error: Exception) -> Cause:
    # A call that reaches a worker after its death gets the killer's message in another exception.
    if isinstance(error, OutOfMemoryError | MemoryError) or "running low on memory" in str(error):
        return "memory"
    return "crash"


def _living_nodes() -> dict[str, Node]:
    return {
        node["NodeID"]: Node(node["NodeManagerHostname"], int(node["Resources"].get("CPU", 0)))
        for node in ray.nodes()
        if node["Alive"]
    }


def _arrived(references: list[Any], seconds: float) -> list[Any]:
    if not references:
        time.sleep(seconds)
        return []
    ready, _ = ray.wait(references, num_returns=1, timeout=seconds)
    if ready and len(references) > 2:
        # A bounded number, so that the results in the driver's memory are bounded too.
        ready, _ = ray.wait(references, num_returns=min(len(references), 64), timeout=0)
    return list(ready)
