"""A drawing as DXF, in mm. The model space holds its curves and nothing else; text is in paper space."""

import textwrap
from pathlib import Path

import numpy as np
from ezdxf import units
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from gearstudy.studies._export.drawing import described, extents, layers
from gearstudy.studies._export.paper_space import add_sheet
from gearstudy.tasks._declare.views import Circle, Drawing, Polyline, Spline

# AutoCAD's numbers for black or white, blue, red and green.
_COLOURS = (7, 5, 1, 3)
_LONGEST_STRING = 200


def write(drawing: Drawing, title: str, path: Path) -> str:
    document = new("R2010", units=units.MM)
    space = document.modelspace()
    for index, layer in enumerate(layers(drawing)):
        if layer not in document.layers:
            document.layers.add(layer, color=_COLOURS[index % len(_COLOURS)])
    for curve in drawing.curves:
        _add(space, curve)

    # CAD programs show these among the drawing's properties.
    note, properties = described(drawing), document.header.custom_vars
    properties.append("Source", title)
    properties.append("Tolerance", f"{drawing.tolerance:g} mm")
    for number, part in enumerate(textwrap.wrap(" ".join([note, *drawing.warnings]), _LONGEST_STRING), 1):
        properties.append(f"Note {number}", part)

    low, high = extents(drawing)
    space.reset_extents((*low, 0), (*high, 0))
    document.set_modelspace_vport(1.1 * float((high - low).max()), tuple((low + high) / 2))
    if drawing.table:
        add_sheet(document, drawing, title)
    document.saveas(path)
    return note


def _add(space: Modelspace, curve: Polyline | Spline | Circle) -> None:
    on_layer = {"layer": curve.layer}
    if isinstance(curve, Circle):
        space.add_circle((0, 0), curve.radius, on_layer)
    elif isinstance(curve, Polyline):
        polyline = space.add_lwpolyline([], close=curve.closed, dxfattribs=on_layer)
        # All at once, as (x, y, start width, end width, bulge): one by one takes quadratic time.
        polyline.lwpoints.set(np.pad(curve.vertices, ((0, 0), (0, 3))).tolist())
    else:
        knots = (curve.knots - curve.knots[0]) / (curve.knots[-1] - curve.knots[0])
        spline = space.add_open_spline(curve.control_points.tolist(), curve.degree, knots.tolist(), on_layer)
        spline.dxf.flags |= spline.PLANAR
