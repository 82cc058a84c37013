"""Flank tolerances of ISO 1328-1:2013, in µm, for the accuracy class Q. Sizes are in mm."""

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats


def single_pitch_tolerance(d: Floats, m_n: Floats, Q: Floats) -> Floats:
    """f_pT = (0.001 d + 0.4 m_n + 5) √2^(Q − 5)."""
    return _at_class(0.001 * abs(d) + 0.4 * m_n + 5, Q)


def profile_form_tolerance(m_n: Floats, Q: Floats) -> Floats:
    """f_fαT = (0.55 m_n + 5) √2^(Q − 5)."""
    return _at_class(0.55 * m_n + 5, Q)


def helix_slope_tolerance(d: Floats, b: Floats, Q: Floats | float) -> Floats:
    """f_HβT = (0.05 √d + 0.35 √b + 4) √2^(Q − 5)."""
    return _at_class(0.05 * sqrt(abs(d)) + 0.35 * sqrt(b) + 4, Q)


def _at_class(class_5: Floats, Q: Floats | float) -> Floats:
    """Rounded as the standard says: half up, to 1 µm above 10, to 0.5 µm from 5, and else to 0.1 µm."""
    exact = class_5 * np.exp2((Q - 5) / 2)
    steps_in_micron = np.where(exact > 10, 1, np.where(exact >= 5, 2, 10))
    rounded: Floats = np.floor(exact * steps_in_micron + 0.5 + 1e-9) / steps_in_micron
    return rounded
