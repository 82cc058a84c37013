"""A spur, helical or internal pair by ISO 21771, for numbers and arrays alike.

Lengths are in mm and angles in radians, and symbols are the standard's. A ring has a negative number of
teeth, and with it negative diameters, roll lengths, ratio and centre distance; one formula then serves both
kinds of pair. Nothing is checked here: a pair that cannot exist comes out as NaN.
"""

from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np
from numpy import arccos, arctan, cos, sin, sqrt, tan

from gearstudy.tasks._geometry.involute import inverse_involute, involute, largest_tool_radius


class ToothSystem:
    """What both members share: the normal module, the normal pressure angle and the helix angle."""

    def __init__(self, module: Any, pressure_angle: Any, helix_angle: Any) -> None:
        self.m, self.alpha, self.beta = module, pressure_angle, helix_angle
        self.m_t = module / cos(helix_angle)
        self.alpha_t = arctan(tan(pressure_angle) / cos(helix_angle))
        self.beta_b = np.arcsin(sin(helix_angle) * cos(pressure_angle))
        self.base_pitch = pi * self.m_t * cos(self.alpha_t)  # transverse


@dataclass
class Centers:
    """Where the pair runs, with no backlash before thinning."""

    a: Any
    alpha_w: Any
    x2: Any
    # The tip alteration k = (a − a_0)/m − x1 − x2, which keeps the basic rack's tip clearance.
    clearance_keeping_alteration: Any


def centers_of(system: ToothSystem, z1: Any, z2: Any, x1: Any, x2: Any, a: Any) -> Centers:
    """Solves inv α_w = inv α_t + 2 (x1 + x2) tan α/(z1 + z2) and a cos α_w = a_0 cos α_t.

    One of `x2` and `a` is given, and the other is NaN.
    """
    alpha_t, a_0 = system.alpha_t, system.m_t * (z1 + z2) / 2
    involute_per_shift = 2 * tan(system.alpha) / (z1 + z2)
    working = involute(alpha_t) + involute_per_shift * (x1 + x2)
    from_shifts = inverse_involute(np.where(working > 0, working, np.nan))
    alpha_w = np.where(np.isnan(a), from_shifts, arccos(a_0 * cos(alpha_t) / a))
    # The standard centre distance stays free of rounding noise.
    standard = (x1 + x2 == 0) | (a == a_0)
    alpha_w = np.where(standard, alpha_t, alpha_w)
    x2 = np.where(np.isnan(a), x2, (involute(alpha_w) - involute(alpha_t)) / involute_per_shift - x1)
    a = np.where(np.isnan(a), a_0 * (cos(alpha_t) / cos(alpha_w)), a)
    return Centers(a, alpha_w, x2, (a - a_0) / system.m - x1 - x2)


class CylindricalGear:
    """One member. `addendum` (with any tip alteration) and `dedendum` are in modules.

    `thinning` is the normal arc A_s taken off for backlash, by feeding the cutter in.
    """

    def __init__(
        self, system: ToothSystem, teeth: Any, shift: Any, addendum: Any, dedendum: Any, thinning: Any
    ) -> None:
        m = system.m
        self.system, self.z, self.x, self.h_f, self.thinning = system, teeth, shift, dedendum, thinning
        self.x_E = shift - thinning / (2 * m * tan(system.alpha))  # the shift at which it is generated
        self.z_n = teeth / (cos(system.beta_b) ** 2 * cos(system.beta))  # of the virtual spur gear
        self.h = m * (addendum + dedendum)
        self.d = system.m_t * teeth
        self.d_b = self.d * cos(system.alpha_t)
        self.d_a = self.d + 2 * m * (addendum + shift)
        self.d_f = self.d - 2 * m * (dedendum - self.x_E)
        self.alpha_a = arccos(self.d_b / self.d_a)
        self.tip_roll = self.d_b * tan(self.alpha_a) / 2
        # Half the tooth's transverse angle on the base circle.
        self.psi_b = (pi / 2 + 2 * self.x_E * tan(system.alpha)) / teeth + involute(system.alpha_t)

    def tip_thickness(self) -> Any:
        """s_a = d_a (ψ_b − inv α_a) cos β_a in the normal section, with tan β_a = tan β · d_a/d."""
        tan_beta_a = tan(self.system.beta) * self.d_a / self.d
        return self.d_a * (self.psi_b - involute(self.alpha_a)) / sqrt(1 + tan_beta_a**2)

    def diameter_at(self, roll: Any) -> Any:
        """√(d_b² + 4ρ²), with the sign of z."""
        return np.copysign(sqrt(self.d_b**2 + 4 * roll**2), self.z)

    def undercut_reserve(self, tool_radius: Any) -> Any:
        """U = x_E − h_f + ρ_0 (1 − sin α) + z sin²α_t/(2 cos β), in modules. A rack undercuts below 0."""
        system = self.system
        least_shift = self.h_f - tool_radius * (1 - sin(system.alpha))
        return self.x_E - least_shift + self.z * sin(system.alpha_t) ** 2 / (2 * cos(system.beta))

    def hobbed_form_diameter(self, undercut_reserve: Any) -> Any:
        """d_F, where the involute begins: at the roll length m U/sin α_t, or on the base circle."""
        return self.diameter_at(self.system.m * np.maximum(undercut_reserve, 0) / sin(self.system.alpha_t))


def standard_tool_radius(pressure_angle: Any, dedendum: Any) -> Any:
    """The rack's tip radius in modules where none is given: the largest that fits, from 0.05 to 0.38."""
    return np.clip(largest_tool_radius(pressure_angle, dedendum), 0.05, 0.38)


@dataclass
class Engagement:
    """One member's part in the mesh."""

    pitch_roll: Any  # ρ_C
    start_roll: Any  # ρ_N, where the mate's tip meets this flank
    addendum_contact_ratio: Any  # ε_1 or ε_2
    active_diameter: Any  # d_N
    specific_sliding: Any  # ζ at d_N
    tip_clearance: Any  # c, from this tip to the mate's root


class CylindricalPair:
    """Two members in mesh. `helix_width` is the face width of one helix."""

    def __init__(
        self, pinion: CylindricalGear, gear: CylindricalGear, centers: Centers, helix_width: Any
    ) -> None:
        system = pinion.system
        self.system, self.pinion, self.gear = system, pinion, gear
        self.a, self.alpha_w = centers.a, centers.alpha_w
        self.u = gear.z / pinion.z
        self.line_of_action = self.a * sin(self.alpha_w)  # between the two base circles
        self.engagements = first, second = self._engagement(pinion, gear), self._engagement(gear, pinion)
        self.eps_alpha = first.addendum_contact_ratio + second.addendum_contact_ratio
        self.eps_beta = helix_width * sin(system.beta) / (pi * system.m)
        self.eps_gamma = self.eps_alpha + self.eps_beta
        self.eps_n = self.eps_alpha / cos(system.beta_b) ** 2  # of the virtual spur gears
        # The relative radius of curvature at the pitch point, in the transverse section.
        self.rho = first.pitch_roll * second.pitch_roll / self.line_of_action

    def _engagement(self, member: CylindricalGear, mate: CylindricalGear) -> Engagement:
        pitch_roll = member.d_b * tan(self.alpha_w) / 2
        start_roll = self.line_of_action - mate.tip_roll
        return Engagement(
            pitch_roll=pitch_roll,
            start_roll=start_roll,
            addendum_contact_ratio=(member.tip_roll - pitch_roll) / self.system.base_pitch,
            active_diameter=member.diameter_at(start_roll),
            specific_sliding=specific_sliding(start_roll, member.z, mate.tip_roll, mate.z),
            tip_clearance=self.a - (member.d_a + mate.d_f) / 2,
        )

    def backlash(self) -> Any:
        """j_t = (A_s1 + A_s2) cos α_t/(cos β cos α_w), along the working pitch circle."""
        thinning = self.pinion.thinning + self.gear.thinning
        return thinning * cos(self.system.alpha_t) / (cos(self.system.beta) * cos(self.alpha_w))

    def ring_tip_gap(self) -> Any:
        """The arc by which the tips of an internal pair pass each other, where the tip circles cross."""
        pinion, ring = self.pinion, self.gear
        r1, r2, a = pinion.d_a / 2, -ring.d_a / 2, -self.a
        cos_1 = np.clip((r2**2 - r1**2 - a**2) / (2 * a * r1), -1, 1)
        cos_2 = np.clip((r2**2 - r1**2 + a**2) / (2 * a * r2), -1, 1)
        phi_1 = arccos(cos_1) + involute(pinion.alpha_a) - involute(self.alpha_w)
        phi_2 = arccos(cos_2) + involute(ring.alpha_a) - involute(self.alpha_w)
        return (phi_1 / abs(self.u) - phi_2) * r2


def specific_sliding(roll: Any, teeth: Any, mate_roll: Any, mate_teeth: Any) -> Any:
    """ζ = 1 − ρ′ z/(ρ z′): the sliding velocity over this flank's rolling velocity."""
    return 1 - mate_roll * teeth / (roll * mate_teeth)
