"""Plane-stress matrices of a sector, for a unit modulus, density and thickness.

A displacement holds every node's x, then every node's y.
"""

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.elasticity import lame
from gearstudy.tasks._tooth_vibration.sector import Sector


def stiffness_and_mass(sector: Sector, poisson_ratio: float) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """K = ∫ λ div u div v + 2μ ε(u):ε(v) and the consistent M = ∫ u·v.

    Scalar forms take a quarter of the evaluations that one vector form would.
    """
    lam, mu = lame(1.0, poisson_ratio, "stress")
    basis = Basis(sector.mesh, ElementTriP2())
    xx = BilinearForm(lambda u, v, _: u.grad[0] * v.grad[0]).assemble(basis)
    yy = BilinearForm(lambda u, v, _: u.grad[1] * v.grad[1]).assemble(basis)
    xy = BilinearForm(lambda u, v, _: u.grad[1] * v.grad[0]).assemble(basis)
    mass = BilinearForm(lambda u, v, _: u * v).assemble(basis)
    coupling = lam * xy + mu * xy.T
    blocks = [[(lam + 2 * mu) * xx + mu * yy, coupling], [coupling.T, (lam + 2 * mu) * yy + mu * xx]]
    return sparse.bmat(blocks, "csr"), sparse.block_diag([mass, mass], "csr")


def patch_load(sector: Sector) -> Floats:
    """Half of a unit force along +x, spread evenly over the patch: 1/6, 4/6 and 1/6 of each edge's share."""
    edges = np.diff(sector.lengths[-len(sector.patch) :: 2])
    shares = edges / edges.sum() / 12
    load = np.zeros(2 * len(sector.points))
    load[sector.patch[:-1:2]] += shares
    load[sector.patch[1::2]] += 4 * shares
    load[sector.patch[2::2]] += shares
    return load
