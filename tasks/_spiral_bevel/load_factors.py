"""The load factors of ISO 10300-1, method B. Deviations are in µm, and `load` is F_t K_A / b in N/mm."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised
from gearstudy.tasks._spiral_bevel.declaration import Design
from gearstudy.tasks._spiral_bevel.geometry import Mesh, Pair

_MESH_STIFFNESS = 20.0  # c_γ0, N/(mm·µm)
_SINGLE_STIFFNESS = 14.0  # c'_0, N/(mm·µm)


@dataclass
class DynamicCoefficients:
    """c_v1 to c_v7 of the dynamic factor; c12 is c_v1 + c_v2, and c56 is c_v5 + c_v6."""

    c12: Floats
    c3: Floats
    c4: Floats
    c56: Floats
    c7: Floats


def dynamic_coefficients(eps_gamma: Floats) -> DynamicCoefficients:
    low = eps_gamma <= 2
    return DynamicCoefficients(
        c12=np.where(low, 0.66, 0.32 + 0.57 / (eps_gamma - 0.3)),
        c3=np.where(low, 0.23, 0.096 / (eps_gamma - 1.56)),
        c4=np.where(low, 0.90, (0.57 - 0.05 * eps_gamma) / (eps_gamma - 1.44)),
        c56=np.where(low, 0.94, 0.47 + 0.12 / (eps_gamma - 1.74)),
        c7=0.875 + 0.125 * np.sin(pi * (eps_gamma.clip(1.5, 2.5) - 2)),
    )


def effective_pitch_deviation(design: Design, d2: Floats, m_n: Floats) -> Floats:
    """f_e = f_p − y_α: the deviation as given, or the ISO 17485 tolerance, less what running-in removes."""
    tolerance = (0.003 * d2 + 0.3 * m_n + 5) * np.exp2((design.accuracy_grade - 4) / 2)
    f_p = np.where(np.isnan(design.pitch_deviation), tolerance, 1000 * design.pitch_deviation)
    return f_p - np.minimum(0.075 * f_p, 3)


def stiffness_correction(design: Design, load: Floats) -> Floats:
    """C_F: teeth are softer below 100 N per mm of loaded face."""
    return np.minimum(load / (100 * design.effective_face_fraction), 1)


def resonance_ratio(design: Design, pair: Pair, d1: Floats, C_F: Floats) -> Floats:
    """N = n / n_E, with n_E = 30000 √(c_γ / m_red) / (π z1) and m_red in kg/mm for two solid discs."""
    m_red = 1e-9 * pi / 8 * design.density / (pair.cos_alpha**2 * (1 + 1 / pair.u**2)) * d1**2
    return pi / 30_000 * design.speed * design.pinion_teeth * sqrt(m_red / (_MESH_STIFFNESS * C_F))


def dynamic_factor(c: DynamicCoefficients, N: Floats, C_F: Floats, f_e: Floats, load: Floats) -> Floats:
    """K_v: subcritical up to N = 0.75, in resonance up to 1.25, supercritical from 1.5, linear between."""
    A = _SINGLE_STIFFNESS * C_F * f_e / load
    subcritical = N * (A * c.c12 + c.c3)
    resonant = A * c.c12 + c.c4
    supercritical = A * c.c56 + c.c7
    above = resonant + (supercritical - resonant) * (4 * N - 5).clip(0, 1)
    return 1 + np.maximum(np.where(N <= 0.75, subcritical, above), 0)


def transverse_load_factor(pair: Pair, mesh: Mesh, C_F: Floats, f_e: Floats, peak_load: Floats) -> Floats:
    """K_α, for flank and root alike. `peak_load` is F_t K_A K_v K_Hβ / b."""
    eps_gamma = mesh.eps_gamma
    B = _MESH_STIFFNESS * C_F * f_e / peak_load
    K = np.where(
        eps_gamma <= 2,
        eps_gamma / 2 * (0.9 + 0.4 * B),
        0.9 + 0.4 * sqrt(2 * (eps_gamma - 1) / eps_gamma) * B,
    )
    return np.maximum(np.minimum(K, eps_gamma / (pair.eps_alpha * mesh.Y_LS)), 1)


def lengthwise_curvature_factor(design: Design, pair: Pair, R_m: Floats) -> Floats:
    """K_F0 = 0.211 (r_c / R_m)^q + 0.789 with q = 0.279 / log10 sin β, from 1 to 1.15; 1 with no r_c."""
    unset = np.isnan(design.cutter_radius)
    if unset.all():
        return np.ones(1)
    K_F0 = 0.211 * raised(design.cutter_radius / R_m, 0.279 / np.log10(pair.sin_beta)) + 0.789
    return np.where(unset, 1, K_F0.clip(1, 1.15))
