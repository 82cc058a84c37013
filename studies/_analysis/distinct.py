"""Rows that repeat a design: a search tried it again, or they differ only in inputs that do not apply."""

import math
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from gearstudy.studies._analysis.query import Block, Query
from gearstudy.studies._study.plan import Axis
from gearstudy.tasks._declare.conditions import Clause, Condition
from gearstudy.tasks._declare.fields import Booleans

Hashes = NDArray[np.uint64]


class Duplicates:
    """The rows that repeat a design. A study that can have any is read once more, to hash each row.

    `count` rows repeat an earlier row's design, and `feasible` of the feasible rows repeat a feasible one.
    `points` are those that repeat its objectives too, so that no list needs them. `is_exhausted` says that
    every design which the study allows is among the rows.
    """

    def __init__(self, query: Query) -> None:
        self.count = self.feasible = 0
        self.points = np.empty(0, np.int64)
        self.is_exhausted = False
        self._query = query
        self._words: dict[str | None, int] = {}
        if _can_repeat(query):
            self._find()

    def _find(self) -> None:
        query = self._query
        names = [name for name in query.identity if name not in query.unused]
        conditions = {name: when for name, when in query.conditions.items() if name in names}
        tested = [n for when in conditions.values() for n in when.names if n in query.columns]
        parts = []
        for block in query.blocks([*names, *tested]):
            tried = design = np.zeros(len(block.points), np.uint64)
            for name in names:
                cells = self._cells(block, name)
                tried = splitmix64(tried ^ cells)
                if name in conditions:
                    cells = np.where(applies(block, conditions[name]), cells, np.uint64(0))
                design = splitmix64(design ^ cells)
            outcome = design
            for name in ("status", "feasible", *query.objectives):
                outcome = splitmix64(outcome ^ self._cells(block, name))
            parts.append((block.points, block.feasible, tried, design, outcome))
        if not parts:
            return
        points, feasible, tried, design, outcome = map(np.concatenate, zip(*parts, strict=True))
        self.count = len(design) - _count(design)
        self.is_exhausted = _count(tried) >= _possible(query)
        if self.count:
            self.feasible = int(feasible.sum()) - _count(design[feasible])
            order = np.lexsort((points, outcome))
            self.points = np.sort(points[order[1:]][outcome[order[1:]] == outcome[order[:-1]]])

    def _cells(self, block: Block, name: str) -> Hashes:
        kind = self._query.columns[name].kind
        if kind == "text":
            coded = pc.dictionary_encode(block.batch[name], null_encoding="encode")
            codes = [self._words.setdefault(word, len(self._words)) for word in coded.dictionary.to_pylist()]
            return np.asarray(np.array(codes, np.uint64)[coded.indices.to_numpy()])
        if kind == "whole":  # A float cannot tell large seeds apart.
            return np.asarray(block.batch[name].fill_null(-(2**63)).to_numpy().view(np.uint64))
        return np.asarray((block[name] + 0.0).view(np.uint64))

    def among(self, points: NDArray[np.int64]) -> Booleans:
        if not len(self.points):
            return np.zeros(len(points), dtype=bool)
        return np.asarray(self.points.take(self.points.searchsorted(points), mode="clip") == points)


def applies(block: Block, condition: Condition) -> Booleans:
    """The rows in which the condition holds. A clause on a column that the folder lacks counts as met."""
    holds = np.zeros(block.batch.num_rows, dtype=bool)
    for clauses in condition.alternatives:
        met = np.ones_like(holds)
        for clause in clauses:
            if clause.name in block.batch.schema.names:
                met &= _meets(block.batch[clause.name], clause)
        holds |= met
    return holds


def splitmix64(keys: NDArray[Any]) -> Hashes:
    mixed = keys.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray(mixed ^ (mixed >> np.uint64(31)))


def _meets(column: Any, clause: Clause) -> Booleans:
    meeting = [value for value in column.unique().to_pylist() if clause.holds(value)]
    return np.asarray(pc.is_in(column, pa.array(meeting, column.type)).to_numpy(zero_copy_only=False))


def _count(hashes: Hashes) -> int:
    ordered = np.sort(hashes)
    return int(np.count_nonzero(ordered[1:] != ordered[:-1])) + bool(len(hashes))


def _can_repeat(query: Query) -> bool:
    plan = query.plan
    # Every draw of a tolerance study is a part that was made, and counts in the yield.
    if query.is_tolerance_study or plan.total == 1:
        return False
    if plan.search or (plan.sweep and plan.sweep.table):
        return True
    always = [axis for axis in plan.vary if axis.name not in query.conditions]
    if plan.sweep and plan.sweep.method == "grid":
        return len(always) < len(plan.vary) or any(len(set(a.values)) < len(a.values) for a in plan.vary)
    return all(_size(axis) < math.inf for axis in always)


def _possible(query: Query) -> float:
    """How many designs [vary] allows. A table's are not counted."""
    plan = query.plan
    if plan.sweep and plan.sweep.table:
        return math.inf
    return math.prod(_size(axis) for axis in plan.vary if axis.name not in query.unused)


def _size(axis: Axis) -> float:
    if axis.values:
        return len(set(axis.values))
    return axis.count or (axis.high - axis.low + 1 if axis.whole else math.inf)
