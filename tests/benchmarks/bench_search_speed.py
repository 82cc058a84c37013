"""A 1,000-trial search of a 10 ms function on two actors, beside `study.optimize` on Optuna's journal file.

These are times on the clock, so the machine should be idle. bench_search_quality compares the answers.
"""

import tempfile
import time
from pathlib import Path

from gearstudy.studies import run
from tests.benchmarks.bench_samplers import DIMENSIONS, stock_study
from tests.benchmarks.measure import report

TRIALS = 1000


def bowl(w, x, y, z):
    """Computes for 10 ms: a sleeping function would leave its core to the sampler."""
    began, until = time.time(), time.thread_time() + 0.01
    while time.thread_time() < until:
        pass
    return {"loss": w**2 + x**2 + y**2 + z**2, "began": began}


def own_seconds(sampler, folder):
    """Until the first trial begins, and from then until `run` has saved all and stopped Ray."""
    study = {
        "task": bowl,
        "vary": {d.name: {"from": d.low, "to": d.high} for d in DIMENSIONS},
        "search": {"trials": TRIALS, "sampler": sampler},
        "goal": {"minimize": ["loss"]},
    }
    called = time.time()
    results = run(study, Path(folder) / "run", workers=2, report=False, progress=False)
    ended, began = time.time(), results.table["began"].to_pylist()
    # A repeated design would take no time.
    assert len(began) == TRIALS and min(results.table["seconds"].to_pylist()) >= 0.009
    return min(began) - called, ended - min(began)


def stock_seconds(sampler, folder):
    def objective(trial):
        return bowl(*(trial.suggest_float(d.name, d.low, d.high) for d in DIMENSIONS))["loss"]

    study, began = stock_study(sampler, ["minimize"], folder), time.time()
    study.optimize(objective, TRIALS)
    return time.time() - began


if __name__ == "__main__":
    for sampler in ("tpe", "cmaes", "nsga2"):
        with tempfile.TemporaryDirectory() as folder:
            (start_up, own), stock = own_seconds(sampler, folder), stock_seconds(sampler, folder)
        detail = f"{own:.1f} s and {start_up:.1f} s of start-up; stock Optuna {stock:.1f} s"
        report(f"{sampler}, speed over study.optimize", stock / own, at_least=1, detail=detail)
