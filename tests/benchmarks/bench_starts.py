"""A search restarted on wider ranges from its old folder, beside one that starts from nothing.

The figures are counts of trials, so they do not depend on the machine's load.
"""

import logging
from statistics import median

import numpy as np

from gearstudy.studies import run
from tests.benchmarks.measure import report
from tests.benchmarks.timed_study import scratch

TRIALS, SEEDS = 200, range(3)
WIDE = {"spline_start": (0, 1), "weight_strength": (0, 3), "weight_center": (0, 1), "weight_width": (0.1, 1)}
NARROW = WIDE | {"weight_strength": (0, 1.5), "weight_width": (0.3, 1)}


def stresses(folder, ranges, sampler, seed, **search):
    """Of each trial in turn; infinite for one that is not feasible."""
    study = {
        "task": "root-stress",
        "seed": seed,
        "inputs": {"teeth": 20, "mate_teeth": 20, "fillet": "spline"},
        "vary": {name: {"from": low, "to": high} for name, (low, high) in ranges.items()},
        "search": {"trials": TRIALS, "sampler": sampler, **search},
        "goal": {"minimize": "tension"},
        "run": {"keep": []},
    }
    table = run(study, folder, workers=0, report=False, progress=False).table
    return np.where(table["feasible"].to_numpy(), table["tension"].to_numpy(), np.inf)


def trials_until(reached):
    return int(np.argmax(reached)) + 1 if reached.any() else np.inf


def compare(sampler, seed):
    with scratch() as folder:
        old = stresses(folder / "old", NARROW, sampler, seed).min()
        cold = stresses(folder / "cold", WIDE, sampler, seed)
        warm = stresses(folder / "warm", WIDE, sampler, seed, start=str(folder / "old"))
    gains = (100 * (1 - found.min() / old) for found in (warm, cold))
    return trials_until(warm <= old), trials_until(warm < old), trials_until(cold <= old), *gains


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for sampler in ("tpe", "cmaes", "nsga2", "random"):
        back, beyond, cold, gain, cold_gain = map(
            median, zip(*(compare(sampler, s) for s in SEEDS), strict=True)
        )
        detail = (
            f"passes it at trial {beyond}, and ends {gain:.2f}% below it; "
            f"from nothing, reaches it at trial {cold}, and ends {cold_gain:.2f}% below it"
        )
        report(f"{sampler}, trials back to the old best", back, unit="", at_most=TRIALS / 5, detail=detail)
