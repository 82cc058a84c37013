"""Arrays of numbers and of points."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]


@cache
def steps(count: int) -> Floats:
    """`count` equal steps from 0 to 1, both included. The array is shared, so it is read-only."""
    values = np.linspace(0, 1, count + 1)
    values.flags.writeable = False
    return values
