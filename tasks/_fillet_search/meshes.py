"""Meshes for a fillet whose curvature is a search's to choose.

A search finds whatever its mesh cannot see, such as a sharp bend just before mid-space, so these are finer
than a trochoid needs. Their nodes follow the fillet smoothly, and crowd towards it as it gets sharper.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.lagrange import gauss
from gearstudy.tasks._fem.spacing import HIGHEST_ORDER, Spacing, geometric
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.fillet import Fillet


@dataclass(frozen=True)
class SearchMesh:
    """Strips of one element each, counted along the outline. Their order across is `across` + `rise` ln κ."""

    order: int
    flank: int
    curve: int
    root: int
    rim: int
    across: int
    rise: float

    def spacing(self, fillet: Fillet, height: float, depth: float) -> Spacing:
        sharpness, order = max(fillet.greatest_curvature, 1.0), self.order
        across = min(math.ceil(self.across + self.rise * math.log(sharpness)), HIGHEST_ORDER)
        # A sharp bend right at the form point stresses the flank too.
        strips = self.flank + 1 if fillet.pieces[0].table.curvature[0] > 2.5 else self.flank
        excess = sharpness * height
        flank = 1 - _crowded(order * strips, excess)[::-1]
        return Spacing(
            order,
            across,
            flank,
            self._fillet_nodes(fillet, sharpness),
            _crowded(order * self.rim, 2 * sharpness * depth),
            1 - _crowded(across, 3 * sharpness)[::-1],
            lambda share: strips * (1 - math.log1p((1 - share) * excess) / math.log1p(excess)),
            tuple(gauss(order)[0]),
        )

    def _fillet_nodes(self, fillet: Fillet, sharpness: float) -> Floats:
        """Elements take equal shares of the length, the angle turned and the change in curvature, summed."""
        curve = fillet.pieces[0]
        effort = curve.measure - curve.arc + curve.arc / curve.length
        effort[1:] += 0.3 * abs(np.diff(np.arcsinh(curve.table.curvature * curve.length))).cumsum()
        ends = np.interp(effort[-1] * steps(self.curve), effort, curve.arc)
        arcs: Floats = np.interp(steps(self.order * self.curve), steps(self.curve), ends)
        rest, last = fillet.length - curve.length, curve.length - arcs[-1 - self.order]
        if rest < 0.2 * last:
            # An element much shorter than its neighbour reads a wrong stress.
            arcs[-1 - self.order :] += rest * steps(self.order)
            return arcs
        count = min(self.root, math.ceil(0.5 * rest / last))
        return np.append(arcs, curve.length + rest * _crowded(self.order * count, sharpness * rest)[1:])


def _crowded(gaps: int, excess: float) -> Floats:
    """From 0 to 1, in gaps that grow by the factor 1 + `excess` in all."""
    return geometric(gaps, math.log1p(excess))


# For the derivatives of the stress, which only steer; for the stress itself; and for the fillet found.
ROUGH = SearchMesh(order=3, flank=2, curve=7, root=1, rim=2, across=6, rise=0)
CLOSE = SearchMesh(order=4, flank=2, curve=10, root=2, rim=2, across=6, rise=2)
FINAL = SearchMesh(order=4, flank=3, curve=20, root=4, rim=3, across=10, rise=2)
