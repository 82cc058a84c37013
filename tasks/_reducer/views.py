"""The reducer's layout, and its reliability against time."""

import numpy as np

from gearstudy.tasks._declare.rowwise import MEMBERS, for_one
from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.lives import log_time_at
from gearstudy.tasks._reducer.rating import Reducer, reducer_of

_PARTS = [f"{member}'s {part}" for part in ("teeth", "near bearing", "far bearing") for member in MEMBERS]
_LAST_RELIABILITY = 0.02


def pictures(design: ReducerDesign) -> list[Picture]:
    reducer = for_one(reducer_of, design)
    return [_layout(design, reducer), _reliability(reducer)]


def _layout(design: ReducerDesign, reducer: Reducer) -> Picture:
    """Seen square to the plane of the shafts; the pinion's centre is the origin."""
    mesh, layout, box = reducer.mesh, reducer.layout, reducer.box
    f, m = design.face_width.item(), design.module.item()
    bodies, guides = [], []
    for i, (member, axis) in enumerate(zip(MEMBERS, (0, mesh.center_distance.item()), strict=True)):
        r, low, high = mesh.r.item(i), layout.low_end.item(i), layout.high_end.item(i)
        bodies.append(_block(f"{member}'s shaft", axis, (low + high) / 2, layout.d.item(i), high - low))
        bodies.append(_block(member, axis, 0, 2 * (r + m), f))
        for place, bearing, at in (("near", layout.near, layout.near_at), ("far", layout.far, layout.far_at)):
            size = bearing.outside_diameter.item(i), bearing.width.item(i)
            bodies.append(_block(f"{member}'s {place} bearing", axis, at.item(i), *size))
        guides.append(Line(f"{member}'s axis", np.array([axis, axis], float), np.array([low, high]), "guide"))
    length, width = box.length.item(), box.width.item()
    outline = _block("box", length / 2 - box.left.item(), box.front.item() + width / 2, length, width)
    return Picture(
        "Layout",
        "along the line of centres (mm)",
        "along the shafts (mm)",
        [*bodies, *guides, Line("box", outline.x, outline.y, "guide")],
        caption=f"{design.arrangement.replace('_', ' ').capitalize()}, with the wheels drawn to their tip "
        f"circles. The box is {length:.4g} × {width:.4g} mm, and {box.height.item():.4g} mm high.",
        to_scale=True,
        overlay=False,
    )


def _block(name: str, x: float, y: float, across: float, along: float) -> Line:
    """A rectangle about the centre (x, y)."""
    corners = np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]]) / 2
    return Line(name, x + across * corners[0], y + along * corners[1], "body")


def _reliability(reducer: Reducer) -> Picture:
    parts = reducer.parts
    end = np.exp(log_time_at(parts, np.log([np.log(_LAST_RELIABILITY) / np.log(0.9)])).item())
    hours = end * np.linspace(0, 1, 201) ** 2
    survival = 0.9 ** ((hours / parts.life) ** parts.slope)
    return Picture(
        "Reliability",
        "time (hours)",
        "surviving (%)",
        [
            Line("reducer", hours, 100 * survival.prod(axis=0)),
            *(Line(name, hours, 100 * part, "guide") for name, part in zip(_PARTS, survival, strict=True)),
            Line("system_life", reducer.system.life, np.array([90.0]), "points"),
        ],
        caption="The reducer survives while all six parts do. These lives rank designs, and promise nothing.",
        overlay=False,
    )
