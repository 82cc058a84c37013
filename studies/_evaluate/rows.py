"""Designs and their outcomes as Arrow rows: [columns] computed, constraints judged, missing values null."""

from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.outcomes import OK, STATUSES, Outcomes
from gearstudy.studies._store.schema import TYPES, arrow_schema, as_numpy, stored_value
from gearstudy.studies._study.plan import Column, Plan


class RowBuilder:
    """The rows lack the fixed inputs, which the writer adds."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._columns = [column for column in plan.columns if column.name not in plan.fixed]
        self.schema = arrow_schema(self._columns)
        self._outputs = {column.name for column in plan.outputs or ()} | set(plan.formulas)

    def build(self, designs: Designs, outcomes: Outcomes, worker: str) -> pa.RecordBatch:
        plan, count, done = self._plan, len(designs.points), outcomes.done
        ok = outcomes.status == OK
        values: dict[str, Any] = designs.inputs | {c.name: outcomes.column(c) for c in plan.outputs or ()}
        scope = plan.fixed | values
        if plan.formulas or plan.rules:
            scope |= {name: as_numpy(label) for name, label in designs.labels.items()}
        for name, expression in plan.formulas.items():
            result = np.broadcast_to(expression(scope), count)
            # A division by zero leaves no value, but an output's worst case may be infinite, as it may.
            if plan.known[name].bare_name in plan.computed:
                result = np.where(np.isfinite(result), result, np.nan)
            scope[name] = values[name] = result
        feasible = ok.copy()
        for rule in plan.rules:
            feasible &= rule.holds(scope)
        arrays = {
            "point": pa.array(designs.points[:done]),
            "status": _statuses().take(outcomes.status[:done]),
            "message": _messages(outcomes),
            "feasible": pa.array(feasible[:done]),
            "seconds": pa.array(outcomes.seconds[:done]),
            "worker": pa.repeat(pa.scalar(worker, pa.string()), done),
        } | {name: label.slice(0, done) for name, label in designs.labels.items()}
        not_ok = None if ok[:done].all() else ~ok[:done]
        for column in self._columns:
            if column.name not in arrays:
                missing = not_ok if column.name in self._outputs else None
                arrays[column.name] = _arrow(values[column.name][:done], column, missing)
        return pa.RecordBatch.from_arrays([arrays[name] for name in self.schema.names], schema=self.schema)


@cache
def _statuses() -> pa.Array:
    return pa.array(STATUSES)


def _messages(outcomes: Outcomes) -> pa.Array:
    if not outcomes.messages:
        return pa.nulls(outcomes.done, pa.string())
    messages = np.empty(len(outcomes.status), dtype=object)
    messages[list(outcomes.messages)] = list(outcomes.messages.values())
    return pa.array(messages[: outcomes.done], pa.string())


def _arrow(values: NDArray[Any], column: Column, missing: NDArray[np.bool_] | None) -> pa.Array:
    if values.dtype == object:
        if column.kind == "text":
            values = np.array([stored_value(value, "text") for value in values.tolist()], dtype=object)
        return pa.array(values, TYPES[column.kind], mask=missing)
    # A fraction in a column of whole numbers is an invalid row's; its message holds the value.
    absent = (
        np.isnan(values)
        if column.kind != "whole"
        else ~(np.abs(values) <= 2**53) | (np.floor(values) != values)
    )
    if missing is not None:
        absent |= missing
    if not absent.any():
        return pa.array(
            values if column.kind == "real" else values.astype(bool if column.kind == "flag" else np.int64)
        )
    filled = np.where(absent, 0, values)
    return pa.array(filled.astype({"real": float, "whole": np.int64, "flag": bool}[column.kind]), mask=absent)
