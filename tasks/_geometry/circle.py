"""Fillets that are one circle, touching the flank and the root circle."""

import cmath
import math

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.curves import Arc
from gearstudy.tasks._geometry.fillet import Fillet, fitted_radius
from gearstudy.tasks._geometry.gear import Gear


def circle(gear: Gear, radius: float | None = None) -> Fillet:
    """A circle of this radius c, or else the full round. Inside the base circle the flank is radial."""
    root, c = gear.root_radius, circle_radius(gear, radius)
    touch_radius = math.sqrt(root * (root + 2 * c))  # if it touches the radial line
    form_roll = max(gear.roll(root + c) - c, 0.0)
    start, normal = gear.flank_point(form_roll), gear.flank_normal(form_roll)
    heading = cmath.phase(normal) - math.pi / 2
    radial = Arc(start, heading, 0.0, max(gear.base_radius - touch_radius, 0.0))
    start -= 1j * normal * radial.length
    center = start + c * normal
    turn = -math.atan2(center.real, center.imag) - heading
    return Fillet(gear, form_roll, [radial, Arc(start, heading, 1 / c, c * turn)])


def circle_radius(gear: Gear, asked: float | None) -> float:
    largest = full_round_radius(gear)
    return largest if asked is None else fitted_radius("fillet_radius", asked, largest)


def full_round_radius(gear: Gear) -> float:
    """The radius of the circle whose centre is on mid-space."""
    root = gear.root_radius
    if gear.angle_at_roll(gear.roll(root)) >= gear.mid_space - 1e-9:
        raise InvalidDesign(
            f"Neighbouring flanks meet above the root circle, with dedendum = {gear.dedendum:g} and "
            f"pressure_angle = {math.degrees(gear.pressure_angle):g}. Lower either."
        )
    gap = gear.mid_space - gear.base_half_angle
    c = root * math.sin(gap) / (1 - math.sin(gap))
    if gap > 0 and root * (root + 2 * c) <= gear.base_radius**2:
        return c
    # The centre is at r_b/cos γ, with sec γ - tan γ + γ = gap + r_d/r_b. That is convex and rising in γ.
    gamma = math.pi / 2
    for _ in range(50):
        sine = math.sin(gamma)
        step = (math.cos(gamma) / (1 + sine) + gamma - gap - root / gear.base_radius) * (1 + sine) / sine
        gamma -= step
        if abs(step) < 1e-13:
            break
    return gear.base_radius / math.cos(gamma) - root
