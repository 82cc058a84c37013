"""Where the rack's tip cuts into the involute of a wheel with few teeth. In modules and radians."""

from math import pi
from typing import Any

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.envelope import cut_point, involute_stock
from gearstudy.tasks._geometry.involute import base_half_angle, roll_length

RACK_TIP_RADIUS = 0.25  # Its centre is one module below the pitch line: the dedendum is 1.25.
_BISECTIONS = 40


def fewest_teeth(phi: Any) -> Any:
    """2 h / sin² φ, below which a wheel is undercut; the rack's straight flank ends at the depth h."""
    return 2 * (1 + RACK_TIP_RADIUS * np.sin(phi)) / np.sin(phi) ** 2


def undercut_roll(z: Floats, phi: Floats) -> Floats:
    """The roll length below which undercut has removed the involute; 0 for a wheel that has none."""
    cut = z < fewest_teeth(phi)
    roll = np.zeros(cut.shape)
    if cut.any():
        roll[cut] = _crossing(np.broadcast_to(z, cut.shape)[cut], np.broadcast_to(phi, cut.shape)[cut])
    return roll


def _crossing(z: Floats, phi: Floats) -> Floats:
    """Bisects on α, the angle between the pitch line and the normal where the rack's tip radius cuts."""
    r = z / 2
    r_b, at_base = r * np.cos(phi), base_half_angle(z, phi)
    centre = pi / 4 + np.tan(phi) + RACK_TIP_RADIUS / np.cos(phi)
    low, high = phi, np.full(phi.shape, pi / 2)
    for _ in range(_BISECTIONS):
        alpha = (low + high) / 2
        u, depth = centre - RACK_TIP_RADIUS * np.cos(alpha), 1 + RACK_TIP_RADIUS * np.sin(alpha)
        point = cut_point(r, u, depth, alpha)[0]
        spares_involute = involute_stock(point, r_b, at_base) > 0
        low, high = np.where(spares_involute, alpha, low), np.where(spares_involute, high, alpha)
    return np.asarray(roll_length(abs(point), r_b))
