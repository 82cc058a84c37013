"""The curve that the tip of a rack cutter leaves on a gear, and where that curve meets the involute."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.involute import half_angle
from gearstudy.tasks._geometry.polar import polar_angle

STANDARD_TOOL_RADIUS = 0.38

# A convex cutter tip. At each angle β (α to π/2) between its normal and the datum line it gives u, the
# distance along that line from the gear tooth's axis; h, the depth beyond it; and ρ, the radius of curvature.
# It starts on the cutter's flank and ends at h = h_f, with dh = ρ cos β dβ and du = ρ sin β dβ.
CutterTip = Callable[[Floats], tuple[Floats, Floats, Floats | float]]

# A slight undercut meets the involute very near β = α, so the first search for it is geometric.
_FIRST_SEARCH = np.concatenate([[0.0], np.geomspace(1e-11, 1, 63)])
_LATER_SEARCH = np.linspace(0, 1, 65)


class FormPoint(NamedTuple):
    """Where the involute ends."""

    roll: float
    beta: float  # of the cutter's point that cuts it
    undercut: bool


def cutter_flank(gear: Gear, depth: float) -> float:
    """u of the cutter's straight flank: π/4 - thinning/2 + h tan α. Its tooth's centre line is u = π/2."""
    return math.pi / 4 - gear.thinning / 2 + depth * math.tan(gear.pressure_angle)


def round_tip(gear: Gear, radius: float) -> CutterTip:
    center_depth = gear.dedendum - radius
    center = cutter_flank(gear, center_depth) + radius / math.cos(gear.pressure_angle)
    return lambda beta: (center - radius * np.cos(beta), center_depth + radius * np.sin(beta), radius)


def form_point(gear: Gear, tip: CutterTip) -> FormPoint:
    """L_form = r sin α - (h - x)/sin α, with h where the tip leaves the flank. Below 0 there is undercut."""
    alpha = gear.pressure_angle
    depth = float(tip(np.array([alpha]))[1][0])
    roll = gear.radius * math.sin(alpha) - (depth - gear.shift) / math.sin(alpha)
    if roll >= 0:
        return FormPoint(roll, alpha, undercut=False)
    beta = _undercut_angle(gear, tip)
    return FormPoint(gear.roll(abs(envelope(gear, tip, np.array([beta]))[0][0])), beta, undercut=True)


def cut_point(r: Any, u: Floats, depth: Floats, beta: Floats) -> tuple[Points, Floats, Floats]:
    """Where a point of the cutter, `depth` below the rolling line, cuts a gear of radius r; with l and θ.

    It cuts when its normal passes through the pitch point, at the distance l = depth/sin β. The gear has then
    turned by θ = (u + l cos β)/r.
    """
    reach = depth / np.sin(beta)
    aside = reach * np.cos(beta)
    turn = (u + aside) / r
    return (1j * (r - depth) - aside) * np.exp(-1j * turn), reach, turn


def involute_stock(point: Points, base_radius: Any, base_half_angle: Any) -> Any:
    """Positive at a point that spares the involute: one outside both the tooth and the base circle."""
    radius = abs(point)
    return np.minimum(
        polar_angle(point) - half_angle(radius, base_radius, base_half_angle), radius - base_radius
    )


def envelope(gear: Gear, tip: CutterTip, beta: Floats) -> tuple[Points, Floats, Floats, Floats]:
    """The points cut, with their heading, ds/dβ and curvature.

    With l and θ of `cut_point`, θ' = (ρ - l)/(r sin β), ds/dβ = ρ - l θ', and the fillet's
    normal is at the angle β - θ.
    """
    r, (u, h, rho) = gear.radius, tip(beta)
    point, reach, turn = cut_point(r, u, h - gear.shift, beta)
    turn_rate = (rho - reach) / (r * np.sin(beta))
    speed = rho - reach * turn_rate
    return point, beta - turn - math.pi / 2, speed, (1 - turn_rate) / speed


def _undercut_angle(gear: Gear, tip: CutterTip) -> float:
    """The β at which the envelope crosses the involute, or the base circle if rounding hides that."""
    low, high = gear.pressure_angle, math.pi / 2
    for shares in (_FIRST_SEARCH, _LATER_SEARCH, _LATER_SEARCH):
        beta = low + (high - low) * shares
        outside = involute_stock(envelope(gear, tip, beta)[0], gear.base_radius, gear.base_half_angle)
        after = int((outside[1:] <= 0).argmax()) + 1
        low, high = float(beta[after - 1]), float(beta[after])
    above, below = outside[after - 1 : after + 1].tolist()
    return float(low + (high - low) * above / (above - below)) if above > 0 >= below else high
