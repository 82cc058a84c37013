"""The stress on the root surfaces: the two whole tooth spaces next to the loaded tooth, toe to heel."""

from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._bevel_root.solver import SolidSolution
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import Grid
from gearstudy.tasks._fem.lagrange import piecewise
from gearstudy.tasks._geometry.arrays import steps

FACE_STEPS = steps(100)


@dataclass(frozen=True)
class RootSurface:
    """Principal stresses in units of F/m² (2 × positions × arcs): the loaded side, then the other.

    `position` rises from the toe to the heel, and includes `FACE_STEPS`. `arc` is measured at the heel, from
    the loaded tooth's form point, through mid-space, to the next tooth's.
    """

    position: Floats
    arc: Floats
    greatest: Floats
    least: Floats

    @property
    def tension(self) -> Floats:
        return self.greatest[0]  # type: ignore[no-any-return]

    @property
    def compression(self) -> Floats:
        return -self.least[1]  # type: ignore[no-any-return]

    @property
    def von_mises(self) -> Floats:
        return np.sqrt(self.greatest**2 - self.greatest * self.least + self.least**2)

    def ridge(self, stress: Floats) -> Floats:
        """The greatest across the space at each position: the top of a parabola through three samples."""
        top = stress.argmax(-1)
        near = top.clip(1, len(self.arc) - 2)[..., None] + np.arange(-1, 2)
        a, b, c = np.moveaxis(self.arc[near], -1, 0)
        before, middle, after = np.moveaxis(np.take_along_axis(stress, near, -1), -1, 0)
        rise, fall = (middle - before) / (b - a), (after - middle) / (c - b)
        bend = (fall - rise) / (c - a)
        crest = (top == near[..., 1]) & (bend < 0)
        gain = np.divide((rise + bend * (b - a)) ** 2, -4 * bend, out=np.zeros_like(bend), where=crest)
        ridge: Floats = stress.max(-1) + gain
        return ridge


def root_surface(solution: SolidSolution) -> RootSurface:
    """A free surface is in plane stress: σ_1,2 = (ε_1,2 + ν ε_2,1)/(1 - ν²), from its own displacements."""
    grid, modes, nu = solution.grid, solution.modes, solution.poisson_ratio
    fillet, middle = slice(grid.form_row, grid.root_row + 1), solution.displacement.shape[1] // 2
    value, derivative = _samples(grid)
    # The loaded tooth's two sides, then the neighbours' sides that face them.
    displacement = solution.displacement[
        [0, 1, 1, 0], [middle, middle, middle + 1, middle - 1], :, fillet, -1
    ]
    ray, tangent = value @ solution.points[fillet, -1], derivative @ solution.points[fillet, -1]

    # Unit vectors along the fillet (1) and square to it (2). The ray is `skew` e_1 + `reach` e_2.
    speed = np.linalg.norm(tangent, axis=-1)
    e1 = tangent / speed[:, None]
    skew = (ray * e1).sum(-1)
    reach = np.linalg.norm(ray - skew[:, None] * e1, axis=-1)
    e2 = (ray - skew[:, None] * e1) / reach[:, None]

    position = np.union1d(FACE_STEPS, modes.positions)
    n, n_s = modes.at(position)
    per_scale, u, u_xi = (
        n / modes.cone.scale(position)[:, None],
        value @ displacement,
        derivative @ displacement,
    )

    def rates(e: Floats) -> tuple[Floats, Floats]:
        """The derivatives of u·e along e_1 and along e_2."""
        along = per_scale @ ((u_xi * e).sum(-1) / speed)
        return along, (n_s @ (u * e).sum(-1) - skew * along) / reach

    (e11, e12), (e21, e22) = rates(e1), rates(e2)
    center, radius = (e11 + e22) / (2 - 2 * nu), np.sqrt((e11 - e22) ** 2 + (e12 + e21) ** 2) / (2 + 2 * nu)
    greatest, least = (
        np.concatenate([stress[:2], stress[2:, :, ::-1]], axis=-1)
        for stress in (center + radius, center - radius)
    )
    arc = value @ grid.arc
    return RootSurface(position, np.append(arc, 2 * grid.arc[-1] - arc[::-1]), greatest, least)


def _samples(grid: Grid) -> Floats:
    """From the fillet's nodes to the value and the slope: at the form point, then along each edge."""
    at_form = piecewise(grid.order, len(grid.arc), (0.0,))[:, :1]
    return np.concatenate([at_form, piecewise(grid.order, len(grid.arc), grid.samples)], axis=1)
