"""A search's rows as its trials: the design that each stands for, and its outcome."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._search.problem import Dimension, Outcome, Problem, StoredTrial
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import RESULTS
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.schema import as_numpy, stored_value
from gearstudy.studies._study.plan import Plan


def stored_trials(folder: Folder, plan: Plan, problem: Problem) -> dict[int, StoredTrial]:
    goal = [name for name, _ in plan.objectives] + [name for rule in plan.rules for name in rule.names]
    varied = [dimension.name for dimension in problem.dimensions]
    trials = {}
    needed = ["point", "status", *varied]
    if plan.outputs:
        needed += goal
    for batch in Rows(folder, plan).batches(needed):
        columns = [
            _numbers(d, plan.known[d.name].kind, batch[d.name].to_pylist()) for d in problem.dimensions
        ]
        for point, outcome, *numbers in zip(
            batch["point"].to_pylist(), outcomes(plan, batch), *columns, strict=True
        ):
            if None in numbers:
                raise StudyFailed(
                    f"Point {point} in {folder.path(RESULTS)} has a {varied[numbers.index(None)]} that this "
                    "search cannot have chosen. Delete the part that holds it, and resume."
                )
            trials[point] = StoredTrial(tuple(numbers), outcome)
    return trials


def outcomes(plan: Plan, rows: pa.RecordBatch) -> list[Outcome]:
    statuses = rows["status"].to_pylist()
    figures: list[list[float]] = []
    if "ok" in statuses:
        names = [name for name, _ in plan.objectives]
        needed = {*names, *(name for rule in plan.rules for name in rule.names)} - plan.fixed.keys()
        scope = plan.fixed | {name: as_numpy(rows[name]) for name in needed}
        columns = np.empty((len(names) + len(plan.rules), len(statuses)))
        for place, column in enumerate(
            [*(scope[n] for n in names), *(r.violation(scope) for r in plan.rules)]
        ):
            columns[place] = column
        figures = columns.T.tolist()
    split, found = len(plan.objectives), []
    for row, status in enumerate(statuses):
        if status == "ok" and not any(map(math.isnan, figures[row][:split])):
            found.append(Outcome(tuple(figures[row][:split]), tuple(figures[row][split:])))
        else:
            found.append(Outcome(None, failed=status == "failed"))
    return found


def _numbers(dimension: Dimension, kind: str, cells: list[Any]) -> list[Any]:
    """For each cell, its entry in `StoredTrial.numbers`; None if no design has such a value."""
    if not dimension.choices:
        return [() if cell is None else _in_range(dimension, cell) for cell in cells]
    indices: dict[Any, tuple[int, ...]] = defaultdict(tuple)
    for index, choice in enumerate(dimension.choices):
        indices[_cell(choice, kind)] += (index,)
    return [indices.get(_cell(cell, kind), () if cell is None else None) for cell in cells]


def _in_range(dimension: Dimension, cell: float) -> tuple[float] | None:
    if not dimension.low <= cell <= dimension.high:
        return None
    return (int(cell) if dimension.integer else float(cell),)


def _cell(value: Any, kind: str) -> Any:
    value = stored_value(value, kind)
    return tuple(value) if isinstance(value, list) else value
