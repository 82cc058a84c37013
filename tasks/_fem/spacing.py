"""Where the nodes of a grid of low order lie, along the outline and across the tooth."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.lagrange import gauss
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.curves import Arc, Piece
from gearstudy.tasks._geometry.fillet import Fillet

# Modules. A shorter piece of the fillet shares its neighbour's element.
_SLIVER = 0.002


class Spacing(NamedTuple):
    """Each array of shares runs from 0 to 1."""

    order: int
    across_order: int
    flank: Floats  # shares of the radial height, from the tip down
    arc: Floats  # from the form point to each node of the fillet
    rim: Floats  # shares of the depth
    across: Floats  # shares of a row, from the axis
    flank_place: Callable[[float], float]  # from a share of the height to the place, counted in elements
    samples: tuple[float, ...]  # where along each edge its stress is best taken


@dataclass(frozen=True)
class Density:
    """Many elements of low order, as any finite-element program takes them."""

    flank: int = 4
    step: float = 0.25  # of (arc length + angle turned), for each element of the fillet
    rim: float = 1.0  # times 2 + sqrt(depth)
    across: int = 4
    # For each of these that the fillet's curvature exceeds, the elements crowd towards it, with one more.
    splits: tuple[float, ...] = (4, 10, 30, 100, 300, 1000)
    order: int = 3
    node_radius: float | None = None  # two elements of the flank meet at this radius

    def times(self, factor: float) -> "Density":
        """With `factor` times as many elements each way."""
        return replace(
            self,
            flank=math.ceil(self.flank * factor),
            step=self.step / factor,
            rim=self.rim * factor,
            across=math.ceil(self.across * factor),
        )

    def spacing(self, fillet: Fillet, height: float, depth: float) -> Spacing:
        sharpest = max(side.greatest_curvature for side in fillet.sides)
        order, splits = self.order, sum(sharpest > limit for limit in self.splits)
        flank, layers = _graded(self.flank, 1.5, splits), math.ceil(self.rim * (2 + math.sqrt(depth)))
        if self.node_radius and 1e-3 < (node := (fillet.gear.tip_radius - self.node_radius) / height) < 0.999:
            flank[min(range(1, len(flank) - 1), key=lambda end: abs(flank[end] - node))] = node
        return Spacing(
            order,
            order,
            _nodes(flank, order),
            self._fillet_nodes(fillet, splits),
            1 - _nodes(_graded(layers, 2.2, splits), order)[::-1],
            _nodes(_graded(self.across, 2, splits), order),
            lambda share: float(np.interp(share, flank, range(len(flank)))),
            tuple(gauss(order)[0]),
        )

    def _fillet_nodes(self, fillet: Fillet, splits: int) -> Floats:
        ends, *opposite = (self._element_ends(side, splits) for side in fillet.sides)
        # The two sides of a tooth share their rows, so the one with fewer halves its longest elements.
        while opposite and len(ends) < len(opposite[0]):
            longest = int(np.diff(ends).argmax())
            ends.insert(longest + 1, (ends[longest] + ends[longest + 1]) / 2)
        reached = accumulate((piece.measure[-1] for piece in fillet.pieces), initial=0.0)
        measures = [before + piece.measure for piece, before in zip(fillet.pieces, reached, strict=False)]
        arcs = [start + piece.arc for piece, start in zip(fillet.pieces, fillet.starts, strict=True)]
        return np.interp(_nodes(ends, self.order), np.concatenate(measures), np.concatenate(arcs))

    def _element_ends(self, fillet: Fillet, splits: int) -> list[float]:
        """In arc length plus angle turned. Elements end where pieces do, since the curvature jumps there."""
        ends, reached = [0.0], 0.0
        for number, piece in enumerate(fillet.pieces):
            size, shaped = float(piece.measure[-1]), number < fillet.shaped_pieces
            reached += size
            if size > _SLIVER:
                count = math.ceil(size / self.step)
                crowded = (_is_flat(piece) or not shaped) and size > self.step / 2
                shares = _graded(count, 1, splits if crowded else 0)
                shares = shares if shaped else [1 - share for share in shares[::-1]]
                ends += [ends[-1] + (reached - ends[-1]) * share for share in shares[1:]]
        ends[-1] = reached
        return ends


def _is_flat(piece: Piece) -> bool:
    """Whether it is the radial line or the root circle."""
    return isinstance(piece, Arc) and piece.curvature <= 0


def geometric(gaps: int, growth: float) -> Floats:
    """From 0 to 1, in gaps that grow by the factor exp(`growth`) in all."""
    return np.expm1(growth * steps(gaps)) / math.expm1(growth)


def _graded(count: int, power: float, splits: int) -> list[float]:
    """Element ends from 0 to 1, at 1 - v^power. Each split adds an element, and crowds all towards 1."""
    return [1 - v ** (power + 0.45 * splits) for v in steps(count + splits)[::-1].tolist()]


def _nodes(ends: Sequence[float], order: int) -> Floats:
    return np.array([a + (b - a) * k / order for a, b in pairwise(ends) for k in range(order)] + [ends[-1]])
