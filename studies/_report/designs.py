"""The designs that the page holds, each once. Its script makes dots of them, and shows one on a click."""

import math
from typing import Any

import numpy as np

from gearstudy.studies._quantities import DisplayUnit
from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import Json, numbers, shortened
from gearstudy.studies._words import harmless

_LONGEST_TEXT = 60
_JITTER = 0.22


def page_designs(evidence: Evidence) -> Json:
    """`groups` are lists of places in each column's `values`. The baseline, if any, is last."""
    dots = np.empty(0, np.int64) if evidence.is_binned else evidence.sample.points
    points = np.unique(np.concatenate([dots, evidence.leaders, evidence.front]))
    held = evidence.among(points)
    baseline = evidence.baseline and evidence.question.applied(evidence.baseline)
    has_all = not evidence.is_binned
    groups = {
        "infeasible": np.flatnonzero(~held.feasible),
        "feasible": np.flatnonzero(held.feasible) if has_all else points.searchsorted(evidence.leaders),
        "front": points.searchsorted(evidence.front),
        "leaders": points.searchsorted(evidence.leaders),
        "best": points.searchsorted([evidence.best["point"]] if evidence.best else []),
        "baseline": np.array([len(points)] * bool(baseline), dtype=int),
    }
    # Designs that share a word are spread sideways, by the golden ratio's multiples.
    jitter = np.append(2 * _JITTER * ((points * 0.6180339887) % 1 - 0.5), [0.0] * bool(baseline))
    jitter[groups["best"]] = 0
    worded = {scale.name: scale for scale in (*evidence.inputs, *evidence.results) if scale.words}
    columns = []
    for name in ("point", *evidence.names):
        values = evidence.values(held, name) + ([baseline[name]] if baseline else [])
        unit = DisplayUnit("") if name == "point" else evidence.unit(name)
        column = {
            "name": name,
            "unit": unit.name,
            "values": list(map(_held, unit.convert(values))),
        }
        if name in worded:
            column["places"] = numbers(worded[name].place(values) + jitter, 4)
        columns.append(column)
    return {
        "columns": columns,
        "groups": {name: group.tolist() for name, group in groups.items()},
        "bestName": evidence.best_name,
    }


def _held(value: Any) -> Any:
    """As text where JSON or JavaScript has no such number."""
    if isinstance(value, str):
        return shortened(harmless(value), _LONGEST_TEXT)
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else value
