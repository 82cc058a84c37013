"""The life factors of case-hardened steel: straight lines on log–log axes, level beyond their ends."""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import stacked
from gearstudy.tasks._spiral_bevel.declaration import Design
from gearstudy.tasks._spiral_bevel.geometry import Pair

# Load cycles, then the factor at each.
_PITTING = np.log([(1e5, 5e7, 1e10), (1.6, 1, 0.85)])
_BENDING = np.log([(1e3, 3e6, 1e10), (2.5, 1, 0.85)])


def life_factors(design: Design, pair: Pair) -> tuple[Floats, Floats]:
    """Z_N and Y_N of both members; 1 where no life is asked for."""
    unset = np.isnan(design.life)
    if unset.all():
        return np.ones((2, 1)), np.ones((2, 1))
    cycles = 60 * design.speed * design.life
    log_cycles = np.log(stacked(cycles, cycles / pair.u))
    Z_N, Y_N = (np.where(unset, 1, np.exp(np.interp(log_cycles, *curve))) for curve in (_PITTING, _BENDING))
    return Z_N, Y_N
