"""What DXF and SVG have in common."""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Circle, Drawing, Polyline, Spline


def extents(drawing: Drawing) -> tuple[Floats, Floats]:
    """The lower left and upper right corners."""
    points = np.concatenate([_bounding_points(curve) for curve in drawing.curves])
    return points.min(axis=0), points.max(axis=0)


def _bounding_points(curve: Polyline | Spline | Circle) -> Floats:
    if isinstance(curve, Circle):
        return np.array([[-curve.radius] * 2, [curve.radius] * 2])
    # A spline lies within the hull of its control points.
    return curve.vertices if isinstance(curve, Polyline) else curve.control_points


def layers(drawing: Drawing) -> list[str]:
    return list(dict.fromkeys(curve.layer for curve in drawing.curves))


def described(drawing: Drawing) -> str:
    """The drawing's note, with its tolerance unless it states that itself."""
    tolerance = f"{drawing.tolerance:g} mm"
    if f" {tolerance}" in drawing.note:
        return drawing.note
    return f"{drawing.note} Every curve is within {tolerance} of the true one.".strip()
