"""Whoever writes a diametral pitch thinks in inches, but a plain number is in mm."""

import logging
from collections.abc import Mapping
from typing import Any

from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.units import is_pitch, split_quantity

_log = logging.getLogger("gearstudy")


def warn_of_plain_lengths(task: Task[Any, Any], *sections: Mapping[str, Any]) -> None:
    """`sections` hold inputs as the user typed them."""
    read = ((name, split_quantity(str(value))) for section in sections for name, value in section.items())
    quantities = dict.fromkeys(
        (name, *quantity) for name, quantity in read if quantity and name in task.inputs
    )
    if not any(task.inputs[name].pitch and is_pitch(unit) for name, _, unit in quantities):
        return
    for name, size, unit in quantities:
        if size and not unit and task.inputs[name].unit == "mm":
            _log.warning(
                f"{name} = {size:g} is read in mm, though the module is a diametral pitch. "
                f'Write "{size:g} in" or "{size:g} mm".'
            )
