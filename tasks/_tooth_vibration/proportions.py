"""The sizes that decide whether a gear can be built, and their margins. Lengths are in mm."""

import numpy as np

from gearstudy.tasks._declare.margins import ROUNDING
from gearstudy.tasks._tooth_vibration.declaration import GearDesign
from gearstudy.tasks._tooth_vibration.outline import ToothProfile
from gearstudy.tasks._tooth_vibration.profiles import PITCH_HEIGHT

# A round tip has no land, so its thickness is read this many modules below the tip circle.
_BELOW_ROUND_TIP = 0.1


def proportions(design: GearDesign, outline: ToothProfile, backlash: float) -> dict[str, float]:
    """The outputs, by name. `backlash` is in degrees."""
    depth = design.tip_radius - design.root_radius
    module = 2 * (design.root_radius + PITCH_HEIGHT * depth) / design.teeth
    radius = design.tip_radius
    if design.profile != "involute":
        radius -= min(_BELOW_ROUND_TIP * module, depth / 2)
    tip_thickness = 2 * radius * float(outline.angle_at(np.array(radius / design.tip_radius)))
    margins = {
        "backlash_margin": design.max_backlash - backlash * design.teeth / 360,
        "tip_thickness_margin": tip_thickness / module - design.min_tip_thickness,
        "rim_margin": (design.root_radius - design.bore_radius) / depth - design.min_rim_thickness,
    }
    # Rounding noise counts as 0, so that a design on a bound passes.
    margins = {name: 0.0 if abs(margin) < ROUNDING else margin for name, margin in margins.items()}
    return {"equivalent_module": module, "tip_thickness": tip_thickness, **margins}
