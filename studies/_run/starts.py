"""`[search] start`: the designs that a search tries first, from the study file, a table or another study."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gearstudy.studies._files.designs import read_designs
from gearstudy.studies._files.sheet_names import file_of
from gearstudy.studies._formatting import show_count, show_value
from gearstudy.studies._run.start_folder import best_designs
from gearstudy.studies._search.problem import Dimension
from gearstudy.studies._store.folder import open_folder
from gearstudy.studies._study.code import load_task
from gearstudy.studies._study.design_table import study_context
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.problem import dimension_of
from gearstudy.studies._study.schema import validate
from gearstudy.studies._study.source import Source, study_text
from gearstudy.studies._study.study import Study
from gearstudy.studies._study.tables import TableFiles, folder_name
from gearstudy.tasks._declare.errors import InputError, unknown_name
from gearstudy.tasks._declare.fields import UNSET
from gearstudy.tasks._declare.task import Task

log = logging.getLogger("gearstudy")
Start = dict[str, Any]


class StartNotFound(InputError):
    """Neither a file nor a folder is at the place that `start` names."""


def with_starts(study: Study, source: Source, begun: Plan | None = None) -> Study:
    """The study with its starts in its plan, and written out in its file, which then needs nothing else.

    `begun` is the plan in the folder that the study is to run to, if it holds one.
    """
    plan, given = study.plan, study.definition.get("search", {}).get("start")
    if plan.search is None or given is None:
        return study
    task = load_task(study.code, plan)
    if not isinstance(given, str | list | Mapping):
        raise InputError(
            f"[search] start = {given!r} must be a list of designs, or the name of a table or a study folder."
        )
    place = given if isinstance(given, str) else None
    if place is None:
        entries = [given] if isinstance(given, Mapping) else given
    else:
        entries = _read(place, study, source, task, begun)
    if len(entries) > plan.total:
        raise InputError(
            f"[search] start has {show_count(len(entries), 'design')}, and starts count in trials = "
            f"{plan.total:,}. Raise trials, or give fewer."
        )
    dimensions = {axis.name: dimension_of(axis) for axis in plan.vary}
    starts = []
    for number, entry in enumerate(entries, 1):
        try:
            starts.append(_checked(entry, dimensions, plan, task))
        except InputError as error:
            where = f" of {place}" if place else ""
            raise InputError(f"[search] start, design {number}{where}: {error}") from None
    plan = replace(plan, search=replace(plan.search, starts=tuple(starts), start_place=place))
    if place is None:
        return replace(study, plan=plan)
    written = [{name: UNSET if value is None else value for name, value in s.items()} for s in starts]
    definition = study.definition | {"search": study.definition["search"] | {"start": written}}
    return replace(study, plan=plan, definition=definition, text=study_text(definition))


def _read(place: str, study: Study, source: Source, task: Task[Any, Any], begun: Plan | None) -> list[Start]:
    path = None if "://" in place or place in source.frames else _locate(place, source.base)
    if place in source.frames or (path and not path.is_dir()):
        return _read_table(place, path, study, source, task)
    # The folder may have grown or gone since this study began with its best designs.
    if begun and begun.search and begun.search.start_place == place:
        return list(begun.search.starts)
    if path is None and "://" not in place:
        raise StartNotFound(
            f"[search] start: there is no file or folder {place[:200]!r}, beside the study file or here. "
            "Give a table of designs, a study folder, or a list such as [{ profile_shift = 0.3 }]."
        )
    try:
        return best_designs(open_folder(path or place), study.plan)
    except InputError as error:
        raise InputError(f"[search] start: {error}") from None


def _locate(place: str, base: Path) -> Path | None:
    """Beside the study file, as any table; or else from here, where `runs/` is made."""
    for folder in (base, Path()):
        # A workbook's name may end in the name of a sheet.
        for written in (place, place.rpartition("#")[0]):
            try:
                if written and (path := folder / Path(written.replace("\\", "/")).expanduser()).exists():
                    return path if written == place else path.with_name(path.name + place[len(written) :])
            except (OSError, ValueError, RuntimeError):
                return None
    return None


def _read_table(
    place: str, path: Path | None, study: Study, source: Source, task: Task[Any, Any]
) -> list[Start]:
    plan, tables = study.plan, TableFiles(Path(), (), source.frames)
    data = tables.data(tables.add(str(path) if path else place))
    context = study_context(task, validate(study.definition), plan.case_names)
    given = {name: section for name, section in context.given.items() if name not in plan.varied}
    table = read_designs(data, place, task.inputs, replace(context, given=given, gives_starts=True)).inputs
    varied = [name for name in table.column_names if name in plan.varied]
    if not varied:
        raise InputError(
            f"[search] start: no column of {place} is an input under [vary]. "
            f"Name them from: {', '.join(plan.varied)}."
        )
    rows = [_given_cells(row) for row in table.to_pylist()]
    for name in table.column_names:
        is_set_here = name in varied or name in plan.derive
        if not is_set_here and any(name in row and row[name] != plan.fixed.get(name) for row in rows):
            log.warning(
                f"[search] start: the column {name} of {place} is not used, as it is not under [vary]."
            )
    return [{name: row[name] for name in varied if name in row} for row in rows]


def _given_cells(row: dict[str, Any]) -> Start:
    """An empty cell is left to the sampler. A table holds an input that is unset as NaN or as a word."""
    cells = {name: cell for name, cell in row.items() if cell is not None}
    return {name: None if cell != cell or cell == UNSET else cell for name, cell in cells.items()}


def _checked(entry: Any, dimensions: Mapping[str, Dimension], plan: Plan, task: Task[Any, Any]) -> Start:
    """The start in stored units, with each value as its dimension spells it."""
    if not isinstance(entry, Mapping):
        example = next(iter(dimensions))
        raise InputError(f"it must name its inputs, as in {{ {example} = ... }}.")
    start = {}
    for name, written in entry.items():
        if name not in dimensions and name not in task.inputs:
            raise unknown_name("input", name, dimensions)
        if isinstance(written, list | dict):
            raise InputError(f"{name} takes one value. Give a design for each.")
        declared = task.inputs[name]
        value = None if written is None else declared.parse(written)
        if declared.kind == "table" and isinstance(value, str):
            value = value if file_of(value) in plan.files else folder_name(value)
        if name in dimensions:
            start[name] = _allowed_value(dimensions[name], value, declared.unit)
        elif name not in plan.fixed or plan.fixed[name] != value:
            raise InputError(
                f"{name} is not under [vary], so a start cannot set it. Vary it, or leave it out."
            )
    return start


def _allowed_value(dimension: Dimension, value: Any, unit: str) -> Any:
    for choice in dimension.choices:
        if choice == value and isinstance(choice, bool) == isinstance(value, bool):
            return choice
    given = f"{dimension.name} = {show_value(value, unit, 10)}"
    if not dimension.ordered or type(value) not in (int, float):
        if not dimension.choices:
            raise InputError(f"{given} must be a number, as [vary] gives it a range.")
        listed = ", ".join(show_value(choice, digits=10) for choice in dimension.choices[:12])
        raise InputError(f"{given} is not among its values under [vary]: {listed}. Add it there.")
    nearest, inside, exact = (found.item() for found in dimension.fit(np.array([value], dtype=float)))
    if not inside:
        low, high = (show_value(end, digits=10) for end in dimension.ends)
        raise InputError(f"{given} is outside its range under [vary], {low} to {high}. Change one of them.")
    if not exact:
        raise InputError(
            f"{given} is not one of its values under [vary]. The nearest is {show_value(nearest, unit, 12)}."
        )
    if dimension.choices:
        return dimension.choices[dimension.choices.index(nearest)]
    return int(nearest) if dimension.integer else nearest
