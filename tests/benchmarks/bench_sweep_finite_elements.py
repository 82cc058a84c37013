"""A root-stress sweep on two actors, beside two plain processes and Ray Tune. The machine should be idle."""

import logging
import multiprocessing
import os
import time
from statistics import median

import numpy as np

from gearstudy.cluster._embedded import embedded_cluster
from gearstudy.tasks import root_stress
from tests.benchmarks.measure import report
from tests.benchmarks.timed_study import WORKERS, in_new_process, scratch, timed_study

POINTS, TUNE_POINTS, ROUNDS = 8000, 200, 7
STUDY = {"task": "root-stress", "vary": {"profile_shift": {"from": -0.2, "to": 0.5, "count": POINTS}}}


def solve(shifts):
    """Stores nothing, and sends nothing back."""
    for shift in shifts:
        root_stress(profile_shift=shift)


def plain_rate():
    shifts = np.linspace(-0.2, 0.5, POINTS).tolist()
    with multiprocessing.get_context("fork").Pool(WORKERS, solve, [[0.0]]) as pool:
        start = time.perf_counter()
        pool.map(solve, [shifts[first::WORKERS] for first in range(WORKERS)])
        return POINTS / (time.perf_counter() - start)


def tune_rate():
    """From the second trial's end to the last one's, so that the actors' start is not counted."""

    def trial(config):
        return {"tension": root_stress(**config).tension, "ended": time.time()}

    with embedded_cluster(WORKERS), scratch() as folder:
        os.environ |= {"TUNE_DISABLE_AUTO_CALLBACK_LOGGERS": "1", "RAY_AIR_NEW_OUTPUT": "0"}
        from ray import tune

        logging.disable(logging.WARNING)
        results = tune.Tuner(
            trial,
            param_space={"profile_shift": tune.grid_search(np.linspace(-0.2, 0.5, TUNE_POINTS).tolist())},
            tune_config=tune.TuneConfig(reuse_actors=True),
            run_config=tune.RunConfig(storage_path=str(folder), verbose=0),
        ).fit()
        ended = sorted(result.metrics["ended"] for result in results)[WORKERS - 1 :]
    return (len(ended) - 1) / (ended[-1] - ended[0])


if __name__ == "__main__":
    solve([0.0])
    rounds = [(plain_rate(), timed_study(STUDY)) for _ in range(ROUNDS)]
    plain, own = median(rate for rate, _ in rounds), median(POINTS / timing.seconds for _, timing in rounds)
    detail = f"{own:.0f} against {plain:.0f} a second; start-up {median(t.start_up for _, t in rounds):.1f} s"
    report(
        "share of two plain processes",
        100 * median(POINTS / t.seconds / rate for rate, t in rounds),
        unit="%",
        at_least=85,
        detail=detail,
    )
    tune = in_new_process(tune_rate)
    report("over Ray Tune with reuse_actors", own / tune, at_least=10, detail=f"Tune {tune:.1f} a second")
