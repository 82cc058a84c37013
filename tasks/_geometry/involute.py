"""Involute and rack geometry, for floats and arrays alike. Lengths are in modules, angles in radians."""

import math
from typing import Any

import numpy as np


def involute(angle: Any) -> Any:
    """inv t = tan t - t."""
    return np.tan(angle) - angle


def inverse_involute(value: Any) -> Any:
    """The angle t in (0, π/2) with inv t = `value`, which must be positive."""
    # Both starts lie above the root and inv is convex, so Newton's steps fall to it without overshoot.
    angle = np.minimum(np.cbrt(3 * value), np.arctan(value + math.pi / 2))
    for _ in range(6):
        slope = np.tan(angle)
        angle = angle - (slope - angle - value) / slope**2
    return angle


def roll_length(radius: Any, base_radius: Any) -> Any:
    """L = sqrt(R² - r_b²), the involute's radius of curvature at R; 0 inside the base circle."""
    return np.sqrt(np.maximum((radius - base_radius) * (radius + base_radius), 0.0))


def base_half_angle(teeth: Any, pressure_angle: Any, profile_shift: Any = 0.0, thinning: Any = 0.0) -> Any:
    """Half the tooth's angle on the base circle: ψ_b = (π/2 + 2x tan α - thinning)/z + inv α."""
    thickness = math.pi / 2 + 2 * profile_shift * np.tan(pressure_angle) - thinning
    return thickness / teeth + involute(pressure_angle)


def half_angle(radius: Any, base_radius: Any, at_base: Any) -> Any:
    """Half the tooth's angle at R: ψ = ψ_b - inv(acos(r_b/R)), and ψ_b inside the base circle."""
    slope = roll_length(radius, base_radius) / base_radius
    return at_base - slope + np.arctan(slope)


def working_involute(pressure_angle: Any, shift_sum: Any, teeth_sum: Any) -> Any:
    """inv α_w = inv α + 2 tan α (x1 + x2)/(z1 + z2), for an external pair without backlash."""
    return involute(pressure_angle) + 2 * np.tan(pressure_angle) * shift_sum / teeth_sum


def largest_tool_radius(pressure_angle: Any, dedendum: Any, thinning: Any = 0.0) -> Any:
    """The full-round tip of a rack cutter: ρ_max = (π/4 + thinning/2 - h_f tan α) cos α/(1 - sin α)."""
    half_tip = math.pi / 4 + thinning / 2 - dedendum * np.tan(pressure_angle)
    return half_tip * np.cos(pressure_angle) / (1 - np.sin(pressure_angle))
