"""Reads a journal back, as far as it is whole and agrees with the study's rows."""

import io
import json
import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from optuna.trial import TrialState

from gearstudy.studies._search.history import Draw, History
from gearstudy.studies._search.journal import (
    CHECKSUM,
    CREATE_STUDY,
    CREATE_TRIAL,
    FINISH_TRIAL,
    SET_STUDY_ATTR,
    SET_TRIAL_ATTR,
)
from gearstudy.studies._search.problem import Outcome, StoredTrial
from gearstudy.studies._search.sampler import Sampler
from gearstudy.studies._search.space import Space


@dataclass(frozen=True)
class Replayed:
    """What a journal held.

    `kept` is the length of the sound steps in bytes, and `state` the sampler's after the last of them.

    `damage` says what is wrong beyond them, as in "line 13 is damaged". A last step that a kill tore is not
    damage.
    """

    kept: int
    state: dict[str, Any]
    damage: str | None


@dataclass
class _Step:
    first_line: int
    draws: list[Draw] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)


class _Damaged(Exception):
    """A fault in the journal. The argument completes "line 13 ..."."""


class Replay:
    """A journal's reader, which fills `history` with the sound steps of at most `trials` trials."""

    def __init__(
        self,
        history: History,
        space: Space,
        sampler: type[Sampler],
        stored: Mapping[int, StoredTrial],
        trials: int,
    ) -> None:
        self._history, self._space, self._sampler = history, space, sampler
        self._stored = stored
        self._trials = max(trials, max(stored, default=0) + 1)
        self._step = _Step(1)

    def read(self, journal: bytes) -> Replayed:
        kept = length = checksum = number = 0
        state: dict[str, Any] = {}
        for number, line in enumerate(io.BytesIO(journal), 1):
            if not line.endswith(b"\n"):
                break
            try:
                entry = json.loads(line.decode())
                self._add(entry, number)
                if "step" in entry:
                    self._check_step(entry, zlib.crc32(line[: line.rfind(CHECKSUM)], checksum))
            except _Damaged as error:
                return Replayed(kept, state, f"line {number:,} {error}")
            except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
                return Replayed(kept, state, f"line {number:,} is damaged")
            length += len(line)
            checksum = zlib.crc32(line, checksum)
            if "step" in entry:
                for draw in self._step.draws:
                    self._history.add(draw)
                self._history.outcomes += self._step.outcomes
                kept, state, self._step = length, entry["step"], _Step(number + 1)
        # The journal is saved before the rows, so no kill leaves a row whose trial it lacks.
        if max(self._stored, default=-1) >= self._history.asked:
            end = f"ends at line {number:,}, short of the rows" if journal else "is missing or empty"
            return Replayed(kept, state, f"it {end}")
        return Replayed(kept, state, None)

    def _add(self, entry: dict[str, Any], line: int) -> None:
        operation = entry["op_code"]
        if entry["worker_id"] != "":
            raise _Damaged("was not written by gearstudy")
        opening = {1: CREATE_STUDY, 2: SET_STUDY_ATTR}.get(line)
        _require(
            operation in ((CREATE_TRIAL, FINISH_TRIAL, SET_TRIAL_ATTR) if opening is None else (opening,))
        )
        if operation == CREATE_TRIAL:
            self._add_draw(entry)
        elif operation in (FINISH_TRIAL, SET_TRIAL_ATTR):
            number = self._history.told + len(self._step.outcomes)
            if entry["trial_id"] != number or number >= self._history.asked:
                raise _Damaged("is out of order")
            if operation == FINISH_TRIAL:
                self._step.outcomes.append(self._outcome(entry))

    def _add_draw(self, entry: dict[str, Any]) -> None:
        number = self._history.asked + len(self._step.draws)
        design = tuple(entry["params"][axis.name] for axis in self._space.axes)
        genes = entry["genes"]
        _require(number < self._trials and self._space.holds(design))
        _require(len(genes) == self._sampler.gene_count(self._space) and all(abs(g) < 1e30 for g in genes))
        if number in self._stored and self._stored[number].nearest(design) != design:
            raise _Damaged(f"gives trial {number} another design than its row has")
        self._step.draws.append(Draw(design, genes))

    def _outcome(self, entry: dict[str, Any]) -> Outcome:
        if entry["violations"] is None:
            return Outcome(None, failed=TrialState(entry["state"]) == TrialState.FAIL)
        values, violations = tuple(entry["values"]), tuple(entry["violations"])
        _require(len(values) == len(self._history.problem.objectives))
        _require(not any(map(math.isnan, (*values, *violations))))
        return Outcome(values, violations)

    def _check_step(self, entry: dict[str, Any], checksum: int) -> None:
        step = self._step
        if "crc32" in entry:
            if entry["crc32"] != checksum:
                raise _Damaged(f"ends a step that was changed, which starts at line {step.first_line:,}")
            return
        # A journal without checksums. With one, a task whose results scatter may differ from its rows.
        _require(self._sampler.is_state(entry["step"], self._history.told + len(step.outcomes)))
        for number, outcome in enumerate(step.outcomes, self._history.told):
            row = self._stored.get(number)
            if row and not outcome.failed and not row.outcome.failed and outcome.values != row.outcome.values:
                raise _Damaged(f"ends a step that gives trial {number} another result than its row has")


def _require(condition: bool) -> None:
    if not condition:
        raise _Damaged("is damaged")
