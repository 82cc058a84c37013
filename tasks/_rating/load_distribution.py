"""How unevenly teeth share the load, by ISO 6336-1: across the face (method C) and between pairs (method B).

Deviations are in µm, sizes in mm, and loads in N per mm of face.
"""

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised

# The constants of `running_in`, for soft and for hardened flanks.
PITCH_RUNNING_IN = (160, 0.075)
HELIX_RUNNING_IN = (320, 0.15)
# B1 and B2: the shares of the shaft's and of the manufacturing misalignment that a modification leaves.
HELIX_MODIFICATIONS = {
    "none": (1, 1),
    "light-crowning": (1, 0.5),
    "crowning": (0.5, 0.5),
    "correction": (0.1, 1),
    "correction-crowning": (0.1, 0.5),
    "end-relief": (0.7, 0.7),
}


def running_in(
    f: Floats, constants: tuple[float, float], soft: bool, contact_limit: Floats, v: Floats
) -> Floats:
    """y_α or y_β: how much of the deviation f wears away. Soft flanks: (P/σ_Hlim) f; hardened ones: R f.

    Only the first 40 µm of f count; for soft flanks 80 µm up to v = 10 m/s, and all of it up to 5 m/s.
    """
    P, R = constants
    if not soft:
        return R * np.minimum(f, 40)
    cap = np.where(v <= 5, np.inf, np.where(v <= 10, 80, 40))
    return np.minimum(f, P / contact_limit * np.minimum(f, cap))


def shaft_offset_term(K: Floats, span: Floats, offset: Floats, d1: Floats, d_sh: Floats) -> Floats:
    """K′ (l s/d1²) (d1/d_sh)⁴, for a pinion s from the middle of the bearing span l; 0 in the middle."""
    return np.where(offset == 0, 0, K * span * offset * (d1 / d_sh**2) ** 2)


def shaft_misalignment(F_m: Floats, b: Floats, d1: Floats, helices: Floats, offset_term: Floats) -> Floats:
    """f_sh = 0.023 j F_m (|B* + offset term − 0.3| + 0.3) (b/(j d1))², with B* = 1, or 1.5 for j = 2."""
    bending = abs(0.5 + 0.5 * helices + offset_term - 0.3) + 0.3
    return 0.023 * helices * F_m * bending * (b / (helices * d1)) ** 2


def manufacturing_misalignment(f_H1: Floats, f_H2: Floats) -> Floats:
    """f_ma = √(f_Hβ1² + f_Hβ2²)."""
    return sqrt(f_H1**2 + f_H2**2)


def unchecked_misalignment(f_sh: Floats, f_ma: Floats, B1: float, B2: float) -> Floats:
    """F_βx = 1.33 B1 f_sh + B2 f_ma, where nobody has checked the contact pattern."""
    return 1.33 * B1 * f_sh + B2 * f_ma


def favorable_misalignment(f_sh: Floats, f_H5: Floats, B1: float) -> Floats:
    """F_βx = |1.33 B1 f_sh − f_Hβ5|, where the contact pattern was found favourable."""
    return abs(1.33 * B1 * f_sh - f_H5)


def least_misalignment(F_m: Floats, f_H: Floats) -> Floats:
    """F_βx,min, the greater of 0.005 F_m and f_Hβ/2."""
    return np.maximum(0.005 * F_m, f_H / 2)


def face_load_factor(F_beta_y: Floats, c_gamma: Floats, F_m: Floats) -> Floats:
    """K_Hβ = 1 + τ, or 2 √τ once one end of the face lifts off; τ = F_βy c_γβ/(2 F_m), c_γβ = 0.85 c_γα."""
    tau = 0.85 * c_gamma * F_beta_y / (2 * F_m)
    return np.where(tau <= 1, 1 + tau, 2 * sqrt(tau))


def root_face_load_factor(K_H_beta: Floats, width_over_depth: Floats) -> Floats:
    """K_Fβ = K_Hβ^(r²/(1 + r + r²)), with r = b/h and at least 3."""
    r = np.maximum(width_over_depth, 3)
    return raised(K_H_beta, r**2 / (1 + r + r**2))


def transverse_load_factor(eps_gamma: Floats, B: Floats, greatest: Floats) -> Floats:
    """K_Hα or K_Fα, from 1 to `greatest`, with B = c_γα (f_pb − y_α)/(F_tH/b).

    It is (ε_γ/2) (0.9 + 0.4 B) up to ε_γ = 2, and 0.9 + 0.4 B √(2 (ε_γ − 1)/ε_γ) above.
    """
    K = np.where(
        eps_gamma <= 2,
        eps_gamma / 2 * (0.9 + 0.4 * B),
        0.9 + 0.4 * sqrt(2 * (eps_gamma - 1) / eps_gamma) * B,
    )
    return np.maximum(np.minimum(K, greatest), 1)


def greatest_contact_transverse_factor(eps_gamma: Floats, eps_alpha: Floats, Z_eps: Floats) -> Floats:
    """K_Hα ≤ ε_γ/(ε_α Z_ε²)."""
    return eps_gamma / (eps_alpha * Z_eps**2)


def greatest_root_transverse_factor(eps_gamma: Floats, eps_alpha: Floats) -> Floats:
    """K_Fα ≤ ε_γ/(0.25 ε_α + 0.75)."""
    return eps_gamma / (0.25 * eps_alpha + 0.75)
