"""One design from NAME=VALUE settings, with no study around it."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from pathlib import Path
from typing import Any

import numpy as np

from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._evaluate.calls import Caller
from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.outcomes import INVALID, OK
from gearstudy.studies._export.options import NO_OPTIONS, ExportOptions
from gearstudy.studies._study.code import find_code
from gearstudy.studies._study.plain_lengths import warn_of_plain_lengths
from gearstudy.studies._study.plan import Column, Plan, TaskRecord, output_columns
from gearstudy.studies._study.rules import parse_rules
from gearstudy.studies._study.source import split_setting, typed_value
from gearstudy.studies._user_code.user_task import is_plain
from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.notes import Values, write_notes
from gearstudy.tasks._declare.task import Task

# What a function raises when it gets an array for a number, or a number for an array.
_SHAPE_ERRORS = ("TypeError", "ValueError", "AttributeError", "IndexError", "AssertionError", "AxisError")
_MOST_CHOICES = 1000


@dataclass(frozen=True)
class Evaluation:
    """`broken` describes each limit of the task that the design breaks."""

    task: Task[Any, Any]
    inputs: dict[str, Any]
    defaults: list[str]
    outputs: dict[str, Any]
    units: dict[str, str]
    broken: list[str]
    verdict: str | None
    notes: list[str]
    export_note: str | None


def evaluate_one(
    name: str, settings: Sequence[str], export: Path | None, options: ExportOptions = NO_OPTIONS
) -> Evaluation:
    task = find_code(name, Path()).load()
    if export:
        from gearstudy.studies._export.design import check_format, export_design

        check_format(task, export, options)
    given = _read_settings(task, settings)
    task.warn_inapplicable(given, strict=True)
    arguments = given | {
        n: _read_table(task, n, v) for n, v in given.items() if task.inputs[n].kind == "table"
    }
    inputs = {n: given.get(n, i.default) for n, i in task.inputs.items() if n in given or is_plain(i.default)}
    columns, outputs = _compute(task, inputs, given, arguments)
    if twice := inputs.keys() & outputs.keys():
        raise InputError(f"{min(twice)} is both an input and an output of {task.name}. Rename the output.")
    units = {name: task.inputs[name].unit for name in inputs} | {
        column.name: column.unit for column in columns
    }
    values = inputs | outputs
    known = {name: Column(name, "real", unit) for name, unit in units.items()}
    broken = [
        f"{show_rule(known, rule)} ({rule_values(known, rule, values)})"
        for text in task.limits
        for rule in parse_rules(text, units)
        if not rule.holds(values)
    ]
    defaults = [name for name in inputs if name not in given]
    notes = write_notes(task.notes, Values(values, defaults))
    verdict = task.verdict(Values(values, defaults), None) if task.verdict else None
    export_note = export_design(task, arguments, export, options) if export else None
    return Evaluation(task, inputs, defaults, outputs, units, broken, verdict, notes, export_note)


def _read_settings(task: Task[Any, Any], settings: Sequence[str]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for name, text in map(split_setting, settings):
        if name in given:
            raise InputError(f"{name} is given twice. Give it once.")
        task.admit([name])
        given[name] = typed_value(text) if task.input(name).kind == "any" else text
    if missing := [name for name, declared in task.inputs.items() if declared.required and name not in given]:
        raise InputError(f"{task.name} needs {missing[0]}, which has no default. Add {missing[0]}=VALUE.")
    warn_of_plain_lengths(task, given)
    return task.check(given)


def _read_table(task: Task[Any, Any], name: str, path: str | None) -> Any:
    from gearstudy.studies._files.columns import read_input_table
    from gearstudy.studies._files.sheet_names import file_of
    from gearstudy.studies._files.text import TABLE_LIMIT, read_bytes

    return path and read_input_table(
        read_bytes(Path(file_of(path)).expanduser(), TABLE_LIMIT), path, task.inputs[name]
    )


def _compute(
    task: Task[Any, Any], inputs: dict[str, Any], given: Collection[str], arguments: dict[str, Any]
) -> tuple[tuple[Column, ...], dict[str, Any]]:
    """As a study computes its baseline. `arguments` hold the tables that `inputs` name."""
    columns = tuple(Column(name, "real") for name in inputs)
    record = TaskRecord(task.name, "builtin", 0)
    plan = Plan(task.name, record, 0, inputs, (), columns, output_columns(task) or None)
    tables = {(n, inputs[n]): table for n, table in arguments.items() if task.inputs[n].kind == "table"}
    first_failure = None
    for names in islice(_array_choices(task, inputs, given), _MOST_CHOICES):
        caller = Caller(plan, task, tables, as_arrays=names)
        outcomes = caller.call(Designs(np.array([0]), {}, {}, InvalidRows(1)), math.inf)
        if outcomes.status[0] == OK:
            columns = outcomes.outputs or ()
            return columns, {c.name: _plain(outcomes.column(c)[0], c) for c in columns}
        if outcomes.status[0] == INVALID:
            raise InvalidDesign(outcomes.messages[0])
        first_failure = first_failure or outcomes.messages[0]
        if not outcomes.messages[0].startswith(_SHAPE_ERRORS):
            first_failure = outcomes.messages[0]
            break
    raise StudyFailed(f"{task.name} failed: {first_failure}")


def _array_choices(
    task: Task[Any, Any], inputs: dict[str, Any], given: Collection[str]
) -> Iterator[Sequence[str]]:
    """Outside a study, nothing says which inputs a task expects as arrays. The likeliest come first."""
    if task.is_builtin or not task.vectorized:
        yield ()
        return
    names = [name for name, value in inputs.items() if value is not None and is_plain(value)]
    numbers = [name for name in names if name in given and type(inputs[name]) in (int, float)]
    yield numbers
    if fractions := [name for name in numbers if type(inputs[name]) is float]:
        yield fractions
    names.sort(key=lambda name: name not in numbers)
    for count in range(len(names) + 1):
        yield from combinations(names, count)


def _plain(value: Any, column: Column) -> Any:
    if column.kind in ("text", "array"):
        return value.tolist() if isinstance(value, np.ndarray) else value
    return None if math.isnan(value) else {"real": float, "whole": int, "flag": bool}[column.kind](value)
