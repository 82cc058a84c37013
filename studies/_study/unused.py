"""Warns of the inputs that a study gives, but that change none of its rows."""

import logging
import math
from collections.abc import Mapping
from typing import Any

from gearstudy.studies._files.designs import DesignTable
from gearstudy.studies._study.applicable import never_applicable, possible_values
from gearstudy.studies._study.case_names import case_column
from gearstudy.studies._study.cases import Cases
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.schema import StudyFile
from gearstudy.tasks._declare.fields import UNSET
from gearstudy.tasks._declare.task import Task

_log = logging.getLogger("gearstudy")


def warn_of_unused(
    plan: Plan, task: Task[Any, Any], file: StudyFile, table: DesignTable | None, cases: Cases
) -> None:
    possible = possible_values(plan)
    columns = table.inputs.column_names if table else []
    tested = {
        name for declared in task.inputs.values() if declared.applies for name in declared.applies.names
    }
    for name in tested.intersection(columns):
        assert table
        possible[name] = [
            _value(cell, plan.fallback[name]) for cell in table.inputs[name].unique().to_pylist()
        ]
    in_rows = never_applicable(plan, task, possible)
    in_baseline = in_rows
    if plan.baseline is not None:
        in_baseline = never_applicable(plan, task, {name: [value] for name, value in plan.baseline.items()})
    changes = file.baseline or {}
    # An input that another is derived from, or a column computed from, has a use of its own.
    texts = (*plan.derive.values(), *plan.computed.values())
    used = {name for text in texts for name in (*Expression(text).names, *plan.expression(text).names)}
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
        elif name in file.inputs and _is_set(plan, name, plan.fixed) and not serves_baseline:
            what = f"[inputs] {name} is not used"
        else:
            continue
        _log.warning(f"{what}: it applies only when {when}.")
    for name in changes:
        if name in in_baseline and name not in used and _is_set(plan, name, plan.baseline or {}):
            _log.warning(f"[baseline] {name} is not used: it applies only when {in_baseline[name]}.")
    unused = (in_rows.keys() & in_baseline.keys()) - used
    for name in cases.input_names:
        setters = [
            case for case, settings in cases.settings.items() if name in settings and settings[name].is_set
        ]
        if in_vain := [case for case in setters if case_column(name, case) in unused]:
            listed = ", ".join(in_vain[:6]) + (", ..." if len(in_vain) > 6 else "")
            when = in_rows[case_column(name, in_vain[0])]
            _log.warning(f"[cases] {listed}: {name} is not used: it applies only when {when}.")
    for name in columns:
        assert table
        serves_baseline = plan.baseline is not None and name not in changes
        if name in file.inputs and not table.inputs[name].null_count and not serves_baseline:
            _log.warning(
                f"[inputs] {name} is not used, as every row of the table gives its own. To use it, "
                "remove that column."
            )


def _is_set(plan: Plan, name: str, values: Mapping[str, Any]) -> bool:
    return any(values.get(column) is not None for column in plan.columns_of(name))


def _value(cell: Any, fallback: Any) -> Any:
    if cell is None:
        return fallback
    return None if cell == UNSET or (isinstance(cell, float) and math.isnan(cell)) else cell
