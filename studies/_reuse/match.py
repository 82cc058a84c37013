"""Whether an earlier study's rows can stand for a new one's, and which of their columns correspond."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._evaluate.outcomes import INVALID, Outcomes
from gearstudy.studies._formatting import show_value
from gearstudy.studies._reuse.keys import InputWords, Words
from gearstudy.studies._store.manifest import Manifest
from gearstudy.studies._store.schema import as_numpy
from gearstudy.studies._study.code import TaskCode, has_changed
from gearstudy.studies._study.plan import Column, Plan, TaskRecord
from gearstudy.tasks._declare.task import Task


class NoMatch(Exception):
    """No row can be copied. The argument completes "No row can be copied from FOLDER: ..."."""


def check_same_task(earlier: Manifest, record: TaskRecord, code: TaskCode) -> None:
    old = earlier.plan.task
    # A function is known by its content alone, and a file by its content and the function's name.
    names = {name.rpartition(":")[2] for name in (old.name, record.name)}
    if old.kind != record.kind or (old.kind != "function" and len(names) > 1):
        place = {"builtin": "", "file": "the file task ", "function": "the Python function "}[old.kind]
        raise NoMatch(f"its task is {place}{old.name}, not {record.name}")
    if has_changed(code, old):
        if old.kind == "builtin":
            raise NoMatch(
                f"it has revision {old.revision} of {old.name}, and this is revision {code.revision}"
            )
        raise NoMatch(f"the task {record.name} has changed since")
    if any(change.get("rows") != 0 for change in earlier.changes):
        raise NoMatch("its task was changed in mid-study, so its rows come from several revisions")


class Match:
    """The pairing of the columns of an `old` plan with those of a `new` one, of the same task.

    The inputs that are fixed in both are compared once, here. The others make up a design's key.
    """

    def __init__(self, old: Plan, new: Plan, task: Task[Any, Any]) -> None:
        self._old, self._task = old, task
        unchecked = {*old.derive, *(old.sweep.table_inputs if old.sweep else ())}
        self._may_be_fractions = {
            c.name
            for c in old.inputs
            if c.kind == "whole" and c.task_name in unchecked and c.name not in old.fixed
        }
        # For each case of the new plan, the old one that stands for it. A plan without cases has None.
        self._cases: dict[str | None, str | None] = {}
        keys: dict[tuple[str, str], tuple[InputWords, InputWords]] = {}
        for case in new.cases or [None]:
            self._cases[case], pairs = self._pair_case(new, case)
            keys |= {(theirs.name, ours.name): (theirs, ours) for theirs, ours in pairs}
        self._keys = list(keys.values())
        # An invalid row's message names the first case at fault, and says nothing of the others.
        self._takes_invalid = old.cases == new.cases and all(a == b for a, b in self._cases.items())

    @property
    def key_columns(self) -> list[str]:
        """What `old_words` and `usable` read."""
        return ["status", "message", *dict.fromkeys(old.name for old, _ in self._keys if not old.is_fixed)]

    def old_words(self, rows: pa.Table) -> list[Words]:
        return [old.of_rows(rows) for old, _ in self._keys]

    def new_words(self, designs: Designs) -> list[Words]:
        return [new.of_designs(designs.inputs, len(designs.points)) for _, new in self._keys]

    def usable(self, rows: pa.Table) -> NDArray[np.bool_]:
        """The ok rows, and those that the task itself found invalid, if they hold the inputs that it got."""
        invalid = pc.and_(pc.equal(rows["status"], "invalid"), self._takes_invalid)
        invalid = pc.and_kleene(invalid, pc.invert(pc.match_substring(rows["message"], "[derive] ")))
        for old, _ in self._keys:
            # A fraction is not stored in a column of whole numbers, and would pass for unset.
            if old.name in self._may_be_fractions:
                invalid = pc.and_kleene(invalid, rows[old.name].is_valid())
        usable = pc.or_kleene(pc.equal(rows["status"], "ok"), invalid).fill_null(False)
        return np.asarray(usable.to_numpy(zero_copy_only=False))

    def outputs_for(self, new: Plan) -> tuple[Column, ...]:
        """The outputs that `new` gets if its first ok point is one of the old rows."""
        olds = self._old_outputs(next(iter(self._cases.values())))
        return new.in_each_case([replace(c, name=c.bare_name, case=None) for c in olds.values()])

    def pair_outputs(self, new: Plan) -> dict[Column, str]:
        """For each output that `new` keeps or computes with, the old column that holds it."""
        needed = {column.name for column in new.columns}
        needed.update(name for formula in new.formulas.values() for name in formula.names)
        stored = {column.name for column in self._old.columns}
        olds = {case: self._old_outputs(old_case) for case, old_case in self._cases.items()}
        pairs, lacking = {}, {}
        for column in new.outputs or ():
            if column.name in needed:
                old = olds[column.case].get(column.task_name)
                if old and old.name in stored and old.kind == column.kind:
                    pairs[column] = old.name
                else:
                    lacking[column.task_name] = True
        missing = list(lacking)
        if missing:
            more = f" and {len(missing) - 4} more" if len(missing) > 4 else ""
            raise NoMatch(
                f"it lacks outputs that this study needs ({', '.join(missing[:4])}{more}); "
                "[run] keep can leave out those that no goal or column names"
            )
        return pairs

    def _old_outputs(self, case: str | None) -> dict[str, Column]:
        if self._old.outputs is None:
            raise NoMatch("it has no ok row")
        return self._old.task_columns(self._old.outputs, case)

    def _pair_case(
        self, new: Plan, case: str | None
    ) -> tuple[str | None, list[tuple[InputWords, InputWords]]]:
        """The old case of the same name, or else the first that fits. Each serves once, as two cases with the
        same inputs are repeats of a noisy solver."""
        free = [old for old in self._old.cases or [None] if old not in self._cases.values()]
        free.sort(key=lambda old: (old != case, old in new.cases))
        faults = []
        for old in free:
            try:
                return old, self._pair_inputs(new, old, case)
            except NoMatch as fault:
                faults.append(fault)
        if case is None or case in self._old.cases:
            raise faults[0] if faults else NoMatch(f"its case {case} stands for another one here")
        raise NoMatch(f"it has no case like {case}")

    def _pair_inputs(
        self, new: Plan, old_case: str | None, case: str | None
    ) -> list[tuple[InputWords, InputWords]]:
        old = self._old
        olds, new_columns = (
            old.task_columns(old.inputs, old_case),
            new.task_columns(new.inputs, case).values(),
        )
        if extra := olds.keys() - {column.task_name for column in new_columns}:
            raise NoMatch(f"it sets {min(extra)}, and this study does not")
        keys = []
        for column in new_columns:
            declared = self._task.inputs[column.task_name]
            is_table = declared.kind == "table"
            ours = InputWords(new, column, is_table)
            if column.task_name in olds:
                theirs = InputWords(old, olds[column.task_name], is_table)
            elif self._task.is_builtin:
                # The task has gained this input since. With the same revision, its default changes nothing.
                theirs = InputWords(replace(old, fixed={column.name: declared.default}), column, is_table)
            else:
                raise NoMatch(f"it does not set {column.task_name}, and this study does")
            if not (ours.is_fixed and theirs.is_fixed):
                keys.append((theirs, ours))
            elif ours.fixed_word != theirs.fixed_word:
                if is_table and ours.value == theirs.value:
                    raise NoMatch(f"{ours.value}, the table of {column.name}, has changed since")
                there, here = (show_value(side.value, column.unit, 12) for side in (theirs, ours))
                raise NoMatch(f"{column.name} is {there} in all its rows, and {here} here")
        return keys


def copied_outcomes(
    designs: Designs, rows: pa.Table, outputs: tuple[Column, ...] | None, pairs: dict[Column, str]
) -> Outcomes:
    """What the task would have made of `designs`, from their old `rows`."""
    outcomes = Outcomes(designs, outputs)
    invalid = np.flatnonzero(pc.equal(rows["status"], "invalid").to_numpy())
    outcomes.status[invalid] = INVALID
    outcomes.messages = dict(zip(invalid.tolist(), rows["message"].take(invalid).to_pylist(), strict=True))
    for column, name in pairs.items():
        is_object = column.kind in ("text", "array")
        outcomes.values[column.name] = rows[name].to_numpy() if is_object else as_numpy(rows[name])
    return outcomes
