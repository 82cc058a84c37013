"""The true flank: an involute that leaves the base circle on +y and bends towards +x.

Lengths are in base radii, and the parameter t is the roll angle in radians.
"""

import math

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.involute import roll_length


def involute_points(t: Floats) -> Floats:
    """I(t) = (sin t - t cos t, cos t + t sin t). Its tangent is (sin t, cos t), its curvature 1/t."""
    return np.column_stack([np.sin(t) - t * np.cos(t), np.cos(t) + t * np.sin(t)])


def roll_angle(points: Floats) -> Floats:
    """q = sqrt(|p|² - 1), where the involute reaches each point's radius."""
    return np.asarray(roll_length(np.hypot(*points.T), 1.0))


def normal_deviation(points: Floats) -> Floats:
    """d = atan2(x, y) - q + atan q, positive inside the tooth.

    This is exact: involutes of one circle are parallel, and lie apart by the angle between them.
    """
    q = roll_angle(points)
    angle = np.arctan2(*points.T) - q + np.arctan(q)
    return np.asarray(angle - math.tau * np.round(angle / math.tau))
