"""Lagrange polynomials on equally spaced nodes from 0 to 1."""

from functools import cache

import numpy as np

from gearstudy.tasks._declare.fields import Floats


@cache
def _coefficients(order: int) -> Floats:
    return np.linalg.inv(np.vander(np.linspace(0, 1, order + 1), increasing=True)).astype(float)


def shapes(order: int, at: Floats | float) -> Floats:
    """N_j at each place (places × nodes)."""
    values: Floats = np.power.outer(at, np.arange(order + 1)) @ _coefficients(order)
    return values


def slopes(order: int, at: Floats) -> Floats:
    """dN_j/dξ at each place (places × nodes)."""
    powers = np.arange(1, order + 1)
    values: Floats = (powers * np.power.outer(at, powers - 1)) @ _coefficients(order)[1:]
    return values


def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre places and weights on 0 to 1."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2
