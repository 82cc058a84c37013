"""Keeps the C allocator from slowing a solver down."""

from functools import cache

import numpy as np


@cache
def keep_freed_memory() -> None:
    """Raises glibc's threshold for giving freed memory back to the system, once in each process.

    Faulting a solve's arrays in again can take longer than the solve. Once glibc has freed one large block,
    it keeps up to twice as much. This block is never touched, so it costs nothing.
    """
    np.empty(24 << 20, np.uint8)
