"""The factors of the root rating (ISO 10300-3, method B1), for generated teeth. Lengths are in m_n."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import cos, sin, sqrt, tan

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised, stacked
from gearstudy.tasks._gearing.involute import involute
from gearstudy.tasks._spiral_bevel.declaration import Design
from gearstudy.tasks._spiral_bevel.geometry import Mesh, Pair

_NEWTON_STEPS = 5  # Four settle Y_Fa to 1e-12 across the ranges.


@dataclass
class Teeth:
    """The normal section of each member's tooth at mid face, loaded at its tip."""

    tool_flat: Floats  # E, half of the flat between the tool's two tip radii
    top_land: Floats  # s_a
    undercut_reserve: Floats  # x less the least x that avoids undercut
    fillet_reserve: Floats  # path of contact from the mate's tip down to where the involute ends
    chord: Floats  # s_F, between the points where the fillets lean 30° to the centre line
    arm: Floats  # h_F, from that chord to where the load crosses the centre line
    notch: Floats  # q_s = s_F / (2 ρ_F)
    load_angle: Floats  # α_F


def teeth_of(design: Design, pair: Pair) -> Teeth:
    x, h_f, sin_alpha, cos_alpha = pair.x, design.dedendum, pair.sin_alpha, pair.cos_alpha
    x_s = stacked(design.pinion_thickness_shift, design.gear_thickness_shift)
    rho_0 = stacked(design.pinion_tool_radius, design.gear_tool_radius)
    z_n = pair.z_v / (pair.cos_beta_b**2 * pair.cos_beta)
    tan_alpha = sin_alpha / cos_alpha

    E = pi / 4 - x_s - h_f * tan_alpha - rho_0 * (1 - sin_alpha) / cos_alpha
    G = rho_0 - h_f + x
    H = 2 / z_n * (pi / 2 - E) - pi / 3
    theta = _critical_angle(2 * G / z_n, H)
    cos_theta = cos(theta)
    s_F = z_n * sin(pi / 3 - theta) + sqrt(3) * (G / cos_theta - rho_0)
    rho_F = rho_0 + 2 * G**2 / (cos_theta * (z_n * cos_theta**2 - 2 * G))

    d_a = z_n + 2 * (design.addendum + x)
    alpha_a = np.arccos(z_n * cos_alpha / d_a)
    gamma = (pi / 2 + 2 * (x * tan_alpha + x_s)) / z_n + involute(pair.alpha) - involute(alpha_a)
    alpha_F = alpha_a - gamma
    # z_n cos α / cos α_F is the standard's (cos γ − sin γ tan α_F) d_a.
    h_F = (z_n * (cos_alpha / cos(alpha_F) - cos(pi / 3 - theta)) - G / cos_theta + rho_0) / 2
    straight_depth = h_f - x - rho_0 * (1 - sin_alpha)  # of the tool's flank, below the pitch line
    return Teeth(
        tool_flat=E,
        top_land=d_a * gamma,
        undercut_reserve=z_n * sin_alpha**2 / 2 - straight_depth,
        fillet_reserve=_fillet_reserve(pair, straight_depth),
        chord=s_F,
        arm=h_F,
        notch=s_F / (2 * rho_F),
        load_angle=alpha_F,
    )


def _fillet_reserve(pair: Pair, straight_depth: Floats) -> Floats:
    """From the pitch point, the involute runs for h / sin α_t and the mate's tip for ε_mate base pitches."""
    sin_alpha_t = pair.tan_alpha_t / sqrt(1 + pair.tan_alpha_t**2)
    tip_path = pair.base_pitch * pair.z_v * (pair.tan_alpha_tip - pair.tan_alpha_t) / (2 * pi)
    reserve: Floats = straight_depth / sin_alpha_t - tip_path[::-1]
    return reserve


def _critical_angle(slope: Floats, H: Floats) -> Floats:
    """Solves θ = slope · tan θ − H by Newton's method, with the same steps for every design."""
    theta = np.full(1, pi / 6)
    for _ in range(_NEWTON_STEPS):
        t = tan(theta)
        theta = theta - (theta - slope * t + H) / (1 - slope * (1 + t * t))
    return theta


def form_factor(pair: Pair, teeth: Teeth) -> Floats:
    """Y_Fa = 6 h_F cos α_F / (s_F² cos α)."""
    return 6 * teeth.arm * cos(teeth.load_angle) / (teeth.chord**2 * pair.cos_alpha)


def stress_correction_factor(teeth: Teeth) -> Floats:
    """Y_Sa = (1.2 + 0.13 L) q_s^(1 / (1.21 + 2.3 / L)), with L = s_F / h_F."""
    L = teeth.chord / teeth.arm
    return (1.2 + 0.13 * L) * raised(teeth.notch, 1 / (1.21 + 2.3 / L))


def contact_ratio_factor(pair: Pair, mesh: Mesh) -> Floats:
    """Y_ε, from 0.25 + 0.75 / ε_α with no overlap to 0.625 at ε_β ≥ 1."""
    return (1 - mesh.w) * (0.25 + 0.75 / pair.eps_alpha) + 0.625 * mesh.w


def spiral_angle_factor(design: Design, pair: Pair, mesh: Mesh) -> Floats:
    """Y_BS. The tooth's length over its depth, y, is held from 1 to 16: the fit has a pole at 21.9."""
    y = (mesh.b / (pair.cos_beta * (design.addendum + design.dedendum))).clip(1, 16)
    a_B = -0.0182 * y**2 + 0.4736 * y - 0.32
    b_B = -0.0032 * y**2 + 0.0526 * y + 0.712
    c_B = -0.005 * y**2 + 0.085 * y + 0.54
    Y_BS: Floats = 1 + a_B / c_B * (mesh.l_m * pair.cos_beta_b / mesh.b - 1.05 * b_B) ** 2
    return Y_BS


def notch_sensitivity_factor(teeth: Teeth) -> Floats:
    """Y_δ, relative to the test gear's notch, for a slip layer of 0.003 mm."""
    Y_delta: Floats = (1 + sqrt(0.0006 * (1 + 2 * teeth.notch))) / 1.06
    return Y_delta


def surface_factor(design: Design) -> Floats:
    """Y_R = 1.674 − 0.529 (Rz + 1)^0.1, with Rz in µm."""
    return 1.674 - 0.529 * (1000 * design.root_roughness + 1) ** 0.1


def size_factor(m_n: Floats) -> Floats:
    """Y_X = 1.05 − 0.01 m_n, from 0.8 to 1, with m_n in mm."""
    return (1.05 - 0.01 * m_n).clip(0.8, 1)
