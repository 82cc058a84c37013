"""Six-node triangles over half a tooth and the body below it. Lengths are in tip radii."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from skfem import MeshTri1, MeshTri2

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.triangulate import TooFine, triangulate
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.polar import as_columns, from_polar
from gearstudy.tasks._tooth_vibration.outline import SMALLEST, ToothProfile
from gearstudy.tasks._tooth_vibration.sizes import Sizes

# The force acts above this share of the tooth depth.
PATCH_HEIGHT = 0.9
_MOST_POINTS = 4000
# Only a rim thinner than this can need that many points.
_THIN_RIM = 2e-4
# The boundary's sides, clockwise. Side i is the parameters from i to i + 1.
_OUTLINE, _AXIS, _BORE, _MID_SPACE = range(4)


@dataclass(frozen=True)
class Sector:
    """The mesh, and the nodes along each side in order: corner, mid-side, corner, ….

    `outline` runs from mid-space to the tooth's axis, through the arc `lengths`; `patch` is its loaded end.
    """

    mesh: MeshTri2
    outline: Indices
    axis: Indices
    bore: Indices
    mid_space: Indices
    lengths: Floats
    patch: Indices

    @property
    def points(self) -> Points:
        return np.asarray(self.mesh.doflocs[0] + 1j * self.mesh.doflocs[1])


def mesh_sector(outline: ToothProfile, bore: float, modes: int, refinement: float) -> Sector:
    """The elements are small enough for the lowest `modes` modes of the whole gear."""
    g, total = outline.half_pitch, outline.length[-1]

    def boundary(t: Floats) -> Points:
        side = np.minimum(t.astype(int), _MID_SPACE)
        u = t - side
        radius = np.choose(side, [0, 1 + (bore - 1) * u, bore, bore + (outline.root - bore) * u])
        points: Points = from_polar(radius, -np.choose(side, [0, 0, g * u, g]))
        points[side == _OUTLINE] = outline.at(total * u[side == _OUTLINE])
        return points

    size = Sizes(outline, bore, modes, refinement)
    patch_start = outline.length_at(PATCH_HEIGHT)
    breaks = _breaks(outline, size, patch_start)
    marks = [_spread(size.lengths, size.along, *ends) / total for ends in pairwise(breaks)]
    # Probes crowd towards both ends of a side, where the elements may be far smaller.
    u = np.geomspace(SMALLEST / 10, 0.5, 60)
    u = np.concatenate([[0], u, 1 - u[-2::-1], [1]])
    for side, length in {_AXIS: 1 - bore, _BORE: g * bore, _MID_SPACE: outline.root - bore}.items():
        marks.append(side + _spread(u, size(boundary(side + u)) / length, 0, 1))
    try:
        found = triangulate(
            boundary,
            np.append(np.concatenate(marks), 4),
            size,
            shortest=SMALLEST / 10 / max(refinement, 1),
            most_points=int(_MOST_POINTS * max(refinement, 1) ** 2),
        )
    except TooFine as error:
        raise _too_fine(abs(error.place), bore, outline.root) from None
    t = np.interp(np.arange(2 * len(found.marks) - 1) / 2, np.arange(len(found.marks)), found.marks)
    mesh, rim = _quadratic(found.points, found.triangles, boundary(t[:-1]))
    sides = [rim[(side <= t) & (t <= side + 1)] for side in range(4)]
    lengths = total * t[t <= 1]
    patch = sides[_OUTLINE][abs(lengths - patch_start).argmin() :]
    return Sector(mesh, sides[_OUTLINE], sides[_AXIS], sides[_BORE], sides[_MID_SPACE], lengths, patch)


def _breaks(outline: ToothProfile, size: Sizes, patch_start: float) -> list[float]:
    """Arc lengths that get a node: the ends, the patch's start, and the joints between pieces.

    A smooth joint that would make a tiny edge is passed over. A corner never is.
    """
    breaks = [0.0, patch_start, outline.length[-1]]
    for joint, (before, after) in zip(outline.joints[1:-1], pairwise(outline.pieces), strict=True):
        corner = abs(np.angle(after.tangent(np.zeros(1)) / before.tangent(np.ones(1)))[0]) > 1e-3
        if (
            corner
            or min(abs(joint - other) for other in breaks) > np.interp(joint, size.lengths, size.along) / 8
        ):
            breaks.append(joint)
    return sorted(breaks)


def _spread(places: Floats, sizes: Floats, start: float, end: float) -> Floats:
    """The starts of edges from `start` to `end`, none much longer than the size at its place."""
    count = np.append(0, np.cumsum(np.diff(places) * 2 / (sizes[:-1] + sizes[1:])))
    first, last = np.interp([start, end], places, count)
    marks = np.interp(
        np.linspace(first, last, max(math.ceil(last - first), 1), endpoint=False), count, places
    )
    return np.append(start, marks[1:])


def _quadratic(points: Points, triangles: Indices, rim_points: Points) -> tuple[MeshTri2, Indices]:
    """Adds mid-side nodes, on the true boundary where it curves. Also gives the nodes once round it."""
    linear = MeshTri1(
        np.ascontiguousarray(as_columns(points).T), np.ascontiguousarray(triangles.T), sort_t=False
    )
    mesh = MeshTri2.from_mesh(linear)
    facets = mesh.boundary_facets()
    low, high = np.sort(mesh.facets[:, facets], axis=0)
    rim = np.repeat(np.arange(len(facets)), 2)
    # The boundary's points are numbered in order, and its last edge closes the loop.
    starts = np.asarray(np.where(high - low == 1, low, high))
    rim[2 * starts + 1] = len(points) + facets
    mesh.doflocs[:, rim] = as_columns(rim_points).T
    return mesh, np.append(rim, 0)


def _too_fine(radius: float, bore: float, root: float) -> InvalidDesign:
    if radius < min(2 * bore, (bore + root) / 2) and root > 1.1 * bore:
        return InvalidDesign("The bore is too small beside the gear to mesh. Raise bore_radius.")
    if radius < root + (root - bore) and root - bore < _THIN_RIM:
        return InvalidDesign("The rim below the teeth is too thin to mesh. Lower bore_radius.")
    height = max(radius - root, 0) / (1 - root)
    return InvalidDesign(
        f"The tooth has a bend, land or neck too fine to mesh, at {height:.0%} of its depth. "
        "Give it a gentler shape, or change the tooth depth."
    )
