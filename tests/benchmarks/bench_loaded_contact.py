"""A whole `loaded_contact` evaluation, beside a plane model in scikit-fem with the contact meshed.

The baseline gets the coarsest mesh of a ladder whose peak to peak is within 7 % of the converged one.
It computes the transmission error alone. It is timed in two forms: solving the whole system at each
position, as a general program does, and with each gear condensed onto its flanks once.
"""

import logging
import statistics
import tempfile
import time
import tomllib
from functools import partial
from importlib.resources import files
from pathlib import Path

import numpy as np

from gearstudy.studies import run
from gearstudy.tasks import loaded_contact
from gearstudy.tasks._loaded_contact.members import cached_stage
from tests.benchmarks.measure import least_seconds, report
from tests.tasks.loaded_contact.cases import BEST_KNOWN, NINE_CASES, QUIET_HELICAL, SPUR_PAIRS, balanced
from tests.tasks.loaded_contact.plane_contact import condensed_lags, penalty_lags, transmission_error

LADDER = [0.36 / 1.25**step for step in range(11)]  # modules, on the flanks
CONVERGED = 0.025


def afresh(inputs):
    cached_stage.cache_clear()
    loaded_contact(**inputs)


def coarsest(pair, converged):
    for size in LADDER:
        if abs(np.ptp(transmission_error(size, **pair)[0]) / converged - 1) <= 0.07:
            return size
    raise AssertionError(f"No mesh of the ladder is within 7 % for {pair}")


def beside_scikit_fem():
    ours, general, condensed, errors = [], [], [], []
    for pair in SPUR_PAIRS.values():
        converged = np.ptp(transmission_error(CONVERGED, **pair)[0])
        size = coarsest(pair, converged)
        errors.append(abs(loaded_contact(**balanced(pair)).te_peak_to_peak / converged - 1))
        general.append(least_seconds(partial(transmission_error, size, penalty_lags, **pair), repeats=2))
        condensed.append(least_seconds(partial(transmission_error, size, condensed_lags, **pair), repeats=3))
        ours.append(least_seconds(partial(afresh, balanced(pair)), repeats=30))
    ours, general, condensed = map(statistics.mean, (ours, general, condensed))
    detail = f"{1e3 * ours:.2f} ms with its tables, beside "
    name = "speed over scikit-fem"
    report(
        f"{name}, solved at each position", general / ours, at_least=100, detail=f"{detail}{general:.2f} s"
    )
    report(f"{name}, condensed once", condensed / ours, detail=f"{detail}{condensed:.3f} s")
    report(f"worst peak to peak error of {len(errors)} pairs", 100 * max(errors), at_most=7, unit=" %")


def nine_cases(name, inputs):
    for tables, work in (
        ("with its tables", afresh),
        ("tables cached", lambda given: loaded_contact(**given)),
    ):
        one, nine = (
            least_seconds(partial(work, given), repeats=30) for given in (inputs, inputs | NINE_CASES)
        )
        detail = f"{1e3 * nine:.2f} ms beside {1e3 * one:.2f} ms"
        report(f"{name}, {tables}: nine cases over one", nine / one, at_most=3, detail=detail)


def quiet_helical():
    study = tomllib.loads((files("gearstudy.studies") / "_examples/quiet-helical.toml").read_text())
    errors, seconds = [], []
    for seed in range(5):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            best = run(study | {"seed": seed}, Path(folder, "run"), progress=False).best()
            seconds.append(time.perf_counter() - start)
            errors.append(best["worst_te_peak_to_peak"])
    report("quiet-helical: median of five seeds", statistics.median(errors), at_most=0.5, unit=" µm")
    report("quiet-helical: worst seed", max(errors), at_most=0.56, unit=" µm")
    report("quiet-helical: longest run, with its report", max(seconds), at_most=60, unit=" s")


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    beside_scikit_fem()
    nine_cases("spur", {})
    nine_cases("helical", QUIET_HELICAL | BEST_KNOWN)
    quiet_helical()
