"""How good the searches' answers are, over five seeds, beside stock Optuna with as many trials.

It takes about nine minutes of CPU time. To run one example or one sampler:
`python -m tests.benchmarks.bench_search_quality reducer`.
The figures do not depend on the machine's load.
"""

import sys
import tempfile
import tomllib
from collections import deque
from importlib.resources import files
from pathlib import Path

import moocore
import numpy as np
import optuna

from gearstudy.studies import run
from gearstudy.studies._search.problem import Outcome
from gearstudy.tasks import reducer, spiral_bevel
from tests.benchmarks.bench_samplers import DIMENSIONS, STOCK
from tests.benchmarks.measure import report
from tests.studies.search.drive import feasible_values, finish, problem, start

SEEDS = range(5)
LEAST_VOLUMES = {0: 2.754e6, 1e6: 3.011e6, 1e7: 5.69e6, 1e8: 11.0e6}  # the least known, by life in hours


def hypervolume(found):
    points = np.column_stack([found["volume"] / 1e6, -found["overlap_ratio"]])
    return {"hypervolume": moocore.hypervolume(points, ref=[7, -0.5])}


def merit(found):
    return {"merit": found["merit"].max()}


def excess_volumes(found):
    return {
        f"% over the least volume, life ≥ {life:g} h": 100
        * (found["volume"][found["mean_life"] >= life].min(initial=np.inf) / least - 1)
        for life, least in LEAST_VOLUMES.items()
    }


EXAMPLES = {
    "spiral-bevel": (spiral_bevel, hypervolume, {"at_least": 3.05}),
    "reducer": (reducer, merit, {"at_least": 260}),
    "reducer-front": (reducer, excess_volumes, {"at_most": 15}),
}


def goal_of(study):
    return {name: way for way in ("minimize", "maximize") for name in study["goal"].get(way, [])}


def ours(study, seed):
    """The objectives of the feasible trials."""
    with tempfile.TemporaryDirectory() as folder:
        table = run(
            study | {"seed": seed}, out=Path(folder) / "run", workers=0, report=False, progress=False
        ).table
        return {name: table.filter(table["feasible"])[name].to_numpy() for name in goal_of(study)}


def stock(study, task, seed):
    """Default NSGA-II with the constraint, or default CMA-ES with a penalty, a generation at a time."""
    goal, trials = goal_of(study), study["search"]["trials"]
    front = len(goal) > 1
    sampler = (optuna.samplers.NSGAIISampler if front else optuna.samplers.CmaEsSampler)(seed=seed)
    size = 50 if front else 4 + int(3 * np.log(len(study["vary"])))
    search = optuna.create_study(sampler=sampler, directions=list(goal.values()))
    space = {name: distribution(task.inputs[name], span) for name, span in study["vary"].items()}
    found = []
    for first in range(0, trials, size):
        asked = [search.ask(space) for _ in range(min(size, trials - first))]
        result = task(**study["inputs"], **{name: [trial.params[name] for trial in asked] for name in space})
        values = np.column_stack([getattr(result, name) for name in goal])
        margins = np.nan_to_num(result.min_margin, nan=-1e3)
        found.append(values[margins >= 0])
        for trial, value, margin in zip(asked, np.nan_to_num(values), margins, strict=True):
            if front:
                trial.set_constraint("min_margin", -margin)
            search.tell(trial, value.tolist() if front or margin >= 0 else margin)
    return dict(zip(goal, np.vstack(found).T, strict=True))


def distribution(declared, span):
    if declared.kind == "whole":
        return optuna.distributions.IntDistribution(span["from"], span["to"])
    options = {key: span[key] for key in ("log", "step") if key in span}
    return optuna.distributions.FloatDistribution(span["from"], span["to"], **options)


def spread(figures):
    return f"{np.median(figures):.4g} ({min(figures):.4g} to {max(figures):.4g})"


def compare_example(name):
    task, score, target = EXAMPLES[name]
    study = tomllib.loads((files("gearstudy.studies") / "_examples" / f"{name}.toml").read_text("utf-8"))
    own = [score(ours(study, seed)) for seed in SEEDS]
    theirs = [score(stock(study, task, seed)) for seed in SEEDS]
    for what in own[0]:
        figures, others = [s[what] for s in own], [s[what] for s in theirs]
        detail = f"{study['search']['trials']} trials: {spread(figures)}; stock Optuna {spread(others)}"
        report(f"{name}, {what}", np.median(figures), unit="", detail=detail, **target)


def rastrigin(**params):
    """Least, 0, where every input is 1.3, among 10,000 other minima."""
    x = np.array(list(params.values())) - 1.3
    return Outcome((float(np.sum(x**2 + 10 - 10 * np.cos(2 * np.pi * x))),))


def stock_in_flight(sampler, seed, trials, parallel):
    study = optuna.create_study(sampler=STOCK[sampler](seed=seed))
    space = {d.name: optuna.distributions.FloatDistribution(d.low, d.high) for d in DIMENSIONS}
    in_flight = deque()
    for number in range(trials + parallel):
        if number >= parallel:
            trial = in_flight.popleft()
            study.tell(trial, rastrigin(**trial.params).values)
        if number < trials:
            in_flight.append(study.ask(space))
    return study.best_value


def compare_sampler(sampler, trials=1000, parallel=8):
    searches = (start(sampler, problem(DIMENSIONS, seed=seed, parallel=parallel), trials) for seed in SEEDS)
    own = [min(feasible_values(finish(search, rastrigin), rastrigin))[0] for search in searches]
    theirs = [stock_in_flight(sampler, seed, trials, parallel) for seed in SEEDS]
    what = f"{sampler}, least Rastrigin value over stock Optuna's, {trials} trials, {parallel} in flight"
    report(
        what, np.median(own) / np.median(theirs), at_most=1, detail=f"{spread(own)}; stock {spread(theirs)}"
    )


if __name__ == "__main__":
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    for part in sys.argv[1:] or [*EXAMPLES, "tpe", "cmaes", "nsga2"]:
        compare_example(part) if part in EXAMPLES else compare_sampler(part)
