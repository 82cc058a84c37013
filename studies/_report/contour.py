"""The results over a grid of two inputs."""

from typing import Any

import numpy as np

from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parts import (
    BASELINE,
    BEST,
    FRONT,
    LIMIT,
    SHADES,
    Card,
    Json,
    LegendEntry,
    Plot,
    Section,
    colour_bar,
    numbers,
    plain,
    sentences,
)
from gearstudy.studies._report.scales import Scale
from gearstudy.studies._report.scatter_plots import RIM, dots, front_legend_entry

_CELLS = 120


def contour_section(data: ReportData) -> Section | None:
    sweep = data.plan.sweep
    inputs = data.inputs
    results = [scale for scale in data.results if scale.name not in data.plan.varied]
    varying = [axis for axis in data.plan.vary if axis.size != 1]
    if not (
        sweep and sweep.method == "grid" and not sweep.table and results and len(inputs) == len(varying) == 2
    ):
        return None
    x, y = inputs
    if x.steps is None or y.steps is None:
        return None
    across, up = x.edges(_CELLS), y.edges(_CELLS)
    # Each cell's sum and count, of x, y, whether it is infeasible, and each result.
    sums = np.zeros((3 + len(results), 2, (len(up) - 1) * (len(across) - 1)))
    for block in data.query.blocks(scale.name for scale in (x, y, *results)):
        column, row = x.bins(block[x.name], across), y.bins(block[y.name], up)
        layers = [block[x.name], block[y.name], np.where(block.ok, ~block.feasible, np.nan)]
        layers += [np.where(block.ok, result.place(block[result.name]), np.nan) for result in results]
        for total, values in zip(sums, layers, strict=True):
            known = (column >= 0) & (row >= 0) & ~np.isnan(values)
            cells = (row * (len(across) - 1) + column)[known]
            total += [np.bincount(cells, weights, sums.shape[2]) for weights in (values[known], None)]
    means = (sums[:, 0] / sums[:, 1]).reshape(len(sums), len(up) - 1, -1)
    columns, rows = (~np.isnan(means[0])).any(axis=0), (~np.isnan(means[1])).any(axis=1)
    means = means[:, rows][:, :, columns]
    grid = {
        "type": "contour",
        "x": x.shown(np.nanmean(means[0], axis=0)),
        "y": y.shown(np.nanmean(means[1], axis=1)),
    }
    marks, legend = _marks(data, x, y)
    is_veiled = bool((means[2] > 0.5).any())
    has_edge = is_veiled and bool((means[2] < 0.5).any())
    if has_edge:
        legend.append(LegendEntry("limit; the pale side is infeasible", LIMIT))
    axes = {"xaxis": x.axis(margin=0), "yaxis": y.axis(margin=0)}
    cards = []
    for result, values in zip(results, means[3:], strict=True):
        traces = [grid | _contour(result, values)]
        if is_veiled:
            traces.append(grid | _veil(means[2]))
        caption = sentences(
            bool(sums[0, 1].max() > 1) and "Each place shows the mean of the designs nearest it.",
            has_edge and "The limit is drawn midway between designs.",
            bool(np.isnan(values).any()) and "Blank places have no value.",
        )
        cards.append(Card(result.name, [Plot([*traces, *marks], axes, height=420)], legend, caption))
    return Section("contour", "Over the grid", cards=cards)


def _marks(data: ReportData, x: Scale, y: Scale) -> tuple[list[Json], list[LegendEntry]]:
    marks = []
    legend = []
    if data.has_front:
        marks.append(dots("leaders", x, y, {"color": FRONT, "size": 7, "line": RIM}))
        legend.append(front_legend_entry(data, is_thinned=True))
    if data.placed_baseline:
        marks.append(dots("baseline", x, y))
        legend.append(LegendEntry("baseline", BASELINE, "diamond"))
    if data.best:
        marks.append(dots("best", x, y))
        legend.append(LegendEntry(data.best_name, BEST, "dot"))
    return [mark | {"cliponaxis": False} for mark in marks], legend[::-1]


def _contour(result: Scale, values: Any) -> Json:
    return {
        "name": "contour",
        "z": [result.shown(row, 9) for row in values],
        "colorscale": [[step / (len(SHADES) - 2), shade] for step, shade in enumerate(SHADES[:-1])],
        "colorbar": colour_bar(result.title),
        "line": {"color": "rgba(255,255,255,0.6)", "width": 0.6, "smoothing": 0},
        "ncontours": 14,
        "connectgaps": False,
        "hoverongaps": False,
        "hovertemplate": f"%{{x:.5~g}}, %{{y:.5~g}}<br>{plain(result.title)}: %{{z:.5~g}}<extra></extra>",
    }


def _veil(infeasible: Any) -> Json:
    return {
        "name": "infeasible",
        "z": [numbers(row, 2) for row in infeasible],
        "contours": {"start": 0.5, "end": 0.5, "size": 1},
        "colorscale": [
            [0, "rgba(255,255,255,0)"],
            [0.5, "rgba(255,255,255,0)"],
            [0.51, "rgba(255,255,255,0.6)"],
            [1, "rgba(255,255,255,0.6)"],
        ],
        "line": {"color": LIMIT, "width": 1.5, "smoothing": 0},
        "connectgaps": False,
        "showscale": False,
        "hoverinfo": "skip",
    }
