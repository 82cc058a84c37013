"""Which inputs of a study, or of one of its rows, change nothing."""

from collections.abc import Mapping
from typing import Any

from gearstudy.studies._study.plan import Plan
from gearstudy.tasks import _registry
from gearstudy.tasks._declare.conditions import Condition
from gearstudy.tasks._declare.task import Task


def inapplicable(plan: Plan, row: Mapping[str, Any] | None = None) -> dict[str, Condition]:
    """The input columns that do not apply to `row`, or without one to any row, each with when it would.

    A bare name is among them if it applies in no case.
    """
    if plan.task.kind != "builtin":
        return {}
    possible = possible_values(plan) | {c.name: [row[c.name]] for c in plan.inputs if row and c.name in row}
    return never_applicable(plan, _registry.load(plan.task.name), possible)


def possible_values(plan: Plan) -> dict[str, list[Any]]:
    """The values of each column that is fixed or listed."""
    possible = {name: [value] for name, value in plan.fixed.items()}
    return possible | {axis.name: list(axis.values) for axis in plan.vary if axis.values}


def never_applicable(
    plan: Plan, task: Task[Any, Any], possible: Mapping[str, list[Any]]
) -> dict[str, Condition]:
    """`possible` lists each column's values; one that is left out may take any."""
    in_cases = []
    found: dict[str, Condition] = {}
    for case in plan.cases or [None]:
        columns = plan.task_columns(plan.inputs, case)
        # A folder may be older than an input, which then has its default.
        values = {name: [declared.default] for name, declared in task.inputs.items() if name not in columns}
        values |= {name: possible[c.name] for name, c in columns.items() if c.name in possible}
        unused = {name: when for name, when in task.never_applicable(values).items() if name in columns}
        found |= {columns[name].name: when for name, when in unused.items() if columns[name].case}
        in_cases.append(unused)
    return found | {
        name: when for name, when in in_cases[0].items() if all(name in each for each in in_cases)
    }
