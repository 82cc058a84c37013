"""Fillets that a rack cutter, or a hob, generates."""

import math
from collections.abc import Callable

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.curves import Piece, Trace
from gearstudy.tasks._geometry.envelope import (
    STANDARD_TOOL_RADIUS,
    CutterTip,
    cutter_flank,
    envelope,
    form_point,
    round_tip,
)
from gearstudy.tasks._geometry.fillet import Fillet, fitted_radius
from gearstudy.tasks._geometry.gear import Gear


def largest_tip(gear: Gear) -> float:
    """ρ_max, of a cutter that is not pointed."""
    if (largest := gear.largest_tool_radius) <= 0:
        deepest = (math.pi / 2 - cutter_flank(gear, 0)) / math.tan(gear.pressure_angle)
        raise InvalidDesign(
            f"The cutter is pointed: at pressure_angle = {math.degrees(gear.pressure_angle):g} its flanks "
            f"meet {deepest:.4f} modules deep, short of dedendum = {gear.dedendum:g}. Lower either."
        )
    return largest


def tip_radius(gear: Gear, asked: float | None) -> float:
    """Of a round tip: by default the standard one, or the largest that fits if that is less."""
    largest = largest_tip(gear)
    if asked is None:
        return min(STANDARD_TOOL_RADIUS, largest)
    return fitted_radius("tool_radius", asked, largest)


def trochoid(gear: Gear, tool_radius: float | None = None) -> Fillet:
    """The fillet of a round tip."""
    radius = tip_radius(gear, tool_radius)
    return rack_cut(gear, round_tip(gear, radius), tool_radius=radius)


def rack_cut(gear: Gear, tip: CutterTip, *, tool_radius: float | None = None, intervals: int = 128) -> Fillet:
    """The envelope of `tip` as the cutter rolls on the reference circle."""
    form = form_point(gear, tip)
    piece = Piece(cut_curve(gear, tip, form.beta), intervals, smooth=tool_radius is not None)
    if not piece.table.speed.min() > 0:
        raise InvalidDesign("The cutter's tip is so flat that it undercuts its own fillet. Make it rounder.")
    return Fillet(gear, form.roll, [piece], hobbed=True, undercut=form.undercut, tool_radius=tool_radius)


def cut_curve(gear: Gear, tip: CutterTip, start: float) -> Callable[[Floats], Trace]:
    """The envelope from β = `start` (t = 0) to the root circle (t = 1)."""
    # With cot β = sinh w, equal steps of w are far more even along the fillet than equal steps of β.
    span = math.asinh(1 / math.tan(start))

    def curve(t: Floats) -> Trace:
        w = span - span * t
        point, heading, speed, curvature = envelope(gear, tip, np.arctan2(1, np.sinh(w)))
        return Trace(point, heading, speed * span / np.cosh(w), curvature)

    return curve
