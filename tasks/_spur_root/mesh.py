"""A structured grid of curved quadrilaterals on half a pitch, from the tooth's axis to mid-space.

Each row of nodes runs, linearly in (R, φ), from the axis (column 0) to an outer point. The outer points go
down the flank, along the fillet and down mid-space to the inner arc. All of them lie on the exact curves.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Literal

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._spur_root.fillet import Fillet, Points
from gearstudy.tasks._spur_root.lagrange import shapes
from gearstudy.tasks._spur_root.pair import Pair, from_polar, polar_angle

# Modules. A shorter piece of the fillet shares its neighbour's element.
_SLIVER = 0.002


@dataclass(frozen=True)
class Model:
    """`teeth` whole teeth on a rim `depth` modules deep, whose inner arc and radial cuts are fixed."""

    teeth: int = 3
    depth: float = 3.0
    plane: Literal["stress", "strain"] = "stress"
    poisson_ratio: float = 0.3


@dataclass(frozen=True)
class Density:
    """How many elements a grid has, and of which order."""

    flank: int = 4
    step: float = 0.25  # of (arc length + angle turned), for each element of the fillet
    rim: float = 1.0  # times 2 + sqrt(depth)
    across: int = 4
    # For each of these that the fillet's curvature exceeds, the elements around it are split once more.
    splits: tuple[float, ...] = (4, 10, 30, 100, 300, 1000)
    fillet_elements: int | None = None  # on each piece before the root circle, in place of `step`
    order: int = 3
    across_order: int | None = None  # if it is not `order`
    node_at_load: bool = False

    def times(self, factor: float) -> "Density":
        """With `factor` times as many elements each way."""
        return replace(
            self,
            flank=math.ceil(self.flank * factor),
            step=self.step / factor,
            rim=self.rim * factor,
            across=math.ceil(self.across * factor),
            fillet_elements=self.fillet_elements and math.ceil(self.fillet_elements * factor),
        )


FULL = Density(step=0.18)
FINE = FULL.times(2)
# For a search by differences: the same elements whatever the fillet, so that the stress changes smoothly.
SMOOTH = Density(fillet_elements=16, splits=(-math.inf,))
REFERENCE = Density(flank=10, step=0.05, rim=2, across=10, splits=(3, 8, 25, 75, 250, 750), order=2)


@dataclass(frozen=True)
class Grid:
    """`nodes` is rows × columns. The fillet is the last column from `form_row` to `root_row`."""

    nodes: Points
    order: int
    across_order: int
    form_row: int
    root_row: int
    arc: Floats  # from the form point to each node of the fillet
    load_row: int  # the first row of the flank's edge that holds the load
    load_shares: Floats  # of that edge's nodes


def half_pitch(pair: Pair, fillet: Fillet, depth: float, density: Density) -> Grid:
    gear, root, order = pair.gear, pair.root_radius, density.order
    if depth > 0.95 * root:
        raise InvalidDesign(
            f"model_depth = {depth:g} reaches too near the centre of a gear whose root radius is {root:.4g} "
            f"modules. Lower it to {math.floor(950 * root) / 1000:g} or less."
        )
    splits = sum(fillet.greatest_curvature > limit for limit in density.splits)
    height = gear.tip_radius - fillet.form_radius
    load = max(gear.tip_radius - fillet.contact.radius, 0.0) / height
    flank_ends = _graded(density.flank, 1.5, splits)
    if density.node_at_load:
        flank_ends = _with_end_at(flank_ends, load)
    down_flank = _nodes(flank_ends, order)[:-1]
    down_rim = _rim_nodes(math.ceil(density.rim * (2 + math.sqrt(depth))), order)
    arc = _fillet_nodes(fillet, density)
    points = fillet.at(arc).point

    flank, rim = gear.tip_radius - height * down_flank, root - depth * down_rim
    radius = np.concatenate([flank, abs(points), rim])
    angle = np.concatenate([gear.half_angle(flank), polar_angle(points), np.full(len(rim), gear.mid_space)])
    # The rows fan out from the fillet, so that they leave it nearly square.
    drop = min(0.7 * gear.mid_space * root, 0.8 * depth)
    below_form, below_root = fillet.form_radius - 0.3 * min(drop, height), root - drop
    on_axis = np.concatenate(
        [
            gear.tip_radius + (below_form - gear.tip_radius) * down_flank,
            below_form + (below_root - below_form) / (len(arc) - 1) * np.arange(len(arc)),
            below_root + (drop - depth) * down_rim,
        ]
    )
    across_order = density.across_order or order
    across = _across_nodes(density.across, splits, across_order)
    nodes = from_polar(on_axis[:, None] + (radius - on_axis)[:, None] * across, angle[:, None] * across)

    edge = sum(end <= load for end in flank_ends[1:-1])
    place = (load - flank_ends[edge]) / (flank_ends[edge + 1] - flank_ends[edge])
    form_row, root_row = len(flank), len(flank) + len(arc) - 1
    return Grid(nodes, order, across_order, form_row, root_row, arc, edge * order, shapes(order, place))


def folded_mesh() -> InvalidDesign:
    return InvalidDesign(
        "The mesh folds over itself: the fillet is too sharp, or overhangs too far, for this tooth. "
        "Choose a larger or plainer fillet, or raise model_depth."
    )


@cache
def _graded(count: int, power: float, splits: int) -> tuple[float, ...]:
    """Element ends from 0 to 1, at 1 - v^power. Each split cuts a third off the last element."""
    ends = [1 - (1 - k / count) ** power for k in range(count)]
    return (*ends, *(1 - (1 - ends[-1]) / 3**k for k in range(1, splits + 1)), 1.0)


def _with_end_at(ends: tuple[float, ...], place: float) -> tuple[float, ...]:
    """Moves the nearest inner end to `place`, unless that is at the tip already."""
    if place < 1e-3:
        return ends
    nearest = min(ends[1:-1], key=lambda end: abs(end - place))
    return tuple(place if end == nearest else end for end in ends)


def _nodes(ends: Sequence[float], order: int) -> Floats:
    return np.array([a + (b - a) * k / order for a, b in pairwise(ends) for k in range(order)] + [ends[-1]])


@cache
def _across_nodes(count: int, splits: int, order: int) -> Floats:
    return _nodes(_graded(count, 2, splits), order)


@cache
def _rim_nodes(count: int, order: int) -> Floats:
    return _nodes([(k / count) ** 2.2 for k in range(count + 1)], order)[1:]


def _fillet_nodes(fillet: Fillet, density: Density) -> Floats:
    """Arc lengths of the nodes. Elements end where pieces do, since the curvature jumps there."""
    ends, measures, arcs, reached = [0.0], [], [], 0.0
    for number, (piece, start) in enumerate(zip(fillet.pieces, fillet.starts, strict=True)):
        measures.append(reached + piece.measure)
        arcs.append(start + piece.arc)
        size = float(piece.measure[-1])
        reached += size
        if size > _SLIVER:
            fixed = density.fillet_elements if number < fillet.shaped_pieces else None
            count, first = fixed or math.ceil(size / density.step), ends[-1]
            ends += [first + (reached - first) * k / count for k in range(1, count + 1)]
    ends[-1] = reached
    return np.interp(_nodes(ends, density.order), np.concatenate(measures), np.concatenate(arcs))
