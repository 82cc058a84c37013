"""The dynamic factor K_v of ISO 6336-1, method B. ISO 10300-1 shares its coefficients."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats

# The resonance ratios at which the main resonance range ends, and the supercritical one begins.
RESONANCE_END = 1.15
_SUPERCRITICAL = 1.5


@dataclass
class DynamicCoefficients:
    """C_v1 to C_v7."""

    c1: float
    c2: Floats
    c3: Floats
    c4: Floats
    c5: float
    c6: Floats
    c7: Floats


def dynamic_coefficients(eps_gamma: Floats) -> DynamicCoefficients:
    low = eps_gamma <= 2
    return DynamicCoefficients(
        c1=0.32,
        c2=np.where(low, 0.34, 0.57 / (eps_gamma - 0.3)),
        c3=np.where(low, 0.23, 0.096 / (eps_gamma - 1.56)),
        c4=np.where(low, 0.90, (0.57 - 0.05 * eps_gamma) / (eps_gamma - 1.44)),
        c5=0.47,
        c6=np.where(low, 0.47, 0.12 / (eps_gamma - 1.74)),
        c7=0.875 + 0.125 * np.sin(pi * (eps_gamma.clip(1.5, 2.5) - 2)),
    )


def equivalent_mass(d_m: Floats, d_b: Floats, density: Floats) -> Floats:
    """m* = π ϱ d_m⁴/(8 d_b²), in kg per mm of face: a solid disc's inertia, seen on the line of action."""
    return 1e-9 * density * pi * (d_m**2 / d_b) ** 2 / 8


def resonance_ratio(speed: Floats, z1: Floats, c_gamma: Floats, reduced_mass: Floats) -> Floats:
    """N = n/n_E, with n_E = 30000 √(c_γ/m_red)/(π z1) in rpm."""
    return pi / 30_000 * speed * z1 * sqrt(reduced_mass / c_gamma)


def resonance_start(light_load_ratio: Floats) -> Floats:
    """N_S = 0.5 + 0.35 √(K_A F_t/(100 b)), at most 0.85: where the main resonance range begins."""
    return 0.5 + 0.35 * sqrt(light_load_ratio)


def running_in_tip_relief(contact_limit: Floats) -> Floats:
    """C_ay = (σ_Hlim/97 − 18.45)²/18 + 1.5, in µm."""
    return (contact_limit / 97 - 18.45) ** 2 / 18 + 1.5


def tip_relief_parameter(c_single: Floats, C_a: Floats, load: Floats, Q: Floats) -> Floats:
    """B_k = |1 − c′ C_a/(K_A F_t/b)|. Relief earns nothing in a class coarser than 5, where B_k = 1."""
    return np.where(Q <= 5, abs(1 - c_single * C_a / load), 1)


def dynamic_factor(
    c: DynamicCoefficients, N: Floats, N_S: Floats, B_p: Floats, B_f: Floats, B_k: Floats
) -> Floats:
    """K_v, at least 1: subcritical up to N_S, in resonance up to 1.15, and linear on to supercritical."""
    subcritical = 1 + N * (c.c1 * B_p + c.c2 * B_f + c.c3 * B_k)
    resonant = 1 + c.c1 * B_p + c.c2 * B_f + c.c4 * B_k
    supercritical = c.c5 * B_p + c.c6 * B_f + c.c7
    share = np.clip((N - RESONANCE_END) / (_SUPERCRITICAL - RESONANCE_END), 0, 1)
    return np.maximum(np.where(N <= N_S, subcritical, resonant + (supercritical - resonant) * share), 1)
