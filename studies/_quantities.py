"""Quantities as a person reads them: 5.56 L and 731 kHz. Stored columns and JSON keep their own units."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from gearstudy.studies._formatting import show_value

MISSING = "–"
_POWERS = {"2": "²", "3": "³"}
_DIGITS, _ROUNDED_DIGITS = 5, 3
# A smaller number is written with an exponent.
_LEAST_DECIMAL = 1e-6

# For each stored unit, its ladder: a unit, its size in stored units, and the least stored value that uses it.
_LADDERS: dict[str, tuple[tuple[str, float, float], ...]] = {
    "mm": (("nm", 1e-6, 0), ("µm", 1e-3, 1e-3), ("mm", 1, 1e-2)),
    "µm": (("nm", 1e-3, 0), ("µm", 1, 0.1)),
    "m": (("nm", 1e-9, 0), ("µm", 1e-6, 1e-6), ("mm", 1e-3, 1e-4), ("m", 1, 0.1)),
    "mm²": (("mm²", 1, 0), ("cm²", 1e2, 1e5), ("m²", 1e6, 1e6)),
    "mm³": (("mm³", 1, 0), ("cm³", 1e3, 1e5), ("L", 1e6, 1e6), ("m³", 1e9, 1e10)),
    "Hz": (("Hz", 1, 0), ("kHz", 1e3, 1e4), ("MHz", 1e6, 1e7)),
    "N": (("mN", 1e-3, 0), ("N", 1, 1e-2), ("kN", 1e3, 1e4), ("MN", 1e6, 1e7)),
    "N·m": (("N·mm", 1e-3, 0), ("N·m", 1, 1e-2), ("kN·m", 1e3, 1e4), ("MN·m", 1e6, 1e7)),
    "MPa": (("kPa", 1e-3, 0), ("MPa", 1, 1e-2), ("GPa", 1e3, 1e4)),
    "Pa": (("Pa", 1, 0), ("kPa", 1e3, 1e4), ("MPa", 1e6, 1e6), ("GPa", 1e9, 1e10)),
    "kW": (("W", 1e-3, 0), ("kW", 1, 0.1), ("MW", 1e3, 1e4)),
    "W": (("W", 1, 0), ("kW", 1e3, 1e4), ("MW", 1e6, 1e7)),
    "kg": (("mg", 1e-6, 0), ("g", 1e-3, 1e-4), ("kg", 1, 0.1)),
    "s": (("ns", 1e-9, 0), ("µs", 1e-6, 1e-6), ("ms", 1e-3, 1e-3), ("s", 1, 0.1)),
    "hours": (("hours", 1, 0), ("million hours", 1e6, 1e6), ("billion hours", 1e9, 1e10)),
    "mm/N": (("nm/N", 1e-6, 0), ("µm/N", 1e-3, 1e-3), ("mm/N", 1, 0.1)),
    "N/mm": (("N/mm", 1, 0), ("N/µm", 1e3, 1e4)),
}


@dataclass(frozen=True)
class DisplayUnit:
    """A unit to show a column in. One of it is `size` stored units."""

    name: str
    size: float = 1

    def convert(self, value: Any) -> Any:
        """A stored value in this unit. Text, flags and None stay as they are."""
        if isinstance(value, list | tuple):
            return [self.convert(item) for item in value]
        if self.size == 1 or type(value) in (str, bool, type(None)):
            return value
        return value / self.size

    def number(self, value: Any, digits: int = _DIGITS) -> str:
        return show_number(self.convert(value), digits)

    def show(self, value: Any, digits: int = _DIGITS) -> str:
        if value is None or isinstance(value, str):
            return self.number(value)
        return f"{self.number(value, digits)} {self.name}".rstrip()

    def digits(self, values: Iterable[Any], most: int = _DIGITS) -> int:
        """For results. In another unit than the stored one they get three, or what tells them apart."""
        if self.size == 1:
            return most
        numbers = {value for value in values if isinstance(value, int | float)}
        counts = {n: len({self.number(v, n) for v in numbers}) for n in range(_ROUNDED_DIGITS, most + 1)}
        return min((n for n, count in counts.items() if count == counts[most]), default=most)


def display_unit(unit: str, values: Iterable[Any]) -> DisplayUnit:
    """One unit for all these values: that of the largest, or the next below if the least would vanish."""
    stored = DisplayUnit(typeset(unit))
    ladder = _LADDERS.get(stored.name)
    sizes = _sizes(values)
    if not ladder or not sizes:
        return stored
    least, largest = min(sizes), max(sizes)
    step = max(index for index, (_, _, start) in enumerate(ladder) if largest >= start)
    # A value that is only rounding noise does not count.
    vanishes = 1e-5 * largest < least < 1e-3 * ladder[step][1]
    if step and vanishes and largest < 1e4 * ladder[step - 1][1]:
        step -= 1
    name, size, _ = ladder[step]
    return DisplayUnit(name, size) if _LEAST_DECIMAL <= largest / size < 1e9 else stored


def show_quantity(value: Any, unit: str = "", digits: int = _DIGITS) -> str:
    """With all its `digits`, as for an input or a limit."""
    return display_unit(unit, [value]).show(value, digits)


def show_results(values: Sequence[Any], unit: str, most_digits: int = _DIGITS) -> list[str]:
    """Values of one result, in one unit."""
    shown = display_unit(unit, values)
    digits = shown.digits(values, most_digits)
    return [shown.show(value, digits) for value in values]


def show_result(value: Any, unit: str, most_digits: int = _DIGITS) -> str:
    return show_results([value], unit, most_digits)[0]


def show_number(value: Any, digits: int = _DIGITS) -> str:
    """For reading, not for copying: 5,555,790 and 0.000016."""
    if value is None:
        return MISSING
    if isinstance(value, list | tuple):
        known = [item for item in value if isinstance(item, int | float)]
        ends = (show_number(pick(known), min(digits, 4)) for pick in (min, max))
        return f"{len(value)} values, {' to '.join(ends)}" if known else f"{len(value)} values"
    text = show_value(value, digits=digits)
    if not isinstance(value, float):
        return text
    if _LEAST_DECIMAL <= abs(value) < 1e-4:
        return f"{Decimal(text):f}"
    return re.sub(r"^-?\d{6,}", lambda whole: f"{int(whole[0]):,}", text)


def typeset(unit: str) -> str:
    return re.sub(
        r"\^([23])(?![\d.])", lambda power: _POWERS[power[1]], re.sub(r"(?<!\*)\*(?!\*)", "·", unit)
    )


def _sizes(values: Iterable[Any]) -> list[float]:
    sizes = []
    for value in values:
        if isinstance(value, list | tuple):
            sizes += sorted(_sizes(value))[-1:]
        elif isinstance(value, int | float) and not isinstance(value, bool) and 0 < abs(value) < math.inf:
            sizes.append(abs(value))
    return sizes
