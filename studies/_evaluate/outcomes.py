"""What came of a batch of designs, before it is turned into rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.values import printable
from gearstudy.studies._study.plan import Column

STATUSES = ("ok", "invalid", "failed")
OK, INVALID, FAILED = range(3)


class Outcomes:
    """The outcomes of the first `done` designs of a batch. `values` mean nothing where a row is not ok."""

    def __init__(self, designs: Designs, outputs: tuple[Column, ...] | None) -> None:
        self.done = len(designs.points)
        self.outputs = outputs
        self.status = np.where(designs.invalid.mask, INVALID, OK).astype(np.int8)
        self.messages = dict(designs.invalid.causes)
        self.seconds = np.zeros(self.done)
        self.values: dict[str, NDArray[Any]] = {}
        # Outputs that the task returned although the study has no column for them.
        self.extra_outputs: set[str] = set()

    @property
    def ok_rows(self) -> NDArray[np.int64]:
        return np.flatnonzero(self.status[: self.done] == OK)

    def column(self, column: Column) -> NDArray[Any]:
        if column.name not in self.values:
            count = len(self.status)
            objects = column.kind in ("text", "array")
            self.values[column.name] = np.empty(count, dtype=object) if objects else np.full(count, np.nan)
        return self.values[column.name]

    def keep_leading_run(self) -> None:
        """If the first design is not ok, gives up the first that is, those after it, and their outputs."""
        if self.status[0] != OK:
            self.done = int(self.ok_rows.min(initial=self.done))
            self.outputs = None
            self.values.clear()

    def mark(self, row: int, status: int, message: str) -> None:
        """A row keeps its first fault."""
        if self.status[row] == OK:
            self.status[row] = status
            self.messages[row] = printable(message)
