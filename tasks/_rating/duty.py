"""From a duty to a pair: the pinion's torque and the gear's tooth count."""

from math import pi

import numpy as np

from gearstudy.tasks._declare.fields import Floats


def pinion_torque(torque: Floats, power: Floats, speed: Floats) -> Floats:
    """T in N·m: 30000 P / (π n) with P in kW and n in rpm, or `torque` where `power` is unset (NaN)."""
    return np.where(np.isnan(power), torque, 30_000 * power / (pi * speed))


def gear_teeth(pinion_teeth: Floats, ratio: Floats) -> Floats:
    """z2, the whole number nearest to ratio · z1. A half rounds up, also one that floats put just below."""
    return np.floor(ratio * pinion_teeth + 0.5 + 1e-9)
