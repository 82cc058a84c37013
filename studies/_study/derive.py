"""[derive]: inputs that are computed from other inputs, and from a table's labels."""

import math
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from gearstudy.studies._study.case_names import case_column
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.names import check_numeric
from gearstudy.studies._study.plan import Plan
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task


def order_derived(task: Task[Any, Any], derive: Mapping[str, str], cases: Iterable[str]) -> dict[str, str]:
    """[derive], with each entry after those that it uses."""
    for name in derive:
        if task.input(name, "[derive]").kind not in ("real", "whole", "any"):
            raise InputError(f"[derive] {name}: only a number can be derived. Give it in [inputs] or [vary].")
    entries = {case_column(name, case): name for case in cases for name in derive} | {n: n for n in derive}
    needs = {
        name: [entries[used] for used in Expression(text).names if used in entries]
        for name, text in derive.items()
    }
    try:
        return {name: Expression(derive[name]).text for name in TopologicalSorter(needs).static_order()}
    except CycleError as error:
        raise InputError(
            f"[derive] goes in a circle: {' -> '.join(error.args[1])}. Give one a value."
        ) from None


def derived_values(task: Task[Any, Any], plan: Plan, fixed: Mapping[str, Any]) -> dict[str, Any]:
    """The derived inputs that are not `fixed` but follow from those, checked like any fixed input."""
    # A label hides the new input whose name it has.
    labels = {column.name: column for column in plan.labels}
    columns = {column.name: column for column in (*plan.inputs, *plan.case_labels)} | labels
    known = {name: value for name, value in fixed.items() if name not in labels}
    found = {}
    for name, expression in plan.derived.items():
        if name in fixed:
            continue
        declared = task.inputs[columns[name].task_name]
        check_numeric(expression.names, columns, f"[derive] {name}")
        if unset := [used for used in expression.names if used in known and known[used] is None]:
            raise InputError(f"[derive] {name} uses {unset[0]}, which is unset. Give {unset[0]} a value.")
        if all(used in known for used in expression.names):
            value = float(expression(known))
            value = declared.parse(float(snap_to_integer(value)) if declared.kind == "whole" else value)
            if fault := declared.fault(value) if math.isfinite(value) else "it is not a finite number.":
                raise InputError(f"[derive] {name} = {expression.text!r}: {fault}")
            known[name] = found[name] = value
    return found


def snap_to_integer(value: Any) -> Any:
    """2.9 * 10 is 29 teeth, whatever the rounding."""
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(value - np.rint(value)) <= 1e-12 * np.abs(value), np.rint(value), value)
