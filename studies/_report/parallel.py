"""Parallel coordinates. brush.js draws them as plain lines, since plotly's own need WebGL."""

from collections.abc import Sequence
from typing import NamedTuple

from gearstudy.studies._formatting import show_value
from gearstudy.studies._report.data import ReportData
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
    faded,
    line,
    plain,
    sentences,
)
from gearstudy.studies._report.scales import Scale
from gearstudy.studies._report.scatter_plots import front_legend_entry

_LEADING_LINES, _MOST_AXES, _MOST_TICKS = 30, 14, 8


class _Layer(NamedTuple):
    """Lines of one look. Under a brush they are taken from all of the held `group`. The baseline is None."""

    name: str
    group: str | None
    points: Sequence[int | None]
    colour: str
    opacity: float = 1
    width: float = 2.5


def parallel_cards(data: ReportData) -> list[Card]:
    inputs = [scale for scale in data.inputs if scale.name not in data.query.objectives]
    results = [scale for scale in data.results if scale.name not in {each.name for each in inputs}]
    scales = [*inputs[: _MOST_AXES - len(results)], *results]
    if len(scales) < 3 or not results or data.summary.ok < 3 or (len(data.inputs) < 2 and not data.has_front):
        return []
    layers = [layer for layer in _layers(data) if layer.points]
    traces = [
        line([], [], faded(layer.colour, layer.opacity), layer.width, name=layer.name, hoverinfo="skip")
        | {"points": layer.points, "group": layer.group}
        for layer in layers
    ]
    places = list(range(len(scales)))
    across = {"tickvals": places, "ticktext": list(map(_title, scales)), "range": [-0.35, len(scales) - 0.65]}
    layout = {
        "xaxis": across | {"gridcolor": GUIDE, "showline": False, "ticks": "", "fixedrange": True},
        "yaxis": {"visible": False, "range": [-0.04, 1.04], "fixedrange": True},
        "annotations": [tick for place, scale in enumerate(scales) for tick in _ticks(place, scale)],
        "meta": {"axes": list(map(_axis, scales))},
    }
    sampled = len(data.line_sample)
    caption = sentences(
        "One line is one design. Drag along an axis to pick out the designs in that range, here and in the "
        "plots of dots. Click the axis to undo it.",
        sampled < data.summary.ok
        and f"The pale lines are {sampled:,} of the {data.summary.ok:,}, taken at random.",
    )
    legend = [LegendEntry(layer.name, layer.colour) for layer in reversed(layers)]
    return [Card("Parallel coordinates", [Plot(traces, layout, height=380)], legend, caption, wide=True)]


def _layers(data: ReportData) -> list[_Layer]:
    """From the bottom up."""
    sample = data.among(data.line_sample)
    # Of binned designs, the page holds no more than the sample and the leaders.
    pale = {"infeasible": (INFEASIBLE, ~sample.feasible), "feasible": (FEASIBLE, sample.feasible)}
    layers = [
        _Layer(name, None if data.is_binned else name, sample.points[among].tolist(), colour, 0.5, 0.8)
        for name, (colour, among) in pale.items()
    ]
    if data.has_front:
        name = front_legend_entry(data, is_thinned=True).name
        layers.append(_Layer(name, "front", data.leaders.tolist(), FRONT, 0.45, 1))
    elif len(leading := data.leaders[: min(_LEADING_LINES, data.summary.feasible // 10)]) > 1:
        layers.append(_Layer(f"the best {len(leading)}", None, leading.tolist(), FRONT, 0.45, 1))
    if data.placed_baseline:
        layers.append(_Layer("baseline", None, [None], BASELINE))
    if data.best:
        layers.append(_Layer(data.best_name, None, [data.best["point"]], BEST))
    return layers


def _axis(scale: Scale) -> Json:
    low, high = scale.shown([scale.low, scale.high])
    words = [show_value(word) for word in scale.words]
    return {"name": scale.name, "low": low, "high": high, "log": scale.log, "words": words}


def _title(scale: Scale) -> str:
    title = plain(scale.title, 44)
    return f"{title}, log" if scale.log else title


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
        {"x": place, "y": _height(scale, value), "text": plain(text, 16), **style} for value, text in marks
    ]


def _height(scale: Scale, place: float) -> float:
    value, low, high = scale.even([place, scale.low, scale.high])
    return 0.5 if high == low else float((value - low) / (high - low))
