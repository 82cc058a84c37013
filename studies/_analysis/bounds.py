"""Inputs that lie at an end of their range in the best design, and a study that looks beyond it."""

import math
import shlex
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any, Literal

import numpy as np

from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import STUDY_FILE
from gearstudy.studies._study.axes import range_values
from gearstudy.studies._study.plan import Axis
from gearstudy.studies._study.source import toml_value
from gearstudy.tasks._declare.fields import Input

End = Literal["bottom", "top"]
# How near to an end counts as on it: a share of the range, or on a log scale of the end itself.
_NEAR, _NEAR_ON_LOG = 0.005, 0.02
# A range grows by this share of itself, or by less where the task allows no more.
_GROWTHS = (0.5, 0.25, 0.1, 0.03)
_LONGEST_LIST = 30


@dataclass(frozen=True)
class Bound:
    """`wider` is an entry of [vary] that holds the old values and goes on past this end."""

    name: str
    end: End
    wider: dict[str, Any] | list[Any]


def bounds_reached(query: Query, row: Row) -> list[Bound]:
    """An end beyond which the task takes no value is left out, as nothing can be done about it."""
    unused = query.unused_in(row)
    bounds = []
    for axis in query.plan.vary:
        end = None if axis.name in unused else _end_reached(axis, row[axis.name])
        if end is None:
            continue
        wider = _longer_list(query, axis, end) if axis.values else _wider_range(query, axis, end)
        if wider:
            bounds.append(Bound(axis.name, end, wider))
    return bounds


def wider_study_command(query: Query, bounds: list[Bound]) -> str:
    """Runs the study with the wider ranges, copying the rows that it has already."""
    place, mark, uri_query = str(query.folder).partition("?")
    local = local_path(query.folder)
    if local and PurePath(place).name in ("", ".."):
        place = str(local.resolve())
    out = f"{place.rstrip('/')}-wider{mark}{uri_query}"
    folder = str(query.folder)
    if query.plan.task.kind == "function":
        lines = [f"study['vary'][{bound.name!r}] = {bound.wider!r}" for bound in bounds]
        if query.plan.search:
            lines.append(f"study['search']['start'] = {folder!r}")
        return "; ".join([*lines, f"run(study, {out!r}, reuse=[{folder!r}])"])
    settings = [f"vary.{bound.name}={toml_value(bound.wider)}" for bound in bounds]
    if query.plan.search:
        settings.append(f"search.start={toml_value(str(local or folder))}")
    # `run` takes a study file from a disk only.
    study = query.folder.path(STUDY_FILE) if local else f"{query.plan.name}.toml"
    flags = [word for setting in settings for word in ("--set", setting)]
    return shlex.join(["gearstudy", "run", study, *flags, "--out", out, "--reuse", folder])


def _end_reached(axis: Axis, value: Any) -> End | None:
    if type(value) not in (int, float):
        return None
    low, high = axis.low, axis.high
    if axis.values:
        # Of two values, each is an end.
        if len(set(axis.values)) < 3 or any(type(each) not in (int, float) for each in axis.values):
            return None
        low, high = min(axis.values), max(axis.values)
    ends: dict[End, float] = {"bottom": low, "top": high}
    for end, bound in ends.items():
        near = _NEAR_ON_LOG * bound if axis.log else _NEAR * (high - low)
        if low < high and abs(value - bound) <= (0 if axis.size else near):
            return end
    return None


def _longer_list(query: Query, axis: Axis, end: End) -> list[Any] | None:
    """One more value: the task's next choice, or a step beyond the end, as long as the last or shorter."""
    *_, neighbour, last = sorted(set(axis.values), reverse=end == "bottom")
    declared = _declared(query, axis.name)
    if declared and declared.choices:
        beyond = [choice for choice in declared.choices if (choice - last) * (last - neighbour) > 0]
        candidates = sorted(beyond, key=lambda choice: abs(choice - last))
    else:
        candidates = [_tidy(axis, last + share * (last - neighbour)) for share in (1, *_GROWTHS)]
    for value in candidates:
        value = round(value) if all(type(each) is int for each in axis.values) else value
        if value != last and _is_allowed(query, axis.name, value, last):
            return [*axis.values, value] if end == "top" else [value, *axis.values]
    return None


def _wider_range(query: Query, axis: Axis, end: End) -> dict[str, Any] | list[Any] | None:
    """A range with a count grows by whole steps, so that its old values stay."""
    last, other = (axis.high, axis.low) if end == "top" else (axis.low, axis.high)
    steps = axis.count - 1 if axis.count else 0
    for growth in _GROWTHS:
        added = max(round(growth * steps), 1) if steps else 0
        share = added / steps if steps else growth
        exact = last * (last / other) ** share if axis.log else last + (last - other) * share
        if not steps:  # Two digits of the growth are enough.
            size = min(abs(exact - last), exact if axis.log else math.inf)
            exact = round(exact, 1 - math.floor(math.log10(size))) if size else last
        value = _tidy(axis, exact)
        if value == last or not _is_allowed(query, axis.name, value, last):
            continue
        ends = sorted([round(other) if axis.whole else other, value])
        entry = dict(zip(("from", "to"), ends, strict=True))
        if axis.whole and steps:
            entry["step"] = round((axis.high - axis.low) / steps)
        elif steps:
            entry["count"] = steps + added + 1
        if axis.log:
            entry["log"] = True
        return entry
    if not axis.count or axis.count > _LONGEST_LIST:
        return None
    # There is no room for a whole step.
    values = range_values(axis, np.arange(axis.count)).astype(int if axis.whole else float)
    return _longer_list(query, replace(axis, values=tuple(values.tolist())), end)


def _tidy(axis: Axis, value: float) -> float | int:
    """0.3, and not 0.30000000000000004."""
    return round(value) if axis.whole else float(f"{value:.14g}")


def _declared(query: Query, name: str) -> Input | None:
    task = query.task or query.own_task
    return task.inputs.get(name) if task else None


def _is_allowed(query: Query, name: str, value: float, last: float) -> bool:
    declared = _declared(query, name)
    if declared and (query.task or declared.range):
        return declared.fault(value) is None
    # A user's input has no known range, but one that is positive is probably a size, and must stay so.
    return value > 0 or last <= 0
