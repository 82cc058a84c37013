"""One value for a result that a study with cases stores in several columns."""

from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.studies._store.reader import Rows
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.rules import Rule

Reduction = Literal["max", "min", "common"]


@dataclass(frozen=True)
class OverCases:
    """The greatest or the least of the cases' values of `name`, or the value that they have in common."""

    name: str
    reduction: Reduction
    columns: tuple[str, ...]

    def __call__(self, rows: Any) -> Any:
        """Null where a case has no value, or where values that should be common differ."""
        first, *others = arrays = [rows[column] for column in self.columns]
        if self.reduction != "common":
            pick = pc.max_element_wise if self.reduction == "max" else pc.min_element_wise
            is_flag = pa.types.is_boolean(first.type)
            numbers = [array.cast(pa.int8()) for array in arrays] if is_flag else arrays
            return pick(*numbers, skip_nulls=False).cast(first.type)
        agree = reduce(pc.and_, (pc.equal(first, other) for other in others), first.is_valid())
        return pc.if_else(agree, first, pa.scalar(None, first.type))


def limited_ends(rules: tuple[Rule, ...], name: str) -> list[Reduction]:
    """The cases' values of `name` that these limits bear on: "max" for `name <= 200`."""
    ends: list[Reduction] = []
    for rule in rules:
        if isinstance(rule.right, str) or rule.sign in ("==", "!="):
            continue
        for side, is_smaller in ((rule.left, "<" in rule.sign), (rule.right, ">" in rule.sign)):
            if side.text == name:
                ends.append("max" if is_smaller else "min")
    return list(dict.fromkeys(ends))


def differing_names(plan: Plan, rows: Rows, names: list[str]) -> set[str]:
    """Those of these bare names whose values differ between the cases in any ok row."""
    differing: set[str] = set()
    columns = {name: plan.columns_of(name) for name in names}
    for batch in rows.batches(["status", *(column for own in columns.values() for column in own)]):
        ok = batch.filter(pc.equal(batch["status"], "ok"))
        for name, (first, *others) in columns.items():
            if name not in differing and not all(ok[other].equals(ok[first]) for other in others):
                differing.add(name)
    return differing
