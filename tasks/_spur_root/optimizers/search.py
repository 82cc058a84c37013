"""The search of `free` and `hobbable`, over any family of fillets: first clear the mate, then lower the stress."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._spur_root.clearance import TipPath
from gearstudy.tasks._spur_root.fast import fast_stress
from gearstudy.tasks._spur_root.fillet import Fillet, steps
from gearstudy.tasks._spur_root.mesh import Density
from gearstudy.tasks._spur_root.optimizers.cutter import Cutter
from gearstudy.tasks._spur_root.optimizers.minimax import minimax
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum, Problem

# The same elements whatever the fillet, so that the stress changes smoothly with its shape.
MESH = Density(flank=3, rim=0.6, across=3, step=0.5, fillet_elements=12, splits=())
# The search aims this far inside each limit, and accepts half of it: in modules, and in ln ρ.
SPARE_GAP, SPARE_RADIUS = 2e-5, 2e-4
ROUNDING = 1e-12
WEIGHT = 30
SOLVES = 220
STALL = 3e-4


@dataclass(frozen=True)
class Shape:
    """`log_radii` is ln ρ at the knots of the curve that `min_radius` limits."""

    fillet: Fillet
    log_radii: Floats
    cutter: Cutter | None = None


class Trial:
    """One fillet of a search. Its gaps and stresses are computed when first asked for."""

    def __init__(self, search: "Search", x: Floats, shape: Shape) -> None:
        self.search, self.x, self.shape = search, x, shape
        self.roundness = shape.log_radii - np.log(search.problem.min_radius)
        self.round_enough = bool(self.roundness.min() >= -ROUNDING)

    @cached_property
    def gaps(self) -> Floats:
        return self.search.path.gaps(self.shape.fillet.stations.point)

    @cached_property
    def clearance(self) -> float:
        return float(self.gaps.min())

    @cached_property
    def _solution(self) -> tuple[Floats, float]:
        problem, fillet = self.search.problem, self.shape.fillet
        surface, curve = fast_stress(problem.pair, fillet, problem.model, MESH), fillet.pieces[0]
        self.search.solves += 1
        on_curve = np.interp(curve.measure[-1] * steps(60), curve.measure, curve.arc)
        beyond = curve.length + (2 * fillet.length - curve.length) * steps(16)[1:] ** 2
        return surface.at(np.append(on_curve, beyond))[0], surface.peak_tension

    @property
    def stresses(self) -> Floats:
        """The tension at places that move with the mesh, over the whole tooth space."""
        return self._solution[0]

    @property
    def tension(self) -> float:
        return self._solution[1]

    def solvable(self) -> bool:
        try:
            return self.tension > 0
        except InvalidDesign:
            return False


class Search:
    """`shape` makes a fillet from variables within `bounds`, or raises InvalidDesign."""

    def __init__(
        self, problem: Problem, shape: Callable[[Floats], Shape], bounds: tuple[Floats, Floats]
    ) -> None:
        self.problem, self.shape, self.bounds, self.path = problem, shape, bounds, TipPath(problem.pair)
        self.solves, self.history = 0, list[float]()
        self.aim = problem.min_clearance + SPARE_GAP
        self.least_gap = problem.min_clearance + SPARE_GAP / 2
        self._last: tuple[bytes, Trial | None] = b"", None

    def trial(self, x: Floats) -> Trial | None:
        if x.tobytes() != self._last[0]:
            try:
                self._last = x.tobytes(), Trial(self, x, self.shape(x))
            except InvalidDesign:
                self._last = x.tobytes(), None
        return self._last[1]

    def admits(self, trial: Trial) -> bool:
        return trial.round_enough and trial.clearance >= self.least_gap

    def round_off(self, start: Trial) -> Trial:
        """A fillet near `start` that keeps `min_radius`, or else the one whose least radius is greatest."""
        seen = self._walk(
            start, lambda t: (-t.roundness, np.empty(0)), lambda t: t.round_enough, -SPARE_RADIUS
        )
        return max(seen, key=lambda trial: trial.roundness.min())

    def clear(self, start: Trial) -> Trial:
        """A fillet near `start` that keeps both limits, or else the one that comes nearest to clearing."""
        seen = self._walk(
            start, lambda t: (-100 * t.gaps, t.roundness - SPARE_RADIUS), self.admits, -100 * self.aim
        )
        return max(seen, key=lambda trial: (trial.round_enough, trial.clearance))

    def _walk(self, start, functions, done, floor):
        seen = [start]

        def visit(x: Floats, accepted: bool) -> bool:
            if (trial := self.trial(x)) and not accepted:
                seen.append(trial)
            return done(seen[-1])

        if not done(start):
            minimax(
                lambda x: (t := self.trial(x)) and functions(t),
                start.x,
                self.bounds,
                visit,
                weight=10,
                floor=floor,
                iterations=30,
            )
        return seen

    def settle_for(self, trial: Trial) -> None:
        """Lowers the clearance sought to that of `trial`, the best to be had."""
        if not self.admits(trial):
            wanted = self.problem.min_clearance
            if trial.clearance >= wanted - ROUNDING:
                self.aim, self.least_gap = (
                    trial.clearance - ROUNDING,
                    min(wanted, trial.clearance) - 2 * ROUNDING,
                )
            else:
                self.aim, self.least_gap = trial.clearance - SPARE_GAP, trial.clearance - 1.5 * SPARE_GAP

    def descend(self, start: Trial) -> Trial:
        """The least tension from a `start` that keeps the limits."""
        best, boldest, unit = start, start, start.tension
        spare = min(SPARE_RADIUS, start.roundness.max())
        path: list[float] = []
        self._last = start.x.tobytes(), start

        def functions(x: Floats) -> tuple[Floats, Floats] | None:
            if not ((trial := self.trial(x)) and trial.solvable()):
                return None
            return trial.stresses / unit, np.append(10 * (trial.gaps - self.aim), trial.roundness - spare)

        def merit(trial: Trial) -> float:
            short = max(self.least_gap - trial.clearance, 0) * 10 + max(-trial.roundness.min(), 0)
            return trial.tension / unit + short

        def visit(x: Floats, accepted: bool) -> bool:
            nonlocal best, boldest
            trial = self.trial(x)
            assert trial
            if self.admits(trial) and trial.tension < best.tension:
                best = trial
            boldest = min(boldest, trial, key=merit)
            if accepted:
                self.history.append(best.tension)
                path.append(merit(trial))
                return self.solves + len(x) >= SOLVES or (len(path) > 2 and np.ptp(path[-3:]) < STALL)
            return self.solves >= SOLVES

        minimax(functions, start.x, self.bounds, visit, weight=WEIGHT, iterations=40)
        if self.admits(repaired := self.clear(boldest)) and repaired.solvable():
            best = min(best, repaired, key=lambda trial: trial.tension)
        self.history.append(best.tension)
        return best

    def optimum(self, trial: Trial) -> Optimum:
        return Optimum(trial.shape.fillet, self.history, self.solves, trial.shape.cutter)
