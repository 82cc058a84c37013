"""The critical section of a tooth's root, in the closed forms of ISO 6336-3 method B and ISO 10300-3.

All is on the virtual spur gear of z_n teeth, in normal modules and radians. A ring's z_n is negative.
"""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import arccos, cos, sin, sqrt, tan

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.involute import inverse_involute, involute

# The same steps for every design, so that a design's numbers do not depend on its neighbours'.
_NEWTON_STEPS = 8
_SOLVED = 1e-6


@dataclass
class RootSection:
    """Between the points where the two fillets lean 30° to the tooth's axis; 60° in a ring.

    The sizes are NaN where the fillet has no such point.
    """

    tool_flat: Floats  # E: negative if the tool's two tip radii overlap
    chord: Floats  # s_F
    fillet_radius: Floats  # ρ_F
    height: Floats  # y_F, of the chord above the gear's centre

    @property
    def notch(self) -> Floats:
        """q_s = s_F/(2 ρ_F)."""
        return self.chord / (2 * self.fillet_radius)


def hobbed_section(
    z_n: Floats, alpha: Floats, x: Floats, h_f: Floats, rho_0: Floats, tool_widening: Floats
) -> RootSection:
    """An external tooth, cut by a rack of addendum h_f and tip radius ρ_0.

    `tool_widening` widens each side of the tool's tip: s_pr/cos α for a protuberance, or a bevel's −x_s.
    """
    E = pi / 4 - h_f * tan(alpha) - rho_0 * (1 - sin(alpha)) / cos(alpha) + tool_widening
    G = rho_0 - h_f + x
    H = 2 / z_n * (pi / 2 - E) - pi / 3
    theta = _rack_angle(2 * G / z_n, H)
    cos_theta = cos(theta)
    return RootSection(
        tool_flat=E,
        chord=z_n * sin(pi / 3 - theta) + sqrt(3) * (G / cos_theta - rho_0),
        fillet_radius=rho_0 + 2 * G**2 / (cos_theta * (z_n * cos_theta**2 - 2 * G)),
        height=(z_n * cos(pi / 3 - theta) + G / cos_theta - rho_0) / 2,
    )


def _rack_angle(slope: Floats, H: Floats) -> Floats:
    """Solves θ − slope · tan θ + H = 0 by Newton's method."""
    theta = np.full(1, pi / 6)
    for _ in range(_NEWTON_STEPS):
        t = tan(theta)
        theta = theta - (theta - slope * t + H) / (1 - slope * (1 + t * t))
    return np.where(abs(theta - slope * tan(theta) + H) <= _SOLVED, theta, np.nan)


class ShapedRing:
    """A ring and the unshifted pinion cutter of z_c virtual teeth, addendum h_f and tip radius ρ_0."""

    def __init__(
        self, z_n: Floats, z_c: Floats, alpha: Floats, x: Floats, h_f: Floats, rho_0: Floats
    ) -> None:
        self.z_n, self.z_c, self.alpha, self.rho_0 = z_n, z_c, alpha, rho_0
        cutting = involute(alpha) + 2 * x * tan(alpha) / (z_c + z_n)
        self.alpha_c = inverse_involute(np.where(cutting > 0, cutting, np.nan))
        self.r_b = z_c * cos(alpha) / 2  # the cutter's base radius
        self.r_c = self.r_b / cos(self.alpha_c)  # its pitch radius while it cuts
        self.r_w = self.r_c * z_n / z_c  # the ring's
        self.r_M = z_c / 2 + h_f - rho_0  # to the centre of the cutter's tip radius

    def section(self) -> RootSection:
        r_b, r_c, r_w, r_M, rho_0 = self.r_b, self.r_c, self.r_w, self.r_M, self.rho_0
        E = pi / (2 * self.z_c) - rho_0 / r_b + involute(self.alpha) - involute(arccos(r_b / r_M))
        psi = self._normal_angle(E)
        K = sqrt(r_M**2 - (r_c * cos(psi)) ** 2) - r_c * sin(psi)
        return RootSection(
            tool_flat=E,
            chord=2 * r_w * sin(psi - pi / 3) - (K + rho_0),
            fillet_radius=rho_0 + K**2 / (K + sin(psi) * r_c * r_w / (r_c + r_w)),
            height=r_w * cos(psi - pi / 3) - (K + rho_0) * sqrt(3) / 2,
        )

    def form_diameter(self) -> Floats:
        """−√(d_bn² + 4ρ²), at the roll length ρ where the cutter's involute ends."""
        roll = sqrt(self.r_M**2 - self.r_b**2) + self.rho_0 - (self.r_c + self.r_w) * sin(self.alpha_c)
        diameter: Floats = -sqrt((self.z_n * cos(self.alpha)) ** 2 + 4 * roll**2)
        return diameter

    def _normal_angle(self, E: Floats) -> Floats:
        """Solves ψ − acos(r_c cos ψ/r_M) + E + (ψ − ψ_0) z_n/z_c = 0 by Newton's method."""
        psi_0, ratio, reach = pi / 3 + pi / self.z_n, self.z_n / self.z_c, self.r_c / self.r_M

        def residual(psi: Floats) -> Floats:
            value: Floats = psi - arccos(reach * cos(psi)) + E + (psi - psi_0) * ratio
            return value

        psi = psi_0
        for _ in range(_NEWTON_STEPS):
            psi = psi - residual(psi) / (1 + ratio - reach * sin(psi) / sqrt(1 - (reach * cos(psi)) ** 2))
        return np.where(abs(residual(psi)) <= _SOLVED, psi, np.nan)


def outer_single_contact_diameter(z_n: Floats, alpha: Floats, d_an: Floats, eps_n: Floats) -> Floats:
    """d_en, where the load acts: ε_n − 1 base pitches below the tip d_an, along the line of action."""
    d_bn = z_n * cos(alpha)
    twice_roll = np.copysign(sqrt(d_an**2 - d_bn**2), z_n) - 2 * pi * cos(alpha) * (eps_n - 1)
    return np.copysign(sqrt(twice_roll**2 + d_bn**2), z_n)


@dataclass
class ToothLoad:
    """A load normal to the flank at the diameter d_e."""

    half_angle: Floats  # γ, of the tooth there
    angle: Floats  # α_F, of the load to the chord
    arm: Floats  # h_F, from the chord to where the load crosses the tooth's axis


def tooth_load(section: RootSection, z_n: Floats, alpha: Floats, thickness: Floats, d_e: Floats) -> ToothLoad:
    """γ = s/z_n + inv α − inv α_e and α_F = α_e − γ, for the thickness s on the reference circle."""
    d_bn = z_n * cos(alpha)
    alpha_e = arccos(d_bn / d_e)
    gamma = thickness / z_n + involute(alpha) - involute(alpha_e)
    alpha_F = alpha_e - gamma
    # d_bn/cos α_F is the standard's (cos γ − sin γ tan α_F) d_e.
    return ToothLoad(gamma, alpha_F, d_bn / (2 * cos(alpha_F)) - section.height)
