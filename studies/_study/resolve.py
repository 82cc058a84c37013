"""Turns a study file into a plan. Whatever can be known wrong before the run is found here."""

import hashlib
import math
import re
from dataclasses import replace
from typing import Any

from gearstudy.studies._files.designs import DesignTable
from gearstudy.studies._search.plan import choose_sampler
from gearstudy.studies._study import inputs
from gearstudy.studies._study.axes import read_axis
from gearstudy.studies._study.case_names import CaseNames
from gearstudy.studies._study.cases import read_cases
from gearstudy.studies._study.code import BuiltinTask, TaskCode, find_code
from gearstudy.studies._study.derive import order_derived
from gearstudy.studies._study.design_table import read_table
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.input_columns import with_inputs
from gearstudy.studies._study.name_clashes import resolve_name_clashes
from gearstudy.studies._study.names import check_names
from gearstudy.studies._study.plain_lengths import warn_of_plain_lengths
from gearstudy.studies._study.plan import (
    Axis,
    Column,
    Direction,
    Plan,
    SearchPlan,
    Sweep,
    TaskRecord,
    output_columns,
)
from gearstudy.studies._study.problem import search_problem
from gearstudy.studies._study.schema import POINTS_LIMIT, StudyFile, SweepSection, validate
from gearstudy.studies._study.source import Source, fit_to_task, study_text
from gearstudy.studies._study.study import Study
from gearstudy.studies._study.tables import RESERVED, ParsedTables, TableFiles
from gearstudy.studies._study.unused import warn_of_unused
from gearstudy.studies._user_code.file_task import FileTask
from gearstudy.studies._user_code.function_task import FunctionTask
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.task import Task

_TIMEOUT = Input("[run] timeout", "real", "s", gt=0, le=1e8)


def resolve(source: Source, begun: Plan | None = None) -> Study:
    """`begun` is the plan in the folder that the study is to run to, if it holds one."""
    file = validate(source.definition)
    if file.search and file.sweep:
        raise InputError("The study has both [search] and [sweep]. Keep one of them.")
    code = _find_task(source, file)
    task = code.load()
    source = fit_to_task(source, task)
    file = validate(source.definition)
    task.admit([*file.inputs, *file.vary, *file.derive, *(file.baseline or ())])
    tables = TableFiles(source.base, code.files if isinstance(code, FileTask) else (), source.frames)
    cases = read_cases(task, file, tables)
    case_inputs = CaseNames(
        tuple(cases.settings), frozenset([*cases.input_names, *(c.name for c in cases.labels)])
    )
    table_name = tables.add(file.sweep.table) if file.sweep and file.sweep.table is not None else None
    table = read_table(task, file, table_name, tables, case_inputs, begun) if table_name else None
    label_fields = table.labels.schema if table else ()
    labels = tuple(Column(f.name, inputs.cell_kind(f.type), optional=True) for f in label_fields)
    vary = _read_axes(task, file, tables)
    timeout = _TIMEOUT.parse(file.run.timeout)
    if fault := _TIMEOUT.fault(timeout):
        raise InputError(fault)
    plan = Plan(
        name=source.name,
        task=task_record(code, task),
        seed=file.seed,
        fixed={},
        defaults=(),
        inputs=(),
        derive=order_derived(task, file.derive, cases.settings),
        cases=tuple(cases.settings),
        outputs=output_columns(task) or None,
        labels=labels,
        vary=vary,
        computed={name: Expression(text).text for name, text in file.columns.items()},
        sweep=None if file.search else _read_sweep(file.sweep or SweepSection(), vary, table_name, table),
        objectives=_read_objectives(file),
        constraints=tuple(" ".join(text.split()) for text in file.goal.constraints),
        limits=task.limits if file.goal.task_limits else (),
        timeout=timeout,
        scratch=file.run.scratch,
        keep=None if file.run.keep is None else tuple(file.run.keep),
    )
    plan = with_inputs(plan, task, file, table, cases, tables)
    plan = replace(
        plan, files={name: hashlib.sha256(data).hexdigest() for name, data in tables.files.items()}
    )
    if task.check_study:
        for case in plan.cases or [None]:
            task.check_study(_known_values(plan, case, tables))
    given = {*file.inputs, *file.derive, *(file.baseline or ()), *plan.varied, *cases.input_names}
    plan = resolve_name_clashes(plan, task, given, warn=begun is None)
    plan = replace(plan, outputs=plan.outputs and plan.in_each_case(plan.outputs))
    check_names(plan)
    if search := file.search:
        sampler = choose_sampler(search.sampler, search_problem(plan, search.parallel), search.trials)
        plan = replace(plan, search=SearchPlan(search.trials, search.parallel, search.sampler, sampler))
    warn_of_plain_lengths(task, file.inputs, *(file.cases.values() if isinstance(file.cases, dict) else ()))
    warn_of_unused(plan, task, file, table, cases)
    definition = _as_stored(source.definition, plan, task, tables)
    unchanged = source.text and definition == source.definition
    return Study(
        plan,
        code,
        tables.files,
        definition,
        (unchanged and source.text) or study_text(definition),
        ParsedTables(table.joined() if table else None, tables.columns),
    )


def task_record(code: TaskCode, task: Task[Any, Any]) -> TaskRecord:
    if isinstance(code, BuiltinTask):
        return TaskRecord(task.name, "builtin", code.revision, headline=task.headline)
    if isinstance(code, FileTask):
        record = TaskRecord(
            f"{code.file}:{code.function}",
            "file",
            code.revision,
            tuple(code.files),
            code.origin,
            data_files=code.data_files,
            executable=code.executable,
        )
    else:
        record = TaskRecord(task.name, "function", code.revision, values=code.fingerprint.digests)
    return replace(record, headline=task.headline, has_own_pictures=task.views.pictures is not None)


def _find_task(source: Source, file: StudyFile) -> TaskCode:
    code = (
        FunctionTask(source.function)
        if source.function
        else find_code(file.task, source.base, file.run.files)
    )
    if not isinstance(code, FileTask):
        if file.run.files:
            raise InputError('[run] files is for a task in a file of your own (task = "model.py:function").')
    elif taken := [name for name in code.files if name.partition("/")[0].lower() in RESERVED]:
        raise InputError(f"The study folder needs the name of your task's file {taken[0]!r}. Rename it.")
    return code


def _read_axes(task: Task[Any, Any], file: StudyFile, tables: TableFiles) -> tuple[Axis, ...]:
    axes = []
    for name, entry in file.vary.items():
        declared = task.input(name, "[vary]")
        axis = read_axis(declared, entry)
        axes.append(replace(axis, values=tuple(inputs.table_name(declared, v, tables) for v in axis.values)))
    return tuple(axes)


def _known_values(plan: Plan, case: str | None, tables: TableFiles) -> dict[str, list[Any]]:
    columns = plan.task_columns(plan.inputs, case)
    known = {name: [plan.fixed[column.name]] for name, column in columns.items() if column.name in plan.fixed}
    known |= {axis.name: list(axis.values or (axis.low, axis.high)) for axis in plan.vary if axis.sd is None}
    return {name: [tables.columns.get((name, v), v) for v in values] for name, values in known.items()}


def _read_sweep(
    section: SweepSection, vary: tuple[Axis, ...], name: str | None, table: DesignTable | None
) -> Sweep:
    points = section.points
    if section.method == "grid":
        if points is not None:
            raise InputError(
                '[sweep] points is for method = "sobol", "lhs" or "random". A grid has step or count.'
            )
        for axis in vary:
            if axis.size is None:
                need = "draws from a distribution" if axis.sd else "needs step or count in a grid"
                other = '[sweep] with method = "sobol" and points' + ("" if axis.sd else ", or a [search]")
                raise InputError(f"[vary] {axis.name} {need}. For samples instead, use {other}.")
        points = math.prod(axis.size or 1 for axis in vary)
    elif points is None:
        raise InputError(f'[sweep] method = "{section.method}" needs points. Add points = 1000, say.')
    elif not vary:
        raise InputError(f'[sweep] method = "{section.method}" has nothing to sample. Add [vary].')
    rows = table.rows if table else 1
    if points * rows > POINTS_LIMIT:
        raise InputError(
            f"The sweep has {min(points * rows, 10**300):.3g} points, beyond the limit of {POINTS_LIMIT:,}. "
            'Use coarser steps, or method = "sobol" with fewer points.'
        )
    if table is None:
        return Sweep(section.method, points)
    return Sweep(
        section.method, points, name, rows, tuple(table.inputs.column_names), table.readings, table.sheet
    )


def _read_objectives(file: StudyFile) -> tuple[tuple[str, Direction], ...]:
    objectives: list[tuple[str, Direction]] = [(name.strip(), "minimize") for name in file.goal.minimize]
    objectives += [(name.strip(), "maximize") for name in file.goal.maximize]
    names = [name for name, _ in objectives]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"[goal] names {name} twice. Keep it once, under minimize or maximize.")
        if re.search(r"[*/+(]", name):
            worst = " An output's own name stands for its worst case." if file.cases else ""
            raise InputError(f"[goal] takes names, not {name!r}. Give that a name under [columns].{worst}")
    return tuple(objectives)


def _as_stored(
    definition: dict[str, Any], plan: Plan, task: Task[Any, Any], tables: TableFiles
) -> dict[str, Any]:
    """The study, naming the folder's own copies of its files."""

    def renamed(value: Any) -> Any:
        return (
            [renamed(item) for item in value] if isinstance(value, list) else tables.names.get(value, value)
        )

    def section(entries: dict[str, Any]) -> dict[str, Any]:
        return {n: renamed(v) if task.inputs[n].kind == "table" else v for n, v in entries.items()}

    stored: dict[str, Any] = definition | {"task": plan.task.name}
    stored |= {name: section(stored[name]) for name in ("inputs", "vary", "baseline") if name in stored}
    if isinstance(cases := stored.get("cases"), dict):
        stored["cases"] = {case: section(entries) for case, entries in cases.items()}
    elif cases:
        stored["cases"] = renamed(cases)
    if plan.sweep and plan.sweep.table:
        stored["sweep"] = stored["sweep"] | {"table": plan.sweep.table}
    return stored
