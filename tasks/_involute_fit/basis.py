"""Spline bases on clamped, uniform knots: polynomial, and algebraic-trigonometric (NAUT)."""

import math
from typing import Protocol

import numpy as np

from gearstudy.tasks._declare.fields import Floats

# Terms of the series F_j. At w = π the first one left out is below 1e-19.
_TERMS = 16
_FACTORIALS = np.array([float(math.factorial(n)) for n in range(3 * _TERMS)])


class Basis(Protocol):
    def __call__(self, t: Floats, nu: int = 0, /) -> Floats:
        """The `nu`-th derivative of each basis function (columns) at each `t` (rows)."""


def clamped_knots(start: float, end: float, order: int, count: int) -> Floats:
    """Knots for `count` functions: `order` at each end, and equal spans between."""
    return np.pad(np.linspace(start, end, count - order + 2), order - 1, mode="edge")


def greville_sites(knots: Floats, order: int) -> Floats:
    """The mean of each function's `order` - 1 inner knots."""
    inner = np.lib.stride_tricks.sliding_window_view(knots[1:-1], order - 1)
    return np.asarray(np.clip(inner.mean(axis=1), knots[0], knots[-1]))


def polynomial_basis(knots: Floats, order: int) -> Basis:
    from scipy.interpolate import BSpline

    basis: Basis = BSpline(knots, np.eye(len(knots) - order), order - 1)
    return basis


class NautBasis:
    """The basis of 1, t, …, t^(k-3), sin mt, cos mt on each span (Ganguly and Arondekar).

    Those functions are nearly dependent when m h is small. So, with u = (t - start of the span)/h and
    w = m h, a piece is held as its coefficients of

        1, u, …, u^(k-3)/(k-3)!, F_(k-2)(u), F_(k-1)(u),   where F_j = Σ_q (-w²)^q u^(j+2q)/(j+2q)!.

    Each of these integrates to its successor in the next order's list, so an integral or a derivative
    only shifts the coefficients. At m = 0 this is the polynomial B-spline. It needs m h < π.
    """

    def __init__(self, knots: Floats, order: int, shape: float) -> None:
        self.start, self.spans = knots[0], len(knots) - 2 * order + 1
        self.span = (knots[-1] - knots[0]) / self.spans
        self.w = shape * self.span
        self.pieces = self._hats()
        for _ in range(order - 2):
            self.pieces = self._next_order(self.pieces)

    def __call__(self, t: Floats, nu: int = 0, /) -> Floats:
        pieces = self.pieces
        for _ in range(nu):
            # Order 2 has no lower one: there F_0' = -w² F_1 and F_1' = F_0.
            pieces = pieces[..., 1:] if pieces.shape[-1] > 2 else pieces[..., ::-1] * [1, -(self.w**2)]
        place = (t - self.start) / self.span
        span = np.clip(place.astype(int), 0, self.spans - 1)
        local = self._local(place - span, pieces.shape[-1])
        return np.asarray(np.einsum("tij,tj->ti", pieces[span], local) / self.span**nu)

    def _local(self, u: Floats, order: int) -> Floats:
        """The functions of one span at each u (len(u) × order)."""
        series = np.eye(order + 2 * _TERMS - 2, order)
        series[order - 2 :: 2, -2] = series[order - 1 :: 2, -1] = (-(self.w**2)) ** np.arange(_TERMS)
        return np.asarray(
            np.vander(u, len(series), increasing=True) @ (series / _FACTORIALS[: len(series), None])
        )

    def _hats(self) -> Floats:
        """Order 2 (spans × functions × 2): sin(w (1 - u))/sin w falls and sin(w u)/sin w rises."""
        sinc = np.sinc(self.w / math.pi)
        pieces, span = np.zeros((self.spans, self.spans + 1, 2)), np.arange(self.spans)
        pieces[span, span] = 1, -math.cos(self.w) / sinc
        pieces[span, span + 1] = 0, 1 / sinc
        return pieces

    def _next_order(self, pieces: Floats) -> Floats:
        """N_i = G_(i-1) - G_i, where G_i is the running integral of function i, scaled to end at 1."""
        spans, count, order = pieces.shape
        over_span = pieces @ self._local(np.ones(1), order + 1)[0, 1:]
        running = np.cumsum(over_span, axis=0)
        integrals = np.zeros((spans, count + 2, order + 1))
        integrals[:, 0, 0] = 1
        integrals[1:, 1:-1, 0] = running[:-1]
        integrals[:, 1:-1, 1:] = pieces
        integrals[:, 1:-1] /= running[-1, :, None]
        return integrals[:, :-1] - integrals[:, 1:]
