"""`gear-pair` on arrays beside python-gearbox, and its sweep on two actors. The machine should be idle."""

from importlib.util import find_spec

import numpy as np

from gearstudy.tasks import gear_pair
from tests.benchmarks.bench_sweep_arrays import compare, own
from tests.benchmarks.measure import least_seconds, report

DUTY = {"power": 75.0, "speed": 1480.0, "life": 20000.0, "pinion_teeth": 24, "mate_teeth": 85, "module": 3.0}
AXES = {"helix_angle": (0, 25, 100), "profile_shift": (0, 0.6, 100), "face_width": (30, 60, 100)}


def pair_columns(**varied):
    given = {name: i.default for name, i in gear_pair.inputs.items()} | DUTY | varied
    return given | vars(gear_pair(**DUTY, **varied))


def rate_with_gearbox(helix_angle, profile_shift, face_width):
    """The same pair's pitting and root ratings by ISO 6336:2006, which is less than we compute."""
    from gearbox.standards.iso import Bending, Pitting
    from gearbox.transmition.gears import Gear, Lubricant, Material, Tool, Transmition

    shared = {
        "profile": Tool(ha_p=1, hf_p=1.25, rho_fp=0.38, x=0, rho_ao=0, delta_ao=0, nc=10),
        # Its pitting rating fails on a hardness above 470.
        "material": Material(sh_limit=1500, sf_limit=500, brinell=470, classification="Eh"),
        "beta": helix_angle,
        "b": face_width,
        "bs": face_width,
        "m": DUTY["module"],
        "rz": 3,
        "shaft_diameter": 50,
        "schema": 3,
        "l": 120,
    }
    gears = [Gear(z=DUTY["pinion_teeth"], x=profile_shift, **shared), Gear(z=DUTY["mate_teeth"], **shared)]
    output_speed = DUTY["speed"] * DUTY["pinion_teeth"] / DUTY["mate_teeth"]
    stage = Transmition(
        Lubricant(v40=100), DUTY["speed"], output_speed, 2, DUTY["power"], DUTY["life"], gears, 1.25, 1.4, 1
    )
    return Pitting(stage).calculate(), Bending(stage).calculate


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    designs = {name: rng.uniform(low, high, 100_000) for name, (low, high, _) in AXES.items()}
    few = [{name: column.item(row) for name, column in designs.items()} for row in range(300)]
    each = least_seconds(lambda: gear_pair(**DUTY, **designs)) / 100_000
    alone = least_seconds(lambda: [gear_pair(**DUTY, **design) for design in few]) / len(few)
    detail = f"{1 / each:,.0f} designs a second against {1 / alone:,.0f}"
    report("gear-pair on arrays, over one by one", alone / each, detail=detail)
    if find_spec("gearbox"):
        other = least_seconds(lambda: [rate_with_gearbox(**design) for design in few]) / len(few)
        report("gear-pair on arrays, over python-gearbox", other / each, detail=f"{1 / other:,.0f} a second")
    else:
        print("For one more baseline: pip install python-gearbox")
    compare("1,000,000 gear pairs", own("gear-pair", AXES, **DUTY), pair_columns, AXES, 1)
