"""The factors of the pitting rating (ISO 10300-2, method B1)."""

from math import pi

from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised
from gearstudy.tasks._spiral_bevel.declaration import Design
from gearstudy.tasks._spiral_bevel.geometry import Mesh, Pair

BEVEL_GEAR_FACTOR = 1.2  # Z_KP, which the 2023 edition puts on the side of strength


def flank_roll_angles(pair: Pair, mesh: Mesh) -> tuple[Floats, Floats]:
    """g1 and g2: each flank's radius of curvature over its base radius, at the point that is rated.

    That point moves from the pinion's lowest point of single contact (ε_β = 0) to mid path (ε_β ≥ 1).
    """
    eps_alpha, (t1, t2), (z_v1, z_v2) = pair.eps_alpha, pair.tan_alpha_tip, pair.z_v
    F1 = 2 + (eps_alpha - 2) * mesh.w
    F2 = 2 * eps_alpha - 2 + (2 - eps_alpha) * mesh.w
    return t1 - pi * F1 / z_v1, t2 - pi * F2 / z_v2


def mid_zone_factor(pair: Pair, g1: Floats, g2: Floats) -> Floats:
    """Z_M = tan α_t / √(g1 g2)."""
    return pair.tan_alpha_t / sqrt(g1 * g2)


def elasticity_factor(design: Design) -> Floats:
    """Z_E = √(E / (2π (1 − ν²))), in √MPa."""
    return sqrt(design.youngs_modulus / (2 * pi * (1 - design.poisson_ratio**2)))


def film_constants(design: Design) -> tuple[Floats, Floats]:
    """C_ZL and C_ZR: how much the oil film matters, by σ_Hlim between 850 and 1200 MPa."""
    limit = design.contact_limit.clip(850, 1200)
    return 0.83 + 0.08 * (limit - 850) / 350, 0.12 + (1000 - limit) / 5000


def lubricant_factor(design: Design, C_ZL: Floats) -> Floats:
    """Z_L = C_ZL + 4 (1 − C_ZL) / (1.2 + 134 / ν40)²."""
    return C_ZL + 4 * (1 - C_ZL) / (1.2 + 134 / design.oil_viscosity) ** 2


def speed_factor(v: Floats, C_ZL: Floats) -> Floats:
    """Z_v = C_Zv + 2 (1 − C_Zv) / √(0.8 + 32 / v), with C_Zv = C_ZL + 0.02 and v in m/s."""
    C_Zv = C_ZL + 0.02
    return C_Zv + 2 * (1 - C_Zv) / sqrt(0.8 + 32 / v)


def roughness_factor(design: Design, rho: Floats, C_ZR: Floats) -> Floats:
    """Z_R = (3 / Rz10)^C_ZR, with Rz10 = Rz (10 / ρ)^(1/3) in µm and ρ in mm."""
    Rz = 1000 * design.flank_roughness
    return raised(2.7 / Rz**3 * rho, C_ZR / 3)  # (3 / Rz10)³, which spares the cube root
