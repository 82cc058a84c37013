"""The gap between the fillet and the space that the mate's tip sweeps."""

from collections.abc import Sequence

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.tip_path import TipPath

# Modules. A smaller gap is the calculation's own error at a point where the tip touches the flank.
_TOUCHING = 1e-6


def tip_paths(pair: Pair, *, swapped: bool = False) -> list[TipPath]:
    """At the centre distance, and then at the closest one if that differs.

    They are the mate's tip's, or, if `swapped`, this gear's tip's in the mate's tooth space.
    """
    gears = (pair.mate, pair.gear) if swapped else (pair.gear, pair.mate)
    distances = dict.fromkeys([pair.center_distance, pair.closest_distance])
    return [TipPath(*gears, distance) for distance in distances]


def least_gaps(paths: Sequence[TipPath], points: Points) -> Floats:
    """The signed gap from each point to the nearest, or the deepest, of the paths."""
    gaps = paths[0].gaps(points)
    for path in paths[1:]:
        gaps = np.minimum(gaps, path.gaps(points))
    return gaps


def clearance(pair: Pair, sides: Sequence[Points], *, swapped: bool = False) -> float:
    """The least gap of the points on each of `pair.sides`.

    A fillet comes nearest to the path on its own side, as it falls away under the tip before the other.
    """
    least = min(
        float(least_gaps(tip_paths(side, swapped=swapped), points).min())
        for side, points in zip(pair.sides, sides, strict=True)
    )
    return least if abs(least) > _TOUCHING else 0.0


def mate_clearance(pair: Pair, fillet: Fillet) -> float:
    return clearance(pair, [side.stations.point for side in fillet.sides])
