"""The gear's lowest modes, by Lanczos's method on all harmonics in step.

ARPACK takes one problem at a time. Here each sparse solve serves every harmonic, which is several times
faster, and a count of the modes below the highest one proves that none was missed.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Booleans, Floats
from gearstudy.tasks._declare.views import Indices
from gearstudy.tasks._tooth_vibration.cyclic import CyclicModel

# Modes whose ω² is within this factor of the last one wanted come with it.
_TIED = (1 + 1e-6) ** 2
# A mode has converged when its residual is this share of its own 1/ω², or is rounding beside the first's.
_RESIDUAL, _ROUNDING = 1e-7, 1e-14
_STEPS_BETWEEN_CHECKS, _MOST_STEPS = 3, 600


@dataclass(frozen=True)
class Modes:
    """In rising order, double ones listed twice. Each row of `unknowns` gives a mode of unit modal mass."""

    eigenvalues: Floats  # ω²
    harmonics: Indices
    phases: Floats
    unknowns: Floats


def lowest_modes(model: CyclicModel, count: int) -> Modes:
    """The lowest `count` modes of the whole gear, and any more that tie with the last."""
    lanczos, copies = _Lanczos(model), np.where(model.single, 1, 2)
    lanczos.advance(2 * math.ceil(count / model.teeth) + 8)
    while lanczos.steps < min(_MOST_STEPS, len(model.load) // 2):
        lanczos.advance(max(_STEPS_BETWEEN_CHECKS, lanczos.steps // 8))
        flexibility, vectors, converged = lanczos.ritz_pairs()
        least = np.sort(np.repeat(flexibility, copies, axis=0), axis=None)[-count] / _TIED
        wanted = flexibility >= least
        if not converged[wanted].all():
            continue
        # The slack allows for a mode so near the cut that rounding decides its side.
        found = np.count_nonzero(converged & (flexibility >= least / _TIED), axis=1)
        if (found >= model.count_below(1 / least)).all():
            return _with_twins(model, lanczos, flexibility, vectors, wanted)
    raise InvalidDesign(
        "The gear's natural frequencies lie too close together to tell apart, as on a very thin rim with "
        "very shallow teeth. Lower bore_radius or deepen the teeth."
    )


class _Lanczos:
    """For each harmonic, an M-orthonormal basis in which K⁻¹ M is tridiagonal."""

    def __init__(self, model: CyclicModel) -> None:
        self.model, self.steps = model, 0
        self.diagonal: list[Floats] = []
        self.beside: list[Floats] = []
        self.basis = np.empty((len(model.harmonics), 32, len(model.load)))
        # A fixed start gives the same bits on every call.
        start = np.random.default_rng(0).standard_normal(self.basis[:, 0].shape)
        self._append(model.displace(self._mass(start)))

    def advance(self, steps: int) -> None:
        for _ in range(steps):
            basis = self.basis[:, : self.steps + 1]
            vector = self.model.displace(self._inertia)
            self.diagonal.append(np.vecdot(vector, self._inertia))
            vector -= self.diagonal[-1][:, None] * basis[:, -1]
            if self.steps:
                vector -= self.beside[-1][:, None] * basis[:, -2]
            # Rounding would bring converged modes back as copies.
            vector -= ((basis @ self._mass(vector)[..., None]).mT @ basis)[:, 0]
            self.steps += 1
            self.beside.append(self._append(vector))

    def ritz_pairs(self) -> tuple[Floats, Floats, Booleans]:
        """Each harmonic's estimates of 1/ω², their vectors (columns), and which have converged."""
        i = np.arange(self.steps)
        matrix = np.zeros((len(self.basis), self.steps, self.steps))
        matrix[:, i, i] = np.transpose(self.diagonal)
        matrix[:, i[1:], i[:-1]] = np.transpose(self.beside[:-1])
        values, vectors = np.linalg.eigh(matrix)
        residual = self.beside[-1][:, None] * abs(vectors[:, -1])
        return values, vectors, residual <= _RESIDUAL * values + _ROUNDING * values[:, -1:]

    def _append(self, vector: Floats) -> Floats:
        """Adds the vector at unit mass norm, and gives the norm that it had."""
        if self.steps == self.basis.shape[1]:
            longer = np.empty((len(self.basis), 2 * self.steps, self.basis.shape[2]))
            longer[:, : self.steps] = self.basis
            self.basis = longer
        inertia = self._mass(vector)
        norm: Floats = np.sqrt(np.vecdot(vector, inertia))
        self.basis[:, self.steps], self._inertia = vector / norm[:, None], inertia / norm[:, None]
        return norm

    def _mass(self, vectors: Floats) -> Floats:
        return np.ascontiguousarray((self.model.mass @ vectors.T).T)


def _with_twins(
    model: CyclicModel, lanczos: _Lanczos, flexibility: Floats, vectors: Floats, wanted: Booleans
) -> Modes:
    """Degenerate modes differ by 90° in phase. A single mode is all in `a` or `s`, so 45° shows either."""
    rows = []
    for k in model.harmonics:
        shapes = vectors[k][:, wanted[k]].T @ lanczos.basis[k, : lanczos.steps] / math.sqrt(model.teeth)
        for value, shape in zip(flexibility[k, wanted[k]], shapes, strict=True):
            phases = [math.pi / 4] if model.single[k] else [0, math.pi / 2]
            rows += [(1 / value, k, phase, shape) for phase in phases]
    rows.sort(key=lambda row: row[:3])
    return Modes(*map(np.array, zip(*rows, strict=True)))
