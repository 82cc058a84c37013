"""A structured grid of curved quadrilaterals on half a pitch, from the tooth's axis to mid-space.

Each row of nodes runs, linearly in (R, φ), from the axis (column 0) to an outer point. The outer points go
down the flank, along the fillet and down mid-space to the inner arc. All of them lie on the exact curves.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.lagrange import shapes
from gearstudy.tasks._fem.spacing import Density, Spacing
from gearstudy.tasks._geometry.arrays import Points, steps
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.polar import from_polar

REFERENCE = Density(flank=10, step=0.05, rim=2, across=12, splits=(3, 8, 25, 75, 250, 750), order=2)


@dataclass(frozen=True)
class Model:
    """`teeth` whole teeth on a rim `depth` modules deep, whose inner arc and radial cuts are fixed."""

    teeth: int = 3
    depth: float = 3.0
    plane: Literal["stress", "strain"] = "stress"
    poisson_ratio: float = 0.3


@dataclass(frozen=True)
class Grid:
    """`nodes` is rows × columns. The fillet is the last column from `form_row` to `root_row`."""

    nodes: Points
    order: int
    across_order: int
    form_row: int
    root_row: int
    arc: Floats  # from the form point to each node of the fillet
    mid_space: float
    flank_place: Callable[[float], float]  # from a radius to the place on the flank, counted in elements
    samples: tuple[float, ...]  # where along each edge its stress is best taken

    def flank_shares(self, radius: float) -> tuple[slice, Floats]:
        """The rows of the flank's edge that holds this radius, and their shares of a force there."""
        place = self.flank_place(radius)
        first = self.order * int(place)
        return slice(first, first + self.order + 1), shapes(self.order, place % 1)


def half_pitch(fillet: Fillet, depth: float, density: Density) -> Grid:
    """The rows of a tooth's two sides meet half way between their outer points, or at φ = 0 if symmetric."""
    gear, height = fillet.gear, fillet.gear.tip_radius - fillet.form_radius
    spacing, radius, angle, on_axis = _outer_points(fillet, depth, density)
    _, _, opposite_angle, opposite_on_axis = _outer_points(fillet.opposite, depth, density)
    on_axis, middle = (on_axis + opposite_on_axis) / 2, (angle - opposite_angle) / 2
    nodes = from_polar(
        on_axis[:, None] + np.outer(radius - on_axis, spacing.across),
        middle[:, None] + np.outer(angle - middle, spacing.across),
    )
    return Grid(
        nodes=nodes,
        order=spacing.order,
        across_order=spacing.across_order,
        form_row=len(spacing.flank) - 1,
        root_row=len(radius) - len(spacing.rim),
        arc=spacing.arc,
        mid_space=gear.mid_space,
        flank_place=lambda radius: spacing.flank_place(max(gear.tip_radius - radius, 0.0) / height),
        samples=spacing.samples,
    )


def _outer_points(fillet: Fillet, depth: float, density: Density) -> tuple[Spacing, Floats, Floats, Floats]:
    """R and φ of each row's outer point, and the radius at which this side would end the row on the axis."""
    gear, root = fillet.gear, fillet.gear.root_radius
    height = gear.tip_radius - fillet.form_radius
    spacing = density.spacing(fillet, height, depth)
    flank, arc, rim = spacing.flank, spacing.arc, spacing.rim
    form_row, root_row = len(flank) - 1, len(flank) + len(arc) - 2
    radius, angle, on_axis = np.empty((3, root_row + len(rim)))
    # The rows fan out from the fillet, so that they leave it nearly square.
    drop = min(0.7 * gear.mid_space * root, 0.8 * depth)
    first_drop = 0.3 * min(drop, height)
    below_form, below_root = fillet.form_radius - first_drop, root - drop

    rows = slice(form_row, root_row + 1)
    radius[rows], angle[rows] = gear.polar(fillet.points_at(arc))
    on_axis[rows] = np.maximum(radius[rows], root) - (first_drop + (drop - first_drop) * steps(len(arc) - 1))
    rows = slice(0, form_row + 1)
    radius[rows] = gear.tip_radius - height * flank
    angle[rows] = gear.half_angle(radius[rows])
    on_axis[rows] = gear.tip_radius + (below_form - gear.tip_radius) * flank
    rows = slice(root_row, None)
    radius[rows], angle[rows] = root - depth * rim, fillet.cut_angle
    on_axis[rows] = below_root + (drop - depth) * rim
    return spacing, radius, angle, on_axis


def folded_mesh() -> InvalidDesign:
    return InvalidDesign(
        "The mesh folds over itself: the fillet is too sharp, or overhangs too far, for this tooth. "
        "Choose a larger or plainer fillet, or raise model_depth."
    )
