"""Every design in one column against another: as dots, or where those are too many, counted in bins."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parts import (
    BASELINE,
    BEST,
    FEASIBLE,
    FRONT,
    INFEASIBLE,
    Json,
    LegendEntry,
    Plot,
    faded,
    line,
    sentences,
)
from gearstudy.studies._report.scales import Scale

Pair = tuple[Scale, Scale]
# Bins across and up one plot, and in all plots of one call.
_ACROSS, _UP, _MOST_BINS = 80, 56, 80_000
RIM = {"color": "#fff", "width": 1}
_MARKERS: dict[str, Json] = {
    "infeasible": {"color": faded(INFEASIBLE, 0.75), "size": 4.5},
    "feasible": {"color": faded(FEASIBLE, 0.8), "size": 5},
    "front": {"color": FRONT, "size": 7},
    "baseline": {"color": BASELINE, "size": 12, "symbol": "diamond", "line": RIM},
    "best": {"color": BEST, "size": 13, "line": RIM | {"width": 2}},
}
_LEADING = "#2f6fb8"


def scatter_plots(
    data: ReportData, pairs: Sequence[Pair], height: int, *, whole_front: bool = False
) -> list[Plot]:
    below = _heatmaps(data, pairs) if data.is_binned else [[] for _ in pairs]
    plots = []
    for (x, y), traces in zip(pairs, below, strict=True):
        groups = _groups(data, x)
        for group in groups:
            marker = _MARKERS[group]
            rows = group
            if group == "front" and not whole_front:
                marker = marker | {"size": 5}
                rows = "leaders" if data.is_binned else group
            elif group == "front" and len(data.front) < 40:
                marker = marker | {"size": 10, "line": RIM}
            elif group == "feasible" and data.is_binned:
                marker = {"color": _LEADING, "size": 4}
            elif group in ("feasible", "infeasible") and data.summary.ok < 100:
                marker = marker | {"size": 8}
            traces.append(dots(rows, x, y, marker) | {"name": group})
        if data.baseline and "baseline" not in groups:
            ends = x.axis()["range"]
            level = y.shown(y.place([data.baseline[y.name]] * 2))
            ends = [10**end for end in ends] if x.log else ends
            traces.insert(-1, line(ends, level, BASELINE, 1.5, name="baseline", hoverinfo="skip"))
        plots.append(Plot(traces, {"xaxis": x.axis(), "yaxis": y.axis()}, height=height))
    return plots


def dots(group: str, x: Scale, y: Scale, marker: Json | None = None) -> Json:
    """A trace that the page's script fills from the designs that it holds."""
    pick = {"group": group, "x": x.name, "y": y.name}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": group,
        "marker": marker or _MARKERS[group],
        "pick": pick,
    }


def front_legend_entry(data: ReportData, is_thinned: bool) -> LegendEntry:
    is_part = is_thinned and len(data.leaders) < data.summary.front.size
    return LegendEntry(
        f"{len(data.leaders):,} of the Pareto front" if is_part else "Pareto front", FRONT, "dot"
    )


def scatter_legend(data: ReportData, x: Scale, *, whole_front: bool = False) -> list[LegendEntry]:
    summary = data.summary
    legend = []
    if data.best:
        legend.append(LegendEntry(data.best_name, BEST, "dot"))
    if data.baseline:
        is_dot = "baseline" in _groups(data, x)
        legend.append(LegendEntry("baseline", BASELINE, "diamond" if is_dot else "line"))
    if data.has_front:
        legend.append(front_legend_entry(data, data.is_binned and not whole_front))
    elif data.is_binned and data.best:
        legend.append(LegendEntry(f"the best {len(data.leaders):,}", _LEADING, "dot"))
    shape: Any = "area" if data.is_binned else "dot"
    if summary.feasible:
        legend.append(LegendEntry("feasible", FEASIBLE, shape))
    if summary.ok > summary.feasible:
        legend.append(LegendEntry("infeasible", INFEASIBLE, shape))
    return legend


def scatter_caption(data: ReportData, scales: Sequence[Scale]) -> str:
    statistics = [data.summary.statistics.get(scale.name) for scale in scales]
    has_gaps = any(stats and stats.count < data.summary.ok for stats in statistics)
    return sentences(
        data.is_binned and f"The {data.summary.ok:,} designs are counted in bins; darker bins hold more.",
        has_gaps and "Missing and infinite values are left out.",
        any(scale.is_cut for scale in scales) and "A few outliers lie beyond the axes.",
    )


def _groups(data: ReportData, x: Scale) -> list[str]:
    present = {
        "infeasible": not data.is_binned,
        "feasible": not (data.is_binned and data.has_front),
        "front": data.has_front,
        "baseline": data.baseline
        and x.name != "point"
        and (data.placed_baseline or x.name in data.query.headline),
        "best": data.best,
    }
    return [group for group, is_there in present.items() if is_there]


def _heatmaps(data: ReportData, pairs: Sequence[Pair]) -> list[list[Json]]:
    share = min(1.0, (_MOST_BINS / (len(pairs) * _ACROSS * _UP)) ** 0.5)
    # A few rows to a bin, or the picture is only noise.
    share *= min(1.0, max(0.6, (data.summary.ok / 50_000) ** 0.5))
    across = {x: x.edges(round(_ACROSS * share)) for x, _ in pairs}
    up = {y: y.edges(round(_UP * share)) for _, y in pairs}
    counts = [np.zeros((2, len(up[y]) - 1, len(across[x]) - 1), np.int64) for x, y in pairs]
    for block in data.query.blocks(scale.name for scale in (*across, *up)):
        columns = {x: x.bins(block[x.name][block.ok], edges) for x, edges in across.items()}
        rows = {y: y.bins(block[y.name][block.ok], edges) for y, edges in up.items()}
        layer = block.feasible[block.ok]
        for (x, y), count in zip(pairs, counts, strict=True):
            cell = (layer * count.shape[1] + rows[y]) * count.shape[2] + columns[x]
            cell = cell[(rows[y] >= 0) & (columns[x] >= 0)]
            count += np.bincount(cell, minlength=count.size).reshape(count.shape)
    return [
        [
            _heatmap(name, layer, x.shown(across[x]), y.shown(up[y]), colours)
            for name, layer, colours in zip(
                ("infeasible", "feasible"),
                count,
                (("#eceef0", "#b4b9c0"), ("#cfe0f2", "#5b92cc")),
                strict=True,
            )
            if layer.any()
        ]
        for (x, y), count in zip(pairs, counts, strict=True)
    ]


def _heatmap(name: str, counts: Any, x: Any, y: Any, colours: tuple[str, str]) -> Json:
    """Shaded by the logarithm of the count."""
    most = max(int(counts.max()), 2)
    light, dark = (np.frombuffer(bytes.fromhex(colour[1:]), np.uint8).astype(float) for colour in colours)
    stops = [
        [
            (most ** (step / 6) - 1) / (most - 1),
            "rgb({:.0f},{:.0f},{:.0f})".format(*light + step / 6 * (dark - light)),
        ]
        for step in range(7)
    ]
    return {
        "type": "heatmap",
        "name": f"{name} bins",
        "x": x,
        "y": y,
        "z": [[count or None for count in row] for row in counts.tolist()],
        "zmin": 1,
        "zmax": most,
        "colorscale": stops,
        "showscale": False,
        "hoverongaps": False,
        "hovertemplate": f"%{{z:,}} {name}<extra></extra>",
    }
