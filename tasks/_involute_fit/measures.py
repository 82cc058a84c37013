"""How far a fitted spline is from the involute, and how far it could be."""

import math
from typing import Any

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._involute_fit.declaration import FitDesign, FitResult
from gearstudy.tasks._involute_fit.fit import Fit, fit_flank
from gearstudy.tasks._involute_fit.flank import involute_points, normal_deviation
from gearstudy.tasks._involute_fit.inspection import inspect

_STEPS = 1000
_OF_POINTS = (
    "total_deviation",
    "form_deviation",
    "slope_deviation",
    "flank_turn",
    "flank_mirrored",
    "point_roll",
    "point_deviation",
)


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
    control, placed = (rb * fit.placement.from_nominal(points) for points in (fit.control, curve))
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
        control_x=control[:, 0],
        control_y=control[:, 1],
        knots=np.degrees(fit.knots),
        roll=np.degrees(t),
        curve_x=placed[:, 0],
        curve_y=placed[:, 1],
        deviation=rb * deviation,
        band=band,
        **_verdict(fit, design, float(band.max())),
    )
    for name, value in vars(result).items():
        if value is not None and not np.isfinite(value).all():
            raise InvalidDesign(
                f"{name} has no finite value: the flank is too short to resolve, or module or disk_radius "
                "is too large. Check them, addendum and profile_shift."
            )
    return result


def _verdict(fit: Fit, design: FitDesign, envelope: float) -> dict[str, Any]:
    """An exact fit is judged by its band, a measured flank by its points: the spline smooths a nick away."""
    if design.points is None:
        return dict.fromkeys(_OF_POINTS) | {"tolerance_margin": design.tolerance - envelope}
    rb = fit.base_radius
    points = np.column_stack([design.points["x"], design.points["y"]]) / rb
    found = inspect(fit.placement.to_nominal(points))
    return {
        "tolerance_margin": design.tolerance - design.disk_radius - rb * float(abs(found.deviation).max()),
        "total_deviation": rb * found.total,
        "form_deviation": rb * found.form,
        "slope_deviation": rb * found.slope,
        "flank_turn": math.degrees(fit.placement.turn),
        "flank_mirrored": fit.placement.mirrored,
        "point_roll": np.degrees(found.roll),
        "point_deviation": rb * found.deviation,
    }


def evaluate(design: FitDesign) -> FitResult:
    # An overflow is reported as an invalid design, not as a warning.
    with np.errstate(all="ignore"):
        return measure(fit_flank(design), design)
