"""The life curves of ISO 6336-2 and -3, which ISO 10300 shares: straight lines on log–log axes."""

from dataclasses import dataclass
from math import log

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised

_LAST_CYCLES = 1e10


@dataclass(frozen=True)
class LifeCurve:
    """At each of `cycles`, how far the strength stands from the endurance limit (0) to the static one (1).

    `static` is the life factor at the first of them. The last is the knee, where the endurance limit holds.
    """

    cycles: tuple[float, ...]
    shares: tuple[float, ...]
    static: float


PITTING = LifeCurve((1e5, 5e7), (1, 0), 1.6)
LIMITED_PITTING = LifeCurve((6e5, 1e7, 1e9), (1, 0.5582, 0), 1.6)
NITRIDED_PITTING = LifeCurve((1e5, 2e6), (1, 0), 1.3)
HARD_BENDING = LifeCurve((1e3, 3e6), (1, 0), 2.5)
NITRIDED_BENDING = LifeCurve((1e3, 3e6), (1, 0), 1.6)
SOFT_BENDING = LifeCurve((1e4, 3e6), (1, 0), 2.5)


def load_cycles(speed: Floats, life: Floats) -> Floats:
    """N_L = 60 n L_h, for one mesh a turn, with n in rpm and L_h in hours."""
    return 60 * speed * life


def life_factor(
    curve: LifeCurve, cycles: Floats, static_gain: Floats | float = 1.0, long_life: Floats | float = 0.85
) -> Floats:
    """Z_NT or Y_NT = (static · static_gain)^ω · λ^δ; 1 where `cycles` is NaN, which asks for no life.

    ω is the curve's share, and δ rises from 0 at the knee to 1 at 1e10 cycles, where the factor is λ,
    `long_life`. The other strength factors differ between the two ends of the curve: `static_gain` is their
    static product over their product at the endurance limit.
    """
    unset = np.isnan(cycles)
    if unset.all():
        return np.ones((*cycles.shape[:-1], 1))
    log_cycles, knee = np.log(cycles), log(curve.cycles[-1])
    omega = np.interp(log_cycles, np.log(curve.cycles), curve.shares)
    delta = np.clip((log_cycles - knee) / (log(_LAST_CYCLES) - knee), 0, 1)
    factor: Floats = raised(curve.static * static_gain, omega) * raised(long_life, delta)
    return np.where(unset, 1, factor)
