"""What the page is made of, and its colours. Plots are plotly.js figures, as plain data."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from gearstudy.studies._formatting import escape_controls

BEST, BASELINE, FRONT = "#0b4f9e", "#d9780f", "#12927f"
FEASIBLE, INFEASIBLE, GUIDE, LIMIT = "#7fa9d6", "#c3c7cd", "#7b838f", "#b8352c"
# Light to dark, so that the order survives grey print and colour blindness.
SHADES = ("#f4f7ee", "#dcefc8", "#b3e0b6", "#7ccbb9", "#49b1c2", "#2b8fbf", "#2566ab", "#253f92", "#14205f")

Json = dict[str, Any]
_LONGEST_LABEL = 70


@dataclass(frozen=True)
class LegendEntry:
    """`dash` is SVG's stroke-dasharray."""

    name: str
    colour: str
    shape: Literal["line", "dot", "diamond", "ring", "area"] = "line"
    dash: str = ""


@dataclass
class Plot:
    data: list[Json]
    layout: Json
    label: str = ""
    height: int = 320


@dataclass
class Card:
    """Plots that share a title and a legend, `across` to a row."""

    title: str
    plots: list[Plot]
    legend: Sequence[LegendEntry] = ()
    caption: str = ""
    across: int = 1
    wide: bool = False


@dataclass(frozen=True)
class Cell:
    """`style` is a class of page.css, and `note` is set in small print beside the text."""

    text: str
    style: str = ""
    note: str = ""
    hint: str = ""


@dataclass
class Table:
    """A row of one cell is a subheading. A table with a `fold` is closed, under that title."""

    head: list[Cell]
    rows: list[list[Cell]]
    caption: str = ""
    fold: str = ""


@dataclass
class Section:
    name: str
    title: str
    notes: list[str] = field(default_factory=list)
    cards: list[Card] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def plain(text: str, longest: int = _LONGEST_LABEL) -> str:
    """Text that plotly shows as it is. Otherwise it reads tags, entities, %{templates} and $TeX$."""
    escaped = html.escape(shortened(" ".join(escape_controls(text).split()), longest), quote=False)
    return escaped.replace("%", "&#37;").replace("$", "&#36;")


def sentences(*texts: str | Literal[False] | None) -> str:
    """Joins those that are there, so that one can be written `condition and "text"`."""
    return " ".join(text for text in texts if text)


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def numbers(values: Any, digits: int = 17) -> list[float | None]:
    """For JSON, which has no NaN and no infinity. plotly leaves a gap at None."""
    listed = np.asarray(values, dtype=float).tolist()
    return [float(f"{value:.{digits}g}") if math.isfinite(value) else None for value in listed]


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def titled(title: str, **settings: Any) -> Json:
    """An axis or a colour bar."""
    return {"title": {"text": plain(title)}, **settings}


def colour_bar(title: str) -> Json:
    return {
        "title": {"text": plain(title), "side": "right", "font": {"size": 12}},
        "tickfont": {"size": 11},
        "thickness": 10,
        "outlinewidth": 0,
    }


def line(x: Any, y: Any, colour: str, width: float = 2, **settings: Any) -> Json:
    style = {"color": colour, "width": width, **settings.pop("line", {})}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": style, **settings}
