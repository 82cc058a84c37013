"""Which inputs of a study, or of one of its rows, change nothing."""

from collections.abc import Mapping
from typing import Any

from gearstudy.studies._study.plan import Plan
from gearstudy.tasks import _registry
from gearstudy.tasks._declare.conditions import Condition
from gearstudy.tasks._declare.task import Task


def inapplicable(plan: Plan, row: Mapping[str, Any] | None = None) -> dict[str, Condition]:
    """The inputs that do not apply to `row`, or without one to any row, each with when it would."""
    if plan.task.kind != "builtin":
        return {}
    task = _registry.load(plan.task.name)
    names = [column.name for column in plan.inputs]
    possible = possible_values(plan, task) | {name: [row[name]] for name in names if row and name in row}
    return {name: when for name, when in task.never_applicable(possible).items() if name in names}


def possible_values(plan: Plan, task: Task[Any, Any]) -> dict[str, list[Any]]:
    """The values of each input that is fixed or listed."""
    names = {column.name for column in plan.inputs}
    # A folder may be older than an input, which then has its default.
    possible = {name: [declared.default] for name, declared in task.inputs.items() if name not in names}
    possible |= {name: [value] for name, value in plan.fixed.items()}
    return possible | {axis.name: list(axis.values) for axis in plan.vary if axis.values}
