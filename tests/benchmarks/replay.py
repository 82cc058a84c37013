"""Workers that send real rows again and again, with new numbers in them, faster than they could solve."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from gearstudy.cluster._work import Reply
from gearstudy.studies._evaluate.evaluator import Batch, WorkerSetup


@dataclass(frozen=True)
class Replay(WorkerSetup):
    rows: int = 1

    def __call__(self, worker):
        evaluator = super().__call__(worker)
        items = range(self.rows)
        return Replayer(evaluator.read(items, evaluator(items, None, np.inf).result))


class Replayer:
    def __init__(self, rows):
        self._rows, self._random = rows, np.random.default_rng(0)

    def __call__(self, items, outputs, seconds):
        items = items[: self._rows.num_rows]
        rows = self._rows.slice(0, len(items))
        columns = [pa.array(np.arange(items.start, items.stop)), *map(self._fresh, rows.columns[1:])]
        message = pa.RecordBatch.from_arrays(columns, schema=rows.schema).serialize()
        return Reply(len(items), Batch(message), message.size)

    def _fresh(self, column):
        """Repeated numbers would compress as real ones do not."""
        if pa.types.is_list(column.type):
            return pa.ListArray.from_arrays(column.offsets, self._fresh(column.flatten()), column.type)
        return pa.array(self._random.random(len(column))) if column.type == pa.float64() else column


def replaying(rows, setup):
    return Replay(**vars(setup), rows=rows)
