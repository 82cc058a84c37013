"""Parameter studies: `run` one, `resume` it, or `load` its results.

>>> from gearstudy.studies import run
>>> run("root-fillet").best()["tension"]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearstudy.studies._api import resume, run
    from gearstudy.studies._results import Results, load

__all__ = ["Results", "load", "resume", "run"]


def __getattr__(name: str) -> Any:
    # Loaded on first use: every command starts through this package, and most need little of it.
    if name in __all__:
        return getattr(
            import_module(f"{__name__}.{'_api' if name in ('run', 'resume') else '_results'}"), name
        )
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
