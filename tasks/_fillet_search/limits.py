"""Brings a fillet within `min_radius` and `min_clearance`. It takes geometry alone, and no solves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fillet_search.family import Family
from gearstudy.tasks._fillet_search.minimax import minimax
from gearstudy.tasks._fillet_search.trial import Trial

# A search nears a limit from either side, so it aims this far inside: in modules, and in ln ρ.
_SPARE_GAP, SPARE_ROUNDNESS = 6e-6, 2e-4
# Gaps are small beside the variables and ln ρ, and SLSQP needs all of like size.
_GAP_SCALE = 100


@dataclass(frozen=True)
class Gap:
    """A search steers for the clearance `aim`, and accepts `least`."""

    aim: float
    least: float

    def admits(self, trial: Trial) -> bool:
        return trial.round_enough and trial.clearance >= self.least


def least_feasible(min_clearance: float) -> float:
    """The least gap whose `mate_clearance` is feasible in mm too. Under 1e-6 modules, that output is 0."""
    return max(min_clearance * (1 + 1e-12), 1.1e-6) if min_clearance else -5e-7


def within_limits(family: Family, starts: Sequence[Trial]) -> tuple[list[Trial], Gap]:
    """Members to start from, and the gap that they keep: the one asked for, or else the greatest found.

    All of `starts` keep `min_radius`.
    """
    asked = family.problem.min_clearance
    gap = Gap(asked + _SPARE_GAP, least_feasible(asked))
    if admitted := list(filter(gap.admits, starts)):
        return admitted, gap
    # The gap closes where the form point passes the first contact, and with undercut it opens again beyond.
    best = max(starts, key=_room)
    others = [starts[0], starts[-1]] if any(start.undercut for start in starts) else []
    for start in dict.fromkeys([best, *others]):
        best = max(best, clear(family, start, gap), key=_room)
        if gap.admits(best):
            return [best], gap
    # The last hair of clearance would cost a very sharp fillet, and is worth nothing to an infeasible design.
    given_up = min(0.02 * abs(best.clearance), 1e-4)
    return [best], Gap(best.clearance - given_up / 2, best.clearance - given_up)


def clear(family: Family, start: Trial, gap: Gap) -> Trial:
    """A member near `start` that `gap` admits, or else the one with the most clearance."""

    def functions(trial: Trial) -> tuple[Floats, Floats]:
        return -_GAP_SCALE * trial.gaps, trial.roundness - SPARE_ROUNDNESS

    return max(_walk(family, start, functions, -_GAP_SCALE * gap.aim, gap.admits), key=_room)


def retreat(family: Family, outside: Trial, inside: Trial, gap: Gap) -> Trial:
    """The first member that `gap` admits on the line from `outside` to `inside`, in growing steps."""
    for share in np.geomspace(1e-3, 1, 20)[:-1]:
        trial = family.trial(outside.x + share * (inside.x - outside.x))
        if trial and gap.admits(trial):
            return trial
    return inside


def round_off(family: Family, start: Trial) -> Trial:
    """A member near `start` that keeps `min_radius`, or else the one whose least radius is greatest."""
    path = _walk(
        family, start, lambda t: (-t.roundness, np.empty(0)), -SPARE_ROUNDNESS, lambda t: t.round_enough
    )
    return max(path, key=lambda trial: trial.roundness.min())


def _room(trial: Trial) -> tuple[bool, float]:
    return trial.round_enough, trial.clearance


def _walk(
    family: Family,
    start: Trial,
    functions: Callable[[Trial], tuple[Floats, Floats]],
    floor: float,
    arrived: Callable[[Trial], bool],
) -> list[Trial]:
    """The members that a minimax search on `functions` passes through, until it has `arrived` or stalls."""
    path = [start]

    def finished(x: Floats) -> bool:
        path.append(family.trial(x) or start)
        ways_left = [functions(trial)[0].max() - floor for trial in path[-3:]]
        stalled = len(path) > 3 and max(ways_left) - min(ways_left) < 2e-3 * min(ways_left)
        return arrived(path[-1]) or bool(stalled and path[-1].round_enough)

    def at(x: Floats) -> tuple[Floats, Floats] | None:
        trial = family.trial(x)
        return functions(trial) if trial else None

    minimax(at, start.x, family.bounds, finished=finished, weight=10, floor=floor)
    return path
