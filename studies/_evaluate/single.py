"""One design from NAME=VALUE settings, with no study around it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._evaluate.values import (
    BadResult,
    infer_columns,
    many_values,
    named_results,
    single_value,
)
from gearstudy.studies._study.code import find_code
from gearstudy.studies._study.plan import Column, output_columns
from gearstudy.studies._study.rules import parse_rules
from gearstudy.studies._study.source import split_setting, typed_value
from gearstudy.studies._study.user_files import describe_error
from gearstudy.studies._study.user_task import UserTask, is_plain
from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.notes import Values, write_notes
from gearstudy.tasks._declare.task import Task


@dataclass(frozen=True)
class Design:
    """`broken` describes each limit of the task that the design breaks."""

    task: Task[Any, Any]
    inputs: dict[str, Any]
    defaults: list[str]
    outputs: dict[str, Any]
    units: dict[str, str]
    broken: list[str]
    notes: list[str]
    export_note: str | None


def evaluate_one(name: str, settings: Sequence[str], export: Path | None) -> Design:
    task = find_code(name, Path()).load()
    if export:
        from gearstudy.studies._export.design import check_format, export_design

        check_format(task, export)
    given = _read_settings(task, settings)
    task.warn_inapplicable(given, strict=True)
    arguments = given | {
        n: _read_table(task, n, v) for n, v in given.items() if task.inputs[n].kind == "table"
    }
    columns, outputs = _compute(task, arguments)
    inputs = {n: given.get(n, i.default) for n, i in task.inputs.items() if n in given or is_plain(i.default)}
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
    export_note = export_design(task, arguments, export) if export else None
    return Design(task, inputs, defaults, outputs, units, broken, notes, export_note)


def _read_settings(task: Task[Any, Any], settings: Sequence[str]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for name, text in map(split_setting, settings):
        if name in given:
            raise InputError(f"{name} is given twice. Give it once.")
        if isinstance(task, UserTask):
            task.admit([name])
        given[name] = typed_value(text) if task.input(name).kind == "any" else text
    if missing := [name for name, declared in task.inputs.items() if declared.required and name not in given]:
        raise InputError(f"{task.name} needs {missing[0]}, which has no default. Add {missing[0]}=VALUE.")
    return task.check(given)


def _read_table(task: Task[Any, Any], name: str, path: str | None) -> Any:
    from gearstudy.studies._files.columns import read_input_table
    from gearstudy.studies._files.text import TABLE_LIMIT, read_bytes

    return path and read_input_table(
        read_bytes(Path(path).expanduser(), TABLE_LIMIT), path, task.inputs[name]
    )


def _compute(task: Task[Any, Any], arguments: dict[str, Any]) -> tuple[tuple[Column, ...], dict[str, Any]]:
    users = task if isinstance(task, UserTask) else None
    many = bool(users and users.vectorized)
    try:
        if users and many:
            results = named_results(_call_on_arrays(users, arguments))
        else:
            results = named_results(task(**arguments))
        columns = output_columns(task) or infer_columns(
            results, users.output_units if users else {}, many=many
        )
        return columns, {c.name: _plain(_value(results.get(c.name), c, many), c) for c in columns}
    except InvalidDesign:
        raise
    except BadResult as error:
        raise StudyFailed(str(error)) from None
    except (Exception, SystemExit) as error:
        raise StudyFailed(f"{task.name} failed: {describe_error(error)}") from None


def _call_on_arrays(task: UserTask, arguments: dict[str, Any]) -> Any:
    """Outside a study, nothing says which inputs it expects as arrays. So the likely choices are tried."""
    kinds = {n: int if task.inputs[n].kind == "whole" else float for n in arguments}
    arrays = {n: np.array([v], kinds[n]) for n, v in arguments.items() if type(v) in (int, float)}
    try:
        return task.unchecked(**arguments | arrays)
    except TypeError:
        required = {name: array for name, array in arrays.items() if task.inputs[name].required}
        for fewer in (required, {}):
            with suppress(TypeError):
                return task.unchecked(**arguments | fewer)
        raise


def _value(value: Any, column: Column, many: bool) -> Any:
    if not many:
        return single_value(value, column)
    values, faults = many_values(value, column, 1)
    if faults:
        raise faults[0]
    return values[0]


def _plain(value: Any, column: Column) -> Any:
    if column.kind in ("text", "array"):
        return value.tolist() if isinstance(value, np.ndarray) else value
    return None if math.isnan(value) else {"real": float, "whole": int, "flag": bool}[column.kind](value)
