"""The transverse section of spur or helical teeth that a rack cutter, or a hob, generates.

A helical gear's section is that of a spur gear of the transverse module, cut by the rack's oblique section.
Lengths are in transverse modules.
"""

import math
from typing import Any

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.envelope import CutterTip, cutter_flank, envelope, form_point, involute_stock
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.outline import Curve, flank
from gearstudy.tasks._geometry.rack import cut_curve


def elliptic_tip(gear: Gear, width: float, depth: float, widening: float = 0.0) -> CutterTip:
    """A tip round cut obliquely, with the semi-axes `width` along the datum line and `depth` across it.

    It touches the cutter's flank, or stands out from it by `widening` along the datum line.
    """

    def support(beta: Floats | float) -> Floats:
        return np.hypot(width * np.cos(beta), depth * np.sin(beta))

    center_depth = gear.dedendum - depth
    alpha = gear.pressure_angle
    center = cutter_flank(gear, center_depth) + support(alpha) / math.cos(alpha) - widening

    def tip(beta: Floats) -> tuple[Floats, Floats, Floats]:
        reach = support(beta)
        u = center - width**2 * np.cos(beta) / reach
        h = center_depth + depth**2 * np.sin(beta) / reach
        return u, h, (width * depth) ** 2 / reach**3

    return tip


def hobbed_root(gear: Gear, tip: CutterTip) -> list[Curve]:
    """The fillet, from where the involute ends to the root circle."""
    return [_fillet(gear, tip, form_point(gear, tip).beta)]


def protuberance_root(gear: Gear, tip: CutterTip, angle: float) -> list[Curve]:
    """The same for a tip that stands out, and leads back to the cutter's flank at the pressure `angle`.

    The protuberance is a rack of its own. The gear keeps what neither it nor the main flank cuts away.
    """
    from scipy.optimize import brentq

    u, h, _ = tip(np.array([angle]))
    thinning = 2 * float(math.pi / 4 + h[0] * math.tan(angle) - u[0])
    addendum = gear.tip_radius - gear.radius - gear.shift
    relieved = Gear(gear.teeth, angle, gear.shift, addendum, gear.dedendum, thinning)
    form = form_point(relieved, tip)
    form_radius = math.hypot(form.roll, relieved.base_radius)

    def stock(radius: float) -> float:
        return float(relieved.half_angle(radius) - gear.half_angle(radius))

    if stock(form_radius) <= 0:
        if stock(gear.tip_radius) <= 0:
            raise InvalidDesign("The protuberance cuts away the whole involute. Lower protuberance.")
        crossing = brentq(stock, form_radius, gear.tip_radius)
        return [flank(relieved.half_angle, crossing, form_radius), _fillet(gear, tip, form.beta)]

    def outside(beta: Floats) -> Any:
        return involute_stock(envelope(gear, tip, beta)[0], gear.base_radius, gear.base_half_angle)

    # A slight protuberance cuts inside the involute only where its normal is that of the main flank.
    beta = np.union1d(np.linspace(form.beta, math.pi / 2, 257), max(gear.pressure_angle, form.beta))
    inside = int((outside(beta)[1:] <= 0).argmax()) + 1
    start = brentq(lambda at: outside(np.array([at]))[0], beta[inside - 1], beta[inside])
    return [_fillet(gear, tip, start)]


def _fillet(gear: Gear, tip: CutterTip, start: float) -> Curve:
    curve = cut_curve(gear, tip, start)
    return lambda t: curve(t).point.view(float).reshape(-1, 2)
