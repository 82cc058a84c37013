"""The line that says which defaults a design or a study rests on."""

from collections.abc import Mapping, Sequence
from typing import Any

from gearstudy.studies._quantities import show_quantity

# Of a task that names no key inputs.
_MOST_SHOWN = 8


def show_settings(values: Mapping[str, Any], units: Mapping[str, str]) -> str:
    shown = (f"{n}={show_quantity(v, units[n], 10)}" for n, v in values.items() if v is not None)
    return ", ".join(shown)


def show_defaults(
    defaults: Mapping[str, Any], units: Mapping[str, str], key_inputs: Sequence[str], task_name: str
) -> str:
    """The key inputs among `defaults`, and a count of the rest. Empty if there are none."""
    names = [name for name, value in defaults.items() if value is not None]
    chosen = [name for name in key_inputs if name in names] if key_inputs else names[:_MOST_SHOWN]
    rest = len(names) - len(chosen)
    if rest <= 1:
        return show_settings(defaults, units)
    shown = show_settings({name: defaults[name] for name in chosen}, units)
    counted = f"{shown} and {rest} more" if shown else f"{rest} minor ones"
    return f"{counted} (see `gearstudy tasks {task_name}`)"
