"""The pictures of one design."""

from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Field, Line, Picture
from gearstudy.tasks._loaded_contact.declaration import ContactInputs, ContactOutputs
from gearstudy.tasks._loaded_contact.evaluate import evaluate
from gearstudy.tasks._loaded_contact.members import stage_of
from gearstudy.tasks._loaded_contact.structs import BANDS

_POSITION = "position (mesh cycles from the pitch point)"
_ACROSS = "across the face, from the leading end (mm)"
_MOST_CURVES = 8


def pictures(design: ContactInputs) -> list[Picture]:
    found = evaluate(design)
    return [
        _harris_map(design, found),
        _contact_pattern(design, found),
        _error_by_torque(design),
        _load_share(design, found),
        _face_load(design, found),
        _root_stress(design, found),
    ]


def _cycles(name: str, curve: Floats, count: int) -> Line:
    """A curve of one mesh cycle, `count` times over and closed."""
    values = np.append(np.tile(curve, count), curve[0])
    return Line(name, np.linspace(0, count, len(values)), values)


def _harris_map(design: ContactInputs, found: ContactOutputs) -> Picture:
    curves = found.harris_map.reshape(len(found.torques), -1)
    shown = np.unique(np.linspace(0, len(curves) - 1, _MOST_CURVES).round().astype(int))
    idle = replace(design, torque=1e-6 * design.torque, min_torque=None, load_misalignment=0)
    lines = [_cycles(f"{found.torques[step]:.4g} N·m", curves[step], 2) for step in shown]
    lines.append(replace(_cycles("no load", evaluate(idle).te_curve, 2), style="guide"))
    flattest = np.ptp(curves, axis=1).argmin()
    caption = "The gear's lag at each torque, without the tolerance. A flat curve is a quiet one."
    if len(curves) > 1:
        caption += f" The flattest is at {found.torques[flattest]:.4g} N·m."
    return Picture(
        "Harris map", _POSITION, "transmission error (µm)", lines, caption=caption, overlay=False, y_down=True
    )


def _middles(count: int) -> Floats:
    """Of equal steps from 0 to 1."""
    return (np.arange(count) + 0.5) / count


def _contact_pattern(design: ContactInputs, found: ContactOutputs) -> Picture:
    pinion = stage_of(design).members[0]
    # The outer values are repeated on the flank's edges, so that the field fills it.
    pressure = np.pad(found.contact_pattern.reshape(BANDS, -1), 1, mode="edge")
    up, across = (np.concatenate([[0], _middles(count - 2), [1]]) for count in pressure.shape)
    rolls = pinion.start_roll + up * (pinion.gear.tip_roll - pinion.start_roll)
    points = np.column_stack([grid.ravel() for grid in np.meshgrid(design.face_width * across, rolls)])
    corners, row = np.arange(pressure.size).reshape(pressure.shape)[:-1, :-1].reshape(-1, 1), len(across)
    triangles = np.vstack([corners + np.array(half) for half in ([0, 1, row + 1], [0, row + 1, row])])
    return Picture(
        "Contact pattern",
        _ACROSS,
        "the pinion's roll length (mm)",
        field=Field(points, triangles, pressure.ravel(), "pressure (MPa)"),
        caption=f"The greatest pressure on each part of the pinion's flank at {design.torque:.4g} N·m, "
        f"without the tolerance. The tip is at the top. The peak is {found.contact_pressure:.0f} MPa.",
        overlay=False,
    )


def _error_by_torque(design: ContactInputs) -> Picture:
    """From light load up, since the least of a relief may lie between the design's few torques."""
    least = min(design.min_torque or design.torque, design.torque / 20)
    swept = evaluate(replace(design, min_torque=least, torque_steps=20))
    lines = [Line("peak to peak", swept.torques, swept.te_by_torque)]
    caption = "Peak to peak."
    if design.misalignment_tolerance:
        caption = "Peak to peak, at the worst of the three misalignments."
    if design.min_torque and design.min_torque > least:
        top = np.array([0, swept.te_by_torque.max()])
        lines.append(Line("min_torque", np.full(2, design.min_torque), top, "guide"))
    return Picture(
        "Transmission error against torque", "torque (N·m)", "peak to peak (µm)", lines, caption=caption
    )


def _load_share(design: ContactInputs, found: ContactOutputs) -> Picture:
    share = np.pad(found.load_share, 1)
    return Picture(
        "Load on one tooth pair",
        "time from its first load (mesh cycles)",
        "share of the load (%)",
        [Line("load share", np.arange(len(share)) / design.positions, 100 * share)],
        caption=f"At {design.torque:.4g} N·m. Tips carry {found.tip_load_share:.2g} % off the path.",
    )


def _face_load(design: ContactInputs, found: ContactOutputs) -> Picture:
    mean = np.full(2, found.face_load.mean())
    # It drops to 0 at both ends, so that the axis starts there and an even load looks even.
    across = np.concatenate([[0, 0], _middles(len(found.face_load)), [1, 1]])
    load = np.pad(np.pad(found.face_load, 1, mode="edge"), 1)
    lines = [
        Line("line load", design.face_width * across, load),
        Line("even load", np.array([0, design.face_width]), mean, "guide"),
    ]
    caption = (
        f"The mean through the cycle, at {design.torque:.4g} N·m. "
        f"The face load factor is {found.face_load_factor:.2f}."
    )
    return Picture("Load across the face", _ACROSS, "line load (N/mm)", lines, caption=caption)


def _root_stress(design: ContactInputs, found: ContactOutputs) -> Picture:
    lines = [_cycles("pinion", found.pinion_root_curve, 1), _cycles("gear", found.gear_root_curve, 1)]
    caption = f"The greatest tension in any loaded tooth's fillet, at {design.torque:.4g} N·m."
    return Picture("Root stress", _POSITION, "stress (MPa)", lines, caption=caption)
