"""Gives a plan its inputs: their columns, the fixed values, and the baseline's, in each case."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from gearstudy.studies._files.designs import DesignTable
from gearstudy.studies._study import inputs
from gearstudy.studies._study.case_names import CaseNames, case_column
from gearstudy.studies._study.cases import Cases
from gearstudy.studies._study.derive import derived_values
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.inputs import Setting, Settings
from gearstudy.studies._study.plan import Column, Plan
from gearstudy.studies._study.schema import StudyFile
from gearstudy.studies._study.tables import TableFiles
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task

_log = logging.getLogger("gearstudy")
# By the case's name. A study without cases has the one case None.
CaseSettings = dict[str | None, Settings]
_DEFAULT = Setting("default")


def with_inputs(
    plan: Plan,
    task: Task[Any, Any],
    file: StudyFile,
    table: DesignTable | None,
    cases: Cases,
    tables: TableFiles,
) -> Plan:
    given = inputs.read_settings(task, file.inputs, "[inputs]", tables)
    changes = inputs.read_settings(task, file.baseline or {}, "[baseline]", tables)
    cells = table.inputs.schema if table else []
    varied = {"the table": [field.name for field in cells], "[vary]": list(file.vary)}
    inputs.check_given_once({"[inputs]": given, **varied, "[derive]": plan.derive})
    _check_cases_leave_alone(task, cases, varied)
    _warn_of_overridden(task, cases, {"[inputs]": given, "[derive]": plan.derive, "[baseline]": changes})

    given |= dict.fromkeys(plan.derive, inputs.DERIVED)
    stated = _in_each_case(task, given | inputs.row_settings(task, given, cells, plan.vary), cases)
    for case, settings in stated.items():
        try:
            inputs.check_consistent(task, settings)
        except InputError as error:
            raise InputError(f"In case {case}: {error}" if case else str(error)) from None
    complete = {case: inputs.completed(task, settings) for case, settings in stated.items()}
    columns = _columns(task, complete, changes, _case_names(plan, task, cases, given | changes))
    stored = _by_column(columns, complete)
    labels = {
        case_column(label.name, case): cell
        for label, cells in cases.labels.items()
        for case, cell in zip(plan.cases, cells, strict=True)
    }
    plan = replace(
        plan,
        inputs=tuple(columns),
        case_labels=plan.in_each_case(cases.labels),
        fixed={name: setting.value for name, setting in stored.items() if setting.is_fixed} | labels,
        defaults=tuple(name for name, setting in stored.items() if setting.origin == "default"),
        fallback={name: setting.value for name, setting in stored.items() if setting.has_fallback},
    )
    derived_values(task, plan, plan.fixed)
    if file.baseline is None:
        return plan
    baseline = _in_each_case(task, inputs.overridden(task, given, changes), cases)
    return replace(plan, baseline=_baseline(plan, task, baseline, labels) | labels)


def _in_each_case(task: Task[Any, Any], stated: Settings, cases: Cases) -> CaseSettings:
    if not cases.settings:
        return {None: stated}
    return {case: inputs.overridden(task, stated, changes) for case, changes in cases.settings.items()}


def _case_names(plan: Plan, task: Task[Any, Any], cases: Cases, stated: Settings) -> CaseNames:
    """An input has a column for each case if any case sets it, some replace it, or it follows from such."""
    bare = {*cases.input_names, *(label.name for label in cases.labels)}
    excluded = [inputs.excluded_by(task, changes) for changes in cases.settings.values()]
    for name, declared in task.inputs.items():
        has_value = name in stated or declared.default is not None
        if has_value and len({name in names for names in excluded}) > 1:
            bare.add(name)
    names = CaseNames(plan.cases, frozenset(bare))
    for name, text in plan.derive.items():
        if Expression(text, names).is_per_case:
            names = names.adding(name)
    return names


def _columns(
    task: Task[Any, Any], complete: CaseSettings, changes: Settings, names: CaseNames
) -> list[Column]:
    """`changes` are the baseline's, whose values the columns must hold too."""
    columns = []
    for name, declared in task.inputs.items():
        if found := [settings[name] for settings in (*complete.values(), changes) if name in settings]:
            column = inputs.input_column(declared, found)
            columns += [column.in_case(case) for case in names.cases] if name in names.bare else [column]
    return columns


def _by_column(columns: Iterable[Column], by_case: CaseSettings) -> Settings:
    first = next(iter(by_case))
    return {c.name: by_case[c.case or first].get(c.task_name, _DEFAULT) for c in columns}


def _baseline(
    plan: Plan, task: Task[Any, Any], stated: CaseSettings, labels: dict[str, Any]
) -> dict[str, Any]:
    """An input that is varied, or derived from a label of the designs, has its default."""

    def fixed_values() -> dict[str, Any]:
        complete = {case: inputs.completed(task, settings) for case, settings in stated.items()}
        return {name: s.value for name, s in _by_column(plan.inputs, complete).items() if s.is_fixed}

    for settings in stated.values():
        if name := inputs.first_missing(task, settings):
            raise InputError(f"[baseline] needs {name}, which is varied and has no default. Give it there.")
    derived = derived_values(task, plan, fixed_values() | labels)
    for case, settings in stated.items():
        for name in [name for name, setting in settings.items() if not setting.is_fixed]:
            del settings[name]
            if (column := plan.case_names.column(name, case)) in derived:
                settings[name] = Setting("given", derived[column], is_set=True)
    return fixed_values()


def _check_cases_leave_alone(task: Task[Any, Any], cases: Cases, varied: Mapping[str, list[str]]) -> None:
    for case, changes in cases.settings.items():
        excluded = inputs.excluded_by(task, changes)
        for place, names in varied.items():
            for name in names:
                if name in changes:
                    raise InputError(
                        f"{name} is given both in {place} and in the case {case}, but a design must be the "
                        "same in every case. Keep one of them."
                    )
                if name in excluded:
                    other = next(other for other in changes if name in task.alternatives(other))
                    raise InputError(
                        f"{place} gives {name} and the case {case} gives {other}, which exclude each other. "
                        "Keep one of them."
                    )


def _warn_of_overridden(task: Task[Any, Any], cases: Cases, sections: Mapping[str, Iterable[str]]) -> None:
    overridden = [{*changes, *inputs.excluded_by(task, changes)} for changes in cases.settings.values()]
    for place, names in sections.items():
        for name in names:
            if overridden and all(name in each for each in overridden):
                _log.warning(
                    f"{place} {name} is not used, as every case overrides it. Change the cases instead."
                )
