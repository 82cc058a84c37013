"""A field over a triangle mesh as filled contours. They are outlines, so they stay sharp at any zoom."""

from collections import defaultdict
from typing import Any

import numpy as np

from gearstudy.studies._report.parts import SHADES, Json, colour_bar, numbers, plain
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Field

_MOST_PROBES = 1000
# A round of thinning moves an outline by at most this share of the field's size: a fraction of a pixel.
_FINE, _ROUNDS = 4e-4, 5


def field_layers(field: Field, low: float, high: float) -> tuple[Json, list[Json]]:
    """A trace, for the colour bar and the hover, and the shapes. The colours span `low` to `high`."""
    high = high if high > low else low + 1
    size = np.ptp(field.points, axis=0)
    shapes = []
    for step, shade in enumerate(SHADES):
        level = low + (high - low) * step / len(SHADES) if step else -np.inf
        if path := "".join(_path(loop, size) for loop in outlines(field, level)):
            rim = {"color": "#5d6673", "width": 0 if step else 1.5}
            shapes.append(
                {"type": "path", "path": path, "fillcolor": shade, "fillrule": "evenodd", "line": rim}
                | {"layer": "below", "opacity": 1}
            )
    some = np.union1d(np.linspace(0, len(field.values) - 1, _MOST_PROBES).astype(int), field.values.argmax())
    bands = [[(step + end) / len(SHADES), shade] for step, shade in enumerate(SHADES) for end in (0, 1)]
    marker = {"color": numbers(field.values[some], 4), "cmin": low, "cmax": high, "colorscale": bands}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "field",
        "x": numbers(field.points[some, 0], 6),
        "y": numbers(field.points[some, 1], 6),
        "marker": marker | {"opacity": 0, "showscale": True, "colorbar": colour_bar(field.label)},
        "hovertemplate": f"{plain(field.label)}: %{{marker.color}}<extra></extra>",
    }, shapes


def outlines(field: Field, level: float) -> list[Floats]:
    """The closed outlines of where the field is at least `level`, those of holes included.

    A vertex is a pair of nodes: the place between them where the field crosses the level, or one node twice.
    """
    inside = field.values >= level
    sides = np.sort(field.triangles[:, [[0, 1], [1, 2], [2, 0]]], axis=2)
    crossed = inside[sides[..., 0]] != inside[sides[..., 1]]
    # A triangle is crossed on two sides or on none.
    through = sides[crossed].reshape(-1, 2, 2)
    codes, uses = np.unique(sides[..., 0] * len(inside) + sides[..., 1], return_counts=True)
    rim = np.column_stack(np.divmod(codes[uses % 2 == 1], len(inside)))
    rim = rim[inside[rim].any(axis=1)]
    along = np.where(inside[rim][:, :, None], rim[:, :, None], rim[:, None, :])
    neighbours: dict[Any, list[Any]] = defaultdict(list)
    for start, end in np.concatenate([through, along]).tolist():
        neighbours[tuple(start)].append(tuple(end))
        neighbours[tuple(end)].append(tuple(start))
    loops = []
    for vertex in neighbours:
        loop = []
        while neighbours[vertex]:
            loop.append(vertex)
            vertex = neighbours[vertex].pop()
            neighbours[vertex].remove(loop[-1])
        if loop:
            a, b = np.array(loop).T
            share = np.zeros(len(loop))
            np.divide(level - field.values[a], field.values[b] - field.values[a], out=share, where=a != b)
            loops.append(field.points[a] + share[:, None] * (field.points[b] - field.points[a]))
    return loops


def _path(loop: Floats, size: Floats) -> str:
    """Without the vertices that lie nearly in line with their neighbours."""
    loop = loop / size
    for turn in range(_ROUNDS):
        before, after = np.roll(loop, 1, axis=0) - loop, np.roll(loop, -1, axis=0) - loop
        area = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
        idle = (area <= _FINE * np.hypot(*(after - before).T)) & ((before * after).sum(axis=1) <= 0)
        idle[turn % 2 :: 2] = idle[-1] = False  # Never two neighbours at once.
        loop = loop[~idle]
    decimals = np.ceil(-np.log10(_FINE * size)).astype(int)
    x, y = (values.round(places).tolist() for values, places in zip((loop * size).T, decimals, strict=True))
    return "M" + "L".join(f"{a:.9g},{b:.9g}" for a, b in zip(x, y, strict=True)) + "Z"
