"""A task's picture of one or two designs, as a card."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np

from gearstudy.studies._report.field import field_layers
from gearstudy.studies._report.parts import (
    FEASIBLE,
    GUIDE,
    Card,
    Json,
    LegendEntry,
    Plot,
    faded,
    line,
    numbers,
    plain,
    titled,
)
from gearstudy.studies._report.scales import ticks
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Line, Picture

_CURVE_DASHES = ("", "7,3", "2,3", "9,3,2,3")
_GUIDE_DASHES = ("5,4", "1.5,3", "10,3,2,3", "", "12,5", "3,7")
_GUIDE_COLOURS = (GUIDE, "#3d9a8b", "#9a6bb0", "#a08a3c", "#c2676b", "#4d5561")
_INK = "#2b323c"
_MOST_RATIO = 5
_ORDER = ("body", "guide", "curve", "points")


@dataclass(frozen=True)
class DesignPicture:
    """One design's picture."""

    name: str
    colour: str
    picture: Picture


def picture_card(
    designs: Sequence[DesignPicture], band: tuple[Floats, Floats] | None = None, height: int = 0
) -> Card:
    """The first design is the subject. `band` is the least and greatest y of the first line."""
    first = designs[0].picture
    is_shared = first.overlay and not first.field
    height = height or (400 if first.to_scale and len(designs) > 1 and not is_shared else 340)
    is_apart = not is_shared and _differ_in_size(designs)
    plots = []
    keys = {}
    groups = [designs] if is_shared else [[design] for design in designs]
    for together in groups:
        traces: list[Json] = []
        layout = _axes(together if is_apart else designs, band)
        if band:
            traces.append(_band(first.lines[0].x, *band))
        for design in together[::-1]:
            if field := design.picture.field:
                values = np.concatenate([d.picture.field.values for d in designs if d.picture.field])
                trace, layout["shapes"] = field_layers(field, float(values.min()), float(values.max()))
                traces.append(trace)
            for trace, key in _lines(design, together, is_shared and len(designs) > 1):
                traces.append(trace)
                if key and (is_shared or design is designs[0]):
                    keys[key.name] = key
        plots.append(Plot(traces, layout, together[0].name if len(groups) > 1 else "", height))
    legend = sorted(
        keys.values(), key=lambda key: (key.colour != designs[0].colour, key.colour in _GUIDE_COLOURS)
    )
    if len(designs) == 1 and not any(each.style == "curve" for each in first.lines):
        legend.insert(0, LegendEntry(designs[0].name, designs[0].colour, "area"))
    if band:
        legend.append(LegendEntry("all feasible designs", faded(FEASIBLE, 0.3), "area"))
    caption, own = _captions(designs)
    for place, (design, words) in enumerate(zip(designs, own, strict=True)):
        if words and is_shared:
            caption += f" {design.name.capitalize()}: {words}"
        elif words:
            plots[place].label += f" · {words}"
    if is_apart:
        caption += " The two plots' ranges differ."
    return Card(first.title, plots, legend, caption, len(plots), wide=len(plots) > 1)


def _captions(designs: Sequence[DesignPicture]) -> tuple[str, list[str]]:
    """The sentences that the designs have in common, and each one's own."""
    captions = [re.split(r"(?<=\.) ", design.picture.caption) for design in designs]
    common = [sentence for sentence in captions[0] if all(sentence in other for other in captions)]
    return " ".join(common), [" ".join(s for s in caption if s not in common) for caption in captions]


def _lines(
    design: DesignPicture, together: Sequence[DesignPicture], is_compared: bool
) -> list[tuple[Json, LegendEntry | None]]:
    lines = design.picture.lines
    subject = together[0]
    curves = [each for each in lines if each.style == "curve"]
    dashes = cycle(_CURVE_DASHES)
    guides = cycle(zip(_GUIDE_COLOURS, _GUIDE_DASHES, strict=True))
    shapes = cycle(("dot", "ring", "diamond"))
    is_drawing = any(each.style == "body" for each in lines)
    drawn: list[tuple[Json, LegendEntry | None]] = []
    # Lines of one name have one look.
    looks: dict[str, Any] = {}
    for each in sorted(lines, key=lambda each: _ORDER.index(each.style)):
        x, y = numbers(each.x, 7), numbers(each.y, 7)
        name = f"{design.name}: {each.name}" if is_compared else each.name
        key: LegendEntry | None = None
        if each.style == "body":
            fill = {"fill": "toself", "fillcolor": faded(design.colour, 0.16), "hoveron": "fills"}
            trace = line(*_closed(x, y), design.colour, 1.2, text=plain(name), hoverinfo="text", **fill)
        elif each.style == "points":
            shape: Any = next(shapes)
            symbol = {"dot": "circle", "ring": "circle-open"}.get(shape, shape)
            marker = {"color": _INK, "size": 7 if len(x) < 80 else 4, "symbol": symbol}
            trace = line(x, y, _INK, mode="markers", marker=marker)
            key = LegendEntry(name, _INK, shape)
        elif each.style == "curve":
            dash = looks[each.name] = looks[each.name] if each.name in looks else next(dashes)
            trace = line(
                x,
                y,
                design.colour,
                4 if is_drawing else 2.4 if design is subject else 1.8,
                line=_dashed(dash),
            )
            key = LegendEntry(
                design.name if len(curves) == 1 and design.picture.overlay else name, design.colour, dash=dash
            )
        else:
            colour, dash = looks[each.name] = looks.get(each.name) or next(guides)
            if design is not subject:
                # The subject's guides stand for both designs, unless they differ.
                if any(_is_within(each, other) for other in subject.picture.lines):
                    continue
                colour = faded(design.colour, 0.55)
            if is_drawing:  # Centre lines and the like, which need no legend.
                colour, dash = GUIDE, "8,3,2,3"
            trace = line(x, y, colour, 0.8 if is_drawing else 1.2, line=_dashed(dash))
            key = LegendEntry(each.name, colour, dash=dash) if design is subject and not is_drawing else None
        hover = {"hovertemplate": f"{plain(name)}<br>%{{x:.5~g}}, %{{y:.5~g}}<extra></extra>"}
        drawn.append((trace | {"name": plain(name)} | (hover if each.style != "body" else {}), key))
    return drawn


def _closed(x: list[float | None], y: list[float | None]) -> tuple[list[float | None], list[float | None]]:
    """A body's outline, with the pen lifted before its second loop, if it has one."""
    points = list(zip(x, y, strict=True))
    if points[0] not in points[1:-1]:
        return [*x, x[0]], [*y, y[0]]
    second = points.index(points[0], 1) + 1
    return [*x[:second], None, *x[second:], x[second]], [*y[:second], None, *y[second:], y[second]]


def _is_within(one: Line, other: Line) -> bool:
    """Whether `one` runs along `other` for the most part, and so would only blur it."""
    if one.name != other.name or not 0 < len(one.x) < 5000:
        return False
    along = np.linspace(0, len(other.x) - 1, 400)
    x, y = (np.interp(along, np.arange(len(values)), values) for values in (other.x, other.y))
    gaps = np.hypot(one.x[:, None] - x, one.y[:, None] - y).min(axis=1)
    return bool(np.median(gaps) <= 0.005 * np.hypot(np.ptp(x), np.ptp(y)) and (np.ptp(y) or one.y[0] == y[0]))


def _dashed(dash: str) -> Json:
    return {"dash": ",".join(f"{length}px" for length in dash.split(","))} if dash else {}


def _band(x: Floats, low: Floats, high: Floats) -> Json:
    around = numbers(np.append(x, x[::-1]), 7), numbers(np.append(low, high[::-1]), 7)
    return line(
        *around, FEASIBLE, 0, fill="toself", fillcolor=faded(FEASIBLE, 0.22), hoverinfo="skip", name="band"
    )


def _axes(designs: Sequence[DesignPicture], band: tuple[Floats, Floats] | None) -> Json:
    first = designs[0].picture
    x, y = _places(designs)
    y = np.concatenate([y, *(band or ())])
    across = _axis(first.x_label, x, 0.03 if first.to_scale else 0)
    up = _axis(first.y_label, y, 0.05, first.log_y)
    if first.to_scale:
        up |= {"scaleanchor": "x", "scaleratio": 1}
    if first.y_down and "range" in up:
        up["range"] = up["range"][::-1]
    grid = {"showgrid": False} if first.field or any(each.style == "body" for each in first.lines) else {}
    return {"xaxis": across | grid, "yaxis": up | grid}


def _axis(label: str, values: Floats, margin: float, log: bool = False) -> Json:
    values = values[np.isfinite(values) & ((values > 0) | (not log))]
    if not len(values) or values.min() == values.max():
        return titled(label)
    low, high = np.log10([values.min(), values.max()]) if log else (values.min(), values.max())
    ends = numbers([low - margin * (high - low), high + margin * (high - low)])
    return titled(label, range=ends, type="log" if log else "linear") | ticks(values.min(), values.max(), log)


def _places(designs: Sequence[DesignPicture]) -> Floats:
    """Every x, and every y."""
    nodes = [design.picture.field.points.T for design in designs if design.picture.field]
    return np.hstack([*nodes, *([each.x, each.y] for design in designs for each in design.picture.lines)])


def _differ_in_size(designs: Sequence[DesignPicture]) -> bool:
    """Graphs side by side share their ranges, so that they compare, unless one would then be unreadable."""
    spans = np.array([np.ptp(_places([design]), axis=1) for design in designs])
    return not designs[0].picture.to_scale and bool(
        (spans.max(axis=0) > _MOST_RATIO * spans.min(axis=0)).any()
    )
