"""The preconditioner: K without the terms that couple two modes, which leaves one 2D problem a mode.

Each tooth's displacement has an even and an odd part about its own plane. Both live on the half pitch,
so all teeth share its factors. Vectors are strips × modes × 2 (even, odd) × teeth × own unknowns.
"""

import math

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from gearstudy.tasks._bevel_root.face import FaceModes
from gearstudy.tasks._bevel_root.section import Section
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._fem.grid import folded_mesh

# A spring this stiff holds an unknown to zero, to rounding error.
_RIGID = 1e40


class ModalFactors:
    """Static condensation of each strip, block Cholesky from the tip down, then the teeth are joined.

    Lagrange multipliers λ join them, as in FETI. With G u the gaps at every mid-space, K u = f + Gᵀλ and
    G u = 0 give λ = -F⁻¹ G K⁻¹ f, where F = G K⁻¹ Gᵀ is the interface flexibility.
    """

    def __init__(self, section: Section, modes: FaceModes, teeth: int) -> None:
        self.section = section
        row, border, own = section.row, section.border, section.own
        parts = np.stack([section.a00, section.a01 + section.a01.mT, section.a11], axis=1)
        weights = np.column_stack([modes.stretch, modes.coupling.diagonal(), np.ones(len(modes.stretch))])

        def block(rows: slice | Indices, columns: slice | Indices) -> Floats:
            cut = parts[:, :, rows][..., columns]
            mixed: Floats = weights @ cut.reshape(len(cut), 3, -1)
            return mixed.reshape(len(cut), -1, *cut.shape[2:])

        inside, around = slice(border, own), np.r_[:border, own : own + row]
        self.inside = _inverse(block(inside, inside))
        link = block(inside, around)
        self.spread = self.inside @ link
        condensed = block(around, around) - link.mT @ self.spread

        held = np.zeros((2, border))
        held[0, section.axis[:, 0]] = held[1, section.axis[:, 1:]] = _RIGID
        pivots = condensed[:, :, None, :border, :border] + held[:, None] * np.eye(border)
        self.down = np.empty((*pivots.shape[:-1], row))
        for strip, (pivot, whole) in enumerate(zip(pivots, condensed[:, :, None], strict=True)):
            pivot[:] = _inverse(pivot)
            np.matmul(pivot, whole[..., :border, border:], out=self.down[strip])
            if strip + 1 < section.strips:
                below = whole[..., border:, border:] - whole[..., border:, :border] @ self.down[strip]
                pivots[strip + 1, ..., :row, :row] += below
        self.pivots = pivots

        # Below the fillet, the outer column lies on mid-space. Forces there close the gaps between teeth.
        rim = np.arange(section.grid.root_row // section.grid.order, section.strips)
        self.edge = rim.repeat(section.outer.size), ..., np.tile(section.outer.ravel(), len(rim))
        size = len(rim) * section.outer.size
        self.response = np.zeros((*pivots.shape[:3], size, border))
        self.response[self.edge] = np.eye(size)[:, None, None]
        self.response = self._borders(self.response, int(rim[0]))
        self.gaps = _gaps(teeth, size // 3, math.pi / modes.cone.teeth)
        # The axes are mode m, parity p, tooth t, gap g and the edge's unknowns i and j.
        edge_flexibility = np.moveaxis(self.response[self.edge], 0, -1)
        gaps = self.gaps.reshape(-1, 2, teeth, size)
        opened = np.einsum("gpti,mpij->mgptj", gaps, edge_flexibility, optimize=True)
        flexibility = opened.reshape(len(weights), len(gaps), -1) @ self.gaps.T
        self.gaps_to_multipliers = -_inverse(flexibility)

    def solve(self, forces: Floats) -> Floats:
        """The displacement under `forces`, to which those that join and hold the teeth are added in place."""
        row, border = self.section.row, self.section.border
        flat = forces.reshape(*forces.shape[:2], -1, forces.shape[-1])
        passed = (flat[..., border:] @ self.spread).reshape(*forces.shape[:-1], -1)
        on_border = forces[..., :border] - passed[..., :border]
        on_border[1:, ..., :row] -= passed[:-1, ..., border:]
        free = self._borders(on_border)

        on_edge = np.moveaxis(free[self.edge], 0, -1)
        gaps = on_edge.reshape(len(on_edge), -1) @ self.gaps.T
        multipliers = (gaps[:, None] @ self.gaps_to_multipliers)[:, 0]
        joining = (multipliers @ self.gaps).reshape(on_edge.shape)
        forces[self.edge] += np.moveaxis(joining, -1, 0)

        around = passed
        np.add(free, joining @ self.response, out=around[..., :border])
        around[:-1, ..., border:], around[-1, ..., border:] = around[1:, ..., :row], 0
        inside = flat[..., border:] @ self.inside - around.reshape(*flat.shape[:-1], -1) @ self.spread.mT
        return np.concatenate([around[..., :border], inside.reshape(*forces.shape[:-1], -1)], axis=-1)

    def _borders(self, forces: Floats, first: int = 0) -> Floats:
        """The borders' displacement in unjoined teeth, under `forces` from the strip `first` down."""
        row, strips = self.section.row, self.section.strips
        for strip in range(first, strips - 1):
            forces[strip + 1, ..., :row] -= forces[strip] @ self.down[strip]
        displacement = forces @ self.pivots
        for strip in reversed(range(strips - 1)):
            displacement[strip] -= displacement[strip + 1, ..., :row] @ self.down[strip].mT
        return displacement


def _inverse(matrices: Floats) -> Floats:
    """Of each symmetric positive definite matrix: L⁻ᵀ L⁻¹, in half the time that LU takes."""
    roots = np.array(matrices, order="C")
    for root in roots.reshape(-1, *roots.shape[-2:]):
        # LAPACK works in place on a matrix that is stored by columns.
        if dpotrf(root.T, lower=1, overwrite_a=1)[1]:
            raise folded_mesh()
        dtrtri(root.T, lower=1, overwrite_c=1)
    inverses: Floats = roots @ roots.mT
    return inverses


def _gaps(teeth: int, nodes: int, mid_space: float) -> Floats:
    """G: from the edges' even and odd displacements to the gap at each mid-space, and at both fixed cuts.

    A tooth's right half moves by even + odd. Its left half moves by even - odd, mirrored.
    """
    normal = np.array([math.cos(mid_space), -math.sin(mid_space), 0])
    mirror = np.kron(np.eye(nodes), np.eye(3) - 2 * np.outer(normal, normal))
    right, left = (
        np.kron(np.eye(teeth + 1, teeth, -1), np.eye(3 * nodes)),
        np.kron(np.eye(teeth + 1, teeth), mirror),
    )
    return np.hstack([right - left, right + left])
