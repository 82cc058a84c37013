"""Prints docs/reference/tasks.md from the tasks' declarations: `make reference`."""

from gearstudy.studies._cli.catalogue import default_text, describe
from gearstudy.tasks._registry import TASKS, load

OPENING = """# Tasks: inputs and outputs

This page is made from the tasks' declarations by `make reference`. `gearstudy tasks TASK` prints the same.
In Python, write `_` for `-`: `from gearstudy.tasks import root_stress`.
"""


def table(*rows):
    cells = [[cell.replace("|", "\\|").replace("*", "\\*") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [cells[0], ["---"] * len(cells[0]), *cells[1:]])


def section(task):
    inputs = [
        (f"`{i['name']}`", default_text(i), i["unit"], i["range"], i["meaning"]) for i in task["inputs"]
    ]
    outputs = [
        (f"`{o['name']}`", o["unit"], "array: " * (o["type"] == "array") + o["meaning"])
        for o in task["outputs"]
    ]
    lists = [
        f"{title.capitalize()}: {', '.join(f'`{item}`' for item in task[title])}."
        for title in ("limits", "exports")
        if task[title]
    ]
    parts = [f"## {task['name']}", task["summary"], *lists]
    parts += [
        table(("input", "default", "unit", "range", "meaning"), *inputs),
        table(("output", "unit", "meaning"), *outputs),
    ]
    return "\n\n".join(parts)


def reference():
    contents = " · ".join(f"[{name}](#{name})" for name in TASKS)
    return "\n\n".join([OPENING.strip(), contents, *(section(describe(load(name))) for name in TASKS)]) + "\n"


if __name__ == "__main__":
    print(reference(), end="")
