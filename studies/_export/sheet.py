"""A calculation sheet: one printable page, with no script, that holds a design's whole calculation."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from importlib import metadata, resources
from itertools import groupby
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from gearstudy.studies._formatting import show_value
from gearstudy.studies._quantities import typeset
from gearstudy.tasks._declare.notes import Values, write_notes
from gearstudy.tasks._declare.task import Task

# Such as K_Hβ or σ_F0, but not face_width.
_SUBSCRIPT = re.compile(r"(?<!\w)(\w)_(\w+)")


@dataclass(frozen=True)
class _InputRow:
    name: str
    meaning: str
    value: str
    unit: str
    is_default: bool


def write_sheet(task: Task[Any, Any], given: Mapping[str, Any], path: Path) -> str:
    assert task.views.sheet
    sheet = task.views.sheet(task.design(given))
    inputs = {name: declared.default for name, declared in task.inputs.items()} | task.check(given)
    defaults = [name for name, value in inputs.items() if value == task.inputs[name].default]
    design = Values(inputs | vars(task(**given)), defaults)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["subscripts"] = _with_subscripts
    template = environment.from_string(resources.files(__package__).joinpath("sheet.html").read_text("utf-8"))
    page = template.render(
        sheet=sheet,
        verdict=task.verdict(design, None) if task.verdict else None,
        notes=write_notes(task.notes, design),
        inputs=_input_groups(task, inputs),
        source=f"gearstudy {metadata.version('gearstudy')}, {task.name} revision {task.revision}",
        today=date.today().isoformat(),
    )
    path.write_text(page, "utf-8")
    return "It is the calculation sheet. Open it in a browser to print it."


def _input_groups(task: Task[Any, Any], inputs: Mapping[str, Any]) -> dict[str, list[_InputRow]]:
    """The inputs that are set and that apply to this design."""
    unused = task.inapplicable(inputs)
    used = [i for name, i in task.inputs.items() if inputs[name] is not None and name not in unused]
    return {
        group: [
            _InputRow(
                i.name,
                # What an unset input stands for is of no interest where it is set.
                i.meaning.partition("; unset")[0],
                show_value(inputs[i.name], digits=8),
                typeset(i.unit),
                inputs[i.name] == i.default,
            )
            for i in members
        ]
        for group, members in groupby(used, lambda declared: declared.group)
    }


def _with_subscripts(text: str) -> Markup:
    return Markup(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(text))))
