"""The stiffness matrix of plane elasticity, in scikit-fem."""

from typing import Any

from scipy import sparse
from skfem import BilinearForm

from gearstudy.tasks._fem.elasticity import lame


def plane_stiffness(basis: Any, poisson_ratio: float, plane: str) -> sparse.csr_matrix:
    """K = ∫ λ div u div v + 2μ ε(u):ε(v) for a modulus of 1. The unknowns are every u_x, then every u_y.

    `basis` is scalar: three scalar forms assemble far sooner than one of vectors.
    """

    def form(i: int, j: int) -> Any:
        """∫ ∂v/∂x_i ∂u/∂x_j."""
        return BilinearForm(lambda u, v, _: v.grad[i] * u.grad[j]).assemble(basis)

    lam, mu = lame(1.0, poisson_ratio, plane)
    xx, xy, yy = form(0, 0), form(0, 1), form(1, 1)
    coupling = lam * xy + mu * xy.T
    blocks = [[(lam + 2 * mu) * xx + mu * yy, coupling], [coupling.T, (lam + 2 * mu) * yy + mu * xx]]
    return sparse.bmat(blocks, "csr")
