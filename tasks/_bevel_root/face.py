"""The shape functions along the face.

Away from the ends of a cone, the displacement is linear in s. Each free end adds a layer that dies away as
powers of s. So a few polynomials and powers do the work of many layers of elements, however wide the face.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.lagrange import gauss
from gearstudy.tasks._geometry.cone import Cone

_PLACES, _WEIGHTS = gauss(8)
# A combination of unit functions that is smaller than this adds nothing but rounding error.
_DEPENDENT = 1e-7


class FaceModes:
    """Functions N_k(s) with ∫ N_k N_l ds = δ_kl and ∫ s² N_k' N_l' ds = δ_kl `stretch`_k.

    They span the polynomials up to `degree`, and for each p of `powers` the layers (s/s_toe)^-p and s^p.
    `coupling` is ∫ s N_k' N_l ds, and `load` each one's share of a unit load.
    """

    def __init__(self, cone: Cone, degree: int, powers: Floats) -> None:
        self.cone, self._degree = cone, degree
        self._powers = np.append(-powers, powers)
        self._ends = np.where(self._powers < 0, 1 - cone.face_ratio, 1.0)
        # Panels double from each end, where the first is as thin as the thinnest layer.
        steepest = (abs(self._powers) / self._ends).max(initial=0) * cone.face_ratio
        half = np.append(0, 0.5 ** np.arange(math.ceil(math.log2(max(steepest, 8))), 0, -1))
        panels = np.append(half, 1 - half[-2::-1])
        self.positions = np.ravel(panels[:-1, None] + np.diff(panels)[:, None] * _PLACES)
        weights = np.outer(np.diff(panels), _WEIGHTS).ravel()

        root = np.sqrt(cone.face_ratio * weights)[:, None]
        values, derivatives = self._plain(self.positions)
        values, derivatives = root * values, root * cone.scale(self.positions)[:, None] * derivatives
        sizes = np.linalg.norm(values, axis=0)
        _, singular, rows = np.linalg.svd(values / sizes, full_matrices=False)
        orthonormal = (rows.T / singular)[:, singular > _DEPENDENT] / sizes[:, None]
        _, rates, rows = np.linalg.svd(derivatives @ orthonormal, full_matrices=False)
        self._mix, self.stretch = orthonormal @ rows.T, rates**2
        self.coupling = (derivatives @ self._mix).T @ (values @ self._mix)
        self.load = weights * cone.load_intensity(self.positions) @ self.at(self.positions)[0]

    def at(self, position: Floats) -> tuple[Floats, Floats]:
        """N and dN/ds (positions × modes)."""
        values, derivatives = self._plain(position)
        return values @ self._mix, derivatives @ self._mix

    def _plain(self, position: Floats) -> tuple[Floats, Floats]:
        s = self.cone.scale(position)[:, None]
        layers = (s / self._ends) ** self._powers
        layers[layers < 1e-30] = 0  # Subnormal numbers are slow.
        polynomials = legendre.legvander(2 * position - 1, self._degree)
        derivative = legendre.legder(np.eye(self._degree + 1), scl=2 / self.cone.face_ratio)
        return (
            np.hstack([polynomials, layers]),
            np.hstack([polynomials[:, :-1] @ derivative, self._powers * layers / s]),
        )
