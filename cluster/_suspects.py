"""The items that were on a lost worker, and the rules by which one of them is blamed."""

from collections import deque
from dataclasses import dataclass, replace
from typing import Any

from gearstudy.cluster._work import Cause

# Losses of one item, on a node that outlived them, before the item is blamed.
_STRIKES = {"crash": 2, "memory": 2, "timeout": 1}
# An item that takes its whole node down must not go on until none is left.
_MOST_NODES = 3
# A lost batch is cut into this many pieces. A further loss costs a worker's start; a call costs little.
_PIECES = 128
# Emptying a node is slow. It is given up for crashes once this many crashed there too, and none was cleared.
_VAIN_ISOLATIONS = 3


@dataclass(frozen=True)
class Assignment:
    """Items for one call of a worker.

    A `suspect` was in a batch that was lost. It runs with nothing queued behind it, so blame is sure.
    One that must run `alone` goes to the only worker of a node.
    """

    items: Any
    suspect: bool = False
    alone: bool = False
    strikes: int = 0
    dead_nodes: frozenset[str] = frozenset()


class Suspects:
    """Batches to be run again: the `shared` on any worker, the `alone` on a node of their own."""

    def __init__(self) -> None:
        self.shared: deque[Assignment] = deque()
        self.alone: deque[Assignment] = deque()
        self._crashed_alone = 0
        self._isolation_helped = False

    def add(self, batch: Assignment) -> None:
        (self.alone if batch.alone else self.shared).appendleft(batch)

    def finished(self, batch: Assignment) -> None:
        self._isolation_helped |= batch.alone

    def retry_unless_strike(self, batch: Assignment, cause: Cause) -> bool:
        """Queues a lost batch again and returns True, unless the loss may be a strike against one item."""
        items = batch.items
        if len(items) > 1 or not batch.suspect:
            size = -(-len(items) // _PIECES)
            for start in reversed(range(0, len(items), size)):
                self.add(Assignment(items[start : start + size], suspect=True))
            return True
        if cause == "memory" and not batch.alone:
            self.add(replace(batch, alone=True))
            return True
        return False

    def strike(self, batch: Assignment, cause: Cause) -> bool:
        """The item's worker was lost, and its node lives. Returns whether the item is blamed."""
        if batch.strikes + 1 >= _STRIKES[cause]:
            self._crashed_alone += batch.alone and cause == "crash"
            return True
        # The kernel's own memory killer looks like any crash, so the deciding run is made alone.
        isolate = self._isolation_helped or self._crashed_alone < _VAIN_ISOLATIONS
        self.add(replace(batch, strikes=batch.strikes + 1, alone=batch.alone or isolate))
        return False

    def node_died(self, batch: Assignment, node: str) -> bool:
        """The item's whole node was lost, which is no strike. Returns whether the item is blamed."""
        batch = replace(batch, dead_nodes=batch.dead_nodes | {node})
        if len(batch.dead_nodes) >= _MOST_NODES:
            return True
        self.add(batch)
        return False
