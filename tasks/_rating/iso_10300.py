"""The factors of ISO 10300 method B1 that are a bevel gear's own. It shares the others with ISO 6336.

Deviations are in µm, and `load` is F_t K_A / b in N/mm. `w` is the overlap ratio, and at most 1.
"""

from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised
from gearstudy.tasks._rating.dynamic_factor import DynamicCoefficients

MESH_STIFFNESS = 20.0  # c_γ0, N/(mm·µm)
SINGLE_STIFFNESS = 14.0  # c'_0, N/(mm·µm)
BEVEL_GEAR_FACTOR = 1.2  # Z_KP, which the 2023 edition puts on the side of strength


def single_pitch_tolerance(d2: Floats, m_n: Floats, Q: Floats) -> Floats:
    """f_ptT = (0.003 d + 0.3 m_n + 5) √2^(Q − 4), of ISO 17485."""
    return (0.003 * d2 + 0.3 * m_n + 5) * np.exp2((Q - 4) / 2)


def effective_pitch_deviation(f_p: Floats) -> Floats:
    """f_e = f_p − y_α, where running-in removes y_α = 0.075 f_p from hardened flanks, and at most 3 µm."""
    return f_p - np.minimum(0.075 * f_p, 3)


def stiffness_correction(load: Floats, loaded_share: Floats) -> Floats:
    """C_F: teeth are softer below 100 N per mm of loaded face."""
    return np.minimum(load / (100 * loaded_share), 1)


def reduced_mass(density: Floats, d1: Floats, u: Floats, cos_alpha: Floats) -> Floats:
    """m_red = (π/8) ϱ d1² u² / ((1 + u²) cos²α), in kg/mm, for two solid discs."""
    return 1e-9 * pi / 8 * density / (cos_alpha**2 * (1 + 1 / u**2)) * d1**2


def dynamic_factor(c: DynamicCoefficients, N: Floats, C_F: Floats, f_e: Floats, load: Floats) -> Floats:
    """K_v: subcritical up to N = 0.75, in resonance up to 1.25, supercritical from 1.5, linear between."""
    A = SINGLE_STIFFNESS * C_F * f_e / load
    subcritical = N * (A * (c.c1 + c.c2) + c.c3)
    resonant = A * (c.c1 + c.c2) + c.c4
    supercritical = A * (c.c5 + c.c6) + c.c7
    above = resonant + (supercritical - resonant) * (4 * N - 5).clip(0, 1)
    return 1 + np.maximum(np.where(N <= 0.75, subcritical, above), 0)


def lengthwise_curvature_factor(r_c: Floats, R_m: Floats, sin_beta: Floats) -> Floats:
    """K_F0 = 0.211 (r_c / R_m)^q + 0.789 with q = 0.279 / log10 sin β, from 1 to 1.15; 1 where r_c is NaN."""
    unset = np.isnan(r_c)
    if unset.all():
        return np.ones(1)
    K_F0 = 0.211 * raised(r_c / R_m, 0.279 / np.log10(sin_beta)) + 0.789
    return np.where(unset, 1, K_F0.clip(1, 1.15))


def flank_roll_angles(
    eps_alpha: Floats, w: Floats, tan_alpha_tip: Floats, z_v: Floats
) -> tuple[Floats, Floats]:
    """g1 and g2: each flank's radius of curvature over its base radius, at the point that is rated.

    That point moves from the pinion's lowest point of single contact (w = 0) to mid path (w = 1).
    `tan_alpha_tip` and `z_v` have a row for each member.
    """
    F1 = 2 + (eps_alpha - 2) * w
    F2 = 2 * eps_alpha - 2 + (2 - eps_alpha) * w
    return tan_alpha_tip[0] - pi * F1 / z_v[0], tan_alpha_tip[1] - pi * F2 / z_v[1]


def mid_zone_factor(tan_alpha_t: Floats, g1: Floats, g2: Floats) -> Floats:
    """Z_M = tan α_t / √(g1 g2)."""
    return tan_alpha_t / sqrt(g1 * g2)


def contact_ratio_factor(eps_alpha: Floats, w: Floats) -> Floats:
    """Y_ε, from 0.25 + 0.75 / ε_α with no overlap to 0.625 at w = 1."""
    return (1 - w) * (0.25 + 0.75 / eps_alpha) + 0.625 * w


def spiral_angle_factor(length_over_depth: Floats, contact_share: Floats) -> Floats:
    """Y_BS = 1 + (a/c) (l_bb/b_a − 1.05 b)², for the share of the tooth that the contact line covers.

    The tooth's length over its depth is held from 1 to 16: the fit of a, b and c has a pole at 21.9.
    """
    y = length_over_depth.clip(1, 16)
    a = -0.0182 * y**2 + 0.4736 * y - 0.32
    b = -0.0032 * y**2 + 0.0526 * y + 0.712
    c = -0.005 * y**2 + 0.085 * y + 0.54
    Y_BS: Floats = 1 + a / c * (contact_share - 1.05 * b) ** 2
    return Y_BS
