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
    if len(problem.objectives) > 1:
        return (
            ("tpe", "several objectives and few trials") if trials <= 400 else ("nsga2", "several objectives")
        )
    if trials >= 50 * len(problem.dimensions) and all(d.ordered for d in problem.dimensions):
        return "cmaes", "one objective, numeric inputs and enough trials"
    return "tpe", "one objective"


def _settings(name: str, problem: Problem, trials: int) -> dict[str, Any]:
    if name == "tpe":
        return {
            "startup": max(10, problem.parallel),
            "elite": 25,
            "recent": 100,
            "close_from": 30,
            "close_to": 10,
        }
    if name == "cmaes":
        return {
            "population": max(4 + int(3 * math.log(len(problem.dimensions))), problem.parallel, 6),
            "sigma": 0.25,
        }
    if name == "nsga2":
        return {"population": max(48, problem.parallel), "crossover_eta": 5, "mutation_eta": 20}
    return {}
