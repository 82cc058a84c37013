"""The strip solver: plane finite elements on a tooth of any outline, in the compiled kernel.

A tooth has a `right` side, at x > 0. Its `left` side is given in the mirrored frame, or is left out if the
tooth is symmetric. Young's modulus, the module and the face width are 1.
"""

import math
from collections.abc import Sequence
from ctypes import pointer
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import Grid, Model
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
class CondensedPitch:
    """A tooth and the rim under it, with the rim's back fixed, condensed onto its two radial cuts.

    The unknowns are the left cut's and then the right one's. On each they go down node by node: along the
    circle towards +x, then along the radius towards +y. So every turned copy has the same `stiffness`.

    The cases are each load with both cuts fixed, and then a unit displacement of each unknown with no load.
    For the loads c and the displacements u, any response is the sum of the cases, weighted by (c, u).
    """

    grid: Grid  # of the right side, with one element across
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
        _grid(found.nodes, right),
        library.copied(found.stiffness, size, size),
        library.copied(found.forces, len(loads), size),
        np.array([library.copied(found.arc[side], found.samples) for side in (RIGHT, LEFT)]),
        library.copied(found.stress, cases, 2, found.samples),
        library.copied(found.axis, cases, 2 * found.nodes.rows).view(complex),
    )


def strip_grid(half: HalfTooth, model: Model, mesh: Mesh) -> Grid:
    """The nodes of half a symmetric tooth."""
    return _grid(library.run("mesh_tooth", _problem(half, None, model, mesh, ()), structs.Nodes), half)


def model_numbers(model: Model) -> tuple[int, bool, float, float]:
    """The fields of the kernel's `Model`."""
    return model.teeth, model.plane == "strain", model.depth, model.poisson_ratio


def _problem(
    right: HalfTooth, left: HalfTooth | None, model: Model, mesh: Mesh, loads: Sequence[FlankLoad]
) -> structs.Problem:
    listed = (structs.Load * len(loads))(*(structs.Load(*load) for load in loads))
    other = None if left is None else pointer(left)
    return structs.Problem(pointer(right), other, model_numbers(model), mesh, len(loads), listed)


def _grid(found: structs.Nodes, half: HalfTooth) -> Grid:
    def flank_place(radius: float) -> float:
        """The inverse of the geometric series in which the flank's nodes lie."""
        share, growth = max(half.gear.tip_radius - radius, 0.0) / found.flank_height, found.flank_growth
        return float(found.form_row / found.order * math.log1p(share * math.expm1(growth)) / growth)

    return Grid(
        nodes=library.copied(found.nodes, found.rows, 2 * found.columns).view(complex),
        order=found.order,
        across_order=found.columns - 1,
        form_row=found.form_row,
        root_row=found.root_row,
        arc=library.copied(found.arc, found.root_row - found.form_row + 1),
        mid_space=math.pi / half.gear.teeth,
        flank_place=flank_place,
        samples=tuple(library.copied(found.samples, found.sample_count).tolist()),
    )
