"""A whole `bevel_root_stress` evaluation, beside a plain scikit-fem model of the whole solid.

For each gear, the baseline gets the coarsest mesh of a ladder whose three peaks are within 1 % of the
converged ones. Its time covers geometry, mesh, assembly, solve and peaks, but none of the other outputs.
"""

import time
from functools import partial

import numpy as np

from gearstudy.tasks import bevel_root_stress
from gearstudy.tasks._fem.spacing import Density
from tests.benchmarks.measure import least_seconds, report
from tests.tasks.bevel_root.gears import KHK, peaks
from tests.tasks.bevel_root.reference import WholeSolid

# Tension, compression and von Mises stress in MPa, from a separately written model on a fine mesh.
GEARS = {
    "9 teeth, circle": ({}, (51.16, 60.35, 56.48)),
    "9 teeth, spline": ({"fillet": "spline"}, (41.24, 48.47, 45.82)),
    "20 teeth, trochoid": (KHK | {"fillet": "trochoid"}, (54.57, 62.64, 58.29)),
}
# The layers are thinnest at the toe, where the peaks lie.
THREE, FOUR, FIVE = [0, 0.1, 0.45, 1], [0, 0.05, 0.2, 0.6, 1], [0, 0.03, 0.12, 0.35, 0.7, 1]
LADDER = [
    (Density(flank=flank, step=step, rim=0.5, across=across, order=2), layers)
    for flank, step, across, layers in [
        (2, 0.5, 2, THREE),
        (2, 0.35, 2, THREE),
        (2, 0.35, 3, THREE),
        (2, 0.3, 3, FOUR),
        (3, 0.22, 3, FOUR),
        (3, 0.18, 4, FIVE),
    ]
]


def error(found, converged):
    return abs(np.divide(peaks(found), converged) - 1).max()


def coarsest(inputs, converged):
    """The seconds and the unknowns of the first mesh that is within 1 %."""
    for density, layers in LADDER:
        start = time.process_time()
        plain = WholeSolid(bevel_root_stress.design(inputs), density, layers)
        if error(plain, converged) <= 0.01:
            return time.process_time() - start, plain.unknowns
    raise AssertionError(f"No mesh of the ladder is within 1 % for {inputs}")


def main():
    errors = []
    for name, (inputs, converged) in GEARS.items():
        errors.append(error(bevel_root_stress(**inputs), converged))
        fast, (slow, unknowns) = (
            least_seconds(partial(bevel_root_stress, **inputs)),
            coarsest(inputs, converged),
        )
        detail = f"{fast:.2f} s beside {slow:.1f} s with {unknowns} unknowns"
        report(f"{name}: speed over plain scikit-fem", slow / fast, at_least=5, detail=detail)
    report(f"worst error of {len(GEARS)} gears", 100 * max(errors), at_most=1, unit=" %")


if __name__ == "__main__":
    main()
