"""A search as a series of steps, whose trials depend neither on timing nor on where it was interrupted."""

import math
from collections.abc import Mapping
from typing import Any

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.journal import Journal
from gearstudy.studies._search.problem import Outcome, Problem, StoredTrial
from gearstudy.studies._search.replay import Replay
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import Space


class Search:
    """The ask-and-tell loop of a search.

    It proposes `trials` designs in all, going on from `journal`, of which the first `kept` bytes are sound.

    A step tells the sampler the oldest trial in flight, or a whole generation, and then asks for as many new
    ones. A result that arrives early waits for its turn, and each trial is drawn with a seed of its own.

    `stored` are the trials that have a row. Where the journal is damaged or ends too soon, which `damage`
    then describes, the steps are taken again, and each such trial keeps its row's design and outcome.
    """

    def __init__(
        self,
        problem: Problem,
        plan: dict[str, Any],
        trials: int,
        journal: bytes,
        stored: Mapping[int, StoredTrial] | None = None,
    ) -> None:
        self._problem, self._space, self._history = problem, Space(problem.dimensions), History(problem)
        sampler, stored = _sampler_type(plan["name"]), stored or {}
        replayed = Replay(self._history, self._space, sampler, stored, trials).read(journal)
        self.kept, self.damage = replayed.kept, replayed.damage
        self._trials = max(trials, self.asked)
        self._sampler = sampler(self._space, self._history, plan, replayed.state)
        self._journal = Journal(problem, self._space, journal[: self.kept])
        self._unasked = {number: trial for number, trial in stored.items() if number >= self.asked}
        self._arrived: dict[int, Outcome] = {}
        for number, trial in stored.items():
            self.report(number, trial.outcome)
        if not self.kept:
            self._journal.begin()

    @property
    def asked(self) -> int:
        return self._history.asked

    @property
    def done(self) -> bool:
        return self._history.told == self._trials

    def params(self, number: int) -> dict[str, Any]:
        return self._space.params(self._history.draws[number].design)

    def untold(self) -> dict[int, dict[str, Any]]:
        return {number: self.params(number) for number in range(self._history.told, self.asked)}

    def report(self, number: int, outcome: Outcome) -> None:
        """Takes a result, in any order. One that was already told is ignored."""
        if self._history.told <= number < self._trials:
            self._arrived[number] = _plain(outcome)

    def step(self) -> dict[int, dict[str, Any]] | None:
        """The trials that the next step asks for; None if it must wait for a result, or if all is done."""
        due = self._due()
        if self.done or not all(number in self._arrived for number in reversed(due)):
            return None
        for number in due:
            self._history.outcomes.append(self._arrived.pop(number))
            self._journal.tell(number, self._history.outcomes[number])
        new = range(self.asked, min(self.asked + self._sampler.learn(), self._trials))
        for number in new:
            draw = self._draw(number)
            if number in self._unasked:
                design = self._unasked.pop(number).nearest(draw.design)
                if design != draw.design:
                    draw = self._sampler.adopt(design)
            self._history.add(draw)
            self._journal.ask(draw)
        self._journal.end_step(self._sampler.state)
        return {number: self.params(number) for number in new}

    def take_journal(self) -> bytes:
        """What the steps since the last call add to the journal."""
        return self._journal.take()

    def _due(self) -> range:
        in_flight = range(self._history.told, self.asked)
        if self._sampler.generational:
            return in_flight
        full = len(in_flight) >= self._problem.parallel or self.asked == self._trials
        return in_flight[: 1 if full else 0]

    def _draw(self, number: int) -> Draw:
        """A start, or else a design that is new, for as long as the space has one."""
        rng, tried = self._sampler.random(number), self._history.tried
        if number < len(self._problem.starts):
            drawn = self._sampler.draw(rng).design
            return self._sampler.adopt(self._space.with_params(drawn, self._problem.starts[number]))
        for _ in range(self._sampler.redraws):
            draw = self._sampler.draw(rng)
            if draw.design not in tried or 0 < self._space.size <= len(tried):
                return draw
        return Draw(self._space.untried_near(draw.design, tried, rng), draw.genes)


def _plain(outcome: Outcome) -> Outcome:
    """The outcome as the journal will give it back. NaN fails a trial, or breaks a constraint."""
    if outcome.values is None or outcome.failed:
        return Outcome(None, failed=outcome.failed)
    if any(map(math.isnan, outcome.values)):
        return Outcome(None, failed=True)
    violations = tuple(math.inf if math.isnan(v) else float(v) for v in outcome.violations)
    return Outcome(tuple(map(float, outcome.values)), violations)


def _sampler_type(name: str) -> type[Sampler]:
    # Imported on demand, as a search needs only one of the two libraries' samplers.
    if name == "cmaes":
        from gearstudy.studies._search.cma import Cma

        return Cma
    from gearstudy.studies._search.nsga2 import Nsga2
    from gearstudy.studies._search.tpe import Tpe

    return {"tpe": Tpe, "nsga2": Nsga2, "random": Sampler}[name]
