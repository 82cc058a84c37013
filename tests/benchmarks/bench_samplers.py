"""Trials a second for each sampler, early and late in a search, beside stock Optuna on its journal file."""

import tempfile
import time
from pathlib import Path

import optuna
from optuna.storages.journal import JournalFileBackend, JournalStorage

from gearstudy.studies._search.problem import Dimension, Outcome
from tests.benchmarks.measure import least_seconds, report
from tests.studies.search.drive import LEAST, finish, problem, start

DIMENSIONS = [Dimension(name, -5, 5) for name in "wxyz"]
TWO = (*LEAST, ("other", "minimize"))
EARLY, LATE = 300, 10_000
STOCK = {
    "tpe": optuna.samplers.TPESampler,
    "cmaes": optuna.samplers.CmaEsSampler,
    "nsga2": optuna.samplers.NSGAIISampler,
    "random": optuna.samplers.RandomSampler,
}


def bowls(params, count):
    return tuple(sum((value - centre) ** 2 for value in params.values()) for centre in range(count))


def rate(sampler, goal, trials):
    """Trials a second of CPU time, journal included, and the journal."""
    search = start(sampler, problem(DIMENSIONS, goal, parallel=8), trials)
    began = time.process_time()
    finish(search, lambda **params: Outcome(bowls(params, len(goal))))
    journal = search.take_journal()
    return trials / (time.process_time() - began), journal


def stock_study(sampler, directions, folder):
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    storage = JournalStorage(JournalFileBackend(str(Path(folder) / "optuna.log")))
    return optuna.create_study(storage=storage, sampler=STOCK[sampler](seed=1), directions=directions)


def stock_rate(sampler, goal):
    with tempfile.TemporaryDirectory() as folder:
        study = stock_study(sampler, [way for _, way in goal], folder)

        def objective(trial):
            return bowls({d.name: trial.suggest_float(d.name, d.low, d.high) for d in DIMENSIONS}, len(goal))

        return EARLY / least_seconds(lambda: study.optimize(objective, EARLY), repeats=1)


def main():
    for sampler, goal in [("tpe", LEAST), ("tpe", TWO), ("cmaes", LEAST), ("nsga2", TWO), ("random", LEAST)]:
        early = rate(sampler, goal, EARLY)[0]
        late = rate(sampler, goal, LATE)[0]
        stock = stock_rate(sampler, goal)
        detail = f"{early / stock:.1f}× stock Optuna's {stock:.0f}/s; {late:.0f}/s in a long search"
        report(f"{sampler}, {len(goal)} objective(s), {EARLY} trials", early, unit="/s", detail=detail)
    journal = rate("random", LEAST, 100_000)[1]
    seconds = least_seconds(lambda: start("random", problem(DIMENSIONS), 100_000, journal), repeats=1)
    report("opening a journal of 100,000 trials", seconds, unit=" s", detail=f"{len(journal) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
