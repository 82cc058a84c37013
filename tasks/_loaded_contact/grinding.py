"""The flank modifications as a table for a grinder or a measuring machine."""

import math
from collections.abc import Iterator

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Table
from gearstudy.tasks._loaded_contact.declaration import ContactInputs
from gearstudy.tasks._loaded_contact.members import Member, stage_of
from gearstudy.tasks._loaded_contact.modification import MICROMETRE, modification_of

_STEPS = 40
_COLUMNS = (
    *("member", "trace", "diameter (mm)", "roll length (mm)", "roll angle (degrees)", "face position (mm)"),
    *("removal transverse (um)", "removal normal (um)"),
)
_NOTE = (
    "Each member's loaded flank has a profile trace, from the start of its active profile to its tip, and a "
    "lead trace, from the end of the face at which a helical tooth first touches. Take off the sum of the "
    "two. Each counts from its highest point: in the transverse plane, as in ISO 1328, and along the normal."
)


def grinding_table(design: ContactInputs) -> Table:
    rows = [row for member in stage_of(design).members for row in _rows(design, member)]
    return Table(dict(zip(_COLUMNS, zip(*rows, strict=True), strict=True)), _NOTE)


def _stations(start: float, end: float, *reliefs: tuple[float, float]) -> Floats:
    """Equal steps, and ten more along each relief, so that straight lines between them follow the flank."""
    finer = [np.linspace(low, high, 11).clip(start, end) for low, high in reliefs]
    return np.unique(np.concatenate([np.linspace(start, end, _STEPS + 1), *finer]).round(4))


def _rows(design: ContactInputs, member: Member) -> Iterator[tuple[float | str, ...]]:
    gear, modification, width = member.gear, modification_of(design, member.name), design.face_width
    start, tip = float(member.start_roll), float(gear.tip_roll)
    tip_reliefs = [(tip - modification.tip_relief_length, tip)] if modification.tip_relief else []
    end = modification.end_relief_length * width
    end_reliefs = [(0, end), (width - end, width)] if modification.end_relief else []
    rolls, places = _stations(start, tip, *tip_reliefs), _stations(0, width, *end_reliefs)

    def removals(removal: Floats) -> list[tuple[float, float]]:
        depths = ((removal - removal.min()) / MICROMETRE).tolist()
        return [(round(depth, 3), round(depth * math.cos(gear.system.beta_b), 3)) for depth in depths]

    for roll, depths in zip(rolls.tolist(), removals(modification.profile(rolls, start, tip)), strict=True):
        diameter, angle = float(gear.diameter_at(roll)), math.degrees(2 * roll / gear.d_b)
        yield member.name, "profile", round(diameter, 4), roll, round(angle, 4), "", *depths
    for place, depths in zip(places.tolist(), removals(modification.lead(places / width - 0.5)), strict=True):
        yield member.name, "lead", "", "", "", place, *depths
