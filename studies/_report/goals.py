"""The Pareto front, a search's history, and the results against the inputs."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from gearstudy.studies._report.clouds import cloud_caption, cloud_keys, clouds
from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import BEST, Card, Key, Section, line, numbers
from gearstudy.studies._report.scales import Scale, axis_title

_MOST_RECORDS = 2000


def front_section(evidence: Evidence) -> Section | None:
    if not evidence.has_front or len(evidence.results) < 2:
        return None
    scales = [_around_front(evidence, scale) for scale in evidence.results]
    # An input among the objectives is the cause, so it goes across.
    scales.sort(key=lambda scale: scale.name not in evidence.plan.varied)
    pairs = list(combinations(scales, 2))
    plots = clouds(evidence, pairs, 460 if len(pairs) == 1 else 300, whole_front=True)
    caption = "The axes close in on the front. " + cloud_caption(evidence, ())
    if len(evidence.front) < evidence.survey.front.size:
        caption += (
            f" Of the front's {evidence.survey.front.size:,} designs, {len(evidence.front):,} are drawn, "
            "evenly along it; gearstudy pareto lists them all."
        )
    if len(pairs) > 1:
        caption += " A design that seems beaten in one plot is on the front for another objective."
    card = Card(
        "",
        plots,
        cloud_keys(evidence, scales[0], whole_front=True),
        caption,
        across=min(len(pairs), 2),
        wide=True,
    )
    note = (
        "No other feasible design beats one of these in every objective. The knee is the one nearest the best"
        " of each. Click a design to see it."
    )
    return Section("front", "The Pareto front", [note], [card])


def history_section(evidence: Evidence) -> Section | None:
    if not evidence.plan.search or not evidence.results or not evidence.question.objectives:
        return None
    last = max(evidence.survey.done - 1, int(evidence.held.points.max()))
    trials = Scale("point", axis_title(evidence.question, "point"), 0, last, whole=True)
    plots = clouds(evidence, [(trials, result) for result in evidence.results], 320)
    for plot, result in zip(plots, evidence.results, strict=True):
        if evidence.best:
            records = evidence.records[result.name].costs
            records = records[np.unique(np.linspace(0, len(records) - 1, _MOST_RECORDS).astype(int))]
            sign = 1 if evidence.question.objectives[result.name] == "minimize" else -1
            x, y = np.append(records[:, 0], last), sign * np.append(records[:, 1], records[-1, 1])
            steps = line(numbers(x), result.shown(y), BEST, 1.8, line={"shape": "hv"}, hoverinfo="skip")
            plot.data.insert(-1, steps | {"name": "best so far"})
    keys = [Key("best so far", BEST)] * bool(evidence.best) + cloud_keys(evidence, trials)
    card = Card("", plots, keys, cloud_caption(evidence, evidence.results), min(len(plots), 3), wide=True)
    notes = []
    if evidence.best and not evidence.has_front and not evidence.survey.is_one_design:
        notes.append(_progress(evidence))
    return Section("history", "Search history", notes, [card])


def input_cards(evidence: Evidence) -> list[Card]:
    pairs = [(x, y) for y in evidence.results for x in evidence.inputs if x.name != y.name]
    if not pairs:
        return []
    plots, cards = clouds(evidence, pairs, 250 if len(evidence.inputs) > 2 else 320), []
    for result in evidence.results:
        if own := [plot for plot, (_, y) in zip(plots, pairs, strict=True) if y is result]:
            across = len(own) if len(own) <= 4 else min((4, 3), key=lambda count: -len(own) % count)
            title = f"{result.name} against {'each input' if len(own) > 1 else evidence.inputs[0].name}"
            keys, caption = cloud_keys(evidence, evidence.inputs[0]), cloud_caption(evidence, [result])
            cards.append(Card(title, own, keys, caption, across, wide=True))
    return cards


def _progress(evidence: Evidence) -> str:
    """Whether more trials would help."""
    points, costs = next(iter(evidence.records.values())).costs.T
    found = f"Trial {int(points[-1])} found the best design."
    close = np.isfinite(costs) & (costs - costs[-1] <= 0.01 * abs(costs[-1]))
    first = int(points[close.argmax()]) if close.any() else int(points[-1])
    return found + f" Trial {first} was the first within 1% of it." * (first < int(points[-1]))


def _around_front(evidence: Evidence, scale: Scale) -> Scale:
    values = [
        *evidence.among(evidence.front)[scale.name],
        *([evidence.baseline[scale.name]] if evidence.baseline else []),
    ]
    places = replace(scale, log=False).place(values)
    places = places[np.isfinite(places)]
    if scale.words or scale.name in evidence.plan.varied or len(np.unique(places)) < 2:
        return scale
    close = replace(scale, log=bool(0 < 100 * places.min() < places.max()), is_cut=True)
    low, high = close.even([places.min(), places.max()])
    # More room on the worse side, where the other designs lie.
    below, above = (0.05, 0.25) if evidence.question.objectives[scale.name] == "minimize" else (0.25, 0.05)
    ends = np.array([low - below * (high - low), high + above * (high - low)])
    low, high = 10**ends if close.log else ends
    return replace(close, low=max(low, scale.low), high=min(high, scale.high))
