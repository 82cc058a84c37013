"""The whole model in 9-node quadrilaterals: a tooth's two sides, repeated."""

from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.grid import Grid, Model, half_pitch
from gearstudy.tasks._fem.spacing import Density
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.fillet import Fillet

# Rows and columns of a cell's nodes, in VTK's order: corners anticlockwise, mid-sides, centre.
CELL_ROWS, CELL_COLUMNS = np.array([[0, 2, 2, 0, 1, 2, 1, 0, 1], [0, 0, 2, 2, 0, 1, 2, 1, 1]])
# The same nodes of its mirror image.
_MIRRORED = [0, 3, 2, 1, 7, 6, 5, 4, 8]


@dataclass(frozen=True)
class WholeModel:
    """`numbers` holds the nodes of each tooth, from left to right: teeth × rows × columns."""

    grid: Grid
    left_grid: Grid
    points: Points
    numbers: Indices

    @property
    def tooth_cells(self) -> Indices:
        """Teeth × rows of cells × columns of cells × 9."""
        rows, columns = (np.arange(0, count - 1, 2) for count in self.numbers.shape[1:])
        return self.numbers[:, rows[:, None, None] + CELL_ROWS, columns[:, None] + CELL_COLUMNS]

    @property
    def cells(self) -> Indices:
        return self.tooth_cells.reshape(-1, 9)

    @property
    def upright_cells(self) -> Indices:
        """Anticlockwise once the points are set upright, for which a ring is mirrored."""
        return self.cells[:, _MIRRORED] if self.grid.mid_space < 0 else self.cells

    @property
    def fixed(self) -> Indices:
        """The inner arc and both radial cuts."""
        rim = self.numbers[:, self.grid.root_row :]
        return np.unique(np.concatenate([rim[:, -1].ravel(), rim[0, :, 0], rim[-1, :, -1]]))

    def flank_shares(self, radius: float) -> tuple[Indices, Floats]:
        """The nodes of the middle tooth that bear a force at this radius, and their shares of it."""
        rows, shares = self.grid.flank_shares(radius)
        return self.numbers[len(self.numbers) // 2, rows, -1], shares

    def space(self, side: int) -> Indices:
        """A tooth space's outline, from the loaded tooth on: `side` 1 is the loaded one, -1 the other."""
        fillets = self.numbers[:, self.grid.form_row : self.grid.root_row + 1, ::side]
        middle = len(fillets) // 2
        return np.concatenate([fillets[middle, :, -1], fillets[middle + side, -2::-1, 0]])


def mesh_teeth(fillet: Fillet, model: Model, density: Density) -> WholeModel:
    grid, *opposite = (half_pitch(side, model.depth, density) for side in fillet.sides)
    return whole_model(grid, model.teeth, *opposite)


def whole_model(grid: Grid, teeth: int, opposite: Grid | None = None) -> WholeModel:
    """`grid` must be of order 2. A two-sided tooth has an `opposite` one for its left side."""
    left = opposite or grid
    tooth = np.concatenate([-left.nodes[:, :0:-1].conj(), grid.nodes], axis=1)
    turns = np.exp(-2j * grid.mid_space * (np.arange(teeth) - teeth // 2))
    points = turns[:, None, None] * tooth
    numbers = np.arange(points.size).reshape(points.shape)
    numbers[1:, grid.root_row :, 0] = numbers[:-1, grid.root_row :, -1]
    kept, renumbered = np.unique(numbers, return_inverse=True)
    return WholeModel(grid, left, points.ravel()[kept], renumbered.reshape(numbers.shape))
