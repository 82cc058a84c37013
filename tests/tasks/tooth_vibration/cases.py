"""Gears that several tests use."""

import math

import numpy as np

from gearstudy.tasks import InvalidDesign, tooth_vibration
from gearstudy.tasks._tooth_vibration.outline import tooth_outline

EIGHTEEN_TEETH = {
    "teeth": 18, "root_radius": 23.25, "tip_radius": 30, "bore_radius": 12, "face_width": 20, "load": 1000,
}  # fmt: skip
_LEFT_AT_DEFAULT = ("teeth", "modes", "refinement")


def random_design(rng, most_teeth=60):
    """From the whole range: bounds, thin rims, tiny bores and shallow or deep teeth all come up often."""
    given = {"profile": str(rng.choice(["s", "c", "c", "arcs", "involute"]))}
    for name, declared in tooth_vibration.inputs.items():
        if declared.le is not None and name not in _LEFT_AT_DEFAULT:
            low = declared.ge if declared.ge is not None else 1e-3
            given[name] = float(
                np.clip(low + (declared.le - low) * rng.uniform(-0.15, 1.1), low, declared.le)
            )
    teeth = round(math.exp(rng.uniform(math.log(4), math.log(most_teeth))))
    tip = 10 ** rng.uniform(-1, 3)
    standard_depth = 4.5 / (teeth + 2)
    root = tip * (1 - min(standard_depth * 10 ** rng.uniform(-0.8, 0.4), 0.95))
    bore = root * rng.choice(
        [rng.uniform(0.1, 0.9), 1 - 10 ** rng.uniform(-4, -1), 10 ** rng.uniform(-4, -1)]
    )
    modes = int(rng.choice([10, 10, rng.integers(1, 151)]))
    return given | {
        "teeth": teeth,
        "tip_radius": tip,
        "root_radius": root,
        "bore_radius": bore,
        "modes": modes,
    }


def random_outlines(seed, count, most_teeth=60):
    """`count` random designs whose outlines exist, with those outlines."""
    rng = np.random.default_rng(seed)
    while count:
        design = tooth_vibration.design(random_design(rng, most_teeth))
        try:
            outline = tooth_outline(design)
        except InvalidDesign:
            continue
        count -= 1
        yield design, outline
