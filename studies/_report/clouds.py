"""Every design in one column against another: as dots, or where those are too many, counted in bins."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearstudy.studies._report.evidence import Evidence
from gearstudy.studies._report.parts import (
    BASELINE,
    BEST,
    FEASIBLE,
    FRONT,
    INFEASIBLE,
    Json,
    Key,
    Plot,
    faded,
    line,
)
from gearstudy.studies._report.scales import Scale

Pair = tuple[Scale, Scale]
# Bins across and up one plot, and in all plots of one call.
_ACROSS, _UP, _MOST_BINS = 80, 56, 80_000
RIM = {"color": "#fff", "width": 1}
_MARKERS: dict[str, Json] = {
    "infeasible": {"color": faded(INFEASIBLE, 0.75), "size": 4.5},
    "feasible": {"color": faded(FEASIBLE, 0.8), "size": 5},
    "front": {"color": FRONT, "size": 7},
    "baseline": {"color": BASELINE, "size": 12, "symbol": "diamond", "line": RIM},
    "best": {"color": BEST, "size": 13, "line": RIM | {"width": 2}},
}
_LEADING = "#2f6fb8"


def clouds(
    evidence: Evidence, pairs: Sequence[Pair], height: int, *, whole_front: bool = False
) -> list[Plot]:
    below = _heatmaps(evidence, pairs) if evidence.is_binned else [[] for _ in pairs]
    plots = []
    for (x, y), traces in zip(pairs, below, strict=True):
        groups = _groups(evidence, x)
        for group in groups:
            marker, rows = _MARKERS[group], group
            if group == "front" and not whole_front:
                marker, rows = marker | {"size": 5}, "leaders" if evidence.is_binned else group
            elif group == "front" and len(evidence.front) < 40:
                marker = marker | {"size": 10, "line": RIM}
            elif group == "feasible" and evidence.is_binned:
                marker = {"color": _LEADING, "size": 4}
            elif group in ("feasible", "infeasible") and evidence.survey.ok < 100:
                marker = marker | {"size": 8}
            traces.append(dots(rows, x, y, marker) | {"name": group})
        if evidence.baseline and "baseline" not in groups:
            ends, level = x.axis()["range"], y.shown(y.place([evidence.baseline[y.name]] * 2))
            ends = [10**end for end in ends] if x.log else ends
            traces.insert(-1, line(ends, level, BASELINE, 1.5, name="baseline", hoverinfo="skip"))
        plots.append(Plot(traces, {"xaxis": x.axis(), "yaxis": y.axis()}, height=height))
    return plots


def dots(group: str, x: Scale, y: Scale, marker: Json | None = None) -> Json:
    """A trace that the page's script fills from the designs that it holds."""
    pick = {"group": group, "x": x.name, "y": y.name}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": group,
        "marker": marker or _MARKERS[group],
        "pick": pick,
    }


def front_key(evidence: Evidence, is_thinned: bool) -> Key:
    is_part = is_thinned and len(evidence.leaders) < evidence.survey.front.size
    return Key(f"{len(evidence.leaders):,} of the Pareto front" if is_part else "Pareto front", FRONT, "dot")


def cloud_keys(evidence: Evidence, x: Scale, *, whole_front: bool = False) -> list[Key]:
    keys = [Key(evidence.best_name, BEST, "dot")] * bool(evidence.best)
    if evidence.baseline:
        keys.append(Key("baseline", BASELINE, "diamond" if "baseline" in _groups(evidence, x) else "line"))
    keys += [front_key(evidence, evidence.is_binned and not whole_front)] * evidence.has_front
    if evidence.is_binned and evidence.best and not evidence.has_front:
        keys.append(Key(f"the best {len(evidence.leaders):,}", _LEADING, "dot"))
    survey = evidence.survey
    shape: Any = "area" if evidence.is_binned else "dot"
    keys += [Key("feasible", FEASIBLE, shape)] * bool(survey.feasible)
    return keys + [Key("infeasible", INFEASIBLE, shape)] * (survey.ok > survey.feasible)


def cloud_caption(evidence: Evidence, scales: Sequence[Scale]) -> str:
    words = [f"The {evidence.survey.ok:,} designs are counted in bins; darker is more."] * evidence.is_binned
    spreads = [evidence.survey.spreads.get(scale.name) for scale in scales]
    if any(spread and spread.count < evidence.survey.ok for spread in spreads):
        words.append("Missing and infinite values are left out.")
    if any(scale.is_cut for scale in scales):
        words.append("A few outliers lie beyond the axes.")
    return " ".join(words)


def _groups(evidence: Evidence, x: Scale) -> list[str]:
    present = {
        "infeasible": not evidence.is_binned,
        "feasible": not (evidence.is_binned and evidence.has_front),
        "front": evidence.has_front,
        "baseline": evidence.baseline
        and x.name != "point"
        and (evidence.placed_baseline or x.name in evidence.question.headline),
        "best": evidence.best,
    }
    return [group for group, is_there in present.items() if is_there]


def _heatmaps(evidence: Evidence, pairs: Sequence[Pair]) -> list[list[Json]]:
    share = min(1.0, (_MOST_BINS / (len(pairs) * _ACROSS * _UP)) ** 0.5)
    # A few rows to a bin, or the picture is only noise.
    share *= min(1.0, max(0.6, (evidence.survey.ok / 50_000) ** 0.5))
    across = {x: x.edges(round(_ACROSS * share)) for x, _ in pairs}
    up = {y: y.edges(round(_UP * share)) for _, y in pairs}
    counts = [np.zeros((2, len(up[y]) - 1, len(across[x]) - 1), np.int64) for x, y in pairs]
    for block in evidence.question.blocks(scale.name for scale in (*across, *up)):
        columns = {x: x.bins(block[x.name][block.ok], edges) for x, edges in across.items()}
        rows = {y: y.bins(block[y.name][block.ok], edges) for y, edges in up.items()}
        layer = block.feasible[block.ok]
        for (x, y), count in zip(pairs, counts, strict=True):
            cell = (layer * count.shape[1] + rows[y]) * count.shape[2] + columns[x]
            cell = cell[(rows[y] >= 0) & (columns[x] >= 0)]
            count += np.bincount(cell, minlength=count.size).reshape(count.shape)
    return [
        [
            _heatmap(name, layer, x.shown(across[x]), y.shown(up[y]), colours)
            for name, layer, colours in zip(
                ("infeasible", "feasible"),
                count,
                (("#eceef0", "#b4b9c0"), ("#cfe0f2", "#5b92cc")),
                strict=True,
            )
            if layer.any()
        ]
        for (x, y), count in zip(pairs, counts, strict=True)
    ]


def _heatmap(name: str, counts: Any, x: Any, y: Any, colours: tuple[str, str]) -> Json:
    """Shaded by the logarithm of the count."""
    most = max(int(counts.max()), 2)
    light, dark = (np.frombuffer(bytes.fromhex(colour[1:]), np.uint8).astype(float) for colour in colours)
    stops = [
        [
            (most ** (step / 6) - 1) / (most - 1),
            "rgb({:.0f},{:.0f},{:.0f})".format(*light + step / 6 * (dark - light)),
        ]
        for step in range(7)
    ]
    return {
        "type": "heatmap",
        "name": f"{name} bins",
        "x": x,
        "y": y,
        "z": [[count or None for count in row] for row in counts.tolist()],
        "zmin": 1,
        "zmax": most,
        "colorscale": stops,
        "showscale": False,
        "hoverongaps": False,
        "hovertemplate": f"%{{z:,}} {name}<extra></extra>",
    }
