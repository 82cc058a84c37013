"""Quantities as a gear engineer writes them: "0.5 in", "600 lb-in", "10 DP", "25 Hz"."""

import math
import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from tokenize import TokenError
from typing import Any

from gearstudy.tasks._declare.errors import InputError

MODULES = "modules"
PITCH = {"dp", "d.p.", "diametral pitch"}

_LONGEST = 200
_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)\s*(?:"
    r"(?P<degrees>\d{1,9})° ?(?P<minutes>[0-5]?\d(?:\.\d+)?)'(?: ?(?P<seconds>[0-5]?\d(?:\.\d+)?)(?:\"|''))?$"
    r"|(?:(?:(?P<whole>\d{1,9})[ -])?(?P<over>[1-9]\d{0,8}|0)/(?P<under>[1-9]\d{0,8})"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(?P<unit>.*))",
    re.ASCII | re.DOTALL,
)
_FACTOR = re.compile(
    r"\s*([-*/.]?)\s*(1(?=\s*/)|[()]|[A-Za-z_µ°%\"]+)(?:(?:\^|\*\*)(-?\d(?:\.\d)?)|(-?\d))?", re.ASCII
)
_CHARACTERS = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)} | {
    ord(typeset): plain
    for group, plain in {
        "−–‐‑": "-", "\xa0\u2009\u202f\u3000": " ", "º˚": "°", "″”“": '"', "′’": "'", "μ": "µ", "·⋅∙•×": "*",
        "²": "^2", "³": "^3", "℃": "°C", "℉": "°F", "⁄": "/", "½": " 1/2", "¼": " 1/4", "¾": " 3/4",
        "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8",
    }.items()
    for typeset in group
}  # fmt: skip
_PHRASES = {
    r"⁻¹": "^-1", r"⁻\^": "^-", r"''": '"', r"(?i)\s+per\s+": "/", r"(?<=[A-Za-z])\.(?=[-*/\s]|$)": "",
    r"(?i)^(?:°|deg(?:rees?)?) ?([CF])$": r"°\1", r"^/": "1/",
}  # fmt: skip
# Names that the library would take for something else: Nm is its yarn count, and mil an angle.
_ALWAYS = {
    "Nm": "N*m", "kNm": "kN*m", "MNm": "MN*m", "mNm": "mN*m", "daNm": "daN*m", "cNm": "cN*m", "Nmm": "N*mm",
    "Ncm": "N*cm", "Ns": "N*s", "mil": "thou", "mils": "thou", '"': "inch", "°": "degree", "m_n": MODULES,
    "PS": "metric_horsepower", "Msi": "Mpsi", "cps": "Hz",
}  # fmt: skip
# Second readings, in lower case, for when the first has the wrong dimension.
_TRADE = {
    "nm": "N*m", "knm": "kN*m", "nmm": "N*mm", "ncm": "N*cm", "danm": "daN*m", "n": "N", "kn": "kN",
    "lb": "lbf", "lbs": "lbf", "pound": "lbf", "pounds": "lbf", "oz": "ozf", "kp": "kgf", "kgf": "kgf",
    "lbin": "lbf*inch", "inlb": "lbf*inch", "inlbs": "lbf*inch", "lbfin": "lbf*inch", "inlbf": "lbf*inch",
    "lbft": "lbf*ft", "ftlb": "lbf*ft", "ftlbs": "lbf*ft", "lbfft": "lbf*ft", "ftlbf": "lbf*ft",
    "kgfm": "kgf*m", "kpm": "kgf*m", "mpa": "MPa", "gpa": "GPa", "kpa": "kPa", "kw": "kW", "bhp": "hp",
    "ps": "metric_horsepower", "cv": "metric_horsepower", "rev": "turn", "revs": "turn", "r": "turn",
    "u": "turn", "tr": "turn", "hz": "Hz", "khz": "kHz", "c": "degC", "f": "degF", "°c": "degC", "°f": "degF",
    "h": "hour", "hrs": "hour", "cst": "cSt", "fpm": "ft/min", "mn": MODULES, "mil": "thou", "mils": "thou",
}  # fmt: skip
_ANY_CASE = {
    "mm",
    "cm",
    "in",
    "ft",
    "kg",
    "hp",
    "hr",
    "lbf",
    "psi",
    "ksi",
    "rpm",
    "deg",
    "rad",
    "sec",
    "min",
    "inch",
    "hour",
}
# Each has two meanings of one dimension, or is a slip of the shift key from a common unit.
_DOUBTFUL = {
    r"(?i)\bgrade?s?\b": "degrees or gon",
    r"(?i)\bgrs?\b": "g or grain",
    r"(?i)\btons?\b": "tonne, short_ton or long_ton",
    r"^mPa$": "MPa",
    r"\bMm\b": "mm",
}
_FRACTIONS = {"%": 1e-2, "percent": 1e-2, "ppm": 1e-6, ":1": 1.0}


def plain_characters(text: str) -> str:
    """Typeset minus signs, spaces, fractions and full-width digits as a keyboard gives them."""
    return text.translate(_CHARACTERS)


def is_pitch(unit: str) -> bool:
    return unit.lower() in PITCH


def split_quantity(text: str) -> tuple[float, str] | None:
    """("1 1/4 in") -> (1.25, "in"); None unless the text starts with a number."""
    if len(text) > _LONGEST:
        return None
    match = _QUANTITY.fullmatch(text.strip() if text.isascii() else " ".join(plain_characters(text).split()))
    if match is None:
        return None
    unit = (match["unit"] or "").strip()
    if match["number"]:
        size = float(match["number"])
    elif match["over"]:
        size = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    else:
        size = int(match["degrees"]) + float(match["minutes"]) / 60 + float(match["seconds"] or 0) / 3600
        unit = "degrees"
    return (-size if match["sign"] == "-" else size), unit


def convert(size: float, written: str, unit: str, *, pitch: bool = False) -> float:
    """`size` in the `written` unit, expressed in `unit`. `pitch` admits a diametral pitch."""
    return converter(written, unit, pitch)(size)


@lru_cache(maxsize=1024)
def converter(written: str, unit: str, pitch: bool = False) -> Callable[[float], float]:
    """`convert` for many sizes."""
    if written in ("", unit):
        return lambda size: size
    if is_pitch(written):
        if not pitch:
            raise InputError("a diametral pitch (DP) can only stand for a module")
        inch = convert(25.4, "mm", unit or "mm")
        return lambda size: _tidy(inch / size) if size else math.inf
    if not unit and written.lower() in _FRACTIONS:
        return lambda size: _tidy(size * _FRACTIONS[written.lower()])
    source, target = _units(written, unit)
    quantity = _registry().Quantity
    try:
        zero, scale = (float(quantity(size, source).to(target).magnitude) for size in (0.0, 1.0))
    except (TypeError, ArithmeticError):
        raise InputError(f"{written!r} does not convert; give it in {unit}") from None
    if zero:
        # Temperature scales: 32 °F is 0 °C, with no noise left from the offset.
        return lambda size: _tidy(round(quantity(size, source).to(target).magnitude, 10))
    return lambda size: _tidy(size * scale)


def _tidy(size: float) -> float:
    """Fourteen digits drop the conversion's rounding noise, so that "3 in" is the same design as 76.2."""
    return float(f"{size:.14g}")


def _units(written: str, unit: str) -> tuple[Any, Any]:
    """The library's units for the two texts, of one dimension."""
    shown = repr(written[:40])
    if re.match(r"[,']?\d(?!\s*/)", written):
        raise InputError("write decimals with a point, and no thousands separator")
    for sign, clearer in _DOUBTFUL.items():
        if re.search(sign, written):
            raise InputError(f"{shown} is easily misread; write {clearer}")
    registry = _registry()
    target = next(_readings(unit), None) if unit else registry.dimensionless
    if target is None:
        raise InputError(f"{unit!r} is not a unit that others convert to; give a plain number")
    readings = list(_readings(written))
    if not readings:
        raise InputError(f"{shown} is not a known unit; give {f'it in {unit}' if unit else 'a plain number'}")
    source = next((found for found in _per_turn(readings, target) if _root(found) == _root(target)), None)
    # Of the library's pure numbers, only a ratio such as µm/m is a unit: the rest are constants and levels.
    if source is None or (not unit and not re.search("[A-Za-z]/[A-Za-z]", written)):
        wanted = f"a unit like {unit}" if unit else "a plain number, as no unit is declared for it"
        if _root(target) == _root(registry.module):
            wanted = "a number of modules (divide the length by the module)"
        raise InputError(f"{shown} has the wrong dimension; give {wanted}")
    if target == registry.kelvin and source in (registry.degC, registry.degF):
        raise InputError(f"{shown} could be a temperature or a rise; give it in K")
    return source, target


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
    """The reading as written, then the trade's. Only names and small powers reach the library."""
    from pint.errors import PintError

    text = plain_characters(text).strip()
    if len(text) > _LONGEST:
        return
    for phrase, plain in _PHRASES.items():
        text = re.sub(phrase, plain, text)
    if not text or _FACTOR.sub("", text):
        return
    for spelling in (_as_written, _as_meant):
        expression = ""
        for operator, name, power, bare_power in _FACTOR.findall(text):
            if expression and not expression.endswith("(") and name != ")":
                expression += "/" if operator == "/" else "*"
            elif operator:
                return
            expression += name if name in "()" else f"({spelling(name)})"
            expression += f"**{power or bare_power}" if power or bare_power else ""
        try:
            reading = _registry().parse_units(expression)
            _root(reading)
        except (
            PintError,
            ValueError,
            TypeError,
            LookupError,
            ArithmeticError,
            AssertionError,
            SyntaxError,
            TokenError,
        ):
            continue
        yield reading


def _as_written(name: str) -> str:
    return _ALWAYS.get(name, name)


def _as_meant(name: str) -> str:
    """Case tells mW from MW, but in "PSI" or "Inches" it means nothing."""
    plain = name.lower() if len(name) > 4 or name.lower() in _ANY_CASE else name
    return _ALWAYS.get(name) or _TRADE.get(name.lower(), plain)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define(f"module = [gear_module] = _ = {MODULES}")
    return registry
