"""The `reference` solver: the whole model in scikit-fem, in curved biquadratic elements.

It shares its geometry with `fast`, but neither its assembly, its solve nor its stress recovery.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import bmat
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad2, MeshQuad2, condense

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.elasticity import lame, plane_matrix, surface_modulus
from gearstudy.tasks._fem.grid import REFERENCE, Model, folded_mesh, half_pitch
from gearstudy.tasks._fem.lagrange import gauss, shapes
from gearstudy.tasks._fem.spacing import Density
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._fem.whole_model import WholeModel, columns, whole_model
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair


@dataclass(frozen=True)
class Solution:
    """For a Young's modulus, module, face width and load of 1. `motion` is u_x and u_y at each unknown."""

    model: Model
    whole: WholeModel
    basis: Any
    unknown_of_node: Indices
    motion: Floats

    def displacement(self) -> Floats:
        return self.motion.T[self.unknown_of_node]

    def stress(self) -> Floats:
        """σ_xx, σ_yy and σ_xy at each node: the mean of the cells that meet there."""
        (xx, xy), (yx, yy) = self._gradient(self._basis_at(ElementQuad2.doflocs.T))
        cells = self.whole.cells.ravel()
        strain = np.array([np.bincount(cells, part.ravel()) for part in (xx, yy, xy + yx)]) / np.bincount(
            cells
        )
        stress: Floats = strain.T @ plane_matrix(1.0, self.model.poisson_ratio, self.model.plane)
        return stress

    def surface_stress(self) -> SurfaceStress:
        """E' t·∇u·t along the outline, at the two Gauss points of each edge."""
        grid, middle, places = self.whole.grid, self.model.teeth // 2, gauss(2)[0]
        cells = np.arange(len(self.whole.cells)).reshape(self.whole.tooth_cells.shape[:-1])
        fillets = cells[:, grid.form_row // 2 : grid.root_row // 2]

        def along(tooth: int, side: int) -> Floats:
            on_edge = np.array([places, np.full(2, float(side > 0))])
            basis = self._basis_at(on_edge, fillets[tooth, :, -1 if side > 0 else 0])
            tangent = basis.mapping.DF(on_edge, basis.tind)[:, 0]
            tangent = tangent / np.hypot(*tangent)
            return np.ravel(np.einsum("iek,ijek,jek->ek", tangent, self._gradient(basis), tangent))

        loaded, other = (np.concatenate([along(middle, s), along(middle + s, -s)[::-1]]) for s in (1, -1))
        arc = np.ravel(np.lib.stride_tricks.sliding_window_view(grid.arc, 3)[::2] @ shapes(2, places).T)
        modulus = surface_modulus(1.0, self.model.poisson_ratio, self.model.plane)
        return SurfaceStress(np.append(arc, 2 * grid.arc[-1] - arc[::-1]), modulus * loaded, -modulus * other)

    def _basis_at(self, places: Floats, cells: Indices | None = None) -> Any:
        quadrature = places, np.ones(places.shape[1])
        return Basis(self.basis.mesh, self.basis.elem, elements=cells, quadrature=quadrature)

    def _gradient(self, basis: Any) -> Floats:
        return np.array([basis.interpolate(component).grad for component in self.motion])


def reference_stress(pair: Pair, fillet: Fillet, model: Model) -> SurfaceStress:
    return solve(pair, fillet, model).surface_stress()


def solve(pair: Pair, fillet: Fillet, model: Model, density: Density = REFERENCE) -> Solution:
    whole = whole_model(pair, half_pitch(pair, fillet, model.depth, density), model.teeth)
    mesh = MeshQuad2(np.ascontiguousarray(columns(whole.points).T), np.ascontiguousarray(whole.cells.T))
    basis = Basis(mesh, ElementQuad2(), intorder=5)
    if not basis.mapping.detDF(basis.X).min() > 0:
        raise folded_mesh()
    unknown = np.empty(len(whole.points), dtype=np.int64)
    unknown[whole.cells] = basis.element_dofs.T

    def form(i: int, j: int) -> Any:
        """∫ ∂v/∂x_i ∂u/∂x_j. Three such forms assemble far sooner than one of vectors."""
        return BilinearForm(lambda u, v, _: v.grad[i] * u.grad[j]).assemble(basis)

    (lam, mu), xx, xy, yy = lame(1.0, model.poisson_ratio, model.plane), form(0, 0), form(0, 1), form(1, 1)
    coupling = lam * xy + mu * xy.T
    stiffness = bmat([[(lam + 2 * mu) * xx + mu * yy, coupling], [coupling.T, (lam + 2 * mu) * yy + mu * xx]])
    load, motion = np.zeros((2, 2, basis.N))
    load[:, unknown[whole.loaded]] = columns(whole.grid.load_shares * fillet.contact.force).T
    fixed = np.append(unknown[whole.fixed], basis.N + unknown[whole.fixed])
    matrix, right, _, free = condense(stiffness.tocsr(), load.ravel(), D=fixed)
    factor = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    motion.flat[free] = factor.solve(right)
    return Solution(model, whole, basis, unknown, motion)
