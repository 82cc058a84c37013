"""Writes and reads the search's journal, in the format of Optuna's `JournalFileBackend`.

Optuna's own writer takes a line for each parameter and replays every line as it goes, which costs more than
most samplers. Here a trial is created whole. Three keys that Optuna ignores carry what a resumed search
needs: `genes`, `violations`, and `step`, which closes a step and holds the sampler's state after it.
"""

import io
import json
import math
from datetime import UTC, datetime
from typing import Any

from optuna.distributions import distribution_to_json
from optuna.study import StudyDirection
from optuna.trial import TrialState

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.problem import Outcome, Problem
from gearstudy.studies._search.space import Space

STUDY_NAME = "study"

# Optuna's operation codes
_CREATE_STUDY, _SET_STUDY_ATTR, _CREATE_TRIAL, _FINISH_TRIAL, _SET_TRIAL_ATTR = 0, 3, 4, 6, 9

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Journal:
    """Gathers the entries of a step, and hands out the bytes of whole steps only."""

    def __init__(self, problem: Problem, space: Space) -> None:
        self._problem = problem
        self._distributions = {axis.name: distribution_to_json(axis.distribution()) for axis in space.axes}
        self._entries: list[dict[str, Any]] = []
        self._lines: list[str] = []

    def begin(self) -> None:
        names, directions = zip(*self._problem.objectives, strict=True)
        codes = [StudyDirection[direction.upper()] for direction in directions]
        self._add(_CREATE_STUDY, study_name=STUDY_NAME, directions=codes)
        self._add(_SET_STUDY_ATTR, study_id=0, system_attr={"study:metric_names": names})

    def ask(self, draw: Draw) -> None:
        params = dict(zip(self._distributions, draw.design, strict=True))
        self._add(
            _CREATE_TRIAL,
            study_id=0,
            datetime_start=_now(),
            distributions=self._distributions,
            params=params,
            genes=draw.genes,
        )

    def tell(self, number: int, outcome: Outcome) -> None:
        """An invalid design is infeasible, with the worst value there is; a failed one has no value."""
        values = outcome.values
        if not outcome.failed:
            # Optuna's dashboard reads only this unnamed form of constraint.
            infeasible = values is None or any(violation > 0 for violation in outcome.violations)
            self._add(_SET_TRIAL_ATTR, trial_id=number, system_attr={"constraints": [float(infeasible)]})
            for name, violation in zip(self._problem.constraints, outcome.violations, strict=False):
                self._add(_SET_TRIAL_ATTR, trial_id=number, system_attr={f"constraints:{name}": violation})
            worst = [math.inf if way == "minimize" else -math.inf for _, way in self._problem.objectives]
            values = values or tuple(worst)
        self._add(
            _FINISH_TRIAL,
            trial_id=number,
            state=TrialState.FAIL if outcome.failed else TrialState.COMPLETE,
            values=values,
            datetime_complete=_now(),
            violations=None if outcome.values is None else outcome.violations,
        )

    def end_step(self, state: dict[str, Any]) -> None:
        self._entries[-1]["step"] = state
        self._lines += [_encode(entry) + "\n" for entry in self._entries]
        self._entries.clear()

    def take(self) -> bytes:
        lines, self._lines = self._lines, []
        return "".join(lines).encode()

    def _add(self, operation: int, **fields: Any) -> None:
        self._entries.append({"op_code": operation, "worker_id": "", **fields})


def replay(journal: bytes, history: History) -> tuple[int, dict[str, Any]]:
    """Fills `history` from the whole steps. Returns their length in bytes, and the sampler's last state.

    Reading stops at the first line that is torn, or that this module did not write.
    """
    names = [dimension.name for dimension in history.problem.dimensions]
    constraint_line = b'{"op_code":%d,"worker_id":"",' % _SET_TRIAL_ATTR
    kept, read, state = 0, 0, {}
    draws: list[Draw] = []
    outcomes: list[Outcome] = []
    for line in io.BytesIO(journal):
        read += len(line)
        if line.startswith(constraint_line) and line.endswith(b"}}\n") and b"\0" not in line:
            continue
        try:
            entry = json.loads(line.decode())
            if entry["op_code"] == _CREATE_TRIAL:
                draws.append(Draw(tuple([entry["params"][name] for name in names]), entry["genes"]))
            elif entry["op_code"] == _FINISH_TRIAL:
                outcomes.append(_outcome(entry))
        except (ValueError, KeyError, TypeError):
            break
        if "step" in entry and line.endswith(b"\n"):
            for draw in draws:
                history.add(draw)
            history.outcomes += outcomes
            kept, state, draws, outcomes = read, entry["step"], [], []
    return kept, state


def _outcome(entry: dict[str, Any]) -> Outcome:
    if entry["violations"] is None:
        return Outcome(None, failed=entry["state"] == TrialState.FAIL)
    return Outcome(tuple(entry["values"]), tuple(entry["violations"]))


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
