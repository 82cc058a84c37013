"""A root finder."""

from collections.abc import Callable


def zero_of(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a function turns from negative to positive, to the last bit. SciPy's are slow to import."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return middle
