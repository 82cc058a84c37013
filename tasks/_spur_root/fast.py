"""The `fast` solver. Every half tooth of the model is a copy of one half pitch, so only that is factored.

A displacement is the complex number u_x + i u_y, so an array of them is also the real vector of unknowns.
Young's modulus, the module, the face width and the load are all 1.
"""

import cmath
import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpbtrf, dposv, dtbtrs

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._gearing.elasticity import lame, surface_modulus
from gearstudy.tasks._spur_root.fillet import Fillet, Points
from gearstudy.tasks._spur_root.lagrange import gauss, shapes, slopes
from gearstudy.tasks._spur_root.mesh import FULL, Density, Grid, Model, folded_mesh, half_pitch
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.surface import SurfaceStress

# A spring this stiff holds an unknown to zero, to rounding error.
_RIGID = 1e30


def fast_stress(pair: Pair, fillet: Fillet, model: Model, density: Density | None = None) -> SurfaceStress:
    """Without a `density`, it takes the coarsest that is safe for this fillet."""
    grid = half_pitch(pair, fillet, model.depth, density or FULL)
    band = _stiffness(grid, model)
    load = np.zeros(grid.nodes[:-1].shape, complex)
    load[grid.load_row : grid.load_row + grid.order + 1, -1] = grid.load_shares * fillet.contact.direction / 2
    even, odd = _Half(band.copy("F"), grid, load, held=0), _Half(band, grid, load, held=1)

    # A whole tooth, edge to edge: forces on one edge from its own motion, and from the other edge's.
    own, other = (even.stiffness + odd.stiffness) / 2, (even.stiffness - odd.stiffness) / 2
    mirror = _mirror(pair.gear.mid_space, len(own) // 2)
    # Fold the neighbours in, outermost first. `far` gives a tooth's far edge's motion from its near edge's.
    support, far = mirror @ own @ mirror, np.zeros_like(own)
    for _ in range(model.teeth // 2 - 1):
        far = -_solve(own + support, other)
        support = mirror @ (own + other @ far) @ mirror
    edges = np.array([_solve(half.stiffness + support, half.edge_load) for half in (even, odd)])

    # The even and odd motions add on the loaded side, and subtract on the other.
    sides = np.array([[1.0, 1.0], [1.0, -1.0]])
    near = sides @ edges @ mirror
    beyond = near @ far.T
    symmetric = even.fillet_motion(edges[0], (near + beyond) / 2)
    antisymmetric = odd.fillet_motion(edges[1], (near - beyond) / 2)
    motion = symmetric[[0, 0, 1, 2]] + antisymmetric[[0, 0, 1, 2]] * np.array([[1], [-1], [1], [1]])
    return _surface_stress(grid, motion, surface_modulus(1.0, model.poisson_ratio, model.plane))


class _Half:
    """The half pitch with one component `held` on the axis: x for symmetric motion, y for antisymmetric."""

    def __init__(self, band: Floats, grid: Grid, load: Points, held: int) -> None:
        self.grid, row = grid, 2 * grid.nodes.shape[1]
        band[0, held::row] = _RIGID
        self.factor, failed = dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise folded_mesh()
        # With K = L Lᵀ and E the unit loads on the mid-space edge, that edge's flexibility is |L⁻¹E|².
        self.tail = (grid.root_row + 1) * row - 2
        self.spread = dtbtrs(self.factor[:, self.tail :], _edge_loads(band.shape[1] - self.tail, row), "L")[0]
        self.forward = dtbtrs(self.factor, load.view(float).ravel(), "L")[0]
        flexibility = self.spread.T @ self.spread
        self.stiffness = _solve(flexibility, np.eye(len(flexibility)))
        self.edge_load = self.stiffness @ (self.forward[self.tail :] @ self.spread)

    def fillet_motion(self, loaded: Floats, unloaded: Floats) -> Points:
        """Motions of the fillet's nodes from those of the edge: first with the load, then each without."""
        grid, columns = self.grid, self.grid.nodes.shape[1]
        forces = np.concatenate([loaded[None], unloaded]) @ self.stiffness
        forces[0] -= self.edge_load
        first = 2 * columns * grid.form_row
        right = np.zeros((len(forces), len(self.forward) - first))
        right[0] = self.forward[first:]
        right[:, self.tail - first :] += forces @ self.spread.T
        motion: Floats = dtbtrs(self.factor[:, first:], right.T, "L", "T", overwrite_b=1)[0].T
        return motion.view(complex)[:, columns - 1 : len(grid.arc) * columns : columns]


def _solve(matrix: Floats, right: Floats) -> Floats:
    solution: Floats = dposv(matrix, right)[1]
    return solution


@cache
def _edge_loads(unknowns: int, row: int) -> Floats:
    return np.asfortranarray(np.eye(unknowns)[:, np.arange(unknowns) % row < 2])


def _mirror(mid_space: float, nodes: int) -> Floats:
    """Reflects the edge's motions in mid-space: from one tooth's half pitch to its neighbour's."""
    turn = -cmath.exp(-2j * mid_space)
    block = np.array([[turn.real, turn.imag], [turn.imag, -turn.real]])
    return (np.eye(nodes)[:, None, :, None] * block[:, None]).reshape(2 * nodes, 2 * nodes)


class _Layout(NamedTuple):
    """What depends only on the size of the grid."""

    elements: Indices  # the nodes of each
    entries: Indices  # of the element matrices: those in the lower triangle, but not on the inner arc
    slots: Indices  # where each of those goes in LAPACK's band storage
    unknowns: int
    width: int


@lru_cache(maxsize=64)
def _layout(rows: int, columns: int, order: int, across_order: int) -> _Layout:
    numbers = np.arange(rows * columns).reshape(rows, columns)
    corners = numbers[:-1:order, :-1:across_order].ravel()
    elements = corners[:, None] + numbers[: order + 1, : across_order + 1].ravel()
    local = (2 * elements[:, :, None] + np.arange(2)).reshape(len(elements), -1)
    column, row = np.broadcast_arrays(local[:, :, None], local[:, None, :])
    unknowns, width = 2 * (rows - 1) * columns, int(local[0, -1]) + 1
    entries = np.flatnonzero((row >= column) & (row < unknowns))
    return _Layout(elements, entries, (column * width + row - column).ravel()[entries], unknowns, width)


@cache
def _element(order: int, across_order: int) -> tuple[Floats, Floats, Floats]:
    """dN/dξ (down the rows) and dN/dη (across) at the Gauss points (points × nodes), and their weights."""
    (down, down_weights), (across, across_weights) = gauss(order + 1), gauss(across_order + 1)
    return (
        np.kron(slopes(order, down), shapes(across_order, across)),
        np.kron(shapes(order, down), slopes(across_order, across)),
        np.kron(down_weights, across_weights),
    )


def _stiffness(grid: Grid, model: Model) -> Floats:
    """The lower band of K, from twice the strain energy: (λ + μ)(ε_xx + ε_yy)² + μ ((ε_xx - ε_yy)² + γ²)."""
    layout = _layout(*grid.nodes.shape, grid.order, grid.across_order)
    n_xi, n_eta, weights = _element(grid.order, grid.across_order)
    nodes = grid.nodes.ravel()[layout.elements]
    z_xi, z_eta = nodes @ n_xi.T, nodes @ n_eta.T
    jacobian = (z_xi.conj() * z_eta).imag
    if not jacobian.min() > 0:
        raise folded_mesh()
    scale = 1j * np.sqrt(weights / jacobian)
    gradient = (scale * z_xi)[:, :, None] * n_eta - (scale * z_eta)[:, :, None] * n_xi
    lam, mu = lame(1.0, model.poisson_ratio, model.plane)
    shear = math.sqrt(mu) * gradient.conj()
    strains = np.concatenate([math.sqrt(lam + mu) * gradient, shear, 1j * shear], axis=1).view(float)
    matrices = strains.transpose(0, 2, 1) @ strains
    band = np.bincount(layout.slots, matrices.ravel()[layout.entries], layout.unknowns * layout.width)
    return band.reshape(layout.unknowns, layout.width).T


@lru_cache(maxsize=64)
def _edge_samples(nodes: int, order: int) -> tuple[Floats, Floats]:
    """Matrices from the fillet's nodes to the value and slope at each edge's Gauss points."""
    places, edges = gauss(order)[0], (nodes - 1) // order
    matrices = np.zeros((2, nodes, edges * order))
    for first in range(0, nodes - 1, order):
        block = shapes(order, places).T, slopes(order, places).T
        matrices[:, first : first + order + 1, first : first + order] = block
    return matrices[0], matrices[1]


def _surface_stress(grid: Grid, motion: Points, modulus: float) -> SurfaceStress:
    """E' times the strain along the outline, Re(du/dz), from the motions of four half spaces.

    They are the loaded tooth's loaded side and its other side, then the neighbours that face those.
    """
    value, slope = _edge_samples(len(grid.arc), grid.order)
    tangent = grid.nodes[grid.form_row : grid.root_row + 1, -1] @ slope
    stress, arc = modulus * (motion @ slope / tangent).real, grid.arc @ value
    tension, other_side = np.concatenate([stress[:2], stress[2:, ::-1]], axis=1)
    return SurfaceStress(np.concatenate([arc, 2 * grid.arc[-1] - arc[::-1]]), tension, -other_side)
