"""Points in the plane. A point is the complex number x + iy, and its polar angle φ runs clockwise from +y."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._geometry.arrays import Floats


def from_polar(radius: Any, angle: Any) -> Any:
    """x + iy = R (sin φ + i cos φ)."""
    return radius * np.exp(1j * (math.pi / 2 - angle))


def polar_angle(point: Any) -> Any:
    return np.arctan2(point.real, point.imag)


def cross(a: Any, b: Any) -> Any:
    return a.real * b.imag - a.imag * b.real


def as_columns(points: NDArray[np.complexfloating[Any, Any]]) -> Floats:
    """x and y on a new last axis."""
    return np.stack([points.real, points.imag], axis=-1)
