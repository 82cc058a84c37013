"""A task's picture of one or two designs, as a card."""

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
    Key,
    Plot,
    faded,
    line,
    numbers,
    plain,
    titled,
)
from gearstudy.studies._report.scales import log_ticks
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Line, Picture

_CURVE_DASHES = ("", "7,3", "2,3", "9,3,2,3")
_GUIDE_DASHES = ("5,4", "1.5,3", "10,3,2,3", "", "12,5", "3,7")
_GUIDE_COLOURS = (GUIDE, "#3d9a8b", "#9a6bb0", "#a08a3c", "#c2676b", "#4d5561")
_INK = "#2b323c"


@dataclass(frozen=True)
class Shown:
    """One design's picture."""

    name: str
    colour: str
    picture: Picture


def picture_card(
    designs: Sequence[Shown], band: tuple[Floats, Floats] | None = None, height: int = 0
) -> Card:
    """The first design is the subject. `band` is the least and greatest y of the first line."""
    first = designs[0].picture
    is_shared = first.overlay and not first.field
    height = height or (380 if first.to_scale else 320)
    plots, keys = [], {}
    for together in [designs] if is_shared else [[design] for design in designs]:
        traces: list[Json] = []
        layout = _axes(designs, band)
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
        plots.append(Plot(traces, layout, together[0].name * (not is_shared), height))
    legend = sorted(
        keys.values(), key=lambda key: (key.colour != designs[0].colour, key.colour in _GUIDE_COLOURS)
    )
    legend += [Key("all feasible designs", faded(FEASIBLE, 0.3), "area")] * bool(band)
    captions = {design.picture.caption: design.name for design in designs[::-1]}
    caption = " ".join(f"{name.capitalize()}: {text}" for text, name in reversed(captions.items()))
    caption = caption if len(captions) > 1 else first.caption
    return Card(first.title, plots, legend, caption, len(plots), wide=len(plots) > 1)


def _lines(design: Shown, together: Sequence[Shown], is_compared: bool) -> list[tuple[Json, Key | None]]:
    lines, subject = design.picture.lines, together[0]
    curves = [each for each in lines if each.style == "curve"]
    dashes, guides = cycle(_CURVE_DASHES), cycle(zip(_GUIDE_COLOURS, _GUIDE_DASHES, strict=True))
    shapes = cycle(("dot", "ring", "diamond"))
    is_drawing = any(each.style == "body" for each in lines)
    drawn: list[tuple[Json, Key | None]] = []
    for each in lines:
        x, y = numbers(each.x, 7), numbers(each.y, 7)
        name = f"{design.name}: {each.name}" if is_compared else each.name
        key: Key | None = None
        if each.style == "body":
            fill = {"fill": "toself", "fillcolor": faded(design.colour, 0.16), "hoveron": "fills"}
            trace = line(
                [*x, x[0]], [*y, y[0]], design.colour, 1.2, text=plain(name), hoverinfo="text", **fill
            )
        elif each.style == "points":
            shape: Any = next(shapes)
            symbol = {"dot": "circle", "ring": "circle-open"}.get(shape, shape)
            marker = {"color": _INK, "size": 7 if len(x) < 80 else 4, "symbol": symbol}
            trace, key = line(x, y, _INK, mode="markers", marker=marker), Key(name, _INK, shape)
        elif each.style == "curve":
            dash = next(dashes)
            trace = line(x, y, design.colour, 2.4 if design is subject else 1.8, line=_dashed(dash))
            key = Key(design.name if len(curves) == 1 and is_compared else name, design.colour, dash=dash)
        else:
            colour, dash = next(guides)
            if design is not subject:
                # The subject's guides stand for both designs, unless they differ.
                if any(_is_within(each, other) for other in subject.picture.lines):
                    continue
                colour = faded(design.colour, 0.55)
            if is_drawing:  # Centre lines and the like, which need no legend.
                colour, dash = GUIDE, "8,3,2,3"
            trace = line(x, y, colour, 0.8 if is_drawing else 1.2, line=_dashed(dash))
            key = Key(each.name, colour, dash=dash) if design is subject and not is_drawing else None
        hover = {"hovertemplate": f"{plain(name)}<br>%{{x:.5~g}}, %{{y:.5~g}}<extra></extra>"}
        drawn.append((trace | {"name": plain(name)} | (hover if each.style != "body" else {}), key))
    return drawn


def _is_within(one: Line, other: Line) -> bool:
    return np.array_equal(one.x, other.x) and np.array_equal(one.y, other.y)


def _dashed(dash: str) -> Json:
    return {"dash": ",".join(f"{length}px" for length in dash.split(","))} if dash else {}


def _band(x: Floats, low: Floats, high: Floats) -> Json:
    around = numbers(np.append(x, x[::-1]), 7), numbers(np.append(low, high[::-1]), 7)
    return line(
        *around, FEASIBLE, 0, fill="toself", fillcolor=faded(FEASIBLE, 0.22), hoverinfo="skip", name="band"
    )


def _axes(designs: Sequence[Shown], band: tuple[Floats, Floats] | None) -> Json:
    """With one range for all the designs, so that those side by side compare."""
    first, pictures = designs[0].picture, [design.picture for design in designs]
    nodes = [picture.field.points for picture in pictures if picture.field]
    xs = [*(each.x for picture in pictures for each in picture.lines), *(points[:, 0] for points in nodes)]
    ys = [*(each.y for picture in pictures for each in picture.lines), *(points[:, 1] for points in nodes)]
    x, y = np.concatenate(xs), np.concatenate([*ys, *(band or ())])
    across, up = (
        titled(first.x_label, range=_range(x, 0.03 * first.to_scale)),
        titled(first.y_label, range=_range(y, 0.05)),
    )
    if first.log_y and (y > 0).any():
        up |= {"type": "log", "range": _range(np.log10(y[y > 0]), 0.05)} | log_ticks(
            y[y > 0].min(), np.nanmax(y)
        )
    if first.to_scale:
        up |= {"scaleanchor": "x", "scaleratio": 1}
    grid = {"showgrid": False} if nodes or any(each.style == "body" for each in first.lines) else {}
    return {"xaxis": across | grid, "yaxis": up | grid}


def _range(values: Floats, margin: float) -> list[float | None] | None:
    values = values[np.isfinite(values)]
    if not len(values) or values.min() == values.max():
        return None
    return numbers([values.min() - margin * np.ptp(values), values.max() + margin * np.ptp(values)])
