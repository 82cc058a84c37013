"""How far a fitted spline is from the involute, and how far it could be."""

import math

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._involute_fit.design import FitDesign, FitResult
from gearstudy.tasks._involute_fit.fit import Fit
from gearstudy.tasks._involute_fit.flank import involute_points, normal_deviation

_STEPS = 1000


def measure(fit: Fit, design: FitDesign) -> FitResult:
    """The band is |d| + ε L: the deviation, and the most that data within ε of ours can add to it."""
    rb = fit.base_radius
    t = np.linspace(fit.start, fit.end, _STEPS + 1)
    curve = fit.curve(t)
    (dx, dy), (ddx, ddy) = fit.curve(t, 1).T, fit.curve(t, 2).T
    deviation = normal_deviation(curve)
    distance = np.hypot(*(curve - involute_points(t)).T)
    tangent = np.arctan2(dx * np.cos(t) - dy * np.sin(t), dx * np.sin(t) + dy * np.cos(t))
    curvature = (dy * ddx - dx * ddy) / np.hypot(dx, dy) ** 3
    gain = fit.gain(t)
    band = rb * abs(deviation) + design.disk_radius * gain
    result = FitResult(
        base_radius=rb,
        tip_radius=fit.tip_radius,
        start_roll=math.degrees(fit.start),
        end_roll=math.degrees(fit.end),
        max_deviation=rb * float(abs(deviation).max()),
        rms_deviation=rb * math.sqrt(np.mean(deviation**2)),
        mean_distance=rb * float(distance.mean()),
        max_distance=rb * float(distance.max()),
        paper_error=rb * math.sqrt(np.sum(distance**2)) / _STEPS,
        tangent_error=math.degrees(abs(tangent).max()),
        curvature_error=float(abs(curvature * t - 1).max()),
        max_residual=rb * float(np.hypot(*(fit.curve(fit.sites) - fit.data).T).max()),
        amplification=float(gain.max()),
        envelope=float(band.max()),
        tolerance_margin=design.tolerance - float(band.max()),
        control_x=rb * fit.control[:, 0],
        control_y=rb * fit.control[:, 1],
        knots=np.degrees(fit.knots),
        roll=np.degrees(t),
        curve_x=rb * curve[:, 0],
        curve_y=rb * curve[:, 1],
        deviation=rb * deviation,
        band=band,
    )
    for name, value in vars(result).items():
        if not np.isfinite(value).all():
            raise InvalidDesign(
                f"{name} has no finite value: the flank is too short to resolve, or module or disk_radius "
                "is too large. Check them, addendum and profile_shift."
            )
    return result
