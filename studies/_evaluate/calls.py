"""Calls a task on a batch of designs, so that a fault costs only its own row."""

import math
import subprocess
import time
from collections.abc import Callable, Collection, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._evaluate.alarm import TimedOut, time_limit, timeout_message
from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.outcomes import FAILED, INVALID, Outcomes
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
from gearstudy.studies._user_code.user_task import OutOfRange, plain_values
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Columns
from gearstudy.tasks._declare.task import Task

RowNumbers = NDArray[np.int64]
# Calls a function with a dict of its arguments, within the study's time-out.
Limited = Callable[..., Any]


@dataclass(frozen=True)
class _Case:
    """One call for each design. A study without cases has one, whose `name` is None."""

    name: str | None
    # By the task's names for them: the fixed arguments, and the columns that hold the others.
    fixed: dict[str, Any]
    varied: dict[str, str]
    outputs: list[Column]

    def message(self, cause: str) -> str:
        return f"In case {self.name}: {cause}" if self.name else cause


class Caller:
    """Computes designs with a task, in each case. A design's first case that is not ok ends it.

    `tables` holds the columns of each table input, by the input's and the file's name. `as_arrays` are fixed
    inputs that a whole-array task gets as arrays all the same: the baseline must look like any other design.
    """

    def __init__(
        self,
        plan: Plan,
        task: Task[Any, Any],
        tables: Mapping[tuple[str, str], Columns],
        workplace: Workplace | None = None,
        as_arrays: Collection[str] = (),
    ) -> None:
        self._plan, self._task, self._tables = plan, task, tables
        self._scratch = workplace.scratch if workplace else None
        self._programs = workplace.programs if workplace else None
        self._integers = {column.name for column in plan.inputs if column.kind == "whole"}
        self._arrays = {
            name: np.array([value], float if type(value) in (int, float) else object)
            for name, value in plan.fixed.items()
            if task.vectorized and name in as_arrays and value is not None
        }
        self._cases = [self._case(name) for name in plan.cases or [None]]

    def call(self, designs: Designs, seconds: float) -> Outcomes:
        """Starts nothing new after `seconds`, but finishes at least one design.

        If the plan has no outputs, it takes them from the first design that is ok.
        """
        outcomes = Outcomes(designs, self._plan.outputs)
        with time_limit(self._plan.timeout, self._programs) as limited:
            deadline = time.perf_counter() + seconds
            if self._task.vectorized:
                for case in self._cases:
                    self._in_blocks(case, designs, outcomes, limited, deadline)
                    # What the first case has done, the others must do too.
                    deadline = math.inf
            else:
                self._one_by_one(designs, outcomes, limited, deadline)
        return outcomes

    def _case(self, name: str | None) -> _Case:
        plan = self._plan
        fixed, varied = {}, {}
        for input_name, column in plan.task_columns(plan.inputs, name).items():
            # A function that takes any keyword gets only those that this case has.
            if column.case and input_name in self._task.admitted and plan.fixed.get(column.name, 0) is None:
                continue
            if column.name in plan.fixed and column.name not in self._arrays:
                fixed[input_name] = self._argument(input_name, plan.fixed[column.name])
            else:
                varied[input_name] = column.name
        return _Case(name, fixed, varied, [column for column in plan.outputs or () if column.case == name])

    def _one_by_one(self, designs: Designs, outcomes: Outcomes, limited: Limited, deadline: float) -> None:
        inputs = {name: self._arguments(name, column) for name, column in designs.inputs.items()}
        # For each design that is ok, a list of values for each case.
        computed: dict[int, list[list[Any]]] = {}
        for row in outcomes.ok_rows.tolist():
            start = time.perf_counter()
            values = []
            for case in self._cases:
                varied = {name: inputs[column][row] for name, column in case.varied.items()}
                try:
                    values.append(
                        self._compute_one(case, varied, int(designs.points[row]), outcomes, limited)
                    )
                except KeyboardInterrupt:
                    raise
                except BaseException as error:
                    self._end_programs(error, start)
                    outcomes.mark(row, *self._explain(error, case))
                    outcomes.outputs = self._plan.outputs
                    break
            else:
                computed[row] = values
            self._leave_scratch(designs, [row], outcomes)
            end = time.perf_counter()
            outcomes.seconds[row] = end - start
            if end > deadline or (computed and self._plan.outputs is None):
                outcomes.done = row + 1
                break
        for case, rows in zip(self._cases, zip(*computed.values(), strict=True), strict=False):
            columns = case.outputs or [c for c in outcomes.outputs or () if c.case == case.name]
            for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
                target = outcomes.column(column)
                target[list(computed)] = np.fromiter(cells, target.dtype)

    def _compute_one(
        self, case: _Case, varied: dict[str, Any], point: int, outcomes: Outcomes, limited: Limited
    ) -> list[Any]:
        results, _ = self._compute(case.fixed, varied, 1, point, limited)
        outputs, own = self._outputs(case, outcomes, results)
        # Read at once, as a user's task may fill the same dict or array again.
        values = [single_value(results.get(column.task_name), column) for column in own]
        self._record_outputs(outcomes, outputs, own, results)
        return values

    def _in_blocks(
        self, case: _Case, designs: Designs, outcomes: Outcomes, limited: Limited, deadline: float
    ) -> None:
        waiting = self._blocks(case, designs, outcomes.ok_rows)[::-1]
        while waiting:
            rows = waiting.pop()
            start = time.perf_counter()
            if start > deadline and rows[0] > 0:
                outcomes.done = int(rows[0])
                return
            try:
                self._compute_block(case, designs, rows, outcomes, limited)
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                self._end_programs(error, start)
                waiting += [block for block in self._blame(error, case, rows, outcomes)[::-1] if len(block)]
            self._leave_scratch(designs, rows, outcomes)
            outcomes.seconds[_index(rows)] += (time.perf_counter() - start) / len(rows)

    def _blame(
        self, error: BaseException, case: _Case, rows: RowNumbers, outcomes: Outcomes
    ) -> list[RowNumbers]:
        """Marks the rows that a block's error names, and returns the blocks to try again.

        If it names none, the block is halved, until the designs at fault stand alone.
        """
        where = np.asarray(error.where if isinstance(error, InvalidDesign) else None)
        if isinstance(error, OutOfRange):
            faults = {row: (INVALID, case.message(cause)) for row, cause in error.causes.items()}
        elif where.shape == rows.shape and where.dtype == bool and where.any():
            faults = dict.fromkeys(np.flatnonzero(where).tolist(), self._explain(error, case))
        elif len(rows) == 1:
            faults = {0: self._explain(error, case)}
        else:
            return np.array_split(rows, 2)
        for row, fault in faults.items():
            outcomes.mark(int(rows[row]), *fault)
        return [np.delete(rows, list(faults))]

    def _compute_block(
        self, case: _Case, designs: Designs, rows: RowNumbers, outcomes: Outcomes, limited: Limited
    ) -> None:
        index, count = _index(rows), len(rows)
        fixed, varied = dict(case.fixed), {}
        for name, column_name in case.varied.items():
            column = (designs.inputs | self._arrays)[column_name]
            if self._task.inputs[name].kind == "table":
                fixed[name] = self._argument(name, column[rows[0]])
            else:
                varied[name] = column[index]
        results, causes = self._compute(fixed, varied, count, int(designs.points[rows[0]]), limited)
        outputs, own = self._outputs(case, outcomes, results)
        checked = [many_values(results.get(column.task_name), column, count) for column in own]
        self._record_outputs(outcomes, outputs, own, results)
        for row, cause in causes.items():
            outcomes.mark(int(rows[row]), INVALID, case.message(cause))
        for output, (values, faults) in zip(own, checked, strict=True):
            if count == len(outcomes.status):
                outcomes.values[output.name] = values
            else:
                outcomes.column(output)[index] = values
            for row in faults.keys() - causes.keys():
                outcomes.mark(int(rows[row]), FAILED, case.message(str(faults[row])))

    def _compute(
        self, fixed: dict[str, Any], varied: dict[str, Any], count: int, point: int, limited: Limited
    ) -> tuple[Mapping[str, Any], dict[int, str]]:
        arguments = {"fixed": fixed, "varied": varied, "count": count}
        with self._scratch.enter(point) if self._scratch else nullcontext():
            result, causes = limited(self._task.compute_batch, arguments)
        return named_results(result), causes

    def _blocks(self, case: _Case, designs: Designs, rows: RowNumbers) -> list[RowNumbers]:
        """The rows, cut wherever a table input changes, as one call takes one table."""
        changes = np.zeros(max(len(rows) - 1, 0), dtype=bool)
        for name, column_name in case.varied.items():
            if self._task.inputs[name].kind == "table" and column_name in designs.inputs:
                column = designs.inputs[column_name]
                changes |= column[rows[1:]] != column[rows[:-1]]
        return [block for block in np.split(rows, np.flatnonzero(changes) + 1) if len(block)]

    def _arguments(self, name: str, column: NDArray[Any]) -> list[Any]:
        values = plain_values(column, integer=name in self._integers)
        return [self._argument(name, value) for value in values] if column.dtype == object else values

    def _argument(self, name: str, value: Any) -> Any:
        return self._tables[name, value] if self._task.inputs[name].kind == "table" and value else value

    def _outputs(
        self, case: _Case, outcomes: Outcomes, results: Mapping[str, Any]
    ) -> tuple[tuple[Column, ...], list[Column]]:
        """The output columns of all cases, and of this one."""
        outputs = outcomes.outputs or self._plan.in_each_case(
            infer_columns(results, self._task.output_units, many=self._task.vectorized)
        )
        return outputs, case.outputs or [column for column in outputs if column.case == case.name]

    def _record_outputs(
        self, outcomes: Outcomes, outputs: tuple[Column, ...], own: list[Column], results: Mapping[str, Any]
    ) -> None:
        outcomes.outputs = outputs
        # A built-in task may have gained outputs since the folder began.
        if self._plan.task.kind != "builtin":
            outcomes.extra_outputs |= set(map(str, results)) - {column.task_name for column in own}

    def _leave_scratch(self, designs: Designs, rows: RowNumbers | list[int], outcomes: Outcomes) -> None:
        """One call has one folder, named after its first point."""
        if not self._scratch:
            return
        point = int(designs.points[rows[0]])
        if failed := [int(row) for row in rows if outcomes.status[row] == FAILED]:
            kept = printable(self._scratch.keep(point))
            for row in failed:
                outcomes.messages[row] += kept
        else:
            self._scratch.remove(point)

    def _end_programs(self, error: BaseException, start: float) -> None:
        """A time-out of the task's own ends only the child, and not the child's children."""
        if self._programs and isinstance(error, subprocess.TimeoutExpired):
            self._programs.end_since(time.monotonic() - (time.perf_counter() - start))

    def _explain(self, error: BaseException, case: _Case) -> tuple[int, str]:
        if isinstance(error, TimedOut):
            cause = timeout_message(self._plan.timeout)
        else:
            cause = str(error) if isinstance(error, InvalidDesign | BadResult) else describe_error(error)
        return INVALID if isinstance(error, InvalidDesign) else FAILED, case.message(cause)


def _index(rows: RowNumbers) -> Any:
    """A slice where one will do, as it copies nothing."""
    return slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] + 1 == len(rows) else rows
