"""The `fast` solver. Every half tooth of the model is a copy of one half pitch, so only that is factored.

It is factored twice: for motion that is symmetric about the tooth's axis (u_x = 0 there), and for motion that
is antisymmetric (u_y = 0). The first axis of most arrays here is that pair. Young's modulus, the module, the
face width and the load are all 1.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpbtrf, dposv, dtbtrs

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.allocator import keep_freed_memory
from gearstudy.tasks._fem.elasticity import surface_modulus
from gearstudy.tasks._fem.grid import Grid, Model, coarsest_safe, folded_mesh, half_pitch
from gearstudy.tasks._fem.lagrange import piecewise
from gearstudy.tasks._fem.spacing import Meshing
from gearstudy.tasks._fem.stiffness import on_border, strip_stiffness
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact

_SUM_AND_DIFFERENCE = np.array([[1.0, 1.0], [1.0, -1.0]])
# From three pairs of a symmetric and an antisymmetric motion to the motions of the four half spaces.
_HALF_SPACES = np.array([[1.0, 1, 0, 0, 0, 0], [1, -1, 0, 0, 0, 0], [0, 0, 1, 1, 0, 0], [0, 0, 0, 0, 1, 1]])


def fast_stress(
    fillet: Fillet, contact: Contact, model: Model, density: Meshing | None = None
) -> SurfaceStress:
    """Without a `density`, it takes the coarsest that is safe for this fillet."""
    keep_freed_memory()
    grid = half_pitch(fillet, model.depth, density or coarsest_safe(fillet, model))
    half = _HalfPitch(grid, model, contact)
    motion = half.fillet_motion(_edge_motions(*half.on_edge(), grid.mid_space, model.teeth))
    return _surface_stress(grid, motion, surface_modulus(1.0, model.poisson_ratio, model.plane))


class _HalfPitch:
    """K = L Lᵀ and y = L⁻¹f for half the load, with the mid-space edge numbered last."""

    def __init__(self, grid: Grid, model: Model, contact: Contact) -> None:
        self.grid = grid
        self.layout = layout = _layout(*grid.nodes.shape, grid.order, grid.root_row)
        entries = strip_stiffness(grid, model).take(layout.entries)
        band = np.bincount(layout.slots, entries, 2 * layout.unknowns * layout.width).reshape(
            -1, layout.width
        )
        self.factor, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
        if failed:
            raise folded_mesh()
        rows, shares = grid.flank_shares(contact.radius)
        load, force = np.zeros(len(band)), contact.force
        load[layout.outline[:, rows]] = shares[:, None] * (force.real / 2, force.imag / 2)
        self.forward: Floats = dtbtrs(self.factor, load, "L")[0].reshape(2, -1)
        self.last_block = np.tril(self.factor.T.take(layout.last_block))

    def on_edge(self) -> tuple[Floats, Floats]:
        """The stiffness L₂₂ L₂₂ᵀ and the load L₂₂ y₂ that the half pitch puts on its mid-space edge."""
        last = self.last_block
        return last @ last.transpose(0, 2, 1), (last @ self.forward[:, -last.shape[1] :, None])[..., 0]

    def fillet_motion(self, edge: Floats) -> Points:
        """The motion of the fillet's nodes in four half spaces, from three of the edge, the first loaded."""
        right = np.zeros((3, *self.forward.shape))
        right[0] = self.forward
        right[..., -edge.shape[2] :] = (edge @ self.last_block).transpose(1, 0, 2)
        found = dtbtrs(self.factor, right.reshape(3, -1).T, "L", "T", overwrite_b=1)[0].T
        on_fillet = found.take(self.layout.outline[:, self.grid.form_row :], axis=1)
        motion: Points = (_HALF_SPACES @ on_fillet.reshape(6, -1)).view(complex)
        return motion


class _Layout(NamedTuple):
    """The unknowns on the strips' borders, in one band matrix: symmetric motion, then antisymmetric."""

    unknowns: int  # of each motion
    width: int
    entries: Indices  # of the strips' matrices, that belong to the band
    slots: Indices  # where each of those goes in LAPACK's band storage
    outline: Indices  # u_x and u_y of the flank's and the fillet's nodes (2 × rows × 2)
    last_block: Indices  # the slots of the mid-space edge's lower triangle (2 × n × n)


@lru_cache(maxsize=64)
def _layout(rows: int, columns: int, order: int, root_row: int) -> _Layout:
    border = on_border(order, columns)
    free = np.zeros((2, rows, columns, 2), bool)
    free[:, :-1] = np.tile(border[:-1], ((rows - 1) // order, 1))[..., None]
    free[0, :, 0, 0] = free[1, :, 0, 1] = False
    on_edge = np.zeros_like(free)
    on_edge[:, root_row:-1, -1] = True
    unknowns, edge = int(free[0].sum()), int(on_edge[0].sum())
    numbers, in_order = np.full(free.shape, -1), np.arange(2 * unknowns).reshape(2, -1)
    numbers[free & ~on_edge], numbers[on_edge] = in_order[:, :-edge].ravel(), in_order[:, -edge:].ravel()

    strip_rows = np.arange(0, rows - 1, order)[:, None] + np.arange(order + 1)
    local = numbers[:, strip_rows][:, :, border].reshape(2, len(strip_rows), -1)
    row, column = np.broadcast_arrays(local[..., None], local[..., None, :])
    lower = (row >= column) & (column >= 0)
    width = max(int((row - column)[lower].max()) + 1, edge)
    last = in_order[:, -edge:]
    return _Layout(
        unknowns,
        width,
        np.flatnonzero(lower) % lower[0].size,
        (column * (width - 1) + row)[lower],
        numbers[:, : root_row + 1, -1],
        last[:, None, :] * (width - 1) + last[:, :, None],
    )


def _edge_motions(stiffness: Floats, load: Floats, mid_space: float, teeth: int) -> Floats:
    """Joins the teeth. Gives the edge's motion in the loaded tooth, then in each neighbour's near half."""
    # A whole tooth, edge to edge: the forces on one edge from its own motion, and from the other edge's.
    own, other = (stiffness[0] + stiffness[1]) / 2, (stiffness[0] - stiffness[1]) / 2
    # Reflection in mid-space takes an edge's motion from one tooth's half pitch to its neighbour's.
    mirror = (_mirror_parts(len(own)) @ (math.cos(2 * mid_space), math.sin(2 * mid_space))).reshape(own.shape)
    # Fold the neighbours in, outermost first. `far` gives a tooth's far edge's motion from its near edge's.
    support, far = mirror @ own @ mirror, 0 * own
    for _ in range(teeth // 2 - 1):
        far = -dposv(own + support, other)[1]
        support = mirror @ (own + other @ far) @ mirror
    motions = np.empty((2, 3, len(own)))
    for parity in range(2):
        motions[parity, 0] = dposv(stiffness[parity] + support, load[parity])[1]
    # The two motions add on the loaded side, and subtract on the other.
    near = _SUM_AND_DIFFERENCE @ motions[:, 0] @ mirror / 2
    beyond = near @ far.T
    motions[0, 1:], motions[1, 1:] = near + beyond, near - beyond
    return motions


@cache
def _mirror_parts(size: int) -> Floats:
    """The reflection in the line at φ is cos 2φ times the first of these, plus sin 2φ times the second."""
    nodes = np.eye(size // 2)
    return np.column_stack([np.kron(nodes, part).ravel() for part in ([[-1, 0], [0, 1]], [[0, 1], [1, 0]])])


def _surface_stress(grid: Grid, motion: Points, modulus: float) -> SurfaceStress:
    """E' times the strain along the outline, Re(du/dz), from the motions of four half spaces.

    They are the loaded tooth's loaded side and its other side, then the neighbours that face those.
    """
    value, slope = piecewise(grid.order, len(grid.arc), grid.samples)
    tangent = slope @ grid.nodes[grid.form_row : grid.root_row + 1, -1]
    stress, arc = modulus * (motion @ slope.T / tangent).real, value @ grid.arc
    tension, other_side = np.concatenate([stress[:2], stress[2:, ::-1]], axis=1)
    return SurfaceStress(np.concatenate([arc, 2 * grid.arc[-1] - arc[::-1]]), tension, -other_side)
