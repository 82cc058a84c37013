"""The built-in tasks. Each module holds a task under the task's name, with `_` for `-`."""

from importlib import import_module
from typing import Any

from gearstudy.tasks._declare.errors import unknown_name
from gearstudy.tasks._declare.task import Task

TASKS = {
    "gear-pair": "_gear_pair.task",
    "loaded-contact": "_loaded_contact.task",
    "root-stress": "_spur_root.task",
    "root-optimize": "_spur_root.task",
    "bevel-root-stress": "_bevel_root.task",
    "bevel-root-optimize": "_bevel_root.task",
    "involute-fit": "_involute_fit.task",
    "tooth-vibration": "_tooth_vibration.task",
    "spiral-bevel": "_spiral_bevel.task",
    "reducer": "_reducer.task",
}


def load(name: str) -> Task[Any, Any]:
    if name not in TASKS:
        raise unknown_name("task", name, TASKS)
    task: Task[Any, Any] = getattr(import_module(f"gearstudy.tasks.{TASKS[name]}"), name.replace("-", "_"))
    return task
