"""The pair in mesh, its safeties against torque, and its specific sliding."""

from math import pi
from typing import Any

import numpy as np

from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._gear_pair.members import Stage
from gearstudy.tasks._gear_pair.outline import tooth_outline
from gearstudy.tasks._gear_pair.rating import Rating, rate
from gearstudy.tasks._geometry.cylindrical import specific_sliding

# Modules on either side of the line of centres that the close view shows.
_CLOSE_VIEW = 5


def in_mesh(stage: Stage) -> list[Picture]:
    """The whole pair, and its teeth close up. Points are x + iy, with the pinion's centre at 0."""
    pair, m = stage.pair, stage.design.module.item()
    gear_center, z2 = pair.a.item(), abs(pair.gear.z.item())
    pitch_point = gear_center / (1 + pair.u.item())
    # A tooth of the pinion points along +x, into a space of the gear.
    gear_turn = pi / z2 if stage.gear.ring else pi / z2 + pi
    tolerance = m / 400
    pinion = tooth_outline(stage, stage.pinion).polyline(tolerance) @ np.array([-1j, 1])
    gear = tooth_outline(stage, stage.gear).polyline(tolerance) @ np.array([-1j, 1]) * np.exp(1j * gear_turn)
    gear += gear_center

    turn = np.exp(1j * np.linspace(0, 2 * pi, 361))
    circles = pitch_point * turn, gear_center + abs(pitch_point - gear_center) * turn
    first, _ = pair.engagements
    ends = np.concatenate([first.start_roll, pair.pinion.tip_roll]) - first.pitch_roll
    path = pitch_point + ends * 1j * np.exp(-1j * pair.alpha_w)

    def near(points: Any, center: float) -> Any:
        """The stretch of a closed curve that faces the pitch point."""
        towards = pitch_point - center
        angles = abs(np.angle((points - center) / towards))
        start = int(np.argmax(angles))
        inside = np.flatnonzero(np.roll(angles, -start) < _CLOSE_VIEW * m / abs(towards))
        return np.roll(points, -start)[inside[0] : inside[-1] + 1]

    whole = [
        _line("gear", np.append(gear, gear[0]), "curve" if stage.gear.ring else "body"),
        _line("pinion", np.append(pinion, pinion[0]), "body"),
        _line("pinion's working pitch circle", circles[0], "guide"),
        _line("gear's working pitch circle", circles[1], "guide"),
    ]
    # A quarter turn puts the pinion below, so that the teeth fill a wide picture.
    close = [
        _line("gear", 1j * near(gear, gear_center), "curve"),
        _line("pinion", 1j * near(pinion, 0), "curve"),
        _line("path of contact", 1j * path, "guide"),
    ]
    caption = "The transverse section, as the cutters leave it."
    return [
        Picture("The pair in mesh", "x (mm)", "y (mm)", whole, None, caption, to_scale=True, overlay=False),
        Picture("The teeth in mesh", "x (mm)", "y (mm)", close, to_scale=True, overlay=False),
    ]


def _line(name: str, points: Any, style: Any) -> Line:
    return Line(name, points.real, points.imag, style)


def safeties(stage: Stage, rating: Rating) -> Picture:
    design, torque = stage.design, rating.loads.torque
    torques = torque * np.linspace(0.4, 2.5, 85)
    swept, ends = rate(stage, torques), torques[[0, -1]]
    own = np.concatenate([rating.contact_safety, rating.bending_safety])
    return Picture(
        "Safety against torque",
        "pinion torque (N·m)",
        "safety of the weaker member (–)",
        [
            Line("pitting", torques, swept.contact_safety),
            Line("root breakage", torques, swept.bending_safety),
            Line("required against pitting", ends, design.min_contact_safety.repeat(2), "guide"),
            Line("required against breakage", ends, design.min_bending_safety.repeat(2), "guide"),
            Line("this design", torque.repeat(2), own, "points"),
        ],
        caption="At the same speed. The load factors that were not given are found again at each torque.",
        overlay=False,
    )


def sliding(stage: Stage) -> Picture:
    pair = stage.pair
    first, _ = pair.engagements
    roll = np.linspace(first.start_roll.item(), pair.pinion.tip_roll.item(), 101)
    gear_roll = pair.line_of_action - roll
    path = roll - first.pitch_roll
    return Picture(
        "Specific sliding",
        "along the path of contact, from the pitch point (mm)",
        "specific sliding ζ (–)",
        [
            Line("pinion", path, specific_sliding(roll, pair.pinion.z, gear_roll, pair.gear.z)),
            Line("gear", path, specific_sliding(gear_roll, pair.gear.z, roll, pair.pinion.z)),
        ],
        caption="Contact runs from the pinion's root, on the left, to its tip. Wear is greatest where a "
        "flank's sliding is most negative, and a profile shift can balance the two ends.",
        overlay=False,
    )
