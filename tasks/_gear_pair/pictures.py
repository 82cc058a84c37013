"""The pair in mesh, its safeties against torque, and its specific sliding."""

import numpy as np

from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._gear_pair.members import Stage
from gearstudy.tasks._gear_pair.rating import Rating, rate
from gearstudy.tasks._geometry.cylindrical import specific_sliding


def safeties(stage: Stage, rating: Rating) -> Picture:
    design, torque = stage.design, rating.loads.torque
    torques = torque * np.linspace(0.4, 2.5, 85)
    swept, ends = rate(stage, torques), torques[[0, -1]]
    own = np.concatenate([rating.contact_safety, rating.bending_safety])
    return Picture(
        "Safety against torque",
        "pinion torque (N·m)",
        "safety of the weaker member",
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
        "specific sliding ζ",
        [
            Line("pinion", path, specific_sliding(roll, pair.pinion.z, gear_roll, pair.gear.z)),
            Line("gear", path, specific_sliding(gear_roll, pair.gear.z, roll, pair.pinion.z)),
        ],
        caption="Contact runs from the pinion's root, on the left, to its tip. Wear is greatest where a "
        "flank's sliding is most negative, and a profile shift can balance the two ends.",
        overlay=False,
    )
