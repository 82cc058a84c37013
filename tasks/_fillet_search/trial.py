"""One fillet that a search tries: its gaps to the mate, its roundness and its stresses."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from ctypes import pointer
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.fast import fast_stresses
from gearstudy.tasks._fem.kernel import library, structs
from gearstudy.tasks._fem.kernel.structs import Mesh, Shape
from gearstudy.tasks._fem.outline import pair_struct
from gearstudy.tasks._fem.strips import model_numbers
from gearstudy.tasks._fillet_search.optimum import SearchProblem
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.clearance import least_gaps, tip_paths
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact, Pair


class Candidate(NamedTuple):
    """A fillet as the kernel takes it, if it is symmetric, and as Python would `draw` it.

    `log_radii` is ln ρ at the knots of the curves that `min_radius` limits.
    """

    shape: Shape | None
    draw: Callable[[], Fillet]
    log_radii: Floats
    cutter: Cutter | None = None


class Trial(ABC):
    """The member of a family at `x`. Its stresses are computed when first asked for.

    `gaps` are those to the mate's tip. `leads` holds, for each side, the roll length by which the involute
    begins before contact does, on the closest centres. Without undercut, the mate collides unless that is
    positive. The gaps say so too, but there they go as its square, and give a search no slope.
    """

    gaps: Floats
    leads: Floats
    undercut: bool

    def __init__(self, problem: SearchProblem, x: Floats, candidate: Candidate) -> None:
        self.problem, self.x, self.candidate = problem, x, candidate
        self.roundness = candidate.log_radii - math.log(problem.min_radius)
        self.round_enough = min(self.roundness.tolist()) > -1e-12
        self.solutions: dict[Mesh, tuple[float, Floats] | None] = {}

    @cached_property
    def clearance(self) -> float:
        return float(self.gaps.min())

    def tension(self, mesh: Mesh) -> float:
        """What the search lowers. Infinite if the mesh folds."""
        solution = self._solution(mesh)
        return solution[0] if solution else math.inf

    def stresses(self, mesh: Mesh) -> Floats | None:
        """The tension over the whole tooth space, at places that move with the fillet."""
        solution = self._solution(mesh)
        return solution[1] if solution else None

    def _solution(self, mesh: Mesh) -> tuple[float, Floats] | None:
        if mesh not in self.solutions:
            try:
                self.solutions[mesh] = self._solve(mesh)
            except InvalidDesign:
                self.solutions[mesh] = None
        return self.solutions[mesh]

    @abstractmethod
    def _solve(self, mesh: Mesh) -> tuple[float, Floats]:
        """`tension` and `stresses`."""

    def _steady_contact(self, pair: Pair, form_roll: float, undercut: bool) -> Contact:
        """The load for a search. A fillet that rises into the mate's path shortens the contact.

        If that takes the contact ratio below 2, the load jumps, and a search's derivatives would be false. So
        there the load stays as it was, unless the fillet has risen past it.
        """
        whole = _whole_contact(pair)
        if form_roll <= pair.mate_tip_roll and whole.ratio >= 1:
            return whole
        contact = pair.contact_above(form_roll, hobbed=self.candidate.cutter is not None)
        return contact if undercut or contact.share == whole.share or form_roll >= whole.roll else whole


class KernelTrial(Trial):
    """For a symmetric tooth of an external pair, which the kernel both draws and measures."""

    def __init__(self, problem: SearchProblem, x: Floats, candidate: Candidate) -> None:
        super().__init__(problem, x, candidate)
        assert candidate.shape is not None
        pair, model = problem.pair, model_numbers(problem.model)
        self._job = structs.Candidate(pointer(_cached_struct(pair)), pointer(candidate.shape), model)
        found = library.run("measure_candidate", self._job, structs.Gaps)
        self.undercut = bool(found.undercut)
        self.gaps = library.copied(found.gaps, structs.STATIONS)
        self.leads = np.array([_lead(pair, found.form_roll, self.undercut)])
        contact = self._steady_contact(pair, found.form_roll, self.undercut)
        self._job.load = contact.roll, contact.share

    def _solve(self, mesh: Mesh) -> tuple[float, Floats]:
        self._job.mesh = mesh
        found = library.run("solve_candidate", self._job, structs.Tension)
        return found.peak, library.copied(found.at_places, structs.PLACES)


class DrawnTrial(Trial):
    """For any tooth, by the Python geometry."""

    def __init__(self, problem: SearchProblem, x: Floats, candidate: Candidate) -> None:
        super().__init__(problem, x, candidate)
        self._fillet = candidate.draw()
        sides = list(zip(problem.pair.sides, self._fillet.sides, strict=True))
        self.undercut = any(fillet.undercut for _, fillet in sides)
        self.gaps = np.concatenate([least_gaps(_cached_paths(pair), it.stations.point) for pair, it in sides])
        self.leads = np.array([_lead(pair, it.form_roll, it.undercut) for pair, it in sides])
        self._contacts = [self._steady_contact(pair, it.form_roll, it.undercut) for pair, it in sides]

    def _solve(self, mesh: Mesh) -> tuple[float, Floats]:
        problem, peaks, stresses = self.problem, [], []
        surfaces = fast_stresses(self._fillet, self._contacts, problem.model, mesh)
        weights = 1.0, problem.reverse_share * problem.pair.reverse_force
        for side, surface, weight in zip(self._fillet.sides, surfaces, weights, strict=False):
            if weight:
                peaks.append(weight * surface.peak_tension)
                stresses.append(weight * np.interp(_stress_places(side), surface.arc, surface.tension))
        return max(peaks), np.concatenate(stresses)


def _stress_places(fillet: Fillet) -> Floats:
    """Arc lengths from a side's form point: along its curve, the root circle and the next tooth's curve."""
    own, other = fillet.pieces[0], fillet.opposite.pieces[0]
    space = fillet.length + fillet.opposite.length
    return np.concatenate(
        [
            np.interp(own.measure[-1] * steps(72), own.measure, own.arc),
            np.linspace(own.length, space - other.length, 6)[1:-1],
            space - np.interp(other.measure[-1] * steps(36)[::-1], other.measure, other.arc),
        ]
    )


def _lead(pair: Pair, form_roll: float, undercut: bool) -> float:
    return pair.lowest_mate_tip_roll - (0 if undercut else form_roll)


@lru_cache(maxsize=2)
def _whole_contact(pair: Pair) -> Contact:
    """With an involute that is as long as it can be."""
    return pair.contact_above(-math.inf if pair.gear.is_ring else 0)


# Every trial of a search has the same pair.
_cached_struct = lru_cache(maxsize=1)(pair_struct)
_cached_paths = lru_cache(maxsize=2)(tip_paths)
