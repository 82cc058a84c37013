"""What the inputs do: which of them matter, the results against each, and all of them at once."""

from typing import Any

import numpy as np

from gearstudy.studies._analysis.influence import Influence, influence
from gearstudy.studies._analysis.query import Block
from gearstudy.studies._formatting import show_value
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.goals import input_cards
from gearstudy.studies._report.parts import (
    BASELINE,
    BEST,
    FEASIBLE,
    FRONT,
    GUIDE,
    INFEASIBLE,
    Card,
    Json,
    LegendEntry,
    Plot,
    Section,
    faded,
    line,
    numbers,
    plain,
    titled,
)
from gearstudy.studies._report.scales import Scale
from gearstudy.studies._report.scatter_plots import front_legend_entry

_LINES, _LEADING_LINES, _MOST_AXES, _MOST_TICKS = 200, 30, 14, 8
_ALONE, _SHARED = "#5b92cc", "#cfe0f2"


def inputs_section(data: ReportData) -> Section | None:
    cards = [*_influence_cards(data), *input_cards(data), *_parallel_cards(data)]
    drawn = {scale.name for scale in data.inputs}
    left_out = [name for name in data.plan.varied if name not in drawn and name not in data.query.unused]
    notes = [f"Not drawn, for having one value or too many to show: {', '.join(left_out)}."] * bool(left_out)
    return Section("inputs", "What the inputs do", notes, cards) if cards else None


def _influence_cards(data: ReportData) -> list[Card]:
    inputs = {scale.name: scale.even(scale.place(data.sample[scale.name])) for scale in data.inputs}
    unordered = [scale.name for scale in data.inputs if scale.words]
    plots, overlap = [], 0.0
    for result in data.results if len(inputs) > 1 else ():
        places = result.place(data.sample[result.name])
        # A few outliers would otherwise decide it.
        found = influence(inputs, unordered, result.even(np.clip(places, result.low, result.high)))
        if found is None or result.name in inputs:
            continue
        label = f"{result.name}{', on a log scale' * result.log}: {found.explained:.0%} explained"
        plots.append(_bars(found, label))
        overlap = max(overlap, *(share - found.alone[name] for name, share in found.shares.items()))
    caption = (
        "Each result is fitted by a sum of curves, one for each input. "
        "What these leave unexplained comes from inputs that act together."
    )
    if data.plan.search:
        caption += " The shares are those among the trials, which a search crowds around its best."
    keys = [
        LegendEntry("this input alone", _ALONE, "area"),
        LegendEntry("shared with inputs that moved with it", _SHARED, "area"),
    ]
    card = Card("Which inputs matter", plots, keys * (overlap > 0.01), caption, min(len(plots), 3), wide=True)
    return [card] if plots else []


def _bars(found: Influence, label: str) -> Plot:
    names = sorted(found.shares, key=found.shares.__getitem__)
    shares, alone = (100 * np.array([part[name] for name in names]) for part in (found.shares, found.alone))
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(range(len(names))),
        "width": 0.6,
        "hoverinfo": "skip",
    }
    figures = {"text": [f"{share:.0f}%" for share in shares], "textposition": "outside", "cliponaxis": False}
    traces = [
        bars | figures | {"name": "share", "x": numbers(shares, 4), "marker": {"color": _SHARED}},
        bars | {"name": "alone", "x": numbers(alone, 4), "marker": {"color": _ALONE}},
    ]
    rows = {"tickvals": bars["y"], "ticktext": [plain(name, 28) for name in names], "showgrid": False}
    across = titled("share of the variance (%)", range=[0, 1.15 * max(shares.max(), 10)])
    layout = {"xaxis": across, "yaxis": rows | {"tickcolor": "#fff"}, "barmode": "overlay"}
    return Plot(traces, layout, label, 70 + 26 * len(names))


def _parallel_cards(data: ReportData) -> list[Card]:
    """Of plain lines, as plotly's own parallel coordinates need WebGL."""
    results = [scale for scale in data.results if scale.name not in data.plan.varied]
    scales = [*data.inputs[: _MOST_AXES - len(results)], *results]
    if len(data.inputs) < 2 or not results or data.summary.ok < 3:
        return []
    some = data.among(data.sample.points[:_LINES])
    few = max(min(_LEADING_LINES, data.summary.feasible // 10), 1)
    leading = data.leaders if data.has_front else data.leaders[:few]
    layers: list[tuple[str, str, float, float, Block | Json]] = [
        ("infeasible", INFEASIBLE, 0.55, 0.8, data.among(some.points[~some.feasible])),
        ("feasible", FEASIBLE, 0.5, 0.8, data.among(some.points[some.feasible])),
    ]
    if len(leading) > 1:
        name = (
            front_legend_entry(data, is_thinned=True).name if data.has_front else f"the best {len(leading)}"
        )
        layers.append((name, FRONT, 0.45, 1, data.among(leading)))
    for name, colour, row in (
        ("baseline", BASELINE, data.placed_baseline),
        (data.best_name, BEST, data.best),
    ):
        if row:
            layers.append((name, colour, 1, 2.5, {scale.name: [row[scale.name]] for scale in scales}))
    traces: list[Json] = []
    keys: list[LegendEntry] = []
    for name, colour, opacity, width, rows in layers:
        heights = np.array([_heights(scale, scale.place(rows[scale.name])) for scale in scales])
        if count := heights.shape[1]:
            y = numbers(np.vstack([heights, np.full(count, np.nan)]).T.ravel(), 3)
            x = [*range(len(scales)), None] * count
            traces.append(line(x, y, faded(colour, opacity), width, name=name, hoverinfo="skip"))
            keys.insert(0, LegendEntry(name, colour))
    titles = [plain(scale.title, 44).replace(" (", "<br>(", 1) + ", log" * scale.log for scale in scales]
    across = {"tickvals": list(range(len(scales))), "ticktext": titles, "range": [-0.35, len(scales) - 0.65]}
    layout = {
        "xaxis": across | {"gridcolor": GUIDE, "showline": False, "ticks": "", "fixedrange": True},
        "yaxis": {"visible": False, "range": [-0.04, 1.04], "fixedrange": True},
        "annotations": [tick for place, scale in enumerate(scales) for tick in _ticks(place, scale)],
    }
    caption = "One line is one design."
    if len(some.points) < data.summary.ok:
        caption += f" The pale lines are {len(some.points):,} of the {data.summary.ok:,}, taken at random."
    return [Card("Parallel coordinates", [Plot(traces, layout, height=380)], keys, caption, wide=True)]


def _heights(scale: Scale, places: Any) -> Any:
    low, high = scale.even([scale.low, scale.high])
    return (scale.even(places) - low + (high == low) / 2) / (high - low or 1)


def _ticks(place: int, scale: Scale) -> list[Json]:
    marks = [(value, scale.unit.number(float(value), 4)) for value in dict.fromkeys((scale.low, scale.high))]
    if scale.words:
        marks = [(index, show_value(word)) for index, word in enumerate(scale.words)]
        marks = marks[:: -(-len(marks) // _MOST_TICKS)]
    style = {
        "showarrow": False,
        "bgcolor": "rgba(255,255,255,0.85)",
        "font": {"size": 11},
        "xanchor": "right",
    }
    return [
        {"x": place, "y": _heights(scale, value), "text": plain(text, 16), **style} for value, text in marks
    ]
