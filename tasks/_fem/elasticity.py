"""Linear isotropic elasticity. Plane vectors are ordered xx, yy, xy, with engineering shear strain."""

from typing import Any

import numpy as np

from gearstudy.tasks._declare.fields import Floats


def lame(youngs_modulus: float, poisson_ratio: float, plane: str = "strain") -> tuple[float, float]:
    """λ and μ of σ = λ tr(ε) I + 2 μ ε. A solid has those of plane strain; plane stress λ = Eν/(1 - ν²)."""
    e, nu = youngs_modulus, poisson_ratio
    lam = e * nu / (1 - nu**2) if plane == "stress" else e * nu / ((1 + nu) * (1 - 2 * nu))
    return lam, e / (2 * (1 + nu))


def plane_matrix(youngs_modulus: float, poisson_ratio: float, plane: str) -> Floats:
    """D of σ = D ε, for `plane` "stress" or "strain"."""
    lam, mu = lame(youngs_modulus, poisson_ratio, plane)
    return np.array([[lam + 2 * mu, lam, 0], [lam, lam + 2 * mu, 0], [0, 0, mu]])


def surface_modulus(youngs_modulus: float, poisson_ratio: float, plane: str) -> float:
    """E' of σ = E' ε along a free outline: E in plane stress, E/(1 - ν²) in plane strain."""
    return youngs_modulus if plane == "stress" else youngs_modulus / (1 - poisson_ratio**2)


def solid_stress(stress: Floats, poisson_ratio: float, plane: str) -> Floats:
    """Plane stresses (n × 3) as xx, yy, zz, xy, yz, xz (n × 6). In plane strain σ_zz = ν (σ_xx + σ_yy)."""
    xx, yy, xy = stress.T
    zero = np.zeros_like(xx)
    zz = zero if plane == "stress" else poisson_ratio * (xx + yy)
    return np.column_stack([xx, yy, zz, xy, zero, zero])


def von_mises(stress: Floats) -> Any:
    """sqrt(½ Σ (σ_ii - σ_jj)² + 3 Σ σ_ij²), of stresses whose last axis is xx, yy, zz, xy, yz, xz."""
    normal, shear = stress[..., :3], stress[..., 3:]
    return np.sqrt(((normal - np.roll(normal, 1, axis=-1)) ** 2).sum(-1) / 2 + 3 * (shear**2).sum(-1))
