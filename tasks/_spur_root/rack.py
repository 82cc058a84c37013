"""Fillets that a rack cutter, or a hob, generates."""

import math
from collections.abc import Callable

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._spur_root.fillet import Fillet, Piece, Trace, fitted_radius, steps
from gearstudy.tasks._spur_root.pair import Pair, polar_angle

STANDARD_TOOL_RADIUS = 0.38

# A convex cutter tip. At each angle β (α to π/2) between its normal and the datum line it gives u, the
# distance along that line from the gear tooth's axis; h, the depth beyond it; and ρ, the radius of curvature.
# It starts on the cutter's flank and ends at h = h_f, with dh = ρ cos β dβ and du = ρ sin β dβ.
CutterTip = Callable[[Floats], tuple[Floats, Floats, Floats | float]]

# A slight undercut meets the involute very near β = α, so the first search for it is geometric.
_FIRST_SEARCH = np.concatenate([[0.0], np.geomspace(1e-11, 1, 63)])


def cutter_flank(pair: Pair, depth: float) -> float:
    """u of the cutter's straight flank: π/4 - thinning/2 + h tan α. Its tooth's centre line is u = π/2."""
    return math.pi / 4 - pair.gear.thinning / 2 + depth * math.tan(pair.pressure_angle)


def largest_tip(pair: Pair) -> float:
    """ρ_max, of a cutter that is not pointed."""
    if (largest := pair.largest_tool_radius) <= 0:
        deepest = (math.pi / 2 - cutter_flank(pair, 0)) / math.tan(pair.pressure_angle)
        raise InvalidDesign(
            f"The cutter is pointed: at pressure_angle = {math.degrees(pair.pressure_angle):g} its flanks "
            f"meet {deepest:.4f} modules deep, short of dedendum = {pair.dedendum:g}. Lower either."
        )
    return largest


def round_tip(pair: Pair, radius: float) -> CutterTip:
    alpha = pair.pressure_angle
    center_depth = pair.dedendum - radius
    center = cutter_flank(pair, center_depth) + radius / math.cos(alpha)
    return lambda beta: (center - radius * np.cos(beta), center_depth + radius * np.sin(beta), radius)


def trochoid(pair: Pair, tool_radius: float | None = None) -> Fillet:
    """The fillet of a round tip: by default the standard one, or the largest that fits if that is less."""
    largest = largest_tip(pair)
    if tool_radius is None:
        radius = min(STANDARD_TOOL_RADIUS, largest)
    else:
        radius = fitted_radius("tool_radius", tool_radius, largest)
    return rack_cut(pair, round_tip(pair, radius), tool_radius=radius)


def rack_cut(pair: Pair, tip: CutterTip, *, tool_radius: float | None = None, intervals: int = 128) -> Fillet:
    """The envelope of `tip` as the cutter rolls on the reference circle."""
    gear, start = pair.gear, pair.pressure_angle
    depth = float(tip(np.array([start]))[1][0])
    form_roll = gear.radius * math.sin(start) - (depth - gear.shift) / math.sin(start)
    if undercut := form_roll < 0:
        start = _undercut_angle(pair, tip)
        form_roll = gear.roll(abs(_envelope(pair, tip, np.array([start])).point[0]))
    # With cot β = sinh w, equal steps of w are far more even along the fillet than equal steps of β.
    span = math.asinh(1 / math.tan(start))

    def curve(t: Floats) -> Trace:
        w = span - span * t
        point, heading, speed, curvature = _envelope(pair, tip, np.arctan2(1, np.sinh(w)))
        return Trace(point, heading, speed * span / np.cosh(w), curvature)

    piece = Piece(curve, intervals, smooth=tool_radius is not None)
    if not piece.table.speed.min() > 0:
        raise InvalidDesign("The cutter's tip is so flat that it undercuts its own fillet. Make it rounder.")
    return Fillet(pair, form_roll, [piece], undercut=undercut, tool_radius=tool_radius)


def _envelope(pair: Pair, tip: CutterTip, beta: Floats) -> Trace:
    """The points cut, with β as the parameter.

    A point cuts when its normal passes through the pitch point, at the distance l = (h - x)/sin β. The gear
    has then turned by θ = (u + l cos β)/r. So θ' = (ρ - l)/(r sin β), ds/dβ = ρ - l θ', and the fillet's
    normal is at the angle β - θ.
    """
    r, (u, h, rho) = pair.gear.radius, tip(beta)
    sine = np.sin(beta)
    reach = (h - pair.gear.shift) / sine
    aside = reach * np.cos(beta)
    turn, turn_rate = (u + aside) / r, (rho - reach) / (r * sine)
    point = (1j * (r + pair.gear.shift - h) - aside) * np.exp(-1j * turn)
    speed = rho - reach * turn_rate
    return Trace(point, beta - turn - math.pi / 2, speed, (1 - turn_rate) / speed)


def _undercut_angle(pair: Pair, tip: CutterTip) -> float:
    """The β at which the envelope crosses the involute, or the base circle if rounding hides that."""
    gear, low, high = pair.gear, pair.pressure_angle, math.pi / 2
    for shares in (_FIRST_SEARCH, steps(64), steps(64)):
        beta = low + (high - low) * shares
        point = _envelope(pair, tip, beta).point
        radius = abs(point)
        outside = np.minimum(polar_angle(point) - gear.half_angle(radius), radius - gear.base_radius)
        after = int((outside[1:] <= 0).argmax()) + 1
        low, high = float(beta[after - 1]), float(beta[after])
    above, below = outside[after - 1 : after + 1].tolist()
    return float(low + (high - low) * above / (above - below)) if above > 0 >= below else high
