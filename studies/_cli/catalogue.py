"""`gearstudy tasks` and `gearstudy init`: what there is to start from."""

import shutil
from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearstudy.studies._cli.output import Json, print_json, print_line, print_table, stdout_to_stderr
from gearstudy.studies._formatting import show_value

if TYPE_CHECKING:
    from gearstudy.tasks._declare.task import Task


def tasks(task: str | None = None, /, *, as_json: Json = False) -> None:
    """List the tasks, or one task's inputs and outputs.

    Parameters
    ----------
    task
        A task's name, or your own as model.py:function.
    """
    from gearstudy.studies._study.code import find_code
    from gearstudy.tasks._registry import TASKS

    with stdout_to_stderr():
        found = [describe(find_code(name, Path()).load()) for name in ([task] if task else TASKS)]
    if as_json:
        print_json(found[0] if task else [{key: one[key] for key in ("name", "summary")} for one in found])
    elif task:
        _print_task(found[0])
    else:
        print_table(((one["name"], one["summary"]) for one in found), indent="")
        print_line("\nIts inputs and outputs: gearstudy tasks TASK")


def describe(task: "Task[Any, Any]") -> dict[str, Any]:
    from gearstudy.studies._export.design import formats
    from gearstudy.studies._user_code.user_task import is_plain

    inputs = [
        {
            "name": i.name,
            "type": i.kind,
            "unit": i.unit,
            "default": i.default if is_plain(i.default) else repr(i.default),
            "required": i.required,
            "range": i.range,
            "meaning": i.meaning,
            "group": i.group,
        }
        for i in task.inputs.values()
    ]
    outputs = [
        {"name": o.name, "type": o.kind, "unit": o.unit, "meaning": o.meaning, "group": o.group}
        for o in task.outputs.values()
    ]
    about = {"name": task.name, "summary": task.summary, "revision": task.revision}
    return about | {
        "inputs": inputs,
        "key_inputs": list(task.key_inputs),
        "outputs": outputs,
        "limits": list(task.limits),
        "exports": formats(task),
    }


def default_text(entry: dict[str, Any]) -> str:
    return "required" if entry["required"] else show_value(entry["default"], digits=7)


def _print_task(task: dict[str, Any]) -> None:
    print_line(f"{task['name']}: {task['summary']}".rstrip(": ") + "\n")
    inputs = task["inputs"]
    if any(entry["group"] for entry in inputs):
        by_name = {entry["name"]: entry for entry in inputs}
        first = [by_name[name] | {"group": "Most users need only these"} for name in task["key_inputs"]]
        inputs = first + [entry for entry in inputs if entry["name"] not in task["key_inputs"]]
    _print_groups(("INPUT", "DEFAULT", "UNIT", "MEANING [RANGE]"), inputs, _input_row)
    print_line()
    if task["outputs"]:
        _print_groups(("OUTPUT", "UNIT", "MEANING"), task["outputs"], _output_row)
    for title in ("limits", "exports"):
        if task[title]:
            print_line(f"\n{title.capitalize()}: {', '.join(task[title])}")


def _print_groups(
    header: tuple[str, ...], entries: list[dict[str, Any]], row: Callable[[dict[str, Any]], tuple[str, ...]]
) -> None:
    """One table, with a heading above each group."""
    blank = ("",) * (len(header) - 1)
    rows = [header]
    for group, members in groupby(entries, lambda entry: entry["group"]):
        if group:
            rows += [("", *blank), (f"{group}:", *blank)]
        rows += map(row, members)
    print_table(rows)


def _input_row(entry: dict[str, Any]) -> tuple[str, ...]:
    meaning = f"{entry['meaning']} [{entry['range']}]" if entry["range"] else entry["meaning"]
    return entry["name"], default_text(entry), entry["unit"], meaning


def _output_row(entry: dict[str, Any]) -> tuple[str, ...]:
    meaning = f"array: {entry['meaning']}" if entry["type"] == "array" else entry["meaning"]
    return entry["name"], entry["unit"], meaning


def init(example: str | None = None, /) -> None:
    """List the examples, or write one here to start from.

    Parameters
    ----------
    example
        The example to write, as EXAMPLE.toml.
    """
    from gearstudy.studies._study.source import examples
    from gearstudy.tasks._declare.errors import InputError, unknown_name

    known = examples()
    if example is None:
        first_lines = (
            (name, path.read_text("utf-8").partition("\n")[0].lstrip("# ")) for name, path in known.items()
        )
        print_table(first_lines, indent="")
        print_line("\nRun one: gearstudy run EXAMPLE. Write it here to change it: gearstudy init EXAMPLE")
        return
    example = example.removesuffix(".toml")
    if example not in known:
        raise unknown_name("example", example, known)
    # An example's table has the example's name.
    files = sorted(known[example].parent.glob(f"{example}.*"), reverse=True)
    for file in files:
        if Path(file.name).exists() or Path(file.name).is_symlink():
            raise InputError(f"{file.name} exists already, and is left as it is. Rename or delete it first.")
    try:
        for file in files:
            shutil.copyfile(file, file.name)
    except OSError as error:
        raise InputError(
            f"{error.filename} cannot be written: {error.strerror}. Try another folder."
        ) from None
    print_line(f"Wrote {' and '.join(file.name for file in files)}. Run it: gearstudy run {example}.toml")
