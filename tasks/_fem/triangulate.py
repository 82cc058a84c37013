"""Well-shaped triangles inside a curved boundary, by Ruppert's Delaunay refinement, many points a pass."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import Delaunay, KDTree

from gearstudy.tasks._declare.fields import Booleans, Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.polar import as_columns, cross

# A triangle's circumradius is at most these times its shortest edge (no angle below 24°) and its size.
_SHAPE, _SIZE = 1.25, 0.7
_PASSES = 200
_FRAME = np.array([1, 1j, -1, -1j]) * np.exp(0.3j)


class TooFine(Exception):
    """The region needs smaller triangles, or more of them, than are allowed. `place` is where."""

    def __init__(self, place: complex) -> None:
        self.place = place


@dataclass(frozen=True)
class Triangulation:
    """The first len(`marks`) - 1 points are the boundary's, in order. The triangles run anticlockwise."""

    marks: Floats
    points: Points
    triangles: Indices


def triangulate(
    boundary: Callable[[Floats], Points],
    marks: Floats,
    size: Callable[[Points], Floats],
    *,
    shortest: float,
    most_points: int,
) -> Triangulation:
    """`boundary` is a closed clockwise curve, and `marks` are rising parameters of it, once round.

    A boundary edge is halved while a point lies in the circle over it, which makes it a Delaunay edge.
    A triangle that is too large or too thin gets a new point at its circumcentre.
    """
    inner = np.empty(0, complex)
    for _ in range(_PASSES):
        rim = boundary(marks[:-1])
        points = np.append(rim, inner)
        edges = np.roll(rim, -1) - rim
        middles, reach = rim + edges / 2, abs(edges) / 2
        finest = complex(middles[reach.argmin()])
        if 2 * reach.min() < shortest or len(points) > most_points:
            raise TooFine(finest)
        # An edge's own ends are the first two in its circle.
        split = _tree(points).query(as_columns(middles), [3])[0][:, 0] < 1.001 * reach
        if not split.any():
            triangles = _inside(points, len(rim), finest)
            centres = _wanted_points(points[triangles], size)
            if not len(centres):
                return Triangulation(marks, points, triangles)
            split, clear = _encroached(middles, reach, centres)
            inner = np.append(inner, centres[clear])
        marks = np.union1d(marks, (marks[:-1] + marks[1:])[split] / 2)
    raise TooFine(finest)


def _tree(points: Points) -> KDTree:
    return KDTree(as_columns(points))


def _inside(points: Points, on_rim: int, finest: complex) -> Indices:
    # A frame keeps straight runs of the boundary off the convex hull, where they would make slivers.
    # The origin lies among the closest points, where the digits are needed.
    frame = points.mean() + 3 * abs(points - points.mean()).max() * _FRAME
    delaunay = Delaunay(as_columns(np.append(points, frame) - finest))
    triangles = np.sort(delaunay.simplices, axis=1).astype(np.int64)
    triangles = triangles[triangles[:, 2] < len(points)]
    a, b, c = points[triangles].T
    clockwise = cross(b - a, c - a) < 0
    # Three boundary points span an inner triangle if they run the way that the boundary does.
    inside = clockwise | (triangles[:, 2] >= on_rim)
    if np.count_nonzero(inside) != 2 * len(points) - on_rim - 2:  # Euler's formula
        raise TooFine(finest)
    return np.asarray(np.where(clockwise[:, None], triangles[:, ::-1], triangles)[inside])


def _wanted_points(corners: Points, size: Callable[[Points], Floats]) -> Points:
    """Circumcentres of the bad triangles, largest first, less each whose circle holds an earlier one."""
    a, b, c = corners.T
    b, c = b - a, c - a
    offset = 1j * (b * abs(c) ** 2 - c * abs(b) ** 2) / (2 * cross(b, c))
    radius, edge = abs(offset), np.minimum.reduce([abs(b), abs(c), abs(b - c)])
    bad = np.flatnonzero(radius > np.minimum(_SHAPE * edge, _SIZE * size(corners.mean(axis=1))))
    bad = bad[np.argsort(-radius[bad], kind="stable")]
    centres = (a + offset)[bad]
    if not len(bad):
        return np.asarray(centres)
    kept = np.zeros(len(bad), bool)
    for i, near in enumerate(_tree(centres).query_ball_point(as_columns(centres), radius[bad])):
        kept[i] = not kept[near].any()
    return np.asarray(centres[kept])


def _encroached(middles: Points, reach: Floats, centres: Points) -> tuple[Booleans, Booleans]:
    """The boundary edges that have one of `centres` in their circles, and the centres that are in none."""
    within = _tree(centres).query_ball_point(as_columns(middles), 1.001 * reach)
    clear = np.ones(len(centres), bool)
    clear[list(chain.from_iterable(within))] = False
    return np.array([bool(found) for found in within]), clear
