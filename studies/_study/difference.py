"""What tells one study from another, in the study file's own words."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gearstudy.studies._study.plan import Axis, Plan


def plan_differences(
    stored: Plan, given: Plan, stored_file: Mapping[str, Any], given_file: Mapping[str, Any]
) -> list[str]:
    """What would change the rows. A number of trials or a time-out does not, nor how a value is spelt.

    Nor does what the task has gained or changed since: only what one of the two study files says.
    """
    files = (stored_file, given_file)
    written = {name for file in files for section in ("inputs", "baseline") for name in file.get(section, ())}
    stored, given = (_as_written(plan, written) for plan in (stored, given))
    if len({file.get("goal", {}).get("task_limits", True) for file in files}) == 1:
        given = replace(given, limits=stored.limits)
    # A default counts only where one of the two studies states that input.
    stated = {name for plan in (stored, given) for name in plan.fixed if name not in plan.defaults}
    return differences(_comparable(stored, stated), _comparable(given, stated))


def _as_written(plan: Plan, written: set[str]) -> Plan:
    """Without the defaults that stand in for empty cells and in the baseline."""
    fallback = {name: value for name, value in plan.fallback.items() if name in written}
    columns = {column for name in written for column in plan.columns_of(name)}
    baseline = plan.baseline and {name: value for name, value in plan.baseline.items() if name in columns}
    return replace(plan, fallback=fallback, baseline=baseline)


def differences(before: Mapping[str, Any], after: Mapping[str, Any], section: str = "") -> list[str]:
    found = []
    for key in {**before, **after}:
        old, new = before.get(key), after.get(key)
        if not section and isinstance(old or {}, Mapping) and isinstance(new or {}, Mapping) and (old or new):
            found += differences(old or {}, new or {}, f"[{key}] ")
        elif old != new:
            found.append(f"{section}{key} was {_shown(old)}, and is now {_shown(new)}")
    return found


def _comparable(plan: Plan, stated: set[str]) -> dict[str, Any]:
    sweep, search = plan.sweep, plan.search
    fixed = {name: value for name, value in plan.fixed.items() if name in stated}
    in_cases = {column.name for column in (*plan.inputs, *plan.case_labels) if column.case}
    return {
        "task": plan.task.name,
        "seed": plan.seed,
        "cases": {"(in order)": list(plan.cases) or None} | {n: v for n, v in fixed.items() if n in in_cases},
        "inputs": {name: value for name, value in fixed.items() if name not in in_cases} | plan.fallback,
        "vary": {axis.name: _axis(axis) for axis in plan.vary}
        | {"(in order)": [axis.name for axis in plan.vary]},
        "derive": _without_spaces(plan.derive),
        "columns": _without_spaces(plan.computed),
        "sweep": {"method": sweep.method, "points": sweep.points, "table": sweep.table} if sweep else {},
        "search": {
            "sampler": search.requested,
            "parallel": search.parallel,
            "start": list(search.starts) or None,
        }
        if search
        else {},
        "goal": {
            "objectives": [f"{direction} {name}" for name, direction in plan.objectives],
            "constraints": [text.replace(" ", "") if "'" not in text else text for text in plan.constraints],
            "task_limits": bool(plan.limits),
        },
        "baseline": {} if plan.baseline is None else {"(present)": True} | _changes(plan),
        "run": {"keep": None if plan.keep is None else sorted(plan.keep)},
        "files": {name: f"a file with SHA-256 {digest[:12]}" for name, digest in plan.files.items()},
    }


def _changes(plan: Plan) -> dict[str, Any]:
    return {name: value for name, value in (plan.baseline or {}).items() if value != plan.fixed.get(name)}


def _axis(axis: Axis) -> Any:
    if axis.values:
        return list(axis.values)
    if axis.sd is not None:
        return {"mean": axis.mean, "sd": axis.sd}
    extras = {"count": axis.count, "log": axis.log}
    return {"from": axis.low, "to": axis.high} | {key: value for key, value in extras.items() if value}


def _without_spaces(expressions: Mapping[str, str]) -> dict[str, str]:
    return {name: text.replace(" ", "") for name, text in expressions.items()}


def _shown(value: Any) -> str:
    text = "absent" if value is None else repr(value)
    return text if len(text) <= 120 else text[:117] + "..."
