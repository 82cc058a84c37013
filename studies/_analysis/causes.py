"""Why rows are invalid or failed: their messages, grouped with the numbers masked."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

# A digit within a name, as in z1, is no number.
_NUMBER = r"-?\b(?:0x[0-9a-f]+|\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_MOST_CAUSES = 10_000
_OTHERS = "(other causes)"


@dataclass
class Cause:
    """Rows whose messages differ only in their numbers. `example` is that of `point`, the first."""

    status: str
    cause: str
    count: int
    point: int
    example: str


class Causes:
    """Counts the causes of the rows of one status."""

    def __init__(self, status: str) -> None:
        self.status = status
        self.count = 0
        self._found: dict[str, Cause] = {}

    def add(self, batch: pa.RecordBatch) -> None:
        rows = batch.select(["point", "message"]).filter(pc.equal(batch["status"], self.status))
        if not rows.num_rows:
            return
        self.count += rows.num_rows
        messages = rows["message"].fill_null("")
        points = rows["point"].to_numpy()
        distinct = messages.dictionary_encode()
        masked = pc.replace_substring_regex(distinct.dictionary, _NUMBER, "#").dictionary_encode()
        group = masked.indices.to_numpy()[distinct.indices.to_numpy()]
        by_point = np.argsort(points, kind="stable")
        _, first, counts = np.unique(group[by_point], return_index=True, return_counts=True)
        for cause, count, row in zip(masked.dictionary.to_pylist(), counts, by_point[first], strict=True):
            self._count(cause, int(count), int(points[row]), messages[row])

    def commonest(self) -> list[Cause]:
        return sorted(self._found.values(), key=lambda c: (c.cause == _OTHERS, -c.count, c.point))

    def _count(self, cause: str, count: int, point: int, message: Any) -> None:
        if cause not in self._found and len(self._found) >= _MOST_CAUSES:
            cause = _OTHERS
        known = self._found.setdefault(cause, Cause(self.status, cause, 0, point, ""))
        known.count += count
        if point <= known.point:
            known.point = point
            known.example = message.as_py()
