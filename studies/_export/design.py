"""One design as a file for CAD, ParaView or another solver."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from gearstudy.studies._export.target import replacing
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task

# The view that each format holds. Its writer is `write(view, title, path)`, in the module of the format's
# name, which returns the note for the user and is loaded only when it is needed.
_VIEWS = {
    ".dxf": "drawing",
    ".svg": "drawing",
    ".vtu": "solved_mesh",
    ".inp": "plane_model",
    ".html": "sheet",
}


def formats(task: Task[Any, Any]) -> list[str]:
    """The suffixes, with their dot, that a design of this task exports to."""
    return [suffix for suffix, view in _VIEWS.items() if getattr(task.views, view)]


def check_format(task: Task[Any, Any], path: Path) -> None:
    offered = formats(task)
    if path.suffix.lower() in offered:
        return
    cause = f"{task.name} has no {path.suffix} export" if path.suffix else "the name has no suffix"
    remedy = f"Its formats are {', '.join(offered)}" if offered else "It has no format for one design"
    raise InputError(f"{path}: {cause}. {remedy}; a study's rows export as .csv.")


def export_design(task: Task[Any, Any], given: Mapping[str, Any], path: Path) -> str:
    """Writes the design in the format of the path's suffix, and returns a note on what the file holds."""
    check_format(task, path)
    suffix = path.suffix.lower()
    design = task.design(given)
    with replacing(path) as scratch:
        if suffix == ".html":
            from gearstudy.studies._export.sheet import write_sheet

            return write_sheet(task, given, scratch)
        view = getattr(task.views, _VIEWS[suffix])(design)
        note: str = import_module(f"{__package__}{suffix}").write(view, f"gearstudy {task.name}", scratch)
    return note
