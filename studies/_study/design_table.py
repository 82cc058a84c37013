"""Reads a study's table of designs in the light of the rest of the study."""

from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from typing import Any

from gearstudy.studies._files.designs import DesignTable, read_designs, reread_designs
from gearstudy.studies._files.sheet_names import file_of
from gearstudy.studies._files.study_context import StudyContext
from gearstudy.studies._study import inputs
from gearstudy.studies._study.case_names import CaseNames, case_column
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.plan import STANDARD_COLUMNS, Plan
from gearstudy.studies._study.rules import split_comparisons
from gearstudy.studies._study.schema import StudyFile
from gearstudy.studies._study.tables import TableFiles
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.units import is_pitch, split_quantity
from gearstudy.tasks._released import new_names
from gearstudy.tasks._symbols import symbols

# The last word of the header above the names in a table of cases.
CASE_NAME_WORDS = ("case", "cases", "loadcase", "name", "id", "label", "no", "nr", "lastfall")


def read_table(
    task: Task[Any, Any], file: StudyFile, name: str, tables: TableFiles, cases: CaseNames, begun: Plan | None
) -> DesignTable:
    """`cases` has the inputs and labels that they set as its bare names.

    If the study has `begun` in a folder with this very table, it keeps the reading that it began with.
    """
    data = tables.data(name)
    if (
        begun
        and begun.sweep
        and begun.sweep.table == name
        and begun.files[file_of(name)] == sha256(data).hexdigest()
    ):
        table = stored_table(task, begun, data)
    else:
        table = read_designs(data, name, task.inputs, study_context(task, file, cases))
    _add_named_files(task, table, name, tables)
    return table


def read_case_table(task: Task[Any, Any], file: StudyFile, name: str, tables: TableFiles) -> DesignTable:
    context = study_context(task, file, CaseNames())
    # An expression may name a label in one case: `hours_stall`.
    stems = {used[:cut] for used in context.numbers for cut, letter in enumerate(used) if letter == "_"}
    numbers = {*context.numbers, *(stem for stem in stems if stem.lower() not in CASE_NAME_WORDS)}
    # No study of the first release has cases, so no input here need stay a label.
    table = read_designs(
        tables.data(name),
        name,
        task.inputs,
        replace(context, numbers=numbers, new_inputs=(), name_words=CASE_NAME_WORDS),
    )
    _add_named_files(task, table, name, tables)
    return table


def _add_named_files(task: Task[Any, Any], table: DesignTable, name: str, tables: TableFiles) -> None:
    for column in table.inputs.column_names:
        if task.inputs[column].kind == "table":
            for written in table.inputs[column].unique().drop_null().to_pylist():
                inputs.table_name(task.inputs[column], task.inputs[column].parse(written), tables)
                if tables.names.get(written, written) != written:
                    raise InputError(f"{name}: put {written} beside the study file, and name it plainly.")


def stored_table(task: Task[Any, Any], plan: Plan, data: bytes) -> DesignTable:
    """The plan's table, as it was read when the plan was made."""
    assert plan.sweep and plan.sweep.table
    declared = {name: task.input(name) for name in plan.sweep.table_inputs}
    labels = [column.name for column in plan.labels]
    return reread_designs(data, plan.sweep.table, declared, labels, plan.sweep.readings, plan.sweep.sheet)


def study_context(task: Task[Any, Any], file: StudyFile, cases: CaseNames) -> StudyContext:
    built_in = task.is_builtin
    new = new_names(task) if built_in else set()
    sections = {"[inputs]": file.inputs, "[vary]": file.vary, "[derive]": file.derive}
    numbers, texts = _names_used(file)
    module = split_quantity(str(file.inputs.get("module", "")))
    given = dict.fromkeys(cases.bare, "[cases]")
    given |= {n: place for place, section in sections.items() for n in section if section[n] != "unset"}
    per_case = [case_column(n, case) for n in (*task.outputs, *file.columns, *given) for case in cases.cases]
    return StudyContext(
        symbols=symbols(task.inputs) if built_in else {},
        new_inputs=new & task.inputs.keys(),
        alternatives={name: task.alternatives(name) for name in task.inputs},
        given=given,
        cases=cases.cases,
        pitch_given=bool(built_in and module and is_pitch(module[1])),
        numbers=numbers,
        texts=texts,
        results=[*task.outputs, *file.columns] if task.outputs else None,
        reserved=[
            *(c.name for c in STANDARD_COLUMNS),
            *(task.outputs.keys() - new),
            *file.columns,
            *per_case,
        ],
    )


def _names_used(file: StudyFile) -> tuple[set[str], set[str]]:
    """The names that the study computes with, and those that it compares with text or keeps."""
    expressions = [*file.derive.values(), *file.columns.values(), *file.goal.minimize, *file.goal.maximize]
    texts = set(file.run.keep or ())
    for constraint in file.goal.constraints:
        sides = split_comparisons(constraint)[0]
        # A quantity may stand in quotes too, but only a word is compared for equality.
        if sides[-1][0] in "'\"" and split_comparisons(constraint)[1][-1] in ("==", "!="):
            texts.add(sides[0])
        else:
            expressions += sides
    numbers: set[str] = set()
    for text in expressions:
        # What is wrong with an expression is said where it is used.
        with suppress(InputError):
            numbers.update(Expression(text).names)
    return numbers, texts
