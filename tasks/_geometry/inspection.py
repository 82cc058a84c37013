"""The sizes by which a shop measures tooth thickness (ISO 21771), in mm. Both include the thinning."""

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


def ball_pressure_angle(gear: CylindricalGear, ball_diameter: Any) -> Any:
    """α_K at a ball's centre: inv α_K = ψ_b + (D/(m cos α) − π)/z. NaN if the ball misses the involutes."""
    value = gear.psi_b + (ball_diameter / (gear.system.m * cos(gear.system.alpha)) - pi) / gear.z
    return inverse_involute(np.where(value > 0, value, np.nan))


def ball_dimension(gear: CylindricalGear, ball_diameter: Any) -> Any:
    """M = |κ d_b/cos α_K + D|, over two balls, or between them in a ring. κ = cos(π/2z) for odd z, else 1."""
    kappa = np.where(gear.z % 2 == 0, 1, cos(pi / (2 * gear.z)))
    return abs(kappa * gear.d_b / cos(ball_pressure_angle(gear, ball_diameter)) + ball_diameter)


def span_contact_diameter(gear: CylindricalGear, span: Any) -> Any:
    """Where the anvils touch: at the roll length W cos β_b/2."""
    return gear.diameter_at(span * cos(gear.system.beta_b) / 2)


def ball_contact_diameter(gear: CylindricalGear, ball_diameter: Any) -> Any:
    """Where a ball touches: at the roll length (d_b tan α_K − D cos β_b)/2."""
    center_roll = gear.d_b * tan(ball_pressure_angle(gear, ball_diameter)) / 2
    return gear.diameter_at(center_roll - ball_diameter * cos(gear.system.beta_b) / 2)
