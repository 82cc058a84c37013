"""Parameter studies: `run` one, `resume` it, or `load` its results.

>>> from gearstudy.studies import run
>>> stress = run("root-fillet").best()["tension"]

A mistake in a study raises `InputError`, and a study that stops or has no answer raises `StudyFailed`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["InputError", "Results", "StudyFailed", "load", "resume", "run"]

_MODULES = {
    "InputError": "gearstudy.tasks._declare.errors",
    "Results": "gearstudy.studies._results",
    "StudyFailed": "gearstudy.studies._errors",
    "load": "gearstudy.studies._results",
    "resume": "gearstudy.studies._api",
    "run": "gearstudy.studies._api",
}

if TYPE_CHECKING:
    from gearstudy.studies._api import resume, run
    from gearstudy.studies._errors import StudyFailed
    from gearstudy.studies._results import Results, load
    from gearstudy.tasks._declare.errors import InputError
else:
    # Loaded on first use: every command starts through this package, and most need little of it.
    # A type checker must not see this function, or it would accept any misspelt name.
    def __getattr__(name):
        if name in _MODULES:
            return getattr(import_module(_MODULES[name]), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
