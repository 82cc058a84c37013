"""What only a sweep can show: a contour over a two-input grid, and the scatter of sampled designs."""

from dataclasses import replace
from typing import Any

import numpy as np

from gearstudy.studies._analysis.question import NUMBERS
from gearstudy.studies._analysis.summary import show_share
from gearstudy.studies._report.clouds import dots
from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import (
    BASELINE,
    BEST,
    FEASIBLE,
    FRONT,
    INFEASIBLE,
    LIMIT,
    SHADES,
    Card,
    Json,
    Key,
    Plot,
    Section,
    colour_bar,
    line,
    numbers,
    plain,
    titled,
)
from gearstudy.studies._report.scales import LARGEST, Scale
from gearstudy.studies._words import show_value

_CELLS, _BARS, _MOST_HISTOGRAMS = 120, 50, 6


def contour_section(evidence: Evidence) -> Section | None:
    sweep, inputs = evidence.plan.sweep, evidence.inputs
    results = [scale for scale in evidence.results if scale.name not in evidence.plan.varied]
    varying = [axis for axis in evidence.plan.vary if axis.size != 1]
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
    for block in evidence.question.blocks(scale.name for scale in (x, y, *results)):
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
        "x": numbers(np.nanmean(means[0], axis=0)),
        "y": numbers(np.nanmean(means[1], axis=1)),
    }
    marks = [
        ("front", FRONT, evidence.has_front),
        ("baseline", BASELINE, evidence.baseline),
        ("best", BEST, evidence.best),
    ]
    is_veiled = bool((means[2] > 0.5).any())
    cards = []
    for result, values in zip(results, means[3:], strict=True):
        traces = [grid | _contour(result, values), *[grid | _veil(means[2])] * is_veiled]
        traces += [dots(group, x, y) | {"cliponaxis": False} for group, _, is_there in marks if is_there]
        axes = {"xaxis": x.axis() | {"range": numbers(x.even([x.low, x.high]))}}
        axes["yaxis"] = y.axis() | {"range": numbers(y.even([y.low, y.high]))}
        names = {"best": evidence.best_name, "front": "Pareto front", "baseline": "baseline"}
        keys = [
            Key(names[g], colour, "diamond" if g == "baseline" else "dot")
            for g, colour, there in marks
            if there
        ]
        keys = [*keys[::-1], *[Key("infeasible beyond, and paler", LIMIT)] * is_veiled]
        caption = "Each place shows the mean of the designs nearest it. " * bool(sums[0, 1].max() > 1)
        caption += "A blank has no value." * bool(np.isnan(values).any())
        cards.append(
            Card(result.name, [Plot(traces, axes, height=420)], keys, caption, wide=len(results) == 1)
        )
    return Section("contour", "Over the grid", cards=cards)


def _contour(result: Scale, values: Any) -> Json:
    return {
        "name": "contour",
        "z": [numbers(row, 9) for row in values],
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
            scales.append(
                replace(scale, low=max(spread.low, -LARGEST), high=min(spread.high, LARGEST), log=False)
            )
    scales = scales[:_MOST_HISTOGRAMS]
    edges = [scale.edges(min(_BARS, max(8, round(2 * survey.ok ** (1 / 3)) + 6))) for scale in scales]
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


def _histogram(evidence: Evidence, scale: Scale, edges: Any, counts: Any) -> Card:
    question, spread = evidence.question, evidence.survey.spreads[scale.name]
    bars = {
        "type": "bar",
        "x": numbers((edges[1:] + edges[:-1]) / 2),
        "width": numbers(0.94 * np.diff(edges)),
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
    for rule in question.rules:
        if not isinstance(rule.right, str) and rule.names == (scale.name,):
            named, bound = (rule.left, rule.right) if rule.left.names else (rule.right, rule.left)
            if named.text == scale.name:
                marks.append((rule.text, LIMIT, float(bound({}))))
    top, width = 1.08 * int(counts.sum(axis=0).max()), edges[-1] - edges[0]
    for name, colour, value in marks:
        # A far limit would squeeze the bars into one.
        if value is not None and edges[0] - 2 * width <= value <= edges[-1] + 2 * width:
            traces.append(line([value, value], [0, top], colour, name=plain(name), hoverinfo="x"))
            keys.append(Key(name, colour))
    layout = {
        "xaxis": titled(scale.title),
        "yaxis": titled("designs (count)", range=[0, top]),
        "barmode": "stack",
    }
    unit = question.columns[scale.name].unit
    caption = f"Mean {show_value(spread.mean, unit)}, standard deviation {show_value(spread.sd, unit, 3)}."
    return Card(scale.name, [Plot(traces, layout, height=280)], keys, caption)
