"""A drawing as SVG, at true size. Paths hold the drawing's own coordinates in mm, with y up."""

from decimal import ROUND_CEILING, Context
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from gearstudy.studies._export.drawing import described, extents, layers
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Circle, Drawing, Polyline, Spline

_COLOURS = ("#000000", "#1f5fbf", "#c0392b", "#1e8449")
# Shares of the drawing's size.
_MARGIN, _STROKE, _ROUNDING = 0.03, 0.005, 1e-13
_WIDEST_STROKE = 0.25  # mm
# The share of the tolerance that cubics may add to a spline of higher degree.
_CUBIC_SHARE = 0.01
_MOST_HALVINGS = 10


def write(drawing: Drawing, title: str, path: Path) -> str:
    low, high = extents(drawing)
    size = float((high - low).max())
    left, top = low[0] - _MARGIN * size, high[1] + _MARGIN * size
    width, height = (f"{side + 2 * _MARGIN * size:.9g}" for side in high - low)
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", width=f"{width}mm", height=f"{height}mm")
    svg.set("viewBox", f"{left:.9g} {-top:.9g} {width} {height}")
    SubElement(svg, "title").text = title
    description = SubElement(svg, "desc")
    if drawing.table:
        # SVG has no paper space, and a cutter would follow any text that is drawn.
        rows = "\n".join(f"{label}: {value}" for label, value in drawing.table)
        SubElement(svg, "metadata", id="shop-data").text = f"\n{rows}\n"
    pen = {
        "fill": "none",
        "stroke-width": f"{min(_STROKE * size, _WIDEST_STROKE):.2g}",
        "stroke-linejoin": "round",
    }
    groups = {
        layer: SubElement(
            svg, "g", pen, id=layer, stroke=_COLOURS[index % len(_COLOURS)], transform="scale(1,-1)"
        )
        for index, layer in enumerate(layers(drawing))
    }
    added = 0.0
    for curve in drawing.curves:
        if isinstance(curve, Circle):
            SubElement(groups[curve.layer], "circle", cx="0", cy="0", r=repr(curve.radius))
            continue
        if isinstance(curve, Polyline):
            steps = f"M{_points(curve.vertices[:1])} L{_points(curve.vertices[1:])}"
            if curve.closed:
                steps += " Z"
        else:
            cubics, error = _cubics(curve, max(_CUBIC_SHARE * drawing.tolerance, _ROUNDING * size))
            steps = f"M{_points(cubics[0, :1])} C{_points(cubics[:, 1:].reshape(-1, 2))}"
            added = max(added, error if curve.degree > 3 else 0)
        SubElement(groups[curve.layer], "path", d=steps)
    note = described(drawing)
    if added:
        bound = float(Context(prec=1, rounding=ROUND_CEILING).create_decimal_from_float(1.1 * added))
        note = f"{note} SVG holds it as cubics, which adds up to {bound:g} mm."
    description.text = " ".join([note, *drawing.warnings])
    indent(svg)
    ElementTree(svg).write(path, encoding="utf-8", xml_declaration=True)
    return note


def _points(points: Floats) -> str:
    return " ".join(f"{x!r},{y!r}" for x, y in points.tolist())


def _bernstein(u: Floats) -> Floats:
    return np.column_stack([(1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u**2 * (1 - u), u**3])


def _cubics(spline: Spline, allowed: float) -> tuple[Floats, float]:
    """Bézier cubics (n × 4 × 2) through four points of each span, and how far they are from the spline.

    They are exact up to degree 3. Above it, the spans are halved until the distance is `allowed`.
    """
    from scipy.interpolate import BSpline

    curve = BSpline(spline.knots, spline.control_points, spline.degree)
    ends = np.unique(spline.knots)
    through, probes = np.linspace(0, 1, 4), np.linspace(0, 1, 25)
    for _ in range(_MOST_HALVINGS):
        starts, spans = ends[:-1, None], np.diff(ends)[:, None]
        cubics = np.linalg.inv(_bernstein(through)) @ curve(starts + spans * through)
        error = float(
            np.linalg.norm(_bernstein(probes) @ cubics - curve(starts + spans * probes), axis=-1).max()
        )
        if error <= allowed:
            break
        ends = np.union1d(ends, starts + spans / 2)
    return cubics, error
