"""What a study has so far: its points, their counts by status, and the best value of its first objective."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.studies._run.point_set import PointSet
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.schema import as_numpy
from gearstudy.studies._study.plan import Plan

# If this many points fail at the start of a study, the rest would too.
FIRST_POINTS = 20


class Tally:
    """Running counts of a study's rows, starting from those that are `stored`."""

    def __init__(self, plan: Plan, stored: Rows) -> None:
        self._objective = plan.objectives[0] if plan.objectives else None
        self.points = PointSet()
        self.done = self.invalid = self.failed = self.feasible = self.first_failed = 0
        self.best: float | None = None
        objective = [name for name, _ in plan.objectives[:1] if name in stored.schema.names]
        for batch in stored.batches(["point", "status", "feasible", *objective]):
            self.add(batch)

    @property
    def ok(self) -> int:
        return self.done - self.invalid - self.failed

    def add(self, rows: pa.RecordBatch) -> None:
        points, feasible = rows["point"].to_numpy(), rows["feasible"].true_count
        self.points.add(points)
        self.done += len(points)
        self.feasible += feasible
        if feasible < len(points):
            failed = pc.equal(rows["status"], "failed")
            self.invalid += pc.equal(rows["status"], "invalid").true_count
            self.failed += failed.true_count
            self.first_failed += int(np.sum(failed.to_numpy(zero_copy_only=False) & (points < FIRST_POINTS)))
        if feasible and self._objective and rows.schema.get_field_index(self._objective[0]) >= 0:
            values = as_numpy(rows[self._objective[0]])[rows["feasible"].to_numpy(zero_copy_only=False)]
            pick = np.fmin if self._objective[1] == "minimize" else np.fmax
            best = float(pick.reduce(values, initial=np.nan if self.best is None else self.best))
            self.best = None if np.isnan(best) else best
