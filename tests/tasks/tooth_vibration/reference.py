"""The whole gear as one plain finite-element model, in mm, N and s. It shares only the mesh with the task."""

import math

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh, splu
from skfem import Basis, BilinearForm, ElementTriP2, ElementVector, FacetBasis, LinearForm, MeshTri2
from skfem.helpers import dot
from skfem.models.elasticity import linear_elasticity

from gearstudy.tasks._tooth_vibration.outline import tooth_outline
from gearstudy.tasks._tooth_vibration.sector import mesh_sector
from gearstudy.tasks._tooth_vibration.whole_gear import WholeGear

SPARE_MODES = 8


class WholeGearModel:
    def __init__(self, design):
        count, ra = max(design.modes, 2 * design.teeth), design.tip_radius
        sector = mesh_sector(tooth_outline(design), design.bore_radius / ra, count, design.refinement)
        gear = WholeGear(sector, design.teeth)
        self.design, depth = design, ra - design.root_radius
        mesh = MeshTri2(
            ra * np.array([gear.points.real, gear.points.imag]), np.ascontiguousarray(gear.cells.T)
        )
        self.basis = basis = Basis(mesh, ElementVector(ElementTriP2()))
        young, nu, width = design.youngs_modulus, design.poisson_ratio, design.face_width
        self.stiffness = width * linear_elasticity(young * nu / (1 - nu**2), young / (2 + 2 * nu)).assemble(
            basis
        )
        self.mass = width * design.density * 1e-12 * BilinearForm(lambda u, v, _: dot(u, v)).assemble(basis)

        edges = mesh.boundary_facets()
        middles = [1, 1j] @ mesh.doflocs[:, mesh.dofs.facet_dofs[0, edges]]
        bore = np.isclose(abs(middles), design.bore_radius, rtol=1e-9, atol=0)
        patch = (abs(middles) > ra - 0.1 * depth) & (abs(np.angle(middles / 1j)) < math.pi / design.teeth)
        self.load = LinearForm(lambda v, _: v[0]).assemble(FacetBasis(mesh, basis.elem, facets=edges[patch]))
        self.load /= self.load.sum()
        self.free = free = basis.complement_dofs(basis.get_dofs(edges[bore]))

        stiffness, mass = self.stiffness[free][:, free].tocsc(), self.mass[free][:, free]
        factor = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        self.static = np.zeros(basis.N)
        self.static[free] = factor.solve(self.load[free])
        self.compliance = self.load @ self.static
        inverse = LinearOperator(stiffness.shape, factor.solve, dtype=float)
        start = np.random.default_rng(1).standard_normal(len(free))
        values, vectors = eigsh(
            stiffness, count + SPARE_MODES, mass, sigma=0, OPinv=inverse, v0=start, tol=1e-9
        )
        self.all_frequencies = np.sqrt(values) / math.tau
        used = self.all_frequencies <= self.all_frequencies[count - 1] * (1 + 1e-6)
        self.omega, self.gains = np.sqrt(values[used]), (self.load[free] @ vectors[:, used]) ** 2

    def amplitude(self, frequency):
        omega, zeta = math.tau * frequency[:, None], self.design.damping_ratio
        dynamic = self.gains / (self.omega**2 - omega**2 + 2j * zeta * self.omega * omega)
        return self.design.load * abs(self.compliance + (dynamic - self.gains / self.omega**2).sum(axis=1))
