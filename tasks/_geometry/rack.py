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
    envelope,
    form_point,
    round_tip,
)
from gearstudy.tasks._geometry.fillet import Fillet, corner_radii, on_both_sides
from gearstudy.tasks._geometry.gear import Gear


def largest_tip(gear: Gear, other_corner: float | None = None) -> float:
    """ρ_max, of a cutter that is not pointed: beside this radius on the other corner, or else on both."""
    if gear.largest_tool_radius() <= 0:
        deepest = (math.pi / 2 + gear.thinning) / sum(map(math.tan, gear.angles))
        angles = " and ".join(f"{math.degrees(side.pressure_angle):g}" for side in gear.sides)
        raise InvalidDesign(
            f"The cutter is pointed: at pressure_angle = {angles} its flanks meet {deepest:.4f} modules "
            f"deep, short of dedendum = {gear.dedendum:g}. Lower either."
        )
    return gear.largest_tool_radius(other_corner)


def tip_radii(gear: Gear, asked: float | None, coast: float | None = None) -> tuple[float, float]:
    """Of the tip's two round corners: by default the standard radius, or the largest that fits."""
    return corner_radii(largest_tip(gear, coast), STANDARD_TOOL_RADIUS, asked, coast)


def trochoid(gear: Gear, tool_radius: float | None = None, coast_radius: float | None = None) -> Fillet:
    """The fillet of a tip with round corners."""
    radii = dict(zip(gear.sides, tip_radii(gear, tool_radius, coast_radius), strict=False))
    return on_both_sides(
        gear, lambda side: rack_cut(side, round_tip(side, radii[side]), tool_radius=radii[side])
    )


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
