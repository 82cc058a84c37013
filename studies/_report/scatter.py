"""How the results of sampled designs scatter, and the yield."""

from dataclasses import replace
from typing import Any

import numpy as np

from gearstudy.studies._analysis.question import NUMBERS
from gearstudy.studies._analysis.rule_text import show_rule
from gearstudy.studies._analysis.summary import show_share
from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import (
    BASELINE,
    FEASIBLE,
    INFEASIBLE,
    LIMIT,
    Card,
    Key,
    Plot,
    Section,
    line,
    plain,
    titled,
)
from gearstudy.studies._report.scales import LARGEST, Scale

_BARS, _MOST_HISTOGRAMS = 50, 6


def scatter_section(evidence: Evidence) -> Section | None:
    question, sweep, survey = evidence.question, evidence.plan.sweep, evidence.survey
    is_sampled = sweep and sweep.method != "grid" and not question.objectives
    if not (question.is_tolerance_study or is_sampled) or survey.ok < 2:
        return None
    scales = []
    for name in question.headline:
        scale = evidence.scale(name) if name in evidence.names else None
        if scale and question.columns[name].kind in NUMBERS and scale.high > scale.low:
            # Here the tails are the point.
            spread = survey.spreads[name]
            low, high = max(spread.low, -LARGEST), min(spread.high, LARGEST)
            scales.append(replace(scale, low=low, high=high, log=False, is_cut=False))
    scales = scales[:_MOST_HISTOGRAMS]
    edges = [_edges(evidence, scale) for scale in scales]
    counts = [np.zeros((2, len(ends) - 1), np.int64) for ends in edges]
    for block in question.blocks(scale.name for scale in scales):
        for scale, ends, count in zip(scales, edges, counts, strict=True):
            bins = scale.bins(block[scale.name], ends)
            for layer, among in zip(count, (block.feasible, block.ok & ~block.feasible), strict=True):
                layer += np.bincount(bins[among & (bins >= 0)], minlength=len(layer))
    cards = [_histogram(evidence, *each) for each in zip(scales, edges, counts, strict=True)]
    note = f"{survey.feasible:,} of {survey.done:,} designs are within every limit"
    note += (
        f": a yield of {show_share(survey.feasible, survey.done)}." if question.is_tolerance_study else "."
    )
    note += " Invalid and failed designs count as outside." * (survey.ok < survey.done)
    return Section("scatter", "Scatter", [note] * bool(question.rules), cards) if cards else None


def _bounds(evidence: Evidence, name: str) -> dict[str, float]:
    """The limits that compare this result with a number."""
    bounds: dict[str, float] = {}
    for rule in evidence.question.rules:
        if not isinstance(rule.right, str) and rule.names == (name,):
            named, bound = (rule.left, rule.right) if rule.left.names else (rule.right, rule.left)
            bounds |= (
                {show_rule(evidence.question.columns, rule): float(bound({}))} if named.text == name else {}
            )
    return bounds


def _edges(evidence: Evidence, scale: Scale) -> Any:
    """A limit falls between two bars."""
    edges = scale.edges(min(_BARS, round(2 * evidence.survey.ok ** (1 / 3)) + 6))
    inside = [bound for bound in _bounds(evidence, scale.name).values() if edges[0] < bound < edges[-1]]
    if not inside or scale.whole or scale.steps is not None:
        return edges
    width = edges[1] - edges[0]
    return inside[0] + width * (np.arange(len(edges) + 1) - np.ceil((inside[0] - edges[0]) / width))


def _histogram(evidence: Evidence, scale: Scale, edges: Any, counts: Any) -> Card:
    spread = evidence.survey.spreads[scale.name]
    bars = {
        "type": "bar",
        "x": scale.shown((edges[1:] + edges[:-1]) / 2),
        "width": scale.shown(0.94 * np.diff(edges)),
    }
    traces, keys = [], []
    for name, colour, count in zip(("feasible", "infeasible"), (FEASIBLE, INFEASIBLE), counts, strict=True):
        if count.any():
            hover = f"%{{y:,}} {name}<extra></extra>"
            traces.append(
                bars
                | {"name": name, "y": count.tolist(), "marker": {"color": colour}, "hovertemplate": hover}
            )
            keys.append(Key(name, colour, "area"))
    marks = [("baseline", BASELINE, evidence.baseline[scale.name])] if evidence.baseline else []
    marks += [(text, LIMIT, bound) for text, bound in _bounds(evidence, scale.name).items()]
    top, width = 1.08 * int(counts.sum(axis=0).max()), edges[-1] - edges[0]
    for name, colour, value in marks:
        # A far limit would squeeze the bars into one.
        if value is not None and edges[0] - 2 * width <= value <= edges[-1] + 2 * width:
            traces.append(
                line(scale.shown([value, value]), [0, top], colour, name=plain(name), hoverinfo="x")
            )
            keys.append(Key(name, colour))
    layout = {
        "xaxis": titled(scale.title),
        "yaxis": titled("designs (count)", range=[0, top]),
        "barmode": "stack",
    }
    caption = f"Mean {scale.unit.show(spread.mean)}, standard deviation {scale.unit.show(spread.sd, 3)}."
    return Card(scale.name, [Plot(traces, layout, height=280)], keys, caption)
