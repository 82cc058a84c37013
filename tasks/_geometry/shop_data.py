"""The table of data that a gear's drawing carries for the shop."""

from collections.abc import Callable, Sequence
from math import degrees
from typing import Any, NamedTuple

import numpy as np

from gearstudy.tasks._geometry import inspection
from gearstudy.tasks._geometry.cylindrical import CylindricalGear

USUAL_BALL = 1.7  # modules


class Flank(NamedTuple):
    """The gear that has this flank on both sides, and where its involute ends."""

    gear: CylindricalGear
    form_diameter: float


def shop_data(
    flanks: Sequence[Flank],
    *,
    root_diameter: float,
    face_width: float,
    ball_diameter: float,
    accuracy: int | None,
    mate: CylindricalGear,
    center_distance: float,
    helices: int = 1,
) -> list[tuple[str, str]]:
    """Labels and values, for one design. The span and the size over balls include the thinning.

    A symmetric tooth has one of `flanks`, and a two-sided one its drive flank and its coast flank.
    """
    gear = flanks[0].gear
    system, ring = gear.system, _number(gear.z) < 0
    helix = degrees(_number(system.beta))
    teeth, mate_teeth = (
        f"{abs(z):g}{' (internal)' if z < 0 else ''}" for z in map(_number, (gear.z, mate.z))
    )

    def each(show: Callable[[Flank], str]) -> str:
        return show(flanks[0]) if len(flanks) == 1 else f"{show(flanks[0])} drive, {show(flanks[1])} coast"

    rows = [
        ("Teeth", teeth),
        ("Normal module", f"{_number(system.m):.6g} mm"),
        ("Normal pressure angle", each(lambda flank: f"{degrees(_number(flank.gear.system.alpha)):.6g}°")),
        ("Helix angle", f"{helix:.6g}°, double helical" if helices == 2 else f"{helix:.6g}°"),
        *([("Hand", "not specified")] if helix else []),
        ("Profile shift", f"{_number(gear.x) + 0.0:.4f}"),
        ("Tooth thinning", _length(gear.thinning)),
        ("Face width", _length(face_width)),
        ("Reference diameter", _length(gear.d)),
        ("Base diameter", each(lambda flank: _length(flank.gear.d_b))),
        ("Tip diameter", _length(gear.d_a)),
        ("Root diameter", _length(root_diameter)),
        ("Form diameter", each(lambda flank: _length(flank.form_diameter))),
    ]
    # Flanks of two base circles have no common normal, and so no span.
    if not ring and _number(flanks[-1].gear.d_b) == _number(gear.d_b):
        rows.append(_span_row(gear, max(flank.form_diameter for flank in flanks), face_width / helices))
    rows.append(_ball_row(flanks, ball_diameter))
    return [
        *rows,
        ("Accuracy class (ISO 1328-1)", "not specified" if accuracy is None else str(accuracy)),
        ("Mate's teeth", mate_teeth),
        ("Mate's profile shift", f"{_number(mate.x) + 0.0:.4f}"),
        ("Centre distance", _length(center_distance)),
    ]


def solid_rim(tooth_depth: float, module: float, ring: bool) -> float:
    """The thinnest rim that ISO 6336-3 rates as solid."""
    return 3.5 * module if ring else 1.2 * tooth_depth


def _number(value: Any) -> float:
    return float(np.asarray(value).item())


def _length(value: Any) -> str:
    return f"{abs(_number(value)):.3f} mm"


def _on_the_involute(gear: CylindricalGear, form_diameter: float, diameter: Any) -> bool:
    low, high = sorted([abs(form_diameter), abs(_number(gear.d_a))])
    return low <= abs(_number(diameter)) <= high


def _span_row(gear: CylindricalGear, form_diameter: float, face_width: float) -> tuple[str, str]:
    teeth = inspection.span_teeth(gear)
    span = inspection.span(gear, teeth)
    value = _length(span)
    if not _on_the_involute(gear, form_diameter, inspection.span_contact_diameter(gear, span)):
        value += " (the anvils miss the involute)"
    elif _number(span * np.sin(gear.system.beta_b)) > face_width:
        value += " (the face is too narrow to measure it)"
    return f"Span over {_number(teeth):g} teeth", value


def _ball_row(flanks: Sequence[Flank], ball: float) -> tuple[str, str]:
    gear = flanks[0].gear
    label = f"Size {'between' if _number(gear.z) < 0 else 'over'} {ball:.4g} mm balls"
    center = inspection.ball_center_diameter([flank.gear for flank in flanks], ball)
    if center is None:
        return label, "none (the balls miss the involute)"
    size = _length(inspection.size_over_balls(gear, center, ball))
    for side, form_diameter in flanks:
        if not _on_the_involute(side, form_diameter, inspection.ball_contact_diameter(side, center, ball)):
            return label, f"{size} (the balls miss the involute)"
    # With a ring's negative diameters, the same test holds for it.
    if center + ball < _number(gear.d_a):
        return label, f"{size} (the balls lie below the tips)"
    return label, size
