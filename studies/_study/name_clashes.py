"""A name that a task has gained since the first release gives way to a user's own column."""

import logging
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from gearstudy.studies._files.exported import TASK_PREFIX
from gearstudy.studies._study.plan import Plan
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._released import new_names

_log = logging.getLogger("gearstudy")


def resolve_name_clashes(plan: Plan, task: Task[Any, Any], given: Collection[str], *, warn: bool) -> Plan:
    """A new output moves to `task_NAME`. A new input keeps its default, and gets no column.

    The task's limits follow, so that they judge the task's own values. `given` are the inputs that the
    study sets: it knows of those, and a clash with one is its own mistake.
    """
    if plan.task.kind != "builtin":
        return plan
    labels = (label.bare_name for label in (*plan.labels, *plan.case_labels))
    own = {name.casefold(): name for name in (*labels, *plan.computed)}
    clashes = sorted(name for name in new_names(task) if name.casefold() in own and name not in given)
    if not clashes:
        return plan
    moved = {name: _free_name(name, own) for name in clashes if name in task.outputs}
    dropped = {name: task.inputs[name].default for name in clashes if name in task.inputs}
    if warn:
        _warn(plan, own, moved, dropped)
    words = moved | {name: repr(default) for name, default in dropped.items()}

    def kept(values: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in values.items() if name not in dropped}

    return replace(
        plan,
        task=replace(plan.task, headline=tuple(moved.get(name, name) for name in plan.task.headline)),
        fixed=kept(plan.fixed),
        fallback=kept(plan.fallback),
        baseline=None if plan.baseline is None else kept(plan.baseline),
        defaults=tuple(name for name in plan.defaults if name not in dropped),
        inputs=tuple(column for column in plan.inputs if column.name not in dropped),
        outputs=tuple(
            replace(column, name=moved[column.name], source=column.name) if column.name in moved else column
            for column in plan.outputs or ()
        ),
        limits=tuple(re.sub(r"\w+", lambda word: words.get(word[0], word[0]), text) for text in plan.limits),
    )


def _warn(plan: Plan, own: Mapping[str, str], moved: Mapping[str, str], dropped: Collection[str]) -> None:
    for name, other in moved.items():
        _log.warning(
            f"Your column {own[name.casefold()]!r} has the name of an output of {plan.task.name}. "
            f"It keeps that name, and the task's own value is stored as {other}."
        )
    for name in dropped:
        if own[name.casefold()] in plan.computed:
            _log.warning(
                f"[columns] {own[name.casefold()]} has the name of an input of {plan.task.name}, "
                "and does not set it. To set it, move the entry to [derive]."
            )


def _free_name(name: str, taken: Collection[str]) -> str:
    while name.casefold() in taken:
        name = TASK_PREFIX + name
    return name
