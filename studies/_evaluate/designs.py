"""The inputs of a batch of points, as columns: floats with NaN for unset, or objects for text and flags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gearstudy.studies._evaluate.sweep import SweepPoints
from gearstudy.studies._store.schema import TYPES, as_numpy
from gearstudy.studies._study.derive import snap_to_integer
from gearstudy.studies._study.plan import Plan
from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.fields import UNSET, Input

Trial = tuple[int, dict[str, Any]]
# A sweep's points, or a search's trials with their parameters.
Items = range | NDArray[np.int64] | list[Trial]


@dataclass(frozen=True)
class Designs:
    """`inputs` are those that are not fixed. `invalid` are the designs that could not even be formed."""

    points: NDArray[np.int64]
    inputs: dict[str, NDArray[Any]]
    labels: dict[str, pa.Array]
    invalid: InvalidRows

    def take(self, rows: NDArray[np.int64]) -> "Designs":
        """Some of the designs, none of which may be `invalid`."""
        inputs = {name: column[rows] for name, column in self.inputs.items()}
        labels = {name: column.take(rows) for name, column in self.labels.items()}
        return Designs(self.points[rows], inputs, labels, InvalidRows(len(rows)))


class DesignMaker:
    """`table` holds the inputs and labels of the sweep's table, if it has one."""

    def __init__(self, plan: Plan, declared: Mapping[str, Input], table: pa.Table | None) -> None:
        self._plan, self._table = plan, table
        self._declared = {**declared, **{column.name: declared[column.task_name] for column in plan.inputs}}
        self._numeric = {column.name for column in plan.inputs if column.kind in ("real", "whole")}
        self._derived_from = {name for expression in plan.derived.values() for name in expression.names}
        listed = {axis.name: self._column(axis.name, axis.values) for axis in plan.vary if axis.values}
        self._sweep = SweepPoints(plan.sweep, plan.vary, listed, plan.seed) if plan.sweep else None

    def make(self, items: Items) -> Designs:
        plan, count = self._plan, len(items)
        labels = {column.name: pa.nulls(count, TYPES[column.kind]) for column in plan.labels}
        blank = {name: np.ones(count, dtype=bool) for name in plan.fallback}
        inputs = {
            name: np.repeat(self._column(name, [value]), count) for name, value in plan.fallback.items()
        }
        if not isinstance(items, list) and self._sweep and plan.sweep:
            points = np.arange(items.start, items.stop) if isinstance(items, range) else items
            inputs |= self._sweep.columns(points)
            if self._table is not None:
                rows = self._table.take(points // plan.sweep.points)
                labels = {c.name: rows[c.name].cast(TYPES[c.kind]).combine_chunks() for c in plan.labels}
                for name in plan.sweep.table_inputs:
                    blank[name] = rows[name].is_null().to_numpy()
                    inputs[name] = np.where(blank[name], inputs[name], self._cells(name, rows[name]))
        else:
            trials: list[Trial] = list(items)  # type: ignore[arg-type]
            points = np.array([point for point, _ in trials], dtype=np.int64)
            for axis in plan.vary:
                only = axis.values[0] if axis.values else None
                inputs[axis.name] = self._column(
                    axis.name, [chosen.get(axis.name, only) for _, chosen in trials]
                )
        invalid = InvalidRows(count)
        self._blank_replaced(inputs, blank)
        numbers = {name: as_numpy(labels[name]) for name in self._derived_from if name in labels}
        for name, expression in plan.derived.items():
            value = np.broadcast_to(expression(numbers | plan.fixed | inputs), count)
            invalid.reject(~np.isfinite(value), f"[derive] {name} = {expression.text!r} is undefined here.")
            inputs[name] = snap_to_integer(value) if self._declared[name].kind == "whole" else value
        self._blank_replaced(inputs, blank)
        return Designs(points, inputs, labels, invalid)

    def _blank_replaced(self, inputs: dict[str, NDArray[Any]], blank: Mapping[str, Any]) -> None:
        """Where a row gives `torque`, the `load` that stood in for a blank cell is unset."""
        for name, column in inputs.items():
            other = self._declared[name].replaces
            while other:
                if other in blank:
                    inputs[other] = np.where(blank[other] & ~np.isnan(column), np.nan, inputs[other])
                other = self._declared[other].replaces

    def _column(self, name: str, values: Sequence[Any]) -> NDArray[Any]:
        return np.array(values, dtype=float if name in self._numeric else object)

    def _cells(self, name: str, cells: pa.ChunkedArray) -> NDArray[Any]:
        if name in self._numeric:
            return as_numpy(cells)
        return self._column(name, [None if cell == UNSET else cell for cell in cells.to_pylist()])
