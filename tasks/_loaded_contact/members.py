"""From the inputs to a pair that can exist, and the tables of its two members."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.rowwise import MEMBERS
from gearstudy.tasks._geometry.cylindrical import (
    CylindricalGear,
    CylindricalPair,
    Engagement,
    ToothSystem,
    centers_of,
    standard_tool_radius,
)
from gearstudy.tasks._geometry.envelope import form_point, round_tip
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._loaded_contact.declaration import ContactInputs
from gearstudy.tasks._loaded_contact.tables import Tables, VirtualGear, tables_of
from gearstudy.tasks._rating.duty import gear_teeth

USUAL_BORE = 0.6  # of the root diameter
_SMALLEST_BORE = 0.2
_WIDEST_FACE = 100  # modules
_ROUNDING = 1e-9


class _Cut(NamedTuple):
    """One member's own inputs."""

    addendum: float
    dedendum: float
    tool_radius: float | None
    tooth_thinning: float
    bore_diameter: float | None


class _Layout(NamedTuple):
    """The inputs that decide a stage. A search of flank modifications keeps them, and so finds it cached."""

    pinion_teeth: int
    ratio: float
    mate_teeth: int | None
    module: float
    pressure_angle: float
    helix_angle: float
    face_width: float
    profile_shift: float
    mate_profile_shift: float
    center_distance: float | None
    tip_alteration: float | None
    poisson_ratio: float


@dataclass(frozen=True)
class Member:
    """The "pinion" or the "gear". Its flank is active from `start_roll` to its tip."""

    name: str
    gear: CylindricalGear
    start_roll: float
    tables: Tables


@dataclass(frozen=True)
class Stage:
    """The pair with all that depends on neither the load nor the flank modifications."""

    pair: CylindricalPair
    members: tuple[Member, ...]
    tip_thickness: float  # the thinner top land, in modules
    tip_clearance: float  # the smaller, in modules


def stage_of(design: ContactInputs) -> Stage:
    layout = _Layout._make(getattr(design, name) for name in _Layout._fields)
    return cached_stage(layout, *(_Cut._make(design.own(m, name) for name in _Cut._fields) for m in MEMBERS))


@lru_cache(maxsize=64)
def cached_stage(layout: _Layout, *cuts: _Cut) -> Stage:
    m = layout.module
    if layout.face_width > _WIDEST_FACE * m:
        raise InvalidDesign(
            f"face_width = {layout.face_width:g} mm is more than {_WIDEST_FACE} modules of {m:g} mm. "
            "Lower face_width, or raise module."
        )
    with np.errstate(all="ignore"):
        pair = _pair(layout, *cuts)
    sides = list(zip(MEMBERS, (pair.pinion, pair.gear), pair.engagements, cuts, strict=True))
    for name, gear, engagement, _ in sides:
        _check_tip(name, gear, engagement)
    _check_contact_ratio(pair)
    virtuals = [_virtual_gear(*side) for side in sides]
    # Contact lines are kept up to a base pitch beyond either end of the path.
    neighbours = math.floor(pair.eps_gamma + 2 + _ROUNDING)
    members = tuple(
        Member(name, gear, engagement.start_roll, _tables(name, virtual, layout, neighbours))
        for (name, gear, engagement, _), virtual in zip(sides, virtuals, strict=True)
    )
    thickness = min(member.gear.tip_thickness() for member in members)
    clearance = min(engagement.tip_clearance for engagement in pair.engagements)
    return Stage(pair, members, float(thickness / m), float(clearance / m))


def _pair(layout: _Layout, pinion: _Cut, gear: _Cut) -> CylindricalPair:
    system = ToothSystem(layout.module, math.radians(layout.pressure_angle), math.radians(layout.helix_angle))
    z1, x1, a = layout.pinion_teeth, layout.profile_shift, layout.center_distance
    z2 = layout.mate_teeth or int(gear_teeth(np.asarray(z1), np.asarray(layout.ratio)))
    given_x2 = layout.mate_profile_shift if a is None else math.nan
    centers = centers_of(system, z1, z2, x1, given_x2, a or math.nan)
    if a is not None and not (centers.alpha_w > 0 and abs(centers.x2) <= 2):
        raise InvalidDesign(
            f"center_distance = {a:g} mm does not fit {z1} and {z2} teeth, which stand "
            f"{system.m_t * (z1 + z2) / 2:.5g} mm apart unshifted: no shift of the gear from -2 to 2 makes "
            "up for that. Change the teeth, module or helix_angle."
        )
    if not centers.alpha_w > 0:
        raise InvalidDesign(
            f"The pair has no working pressure angle: the shifts add up to {x1 + given_x2:.4g}, with {z1} "
            f"and {z2} teeth. Raise profile_shift or mate_profile_shift."
        )
    k = (
        float(centers.clearance_keeping_alteration)
        if layout.tip_alteration is None
        else layout.tip_alteration
    )

    def cut_gear(teeth: int, shift: float, cut: _Cut) -> CylindricalGear:
        return CylindricalGear(system, teeth, shift, cut.addendum + k, cut.dedendum, cut.tooth_thinning)

    gears = cut_gear(z1, x1, pinion), cut_gear(z2, float(centers.x2), gear)
    return CylindricalPair(*gears, centers, layout.face_width)


def _own(member: str, name: str) -> str:
    """The input that sets `name` for this member."""
    if member == "pinion":
        return name
    return "the gear's shift" if name == "profile_shift" else f"gear_{name}"


def _check_tip(name: str, gear: CylindricalGear, engagement: Engagement) -> None:
    if not gear.d_a > gear.d_b:
        raise InvalidDesign(
            f"The {name}'s tip circle lies inside its base circle, where there is no involute. "
            f"Raise {_own(name, 'profile_shift')} or {_own(name, 'addendum')}, or add teeth."
        )
    if engagement.tip_clearance < -_ROUNDING * gear.system.m:
        raise InvalidDesign(
            f"The {name}'s tips reach {-engagement.tip_clearance:.2g} mm into the mate's root. Lower "
            f"{_own(name, 'addendum')} or tip_alteration, or deepen the mate's dedendum."
        )


def _check_contact_ratio(pair: CylindricalPair) -> None:
    if not (pair.eps_alpha >= 0.5 and pair.eps_gamma >= 1):
        raise InvalidDesign(
            f"The transverse contact ratio is {pair.eps_alpha:.4g} and the total one {pair.eps_gamma:.4g}. "
            "They must be at least 0.5 and 1. Raise addendum or the teeth, or lower pressure_angle."
        )


def _virtual_gear(name: str, gear: CylindricalGear, engagement: Engagement, cut: _Cut) -> VirtualGear:
    """It has the real gear's heights above and below the reference circle."""
    m, x_E = gear.system.m, float(gear.x_E)
    addendum = float(gear.d_a - gear.d) / (2 * m) - x_E
    virtual = Gear(float(gear.z_n), gear.system.alpha, x_E, addendum, cut.dedendum)
    if not virtual.tip_half_angle > 0:
        raise InvalidDesign(
            f"The {name}'s teeth are pointed: their top land is {m * virtual.tip_thickness:.2g} mm. Lower "
            f"{_own(name, 'profile_shift')}, {_own(name, 'addendum')} or {_own(name, 'tooth_thinning')}."
        )
    tool_radius = _tool_radius(name, virtual, cut)
    bore_radius = virtual.root_radius * _bore_share(name, gear, cut)
    form_roll = form_point(virtual, round_tip(virtual, tool_radius)).roll
    start_radius = virtual.radius + (engagement.active_diameter - gear.d) / (2 * m)
    if engagement.start_roll <= 0 or start_radius < virtual.radius_at(form_roll):
        raise InvalidDesign(
            f"The mate's tips work in the {name}'s fillet or undercut, with {gear.z} teeth and a shift of "
            f"{gear.x:.4g}. Raise {_own(name, 'profile_shift')}, add teeth, lower "
            f"{_own(name, 'tool_radius')}, or shorten the mate's addendum."
        )
    return VirtualGear(virtual, gear.z, tool_radius, bore_radius)


def _tool_radius(name: str, virtual: Gear, cut: _Cut) -> float:
    """One that is at most 0.001 too large, as a rounded figure may be, is taken as the largest that fits."""
    largest = virtual.largest_tool_radius()
    radius = cut.tool_radius or float(standard_tool_radius(virtual.pressure_angle, cut.dedendum))
    if radius > largest + 0.001:
        fits = f"the largest that does is {largest:.4f}" if largest > 0 else "the tool is pointed"
        raise InvalidDesign(
            f"A tip radius of {radius:g} modules does not fit the {name}'s tool: {fits}. Lower "
            f"{_own(name, 'tool_radius')}, {_own(name, 'dedendum')} or pressure_angle."
        )
    return min(radius, largest)


def _bore_share(name: str, gear: CylindricalGear, cut: _Cut) -> float:
    """The bore's diameter over the root's."""
    root = float(gear.d_f)
    least, most = _SMALLEST_BORE * root, root - 2 * gear.system.m
    if most < least:
        raise InvalidDesign(
            f"The {name}'s root diameter of {root:.4g} mm leaves no room for a bore. Add teeth, raise "
            f"{_own(name, 'profile_shift')}, or lower {_own(name, 'dedendum')}."
        )
    bore = cut.bore_diameter or USUAL_BORE * root
    if not least * (1 - _ROUNDING) <= bore <= most * (1 + _ROUNDING):
        raise InvalidDesign(
            f"The {name}'s bore of {bore:.5g} mm must lie between {least:.5g} mm, a fifth of its root "
            f"diameter, and {most:.5g} mm, which leaves a rim of one module. Change {name}_bore_diameter."
        )
    return bore / root


def _tables(name: str, virtual: VirtualGear, layout: _Layout, neighbours: int) -> Tables:
    try:
        return tables_of(virtual, layout.poisson_ratio, neighbours)
    except InvalidDesign:
        raise InvalidDesign(
            f"The {name}'s fillet cannot be meshed: it is too sharp, or cuts too far under the tooth. Raise "
            f"{_own(name, 'tool_radius')} or {_own(name, 'profile_shift')}, or lower {name}_bore_diameter."
        ) from None
