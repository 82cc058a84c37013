"""The stiffness of a grid's strips. A strip is one row of elements, from the axis to the outline."""

import math
from functools import cache, lru_cache

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from gearstudy.tasks._declare.fields import Flags, Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.elasticity import lame
from gearstudy.tasks._fem.grid import Grid, Model, folded_mesh
from gearstudy.tasks._fem.lagrange import derivatives, gauss, piecewise, shapes


def on_border(order: int, columns: int) -> Flags:
    """Which of a strip's nodes (rows × columns) lie on its border."""
    border = np.ones((order + 1, columns), bool)
    border[1:-1, 1:-1] = False
    return border


def strip_stiffness(grid: Grid, model: Model) -> Floats:
    """For each strip, K_bb - K_bi K_ii⁻¹ K_ib: its stiffness for u_x and u_y of its border's nodes."""
    strains = _strains(grid, model)
    matrices = strains.transpose(1, 2, 0) @ strains.transpose(1, 0, 2)
    inner = 2 * (grid.order - 1) * (grid.nodes.shape[1] - 2)
    relief = matrices[:, inner:, :inner] @ inverse_factors(matrices[:, :inner, :inner])
    condensed: Floats = relief @ relief.transpose(0, 2, 1)
    return np.subtract(matrices[:, inner:, inner:], condensed, out=condensed)


def inverse_factors(matrices: Floats) -> Floats:
    """L⁻ᵀ of each stiffness L Lᵀ."""
    factors = np.array(matrices, order="C")
    for factor in factors.reshape(-1, *factors.shape[-2:]):
        # LAPACK works in place on a matrix that is stored by columns.
        if dpotrf(factor.T, lower=1, overwrite_a=1)[1]:
            raise folded_mesh()
        dtrtri(factor.T, lower=1, overwrite_c=1)
    return factors


def _strains(grid: Grid, model: Model) -> Floats:
    """B of K = BᵀB (strains at Gauss points × strips × unknowns, inner ones first), for a modulus of 1.

    Twice the strain energy is (λ + μ)(ε_xx + ε_yy)² + μ (ε_xx - ε_yy)² + μ γ². With ∇N = N_x + i N_y, the
    rows of B for those three strains are ∇N, its conjugate, and i times that.
    """
    rows, columns = grid.nodes.shape
    by_node, by_unknown, weights = _tables(grid.order, grid.across_order, columns)
    nodes = grid.nodes.take(_strip_nodes(rows, columns, grid.order))
    z_xi, z_eta = (by_node @ nodes.view(float)).view(complex)
    jacobian = (z_xi.conj() * z_eta).imag
    if not jacobian.min() > 0:
        raise folded_mesh()
    # ∇N = i (z_ξ N_η - z_η N_ξ)/J. These are its two coefficients, times the root of the point's area.
    (points, strips), (lam, mu) = jacobian.shape, lame(1.0, model.poisson_ratio, model.plane)
    coefficients = np.empty((points, 3, strips, 2), complex)
    dilation, stretch, shear = coefficients.transpose(1, 0, 2, 3)
    scale = 1j * np.sqrt((lam + mu) * weights / jacobian)
    dilation[..., 0], dilation[..., 1] = -scale * z_eta, scale * z_xi
    stretch[:] = math.sqrt(mu / (lam + mu)) * dilation.conj()
    shear[:] = 1j * stretch
    strains: Floats = coefficients.view(float).reshape(points, -1, 4) @ by_unknown
    return strains.reshape(3 * points, strips, -1)


@lru_cache(maxsize=128)
def _strip_nodes(rows: int, columns: int, order: int) -> Indices:
    """Nodes × strips."""
    return np.arange((order + 1) * columns)[:, None] + columns * np.arange(0, rows - 1, order)


@cache
def _tables(order: int, across_order: int, columns: int) -> tuple[Floats, Floats, Floats]:
    """At a strip's Gauss points: N_ξ (down) and N_η (across) by node, the same by unknown; the weights."""
    (down, down_weights), (across, across_weights) = gauss(order + 1), gauss(across_order + 1)
    value, slope = piecewise(across_order, columns, tuple(across))
    by_node = np.array([np.kron(derivatives(order, down), value), np.kron(shapes(order, down), slope)])
    inner_first = on_border(order, columns).argsort(axis=None, kind="stable")
    by_unknown = np.kron(by_node.transpose(1, 0, 2)[..., inner_first], np.eye(2)).astype(float, order="C")
    return by_node, by_unknown, np.outer(down_weights, np.resize(across_weights, len(value))).reshape(-1, 1)
