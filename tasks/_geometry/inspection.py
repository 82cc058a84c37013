"""The sizes by which a shop measures tooth thickness (ISO 21771), in mm. Both include the thinning."""

from collections.abc import Sequence
from math import pi
from typing import Any

import numpy as np
from numpy import cos, sin, sqrt, tan

from gearstudy.tasks._geometry.cylindrical import CylindricalGear
from gearstudy.tasks._geometry.involute import inverse_involute, involute


def span_teeth(gear: CylindricalGear) -> Any:
    """k, at least 2: the teeth to span so that the anvils touch near the diameter d + 2 x m."""
    system = gear.system
    slope = sqrt(np.maximum(((gear.d + 2 * system.m * gear.x) / gear.d_b) ** 2 - 1, 0))
    angle = slope / cos(system.beta_b) ** 2 - involute(system.alpha_t)
    return np.maximum(np.floor((gear.z * angle - 2 * gear.x * tan(system.alpha)) / pi + 1 + 1e-9), 2)


def span(gear: CylindricalGear, k: Any) -> Any:
    """W = m cos α (π (k − 0.5) + z inv α_t) + 2 m x_E sin α, over k external teeth."""
    m, alpha = gear.system.m, gear.system.alpha
    unshifted = m * cos(alpha) * (pi * (k - 0.5) + gear.z * involute(gear.system.alpha_t))
    return unshifted + 2 * m * gear.x_E * sin(alpha)


def _ball_involute(gear: CylindricalGear, ball_diameter: Any) -> Any:
    """inv α_K = ψ_b + (D/(m cos α) − π)/z, at the centre of a ball between two such flanks."""
    return gear.psi_b + (ball_diameter / (gear.system.m * cos(gear.system.alpha)) - pi) / gear.z


def ball_dimension(gear: CylindricalGear, ball_diameter: Any) -> Any:
    """M, with the balls' centres on the diameter d_b/cos α_K. NaN if they miss the involutes."""
    value = _ball_involute(gear, ball_diameter)
    alpha_K = inverse_involute(np.where(value > 0, value, np.nan))
    return size_over_balls(gear, gear.d_b / cos(alpha_K), ball_diameter)


def size_over_balls(gear: CylindricalGear, center_diameter: Any, ball_diameter: Any) -> Any:
    """M = |κ d_K + D|, over two balls, or between them in a ring. κ = cos(π/2z) for odd z, else 1."""
    kappa = np.where(gear.z % 2 == 0, 1, cos(pi / (2 * gear.z)))
    return abs(kappa * center_diameter + ball_diameter)


def ball_center_diameter(sides: Sequence[CylindricalGear], ball_diameter: float) -> float | None:
    """d_K in one gear whose flanks may differ: Σ inv acos(d_b/d_K) = Σ inv α_K. None if there is none."""
    from scipy.optimize import brentq

    bases = np.ravel([side.d_b for side in sides])
    wanted = np.sum([_ball_involute(side, ball_diameter) for side in sides])
    largest = bases[abs(bases).argmax()]

    def excess(ratio: float) -> float:
        return float(involute(np.arccos(bases / (ratio * largest))).sum() - wanted)

    # inv acos(1/r) > r − 1 − π/2.
    return float(largest * brentq(excess, 1, wanted + 3)) if excess(1) < 0 else None


def span_contact_diameter(gear: CylindricalGear, span: Any) -> Any:
    """Where the anvils touch: at the roll length W cos β_b/2."""
    return gear.diameter_at(span * cos(gear.system.beta_b) / 2)


def ball_contact_diameter(gear: CylindricalGear, center_diameter: Any, ball_diameter: Any) -> Any:
    """Where a ball touches: at the roll length (d_b tan α_K − D cos β_b)/2."""
    center_roll = gear.d_b * tan(np.arccos(gear.d_b / center_diameter)) / 2
    return gear.diameter_at(center_roll - ball_diameter * cos(gear.system.beta_b) / 2)
