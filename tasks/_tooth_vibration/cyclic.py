"""The whole gear's equations from those of half a tooth, by cyclic symmetry.

The harmonic of index k advances by the phase θ = 2πk/z from one tooth to the next. A tooth is its own
mirror image, so each harmonic is a real problem in two fields over half a tooth: `a`, antisymmetric about
the tooth's axis, and `s`, symmetric. In its own frame, and with α = jθ + phase, tooth j moves as

    left half: a cos α + s sin α,        right half: the mirror image of -a cos α + s sin α.

Neighbours then fit at mid-space if (a, s) is a multiple of (sin θ/2, cos θ/2) radially, and of
(cos θ/2, -sin θ/2) tangentially. Only that tie depends on k, so the nodes off the mid-space line are
eliminated once for all harmonics.
"""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._tooth_vibration.assemble import patch_load, stiffness_and_mass
from gearstudy.tasks._tooth_vibration.sector import Sector


class CyclicModel:
    """The unknowns are those of `a` and then of `s`: inner ones first, then the mid-space line's.

    `tie` (harmonics × 2 × line) gives that line's unknowns in each field from the ones that they share.
    """

    def __init__(self, sector: Sector, teeth: int, poisson_ratio: float) -> None:
        self.teeth, self.harmonics = teeth, np.arange(teeth // 2 + 1)
        # These harmonics have no degenerate modes.
        self.single = 2 * self.harmonics % teeth == 0
        nodes, line = len(sector.points), sector.mid_space[1:]
        g = math.pi / teeth
        polar_axes = [[-math.sin(g), -math.cos(g)], [math.cos(g), -math.sin(g)]]
        on_line = sparse.kron(polar_axes, sparse.identity(nodes, format="csc")[:, line])
        unknowns = []
        for held_on_axis in (1, 0):  # y in `a`, x in `s`
            inner = np.ones((2, nodes), bool)
            inner[:, sector.bore] = inner[:, line] = inner[held_on_axis, sector.axis] = False
            unknowns += [sparse.identity(2 * nodes, format="csc")[:, inner.ravel()], on_line]
        self._to_nodes = sparse.block_diag([sparse.hstack(unknowns[:2]), sparse.hstack(unknowns[2:])], "csr")
        self.stiffness, self.mass = (
            (self._to_nodes.T @ sparse.block_diag([matrix, matrix], "csr") @ self._to_nodes).tocsr()
            for matrix in stiffness_and_mass(sector, poisson_ratio)
        )
        # A force across tooth 0 is antisymmetric, and its two halves do equal work.
        self.load: Floats = self._to_nodes.T @ np.append(2 * patch_load(sector), np.zeros(2 * nodes))
        sin, cos = np.sin(g * self.harmonics), np.cos(g * self.harmonics)
        self.tie: Floats = np.repeat(
            np.array([[sin, cos], [cos, -sin]]).transpose(2, 0, 1), len(line), axis=2
        )
        self._statics = _Condensed(self.stiffness, self.tie)
        self._flexibility = np.linalg.inv(self._statics.on_line)

    def displace(self, loads: Floats) -> Floats:
        """K_k⁻¹ f, for one row f of `loads` for each harmonic k."""
        fields = list(
            zip(self._statics.fields, np.split(loads, 2, axis=1), self.tie.swapaxes(0, 1), strict=True)
        )
        force = np.sum([tie * field.carried_to_line(load) for field, load, tie in fields], axis=0)
        shared = (self._flexibility @ force[..., None])[..., 0]
        return np.hstack([field.displace(load, tie * shared) for field, load, tie in fields])

    def count_below(self, eigenvalue: float) -> Indices:
        """How many modes each harmonic has below ω² = `eigenvalue`, a degenerate pair counted once.

        By Sylvester's law of inertia that is the number of negative pivots of K - ω² M.
        """
        shifted = _Condensed(self.stiffness - eigenvalue * self.mass, self.tie)
        inner = sum(np.count_nonzero(field.factor.U.diagonal() < 0) for field in shifted.fields)
        return np.asarray(inner + np.count_nonzero(np.linalg.eigvalsh(shifted.on_line) < 0, axis=1))

    def on_teeth(self, unknowns: Floats, harmonics: Indices, phase: float) -> Points:
        """The sum of these harmonics (rows), on every tooth's left half and mirrored right half.

        The result is teeth × 2 × nodes, each in the frame of the sector.
        """
        ax, ay, sx, sy = np.split((self._to_nodes @ unknowns.T).T, 4, axis=1)
        alpha = np.outer(np.arange(self.teeth), harmonics) * math.tau / self.teeth + phase
        a, s = np.cos(alpha) @ (ax + 1j * ay), np.sin(alpha) @ (sx + 1j * sy)
        return np.stack([s + a, s - a], axis=1)


class _Field:
    """One field's matrix, with its inner unknowns eliminated. Loads and displacements are rows."""

    def __init__(self, matrix: sparse.csr_matrix, line: int) -> None:
        self.inner = inner = matrix.shape[0] - line
        # Pivots on the diagonal keep the factors symmetric, which the count of modes relies on.
        self.factor = splu(
            matrix[:inner, :inner].tocsc(),
            "MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        coupling = matrix[:inner, inner:]
        self.following: Floats = -self.factor.solve(coupling.toarray())
        self.on_line: Floats = matrix[inner:, inner:].toarray() + coupling.T @ self.following

    def carried_to_line(self, loads: Floats) -> Floats:
        return loads[:, self.inner :] + loads[:, : self.inner] @ self.following

    def displace(self, loads: Floats, line: Floats) -> Floats:
        return np.hstack([self.factor.solve(loads[:, : self.inner].T).T + line @ self.following.T, line])


class _Condensed:
    """Both fields of a matrix, and what is left of it on the mid-space line for each harmonic."""

    def __init__(self, matrix: sparse.csr_matrix, tie: Floats) -> None:
        half, line = matrix.shape[0] // 2, tie.shape[-1]
        self.fields = _Field(matrix[:half, :half], line), _Field(matrix[half:, half:], line)
        self.on_line: Floats = np.add(
            *(tie[:, i, :, None] * field.on_line * tie[:, i, None, :] for i, field in enumerate(self.fields))
        )
