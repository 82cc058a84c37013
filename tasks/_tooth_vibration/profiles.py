"""The four tooth shapes, after Yahaya and others. Lengths are in tip radii.

Each gives the left half of the tooth on +y: from mid-space on the root circle, at φ = -g with
g = π/z (the point R), to the tooth's axis on the tip circle, A = i. It is tangent to both circles.
"""

import cmath
import math

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.bisection import zero_of
from gearstudy.tasks._geometry.circle import circle, full_round_radius
from gearstudy.tasks._geometry.curves import Arc, Piece, arc_about, cubic
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.polar import cross, from_polar
from gearstudy.tasks._tooth_vibration.declaration import GearDesign

TIP = 1j
# The pitch circle of standard proportions: a dedendum of 1.25 in a depth of 2.25.
PITCH_HEIGHT = 5 / 9


def half_tooth(design: GearDesign) -> list[Piece]:
    shape = {"s": _s_curve, "c": _c_curve, "arcs": _arcs, "involute": _involute}[design.profile]
    return shape(design, design.root_radius / design.tip_radius, math.pi / design.teeth)


def tangent_radius(rf: float, g: float, ratio: float = 1) -> float:
    """ρ of a root arc through R that touches a tip arc of radius c ρ through A, where c is `ratio`:

    2c (1 - cos g) ρ² + 2 [(cos g - rf) + c (1 - rf cos g)] ρ = |A - R|².
    """
    square = 2 * ratio * (1 - math.cos(g))
    linear = math.cos(g) - rf + ratio * (1 - rf * math.cos(g))
    chord = abs(TIP - complex(from_polar(rf, -g)))
    return chord**2 / (linear + math.sqrt(linear**2 + square * chord**2))


def _arcs(design: GearDesign, rf: float, g: float) -> list[Piece]:
    ratio = design.tip_rounding / design.root_rounding
    rho = tangent_radius(rf, g, ratio)
    root, lower, upper = from_polar(rf, -g), from_polar(rf + rho, -g), from_polar(1 - ratio * rho, 0)
    joint = lower + (upper - lower) / (1 + ratio)
    return [_arc(lower, root, joint), _arc(upper, joint, TIP, clockwise=True)]


def _arc(centre: complex, start: complex, end: complex, *, clockwise: bool = False) -> Arc:
    sweep = cmath.phase((end - centre) / (start - centre))
    return arc_about(centre, start, -(-sweep % math.tau) if clockwise else sweep % math.tau)


def _s_curve(design: GearDesign, rf: float, g: float) -> list[Piece]:
    """One cubic with the curvature 1/r0 at R and -1/r1 at A. Its end speeds a and b solve

    a²/r0 = 6 (cos g - rf) + 2 b sin g,   b²/r1 = 6 (1 - rf cos g) - 2 a sin g.
    """
    r0, r1 = (factor * tangent_radius(rf, g) for factor in (design.root_rounding, design.tip_rounding))
    greatest = 3 * (1 - rf * math.cos(g)) / math.sin(g)

    def tip_speed(a: float) -> float:
        return math.sqrt(2 * r1 * math.sin(g) * (greatest - a))

    def excess(a: float) -> float:
        return a**2 / r0 - 6 * (math.cos(g) - rf) - 2 * tip_speed(a) * math.sin(g)

    if not excess(0) < 0 < excess(greatest):
        remedy = "Raise tip_rounding" if excess(0) >= 0 else "Lower root_rounding"
        raise InvalidDesign(
            f"No S curve has the end curvatures of root_rounding = {design.root_rounding:g} and "
            f"tip_rounding = {design.tip_rounding:g} on this gear. {remedy} or deepen the teeth."
        )
    a = zero_of(excess, 0, greatest)
    return [cubic(from_polar(rf, -g), TIP, cmath.rect(a, g), tip_speed(a))]


def _c_curve(design: GearDesign, rf: float, g: float) -> list[Piece]:
    """Two cubics that each bend one way, joined at a quarter pitch from the tooth's axis."""
    joint = from_polar(rf + design.joint_height * (1 - rf), -g / 2)
    along = from_polar(1, math.radians(design.joint_angle) - g / 2)
    lower = _bend(
        from_polar(rf, -g), joint, cmath.rect(1, g), along, design.root_blend, design.lower_joint_blend
    )
    upper = _bend(joint, TIP, along, 1, design.upper_joint_blend, design.tip_blend)
    if lower is None or upper is None:
        raise InvalidDesign(
            f"With joint_angle = {design.joint_angle:g} degrees and joint_height = {design.joint_height:g}, "
            f"the end tangents of the C tooth's {'upper' if lower else 'lower'} curve do not meet between "
            "its ends. Change them (most often, lower joint_angle), or the tooth depth."
        )
    return [lower, upper]


def _bend(start: complex, end: complex, t0: complex, t1: complex, f0: float, f1: float) -> Piece | None:
    """The Said-Ball cubic whose inner control points both lie where the unit tangents t0 and t1 meet.

    That is k from its start and h from its end. Then 3 - λ1 = λ0²/(3 f0) and 3 - λ0 = λ1²/(3 f1).
    """
    if (turn := cross(t0, t1)) == 0:
        return None
    k, h = cross(end - start, t1) / turn, cross(t0, end - start) / turn
    if k <= 0 or h <= 0:
        return None

    def lambda1(lambda0: float) -> float:
        return 3 - lambda0**2 / (3 * f0)

    lambda0 = zero_of(lambda x: 3 - x - lambda1(x) ** 2 / (3 * f1), 0, 3 * math.sqrt(f0))
    return cubic(start, end, lambda0 * k * t0, lambda1(lambda0) * h * t1)


def _involute(design: GearDesign, rf: float, g: float) -> list[Piece]:
    """Root land, circular fillet, a radial line below the base circle, involute, tip land."""
    pitch_radius = rf + PITCH_HEIGHT * (1 - rf)
    module = 2 * pitch_radius / design.teeth
    addendum, dedendum = (1 - pitch_radius) / module, (pitch_radius - rf) / module
    gear = Gear(design.teeth, math.radians(design.pressure_angle), 0, addendum, dedendum)
    remedy = (
        f"Lower pressure_angle = {design.pressure_angle:g} degrees, or make the teeth shallower or fewer."
    )
    if gear.tip_thickness <= 0:
        raise InvalidDesign(f"The involute teeth come to a point below the tip circle. {remedy}")
    try:
        radius = design.fillet_share * full_round_radius(gear)
    except InvalidDesign:
        raise InvalidDesign(f"The involute teeth leave no space at the root circle. {remedy}") from None
    fillet = circle(gear, radius)
    if fillet.form_radius >= gear.tip_radius:
        raise InvalidDesign(
            f"The fillet, of radius {radius * module * design.tip_radius:.4g} mm, reaches the tip circle and "
            f"leaves no flank. Lower fillet_share = {design.fillet_share:g} or deepen the teeth."
        )
    return [piece.mirrored(module) for piece in reversed(fillet.half_pitch())]
