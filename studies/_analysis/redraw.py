"""A stored row, as the inputs of the built-in task that computed it."""

from hashlib import sha256
from typing import Any

from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._files.columns import read_input_table
from gearstudy.studies._files.sheet_names import file_of
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._registry import load


def builtin_task(query: Query) -> Task[Any, Any]:
    """The study's task, if it still gives the numbers in the rows."""
    record = query.plan.task
    if record.kind != "builtin":
        raise InputError(
            f"{record.name} is your own task, so it has no format for one design; "
            "the rows export as .csv or .xlsx."
        )
    task = load(record.name)
    if task.revision != record.revision:
        raise InputError(
            f"{record.name} has changed since this study ran (revision {record.revision}, now "
            f"{task.revision}), so a drawing might disagree with its row. Run the study in a new folder, or "
            f"give the row's inputs to: gearstudy eval {record.name} NAME=VALUE ... --export FILE"
        )
    return task


def revision_doubt(query: Query) -> str | None:
    if not query.manifest.changes:
        return None
    return (
        f"{query.plan.task.name} changed while this study ran. Designs are drawn by its present "
        "revision, and may disagree with the rows from before the change."
    )


def row_inputs(query: Query, task: Task[Any, Any], row: Row, case: str | None) -> dict[str, Any]:
    given = {name: row[c.name] for name, c in query.plan.task_columns(query.plan.inputs, case).items()}
    for name, table in given.items():
        if task.input(name).kind == "table" and table is not None:
            file = file_of(table)
            data = query.folder.read(file) if file in query.plan.files else None
            if data is None or sha256(data).hexdigest() != query.plan.files[file]:
                raise InputError(
                    f"{query.folder.path(file)}, the study's copy of {name}, is missing or was edited. "
                    "Restore it."
                )
            given[name] = read_input_table(data, table, task.inputs[name])
    return given
