"""The stiffness matrices of a grid's strips. A strip is one row of elements, from the axis to the outline."""

import math
from functools import cache

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._gearing.elasticity import lame
from gearstudy.tasks._spur_root.lagrange import gauss, piecewise, shapes, slopes
from gearstudy.tasks._spur_root.mesh import Grid, Model, folded_mesh


def strip_matrices(grid: Grid, model: Model, copies: int) -> Floats:
    """K = BᵀB for each strip (copies × strips × n × n), with a Young's modulus of 1.

    The unknowns are u_x and u_y of each node, row by row, and then a spare one that has no stiffness.
    Twice the strain energy is (λ + μ)(ε_xx + ε_yy)² + μ (ε_xx - ε_yy)² + μ γ². With ∇N = N_x + i N_y, the
    rows of B for those three strains are ∇N, its conjugate, and i times that.
    """
    rows, columns = grid.nodes.shape
    to_tangents, to_unknowns, weights = _tables(grid.order, grid.across_order, columns)
    nodes = grid.nodes.take(_strip_nodes(rows, columns, grid.order))
    z_xi, z_eta = (to_tangents @ nodes.view(float)).view(complex)
    jacobian = (z_xi.conj() * z_eta).imag
    if not jacobian.min() > 0:
        raise folded_mesh()
    # ∇N = i (z_ξ N_η - z_η N_ξ)/J. These are its two coefficients, times the root of the point's area.
    (points, strips), (lam, mu) = jacobian.shape, lame(1.0, model.poisson_ratio, model.plane)
    strains = np.empty((points, 3, strips, 2), complex)
    dilation, stretch, shear = strains.transpose(1, 0, 2, 3)
    scale = 1j * np.sqrt((lam + mu) * weights / jacobian)
    dilation[..., 0], dilation[..., 1] = -scale * z_eta, scale * z_xi
    stretch[:] = math.sqrt(mu / (lam + mu)) * dilation.conj()
    shear[:] = 1j * stretch
    b = (strains.view(float).reshape(points, -1, 4) @ to_unknowns).reshape(3 * points, strips, -1)
    matrices = np.empty((copies, strips, b.shape[2], b.shape[2]))
    np.matmul(b.transpose(1, 2, 0), b.transpose(1, 0, 2), out=matrices[0])
    matrices[1:] = matrices[0]
    return matrices


@cache
def _strip_nodes(rows: int, columns: int, order: int) -> Indices:
    """Nodes × strips."""
    return np.arange((order + 1) * columns)[:, None] + columns * np.arange(0, rows - 1, order)


@cache
def _tables(order: int, across_order: int, columns: int) -> tuple[Floats, Floats, Floats]:
    """At a strip's Gauss points: N_ξ (down) and N_η (across) by node, the same by unknown; the weights."""
    (down, down_weights), (across, across_weights) = gauss(order + 1), gauss(across_order + 1)
    value, slope = piecewise(across_order, columns, tuple(across))
    by_node = np.array([np.kron(slopes(order, down), value), np.kron(shapes(order, down), slope)])
    by_unknown = np.kron(by_node.transpose(1, 0, 2), np.eye(2))
    weights = np.outer(down_weights, np.resize(across_weights, len(value))).reshape(-1, 1)
    return by_node, np.pad(by_unknown, ((0, 0), (0, 0), (0, 1))), weights
