"""The `reference` solver: the whole model in scikit-fem, in curved biquadratic elements.

It shares its geometry with `fast`, but neither its assembly, its solve nor its stress recovery.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.sparse.linalg import splu
from skfem import Basis, ElementQuad2, MeshQuad2, condense

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.assembly import plane_stiffness
from gearstudy.tasks._fem.elasticity import plane_matrix, surface_modulus
from gearstudy.tasks._fem.grid import REFERENCE, Model, folded_mesh
from gearstudy.tasks._fem.lagrange import gauss, shapes
from gearstudy.tasks._fem.spacing import Density
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._fem.whole_model import WholeModel, mesh_teeth
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact
from gearstudy.tasks._geometry.polar import as_columns


@dataclass(frozen=True)
class PlaneSolution:
    """For a unit modulus, module, face width and load. `displacement` is u_x and u_y at each unknown."""

    model: Model
    whole: WholeModel
    basis: Any
    unknown_of_node: Indices
    displacement: Floats

    def nodal_displacement(self) -> Floats:
        return self.displacement.T[self.unknown_of_node]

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
        right, left = (
            np.ravel(sliding_window_view(side.arc, 3)[::2] @ shapes(2, places).T)
            for side in (grid, self.whole.left_grid)
        )
        arc = np.append(right, grid.arc[-1] + self.whole.left_grid.arc[-1] - left[::-1])
        modulus = surface_modulus(1.0, self.model.poisson_ratio, self.model.plane)
        # `other` runs from the loaded tooth outwards, which is the mirror image of a symmetric tooth's space.
        behind = other if self.whole.left_grid is grid else other[::-1]
        return SurfaceStress(arc, modulus * loaded, -modulus * behind)

    def _basis_at(self, places: Floats, cells: Indices | None = None) -> Any:
        quadrature = places, np.ones(places.shape[1])
        return Basis(self.basis.mesh, self.basis.elem, elements=cells, quadrature=quadrature)

    def _gradient(self, basis: Any) -> Floats:
        return np.array([basis.interpolate(component).grad for component in self.displacement])


def reference_stress(fillet: Fillet, contact: Contact, model: Model) -> SurfaceStress:
    return solve(fillet, contact, model).surface_stress()


def solve(fillet: Fillet, contact: Contact, model: Model, density: Density = REFERENCE) -> PlaneSolution:
    whole = mesh_teeth(fillet, model, density)
    mesh = MeshQuad2(np.ascontiguousarray(as_columns(whole.points).T), np.ascontiguousarray(whole.cells.T))
    basis = Basis(mesh, ElementQuad2(), intorder=5)
    if not basis.mapping.detDF(basis.X).min() > 0:
        raise folded_mesh()
    unknown = np.empty(len(whole.points), dtype=np.int64)
    unknown[whole.cells] = basis.element_dofs.T
    stiffness = plane_stiffness(basis, model.poisson_ratio, model.plane)
    load, displacement = np.zeros((2, 2, basis.N))
    loaded, shares = whole.flank_shares(contact.radius)
    load[:, unknown[loaded]] = as_columns(shares * contact.force).T
    fixed = np.append(unknown[whole.fixed], basis.N + unknown[whole.fixed])
    matrix, right, _, free = condense(stiffness, load.ravel(), D=fixed)
    factor = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    displacement.flat[free] = factor.solve(right)
    return PlaneSolution(model, whole, basis, unknown, displacement)
