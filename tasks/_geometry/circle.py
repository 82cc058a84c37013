"""Fillets that are one circle, touching the flank and the root circle."""

import cmath
import math

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.bisection import zero_of
from gearstudy.tasks._geometry.curves import Arc
from gearstudy.tasks._geometry.fillet import Fillet, fitted_radius, on_both_sides
from gearstudy.tasks._geometry.gear import Gear

# Modules. No tooth space holds a larger circle.
_LARGEST = 4.0


def circle(gear: Gear, radius: float | None = None) -> Fillet:
    """A circle of this radius on each side, or else the full round."""
    c = circle_radius(gear, radius)
    return on_both_sides(gear, lambda side: _circle(side, c))


def _circle(gear: Gear, c: float) -> Fillet:
    """Inside an external gear's base circle the flank is radial."""
    root = gear.root_radius
    form_roll, radial_length = gear.roll(root + c) - c, 0.0
    if form_roll <= 0 and not gear.is_ring:
        form_roll, radial_length = 0.0, max(gear.base_radius - math.sqrt(root * (root + 2 * c)), 0.0)
    start, normal = gear.flank_point(form_roll), gear.flank_normal(form_roll)
    heading = cmath.phase(normal) - math.pi / 2
    radial = Arc(start, heading, 0.0, radial_length)
    start -= 1j * normal * radial.length
    center = start + c * normal
    turn = -float(gear.polar(center)[1]) - heading
    return Fillet(gear, form_roll, [radial, Arc(start, heading, 1 / c, c * turn)])


def circle_radius(gear: Gear, asked: float | None) -> float:
    largest = full_round_radius(gear)
    return largest if asked is None else fitted_radius("fillet_radius", asked, largest)


def full_round_radius(gear: Gear) -> float:
    """The radius of the one circle that touches both flanks and the root circle."""
    root = gear.root_radius
    if _overlap(gear, 0.0) >= -1e-9:
        raise InvalidDesign(
            f"Neighbouring flanks meet above the root circle, with dedendum = {gear.dedendum:g} and "
            f"pressure_angle = {math.degrees(gear.pressure_angle):g}. Lower either."
        )
    if gear.is_ring or gear.two_sided:
        return zero_of(lambda c: _overlap(gear, c), 0.0, _LARGEST)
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


def _overlap(gear: Gear, c: float) -> float:
    """The angle by which the centres of the two sides' circles of radius c have passed each other."""
    excess = _center_angle(gear, c) + _center_angle(gear.opposite, c) - 2 * gear.mid_space
    return -excess if gear.is_ring else excess


def _center_angle(gear: Gear, c: float) -> float:
    """φ_c = ψ(r_d + c) + c/r_b, as the centre is on a parallel involute; or else beside the radial line."""
    center_roll = gear.roll(gear.root_radius + c)
    if gear.is_ring or center_roll > c:
        return gear.angle_at_roll(center_roll) + c / gear.base_radius
    return gear.base_half_angle + math.asin(c / (gear.root_radius + c))
