"""A task by its name: a built-in one, or "model.py:function"."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gearstudy.studies._study.plan import Plan, TaskRecord
from gearstudy.studies._user_code.file_task import FileTask, collect_files
from gearstudy.studies._user_code.fingerprint import changed_paths
from gearstudy.studies._user_code.function_task import FunctionTask
from gearstudy.studies._user_code.released_fingerprint import released_fingerprint
from gearstudy.tasks import _registry
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task


@dataclass(frozen=True)
class BuiltinTask:
    name: str
    revision: int | str

    def load(self) -> Task[Any, Any]:
        task = _registry.load(self.name)
        if task.revision != self.revision:
            raise InputError(
                f"it has revision {task.revision} of {self.name}, and the driver has {self.revision}. "
                "Install the same gearstudy on every node."
            )
        return task


# Each can be sent to a worker, has a `revision`, and gives the task with `load()`.
TaskCode = BuiltinTask | FileTask | FunctionTask


def load_task(code: TaskCode, plan: Plan) -> Task[Any, Any]:
    """The task, which must still have every input of the plan."""
    task = code.load()
    task.admit(column.task_name for column in plan.inputs)
    for column in plan.inputs:
        task.input(column.task_name)
    return task


def has_changed(code: TaskCode, record: TaskRecord) -> bool:
    if isinstance(code, FunctionTask):
        return bool(changed_values(code, record))
    return code.revision != record.revision


def changed_values(code: FunctionTask, record: TaskRecord) -> list[str]:
    """The paths of the values that differ, less those that evaluations were seen to change."""
    if record.values is None:
        return [] if released_fingerprint(code.function) == record.revision else [""]
    return changed_paths(record.values, code.fingerprint.digests, record.mutated)


def find_code(name: str, base: Path, data_files: Sequence[str] = ()) -> BuiltinTask | FileTask:
    path, colon, function = name.rpartition(":")
    if colon:
        return collect_files(base / Path(path.replace("\\", "/")).expanduser(), function, data_files)
    if name.endswith(".py"):
        raise InputError(f"The task {name!r} names no function. Write it like {name}:function.")
    return BuiltinTask(name, _registry.load(name).revision)
