"""One earlier study folder as a source of outcomes. Whatever is wrong with it only makes it give none."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.evaluator import baseline_plan
from gearstudy.studies._evaluate.outcomes import Outcomes
from gearstudy.studies._formatting import show_count
from gearstudy.studies._reuse.index import Indices, RowIndex
from gearstudy.studies._reuse.match import Match, NoMatch, check_same_task, copied_outcomes
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import read_manifest
from gearstudy.studies._store.schema import arrow_schema
from gearstudy.studies._study.code import TaskCode
from gearstudy.studies._study.plan import Plan
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task

log = logging.getLogger("gearstudy")


class ReusedFolder:
    """An earlier study, from which the study `plan` copies. `copied` counts the rows that it gave."""

    def __init__(self, folder: Folder, plan: Plan, code: TaskCode, task: Task[Any, Any]) -> None:
        self.folder, self._task = folder, task
        self.copied = 0
        self.is_usable = True
        try:
            self._manifest = read_manifest(folder)
            check_same_task(self._manifest, plan.task, code)
            self._match = Match(self._manifest.plan, plan, task)
            self._index = RowIndex(folder, self._manifest.plan, self._match)
            if plan.outputs is not None:
                self._match.pair_outputs(plan)
        except (NoMatch, InputError) as error:
            self._give_up(str(error))

    def outcomes(
        self, plan: Plan, designs: Designs, wanted: NDArray[np.bool_]
    ) -> Iterator[tuple[Indices, Designs, Outcomes]]:
        """Of the `wanted` designs that have a row here: their places, themselves, and their outcomes.

        While `plan` has no outputs, the outcomes have those of the earlier study.
        """
        if not self.is_usable:
            return
        try:
            if plan.outputs is None:
                plan = replace(plan, outputs=self._match.outputs_for(plan))
            pairs = self._match.pair_outputs(plan)
            for places, rows in self._index.find(designs, wanted, list(pairs.values())):
                found = designs.take(places)
                yield places, found, copied_outcomes(found, rows, plan.outputs, pairs)
        except (NoMatch, InputError) as error:
            self._give_up(str(error))
        except (StudyFailed, OSError, pa.ArrowException) as error:
            self._give_up(f"its rows cannot be read ({error})")

    def baseline(self, plan: Plan, design: Designs) -> Outcomes | None:
        """The outcome of the baseline, if the earlier study had the same one."""
        if not self.is_usable or not self._manifest.baseline:
            return None
        old = self._manifest.plan
        try:
            match = Match(baseline_plan(old), baseline_plan(plan), self._task)
            pairs = match.pair_outputs(plan)
            rows = pa.Table.from_pylist([self._manifest.baseline], arrow_schema(old.columns))
        except (NoMatch, pa.ArrowException):
            return None
        return copied_outcomes(design, rows, plan.outputs, pairs) if match.usable(rows)[0] else None

    def _give_up(self, reason: str) -> None:
        self.is_usable = False
        which = f"No more than {show_count(self.copied, 'row')}" if self.copied else "No row"
        log.warning(f"{which} can be copied from {self.folder}: {reason.rstrip('.')}.")
