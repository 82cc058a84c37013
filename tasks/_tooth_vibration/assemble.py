"""Plane-stress matrices of a sector, for a unit modulus, density and thickness.

A displacement holds every node's x, then every node's y.
"""

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.assembly import plane_stiffness
from gearstudy.tasks._tooth_vibration.sector import Sector


def stiffness_and_mass(sector: Sector, poisson_ratio: float) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """K, and the consistent M = ∫ u·v."""
    basis = Basis(sector.mesh, ElementTriP2())
    mass = BilinearForm(lambda u, v, _: u * v).assemble(basis)
    return plane_stiffness(basis, poisson_ratio, "stress"), sparse.block_diag([mass, mass], "csr")


def patch_load(sector: Sector) -> Floats:
    """Half of a unit force along +x, spread evenly over the patch: 1/6, 4/6 and 1/6 of each edge's share."""
    edges = np.diff(sector.lengths[-len(sector.patch) :: 2])
    shares = edges / edges.sum() / 12
    load = np.zeros(2 * len(sector.points))
    load[sector.patch[:-1:2]] += shares
    load[sector.patch[1::2]] += 4 * shares
    load[sector.patch[2::2]] += shares
    return load
