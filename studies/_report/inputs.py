"""What the inputs do: which of them matter, the results against each, and all of them at once."""

from typing import Any

import numpy as np

from gearstudy.studies._analysis.influence import influence
from gearstudy.studies._analysis.question import Block
from gearstudy.studies._report.evidence import Evidence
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
    Key,
    Plot,
    Section,
    faded,
    line,
    numbers,
    plain,
    titled,
)
from gearstudy.studies._report.scales import Scale
from gearstudy.studies._words import show_value

_LINES, _LEADING_LINES, _MOST_AXES, _MOST_TICKS = 200, 30, 14, 8


def inputs_section(evidence: Evidence) -> Section | None:
    cards = [*_influence_cards(evidence), *input_cards(evidence), *_parallel_cards(evidence)]
    drawn = {scale.name for scale in evidence.inputs}
    left_out = [name for name in evidence.plan.varied if name not in drawn]
    notes = [f"Not drawn, for having one value or too many to show: {', '.join(left_out)}."] * bool(left_out)
    return Section("inputs", "What the inputs do", notes, cards) if cards else None


def _influence_cards(evidence: Evidence) -> list[Card]:
    inputs = {scale.name: scale.even(scale.place(evidence.sample[scale.name])) for scale in evidence.inputs}
    unordered = [scale.name for scale in evidence.inputs if scale.words]
    plots = []
    for result in evidence.results if len(inputs) > 1 else ():
        places = result.place(evidence.sample[result.name])
        # A few outliers would otherwise decide it.
        found = influence(inputs, unordered, result.even(np.clip(places, result.low, result.high)))
        if found is None or result.name in inputs:
            continue
        names = sorted(found.shares, key=found.shares.__getitem__)
        shares = [100 * found.shares[name] for name in names]
        bars = {"type": "bar", "orientation": "h", "x": numbers(shares, 4), "y": list(range(len(names)))}
        bars |= {
            "text": [f"{share:.0f}%" for share in shares],
            "textposition": "outside",
            "cliponaxis": False,
        }
        bars |= {"marker": {"color": FEASIBLE}, "width": 0.6, "hoverinfo": "skip", "name": "influence"}
        rows = {"tickvals": bars["y"], "ticktext": [plain(name, 28) for name in names], "showgrid": False}
        layout = {"xaxis": titled("share of the variance (%)", range=[0, 110]), "yaxis": rows | {"ticks": ""}}
        label = (
            f"{result.name}{', on a log scale' * result.log}: all the curves explain {found.explained:.0%}"
        )
        plots.append(Plot([bars], layout, label, 70 + 26 * len(names)))
    caption = (
        "Each result is fitted by a sum of curves, one for each input. A bar is what that fit loses without "
        "the input. What the curves leave unexplained comes from inputs acting together."
    )
    if evidence.plan.search:
        caption += (
            " A search crowds its trials around its best, so the shares hold for those, not for the ranges."
        )
    return [Card("Which inputs matter", plots, (), caption, min(len(plots), 3), wide=True)] if plots else []


def _parallel_cards(evidence: Evidence) -> list[Card]:
    """Of plain lines, as plotly's own parallel coordinates need WebGL."""
    results = [scale for scale in evidence.results if scale.name not in evidence.plan.varied]
    scales = [*evidence.inputs[: _MOST_AXES - len(results)], *results]
    if len(evidence.inputs) < 2 or not results or evidence.survey.ok < 3:
        return []
    some = evidence.among(evidence.sample.points[:_LINES])
    few = max(min(_LEADING_LINES, evidence.survey.feasible // 10), 1)
    leading = evidence.leaders if evidence.has_front else evidence.leaders[:few]
    layers: list[tuple[str, str, float, float, Block | Json]] = [
        ("infeasible", INFEASIBLE, 0.55, 0.8, evidence.among(some.points[~some.feasible])),
        ("feasible", FEASIBLE, 0.5, 0.8, evidence.among(some.points[some.feasible])),
    ]
    if len(leading) > 1:
        name = "Pareto front" if evidence.has_front else f"the best {len(leading)}"
        layers.append((name, FRONT, 0.45, 1, evidence.among(leading)))
    for name, colour, row in (
        ("baseline", BASELINE, evidence.baseline),
        (evidence.best_name, BEST, evidence.best),
    ):
        if row:
            layers.append((name, colour, 1, 2.5, {scale.name: [row[scale.name]] for scale in scales}))
    traces, keys = [], []
    for name, colour, opacity, width, rows in layers:
        heights = np.array([_heights(scale, scale.place(rows[scale.name])) for scale in scales])
        if count := heights.shape[1]:
            y = numbers(np.vstack([heights, np.full(count, np.nan)]).T.ravel(), 3)
            x = [*range(len(scales)), None] * count
            traces.append(line(x, y, faded(colour, opacity), width, name=name, hoverinfo="skip"))
            keys.insert(0, Key(name, colour))
    titles = [plain(scale.title, 44).replace(" (", "<br>(", 1) for scale in scales]
    across = {"tickvals": list(range(len(scales))), "ticktext": titles, "range": [-0.35, len(scales) - 0.65]}
    layout = {
        "xaxis": across | {"gridcolor": GUIDE, "showline": False, "ticks": "", "fixedrange": True},
        "yaxis": {"visible": False, "range": [-0.04, 1.04], "fixedrange": True},
        "annotations": [tick for place, scale in enumerate(scales) for tick in _ticks(place, scale)],
    }
    caption = "One line is one design. Where the best run close together, the input must be held closely."
    if len(some.points) < evidence.survey.ok:
        caption += f" The pale lines are {len(some.points):,} of the {evidence.survey.ok:,}, taken at random."
    return [Card("Parallel coordinates", [Plot(traces, layout, height=380)], keys, caption, wide=True)]


def _heights(scale: Scale, places: Any) -> Any:
    low, high = scale.even([scale.low, scale.high])
    return (scale.even(places) - low + (high == low) / 2) / (high - low or 1)


def _ticks(place: int, scale: Scale) -> list[Json]:
    marks = [(value, show_value(float(value), digits=4)) for value in dict.fromkeys((scale.low, scale.high))]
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
