"""A gear as a watertight mesh of triangles, in binary STL, for printing."""

import heapq
import math
from itertools import pairwise
from pathlib import Path

import meshio
import numpy as np
import shapely

from gearstudy.studies._export.body import Body, Corner, Placement, arc_lengths, between, placed
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices

# In tolerances of the solid, which no printer holds.
_TOLERANCE = 20
# Shares of that: along the outline, across the face of a helix, and on a bevel gear's end.
_SAG, _WARP, _END_SAG = 0.4, 0.5, 0.7
_MOST_TRIANGLES = 10_000_000


def write(body: Body, title: str, path: Path) -> str:
    tolerance = _TOLERANCE * body.tolerance
    points, triangles = _mesh(body, tolerance)
    meshio.Mesh(points, [("triangle", triangles)]).write(path, "stl", binary=True)
    return (
        f"{body.note} It has {len(triangles):,} triangles, in mm, and every face is within "
        f"{tolerance:g} mm of the true one."
    )


def _mesh(body: Body, tolerance: float) -> tuple[Floats, Indices]:
    """Every triangle runs anticlockwise as seen from outside."""
    pitch = _pitch(body, _SAG * tolerance)
    outline = body.repeated(pitch).reshape(-1, 3)
    points = list(placed(outline, _sections(body, outline, _WARP * tolerance)))
    side = np.arange(len(points) * len(outline)).reshape(len(points), -1)
    triangles = [_band(high, low) for low, high in pairwise(side)]

    corners = body.profile[1:-1]
    widest = max(corner.radius for corner in corners)
    per_pitch = max(2, math.ceil(2 * math.pi / body.teeth * math.sqrt(widest / (8 * _SAG * tolerance))))
    step, first_angle = 2 * math.pi / (body.teeth * per_pitch), math.atan2(pitch[0, 1], pitch[0, 0])
    circles, count = [], side.size
    # Each circle starts under the first tooth of its own end.
    turns = [body.sections[0].turn] * (len(corners) - 1) + [body.sections[-1].turn]
    for corner, turn in zip(corners, turns, strict=True):
        points.append(_circle(corner, first_angle + turn - step * np.arange(body.teeth * per_pitch)))
        circles.append(count + np.arange(body.teeth * per_pitch) % len(points[-1]))
        count += len(points[-1])
    for (first, second), (turn, next_turn) in zip(pairwise(circles), pairwise(turns), strict=True):
        triangles.append(_band(first, np.roll(second, -round((next_turn - turn) / step))))

    vertices = np.concatenate(points)
    for outline_row, circle_row, clockwise in [
        (side[0], circles[0], not body.internal),
        (side[-1], circles[-1], body.internal),
    ]:
        sectors = _sectors(outline_row, circle_row, body.teeth)
        corners = vertices[sectors[0]]
        inner_points, end = _refined(corners, _triangulated(corners, clockwise), tolerance)
        numbers = len(vertices) + np.arange(body.teeth * len(inner_points)).reshape(body.teeth, -1)
        triangles.append(np.hstack([sectors, numbers])[:, end].reshape(-1, 3))
        vertices = np.concatenate([vertices, body.repeated(inner_points).reshape(-1, 3)])
    faces = np.concatenate(triangles)
    # Bands that end on the axis have triangles with two corners there.
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    return vertices, faces[:, ::-1] if body.internal else faces


def _pitch(body: Body, sag: float) -> Floats:
    """One pitch as a polyline, without its last point. A chord that turns by θ over s sags by θ s/8."""
    kept = []
    for piece in body.pieces:
        chords, steps = np.diff(piece, axis=0), np.diff(arc_lengths(piece))
        turns = np.linalg.norm(np.diff(chords / steps[:, None], axis=0), axis=1)
        needed = np.concatenate([[0], np.sqrt(turns * steps[1:] / (8 * sag)).cumsum()])
        shares = np.linspace(0, needed[-1], max(1, math.ceil(needed[-1])), endpoint=False)
        kept.append(piece[np.unique(needed.searchsorted(shares))])
    return np.concatenate(kept)


def _sections(body: Body, outline: Floats, warp: float) -> Floats:
    """Over a turn h, a helix sags by r h²/8, and a quadrilateral with a chord s is warped by s h/4."""
    chord = float(np.linalg.norm(np.diff(outline, axis=0), axis=1).max())
    step = (math.sqrt(chord**2 + 8 * body.radius * warp) - chord) / body.radius
    stages: list[tuple[Placement, Placement]] = list(pairwise(body.sections))
    counts = [max(1, math.ceil(abs(high.turn - low.turn) / step)) for low, high in stages]
    if 2 * len(outline) * sum(counts) > _MOST_TRIANGLES:
        raise InputError(
            f"This solid needs {2 * len(outline) * sum(counts):,} triangles, more than a slicer handles. "
            "Lower face_width, or export it as .step."
        )
    later = [between(low, high, count)[1:] for (low, high), count in zip(stages, counts, strict=True)]
    return np.concatenate([body.sections[0].matrix()[None], *later])


def _circle(corner: Corner, angles: Floats) -> Floats:
    if not corner.radius:
        return np.array([[0, 0, corner.z]])
    heights = np.full(len(angles), corner.z)
    return np.column_stack([corner.radius * np.cos(angles), corner.radius * np.sin(angles), heights])


def _band(first: Indices, second: Indices) -> Indices:
    """Triangles between two closed rows of vertices, which run along the first and back along the second."""
    first_next, second_next = np.roll(first, -1), np.roll(second, -1)
    return np.concatenate(
        [np.column_stack([first, first_next, second_next]), np.column_stack([first, second_next, second])]
    )


def _sectors(outline: Indices, circle: Indices, teeth: int) -> Indices:
    """For each pitch, the corners of the polygon between its teeth and a circle."""

    def by_pitch(loop: Indices) -> Indices:
        rows = loop.reshape(teeth, -1)
        return np.column_stack([rows, np.roll(rows[:, 0], -1)])

    inner = by_pitch(circle)[:, ::-1]
    return np.hstack([by_pitch(outline), inner[:, :1] if circle[0] == circle[1] else inner])


def _triangulated(corners: Floats, clockwise: bool) -> list[list[int]]:
    """A polygon's triangles, in this sense as seen from +z."""
    triangulation = shapely.constrained_delaunay_triangles(shapely.Polygon(corners[:, :2]))
    oriented = shapely.orient_polygons(shapely.get_parts(triangulation), exterior_cw=clockwise)
    numbers = {(x, y): number for number, (x, y, _) in enumerate(corners.tolist())}
    rings = shapely.get_coordinates(oriented).reshape(-1, 4, 2).tolist()
    return [[numbers[x, y] for x, y in ring[:3]] for ring in rings]


def _refined(corners: Floats, triangles: list[list[int]], tolerance: float) -> tuple[Floats, Indices]:
    """Halves the inner edges that cut across a conical end, worst first. Returns the new points too.

    The first and the last corner lie on one generator of the cone.
    """
    (radius, last_radius), (z, last_z) = np.hypot(*corners[[0, -1], :2].T), corners[[0, -1], 2]
    slope = (last_z - z) / (last_radius - radius)
    points = corners.tolist()
    # The third corner of the triangle to the left of each edge.
    opposite = {(t[k - 2], t[k - 1]): t[k] for t in triangles for k in range(3)}

    to_halve: list[tuple[float, int, int, list[float]]] = []

    def check(a: int, b: int) -> None:
        x, y, height = ((p + q) / 2 for p, q in zip(points[a], points[b], strict=True))
        on_cone = z + slope * (math.hypot(x, y) - radius)
        gap = abs(on_cone - height) / math.hypot(1, slope)
        if gap > _END_SAG * tolerance and (a, b) in opposite and (b, a) in opposite:
            heapq.heappush(to_halve, (-gap, a, b, [x, y, on_cone]))

    for a, b in opposite:
        if a < b:
            check(a, b)
    while to_halve:
        _, a, b, middle = heapq.heappop(to_halve)
        new, left, right = len(points), opposite.pop((a, b)), opposite.pop((b, a))
        points.append(middle)
        for t in ((a, new, left), (new, b, left), (b, new, right), (new, a, right)):
            opposite |= {(t[k - 2], t[k - 1]): t[k] for k in range(3)}
        for neighbour in (a, b, left, right):
            check(neighbour, new)
    refined = [(a, b, c) for (a, b), c in opposite.items() if a < min(b, c)]
    return np.reshape(points[len(corners) :], (-1, 3)), np.array(refined)
