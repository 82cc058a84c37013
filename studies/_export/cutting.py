"""A gear's drawing with what the user adds to it: a bore or an outer diameter, a hand and a kerf."""

from dataclasses import replace

import numpy as np

from gearstudy.studies._export import blank
from gearstudy.studies._export.options import ExportOptions
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.views import Circle, Drawing, Polyline, Toothing


def with_options(drawing: Drawing, options: ExportOptions) -> Drawing:
    toothing = drawing.toothing
    if toothing is None:
        options.allow_only((), "to this drawing, which is not the outline of a whole gear")
        return drawing
    blank.check_options(toothing, options)
    if options.hand:
        drawing = replace(drawing, table=list((dict(drawing.table) | {"Hand": options.hand}).items()))
    diameter, kerf = blank.rim_diameter(toothing, options), options.length("kerf") or 0.0
    if diameter is not None:
        drawing = _with_circle(drawing, toothing, diameter, kerf)
    return _with_kerf(drawing, toothing, kerf) if kerf else drawing


def _outline(drawing: Drawing) -> Polyline:
    outline = drawing.curves[0]
    assert isinstance(outline, Polyline)
    return outline


def _with_circle(drawing: Drawing, toothing: Toothing, diameter: float, kerf: float) -> Drawing:
    radii = np.hypot(*_outline(drawing).vertices.T)
    root_radius = float(radii.max() if toothing.internal else radii.min())
    warnings = blank.rim_warnings(toothing, diameter, root_radius, drawing.tolerance)
    if toothing.internal:
        circle = Circle("outer-diameter", (diameter + kerf) / 2)
    elif kerf < diameter:
        circle = Circle("bore", (diameter - kerf) / 2)
    else:
        raise InputError(f"--kerf {kerf:g} mm cannot cut a bore of {diameter:g} mm. Lower it, or drill that.")
    name = blank.rim_name(toothing)
    return replace(
        _with_row(drawing, name.capitalize(), diameter),
        curves=[*drawing.curves, circle],
        note=f"{drawing.note} The {name} is {diameter:g} mm.",
        warnings=[*drawing.warnings, *warnings],
    )


def _with_kerf(drawing: Drawing, toothing: Toothing, kerf: float) -> Drawing:
    from gearstudy.studies._export.kerf import cutting_path

    outline = _outline(drawing)
    vertices, uncut = cutting_path(outline.vertices, toothing, kerf, drawing.tolerance)
    note = (
        f"{drawing.note} The gear is drawn as the path of a cut {kerf:g} mm wide, half of that outside the "
        "material: set no further offset on the machine."
    )
    warnings = list(drawing.warnings)
    if uncut:
        warnings.append(
            f"The root is tighter than the cut, which leaves up to {uncut:.2g} mm there, clear of the mate. "
            "The root's stress is then not the computed one."
        )
    curves: list[Polyline | Circle] = [replace(outline, vertices=vertices)]
    for curve in drawing.curves[1:]:
        if isinstance(curve, Circle):
            curves.append(curve)
        else:
            note += f" Layer {curve.layer} is left out of this path."
    drawing = _with_row(drawing, "Kerf allowed for", kerf)
    # The path's own chords add to the outline's.
    return replace(drawing, curves=curves, tolerance=2 * drawing.tolerance, note=note, warnings=warnings)


def _with_row(drawing: Drawing, label: str, length: float) -> Drawing:
    if not drawing.table:
        return drawing
    return replace(drawing, table=[*drawing.table, (label, f"{length:.3f} mm")])
