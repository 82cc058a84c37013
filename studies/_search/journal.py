"""Writes the search's journal, in the format of Optuna's `JournalFileBackend`.

Optuna's own writer takes a line for each parameter and replays every line as it goes, which costs more than
most samplers. Here a trial is created whole. Four keys that Optuna ignores carry what a resumed search
needs: `genes`, `violations`, `step`, which closes a step and holds the sampler's state after it, and beside
that `crc32`, the checksum of all the file's bytes before this key.
"""

import json
import math
import zlib
from datetime import UTC, datetime
from typing import Any

from optuna.distributions import distribution_to_json
from optuna.study import StudyDirection
from optuna.trial import TrialState

from gearstudy.studies._search.history import Draw
from gearstudy.studies._search.problem import Outcome, Problem
from gearstudy.studies._search.space import Space

STUDY_NAME = "study"
CHECKSUM = b',"crc32":'

# Optuna's operation codes
CREATE_STUDY, SET_STUDY_ATTR, CREATE_TRIAL, FINISH_TRIAL, SET_TRIAL_ATTR = 0, 3, 4, 6, 9

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Journal:
    """A buffer of the entries that follow the bytes `kept`. It hands out whole steps only."""

    def __init__(self, problem: Problem, space: Space, kept: bytes) -> None:
        self._problem = problem
        self._checksum = zlib.crc32(kept)
        self._distributions = {axis.name: distribution_to_json(axis.distribution()) for axis in space.axes}
        self._entries: list[dict[str, Any]] = []
        self._steps: list[bytes] = []

    def begin(self) -> None:
        names, directions = zip(*self._problem.objectives, strict=True)
        codes = [StudyDirection[direction.upper()] for direction in directions]
        self._add(CREATE_STUDY, study_name=STUDY_NAME, directions=codes)
        self._add(SET_STUDY_ATTR, study_id=0, system_attr={"study:metric_names": names})

    def ask(self, draw: Draw) -> None:
        params = dict(zip(self._distributions, draw.design, strict=True))
        self._add(
            CREATE_TRIAL,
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
            self._add(SET_TRIAL_ATTR, trial_id=number, system_attr={"constraints": [float(infeasible)]})
            for name, violation in zip(self._problem.constraints, outcome.violations, strict=False):
                self._add(SET_TRIAL_ATTR, trial_id=number, system_attr={f"constraints:{name}": violation})
            worst = [math.inf if way == "minimize" else -math.inf for _, way in self._problem.objectives]
            values = values or tuple(worst)
        self._add(
            FINISH_TRIAL,
            trial_id=number,
            state=TrialState.FAIL if outcome.failed else TrialState.COMPLETE,
            values=values,
            datetime_complete=_now(),
            violations=None if outcome.values is None else outcome.violations,
        )

    def end_step(self, state: dict[str, Any]) -> None:
        self._entries[-1]["step"] = state
        text = "\n".join(map(_encode, self._entries)).encode().removesuffix(b"}")
        checksum = zlib.crc32(text, self._checksum)
        end = CHECKSUM + b"%d}\n" % checksum
        self._checksum = zlib.crc32(end, checksum)
        self._steps.append(text + end)
        self._entries.clear()

    def take(self) -> bytes:
        steps, self._steps = self._steps, []
        return b"".join(steps)

    def _add(self, operation: int, **fields: Any) -> None:
        self._entries.append({"op_code": operation, "worker_id": "", **fields})


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
