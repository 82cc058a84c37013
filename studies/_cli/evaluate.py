"""`gearstudy eval`: one design, with neither Ray nor Optuna."""

import logging
from pathlib import Path

from gearstudy.studies._cli.output import Json, print_json, print_table, prints_aside, say, tell
from gearstudy.studies._words import show_value


def evaluate(task: str, /, *inputs: str, export: Path | None = None, as_json: Json = False) -> None:
    """Compute one design.

    Parameters
    ----------
    task
        A task (`gearstudy tasks` lists them), or your own as model.py:function.
    inputs
        NAME=VALUE, such as teeth=24 or module="10 DP".
    export
        Also write the design as a .dxf, .svg, .vtu or .inp file.
    """
    from gearstudy.studies._evaluate.single import evaluate_one

    with prints_aside():
        design = evaluate_one(task, inputs, export)
    if as_json:
        print_json(design.inputs | design.outputs)
    else:
        given = {name: value for name, value in design.inputs.items() if name not in design.defaults}
        defaults = {name: design.inputs[name] for name in design.defaults}
        for title, values in (("Inputs", given), ("Defaults", defaults)):
            shown = [
                f"{name}={show_value(v, design.units[name], 10)}"
                for name, v in values.items()
                if v is not None
            ]
            if shown:
                say(f"{title}: {', '.join(shown)}")
        say("Outputs:")
        print_table(
            (name, "none" if value is None else show_value(value, design.units[name]))
            for name, value in design.outputs.items()
        )
    for broken in design.broken:
        logging.getLogger("gearstudy").warning(f"This design is infeasible: it breaks the limit {broken}.")
    if design.export_note:
        tell(f"Wrote {export}. {design.export_note}")
