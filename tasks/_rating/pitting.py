"""The factors of the pitting rating, ISO 6336-2:2019 method B. ISO 10300-2 shares Z_E, Z_L, Z_v and Z_R."""

from math import pi

import numpy as np
from numpy import cos, sqrt, tan

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised


def zone_factor(beta_b: Floats, alpha_t: Floats, alpha_w: Floats) -> Floats:
    """Z_H = √(2 cos β_b/(cos²α_t tan α_w))."""
    Z_H: Floats = sqrt(2 * cos(beta_b) / (cos(alpha_t) ** 2 * tan(alpha_w)))
    return Z_H


def elasticity_factor(E: Floats, nu: Floats) -> Floats:
    """Z_E = √(E/(2π (1 − ν²))), in √MPa."""
    return sqrt(E / (2 * pi * (1 - nu**2)))


def contact_ratio_factor(eps_alpha: Floats, eps_beta: Floats) -> Floats:
    """Z_ε = √((4 − ε_α) (1 − ε_β)/3 + ε_β/ε_α), with ε_β at most 1."""
    w = np.minimum(eps_beta, 1)
    Z_eps: Floats = sqrt((4 - eps_alpha) * (1 - w) / 3 + w / eps_alpha)
    return Z_eps


def helix_angle_factor(beta: Floats) -> Floats:
    """Z_β = 1/√cos β."""
    return 1 / sqrt(cos(beta))


def nominal_contact_stress(Z: Floats, F_t: Floats, d1: Floats, b: Floats, u: Floats) -> Floats:
    """σ_H0 = Z √(F_t (u + 1)/(d1 b u)), with Z = Z_H Z_E Z_ε Z_β. A ring's u is negative."""
    return Z * sqrt(F_t * (u + 1) / (d1 * b * u))


def single_pair_contact_factor(rho_C: Floats, rho_B: Floats, eps_beta: Floats, f_ZCa: float) -> Floats:
    """Z_B or Z_D = M + ε_β (√f_ZCa − M), with M = √(ρ_C/ρ_B) at least 1, and ε_β at most 1.

    ρ_C and ρ_B are the relative radii of curvature at the pitch point and at the member's inner point of
    single pair contact.
    """
    M = np.maximum(sqrt(rho_C / rho_B), 1)
    Z: Floats = M + np.minimum(eps_beta, 1) * (sqrt(f_ZCa) - M)
    return Z


def film_constants(contact_limit: Floats) -> tuple[Floats, Floats]:
    """C_ZL and C_ZR: how much the oil film matters, by the lower σ_Hlim, between 850 and 1200 MPa."""
    limit = contact_limit.clip(850, 1200)
    return 0.83 + 0.08 * (limit - 850) / 350, 0.32 - 0.0002 * limit


def lubricant_factor(viscosity: Floats, C_ZL: Floats) -> Floats:
    """Z_L = C_ZL + 4 (1 − C_ZL)/(1.2 + 134/ν40)², with ν40 in mm²/s."""
    return C_ZL + 4 * (1 - C_ZL) / (1.2 + 134 / viscosity) ** 2


def velocity_factor(v: Floats, C_ZL: Floats) -> Floats:
    """Z_v = C_Zv + 2 (1 − C_Zv)/√(0.8 + 32/v), with C_Zv = C_ZL + 0.02 and v in m/s."""
    C_Zv = C_ZL + 0.02
    return C_Zv + 2 * (1 - C_Zv) / sqrt(0.8 + 32 / v)


def roughness_factor(Rz: Floats, rho: Floats, C_ZR: Floats) -> Floats:
    """Z_R = (3/Rz10)^C_ZR, with Rz10 = Rz (10/ρ)^(1/3), Rz in µm and ρ in mm."""
    return raised(2.7 / Rz**3 * rho, C_ZR / 3)  # (3/Rz10)³, which spares the cube root
