"""The power that tooth friction takes, with a mineral oil."""

from math import log, pi

import numpy as np
from numpy import cos

from gearstudy.tasks._declare.fields import Floats

_OIL_DENSITY = 0.85  # kg/L


def loss_factor(z1: Floats, z2: Floats, eps_1: Floats, eps_2: Floats, beta_b: Floats) -> Floats:
    """Ohlendorf's H_V = π (1/z1 + 1/z2) (1 − ε_α + ε_1² + ε_2²)/cos β_b. A ring's z2 is negative."""
    H_V: Floats = pi * (1 / z1 + 1 / z2) * (1 - eps_1 - eps_2 + eps_1**2 + eps_2**2) / cos(beta_b)
    return H_V


def dynamic_viscosity(nu_40: Floats, temperature: Floats) -> Floats:
    """η in mPa·s, at a temperature in °C. By Walther's law, ln ln(ν + 0.7) is linear in ln T.

    The line runs through ν40 and ν100 = 0.5 ν40^0.675, our own fit to mineral gear oils.
    """
    at_40, at_100 = (np.log(np.log(nu + 0.7)) for nu in (nu_40, 0.5 * nu_40**0.675))
    share = np.log((temperature + 273.15) / 313.15) / log(373.15 / 313.15)
    eta: Floats = _OIL_DENSITY * (np.exp(np.exp(at_40 + (at_100 - at_40) * share)) - 0.7)
    return eta


def mean_friction(
    load: Floats, v_w: Floats, alpha_w: Floats, rho_n: Floats, eta: Floats, Rz: Floats
) -> Floats:
    """μ = 0.099 (w/(v_Σ ρ_n))^0.2 η^−0.05 (Ra/ρ_n)^0.25, at most 0.2, after ISO/TS 6336-21.

    The load w is at least 150 N/mm; v_Σ = 2 v_w sin α_w, with v_w at most 50 m/s; Ra = Rz/6, in µm.
    """
    v_sum = 2 * np.minimum(v_w, 50) * np.sin(alpha_w)
    w = np.maximum(load, 150)
    mu: Floats = 0.099 * (w / (v_sum * rho_n)) ** 0.2 * eta**-0.05 * (Rz / (6 * rho_n)) ** 0.25
    return np.minimum(mu, 0.2)
