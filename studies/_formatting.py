"""Numbers, times and users' text as they are shown to a reader."""

import math
import re
import shlex
from collections.abc import Sequence
from typing import Any

from gearstudy.cluster._spelling import in_command, option

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show_value(value: Any, unit: str = "", digits: int = 5) -> str:
    if value is None:
        return "unset"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        known = [item for item in value if isinstance(item, int | float)]
        span = f", {show_value(min(known), '', 4)} to {show_value(max(known), unit, 4)}" if known else ""
        return f"{len(value)} values{span}"
    if isinstance(value, float):
        plain = math.isfinite(value) and 10**digits <= abs(value) + 0.5 < 1e9
        value = f"{value:.0f}" if plain else f"{value + 0.0:.{digits}g}"
    return f"{value} {unit}".rstrip()


def show_seconds(seconds: float) -> str:
    if seconds < 59.5:
        return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest:02d} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02d} min"


def show_rate(rate: float) -> str:
    return f"{rate:,.0f}/s" if rate >= 100 else f"{rate:.3g}/s"


def show_count(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def show_list(items: Sequence[str]) -> str:
    """a, b and c"""
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def escape_controls(text: str) -> str:
    """Text that cannot move the cursor or recolour a terminal."""
    return _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text)


def command(verb: str, place: object) -> str:
    """A command on a study folder, ready to paste into a shell."""
    return f"gearstudy {verb} {shlex.quote(str(place))}"


def resume_call(folder: object, *switches: str) -> str:
    """The command or the Python call that goes on with a study. `switches` are arguments set to True."""
    options = [option(name, True) for name in switches]
    if in_command():
        return " ".join([command("resume", folder), *options])
    return f"resume({', '.join([repr(str(folder)), *options])})"
