"""The nominal root stress of ISO 6336-3, method B, read off any fillet."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._geometry.curves import Piece, Trace
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Contact
from gearstudy.tasks._rating.bending import form_factor, stress_correction_factor

# The heading of a tangent at 30° to the tooth's axis, and at a ring's 60°.
_CRITICAL, _RING_CRITICAL = -math.pi / 3, -math.pi / 6


class IsoFactors(NamedTuple):
    form: float
    stress_correction: float
    stress: float  # in units of F/(b m)


def iso_factors(gear: Gear, pieces: Sequence[Piece], contact: Contact) -> IsoFactors:
    """`pieces` are the fillet's. Y_F includes the share of the load that the tooth carries."""
    section = _critical_section(pieces, _RING_CRITICAL if gear.is_ring else _CRITICAL)
    point, radius = complex(section.point[0]), 1 / max(float(section.curvature[0]), 1e-3)
    load_angle = cmath.phase(-contact.direction)
    chord, arm = 2 * point.real, gear.base_radius / math.cos(load_angle) - point.imag
    form = contact.share * float(form_factor(chord, arm, load_angle, gear.pressure_angle))
    correction = float(stress_correction_factor(chord, arm, chord / (2 * radius)))
    return IsoFactors(form, correction, math.cos(gear.pressure_angle) * form * correction)


def _critical_section(pieces: Sequence[Piece], heading: float) -> Trace:
    """The first point from the form point whose tangent has turned as far as this heading."""
    piece = next(piece for piece in pieces if piece.table.heading.max() >= heading)
    table, after = piece.table, int((piece.table.heading >= heading).argmax())
    if after == 0:
        return table
    low, high = table.heading[after - 1 : after + 1].tolist()
    width = float(piece.parameter[1])
    share = (heading - low) / (high - low)
    # Corrected by the heading's slope at the interval's start.
    slope = float(table.curvature[after - 1] * table.speed[after - 1]) * width / (high - low)
    share -= (slope - 1) * share * (1 - share)
    return piece.curve(np.array([(after - 1 + share) * width]))
