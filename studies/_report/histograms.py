"""How the results of sampled designs scatter, and the yield."""

from dataclasses import replace
from typing import Any

import numpy as np

from gearstudy.studies._analysis.answer_text import show_share
from gearstudy.studies._analysis.query import NUMBERS
from gearstudy.studies._analysis.rule_text import show_rule
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parts import (
    BASELINE,
    FEASIBLE,
    INFEASIBLE,
    LIMIT,
    Card,
    LegendEntry,
    Plot,
    Section,
    line,
    plain,
    titled,
)
from gearstudy.studies._report.scales import LARGEST, Scale

_BARS, _MOST_HISTOGRAMS = 50, 6


def histogram_section(data: ReportData) -> Section | None:
    query = data.query
    sweep = data.plan.sweep
    summary = data.summary
    is_sampled = sweep and sweep.method != "grid" and not query.objectives
    if not (query.is_tolerance_study or is_sampled) or summary.ok < 2:
        return None
    scales = []
    for name in query.headline:
        scale = data.scale(name) if name in data.names else None
        if scale and query.columns[name].kind in NUMBERS and scale.high > scale.low:
            # Here the tails are the point.
            stats = summary.statistics[name]
            low, high = max(stats.low, -LARGEST), min(stats.high, LARGEST)
            scales.append(replace(scale, low=low, high=high, log=False, is_cut=False))
    scales = scales[:_MOST_HISTOGRAMS]
    edges = [_edges(data, scale) for scale in scales]
    counts = [np.zeros((2, len(ends) - 1), np.int64) for ends in edges]
    for block in query.blocks(scale.name for scale in scales):
        for scale, ends, count in zip(scales, edges, counts, strict=True):
            bins = scale.bins(block[scale.name], ends)
            for layer, among in zip(count, (block.feasible, block.ok & ~block.feasible), strict=True):
                layer += np.bincount(bins[among & (bins >= 0)], minlength=len(layer))
    cards = [_histogram(data, *each) for each in zip(scales, edges, counts, strict=True)]
    note = f"{summary.feasible:,} of {summary.done:,} designs are within every limit"
    note += f": a yield of {show_share(summary.feasible, summary.done)}." if query.is_tolerance_study else "."
    if summary.ok < summary.done:
        note += " Invalid and failed designs count as outside."
    return Section("scatter", "Scatter", [note] if query.rules else [], cards) if cards else None


def _bounds(data: ReportData, name: str) -> dict[str, float]:
    """The limits that compare this result with a number."""
    query = data.query
    written = query.over_cases[name].name if name in query.over_cases else name
    bounds = {}
    for rule in query.rules:
        if isinstance(rule.right, str):
            continue
        for named, bound in ((rule.left, rule.right), (rule.right, rule.left)):
            if named.text == written and not bound.names:
                bounds[show_rule(query.columns, rule)] = float(bound({}))
    return bounds


def _edges(data: ReportData, scale: Scale) -> Any:
    """A limit falls between two bars."""
    edges = scale.edges(min(_BARS, round(2 * data.summary.ok ** (1 / 3)) + 6))
    inside = [bound for bound in _bounds(data, scale.name).values() if edges[0] < bound < edges[-1]]
    if not inside or scale.is_integer or scale.steps is not None:
        return edges
    width = edges[1] - edges[0]
    return inside[0] + width * (np.arange(len(edges) + 1) - np.ceil((inside[0] - edges[0]) / width))


def _histogram(data: ReportData, scale: Scale, edges: Any, counts: Any) -> Card:
    stats = data.summary.statistics[scale.name]
    bars = {
        "type": "bar",
        "x": scale.shown((edges[1:] + edges[:-1]) / 2),
        "width": scale.shown(0.94 * np.diff(edges)),
    }
    traces = []
    legend = []
    for name, colour, count in zip(("feasible", "infeasible"), (FEASIBLE, INFEASIBLE), counts, strict=True):
        if count.any():
            hover = f"%{{y:,}} {name}<extra></extra>"
            traces.append(
                bars
                | {"name": name, "y": count.tolist(), "marker": {"color": colour}, "hovertemplate": hover}
            )
            legend.append(LegendEntry(name, colour, "area"))
    marks = [("baseline", BASELINE, data.baseline[scale.name])] if data.baseline else []
    marks += [(text, LIMIT, bound) for text, bound in _bounds(data, scale.name).items()]
    top = 1.08 * int(counts.sum(axis=0).max())
    width = edges[-1] - edges[0]
    for name, colour, value in marks:
        # A far limit would squeeze the bars into one.
        if value is not None and edges[0] - 2 * width <= value <= edges[-1] + 2 * width:
            traces.append(
                line(scale.shown([value, value]), [0, top], colour, name=plain(name), hoverinfo="x")
            )
            legend.append(LegendEntry(name, colour))
    layout = {
        "xaxis": titled(scale.title),
        "yaxis": titled("designs (count)", range=[0, top]),
        "barmode": "stack",
    }
    caption = f"Mean {scale.unit.show(stats.mean)}, standard deviation {scale.unit.show(stats.sd, 3)}."
    return Card(scale.name, [Plot(traces, layout, height=280)], legend, caption)
