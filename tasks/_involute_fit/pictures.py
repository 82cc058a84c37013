"""Pictures of a fit: on its gear, on its tooth, and its deviation."""

import math

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices, Line, Picture
from gearstudy.tasks._geometry.involute import base_half_angle, half_angle
from gearstudy.tasks._geometry.outline import cartesian, whole_gear
from gearstudy.tasks._involute_fit.declaration import FitDesign, FitResult
from gearstudy.tasks._involute_fit.inspection import Placement

# The task has no root. The pictures give it a standard rack's, in modules.
_DEDENDUM = 1.25
_MICROMETRES = 1000
_MOST_POINTS = 500
_ROLL = "roll angle (degrees)"


def pictures(design: FitDesign, result: FitResult) -> list[Picture]:
    half_pitch, axis = _half_pitch(design, result)
    radius, angle = np.hypot(*half_pitch.T), np.arctan2(*half_pitch.T)
    tooth = np.concatenate([cartesian(radius, axis - angle)[::-1], cartesian(radius, axis + angle)[1:]])
    gear = whole_gear(half_pitch, design.teeth)
    gear = cartesian(np.hypot(*gear.T), np.arctan2(*gear.T) + axis)
    placement = Placement(math.radians(result.flank_turn or 0), bool(result.flank_mirrored))
    tooth, gear = placement.from_nominal(tooth), placement.from_nominal(gear)
    spline = Line("spline", result.curve_x, result.curve_y)
    close_up = [
        spline,
        Line("tooth", tooth[:, 0], tooth[:, 1], "guide"),
        Line("control polygon", result.control_x, result.control_y, "guide"),
        Line("control points", result.control_x, result.control_y, "points"),
    ]
    if design.points is not None:
        some = slice(None, None, math.ceil(len(design.points["x"]) / _MOST_POINTS))
        close_up.append(Line("measured points", design.points["x"][some], design.points["y"][some], "points"))
    return [
        Picture(
            "Gear",
            "x (mm)",
            "y (mm)",
            [Line("gear", gear[:, 0], gear[:, 1], "body"), spline],
            caption="The fitted flank on its gear. Only the flank is computed; the root is schematic.",
            to_scale=True,
            overlay=False,
        ),
        Picture(
            "Flank and control polygon",
            "x (mm)",
            "y (mm)",
            close_up,
            caption="The spline and its control points, on one tooth.",
            to_scale=True,
            overlay=False,
        ),
        _envelope(design, result) if design.points is None else _profile_chart(design, result),
        Picture(
            "Deviation",
            _ROLL,
            "normal deviation (mm)",
            [Line("deviation", result.roll, result.deviation)],
            caption="The spline's distance from the true involute, positive inside the tooth.",
            overlay=False,
        ),
    ]


def _envelope(design: FitDesign, result: FitResult) -> Picture:
    return Picture(
        "Deviation inside its envelope",
        _ROLL,
        "distance from the involute (µm)",
        [
            Line("deviation", result.roll, _MICROMETRES * result.deviation),
            Line("band", result.roll, _MICROMETRES * result.band),
            Line("band", result.roll, -_MICROMETRES * result.band),
            *_bounds("± tolerance", result, design.tolerance),
        ],
        caption=f"Data within {design.disk_radius:g} mm of their places keep the spline inside the band.",
        overlay=False,
    )


def _profile_chart(design: FitDesign, result: FitResult) -> Picture:
    assert result.point_roll is not None and result.point_deviation is not None
    order = np.argsort(result.point_roll)
    roll, deviation = result.point_roll[order], _MICROMETRES * result.point_deviation[order]
    ends = roll[[0, -1]]
    mean_line = np.polynomial.Polynomial.fit(roll, deviation, 1)(ends)
    shown = _extremes(deviation)
    allowed = max(design.tolerance - design.disk_radius, 0)
    return Picture(
        "Measured profile",
        _ROLL,
        "deviation into the tooth (µm)",
        [
            Line("measured points", roll[shown], deviation[shown], "points"),
            Line("spline", result.roll, _MICROMETRES * result.deviation),
            Line("mean profile line", ends, mean_line),
            *_bounds("± (tolerance − disk_radius)", result, allowed),
        ],
        caption="Each point's distance from the involute, after the best-fit turn. The flank passes if all "
        "lie between the two bounds.",
        overlay=False,
    )


def _extremes(values: Floats) -> Indices:
    """All of a short scan. Of a long one, each stretch's lowest and highest, so that no nick is lost."""
    indices = np.arange(len(values))
    if len(values) <= _MOST_POINTS:
        return indices
    stretches = np.array_split(indices, _MOST_POINTS // 2)
    return np.unique([part[[values[part].argmin(), values[part].argmax()]] for part in stretches])


def _bounds(name: str, result: FitResult, size: float) -> list[Line]:
    ends = result.roll[[0, -1]]
    return [Line(name, ends, np.full(2, side * _MICROMETRES * size), "guide") for side in (1, -1)]


def _half_pitch(design: FitDesign, result: FitResult) -> tuple[Floats, float]:
    """Half a pitch of the outline, and the angle of the axis of the tooth that carries the fitted flank."""
    at_base = base_half_angle(design.teeth, math.radians(design.pressure_angle), design.profile_shift)
    root = design.module * (design.teeth / 2 + design.profile_shift - _DEDENDUM)
    mid_space = math.pi / design.teeth
    # A pointed tooth ends below the tip circle, and a closed space above the root circle.
    fine = np.linspace(result.tip_radius, root, 2001)
    fine_angle = half_angle(fine / result.base_radius, 1.0, at_base)
    exists = fine[(fine_angle >= 0) & (fine_angle <= mid_space)]
    radius = np.linspace(exists[0], exists[-1], 24 if design.teeth <= 100 else 6)
    angle = half_angle(radius / result.base_radius, 1.0, at_base)
    tip_land = cartesian(radius[0], np.linspace(0, angle[0], 3)[:-1])
    root_land = cartesian(radius[-1], np.linspace(angle[-1], mid_space, 3)[1:])
    return np.concatenate([tip_land, cartesian(radius, angle), root_land]), float(at_base)
