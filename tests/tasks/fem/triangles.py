"""Three teeth in scikit-fem's quadratic triangles: a solver that shares nothing with the kernel."""

import numpy as np
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree
from skfem import Basis, ElementTriP2, ElementVector, MeshTri, MeshTri2
from skfem.models.elasticity import lame_parameters, linear_elasticity

from gearstudy.tasks._fem.triangulate import triangulate
from tests.tasks.fem.teeth import polar

# The parameter of the boundary counts its curves. Each tooth has these, from left to right.
LEFT_ROOT, LEFT_FILLET, LEFT_FLANK, TIP, RIGHT_FLANK, RIGHT_FILLET, RIGHT_ROOT = range(7)
PER_TOOTH, TEETH = 7, 3


def columns(points):
    return np.array([points.real, points.imag])


def _tooth(right, left, cuts):
    root, tip = right.root_radius, right.tip_radius
    tips = [np.arctan(p.real / p.imag) for p in (left.flank(left.tip_roll), right.flank(right.tip_roll))]
    return [
        lambda t: polar(root, cuts[0] + t * (-left.end_angle - cuts[0])),
        lambda t: -left.fillet(1 - t).conj(),
        lambda t: -left.flank(left.roll_at(t)).conj(),
        lambda t: polar(tip, -tips[0] + t * sum(tips)),
        lambda t: right.flank(right.roll_at(1 - t)),
        right.fillet,
        lambda t: polar(root, right.end_angle + t * (cuts[1] - right.end_angle)),
    ]


class ThreeTeeth:
    """In plane strain with ν = 0.3, fixed at the back of a rim `depth` deep and on both outer cuts."""

    def __init__(self, right, left, depth):
        self.sides, self.pitch = (right, left), 2 * np.pi / right.teeth
        cut = (right.end_angle + self.pitch - left.end_angle) / 2
        first, last, root = cut - 2 * self.pitch, cut + self.pitch, right.root_radius
        self.curves = [
            lambda t, curve=curve, turn=turn: curve(t) * np.exp(-1j * turn * self.pitch)
            for turn in (-1, 0, 1)
            for curve in _tooth(right, left, (cut - self.pitch, cut))
        ] + [
            lambda t: polar(root - t * depth, last),
            lambda t: polar(root - depth, last + t * (first - last)),
            lambda t: polar(root - (1 - t) * depth, first),
        ]
        self._mesh()
        basis = Basis(self.mesh, ElementVector(ElementTriP2()))
        self.unknowns = np.hstack([basis.nodal_dofs, basis.facet_dofs]).T
        fixed = self.unknowns[self.edges[self.marks[:-1] >= PER_TOOTH * TEETH]]
        self.free, self.size = np.setdiff1d(np.arange(basis.N), fixed), basis.N
        stiffness = linear_elasticity(*lame_parameters(1.0, 0.3)).assemble(basis)
        self.factor = splu(stiffness[self.free][:, self.free].tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def boundary(self, marks):
        number = np.minimum(marks.astype(int), len(self.curves) - 1)
        return np.choose(number, [curve(marks - k) for k, curve in enumerate(self.curves)])

    def _mesh(self):
        fillets = [k for k in range(5, 16) if k % PER_TOOTH in (LEFT_FILLET, RIGHT_FILLET)]
        near = KDTree(columns(np.concatenate([self.curves[k](np.linspace(0, 1, 20)) for k in fillets])).T)
        smallest = 0.08 * min(side.fillet_radius for side in self.sides)

        def size(points):
            return np.minimum(smallest + 0.2 * near.query(columns(points).T)[0], 0.5)

        counts = [40 if k in fillets else 16 for k in range(len(self.curves))]
        marks = np.concatenate([k + np.arange(n) / n for k, n in enumerate(counts)] + [[len(counts)]])
        found = triangulate(self.boundary, marks, size, shortest=1e-4, most_points=20_000)
        flat = MeshTri(columns(found.points).copy(), found.triangles.T.copy())
        self.marks, self.mesh = found.marks, MeshTri2.from_mesh(flat)
        facet_of = {tuple(ends): k for k, ends in enumerate(flat.facets.T.tolist())}
        starts = np.arange(len(self.marks) - 1)
        ends = np.roll(starts, -1)
        middles = flat.nvertices + np.array(
            [facet_of[min(e), max(e)] for e in zip(starts, ends, strict=True)]
        )
        self.mesh.doflocs[:, middles] = columns(self.boundary((self.marks[:-1] + self.marks[1:]) / 2))
        self.edges, self.points = np.column_stack([starts, middles, ends]), [1, 1j] @ self.mesh.doflocs

    def _on_flank(self, tooth, side, share):
        """The nodes and shares of a unit force along the inward normal, and that force."""
        mark = PER_TOOTH * (1 + tooth) + (LEFT_FLANK + share if side else RIGHT_FLANK + 1 - share)
        edge = self.marks.searchsorted(mark) - 1
        t = (mark - self.marks[edge]) / (self.marks[edge + 1] - self.marks[edge])
        normal = self.sides[side].normal(self.sides[side].roll_at(share))
        force = (normal.conjugate() if side else -normal) * np.exp(-1j * tooth * self.pitch)
        return self.edges[edge], np.array([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]), force

    def solve(self, side, share):
        """u_x + i u_y of every node, from a unit load on the middle tooth."""
        nodes, shares, force = self._on_flank(0, side, share)
        load, found = np.zeros((2, self.size))
        load[self.unknowns[nodes]] = columns(shares * force).T
        found[self.free] = self.factor.solve(load[self.free])
        return found[self.unknowns] @ [1, 1j]

    def flank_displacement(self, displacement, tooth, share):
        """Of a right flank, along its inward normal."""
        nodes, shares, force = self._on_flank(tooth, 0, share)
        return (shares @ displacement[nodes] * force.conjugate()).real

    def space_stress(self, displacement, tooth):
        """Arc lengths and stresses at the edges' middles, in the space to the right of a tooth."""
        first = PER_TOOTH * (1 + tooth) + RIGHT_FILLET
        edges = self.edges[(self.marks[:-1] >= first) & (self.marks[:-1] < first + 4)]
        gauss = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
        slopes = np.array([4 * gauss - 3, 4 - 8 * gauss, 4 * gauss - 1])
        tangents = self.points[edges] @ slopes
        lengths = abs(tangents).mean(axis=1)
        stress = (displacement[edges] @ slopes / tangents).real.mean(axis=1) / (1 - 0.3**2)
        return lengths.cumsum() - lengths / 2, stress
