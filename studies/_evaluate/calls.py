"""Calls a task on a batch of designs, so that a fault costs only its own row."""

import subprocess
import time
from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._evaluate.alarm import TimedOut, time_limit, timeout_message
from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.values import (
    BadResult,
    infer_columns,
    many_values,
    named_results,
    printable,
    single_value,
)
from gearstudy.studies._evaluate.workplace import Workplace
from gearstudy.studies._study.plan import Column, Plan
from gearstudy.studies._user_code.file_task import describe_error
from gearstudy.studies._user_code.user_task import UserTask
from gearstudy.tasks._declare.arrays import ArrayTask
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Columns
from gearstudy.tasks._declare.task import Task

STATUSES = ("ok", "invalid", "failed")
OK, INVALID, FAILED = range(3)


class Outcomes:
    """What came of the first `done` designs of a batch. `values` mean nothing where a row is not ok."""

    def __init__(self, designs: Designs, outputs: tuple[Column, ...] | None) -> None:
        self.done = len(designs.points)
        self.outputs = outputs
        self.status = np.where(designs.invalid.mask, INVALID, OK).astype(np.int8)
        self.messages = dict(designs.invalid.causes)
        self.seconds = np.zeros(self.done)
        self.values: dict[str, NDArray[Any]] = {}
        # Outputs that the task returned although the study has no column for them.
        self.strays: set[str] = set()

    def column(self, column: Column) -> NDArray[Any]:
        if column.name not in self.values:
            count = len(self.status)
            objects = column.kind in ("text", "array")
            self.values[column.name] = np.empty(count, dtype=object) if objects else np.full(count, np.nan)
        return self.values[column.name]

    def mark(self, row: int, status: int, message: str) -> None:
        if self.status[row] == OK:
            self.status[row], self.messages[row] = status, printable(message)


class Caller:
    """`tables` holds the columns of each table input, by the input's and the file's name."""

    def __init__(
        self,
        plan: Plan,
        task: Task[Any, Any],
        tables: Mapping[tuple[str, str], Columns],
        workplace: Workplace | None = None,
    ) -> None:
        self._scratch = workplace.scratch if workplace else None
        self._programs = workplace.programs if workplace else None
        self._plan, self._task, self._tables = plan, task, tables
        self._whole = {column.name for column in plan.inputs if column.kind == "whole"}
        self._units = task.output_units if isinstance(task, UserTask) else {}
        self._as_arrays: list[str] = []
        # Checking a default again on every call would only cost time.
        self._fixed = {
            name: self._argument(name, value)
            for name, value in plan.fixed.items()
            if isinstance(task, UserTask) or value != task.inputs[name].default
        }

    def as_if_varied(self, names: Iterable[str]) -> None:
        """For the baseline: a user's whole-array task gets arrays for the same inputs as in the study."""
        if isinstance(self._task, UserTask) and self._task.vectorized:
            self._as_arrays = list(names)

    def call(self, designs: Designs, outputs: tuple[Column, ...] | None, seconds: float) -> Outcomes:
        """Starts nothing new after `seconds`, but finishes at least one design.

        With no `outputs` yet, it takes them from the first design that is ok.
        """
        outcomes = Outcomes(designs, outputs)
        with time_limit(self._plan.timeout, self._programs) as limited:
            way = self._in_blocks if self._task.vectorized else self._one_by_one
            way(designs, outcomes, limited, time.perf_counter() + seconds)
        return outcomes

    def _one_by_one(self, designs: Designs, outcomes: Outcomes, limited: Any, deadline: float) -> None:
        columns = {name: self._plain_values(name, column) for name, column in designs.inputs.items()}
        discovering = outcomes.outputs is None
        # A user's task may fill the same dict or array again. Our own results are faster read together.
        at_once = isinstance(self._task, UserTask)
        unread: dict[int, Any] = {}
        function = self._task if at_once else self._task.compute_one
        for row in np.flatnonzero(outcomes.status == OK).tolist():
            arguments = self._fixed | {name: column[row] for name, column in columns.items()}
            start = time.perf_counter()
            try:
                if self._scratch:
                    with self._scratch.enter(int(designs.points[row])):
                        result = limited(function, arguments)
                else:
                    result = limited(function, arguments)
                if at_once:
                    self._read_one(row, result, outcomes)
                else:
                    unread[row] = result
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                self._end_programs(error, start)
                outcomes.mark(row, *self._explain(error))
            if self._scratch:
                self._leave_scratch(designs, [row], outcomes)
            end = time.perf_counter()
            outcomes.seconds[row] = end - start
            if end > deadline or (discovering and outcomes.outputs):
                outcomes.done = row + 1
                break
        self._read_together(unread, outcomes)

    def _read_one(self, row: int, result: Any, outcomes: Outcomes) -> None:
        results = named_results(result)
        outputs = outcomes.outputs or infer_columns(results, self._units, many=False)
        values = [single_value(results.get(column.task_name), column) for column in outputs]
        self._note_outputs(outcomes, outputs, results)
        for column, value in zip(outputs, values, strict=True):
            outcomes.column(column)[row] = value

    def _read_together(self, results: Mapping[int, Any], outcomes: Outcomes) -> None:
        for column in outcomes.outputs or ():
            cells = outcomes.column(column)
            for row, result in results.items():
                try:
                    cells[row] = single_value(getattr(result, column.task_name), column)
                except BadResult as fault:
                    outcomes.mark(row, FAILED, str(fault))

    def _in_blocks(self, designs: Designs, outcomes: Outcomes, limited: Any, deadline: float) -> None:
        """A block that raises is halved until the designs at fault stand alone."""
        if isinstance(self._task, UserTask):
            self._reject_out_of_range(designs, outcomes)
        blocks = self._blocks(designs, np.flatnonzero(outcomes.status == OK))[::-1]
        while blocks:
            rows = blocks.pop()
            start = time.perf_counter()
            if start > deadline and rows[0] > 0:
                outcomes.done = int(rows[0])
                return
            try:
                with self._scratch.enter(int(designs.points[rows[0]])) if self._scratch else nullcontext():
                    self._block(designs, rows, outcomes, limited)
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                self._end_programs(error, start)
                where = np.asarray(
                    getattr(error, "where", None) if isinstance(error, InvalidDesign) else None
                )
                if where.shape == rows.shape and where.dtype == bool and where.any():
                    at_fault, rest = rows[where], [rows[~where]]
                else:
                    at_fault, rest = (
                        (rows, []) if len(rows) == 1 else (rows[:0], np.array_split(rows, 2)[::-1])
                    )
                explanation = self._explain(error) if len(at_fault) else (OK, "")
                for row in at_fault.tolist():
                    outcomes.mark(row, *explanation)
                blocks += [block for block in rest if len(block)]
            if self._scratch:
                self._leave_scratch(designs, rows.tolist(), outcomes)
            outcomes.seconds[_index(rows)] += (time.perf_counter() - start) / len(rows)

    def _block(self, designs: Designs, rows: NDArray[np.int64], outcomes: Outcomes, limited: Any) -> None:
        task, index, count = self._task, _index(rows), len(rows)
        arguments = self._fixed | {
            name: self._array(name, column[index]) for name, column in designs.inputs.items()
        }
        for name in self._as_arrays:
            if (value := arguments[name]) is not None:
                arguments[name] = self._array(
                    name, np.array([value], float if type(value) in (int, float) else object)
                )
        results: Mapping[str, Any]
        causes: dict[int, str] = {}
        if isinstance(task, ArrayTask):
            results, invalid = limited(task.compute_rows, {"given": arguments, "count": count})
            causes = invalid.causes
        else:
            results = named_results(
                limited(task.unchecked if isinstance(task, UserTask) else task, arguments)
            )
        outputs = outcomes.outputs or infer_columns(results, self._units, many=True)
        checked = [many_values(results.get(column.task_name), column, count) for column in outputs]
        self._note_outputs(outcomes, outputs, results)
        for row, cause in causes.items():
            outcomes.mark(int(rows[row]), INVALID, cause)
        for column, (values, faults) in zip(outputs, checked, strict=True):
            if count == len(outcomes.status):
                outcomes.values[column.name] = values
            else:
                outcomes.column(column)[index] = values
            for row in faults.keys() - causes.keys():
                outcomes.mark(int(rows[row]), FAILED, str(faults[row]))

    def _blocks(self, designs: Designs, rows: NDArray[np.int64]) -> list[NDArray[np.int64]]:
        """The rows, cut wherever a table input changes, as one call takes one table."""
        changes = np.zeros(max(len(rows) - 1, 0), dtype=bool)
        for name, column in designs.inputs.items():
            if self._task.inputs[name].kind == "table":
                changes |= column[rows[1:]] != column[rows[:-1]]
        return [block for block in np.split(rows, np.flatnonzero(changes) + 1) if len(block)]

    def _reject_out_of_range(self, designs: Designs, outcomes: Outcomes) -> None:
        for name, column in designs.inputs.items():
            declared = self._task.inputs[name]
            if column.dtype == object or declared.choices:
                doubtful = np.arange(len(column) if declared.choices or name in self._plan.fallback else 0)
            else:
                doubtful = np.flatnonzero(~declared.admits(column))
            for row, value in zip(doubtful.tolist(), self._plain_values(name, column[doubtful]), strict=True):
                if fault := declared.fault(value):
                    outcomes.mark(row, INVALID, fault)

    def _array(self, name: str, column: NDArray[Any]) -> Any:
        kind = self._task.inputs[name].kind
        if kind == "table":
            return self._argument(name, column[0])
        if not isinstance(self._task, UserTask):
            return column
        # Always a copy: the task may write to its arguments, and the row must still hold the design.
        if column.dtype == object:
            return column.copy() if None in column else np.array(column.tolist())
        return column.astype(np.int64 if kind == "whole" and not np.isnan(column).any() else float)

    def _plain_values(self, name: str, column: NDArray[Any]) -> list[Any]:
        values = column.tolist()
        if column.dtype == object:
            return [self._argument(name, value) for value in values]
        whole = name in self._whole
        return [None if v != v else int(v) if whole and v.is_integer() else v for v in values]

    def _argument(self, name: str, value: Any) -> Any:
        return self._tables[name, value] if self._task.inputs[name].kind == "table" and value else value

    def _note_outputs(
        self, outcomes: Outcomes, outputs: tuple[Column, ...], results: Mapping[str, Any]
    ) -> None:
        outcomes.outputs = outputs
        if isinstance(self._task, UserTask) and list(results) != [column.name for column in outputs]:
            outcomes.strays |= set(map(str, results)) - {column.name for column in outputs}

    def _leave_scratch(self, designs: Designs, rows: list[int], outcomes: Outcomes) -> None:
        """One call has one folder, named after its first point."""
        assert self._scratch
        point = int(designs.points[rows[0]])
        if failed := [row for row in rows if outcomes.status[row] == FAILED]:
            kept = printable(self._scratch.keep(point))
            for row in failed:
                outcomes.messages[row] += kept
        else:
            self._scratch.remove(point)

    def _end_programs(self, error: BaseException, start: float) -> None:
        """A time-out of the task's own ends only the child, and not the child's children."""
        if self._programs and isinstance(error, subprocess.TimeoutExpired):
            self._programs.end_since(time.monotonic() - (time.perf_counter() - start))

    def _explain(self, error: BaseException) -> tuple[int, str]:
        if isinstance(error, InvalidDesign):
            return INVALID, str(error)
        if isinstance(error, TimedOut):
            return FAILED, timeout_message(self._plan.timeout)
        return FAILED, str(error) if isinstance(error, BadResult) else describe_error(error)


def _index(rows: NDArray[np.int64]) -> Any:
    """A slice where one will do, as it copies nothing."""
    return slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] + 1 == len(rows) else rows
