"""A family of fillets that a few variables describe, and what is known of each member tried."""

from collections.abc import Callable

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._fillet_search.trial import Candidate, DrawnTrial, KernelTrial, Trial


class Family:
    """`shape` makes a member from variables within `bounds`, or raises InvalidDesign."""

    def __init__(
        self, problem: SearchProblem, shape: Callable[[Floats], Candidate], bounds: tuple[Floats, Floats]
    ) -> None:
        self.problem, self.shape, self.bounds = problem, shape, bounds
        pair = problem.pair
        self._kind = DrawnTrial if pair.is_internal or pair.gear.two_sided else KernelTrial
        self.trials: dict[bytes, Trial | None] = {}

    @property
    def solves(self) -> int:
        return sum(len(trial.solutions) for trial in self.trials.values() if trial)

    def require(self, x: Floats) -> Trial:
        """The member at `x`, or InvalidDesign with the reason that there is none."""
        candidate = self.shape(x)
        # The Python geometry names a cause more closely than the kernel does.
        self.problem.pair.contacts(candidate.draw())
        return self._kind(self.problem, x, candidate)

    def trial(self, x: Floats) -> Trial | None:
        key = x.tobytes()
        if key not in self.trials:
            try:
                self.trials[key] = self._kind(self.problem, x, self.shape(x))
            except InvalidDesign:
                self.trials[key] = None
        return self.trials[key]

    def optimum(self, trial: Trial, history: list[float]) -> Optimum:
        return Optimum(trial.candidate.draw(), history, self.solves, trial.candidate.cutter)
