"""The items that wait for a worker, and how many go in a batch."""

from collections import deque
from typing import Any

from gearstudy.cluster._work import Reply

_BATCH_SECONDS = 0.25
_BLOCK_SECONDS = 0.3
_LONGEST_SECONDS = 1.0
# One driver makes about 1,000 calls a second. Batches lengthen to keep it at a quarter of that.
_CALLS_A_SECOND = 250
_BATCH_BYTES = 4_000_000


class Backlog:
    """A queue of items, from which batches of about equal duration are taken.

    With `blocks`, the work takes a whole batch in one call, whose fixed cost may be most of its time.
    """

    def __init__(self, blocks: bool) -> None:
        self._blocks = blocks
        self._waiting: deque[Any] = deque()
        self._count = 0
        self._size = 16 if blocks else 1
        self._quickest = float("inf")
        self.latest_seconds = float("inf")

    def __len__(self) -> int:
        return self._count

    def add(self, items: Any, *, first: bool = False) -> None:
        if len(items):
            (self._waiting.appendleft if first else self._waiting.append)(items)
            self._count += len(items)

    def withdraw(self) -> list[Any]:
        waiting = list(self._waiting)
        self._waiting.clear()
        self._count = 0
        return waiting

    def take(self, workers: int) -> Any:
        # Batches shrink towards the end, so that the workers finish together.
        share = max(-(-self._count // (2 * workers)), self._size // 8)
        items = self._waiting.popleft()
        self._count -= len(items)
        size = min(self._size, share)
        self.add(items[size:], first=True)
        return items[:size]

    def target_seconds(self, workers: int) -> float:
        least = _BLOCK_SECONDS if self._blocks else _BATCH_SECONDS
        return min(max(least, workers / _CALLS_A_SECOND), _LONGEST_SECONDS)

    def patience(self, workers: int) -> float:
        """After this long a worker returns what it has, as items may cost far more than those before."""
        return self.target_seconds(workers) + 0.3

    def learn(self, reply: Reply, seconds: float, workers: int) -> None:
        self.latest_seconds = seconds
        self._quickest = min(self._quickest, seconds)
        size = min(reply.done * self.target_seconds(workers) / max(seconds, 1e-6), 16 * self._size)
        if self._blocks and seconds < 1.5 * self._quickest:
            size = max(size, 2 * reply.done)
        self._size = max(int(min(size, reply.done * _BATCH_BYTES / max(reply.size, 1))), 1)
