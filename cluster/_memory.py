"""How many workers each node may hold, once its memory has run short."""

import logging
import time
from dataclasses import dataclass

# After this long with no kill a node gets one worker back, as the shortage may have been another program's.
_RECOVERY_SECONDS = 600
_WARNING_SECONDS = 10

log = logging.getLogger("gearstudy")


@dataclass(frozen=True)
class Node:
    host: str
    cpus: int


class NodeLimits:
    """The most workers for each node, by its id. The `reserved` one runs a single design alone."""

    def __init__(self) -> None:
        self.nodes: dict[str, Node] = {}
        self.reserved: str | None = None
        self._limits: dict[str, int] = {}
        self._changed: dict[str, float] = {}
        self._warned = -float("inf")

    def current(self) -> dict[str, int]:
        """The most workers for each node that has a limit."""
        if self.reserved:
            return self._limits | {self.reserved: 1}
        return dict(self._limits)

    def update(self, nodes: dict[str, Node]) -> None:
        """Takes the nodes that are alive, and lets the limits recover."""
        self.nodes, now = nodes, time.monotonic()
        if self.reserved not in nodes:
            self.reserved = None
        for node in list(self._limits):
            if now - self._changed[node] > _RECOVERY_SECONDS:
                self._limits[node] += 1
                self._changed[node] = now
            if node not in nodes or self._limits[node] >= nodes[node].cpus:
                del self._limits[node]

    def shed(self, node: str, survivors: int) -> None:
        """A worker was killed for memory, and is not to be replaced unless it was the node's last."""
        if node not in self.nodes:
            return
        before = self._limits.get(node, self.nodes[node].cpus)
        limit, now = max(min(before, survivors), 1), time.monotonic()
        self._limits[node], self._changed[node] = limit, now
        if limit < before and (limit == 1 or now - self._warned > _WARNING_SECONDS):
            self._warned = now
            log.warning(
                f"Memory ran low on {self.nodes[node].host}, and Ray killed a worker. The study goes on with "
                f"fewer workers there (at most {limit}), and computes the interrupted designs again."
            )

    def lift(self) -> None:
        """A design has proved too large for any number of workers, so the shortage may have been its own."""
        self._limits.clear()
