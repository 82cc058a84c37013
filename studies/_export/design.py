"""One design as a file for CAD, ParaView or another solver."""

import logging
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from gearstudy.studies._export.options import NO_OPTIONS, ExportOptions
from gearstudy.studies._export.target import replacing
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.views import Views


class _Format(NamedTuple):
    """The view that a format holds, and the module that writes it, which is loaded only when it is needed.

    Its `write(view, title, path)` returns the note for the user.
    """

    view: str
    module: str
    options: tuple[str, ...] = ()


_SOLID_OPTIONS = ("member", "bore", "outer_diameter", "hand")
_DRAWING_OPTIONS = (*_SOLID_OPTIONS, "kerf")
_FORMATS = {
    ".dxf": _Format("drawing", "dxf", _DRAWING_OPTIONS),
    ".svg": _Format("drawing", "svg", _DRAWING_OPTIONS),
    ".step": _Format("solid", "step", _SOLID_OPTIONS),
    ".stl": _Format("solid", "stl", _SOLID_OPTIONS),
    ".vtu": _Format("solved_mesh", "vtu"),
    ".inp": _Format("plane_model", "inp"),
    ".html": _Format("sheet", "sheet"),
    ".tsv": _Format("table", "table"),
}
_OTHER_SUFFIXES = {".stp": ".step", ".csv": ".tsv"}


def formats(task: Task[Any, Any]) -> list[str]:
    """The suffixes, with their dot, that a design of this task exports to."""
    all_views = [task.views, *task.views.members.values()]
    return [suffix for suffix, kind in _FORMATS.items() if any(getattr(v, kind.view) for v in all_views)]


def check_format(task: Task[Any, Any], path: Path, options: ExportOptions = NO_OPTIONS) -> None:
    """Refuses what can be refused before the design is computed."""
    offered = formats(task)
    if _suffix(path) not in offered:
        cause = f"{task.name} has no {path.suffix} export" if path.suffix else "the name has no suffix"
        remedy = f"Its formats are {', '.join(offered)}" if offered else "It has no format for one design"
        raise InputError(f"{path}: {cause}. {remedy}; a study's rows export as .csv or .xlsx.")
    options.allow_only(_FORMATS[_suffix(path)].options, f"to a {path.suffix} file")
    members = task.views.members
    if options.member is not None and options.member not in members:
        if not members:
            raise InputError(f"--member does not apply to {task.name}, which has one gear. Leave it out.")
        raise InputError(f"--member {options.member!r} is not one of: {', '.join(members)}.")
    for name in ("bore", "outer_diameter", "kerf"):
        options.length(name)


def export_design(
    task: Task[Any, Any], given: Mapping[str, Any], path: Path, options: ExportOptions = NO_OPTIONS
) -> str:
    """Writes the design in the format of the path's suffix, and returns a note on what the file holds."""
    check_format(task, path, options)
    kind = _FORMATS[_suffix(path)]
    writer = import_module(f"{__package__}.{kind.module}")
    design = task.design(given)
    views, title, hint = task.views, f"gearstudy {task.name}", ""
    if views.members and "member" in kind.options:
        first, *others = views.members
        member = options.member or first
        views, title = views.members[member], f"{title} {member}"
        if not options.member:
            hint = f" This is the {first}: --member {' or '.join(others)} gives the other."
    with replacing(path) as scratch:
        if kind.view == "sheet":
            return str(writer.write_sheet(task, given, scratch))
        view = _view(views, kind, design, options)
        if kind.view == "table":
            return str(writer.write(view, "," if path.suffix.lower() == ".csv" else "\t", scratch))
        note: str = writer.write(view, title, scratch)
    for warning in getattr(view, "warnings", ()):
        logging.getLogger("gearstudy").warning(warning)
    return note + hint


def _suffix(path: Path) -> str:
    return _OTHER_SUFFIXES.get(path.suffix.lower(), path.suffix.lower())


def _view(views: Views[Any], kind: _Format, design: Any, options: ExportOptions) -> Any:
    view = getattr(views, kind.view)(design)
    if kind.view == "drawing":
        from gearstudy.studies._export.cutting import with_options

        return with_options(view, options)
    if kind.view == "solid":
        from gearstudy.studies._export.body import body_of

        return body_of(view, options)
    return view
