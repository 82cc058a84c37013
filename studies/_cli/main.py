"""The `gearstudy` command: its subcommands, and the exit code of each way to end."""

import logging
import os
import sys
from importlib import import_module, metadata

from cyclopts import App, CycloptsError, Parameter

from gearstudy.cluster._spelling import spelling_flags
from gearstudy.cluster._work import THREAD_VARIABLES, ClusterError, ClusterRefused
from gearstudy.studies._cli.output import print_stderr
from gearstudy.studies._run.signals import raise_on_signal

_COMMANDS = {
    "run": "running:run",
    "resume": "running:resume",
    "status": "status:status",
    "eval": "evaluate:evaluate",
    "tasks": "catalogue:tasks",
    "init": "catalogue:init",
    "best": "answers:best",
    "pareto": "answers:pareto",
    "compare": "answers:compare",
    "report": "answers:report",
    "export": "answers:export",
    "submit": "jobs:submit",
    "jobs": "jobs:jobs",
    "logs": "jobs:logs",
    "stop": "jobs:stop",
}


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print_stderr(f"Warning: {record.getMessage()}")


def build_app() -> App:
    app = App(
        name="gearstudy",
        help="Gear-design parameter studies. Start with: gearstudy run root-fillet",
        version=lambda: metadata.version("gearstudy"),
        default_parameter=Parameter(negative=(), show_default=False),
        result_action="return_value",
        suppress_keyboard_interrupt=False,  # Its message says how to go on.
    )
    for order, (name, place) in enumerate(_COMMANDS.items()):
        module, function = place.split(":")
        app.command(
            getattr(import_module(f"gearstudy.studies._cli.{module}"), function), name=name, sort_key=order
        )
    return app


def main(arguments: list[str] | None = None) -> int:
    # Before NumPy loads. Our solves are too small for threads, and a sum's last bit depends on their number.
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    log = logging.getLogger("gearstudy")
    log.handlers, log.propagate = [_Warnings()], False
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        with raise_on_signal(), spelling_flags():
            return _dispatch(arguments)
    except KeyboardInterrupt as interrupt:
        print_stderr(str(interrupt) or "Interrupted.")
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _dispatch(arguments: list[str] | None) -> int:
    from gearstudy.studies._errors import StudyFailed
    from gearstudy.tasks._declare.errors import InputError

    try:
        build_app()(arguments, exit_on_error=False, print_error=False)
        sys.stdout.flush()
    except CycloptsError as error:
        print_stderr(f"Error: {error} See --help.")
        return 2
    except (InputError, StudyFailed, ClusterError) as error:
        print_stderr(f"Error: {error}")
        return 2 if isinstance(error, InputError | ClusterRefused) else 1
    return 0
