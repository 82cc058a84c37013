"""The Pareto front, a search's history, and the results against the inputs."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.parallel import parallel_cards
from gearstudy.studies._report.parts import BEST, Card, LegendEntry, Section, line, numbers
from gearstudy.studies._report.scales import Scale, axis_title
from gearstudy.studies._report.scatter_plots import scatter_caption, scatter_legend, scatter_plots

_MOST_RECORDS = 2000


def front_section(data: ReportData) -> Section | None:
    if not data.has_front or len(data.results) < 2:
        return None
    scales = [_around_front(data, scale) for scale in data.results]
    # An input among the objectives is the cause, so it goes across.
    scales.sort(key=lambda scale: scale.name not in data.plan.varied)
    pairs = list(combinations(scales, 2))
    plots = scatter_plots(data, pairs, 460 if len(pairs) == 1 else 300, whole_front=True)
    caption = "The axes are zoomed to the front. " + scatter_caption(data, ())
    if len(data.front) < data.summary.front.size:
        caption += (
            f" Of the front's {data.summary.front.size:,} designs, {len(data.front):,} are drawn, "
            "evenly along it; gearstudy pareto lists them all."
        )
    if len(pairs) > 1:
        caption += " A design that seems beaten in one plot is on the front for another objective."
    card = Card(
        "",
        plots,
        scatter_legend(data, scales[0], whole_front=True),
        caption,
        across=min(len(pairs), 2),
        wide=True,
    )
    note = (
        "No other feasible design beats one of these in every objective. The knee is the compromise that "
        "comes nearest to the best value of each. Click a design to see it."
    )
    return Section("front", "The Pareto front", [note], [card, *parallel_cards(data)])


def history_section(data: ReportData) -> Section | None:
    if not data.plan.search or not data.results or not data.query.objectives:
        return None
    last = max(data.summary.done - 1, int(data.held.points.max()))
    trials = Scale("point", axis_title(data.query, "point"), 0, last, is_integer=True)
    plots = scatter_plots(data, [(trials, result) for result in data.results], 320)
    for plot, result in zip(plots, data.results, strict=True):
        if data.best:
            records = data.records[result.name].costs
            records = records[np.unique(np.linspace(0, len(records) - 1, _MOST_RECORDS).astype(int))]
            sign = 1 if data.query.objectives[result.name] == "minimize" else -1
            x = np.append(records[:, 0], last)
            y = sign * np.append(records[:, 1], records[-1, 1])
            steps = line(numbers(x), result.shown(y), BEST, 1.8, line={"shape": "hv"}, hoverinfo="skip")
            plot.data.insert(-1, steps | {"name": "best so far"})
    legend = scatter_legend(data, trials)
    if data.best:
        legend.insert(0, LegendEntry("best so far", BEST))
    card = Card("", plots, legend, scatter_caption(data, data.results), min(len(plots), 3), wide=True)
    notes = []
    if data.best and not data.has_front and not data.summary.is_one_design:
        notes.append(_convergence(data))
    return Section("history", "Search history", notes, [card])


def input_cards(data: ReportData) -> list[Card]:
    pairs = [(x, y) for y in data.results for x in data.inputs if x.name != y.name]
    if not pairs:
        return []
    plots = scatter_plots(data, pairs, 250 if len(data.inputs) > 2 else 320)
    cards = []
    for result in data.results:
        if own := [plot for plot, (_, y) in zip(plots, pairs, strict=True) if y is result]:
            across = len(own) if len(own) <= 4 else min((4, 3), key=lambda count: -len(own) % count)
            title = f"{result.name} against {'each input' if len(own) > 1 else data.inputs[0].name}"
            legend = scatter_legend(data, data.inputs[0])
            cards.append(Card(title, own, legend, scatter_caption(data, [result]), across, wide=True))
    return cards


def _convergence(data: ReportData) -> str:
    """Whether more trials would help."""
    points, costs = next(iter(data.records.values())).costs.T
    found = f"Trial {int(points[-1])} found the best design."
    close = np.isfinite(costs) & (costs - costs[-1] <= 0.01 * abs(costs[-1]))
    first = int(points[close.argmax()]) if close.any() else int(points[-1])
    return f"{found} Trial {first} was the first within 1% of it." if first < points[-1] else found


def _around_front(data: ReportData, scale: Scale) -> Scale:
    values = [
        *data.among(data.front)[scale.name],
        *([data.baseline[scale.name]] if data.baseline else []),
    ]
    places = replace(scale, log=False).place(values)
    places = places[np.isfinite(places)]
    if scale.words or scale.name in data.plan.varied or len(np.unique(places)) < 2:
        return scale
    close = replace(scale, log=bool(0 < 100 * places.min() < places.max()), is_cut=True)
    low, high = close.even([places.min(), places.max()])
    # More room on the worse side, where the other designs lie.
    below, above = (0.05, 0.25) if data.query.objectives[scale.name] == "minimize" else (0.25, 0.05)
    ends = np.array([low - below * (high - low), high + above * (high - low)])
    low, high = 10**ends if close.log else ends
    return replace(close, low=max(low, scale.low), high=min(high, scale.high))
