"""The factors of the root rating, ISO 6336-3:2019 method B. ISO 10300-3 shares Y_S, Y_δ, Y_R and Y_X."""

from math import radians
from typing import Any

import numpy as np
from numpy import cos, sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised
from gearstudy.tasks._geometry.contact_path import SHARED_LOAD

TEST_GEAR_STRESS_CORRECTION = 2  # Y_ST
NOTCH_RANGE = (1, 8)  # the q_s for which Y_S holds


def load_distribution_factor(eps_n: Floats, eps_beta: Floats) -> Floats:
    """f_ε = √(1 − ε_β + ε_β/ε_n), with ε_β at most 1. From ε_n = 2: √((1 − ε_β)/2 + ε_β/ε_n), or spur 0.7."""
    w = np.minimum(eps_beta, 1)
    never_alone = np.where(eps_beta == 0, SHARED_LOAD, sqrt((1 - w) / 2 + w / eps_n))
    return np.where(eps_n < 2, sqrt(1 - w + w / eps_n), never_alone)


def form_factor(s_F: Any, h_F: Any, alpha_F: Any, alpha: Any) -> Any:
    """Y_F = 6 h_F cos α_F/(s_F² cos α), in modules, before the factor f_ε."""
    return 6 * h_F * cos(alpha_F) / (s_F**2 * cos(alpha))


def stress_correction_factor(s_F: Any, h_F: Any, q_s: Any) -> Any:
    """Y_S = (1.2 + 0.13 L) q_s^(1/(1.21 + 2.3/L)), with L = s_F/h_F."""
    L = s_F / h_F
    return (1.2 + 0.13 * L) * raised(q_s, 1 / (1.21 + 2.3 / L))


def helix_angle_factor(beta: Floats, eps_beta: Floats) -> Floats:
    """Y_β = (1 − ε_β β/120°)/cos³β, with ε_β at most 1 and β at most 30°."""
    beta = np.minimum(beta, radians(30))
    Y_beta: Floats = (1 - np.minimum(eps_beta, 1) * beta / radians(120)) / cos(beta) ** 3
    return Y_beta


def deep_tooth_factor(eps_n: Floats, Q: Floats) -> Floats:
    """Y_DT = 2.366 − 0.666 ε_n, at least 0.7, for modified flanks of class 4 or finer with ε_n > 2.05."""
    return np.where((Q <= 4) & (eps_n > 2.05), np.maximum(2.366 - 0.666 * eps_n, 0.7), 1)


def rim_thickness_factor(s_R: Floats, h: Floats) -> Floats:
    """Y_B = 1.6 ln(2.242 h/s_R), at least 1, for external teeth of depth h; 1 where s_R is NaN."""
    return np.fmax(1.6 * np.log(2.242 * h / s_R), 1)


def ring_rim_thickness_factor(s_R: Floats, m_n: Floats) -> Floats:
    """Y_B = 1.15 ln(8.324 m_n/s_R), at least 1; 1 where s_R is NaN."""
    return np.fmax(1.15 * np.log(8.324 * m_n / s_R), 1)


def notch_sensitivity_factor(q_s: Floats, slip_layer: Floats | float) -> Floats:
    """Y_δrelT = (1 + √(ρ′ χ))/(1 + √(ρ′ χ_T)), with χ = (1 + 2 q_s)/5 and the test gear's χ_T = 1.2."""
    Y_delta: Floats = (1 + sqrt(slip_layer * (1 + 2 * q_s) / 5)) / (1 + sqrt(1.2 * slip_layer))
    return Y_delta


def surface_factor(Rz: Floats, constants: tuple[float, float, float]) -> Floats:
    """Y_RrelT = A − B (Rz + 1)^C, with Rz in µm and the material's constants."""
    A, B, C = constants
    return A - B * (Rz + 1) ** C


def size_factor(m_n: Floats, *, soft: bool) -> Floats:
    """Y_X = 1.05 − 0.01 m_n, from 0.8 to 1; for soft steel 1.03 − 0.006 m_n, from 0.85 to 1."""
    if soft:
        return (1.03 - 0.006 * m_n).clip(0.85, 1)
    return (1.05 - 0.01 * m_n).clip(0.8, 1)
