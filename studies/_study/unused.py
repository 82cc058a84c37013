"""Warns of the inputs that a study gives, but that change none of its rows."""

import logging
import math
from typing import Any

from gearstudy.studies._files.designs import DesignTable
from gearstudy.studies._study.applicable import possible_values
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.schema import StudyFile
from gearstudy.tasks._declare.fields import UNSET
from gearstudy.tasks._declare.task import Task

_log = logging.getLogger("gearstudy")


def warn_of_unused(plan: Plan, task: Task[Any, Any], file: StudyFile, table: DesignTable | None) -> None:
    possible = possible_values(plan, task)
    columns = table.inputs.column_names if table else []
    tested = {
        name for declared in task.inputs.values() if declared.applies for name in declared.applies.names
    }
    for name in tested.intersection(columns):
        assert table
        possible[name] = [
            _value(cell, plan.fallback[name]) for cell in table.inputs[name].unique().to_pylist()
        ]
    in_rows = task.never_applicable(possible)
    in_baseline = in_rows if plan.baseline is None else task.inapplicable(plan.baseline)
    changes = file.baseline or {}
    # An input that another is derived from, or a column computed from, has a use of its own.
    texts = (*plan.derive.values(), *plan.computed.values())
    used = {name for text in texts for name in Expression(text).names}
    for name, when in in_rows.items():
        serves_baseline = name not in in_baseline and name not in changes
        if name in used:
            continue
        if name in file.vary:
            what = f"[vary] {name} changes nothing"
        elif name in columns:
            what = f"The table's {name} is not used"
        elif name in file.derive and not serves_baseline:
            what = f"[derive] {name} is not used"
        elif name in file.inputs and plan.fixed.get(name) is not None and not serves_baseline:
            what = f"[inputs] {name} is not used"
        else:
            continue
        _log.warning(f"{what}: it applies only when {when}.")
    for name in changes:
        if name in in_baseline and name not in used and (plan.baseline or {}).get(name) is not None:
            _log.warning(f"[baseline] {name} is not used: it applies only when {in_baseline[name]}.")
    for name in columns:
        assert table
        serves_baseline = plan.baseline is not None and name not in changes
        if name in file.inputs and not table.inputs[name].null_count and not serves_baseline:
            _log.warning(
                f"[inputs] {name} is not used, as every row of the table gives its own. To use it, "
                "remove that column."
            )


def _value(cell: Any, fallback: Any) -> Any:
    if cell is None:
        return fallback
    return None if cell == UNSET or (isinstance(cell, float) and math.isnan(cell)) else cell
