"""Each task's outputs on seeded designs, stored under its revision. `make snapshots` adds the missing ones.

They guard against drift: numbers that change while the revision stays. They are no evidence of being right.
"""

import json
import random
from pathlib import Path

import numpy as np

from gearstudy.tasks import InvalidDesign
from gearstudy.tasks._registry import TASKS, load

FOLDER = Path(__file__).with_name("snapshots")

# A tuple is a range, and a list holds choices.
_SPUR = {
    "teeth": (12, 80),
    "mate_teeth": (14, 120),
    "module": (1.0, 8.0),
    "pressure_angle": (16.0, 25.0),
    "profile_shift": (0.0, 0.5),
    "torque": (10.0, 500.0),
}
_BEVEL = _SPUR | {"teeth": (14, 30), "mate_teeth": (20, 45), "module": (4.0, 8.0), "face_width": (8.0, 15.0)}
_FILLETS = ["trochoid", "circle", "full-round", "spline"]
_DUTY = {"torque": (100.0, 3000.0), "speed": (100.0, 6000.0), "ratio": (1.0, 5.0)}
# How many designs, and from which ranges.
DESIGNS = {
    "gear-pair": (
        12,
        _DUTY
        | {"pinion_teeth": (18, 40), "module": (3.0, 8.0), "helix_angle": [0, 12, 25], "ratio": (2.0, 5.0)}
        | {"mesh": ["external", "external", "external", "internal"]},
    ),
    "loaded-contact": (
        12,
        {"pinion_teeth": (19, 40), "ratio": (1.0, 5.0), "helix_angle": [0, 15, 30], "torque": (300.0, 1500.0)}
        | {"min_torque": [None, 200], "tip_relief": (0.0, 25.0), "pinion_lead_crown": (0.0, 12.0)}
        | {"misalignment": (-15.0, 15.0), "misalignment_tolerance": [0, 0, 6, 6]},
    ),
    "root-stress": (12, _SPUR | {"fillet": _FILLETS, "plane": ["stress", "strain"], "addendum": (0.9, 1.1)}),
    "root-optimize": (3, _SPUR | {"method": ["hobbable", "free", "reweight"]}),
    "bevel-root-stress": (4, _BEVEL | {"fillet": _FILLETS}),
    "bevel-root-optimize": (1, _BEVEL | {"method": ["hobbable"]}),
    "involute-fit": (6, {"teeth": (12, 80), "module": (1.0, 8.0), "control_points": (5, 9)}),
    "tooth-vibration": (3, {"profile": ["s", "c", "involute"], "face_width": (5.0, 20.0)}),
    "spiral-bevel": (
        10,
        _DUTY | {"pinion_teeth": (11, 30), "spiral_angle": (10.0, 40.0), "life": [None, 20, 20000]},
    ),
    "reducer": (8, _DUTY | {"pinion_teeth": (12, 40), "module": (3.0, 6.0), "pressure_angle": [20, 25]}),
}


def path_of(task):
    return FOLDER / f"{task.name}-{task.revision}.json"


def outputs_of(task, inputs):
    """An array is stored as its length, its least, its greatest and its mean."""
    try:
        result = task(**inputs)
    except InvalidDesign:
        return None
    found = {}
    for name, declared in task.outputs.items():
        value = getattr(result, name)
        if declared.kind == "array" and value is not None:
            value = [len(value), np.min(value), np.max(value), np.mean(value)] if len(value) else []
        found[name] = np.asarray(value).tolist()
    return found


def _seeded_designs(name):
    count, ranges = DESIGNS[name]
    rng = random.Random(name)

    def draw(values, number):
        if isinstance(values, list):
            return values[number % len(values)]
        return rng.randint(*values) if isinstance(values[0], int) else round(rng.uniform(*values), 3)

    return [{key: draw(values, number) for key, values in ranges.items()} for number in range(count)]


def write_missing():
    """A stored revision is never written again: that is the guard. Those of other revisions are deleted."""
    tasks = [load(name) for name in TASKS]
    for stale in set(FOLDER.glob("*.json")) - set(map(path_of, tasks)):
        stale.unlink()
    for task in tasks:
        if not path_of(task).exists():
            designs = [{"inputs": d, "outputs": outputs_of(task, d)} for d in _seeded_designs(task.name)]
            path_of(task).write_text("[\n" + ",\n".join(map(json.dumps, designs)) + "\n]\n")
            print(f"Wrote {path_of(task).name}")


if __name__ == "__main__":
    write_missing()
