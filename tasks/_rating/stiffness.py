"""Tooth stiffness by ISO 6336-1, method B, in N/(mm·µm), for solid blanks. Angles are in radians."""

import numpy as np

from gearstudy.tasks._declare.fields import Floats

_STEEL_MODULUS = 206_000


def tooth_flexibility(z_n1: Floats, z_n2: Floats, x1: Floats, x2: Floats) -> Floats:
    """q′ = 1/c′_th, the standard's series in 1/z_n and x. A ring (z_n2 < 0) counts as a rack."""
    pinion = (0.15551 - 0.11654 * x1) / z_n1 - 0.00635 * x1 + 0.00529 * x1**2
    gear = np.where(z_n2 > 0, (0.25791 - 0.24188 * x2) / z_n2, 0) - 0.00193 * x2 + 0.00182 * x2**2
    q: Floats = 0.04723 + pinion + gear
    return q


def basic_rack_factor(h_f: Floats, alpha: Floats) -> Floats:
    """C_B = (1 + 0.5 (1.2 − h_f)) (1 − 0.02 (20° − α)), for the members' mean dedendum in modules."""
    C_B: Floats = (1 + 0.5 * (1.2 - h_f)) * (1 - 0.02 * (20 - np.degrees(alpha)))
    return C_B


def mean_modulus(E1: Floats, E2: Floats) -> Floats:
    """E = 2/(1/E1 + 1/E2)."""
    return 2 / (1 / E1 + 1 / E2)


def light_load_ratio(load: Floats) -> Floats:
    """K_A F_t/b over 100 N/mm, and at most 1. Below that load, teeth are softer."""
    return np.minimum(load / 100, 1)


def single_stiffness(q: Floats, C_B: Floats, beta: Floats, E: Floats, load: Floats) -> Floats:
    """c′ = 0.8 C_B cos β (E/206000)/q′, times the fourth root of the light-load ratio."""
    c: Floats = 0.8 * C_B * np.cos(beta) * (E / _STEEL_MODULUS) * np.sqrt(np.sqrt(light_load_ratio(load))) / q
    return c


def mesh_stiffness(c_single: Floats, eps_alpha: Floats) -> Floats:
    """c_γα = c′ (0.75 ε_α + 0.25)."""
    return c_single * (0.75 * eps_alpha + 0.25)
