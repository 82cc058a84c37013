"""The stiffness of a half pitch's section, in strips: one for each row of elements.

With a, g_ξ and g_η the rows of the inverse of J = (X, X_ξ, X_η), the gradient in the cone is
a ∂/∂s + (g_ξ ∂/∂ξ + g_η ∂/∂η)/s, and dV = s² |J| dξ dη ds. So the stiffness of the solid is

    K = A00 ⊗ ∫ s² N'N' + A01 ⊗ ∫ s N'N + (that term transposed) + A11 ⊗ ∫ N N,

where A00, A01 and A11 are the elastic products of the gradient's first (0) and second (1) parts.
"""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.elasticity import lame
from gearstudy.tasks._fem.grid import Grid, folded_mesh
from gearstudy.tasks._fem.lagrange import derivatives, gauss, shapes
from gearstudy.tasks._geometry.cone import Cone


class Section:
    """A00, A01 and A11 (strips × n × n), for a Young's modulus of 1 and three unknowns a node.

    A strip has `own` unknowns, then the `row` that it shares with the next strip. Its first `border` unknowns
    are its first row, then the two ends of each inner row. The last strip's last row is the fixed inner arc.
    """

    def __init__(self, cone: Cone, grid: Grid, poisson_ratio: float) -> None:
        self.grid, self.points = grid, cone.wrap(grid.nodes)
        order, across, (rows, columns) = grid.order, grid.across_order, grid.nodes.shape
        self.strips, self.row, self.own = rows // order, 3 * columns, 3 * columns * order
        self.border = self.row + 6 * (order - 1)
        nodes = np.arange((order + 1) * columns).reshape(order + 1, columns)
        self._listed = np.concatenate(
            [nodes[0], nodes[1:-1, [0, -1]], nodes[1:-1, 1:-1], nodes[-1]], axis=None
        )
        self._places = self._listed.argsort().reshape(nodes.shape)
        self.axis, self.outer = (3 * self._places[:-1, side, None] + np.arange(3) for side in (0, -1))

        firsts = range(0, columns - 1, across)
        elements = np.array([nodes[:, first : first + across + 1].ravel() for first in firsts])
        tops = order * columns * np.arange(self.strips)[:, None, None]
        matrices = _elements(self.points.reshape(-1, 3)[tops + elements], order, across, poisson_ratio)
        size = self.own + self.row
        unknowns = (3 * self._places.ravel()[elements][:, None, :] + np.arange(3)[:, None]).reshape(
            len(firsts), -1
        )
        slots = np.ravel(size * unknowns[:, :, None] + unknowns[:, None, :])

        def assembled(part: Floats) -> Floats:
            sums = [np.bincount(slots, strip.ravel(), size**2) for strip in part]
            return np.array(sums, dtype=np.float64).reshape(-1, size, size)

        self.a00, self.a01, self.a11 = map(assembled, matrices)

    def by_strip(self, at_nodes: Floats) -> Floats:
        """Vectors at the nodes (rows × columns × 3) as strips × own unknowns."""
        nodes = at_nodes[:-1].reshape(self.strips, -1, 3)
        return nodes[:, self._listed[: self.own // 3]].reshape(self.strips, -1)

    def by_node(self, unknowns: Floats) -> Floats:
        """Strips × … × own unknowns as … × rows × columns × 3."""
        nodes = np.moveaxis(unknowns.reshape(*unknowns.shape[:-1], -1, 3)[..., self._places[:-1], :], 0, -4)
        free = nodes.reshape(*unknowns.shape[1:-1], -1, self.row // 3, 3)
        return np.concatenate([free, np.zeros_like(free[..., :1, :, :])], axis=-3)


def _elements(points: Floats, order: int, across: int, poisson_ratio: float) -> list[Floats]:
    """A00, A01 and A11 of each element (… × 3 × nodes × 3 × nodes), from its nodes (… × nodes × 3)."""
    (xi, xi_weights), (eta, eta_weights) = gauss(order + 1), gauss(across + 1)
    n = np.kron(shapes(order, xi), shapes(across, eta))
    n_xi, n_eta = (
        np.kron(derivatives(order, xi), shapes(across, eta)),
        np.kron(shapes(order, xi), derivatives(across, eta)),
    )
    x, x_xi, x_eta = n @ points, n_xi @ points, n_eta @ points
    normal = np.cross(x_xi, x_eta)
    jacobian = (x * normal).sum(-1)
    if not jacobian.min() > 0:
        raise folded_mesh()
    scale = np.sqrt(np.kron(xi_weights, eta_weights) / jacobian)[..., None]
    a, g_xi, g_eta = (scale * row for row in (normal, np.cross(x_eta, x), np.cross(x, x_xi)))
    first = a[..., None] * n[:, None]
    second = g_xi[..., None] * n_xi[:, None] + g_eta[..., None] * n_eta[:, None]
    lam, mu = lame(1.0, poisson_ratio)

    def product(v: Floats, u: Floats) -> Floats:
        """λ v_i u_j + μ v_j u_i + μ δ_ij v·u, summed over the Gauss points."""
        flat = *v.shape[:-2], -1
        outer = (v.reshape(flat).mT @ u.reshape(flat)).reshape(*v.shape[:-3], *v.shape[-2:], *u.shape[-2:])
        matrix: Floats = lam * outer + mu * outer.swapaxes(-4, -2)
        dot = mu * np.einsum("...iaib->...ab", outer)
        for i in range(3):
            matrix[..., i, :, i, :] += dot
        return matrix

    return [product(first, first), product(first, second), product(second, second)]
