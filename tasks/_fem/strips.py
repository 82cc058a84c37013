"""The strip solver: plane finite elements on a tooth of any outline, in the compiled kernel.

A tooth has a `right` side, at x > 0. Its `left` side is given in the mirrored frame, or is left out if the
tooth is symmetric. Young's modulus, the module and the face width are 1.
"""

from collections.abc import Sequence
from ctypes import pointer
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel import library, structs
from gearstudy.tasks._fem.kernel.structs import LEFT, RIGHT, HalfTooth, Mesh
from gearstudy.tasks._fem.lagrange import shapes

# The coarsest strips that keep the peak stresses within 0.5 %, as the kernel judges from the fillet.
SAFE = Mesh()
FINE = Mesh(fineness=2.5)


class FlankLoad(NamedTuple):
    """A point force along a flank's inward normal, at a roll length between its form point and its tip."""

    roll: float
    force: float = 1.0
    side: int = RIGHT


class SpaceStress(NamedTuple):
    """The surface stress in the two tooth spaces beside the loaded tooth, tension positive.

    `arc` rises from that tooth's right form point to the next tooth's left one. `ahead` is the stress there,
    and `behind` that at the same places one pitch to the left. Both are loads × samples.
    """

    arc: Floats
    ahead: Floats
    behind: Floats


@dataclass(frozen=True)
class StripGrid:
    """One side's nodes, rows × columns, in its own frame. A strip has `order` + 1 rows and all the columns.

    Column 0 is the tooth's axis. The last column goes down the flank, along the fillet from `form_row` to
    `root_row`, and down the cut.
    """

    nodes: NDArray[np.complex128]
    order: int
    form_row: int
    root_row: int
    arc: Floats  # from the form point to each node of the fillet


@dataclass(frozen=True)
class CondensedPitch:
    """A tooth and the rim under it, with the rim's back fixed, condensed onto its two radial cuts.

    The unknowns are the left cut's and then the right one's. On each they go down node by node: along the
    circle towards +x, then along the radius towards +y. So every turned copy has the same `stiffness`.

    The cases are each load with both cuts fixed, and then a unit displacement of each unknown with no load.
    For the loads c and the displacements u, any response is the sum of the cases, weighted by (c, u).
    """

    grid: StripGrid  # of the right side
    stiffness: Floats  # unknowns × unknowns
    forces: Floats  # loads × unknowns. By reciprocity, forces @ u is how far u moves each load along itself
    arc: Floats  # sides × samples: from each side's form point
    stress: Floats  # cases × sides × samples: along the fillets
    axis: NDArray[np.complex128]  # cases × rows: u_x + i u_y of the axis's nodes

    def axis_displacement(self, height: float) -> NDArray[np.complex128]:
        """u_x + i u_y in each case, where the tooth's axis has this y."""
        order, depths = self.grid.order, -self.grid.nodes[:, 0].imag
        first = order * int(depths[order:-1:order].searchsorted(-height))
        rows = slice(first, first + order + 1)
        places = np.linspace(0, 1, 257)
        place = float(np.interp(-height, shapes(order, places) @ depths[rows], places))
        return self.axis[:, rows] @ shapes(order, place)


def solve_tooth(
    right: HalfTooth,
    model: Model,
    loads: Sequence[FlankLoad],
    mesh: Mesh = SAFE,
    left: HalfTooth | None = None,
) -> SpaceStress:
    """Each load in turn on the middle one of the model's teeth. The mesh is factored once."""
    found = library.run("solve_tooth", _problem(right, left, model, mesh, loads), structs.Spaces)
    return SpaceStress(
        library.copied(found.arc, found.samples),
        library.copied(found.ahead, len(loads), found.samples),
        library.copied(found.behind, len(loads), found.samples),
    )


def condense_pitch(
    right: HalfTooth,
    model: Model,
    loads: Sequence[FlankLoad],
    mesh: Mesh = SAFE,
    left: HalfTooth | None = None,
) -> CondensedPitch:
    """The model's count of teeth plays no part."""
    found = library.run("condense_pitch", _problem(right, left, model, mesh, loads), structs.Condensed)
    size = 2 * found.cut_size
    cases = len(loads) + size
    return CondensedPitch(
        _grid(found.nodes, RIGHT),
        library.copied(found.stiffness, size, size),
        library.copied(found.forces, len(loads), size),
        np.array([library.copied(found.arc[side], found.samples) for side in (RIGHT, LEFT)]),
        library.copied(found.stress, cases, 2, found.samples),
        library.copied(found.axis, cases, 2 * found.nodes.rows).view(complex),
    )


def strip_grid(half: HalfTooth, model: Model, mesh: Mesh) -> StripGrid:
    """The nodes of half a symmetric tooth."""
    return _grid(library.run("mesh_tooth", _problem(half, None, model, mesh, ()), structs.Nodes), RIGHT)


def model_numbers(model: Model) -> tuple[int, bool, float, float]:
    """The fields of the kernel's `Model`."""
    return model.teeth, model.plane == "strain", model.depth, model.poisson_ratio


def _problem(
    right: HalfTooth, left: HalfTooth | None, model: Model, mesh: Mesh, loads: Sequence[FlankLoad]
) -> structs.Problem:
    listed = (structs.Load * len(loads))(*loads)
    other = None if left is None else pointer(left)
    return structs.Problem(pointer(right), other, model_numbers(model), mesh, len(loads), listed)


def _grid(found: structs.Nodes, side: int) -> StripGrid:
    return StripGrid(
        library.copied(found.nodes[side], found.rows, 2 * found.columns).view(complex),
        found.order,
        found.form_row,
        found.root_row,
        library.copied(found.arc[side], found.root_row - found.form_row + 1),
    )
