"""The path of a laser or a wire: a gear's outline, offset by half the kerf away from the material.

The path rounds the tips' corners, and has a corner of its own where a fillet is tighter than the cut.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Toothing

# Shares of the outline's tolerance.
_ARC_SAG, _MERGED = 0.2, 0.1


class _Cut(NamedTuple):
    path: Floats  # one pitch, without its last point
    uncut: float  # the thickest material that stays outside the outline, or 0


def cutting_path(outline: Floats, toothing: Toothing, kerf: float, tolerance: float) -> tuple[Floats, float]:
    """The whole path, and how much material it leaves in the root, beyond the mate's reach."""
    radii = np.hypot(*outline.T)
    tip = int(radii.argmin() if toothing.internal else radii.argmax())
    count = len(outline) // toothing.teeth
    # Only the two teeth beside a space bear on its path.
    teeth = outline.take(np.arange(tip - count, tip + 2 * count + 1), axis=0, mode="wrap")
    # No cut that is wider than the pitch enters a space.
    widest = min(2 * math.pi * float(radii.max()) / toothing.teeth, float(radii.min()))
    cut = _cut(teeth, toothing, kerf / 2, tolerance) if kerf < widest else None
    if cut is None:
        fits, too_wide = tolerance, min(kerf, widest)
        while too_wide > 1.1 * fits:
            trial = math.sqrt(fits * too_wide)
            if _cut(teeth, toothing, trial / 2, tolerance):
                fits = trial
            else:
                too_wide = trial
        raise InputError(
            f"--kerf {kerf:g} mm is too wide for these tooth spaces: it would leave material within reach of "
            f"the mate's tips. The widest that cuts them is about {0.95 * fits:.2g} mm."
        )
    turns = np.exp(-2j * math.pi * np.arange(toothing.teeth) / toothing.teeth)
    path = np.outer(turns, cut.path @ [1, 1j]).ravel()
    return np.column_stack([path.real, path.imag]), cut.uncut


def _cut(teeth: Floats, toothing: Toothing, offset: float, tolerance: float) -> _Cut | None:
    """For the middle one of three pitches, each from tip to tip. None if it cannot be cut."""
    count = len(teeth) // 3
    pitch = teeth[count : 2 * count + 1]
    path = _offset(teeth, pitch[[0, -1]], -offset if toothing.internal else offset, tolerance)
    left = shapely.distance(shapely.points(pitch), shapely.LineString(path)) - offset
    uncut = left > tolerance
    radii = np.hypot(*pitch.T)
    reached = radii < toothing.mate_reach if toothing.internal else radii > toothing.mate_reach
    if (uncut & reached).any():
        return None
    return _Cut(path[:-1], float(left.max()) if uncut.any() else 0.0)


def _offset(teeth: Floats, tips: Floats, offset: float, tolerance: float) -> Floats:
    """The parallel curve between two points of the tip circle. `offset` is positive away from the centre."""
    # GEOS first simplifies a line by 1 % of the offset, which is coarser than our tolerance. It cannot
    # simplify single segments.
    segments = shapely.linestrings(np.stack([teeth[:-1], teeth[1:]], axis=1))
    arc_step = math.sqrt(8 * _ARC_SAG * tolerance / abs(offset))
    band = shapely.union_all(
        shapely.buffer(segments, abs(offset), quad_segs=math.ceil(math.pi / 2 / arc_step))
    )
    border = shapely.orient_polygons(band, exterior_cw=offset > 0).exterior
    # Nothing lies beyond the tip circle, so the path passes right over each of its points.
    ends = tips * (1 + offset / np.hypot(*tips.T))[:, None]
    vertices = shapely.get_coordinates(border)[:-1]
    along = np.concatenate([[0], np.hypot(*np.diff(vertices, axis=0).T).cumsum()])
    start, end = shapely.line_locate_point(border, shapely.points(ends))
    along, length = (along - start) % border.length, (end - start) % border.length
    order = along.argsort()
    margin = _MERGED * tolerance
    between = vertices[order[(along[order] > margin) & (along[order] < length - margin)]]
    path = shapely.simplify(shapely.LineString([ends[0], *between, ends[1]]), margin)
    points: Floats = shapely.get_coordinates(path)
    return points
