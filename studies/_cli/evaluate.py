"""`gearstudy eval`: one design, with neither Ray nor Optuna."""

import logging
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from gearstudy.studies._cli.export_flags import ExportFlags
from gearstudy.studies._cli.output import (
    Json,
    print_json,
    print_line,
    print_notes,
    print_stderr,
    print_table,
    stdout_to_stderr,
)
from gearstudy.studies._export.options import NO_OPTIONS
from gearstudy.studies._quantities import show_result

if TYPE_CHECKING:
    from gearstudy.studies._evaluate.single import Evaluation


def evaluate(
    task: str,
    /,
    *inputs: str,
    export: Path | None = None,
    options: ExportFlags = NO_OPTIONS,
    as_json: Json = False,
) -> None:
    """Compute one design.

    Parameters
    ----------
    task
        A task (`gearstudy tasks` lists them), or your own as model.py:function.
    inputs
        NAME=VALUE, such as teeth=24 or module="10 DP".
    export
        Also write the design to a file: .dxf or .svg (outline), .step or .stl (solid), .vtu or .inp
        (finite elements), .html (calculation sheet), .csv or .tsv (table).
    """
    from gearstudy.studies._evaluate.single import evaluate_one

    if not export:
        options.allow_only((), "without --export FILE")
    with stdout_to_stderr():
        design = evaluate_one(task, inputs, export, options)
    if as_json:
        print_json(design.inputs | design.outputs)
    else:
        _print_design(design)
    print_notes(design.notes, as_json=as_json)
    for broken in design.broken:
        logging.getLogger("gearstudy").warning(f"This design is infeasible: it breaks the limit {broken}.")
    if design.export_note:
        print_stderr(f"Wrote {export}. {design.export_note}")


def _print_design(design: "Evaluation") -> None:
    from gearstudy.studies._defaults import show_defaults, show_settings

    if design.verdict:
        print_line(f"{design.verdict}\n")
    unused = design.task.inapplicable(design.inputs)
    inputs = {name: value for name, value in design.inputs.items() if name not in unused}
    if given := show_settings({n: v for n, v in inputs.items() if n not in design.defaults}, design.units):
        print_line(f"Inputs: {given}")
    defaults = {name: value for name, value in inputs.items() if name in design.defaults}
    if shown := show_defaults(defaults, design.units, design.task.key_inputs, design.task.name):
        print_line(f"Defaults: {shown}")
    for group, names in groupby(design.outputs, lambda name: _group(design, name)):
        print_line(f"\n{group}:" if group else "Outputs:")
        print_table((name, _shown(design.outputs[name], design.units[name])) for name in names)


def _group(design: "Evaluation", name: str) -> str:
    declared = design.task.outputs.get(name)
    return declared.group if declared else ""


def _shown(value: object, unit: str) -> str:
    if value is None:
        return "none"
    # A gear's sizes are measured to a micrometre.
    if unit == "mm" and isinstance(value, float) and value >= 100:
        return show_result(value, unit, 6)
    return show_result(value, unit)
