"""What an optimiser is asked, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair


@dataclass(frozen=True)
class SearchProblem:
    """The least tension of this gear, within two limits in modules.

    For a two-sided tooth, that is the greater of the tension and `reverse_share` times the reverse tension.
    """

    pair: Pair
    model: Model
    min_clearance: float
    min_radius: float
    reverse_share: float = 0.0


@dataclass(frozen=True)
class Optimum:
    """`history` is the tension after each round. Only a hobbable fillet has a `cutter`."""

    fillet: Fillet
    history: Sequence[float]
    solves: int
    cutter: Cutter | None = None

    def cutter_points(self, module: float) -> tuple[Floats, Floats]:
        """The outputs `cutter_x` and `cutter_y`, in mm."""
        if self.cutter is None:
            return np.empty(0), np.empty(0)
        points = module * self.cutter.points(101)
        return points.real, points.imag
