"""From the inputs to a pair and its two members: what each is made of, and how it is cut."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import cos, tan

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import given_or, own_value
from gearstudy.tasks._gear_pair.declaration import GearPairInputs
from gearstudy.tasks._geometry.cylindrical import (
    Centers,
    CylindricalGear,
    CylindricalPair,
    Engagement,
    ToothSystem,
    centers_of,
    standard_tool_radius,
)
from gearstudy.tasks._geometry.shop_data import USUAL_BALL
from gearstudy.tasks._rating import root_section
from gearstudy.tasks._rating.duty import gear_teeth
from gearstudy.tasks._rating.materials import STEELS, Steel
from gearstudy.tasks._rating.root_section import RootSection, ShapedRing, ToothLoad

_USUAL_PINION_TEETH = 24
_USUAL_RING_TOOL_RADIUS = 0.2


@dataclass
class Material:
    name: str
    steel: Steel
    hardness: Floats
    contact_limit: Floats
    bending_limit: Floats
    yield_strength: Floats
    youngs_modulus: Floats


@dataclass
class Root:
    """What the tool leaves. `section` and `load` are in modules."""

    tool_radius: Floats
    form_diameter: Floats
    undercut_reserve: Floats  # infinite in a ring, which its cutter does not undercut
    section: RootSection
    load: ToothLoad


@dataclass
class Member:
    """The pinion or the gear, as its `name` says."""

    name: str
    ring: bool
    gear: CylindricalGear
    engagement: Engagement
    root: Root
    material: Material
    width: Floats
    accuracy: Floats
    flank_roughness: Floats  # Rz, µm
    ball_diameter: Floats
    rim_thickness: Floats  # NaN: solid
    root_stress_ratio: Floats


@dataclass
class Stage:
    """The pair with all that is known before any load."""

    design: GearPairInputs
    pair: CylindricalPair
    tip_alteration: Floats
    pinion: Member
    gear: Member

    @property
    def members(self) -> tuple[Member, Member]:
        return self.pinion, self.gear

    @property
    def coarser_accuracy(self) -> Floats:
        return np.maximum(self.pinion.accuracy, self.gear.accuracy)


def stage_of(design: GearPairInputs) -> Stage:
    internal = design.mesh == "internal"
    sign = -1 if internal else 1
    system = ToothSystem(design.module, np.radians(design.pressure_angle), np.radians(design.helix_angle))
    z1 = _pinion_teeth(design, system, sign)
    z2 = sign * given_or(design.mate_teeth, gear_teeth(z1, design.ratio))
    x1 = design.profile_shift
    centers = centers_of(system, z1, z2, x1, design.mate_profile_shift, sign * design.center_distance)
    k = given_or(design.tip_alteration, np.zeros(1) if internal else centers.clearance_keeping_alteration)
    pair = _pair(design, system, centers, z1, z2, k)
    pinion = _member(design, pair, "pinion")
    return Stage(design, pair, k, pinion, _member(design, pair, "gear"))


def cutter_teeth(design: GearPairInputs, pair: CylindricalPair) -> Floats:
    return given_or(design.cutter_teeth, pair.pinion.z)


def _pinion_teeth(design: GearPairInputs, system: ToothSystem, sign: int) -> Floats:
    """As given; else the most that fit the centre distance at the wanted ratio, where both are given."""
    fitting = np.floor(2 * design.center_distance / (system.m_t * (design.ratio + sign)) + 1e-9)
    return given_or(design.pinion_teeth, np.where(np.isnan(fitting), _USUAL_PINION_TEETH, fitting))


def _pair(
    design: GearPairInputs, system: ToothSystem, centers: Centers, z1: Floats, z2: Floats, k: Floats
) -> CylindricalPair:
    def gear(name: str, teeth: Floats, shift: Floats) -> CylindricalGear:
        addendum = own_value(design, name, "addendum") + k
        dedendum = own_value(design, name, "dedendum")
        thinning = own_value(design, name, "tooth_thinning")
        return CylindricalGear(system, teeth, shift, addendum, dedendum, thinning)

    pinion = gear("pinion", z1, design.profile_shift)
    return CylindricalPair(pinion, gear("gear", z2, centers.x2), centers, design.face_width / design.helices)


def _member(design: GearPairInputs, pair: CylindricalPair, name: str) -> Member:
    is_pinion = name == "pinion"
    ring = design.mesh == "internal" and not is_pinion
    gear = pair.pinion if is_pinion else pair.gear
    tool_radius = own_value(design, name, "tool_radius")
    return Member(
        name=name,
        ring=ring,
        gear=gear,
        engagement=pair.engagements[0 if is_pinion else 1],
        root=_shaped_root(design, pair, tool_radius)
        if ring
        else _hobbed_root(design, pair, gear, tool_radius),
        material=_material(design, name),
        width=design.face_width + design.pinion_extra_width if is_pinion else design.face_width,
        accuracy=own_value(design, name, "accuracy_grade"),
        flank_roughness=1000 * own_value(design, name, "flank_roughness"),
        ball_diameter=given_or(own_value(design, name, "ball_diameter"), USUAL_BALL * design.module),
        rim_thickness=np.full(1, np.nan) if is_pinion else design.gear_rim_thickness,
        root_stress_ratio=design.pinion_root_stress_ratio if is_pinion else design.gear_root_stress_ratio,
    )


def _material(design: GearPairInputs, member: str) -> Material:
    if member == "gear" and design.gear_material:
        name = design.gear_material
        hardness = design.gear_hardness
        contact_limit = design.gear_contact_limit
        bending_limit = design.gear_bending_limit
    else:
        name = design.material
        hardness = own_value(design, member, "hardness")
        contact_limit = own_value(design, member, "contact_limit")
        bending_limit = own_value(design, member, "bending_limit")
    steel = STEELS[name]
    hardness = (
        given_or(hardness, np.full(1, float(steel.hardness.default))) if steel.hardness else np.zeros(1)
    )
    return Material(
        name=name,
        steel=steel,
        hardness=hardness,
        contact_limit=given_or(contact_limit, steel.contact_limit(hardness)),
        bending_limit=given_or(bending_limit, steel.bending_limit(hardness)),
        yield_strength=own_value(design, member, "yield_strength"),
        youngs_modulus=own_value(design, member, "youngs_modulus"),
    )


def _hobbed_root(design: GearPairInputs, pair: CylindricalPair, gear: CylindricalGear, given: Floats) -> Root:
    alpha = pair.system.alpha
    rho_0 = given_or(given, standard_tool_radius(alpha, gear.h_f))
    widening = design.protuberance / (design.module * cos(alpha))
    section = root_section.hobbed_section(gear.z_n, alpha, gear.x_E, gear.h_f, rho_0, widening)
    reserve = gear.undercut_reserve(rho_0)
    return Root(rho_0, gear.hobbed_form_diameter(reserve), reserve, section, _load(pair, gear, section))


def _shaped_root(design: GearPairInputs, pair: CylindricalPair, given: Floats) -> Root:
    gear = pair.gear
    rho_0 = given_or(given, np.full(1, _USUAL_RING_TOOL_RADIUS))
    virtual_cutter_teeth = cutter_teeth(design, pair) * gear.z_n / gear.z
    ring = ShapedRing(gear.z_n, virtual_cutter_teeth, pair.system.alpha, gear.x_E, gear.h_f, rho_0)
    section = ring.section()
    form_diameter = gear.d + design.module * (ring.form_diameter() - gear.z_n)
    return Root(rho_0, form_diameter, np.full(1, np.inf), section, _load(pair, gear, section))


def _load(pair: CylindricalPair, gear: CylindricalGear, section: RootSection) -> ToothLoad:
    alpha = pair.system.alpha
    d_an = gear.z_n + (gear.d_a - gear.d) / pair.system.m
    d_en = root_section.outer_single_contact_diameter(gear.z_n, alpha, d_an, pair.eps_n)
    return root_section.tooth_load(section, gear.z_n, alpha, pi / 2 + 2 * gear.x_E * tan(alpha), d_en)
