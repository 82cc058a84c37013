"""A gear as one solid in a STEP file.

Each smooth piece of the outline is a B-spline face of degree 5. Across the face it is linear, or on a helix
cubic through turned sections. The other faces are planes, cylinders and cones. Neighbours share their edges.

All loops are built for an external gear. A ring has its material on the other side of each face.
"""

import math
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline

from gearstudy.studies._export.body import Body, Corner, Placement, arc_lengths, between, placed
from gearstudy.studies._export.step_entities import Basis, Entities, Use, reversed_loop
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Floats

_DEGREE = 5
_MOST_TWIST = 0.05  # radians between sections
# Shares of the tolerance. A bevel's edges must lie on its cones to within the file's stated uncertainty.
_FIT, _UNCERTAINTY = 0.02, 0.1
_MOST_POINTS = 3_000_000


class _Spline(NamedTuple):
    basis: Basis
    control: Floats


class _Rim(NamedTuple):
    """A closed edge of a revolved face, in two halves that run clockwise. Each starts at its vertex."""

    halves: tuple[list[Use], list[Use]]
    vertices: tuple[str, str]
    points: Floats

    @property
    def loop(self) -> list[Use]:
        return self.halves[0] + self.halves[1]


def write(body: Body, title: str, path: Path) -> str:
    shell = _Shell(body)
    low, high = shell.add_teeth()
    shell.add_revolved_faces(low, high)
    shell.entities.solid(shell.faces, title, _UNCERTAINTY * body.tolerance)
    note = f"{body.note} Every face is within {body.tolerance:g} mm of the true one."
    shell.entities.save(path, title, " ".join([note, *body.warnings]))
    return note


def _fitted(points: Floats, allowed: float) -> _Spline:
    """A spline in arc length through some of the points. More are added until it is near them all."""
    length = arc_lengths(points)
    chosen = np.unique(length.searchsorted(np.linspace(0, length[-1], _DEGREE + 1)))
    while True:
        spline = make_interp_spline(length[chosen], points[chosen], _DEGREE)
        gaps = np.maximum.reduceat(np.linalg.norm(spline(length) - points, axis=1), chosen[:-1])
        # Far spans share in a bad span's error, so only the worst are halved.
        wide = (gaps > max(allowed, gaps.max() / 4)) & (np.diff(chosen) > 1)
        if not wide.any():
            return _Spline(Basis(_DEGREE, spline.t), spline.c)
        chosen = np.union1d(chosen, (chosen[:-1] + chosen[1:])[wide] // 2)


def _twist_steps(body: Body, low: Placement, high: Placement) -> int:
    """A cubic through points of a circle, h radians apart, is within r h⁴/30 of it."""
    step = min(_MOST_TWIST, (30 * _FIT * body.tolerance / body.radius) ** 0.25)
    return max(3, math.ceil(abs(high.turn - low.turn) / step)) if high.turn != low.turn else 1


def _across(low: Placement, high: Placement, steps: int) -> _Spline:
    """Its control "points" are matrices, which place a curve's control points in the surface's net."""
    degree = min(steps, 3)
    width = abs(high.lift - low.lift) or 1.0
    spline = make_interp_spline(np.linspace(0, width, steps + 1), between(low, high, steps), degree)
    return _Spline(Basis(degree, spline.t), spline.c)


class _Shell:
    def __init__(self, body: Body) -> None:
        self.body, self.entities = body, Entities()
        self.faces: list[str] = []

    def add_teeth(self) -> tuple[_Rim, _Rim]:
        """Adds the toothed side, and returns its lower and upper edges."""
        body, entities = self.body, self.entities
        curves = [_fitted(piece, _FIT * body.tolerance) for piece in body.pieces]
        # Each curve ends at the next one's first point.
        pitch = np.concatenate([curve.control[:-1] for curve in curves])
        outline = body.repeated(pitch).reshape(-1, 3)
        steps = [_twist_steps(body, low, high) for low, high in pairwise(body.sections)]
        if len(outline) * sum(steps) > _MOST_POINTS:
            raise InputError(
                f"This solid needs {len(outline) * sum(steps):,} control points, more than a CAD program "
                "handles. Lower face_width, or export the outline and sweep it there."
            )
        bases = [curve.basis for curve in curves] * body.teeth
        starts = np.cumsum([0, *[len(curve.control) - 1 for curve in curves] * body.teeth]).tolist()

        def section(points: Floats) -> tuple[list[str], list[str], list[str]]:
            """Its control points, with the first again at the end, and its vertices and edges."""
            row = self._closed_row(points)
            vertices = [entities.vertex(row[start]) for start in starts[:-1]]
            edges = [
                entities.edge(
                    vertices[k], vertices[(k + 1) % len(bases)], entities.spline(basis, row[a : b + 1])
                )
                for k, (basis, (a, b)) in enumerate(zip(bases, pairwise(starts), strict=True))
            ]
            return row, vertices, edges

        def rim(points: Floats, vertices: list[str], edges: list[str]) -> _Rim:
            half = body.teeth // 2 * len(curves)
            loop = [Use(edge) for edge in edges]
            return _Rim((loop[:half], loop[half:]), (vertices[0], vertices[half]), points[[0, starts[half]]])

        first = placed(outline, body.sections[0].matrix())
        low_row, low_vertices, low_edges = section(first)
        lower_rim = rim(first, low_vertices, low_edges)
        for (low, high), count in zip(pairwise(body.sections), steps, strict=True):
            across = _across(low, high, count)
            net = placed(outline, across.control)
            high_row, high_vertices, high_edges = section(net[-1])
            columns = list(zip(low_row, *map(self._closed_row, net[1:-1]), high_row, strict=True))
            rising = [
                entities.edge(below, above, entities.spline(across.basis, columns[start]))
                for below, above, start in zip(low_vertices, high_vertices, starts[:-1], strict=True)
            ]
            for k, (basis, (a, b)) in enumerate(zip(bases, pairwise(starts), strict=True)):
                surface = entities.spline_surface(basis, across.basis, columns[a : b + 1])
                following = rising[(k + 1) % len(bases)]
                loop = [Use(low_edges[k], False), Use(rising[k]), Use(high_edges[k]), Use(following, False)]
                # Clockwise × upward points at the axis.
                self._add_face(surface, False, [loop])
            low_row, low_vertices, low_edges = high_row, high_vertices, high_edges
        return lower_rim, rim(net[-1], low_vertices, low_edges)

    def add_revolved_faces(self, low: _Rim, high: _Rim) -> None:
        """Along the profile, each face runs clockwise on the circle where it starts, and back on the next."""
        entities, profile = self.entities, self.body.profile
        rims = [low, *(self._circle(corner, low) for corner in profile[1:-1]), high]
        for (start, end), (first, second) in zip(pairwise(profile), pairwise(rims), strict=True):
            if start.z == end.z:
                loops = [first.loop] if first else []
                loops += [reversed_loop(second.loop)] if second else []
                widens = end.radius > start.radius
                self._add_face(entities.plane(start.z), widens, loops[::-1] if widens else loops)
            elif first and second:
                # Some CAD kernels have no face that closes on itself, so this one has two halves.
                surface = entities.cone(
                    start.radius, start.z, (end.radius - start.radius) / (end.z - start.z)
                )
                seams = [
                    entities.edge(first.vertices[k], second.vertices[k], entities.line(a, b))
                    for k, (a, b) in enumerate(zip(first.points, second.points, strict=True))
                ]
                for k in (0, 1):
                    back = reversed_loop(second.halves[k])
                    loop = [*first.halves[k], Use(seams[1 - k]), *back, Use(seams[k], False)]
                    self._add_face(surface, end.z < start.z, [loop])

    def _circle(self, corner: Corner, like: _Rim) -> _Rim | None:
        """Split at the same angles as `like`. A corner on the axis has no circle."""
        if not corner.radius:
            return None
        entities = self.entities
        directions = like.points[:, :2] / np.linalg.norm(like.points[:, :2], axis=1, keepdims=True)
        points = np.column_stack([corner.radius * directions, np.full(2, corner.z)])
        first, second = (entities.vertex(entities.point(point)) for point in points)
        curve = entities.circle(corner.radius, corner.z)
        halves = [Use(entities.edge(first, second, curve))], [Use(entities.edge(second, first, curve))]
        return _Rim(halves, (first, second), points)

    def _closed_row(self, points: Floats) -> list[str]:
        row = [self.entities.point(point) for point in points.tolist()]
        return [*row, row[0]]

    def _add_face(self, surface: str, outward: bool, loops: list[list[Use]]) -> None:
        if self.body.internal:
            outward, loops = not outward, [reversed_loop(loop) for loop in loops]
        self.faces.append(self.entities.face(surface, outward, loops))
