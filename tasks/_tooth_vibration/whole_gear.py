"""A sector's mesh and solution, mirrored and repeated round the whole gear."""

import math

import numpy as np
from skfem import Basis, ElementTriP2

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices, SolvedMesh
from gearstudy.tasks._fem.elasticity import plane_matrix, solid_stress, von_mises
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._tooth_vibration.analysis import analyse, scales
from gearstudy.tasks._tooth_vibration.declaration import GearDesign
from gearstudy.tasks._tooth_vibration.sector import Sector
from gearstudy.tasks._tooth_vibration.solution import VibrationSolution

_MOST_MODE_SHAPES = 10
# A six-node triangle's nodes in the other direction.
_REVERSED = [0, 2, 1, 5, 4, 3]


class WholeGear:
    """`cells` are anticlockwise six-node triangles, tooth by tooth. Lengths are in tip radii.

    `numbers` (teeth × 2 × sector nodes) gives the node that each sector node becomes, on a tooth's left half
    and on its right.
    """

    def __init__(self, sector: Sector, teeth: int) -> None:
        self._sector = sector
        self._turns = np.exp(1j * math.tau * np.arange(teeth) / teeth)[:, None, None]
        copies = np.arange(2 * teeth * len(sector.points)).reshape(teeth, 2, -1)
        copies[:, 1, sector.axis] = copies[:, 0, sector.axis]
        copies[:, 1, sector.mid_space] = np.roll(copies[:, 0, sector.mid_space], 1, axis=0)
        self._kept, numbers = np.unique(copies, return_inverse=True)
        self.numbers: Indices = numbers.reshape(copies.shape)
        self.points = self.vectors(np.broadcast_to(sector.points, copies.shape))
        nodes = sector.mesh.dofs.element_dofs.T
        halves = [self.numbers[:, 0, nodes], self.numbers[:, 1, nodes[:, _REVERSED]]]
        self.cells: Indices = np.stack(halves, axis=1).reshape(-1, 6)

    def vectors(self, on_teeth: Points) -> Points:
        """Vectors at the nodes, from those of each half tooth in the sector's frame."""
        unmirrored = np.stack([on_teeth[:, 0], -on_teeth[:, 1].conj()], axis=1)
        return np.asarray((self._turns * unmirrored).ravel()[self._kept])

    def stress(self, on_teeth: Points, poisson_ratio: float) -> Floats:
        """Six stresses for a unit modulus at each node: the mean over the elements that meet there."""
        basis = Basis(self._sector.mesh, ElementTriP2(), quadrature=(ElementTriP2.doflocs.T, np.ones(6)))
        nodes, derivatives = basis.element_dofs, np.array([shape[0].grad for shape in basis.basis])
        # With u = u_x + i u_y: the trace of the strain, and its deviator ε_xx - ε_yy + iγ.
        du_dx, du_dy = np.einsum("jhie,ideq->djheq", on_teeth[:, :, nodes], derivatives)
        trace, deviator = (du_dx - 1j * du_dy).real, du_dx + 1j * du_dy
        deviator[:, 1] = deviator[:, 1].conj()
        deviator *= self._turns[..., None] ** 2
        at = self.numbers[:, :, nodes.T].ravel()
        parts = ((trace + deviator.real) / 2, (trace - deviator.real) / 2, deviator.imag)
        strain = np.column_stack([np.bincount(at, part.ravel()) / np.bincount(at) for part in parts])
        return solid_stress(strain @ plane_matrix(1.0, poisson_ratio, "stress"), poisson_ratio, "stress")

    def mode_shape(self, solution: VibrationSolution, index: int) -> Points:
        """Scaled to a greatest displacement of 1."""
        shape = self.vectors(solution.mode_shape(index))
        return np.asarray(shape / abs(shape).max())


def solved_mesh(design: GearDesign) -> SolvedMesh:
    """The static solution under `load`, and the first mode shapes as mode_01, mode_02, …."""
    _, solution = analyse(design)
    gear, scale = WholeGear(solution.sector, design.teeth), scales(design)
    stress = scale.stress * gear.stress(solution.static, design.poisson_ratio)
    point_data = {
        "displacement": scale.displacement * _in_space(gear.vectors(solution.static)),
        "stress": stress,
        "von_mises": von_mises(stress),
    }
    for index in range(min(design.modes, _MOST_MODE_SHAPES)):
        point_data[f"mode_{index + 1:02}"] = _in_space(gear.mode_shape(solution, index))
    return SolvedMesh(design.tip_radius * _in_space(gear.points), "triangle6", gear.cells, point_data)


def _in_space(vectors: Points) -> Floats:
    return np.pad(as_columns(vectors), ((0, 0), (0, 1)))
