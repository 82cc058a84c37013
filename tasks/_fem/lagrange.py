"""Lagrange polynomials on equally spaced nodes from 0 to 1."""

from functools import cache

import numpy as np

from gearstudy.tasks._declare.fields import Floats


@cache
def _coefficients(order: int) -> Floats:
    return np.linalg.inv(np.vander(np.linspace(-1, 1, order + 1), increasing=True)).astype(float)


def shapes(order: int, at: Floats | float) -> Floats:
    """N_j at each place (places × nodes)."""
    values: Floats = np.power.outer(2 * at - 1, np.arange(order + 1)) @ _coefficients(order)
    return values


def derivatives(order: int, at: Floats) -> Floats:
    """dN_j/dξ at each place (places × nodes)."""
    powers = np.arange(1, order + 1)
    values: Floats = (2 * powers * np.power.outer(2 * at - 1, powers - 1)) @ _coefficients(order)[1:]
    return values


@cache
def piecewise(order: int, nodes: int, places: tuple[float, ...]) -> Floats:
    """N_j and dN_j/dξ at these places in each element of a chain (2 × all places × nodes)."""
    at = np.array(places)
    table = np.zeros((2, (nodes - 1) // order, len(at), nodes))
    for element, first in enumerate(range(0, nodes - 1, order)):
        table[:, element, :, first : first + order + 1] = shapes(order, at), derivatives(order, at)
    return table.reshape(2, -1, nodes)


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre places and weights on 0 to 1."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2
