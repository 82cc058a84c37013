"""Designs and measures for the tests and the benchmark."""

import math

import numpy as np

from gearstudy.tasks import bevel_root_stress
from gearstudy.tasks._bevel_root.evaluate import outputs_of, solid
from gearstudy.tasks._bevel_root.surface import root_surface
from tests.tasks.spur_root import gears as spur

KHK = {"teeth": 20, "mate_teeth": 40, "module": 3, "pressure_angle": 20, "dedendum": 1.25, "face_width": 22}


def any_inputs(random):
    """From the whole of every range. One draw in five is at an end of its range."""

    def spread(low, high):
        return float(np.clip(low * (high / low) ** random.uniform(-0.125, 1.125), low, high))

    drawn = spur.any_inputs(random, str(random.choice(spur.FILLETS)))
    inputs = {name: value for name, value in drawn.items() if name in bevel_root_stress.inputs}
    teeth, mate_teeth = round(spread(6, 200)), round(spread(6, 200))
    shafts = (
        90 if random.random() < 0.3 else 171 - spread(1, 170) if random.random() < 0.3 else spread(1, 170)
    )
    pitch = math.atan2(math.sin(math.radians(shafts)), mate_teeth / teeth + math.cos(math.radians(shafts)))
    return inputs | {
        "teeth": teeth,
        "mate_teeth": mate_teeth,
        "shaft_angle": shafts,
        "profile_shift": min(inputs["profile_shift"], 1),
        "face_width": spread(0.25, 0.3 * teeth / math.sin(pitch)),
        "load_distribution": str(random.choice(["uniform", "proportional"])),
    }


def peaks(found):
    return found.tension, found.compression, found.von_mises


def on_a_finer_mesh(design, fillet):
    geometry = design.pair(), fillet
    return outputs_of(design, *geometry, root_surface(solid(design, *geometry, fineness=1.6)))
