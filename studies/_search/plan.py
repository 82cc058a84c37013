"""Chooses the sampler and its settings. Importing this does not import Optuna."""

import math
from typing import Any

from gearstudy.studies._search.problem import Problem
from gearstudy.tasks._declare.errors import InputError, unknown_name

SAMPLERS = ("auto", "tpe", "cmaes", "nsga2", "random")


def choose_sampler(requested: str, problem: Problem, trials: int) -> dict[str, Any]:
    """The plan: the sampler's `name`, the `reason` for it, and every setting that shapes the trials."""
    if requested not in SAMPLERS:
        raise unknown_name("sampler", requested, SAMPLERS, "[search]")
    if not problem.dimensions:
        raise InputError("A search needs something to vary. Add an input to [vary].")
    if not problem.objectives:
        raise InputError("A search needs an objective. Add minimize or maximize to [goal].")
    if requested == "cmaes" and len(problem.objectives) > 1:
        raise InputError(
            f'The sampler "cmaes" takes one objective, and [goal] has {len(problem.objectives)}. '
            'Use "auto", "nsga2" or "tpe", or turn the other objectives into constraints.'
        )
    name, reason = _best_sampler(problem, trials) if requested == "auto" else (requested, "as requested")
    return {"name": name, "reason": reason, **_settings(name, problem, trials)}


def _best_sampler(problem: Problem, trials: int) -> tuple[str, str]:
    """TPE learns the most from few trials. The others cost a tenth as much a trial, and end closer."""
    dimensions = problem.dimensions
    if trials < 15 * problem.parallel:
        return "tpe", "few trials for so many in flight"
    if len(problem.objectives) > 1:
        if trials <= 400:
            return "tpe", "several objectives and few trials"
        return "nsga2", "several objectives and enough trials for a population"
    if any(d.levels > 1 for d in dimensions) and trials >= max(300 * len(dimensions), 1000):
        return "nsga2", "discrete inputs make several peaks, and there are enough trials for a population"
    if not all(d.ordered for d in dimensions):
        return "tpe", "one objective, and choices that have no order"
    if trials >= max(50 * len(dimensions), 200):
        return "cmaes", "one objective, numeric inputs and enough trials"
    return "tpe", "one objective and few trials"


def _settings(name: str, problem: Problem, trials: int) -> dict[str, Any]:
    """Each sampler's module says what its settings mean."""
    if name == "tpe":
        startup = max(10, problem.parallel)
        return {"startup": startup, "elite": 25, "recent": 100, "close_from": 30, "close_to": 10}
    if name == "cmaes":
        genes = sum(1 if d.ordered else d.levels for d in problem.dimensions)
        population = max(4 + int(3 * math.log(genes)), 6, problem.parallel)
        patience = 10 + 15 * genes // population
        return {"population": population, "sigma": 0.25, "patience": patience, "tolerance": 1e-4, "grace": 4}
    if name == "nsga2":
        by_budget = min(8 * math.ceil(0.75 * math.sqrt(trials) / 8), 200)
        return {
            "population": max(by_budget, 16 * len(problem.objectives), problem.parallel),
            "stride": [0.4, 1.0],
            "crossover_shares": [0.9, 0.9, 0.3],
            "mutations": 0.6,
            "mutation_eta": 15,
        }
    return {}
