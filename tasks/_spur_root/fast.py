"""The `fast` solver. Every half tooth of the model is a copy of one half pitch, so only that is factored.

It is factored twice: for motion that is symmetric about the tooth's axis (u_x = 0 there), and for motion that
is antisymmetric (u_y = 0). The first axis of most arrays here is that pair. Young's modulus, the module, the
face width and the load are all 1.
"""

import math
from functools import cache

import numpy as np
from scipy.linalg.lapack import dposv, dpotrf, dtrtrs

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._gearing.elasticity import surface_modulus
from gearstudy.tasks._spur_root.fillet import Fillet, Points
from gearstudy.tasks._spur_root.lagrange import piecewise
from gearstudy.tasks._spur_root.mesh import Grid, Model, coarsest_safe, folded_mesh, half_pitch
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.spacing import Meshing
from gearstudy.tasks._spur_root.stiffness import strip_matrices
from gearstudy.tasks._spur_root.surface import SurfaceStress

# A spring this stiff holds an unknown to zero, to rounding error.
_RIGID = 1e30
_SUM_AND_DIFFERENCE = np.array([[1.0, 1.0], [1.0, -1.0]])
# From the three symmetric and three antisymmetric motions to those of the four half spaces.
_HALF_SPACES = np.array([[1.0, 0, 0, 1, 0, 0], [1, 0, 0, -1, 0, 0], [0, 1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]])


def fast_stress(pair: Pair, fillet: Fillet, model: Model, density: Meshing | None = None) -> SurfaceStress:
    """Without a `density`, it takes the coarsest that is safe for this fillet."""
    grid = half_pitch(pair, fillet, model.depth, density or coarsest_safe(fillet, model))
    half = _HalfPitch(grid, model, fillet.contact.direction)
    motion = half.fillet_motion(_edge_motions(half.edge, pair.gear.mid_space, model.teeth))
    return _surface_stress(grid, motion, surface_modulus(1.0, model.poisson_ratio, model.plane))


class _HalfPitch:
    """Condenses the half pitch onto its mid-space edge, by one dense Cholesky factor for each strip.

    Each matrix is bordered by its load, as [[K, f], [fᵀ, ∞]]. The last block of its factor L then gives both
    the stiffness and the load that are left on the unknowns not yet eliminated, as L₂₂ L₂₂ᵀ. `edge` is that
    product for the mid-space edge.
    """

    def __init__(self, grid: Grid, model: Model, force: complex) -> None:
        self.grid, self.row = grid, 2 * grid.nodes.shape[1]
        row, rim, matrices = self.row, grid.root_row // grid.order, strip_matrices(grid, model, 2)
        size = matrices.shape[-1]
        matrices.reshape(2, -1, size * size)[:, :, :: size + 1] += _springs(matrices.shape[1], rim, size, row)
        # LAPACK works in place on the lower triangle of a matrix that is stored by columns.
        self.strips = strips = matrices.transpose(0, 1, 3, 2)
        loaded, load = strips[:, grid.load_row // grid.order, -1], grid.load_shares / 2
        loaded[:, row - 2 :: row], loaded[:, row - 1 :: row] = force.real * load, force.imag * load
        for strip in range(rim):
            rest = _eliminate(strips[:, strip], row + 1)
            strips[:, strip + 1, :row, :row] += rest[:, :row, :row]
            strips[:, strip + 1, -1, :row] += rest[:, -1, :row]
            strips[:, strip + 1, :row, -1] = strips[:, strip + 1, -1, :row]
        self.rim = self._rim(strips[:, rim:])
        self.edge = _eliminate(self.rim, 2 * (len(grid.nodes) - 1 - grid.root_row) + 1)

    def _rim(self, strips: Floats) -> Floats:
        """The rim's strips as one matrix, without the fixed inner arc and with the mid-space edge last."""
        step = self.row * self.grid.order
        size = step * strips.shape[1] + self.row + 1
        if strips.shape[1] == 1:
            whole = strips[:, 0]
        else:
            whole = np.zeros((2, size, size))
            whole[:, -1, -1] = _RIGID
            whole[:, -1, : self.row] = whole[:, : self.row, -1] = strips[:, 0, -1, : self.row]
            for strip in range(strips.shape[1]):
                block = slice(strip * step, (strip + 1) * step + self.row)
                whole[:, block, block] += strips[:, strip, :-1, :-1]
        order = _edge_last(size, self.row)
        return whole.take(order, axis=1).take(order, axis=2).transpose(0, 2, 1)

    def fillet_motion(self, edge: Floats) -> Points:
        """The motion of the fillet's nodes, from that of the edge (2 × cases × unknowns and border)."""
        grid, row = self.grid, self.row
        found = np.empty((2, edge.shape[1], len(grid.arc) * row + 1))
        found[..., -1] = edge[..., -1]
        found[..., -row - 1 : -3] = _substitute(self.rim, edge)[..., : row - 2]
        found[..., -3:-1] = edge[..., :2]
        known = found[..., -row - 1 :].copy()
        for first in range(len(grid.arc) - 1 - grid.order, -1, -grid.order):
            above = _substitute(self.strips[:, (grid.form_row + first) // grid.order], known)
            found[..., first * row : (first + grid.order) * row] = above
            known[..., :row] = above[..., :row]
        motion: Points = (_HALF_SPACES @ found.reshape(6, -1)[:, :-1]).view(complex)
        return motion[:, row // 2 - 1 :: row // 2]


def _eliminate(matrices: Floats, kept: int) -> Floats:
    """Factors both matrices in place, and returns what remains for their last `kept` unknowns."""
    for matrix in matrices:
        if dpotrf(matrix, lower=1, overwrite_a=1)[1]:
            raise folded_mesh()
    last = matrices[:, -kept:, -kept:]
    return last @ last.transpose(0, 2, 1)


def _substitute(factors: Floats, known: Floats) -> Floats:
    """The eliminated unknowns from the last ones: L₁₁ᵀ u = -L₂₁ᵀ `known`. A border of -1 applies the load."""
    count = factors.shape[1] - known.shape[2]
    found = -known @ factors[:, count:, :count]
    for factor, right in zip(factors, found, strict=True):
        dtrtrs(factor[:, :count], right.T, lower=1, trans=1, overwrite_b=1)
    return found


@cache
def _springs(strips: int, rim: int, size: int, row: int) -> Floats:
    """What is added to each matrix's diagonal."""
    springs = np.zeros((2, strips, size))
    # A strip above the rim floats. A spring on its last row holds it, and the next strip takes that away.
    springs[:, :rim, -row - 1 : -1] = 1
    springs[:, 1 : rim + 1, :row] = -1
    springs[0, :, 0::row] = springs[1, :, 1::row] = springs[:, :, -1] = _RIGID
    return springs


@cache
def _edge_last(size: int, row: int) -> Indices:
    free = np.arange(size - 1 - row).reshape(-1, row)
    return np.concatenate([free[:, :-2].ravel(), free[:, -2:].ravel(), [size - 1]])


def _edge_motions(edge: Floats, mid_space: float, teeth: int) -> Floats:
    """Joins the teeth. Gives the edge's motion in the loaded tooth, then in each neighbour's near half."""
    stiffness, load = edge[:, :-1, :-1], edge[:, -1, :-1]
    # A whole tooth, edge to edge: the forces on one edge from its own motion, and from the other edge's.
    own, other = (stiffness[0] + stiffness[1]) / 2, (stiffness[0] - stiffness[1]) / 2
    # Reflection in mid-space takes an edge's motion from one tooth's half pitch to its neighbour's.
    mirror = (_mirror_parts(len(own)) @ (math.cos(2 * mid_space), math.sin(2 * mid_space))).reshape(own.shape)
    # Fold the neighbours in, outermost first. `far` gives a tooth's far edge's motion from its near edge's.
    support, far = mirror @ own @ mirror, 0 * own
    for _ in range(teeth // 2 - 1):
        far = -dposv(own + support, other)[1]
        support = mirror @ (own + other @ far) @ mirror
    motions = np.zeros((2, 3, len(own) + 1))
    for parity in range(2):
        motions[parity, 0, :-1] = dposv(stiffness[parity] + support, load[parity])[1]
    motions[:, 0, -1] = -1
    # The two motions add on the loaded side, and subtract on the other.
    near = _SUM_AND_DIFFERENCE @ motions[:, 0, :-1] @ mirror / 2
    beyond = near @ far.T
    motions[0, 1:, :-1], motions[1, 1:, :-1] = near + beyond, near - beyond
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
