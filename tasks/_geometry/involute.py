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
    tangent = np.tan(pressure_angle)
    return (math.pi / 2 + 2 * profile_shift * tangent - thinning) / teeth + (tangent - pressure_angle)


def half_angle(radius: Any, base_radius: Any, at_base: Any) -> Any:
    """Half the tooth's angle at R: ψ = ψ_b - inv(acos(r_b/R)), and ψ_b inside the base circle."""
    slope = roll_length(radius, base_radius) / base_radius
    return at_base - slope + np.arctan(slope)


def largest_tool_radius(pressure_angle: Any, dedendum: Any, thinning: Any = 0.0) -> Any:
    """The full-round tip of a rack cutter: ρ_max = (π/4 + thinning/2 - h_f tan α) cos α/(1 - sin α)."""
    half_tip = math.pi / 4 + thinning / 2 - dedendum * np.tan(pressure_angle)
    return half_tip * np.cos(pressure_angle) / (1 - np.sin(pressure_angle))


def center_distance(teeth_sum: float, shift_sum: float, angles: tuple[float, float]) -> float | None:
    """Without backlash, for these pressure angles of a tooth's two flanks; None if the shifts leave none.

    Σ inv α_w = Σ inv α + 2 (x1 + x2)/(z1 + z2) Σ tan α, with cos α_w = k cos α and k = (z1 + z2)/(2a). The
    sum is convex and falls with k, so Newton's method converges.
    """
    if shift_sum == 0:
        return teeth_sum / 2
    tangents, cosines = sum(map(math.tan, angles)), [math.cos(angle) for angle in angles]
    wanted = tangents - sum(angles) + 2 * shift_sum / teeth_sum * tangents

    def excess_and_tangents(k: float) -> tuple[float, float]:
        first, second = math.acos(min(k * cosines[0], 1)), math.acos(min(k * cosines[1], 1))
        working = math.tan(first) + math.tan(second)
        return working - first - second - wanted, working

    if wanted <= 0 or excess_and_tangents(1 / max(cosines))[0] >= 0:
        return None
    k = 1.0
    for _ in range(100):
        excess, working = excess_and_tangents(k)
        k *= 1 + max(excess / working, -0.5)
        if abs(excess) <= 1e-13 * working:
            break
    return teeth_sum / (2 * k)
