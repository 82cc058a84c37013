"""A family of fillets that a few variables describe, and what is known of each member tried."""

import math
from collections.abc import Callable
from ctypes import pointer
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.fast import tooth_stress
from gearstudy.tasks._fem.kernel import library, structs
from gearstudy.tasks._fem.kernel.structs import HalfTooth, Mesh, Shape
from gearstudy.tasks._fem.outline import pair_struct
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact


class Candidate(NamedTuple):
    """A fillet as the kernel takes it. Only the one that is chosen is drawn in Python, by `draw`.

    `log_radii` is ln ρ at the knots of the curve that `min_radius` limits.
    """

    shape: Shape
    draw: Callable[[], Fillet]
    log_radii: Floats
    cutter: Cutter | None = None


class Trial:
    """The member at `x`. Its stresses are computed when first asked for."""

    def __init__(self, family: "Family", x: Floats, candidate: Candidate) -> None:
        self.family, self.x, self.candidate = family, x, candidate
        given = structs.Candidate(pointer(family.pair), pointer(candidate.shape))
        found = library.run("measure_fillet", given, structs.Measured)
        self.form_roll: float = found.form_roll
        self.undercut = bool(found.undercut)
        self.gaps = library.copied(found.gaps, structs.STATIONS)
        self.places = library.copied(found.places, structs.PLACES)
        self.contact = self._steady_contact()
        self.roundness = candidate.log_radii - math.log(family.problem.min_radius)
        self.round_enough = bool(self.roundness.min() > -1e-12)
        self.solutions: dict[Mesh, SurfaceStress | None] = {}

    @cached_property
    def clearance(self) -> float:
        return float(self.gaps.min())

    @property
    def lead(self) -> float:
        """The roll length by which the involute begins before contact does, on the closest centres.

        Without undercut, the mate collides unless this is positive. The gaps say so too, but there they go
        as its square, and give a search no slope.
        """
        return self.family.problem.pair.lowest_mate_tip_roll - (0 if self.undercut else self.form_roll)

    def tension(self, mesh: Mesh) -> float:
        """Infinite if the mesh folds."""
        surface = self._solve(mesh)
        return surface.peak_tension if surface else math.inf

    def stresses(self, mesh: Mesh) -> Floats | None:
        """The tension over the whole tooth space, at places that move with the fillet."""
        surface = self._solve(mesh)
        return np.interp(self.places, surface.arc, surface.tension) if surface else None

    def _solve(self, mesh: Mesh) -> SurfaceStress | None:
        if mesh not in self.solutions:
            self.family.solves += 1
            half = HalfTooth(self.family.pair.gear, self.candidate.shape)
            try:
                self.solutions[mesh] = tooth_stress(half, self.contact, self.family.problem.model, mesh)
            except InvalidDesign:
                self.solutions[mesh] = None
        return self.solutions[mesh]

    def _steady_contact(self) -> Contact:
        """The load for a search. A fillet that rises into the mate's path shortens the contact.

        If that takes the contact ratio below 2, the load jumps, and a search's derivatives would be false. So
        there the load stays as it was.
        """
        pair, whole = self.family.problem.pair, self.family.whole_contact
        if self.form_roll <= pair.mate_tip_roll and whole.ratio >= 1:
            return whole
        contact = pair.contact_above(self.form_roll, hobbed=self.candidate.cutter is not None)
        return contact if self.undercut or contact.share == whole.share else whole


class Family:
    """`shape` makes a member from variables within `bounds`, or raises InvalidDesign."""

    def __init__(
        self, problem: SearchProblem, shape: Callable[[Floats], Candidate], bounds: tuple[Floats, Floats]
    ) -> None:
        self.problem, self.shape, self.bounds = problem, shape, bounds
        self.pair = pair_struct(problem.pair)
        self.trials: dict[bytes, Trial | None] = {}
        self.solves = 0

    @cached_property
    def whole_contact(self) -> Contact:
        """With an involute that reaches the base circle."""
        return self.problem.pair.contact_above(0)

    def require(self, x: Floats) -> Trial:
        """The member at `x`, or InvalidDesign with the reason that there is none."""
        candidate = self.shape(x)
        # The Python geometry names a cause more closely than the kernel does.
        self.problem.pair.contact(candidate.draw())
        return Trial(self, x, candidate)

    def trial(self, x: Floats) -> Trial | None:
        key = x.tobytes()
        if key not in self.trials:
            try:
                self.trials[key] = Trial(self, x, self.shape(x))
            except InvalidDesign:
                self.trials[key] = None
        return self.trials[key]

    def optimum(self, trial: Trial, history: list[float]) -> Optimum:
        return Optimum(trial.candidate.draw(), history, self.solves, trial.candidate.cutter)
