"""Fillets that are one circle, touching the flank and the root circle."""

import cmath
import math

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.curves import Arc
from gearstudy.tasks._geometry.fillet import Fillet, fitted_radius, on_both_sides
from gearstudy.tasks._geometry.gear import Gear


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
    """The radius of the one circle that touches both flanks and the root circle: Σ φ_c = 2π/z, by Newton."""
    c = 0.0
    for _ in range(50):
        own = _center_angle(gear, c)
        other = _center_angle(gear.opposite, c) if gear.two_sided else own
        room = 2 * gear.mid_space - own[0] - other[0]
        if c == 0 and room * math.copysign(1, gear.teeth) <= 2e-9:
            raise InvalidDesign(
                f"Neighbouring flanks meet above the root circle, with dedendum = {gear.dedendum:g} and "
                f"pressure_angle = {math.degrees(gear.pressure_angle):g}. Lower either."
            )
        step = room / (own[1] + other[1])
        c += step
        if abs(step) < 1e-11:
            break
    return c


def _center_angle(gear: Gear, c: float) -> tuple[float, float]:
    """φ_c and dφ_c/dc. The centre lies c from the radial line, or on an involute parallel to the flank."""
    radius = gear.root_radius + c
    roll = gear.roll(radius)
    if gear.is_ring or roll > c:
        return gear.angle_at_roll(roll) + c / gear.base_radius, (1 - roll / radius) / gear.base_radius
    return gear.base_half_angle + math.asin(c / radius), gear.root_radius / radius / math.sqrt(
        radius**2 - c**2
    )
