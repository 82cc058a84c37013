"""The solved solid in 27-node hexahedra, for ParaView."""

import math
from dataclasses import replace

import numpy as np

from gearstudy.tasks._bevel_root.declaration import BevelInputs
from gearstudy.tasks._bevel_root.evaluate import solid
from gearstudy.tasks._bevel_root.solver import SolidSolution
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices, SolvedMesh
from gearstudy.tasks._fem.elasticity import lame, von_mises
from gearstudy.tasks._fem.lagrange import piecewise
from gearstudy.tasks._fem.spacing import geometric
from gearstudy.tasks._fem.whole_model import whole_model
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.cone import Cone
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair

# VTK's order of a hexahedron's nodes: which node of the quadrilateral each is, and on which of three levels.
_IN_PLANE = [0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 0, 1, 2, 3, 7, 5, 4, 6, 8, 8, 8]
_LEVEL = [0, 0, 0, 0, 2, 2, 2, 2, 0, 0, 0, 0, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 0, 2, 1]
_STRESS_ROWS, _STRESS_COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def solved_mesh(design: BevelInputs, pair: Pair, fillet: Fillet) -> SolvedMesh:
    """The solver's elements are of a higher order than VTK's, so each is shown as several."""
    cone, solution = design.cone(), solid(design, pair, fillet, fineness=1.5)
    position = _levels(cone)
    displacement, stress = _fields(solution, position)
    whole = whole_model(replace(solution.grid, order=2, across_order=2), design.model_teeth)

    # From the loaded half pitch to each tooth's right half, and then to each left half.
    angle = 2 * math.pi / design.teeth * (np.arange(design.model_teeth) - design.model_teeth // 2)
    turn = np.array(
        [[[math.cos(a), math.sin(a), 0], [-math.sin(a), math.cos(a), 0], [0, 0, 1]] for a in angle]
    )
    frames = np.array([turn, turn * [-1, 1, 1]])[:, :, None, None, None]
    middle = whole.numbers.shape[-1] // 2
    nodes = np.array([whole.numbers[..., middle:], whole.numbers[..., middle::-1]])
    unit = design.unit_stress(pair.contact(fillet))
    displacement = _mean_at(nodes, (frames @ displacement[..., None])[..., 0])
    stress = unit * _mean_at(nodes, (frames @ stress @ frames.mT)[..., _STRESS_ROWS, _STRESS_COLUMNS])

    points = cone.wrap(whole.points)[:, None] * cone.scale(position)[:, None]
    layers = np.arange(0, len(position) - 1, 2)[:, None]
    cells = len(position) * whole.cells[:, None, _IN_PLANE] + layers + _LEVEL
    return SolvedMesh(
        design.module * points.reshape(-1, 3),
        "hexahedron27",
        cells.reshape(-1, 27),
        {
            "displacement": unit * design.module / design.youngs_modulus * displacement,
            "stress": stress,
            "von_mises": von_mises(stress),
        },
    )


def _levels(cone: Cone) -> Floats:
    """Positions of the nodes along the face. The layers thicken geometrically from both ends."""
    growth = math.log1p(4 * cone.face_width)
    half = geometric(math.ceil(1.3 * growth), growth) / 2
    ends = np.append(half, 1 - half[-2::-1])
    return np.interp(steps(2 * len(ends) - 2), steps(len(ends) - 1), ends)


def _fields(solution: SolidSolution, position: Floats) -> tuple[Floats, Floats]:
    """Displacement and stress (2 × teeth × rows × columns × positions × …), each half in its own frame."""
    grid, modes, (rows, columns) = solution.grid, solution.modes, solution.grid.nodes.shape
    down, across = _nodal_derivatives(grid.order, rows), _nodal_derivatives(grid.across_order, columns)

    def derivatives(vectors: Floats) -> tuple[Floats, Floats]:
        return np.einsum("ar,...rci->...aci", down, vectors), across @ vectors

    n, n_s = modes.at(position)
    per_scale = n / modes.cone.scale(position)[:, None]
    displacement, *rates = (
        np.einsum("pk,htkrci->htrcpi", along, section, optimize=True)
        for along, section in zip(
            (n, n_s, per_scale, per_scale),
            (solution.displacement, solution.displacement, *derivatives(solution.displacement)),
            strict=True,
        )
    )
    inverse = np.linalg.inv(np.stack([solution.points, *derivatives(solution.points)], axis=-1))
    gradient = np.stack(rates, axis=-1) @ inverse[:, :, None]
    lam, mu = lame(1.0, solution.poisson_ratio)
    swelling = np.einsum("...ii", gradient)[..., None, None]
    return displacement, lam * swelling * np.eye(3) + mu * (gradient + gradient.mT)


def _nodal_derivatives(order: int, nodes: int) -> Floats:
    """From the values along a chain of elements to the slope at each node: the mean, where two meet."""
    values, derivatives = piecewise(order, nodes, tuple(steps(order)))
    return np.linalg.solve(values.T @ values, values.T @ derivatives).astype(float)


def _mean_at(nodes: Indices, values: Floats) -> Floats:
    """One row for each node and position, from the halves that share it."""
    total = np.zeros((nodes.max() + 1, *values.shape[nodes.ndim :]))
    np.add.at(total, nodes, values)
    return (total / np.bincount(nodes.ravel())[:, None, None]).reshape(-1, values.shape[-1])
