"""A family of fillets that a few variables describe, and what is known of each member tried."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.fast import fast_stress
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._fillet_search.meshes import SearchMesh
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.clearance import TipPath, least_gaps, tip_paths
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact, Pair


class Candidate(NamedTuple):
    """`log_radii` is ln ρ at the knots of the curve that `min_radius` limits."""

    fillet: Fillet
    log_radii: Floats
    cutter: Cutter | None = None


class Trial:
    """The member at `x`. Its gaps and stresses are computed when first asked for."""

    def __init__(self, problem: SearchProblem, paths: list[TipPath], x: Floats, shape: Candidate) -> None:
        self.problem, self.paths, self.x = problem, paths, x
        self.fillet, self.cutter = shape.fillet, shape.cutter
        self.contact = _steady_contact(problem.pair, shape.fillet)
        self.roundness = shape.log_radii - math.log(problem.min_radius)
        self.round_enough = bool(self.roundness.min() > -1e-12)
        self.solutions: dict[SearchMesh, SurfaceStress | None] = {}

    @cached_property
    def gaps(self) -> Floats:
        return least_gaps(self.paths, self.fillet.stations.point)

    @cached_property
    def clearance(self) -> float:
        return float(self.gaps.min())

    @property
    def lead(self) -> float:
        """The roll length by which the involute begins before contact does, on the closest centres.

        Without undercut, the mate collides unless this is positive. The gaps say so too, but there they go
        as its square, and give a search no slope.
        """
        return self.problem.pair.lowest_mate_tip_roll - (0 if self.fillet.undercut else self.fillet.form_roll)

    def tension(self, mesh: SearchMesh) -> float:
        """Infinite if the mesh folds."""
        surface = self._solve(mesh)
        return surface.peak_tension if surface else math.inf

    def stresses(self, mesh: SearchMesh) -> Floats | None:
        """The tension over the whole tooth space, at places that move with the fillet."""
        curve, surface = self.fillet.pieces[0], self._solve(mesh)
        on_curve = np.interp(curve.measure[-1] * steps(72), curve.measure, curve.arc)
        beyond = curve.length + (2 * self.fillet.length - curve.length) * steps(16)[1:] ** 2
        return surface.at(np.append(on_curve, beyond))[0] if surface else None

    def _solve(self, mesh: SearchMesh) -> SurfaceStress | None:
        if mesh not in self.solutions:
            try:
                self.solutions[mesh] = fast_stress(self.fillet, self.contact, self.problem.model, mesh)
            except InvalidDesign:
                self.solutions[mesh] = None
        return self.solutions[mesh]


def _steady_contact(pair: Pair, fillet: Fillet) -> Contact:
    """The load for a search. A fillet that rises into the mate's path shortens the contact.

    If that takes the contact ratio below 2, the load jumps, and a search's derivatives would be false. So
    there the load stays as it was.
    """
    contact, whole = pair.contact(fillet), pair.contact_above(0)
    return contact if fillet.undercut or contact.share == whole.share else whole


class Family:
    """`shape` makes a member from variables within `bounds`, or raises InvalidDesign."""

    def __init__(
        self, problem: SearchProblem, shape: Callable[[Floats], Candidate], bounds: tuple[Floats, Floats]
    ) -> None:
        self.problem, self.shape, self.bounds, self.paths = problem, shape, bounds, tip_paths(problem.pair)
        self.trials: dict[bytes, Trial | None] = {}

    def require(self, x: Floats) -> Trial:
        """The member at `x`, or InvalidDesign with the reason that there is none."""
        return Trial(self.problem, self.paths, x, self.shape(x))

    def trial(self, x: Floats) -> Trial | None:
        key = x.tobytes()
        if key not in self.trials:
            try:
                self.trials[key] = self.require(x)
            except InvalidDesign:
                self.trials[key] = None
        return self.trials[key]

    @property
    def solves(self) -> int:
        return sum(len(trial.solutions) for trial in self.trials.values() if trial)

    def optimum(self, trial: Trial, history: list[float]) -> Optimum:
        return Optimum(trial.fillet, history, self.solves, trial.cutter)
