"""What the inputs do: which of them matter, the results against each, and all of them at once."""

import numpy as np

from gearstudy.studies._analysis.influence import Influence, influence
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.goals import input_cards
from gearstudy.studies._report.parallel import parallel_cards
from gearstudy.studies._report.parts import (
    Card,
    LegendEntry,
    Plot,
    Section,
    numbers,
    plain,
    titled,
)

_ALONE, _SHARED = "#5b92cc", "#cfe0f2"


def inputs_section(data: ReportData) -> Section | None:
    cards = [*_influence_cards(data), *input_cards(data)]
    if not data.has_front:  # Otherwise they stand under the front.
        cards += parallel_cards(data)
    drawn = {scale.name for scale in data.inputs}
    left_out = [name for name in data.plan.varied if name not in drawn and name not in data.query.unused]
    notes = (
        [f"Not drawn, for having one value or too many to show: {', '.join(left_out)}."] if left_out else []
    )
    return Section("inputs", "What the inputs do", notes, cards) if cards else None


def _influence_cards(data: ReportData) -> list[Card]:
    inputs = {scale.name: scale.even(scale.place(data.sample[scale.name])) for scale in data.inputs}
    unordered = [scale.name for scale in data.inputs if scale.words]
    if len(inputs) < 2:
        return []
    plots = []
    overlap = 0.0
    for result in data.results:
        places = result.place(data.sample[result.name])
        # A few outliers would otherwise decide it.
        found = influence(inputs, unordered, result.even(np.clip(places, result.low, result.high)))
        if found is None or result.name in inputs:
            continue
        subject = f"{result.name}, on a log scale" if result.log else result.name
        plots.append(_bars(found, f"{subject}: {found.explained:.0%} explained"))
        overlap = max(overlap, *(share - found.alone[name] for name, share in found.shares.items()))
    caption = (
        "Each result is fitted by a sum of curves, one for each input. "
        "What these leave unexplained comes from inputs that act together."
    )
    if data.plan.search:
        caption += " A search puts most trials near its best design, so the shares describe that region."
    legend = [
        LegendEntry("this input alone", _ALONE, "area"),
        LegendEntry("shared with inputs that moved with it", _SHARED, "area"),
    ]
    card = Card(
        "Which inputs matter", plots, legend if overlap > 0.01 else [], caption, min(len(plots), 3), wide=True
    )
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
