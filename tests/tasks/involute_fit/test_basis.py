import math

import mpmath
import numpy as np
import pytest
from scipy.interpolate import BSpline

from gearstudy.tasks._involute_fit.basis import NautBasis, clamped_knots

ORDERS = range(3, 9)
T = np.linspace(0, 3, 301)


def naut(order, count, shape):
    return NautBasis(clamped_knots(0, 3, order, count), order, shape)


def test_basis_values_match_the_reference():
    expected = [
        [0.14534578, 0.62227547, 0.20439278, 0.02798598, 0, 0],
        [0, 0.14426607, 0.52065614, 0.32917099, 0.00590680, 0],
    ]
    np.testing.assert_allclose(naut(4, 6, 2)(np.array([0.5, 1.25])), expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("shape", [1e-6, 1e-3, 0.5, 1.04])
def test_one_span_of_order_three_matches_its_closed_form_to_the_last_digits(shape):
    with mpmath.workdps(50):
        m = mpmath.mpf(shape)
        last = [float((1 - mpmath.cos(m * t)) / (1 - mpmath.cos(m * 3))) for t in T]
    np.testing.assert_allclose(naut(3, 3, shape)(T)[:, 2], last, rtol=0, atol=1e-14)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("w", [0, 1e-4, 1, math.pi - 1e-9])
@pytest.mark.parametrize("spans", [1, 2, 50])
def test_the_basis_is_a_partition_of_unity(order, w, spans):
    values = naut(order, order + spans - 1, w * spans / 3)(T)
    np.testing.assert_allclose(values.sum(axis=1), 1, rtol=0, atol=1e-12)
    assert values.min() > -1e-12


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("shape", [0, 1e-9])
@pytest.mark.parametrize("derivative", [0, 1, 2])
def test_a_vanishing_shape_gives_the_polynomial_spline(order, shape, derivative):
    t = T[:-1] + 0.003
    expected = BSpline(clamped_knots(0, 3, order, 12), np.eye(12), order - 1)(t, derivative)
    np.testing.assert_allclose(naut(order, 12, shape)(t, derivative), expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("order", ORDERS)
def test_the_trigonometric_basis_holds_a_sine_and_its_derivatives_exactly(order):
    basis, m = naut(order, 11, 1.7), 1.7
    weights = np.linalg.lstsq(basis(T), np.sin(m * T + 0.4))[0]
    for n in range(3):
        expected = m**n * np.sin(m * T + 0.4 + n * math.pi / 2)
        np.testing.assert_allclose(basis(T, n) @ weights, expected, rtol=0, atol=1e-10)
