"""One gear, meshed and solved, for a unit tip radius, face width, modulus, density and load."""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._tooth_vibration.cyclic import CyclicModel
from gearstudy.tasks._tooth_vibration.declaration import GearDesign
from gearstudy.tasks._tooth_vibration.memory import check_memory
from gearstudy.tasks._tooth_vibration.modes import Modes, lowest_modes
from gearstudy.tasks._tooth_vibration.outline import ToothProfile
from gearstudy.tasks._tooth_vibration.sector import Sector, mesh_sector

# The root stress is read below this share of the tooth depth.
_ROOT_HEIGHT = 0.5
# The most that rounding may change the compliance, as a share of it.
_ROUNDING = 1e-3
_GAUSS = np.array([-1, 1]) / math.sqrt(3)


@dataclass(frozen=True)
class VibrationSolution:
    """`static` is the displacement under the load, laid out as `CyclicModel.on_teeth` gives it."""

    outline: ToothProfile
    sector: Sector
    model: CyclicModel
    modes: Modes
    static: Points
    compliance: float

    @property
    def tip_gains(self) -> Floats:
        """G_i = (l·v_i)²: how strongly the tip force drives each mode, and the mode moves the tip."""
        return (self.modes.unknowns @ self.model.load * np.cos(self.modes.phases)) ** 2

    def mode_shape(self, index: int) -> Points:
        modes = self.modes
        return self.model.on_teeth(modes.unknowns[[index]], modes.harmonics[[index]], modes.phases[index])

    @property
    def root_strain(self) -> float:
        """The greatest stretch along the lower half of the outline, over all teeth.

        It is read at each edge's Gauss points, where it is most accurate, and at both ends. The right
        halves strain as the left ones do, with the opposite sign.
        """
        nodes, lengths = self.sector.outline, self.sector.lengths
        top = self.outline.length_at(_ROOT_HEIGHT)
        # Edges up to the one that crosses half depth, each from ξ = -1 to 1.
        last = int(np.searchsorted(lengths[::2], top)) - 1
        edge, xi = np.repeat(np.arange(last + 1), 2), np.tile(_GAUSS, last + 1)
        end = (top - lengths[2 * last + 1]) / (lengths[2 * last + 2] - lengths[2 * last + 1])
        edge, xi = np.append(edge, [0, last]), np.append(xi, [-1, end])
        xi[edge == last] = np.minimum(xi[edge == last], end)
        derivatives = np.column_stack([xi - 0.5, -2 * xi, xi + 0.5])
        on_edge = nodes[2 * edge[:, None] + np.arange(3)]
        moved = (self.static[:, 0, on_edge] * derivatives).sum(-1)
        return float(abs((moved / (self.sector.points[on_edge] * derivatives).sum(-1)).real).max())


def modes_needed(design: GearDesign) -> int:
    """Two a tooth at least: fewer would cut through the cluster of tooth-bending modes."""
    return max(design.modes, 2 * design.teeth)


def solve(outline: ToothProfile, design: GearDesign) -> VibrationSolution:
    count = modes_needed(design)
    sector = mesh_sector(outline, design.bore_radius / design.tip_radius, count, design.refinement)
    check_memory(design, sector, count)
    model = CyclicModel(sector, design.teeth, design.poisson_ratio)
    shares = np.where(model.single, 0.5, 1) / design.teeth
    displacement = model.displace(np.tile(model.load, (len(shares), 1)))
    compliance = float(shares @ displacement @ model.load)
    # The strain energy is a sum of terms that cancel where a part moves almost rigidly.
    terms = shares @ np.vecdot(abs(displacement), (abs(model.stiffness) @ abs(displacement).T).T)
    if not np.finfo(float).eps * terms < _ROUNDING * compliance:
        raise InvalidDesign(
            "The gear is so nearly free to move that rounding would spoil its stiffness: the bore is too "
            f"small or the teeth too slender. Raise bore_radius = {design.bore_radius:g} mm, or thicken them."
        )
    static = model.on_teeth(shares[:, None] * displacement, model.harmonics, 0)
    return VibrationSolution(outline, sector, model, lowest_modes(model, count), static, compliance)
