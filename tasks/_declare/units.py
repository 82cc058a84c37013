"""Quantities as a gear engineer writes them: "0.5 in", "600 lb-in", "10 DP", "25 Hz"."""

import math
import re
from collections.abc import Callable, Iterator
from functools import cache
from tokenize import TokenError
from typing import Any

from gearstudy.tasks._declare.errors import InputError

MODULES = "modules"

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)(?:(?:(?P<whole>\d{1,9})[ -])?(?P<over>\d{1,9})/(?P<under>[1-9]\d{0,8})"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(?P<unit>.*)",
    re.ASCII | re.DOTALL,
)
_FACTOR = re.compile(r"\s*([-*/.·⋅]?)\s*(1(?=\s*/)|[()]|[A-Za-z_µμ°%\"]+)(?:(?:\^|\*\*)(-?\d(?:\.\d)?)|(\d))?")
_SUPERSCRIPTS = str.maketrans({"²": "^2", "³": "^3", "º": "°", "″": '"'})
_PITCH = {"dp", "d.p.", "diametral pitch"}
# Second readings, in lower case, for when the library's own reading has the wrong dimension.
_TRADE = {
    "nm": "N*m", "knm": "kN*m", "nmm": "N*mm", "ncm": "N*cm", "danm": "daN*m", "n": "N", "kn": "kN",
    "lb": "lbf", "lbs": "lbf", "pound": "lbf", "pounds": "lbf", "oz": "ozf", "kp": "kgf",
    "lbin": "lbf*inch", "inlb": "lbf*inch", "lbft": "lbf*ft", "ftlb": "lbf*ft", "lbf": "lbf",
    "mpa": "MPa", "gpa": "GPa", "psi": "psi", "ksi": "ksi", "kw": "kW", "hp": "hp", "bhp": "hp",
    "ps": "metric_horsepower", "rpm": "rpm", "rev": "turn", "r": "turn", "hz": "Hz", "sec": "s",
    "mil": "thou", "mils": "thou", '"': "inch", "in": "inch", "mm": "mm", "°": "degree", "deg": "degree",
    "c": "degC", "f": "degF", "hrs": "hour", "cst": "cSt", "fpm": "ft/min", "m_n": MODULES,
}  # fmt: skip


def split_quantity(text: str) -> tuple[float, str] | None:
    """("1 1/4 in") -> (1.25, "in"); None unless the text starts with a number."""
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-")) if len(text) <= 200 else None
    if match is None:
        return None
    if match["number"]:
        size = float(match["number"])
    else:
        size = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    return (-size if match["sign"] == "-" else size), match["unit"].strip()


def convert(size: float, written: str, unit: str, *, pitch: bool = False) -> float:
    """`size` in the `written` unit, expressed in `unit`. `pitch` admits a diametral pitch."""
    if written in ("", unit):
        return size
    # Fourteen digits drop the conversion's rounding noise, so that "3 in" is the same design as 76.2.
    return float(f"{_converter(written, unit, pitch)(size):.14g}")


@cache
def _converter(written: str, unit: str, pitch: bool) -> Callable[[float], float]:
    if written.lower() in _PITCH:
        if not pitch:
            raise InputError("a diametral pitch (DP) can only stand for a module")
        inch = convert(1, "in", unit or "mm")
        return lambda size: inch / size if size else math.inf
    registry = _registry()
    target = next(_readings(unit), None) if unit else registry.dimensionless
    if target is None:
        raise InputError(f"{unit!r} is not a unit that others convert to; give a plain number")
    readings = list(_readings(written))
    if not readings:
        remedy = "write decimals with a point" if written[0] == "," else f"give it in {unit or 'no unit'}"
        raise InputError(f"{written!r} is not a known unit; {remedy}")
    source = next((found for found in _per_turn(readings, target) if _root(found) == _root(target)), None)
    if source is None:
        wanted = f"a unit like {unit}" if unit else "a plain number"
        if unit == MODULES:
            wanted = "a number of modules (divide the length by the module)"
        raise InputError(f"{written!r} has the wrong dimension; give {wanted}")
    if target == registry.kelvin and source != target:
        raise InputError(f"{written!r} could be a temperature or a rise; give it in K")
    return lambda size: float(registry.Quantity(size, source).to(target).magnitude)


def _per_turn(readings: list[Any], target: Any) -> Iterator[Any]:
    """A speed in Hz or 1/min counts turns, where the library would count radians."""
    yield from readings
    registry = _registry()
    if _root(target) == _root(registry.rpm):
        yield from (reading * registry.turn for reading in readings)
    if _root(target) == _root(registry.hertz):
        yield from (reading / registry.turn for reading in readings)


def _root(unit: Any) -> Any:
    """Unlike a dimension, this tells an angle from a plain number."""
    return _registry().get_root_units(unit, check_nonmult=False)[1]


def _readings(text: str) -> Iterator[Any]:
    """The library's reading, then the trade's. Only names and small powers reach the library."""
    from pint.errors import PintError

    text = text.translate(_SUPERSCRIPTS).strip()
    if _FACTOR.sub("", text):
        return
    for spellings in ({}, _TRADE):
        expression = ""
        for operator, name, power, bare_power in _FACTOR.findall(text):
            if expression and not expression.endswith("(") and name != ")":
                expression += "/" if operator == "/" else "*"
            elif operator:
                return
            name = spellings.get(name.lower(), name)
            expression += name if name in "()" else f"({name})"
            expression += f"**{power or bare_power}" if power or bare_power else ""
        try:
            yield _registry().parse_units(expression)
        except (PintError, ValueError, TypeError, AssertionError, SyntaxError, TokenError):
            continue


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define(f"module = [gear_module] = _ = {MODULES}")
    return registry
