"""The designs that the page holds, each once. Its script makes dots of them, and shows one on a click."""

import math
from typing import Any

import numpy as np

from gearstudy.studies._formatting import escape_controls
from gearstudy.studies._quantities import DisplayUnit
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parts import Json, numbers, shortened

_LONGEST_TEXT = 60
_JITTER = 0.22


def page_designs(data: ReportData) -> Json:
    """`groups` are lists of places in each column's `values`. The baseline, if any, is last."""
    sample = data.line_sample if data.is_binned else data.sample.points
    points = np.unique(np.concatenate([sample, data.leaders, data.front]))
    held = data.among(points)
    baseline = data.baseline and data.query.applied(data.baseline)
    has_all = not data.is_binned
    groups = {
        "infeasible": np.flatnonzero(~held.feasible),
        "feasible": np.flatnonzero(held.feasible) if has_all else points.searchsorted(data.leaders),
        "front": points.searchsorted(data.front),
        "leaders": points.searchsorted(data.leaders),
        "best": points.searchsorted([data.best["point"]] if data.best else []),
        "baseline": np.array([len(points)] if baseline else [], dtype=int),
    }
    # Designs that share a word are spread sideways, by the golden ratio's multiples.
    jitter = 2 * _JITTER * ((points * 0.6180339887) % 1 - 0.5)
    if baseline:
        jitter = np.append(jitter, 0.0)
    jitter[groups["best"]] = 0
    worded = {scale.name: scale for scale in (*data.inputs, *data.results) if scale.words}
    columns = []
    for name in ("point", *data.names):
        values = data.values(held, name) + ([baseline[name]] if baseline else [])
        unit = DisplayUnit("") if name == "point" else data.unit(name)
        column = {
            "name": name,
            "unit": unit.name,
            "values": list(map(_json_value, unit.convert(values))),
        }
        if name in worded:
            column["places"] = numbers(worded[name].place(values) + jitter, 4)
        columns.append(column)
    return {
        "columns": columns,
        "groups": {name: group.tolist() for name, group in groups.items()},
        "bestName": data.best_name,
    }


def _json_value(value: Any) -> Any:
    """As text where JSON or JavaScript has no such number."""
    if isinstance(value, str):
        return shortened(escape_controls(value), _LONGEST_TEXT)
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else value
