"""The transverse outline of a member, as its cutter leaves it, in mm.

The member's centre is the origin, and one of its teeth lies on the +y axis, in a ring too.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._gear_pair.members import Member, Stage, cutter_teeth
from gearstudy.tasks._geometry import hobbing
from gearstudy.tasks._geometry.cylindrical import centers_of
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.involute import half_angle
from gearstudy.tasks._geometry.outline import Curve, arc, flank, flatten, scaled, whole_gear
from gearstudy.tasks._geometry.shaping import PinionCutter

# The rating needs no angle for a protuberance, so the task has none. This share of α is usual.
_PROTUBERANCE_ANGLE_SHARE = 0.5
# Of the tip radius that the rating takes for a ring's cutter.
_LEAST_CORNER_SCALE = 0.5
# Modules. Anything shorter is rounding error.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class ToothOutline:
    """`half_pitch` holds the smooth pieces from the middle of a tip, clockwise, to mid-space.

    The involute ends at `form_diameter`. `cutter` describes the tool, and `warnings` say where the outline
    falls short of the rated teeth.
    """

    teeth: int
    half_pitch: list[Curve]
    form_diameter: float
    root_diameter: float
    cutter: str
    warnings: list[str]

    def polyline(self, tolerance: float) -> Floats:
        """The vertices of the whole gear, clockwise, within `tolerance` mm."""
        return whole_gear(flatten(self.half_pitch, tolerance), self.teeth)


class _Root(NamedTuple):
    """From where the involute ends to the root circle, in transverse modules."""

    pieces: list[Curve]
    cutter: str
    warnings: list[str]


def tooth_outline(stage: Stage, member: Member) -> ToothOutline:
    """For a stage of one valid design."""
    gear, teeth = member.gear, round(abs(member.gear.z.item()))
    root, cutter, warnings = _shaped_root(stage, member) if member.ring else _hobbed_root(stage, member)
    root = [scaled(piece, gear.system.m_t.item()) for piece in root]
    tip_radius, base_radius = abs(gear.d_a.item()) / 2, abs(gear.d_b.item()) / 2
    sign = -1 if member.ring else 1

    def involute(radius: Any) -> Any:
        return sign * half_angle(radius, base_radius, gear.psi_b.item())

    points = np.concatenate([piece(np.linspace(0, 1, 129)) for piece in root])
    radii, angles = np.hypot(*points.T), np.arctan2(*points.T)
    if sign * (tip_radius - radii[0]) <= 0 or angles.min() <= 0:
        harm = "cuts through its teeth" if angles.min() <= 0 else "leaves no involute on its teeth"
        remedy = "Change cutter_teeth" if member.ring else "Raise its shift, or lower protuberance"
        raise InvalidDesign(f"The {member.name} has no outline: its cutter {harm}. {remedy}.")
    pieces = [arc(tip_radius, 0, involute(tip_radius)), flank(involute, tip_radius, radii[0]), *root]
    module = gear.system.m.item()
    if (math.pi / teeth - angles[-1]) * radii[-1] > _NEGLIGIBLE * module:
        pieces.append(arc(radii[-1], angles[-1], math.pi / teeth))
    active_diameter = abs(member.engagement.active_diameter.item())
    if sign * (2 * radii[0] - active_diameter) > 1e-4 * module:
        warnings.append(
            f"The involute ends at a diameter of {2 * radii[0]:.3f} mm, but the mate's tips work as far as "
            f"{active_diameter:.3f} mm."
        )
    return ToothOutline(teeth, pieces, float(2 * radii[0]), float(2 * radii[-1]), cutter, warnings)


def _hobbed_root(stage: Stage, member: Member) -> _Root:
    """In transverse modules, depths shrink by cos β, and widths along the datum line keep their number."""
    gear, system = member.gear, member.gear.system
    alpha, cos_beta = system.alpha.item(), math.cos(system.beta.item())
    shift = gear.x_E.item() * cos_beta
    addendum = ((gear.d_a - gear.d) / (2 * system.m_t)).item() - shift
    section = Gear(gear.z.item(), system.alpha_t.item(), shift, addendum, gear.h_f.item() * cos_beta)
    radius = member.root.tool_radius.item()
    widening = (stage.design.protuberance / system.m).item() / math.cos(alpha)
    tip = hobbing.elliptic_tip(section, radius, radius * cos_beta, widening)
    cutter = f"The root is that of a rack with a tip radius of {radius:.4g} modules"
    if widening < _NEGLIGIBLE:
        return _Root(hobbing.hobbed_root(section, tip), f"{cutter}.", [])
    angle = _PROTUBERANCE_ANGLE_SHARE * alpha
    root = hobbing.protuberance_root(section, tip, math.atan(math.tan(angle) / cos_beta))
    cutter += f", and a protuberance whose flank is taken at {math.degrees(angle):.4g} degrees."
    return _Root(root, cutter, [])


def _shaped_root(stage: Stage, member: Member) -> _Root:
    """The root that reaches the reported diameter, which is a rack's.

    In a shifted ring, a pinion cutter of the same addendum stops short of that. So the cutter is lengthened,
    unless that leaves too little of its tip.
    """
    gear, system = member.gear, member.gear.system
    m_t, cos_beta = system.m_t.item(), math.cos(system.beta.item())
    z, z0 = -gear.z.item(), cutter_teeth(stage.design, stage.pair).item()
    with np.errstate(invalid="ignore"):
        cutting = centers_of(system, z0, gear.z, 0, gear.x_E, np.nan)
    distance = -cutting.a.item() / m_t
    if math.isnan(distance):
        raise InvalidDesign(f"A cutter of {z0:g} teeth cannot mesh with this ring. Lower cutter_teeth.")
    radius = member.root.tool_radius.item()

    def cutter_with(addendum: float) -> PinionCutter:
        return PinionCutter(
            z0, system.alpha_t.item(), z0 / 2 + addendum * cos_beta, radius, radius * cos_beta
        )

    addendum = (-gear.d_f.item() / (2 * m_t) - distance - z0 / 2) / cos_beta
    shortfall = (addendum - gear.h_f.item()) * system.m.item()
    try:
        cutter: PinionCutter | None = cutter_with(addendum)
    except InvalidDesign:
        cutter = None
    warnings = []
    if cutter is None or cutter.corner_scale < _LEAST_CORNER_SCALE:
        addendum = gear.h_f.item()
        cutter = cutter_with(addendum)
        clearance = stage.pinion.engagement.tip_clearance.item() - shortfall
        warnings.append(
            f"The root lies {shortfall:.3g} mm short of the reported one, which the cutter would reach only "
            f"with a sharp tip. That leaves the pinion's tips a clearance of {clearance:.3g} mm."
        )
    if cutter.corner_scale < 0.99:
        warnings.append(
            f"The cutter's tip has no room for the rated radius of {radius:.4g}, so this root is weaker than "
            "computed. "
            "Raise cutter_teeth, or lower gear_dedendum or gear_tool_radius."
        )
    description = (
        f"The root is that of a pinion cutter of {z0:g} teeth, with an addendum of {addendum:.4g} modules "
        f"and a tip radius of {cutter.corner_scale * radius:.4g}."
    )
    # The cutter has no involute for a tip that lies before the start of their line of action.
    if -gear.tip_roll.item() / m_t < distance * math.sin(cutting.alpha_w.item()):
        warnings.append(f"A cutter of {z0:g} teeth would trim the ring's tips, which are drawn whole.")
    return _Root([cutter.ring_fillet(z, distance)], description, warnings)
