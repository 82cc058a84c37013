"""AGMA's dynamic factor, and its root stress of unshifted spur teeth with an addendum of one module.

Lengths are in modules and angles in radians. r is the pitch radius, and ρ_t the rack's tip radius, whose
centre lies one module beyond the pitch line.
"""

from math import pi
from typing import Any

from numpy import cos, sin, sqrt, tan

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised
from gearstudy.tasks._geometry.involute import involute

_NEWTON_STEPS = 4  # They settle J to 1e-13 for every pair in range.


def dynamic_factor(V: Floats, quality: Floats) -> Floats:
    """AGMA's K_v = (1 + √(200 V) / A)^B, with B = 0.25 (12 − Q)^(2/3), A = 50 + 56 (1 − B), V in m/s."""
    A, B = _quality_constants(quality)
    return raised(1 + sqrt(200 * V) / A, B)


def fastest_pitch_line(quality: float) -> float:
    """(A + Q − 3)² / 200 in m/s, where AGMA's curve of K_v ends."""
    A, _ = _quality_constants(quality)
    return float((A + quality - 3) ** 2 / 200)


def _quality_constants(quality: Any) -> tuple[Any, Any]:
    B = 0.25 * (12 - quality) ** (2 / 3)
    return 50 + 56 * (1 - B), B


def bending_stress(K_v: Floats, F_t: Floats, f: Floats, m: Floats, J: Floats) -> Floats:
    """σ = K_v F_t / (f m J) in MPa, with the face width f and the module m in mm."""
    return K_v * F_t / (f * m * J)


def geometry_factor(r: Floats, phi: Floats, rho_t: float, load_roll: Floats) -> Floats:
    """J = cos φ / (K_f cos φ_L (6h / s² − tan φ_L / s)), loaded at the roll length `load_roll`."""
    r_b = r * cos(phi)
    phi_L = load_roll / r_b - involute(phi) - pi / (4 * r)
    cos_phi_L = cos(phi_L)
    s, h = critical_section(r, phi, rho_t, r_b / cos_phi_L)
    J: Floats = cos(phi) / (
        stress_correction_factor(r, phi, rho_t, s, h) * (6 * h * cos_phi_L / s - sin(phi_L)) / s
    )
    return J


def stress_correction_factor(r: Floats, phi: Floats, rho_t: float, s: Floats, h: Floats) -> Floats:
    """Dolan and Broghamer's K_f = H + (s / ρ_f)^L (s / h)^M, with the fillet's least radius ρ_f."""
    rho_f = rho_t + 1 / (r + 1)
    H, L, M = 0.331 - 0.436 * phi, 0.324 - 0.492 * phi, 0.261 + 0.545 * phi
    return H + raised(s / rho_f, L) * raised(s / h, M)


def critical_section(r: Floats, phi: Floats, rho_t: float, r_L: Floats) -> tuple[Floats, Floats]:
    """The thickness s where Lewis's parabola from the radius r_L touches the fillet, and its depth h there.

    The rack cuts a fillet point (half thickness x, depth h) when their common normal makes the angle α with
    the pitch line; there the fillet leans by β. Newton's method solves 2h sin β = x cos β for α.
    """
    u = pi / 4 + tan(phi) + rho_t / cos(phi)
    alpha = 0.5 + 2.5 / r
    for _ in range(_NEWTON_STEPS):
        sin_alpha = sin(alpha)
        theta = (u + cos(alpha) / sin_alpha) / r
        sin_beta, cos_beta = sin(alpha - theta), cos(alpha - theta)
        reach = 1 / sin_alpha + rho_t
        x = r * sin(theta) - reach * cos_beta
        h = r_L - r * cos(theta) + reach * sin_beta

        turn = 1 / (r * sin_alpha**2)  # −dθ/dα
        arc = rho_t + reach * turn  # length of fillet per unit of α
        slope = arc * sin_beta * cos_beta + (1 + turn) * (2 * h * cos_beta + x * sin_beta)
        step = (x * cos_beta - 2 * h * sin_beta) / slope
        alpha = alpha + step
    return 2 * (x + arc * sin_beta * step), h + arc * cos_beta * step
