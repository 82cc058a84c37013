"""The path of contact, for numbers and arrays alike.

A place on the line of action is a roll length of the first gear: its distance from that gear's base circle.
"""

from typing import Any, NamedTuple

import numpy as np

# From a contact ratio of 2 no tooth is ever alone. ISO 6336-3:2019 then puts this share of the load on one.
SHARED_LOAD = 0.7


class ContactPath(NamedTuple):
    start: Any  # L_1
    end: Any  # L_2
    ratio: Any  # ε = (L_2 - L_1)/p_b


def contact_path(
    line_of_action: Any, base_pitch: Any, tip_rolls: tuple[Any, Any], form_rolls: tuple[Any, Any]
) -> ContactPath:
    """Contact lasts while both gears have an involute: each from its own form roll length to its tip's."""
    start = np.maximum(form_rolls[0], line_of_action - tip_rolls[1])
    end = np.minimum(tip_rolls[0], line_of_action - form_rolls[1])
    return ContactPath(start, end, (end - start) / base_pitch)
