"""The engineering: pure functions from named inputs to named outputs.

>>> from gearstudy.tasks import root_stress
>>> root_stress(teeth=24).tension
"""

from typing import TYPE_CHECKING, Any

from gearstudy.tasks import _registry
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.markers import Unit, vectorized

if TYPE_CHECKING:
    from gearstudy.tasks._declare.task import Task

__all__ = ["InvalidDesign", "Unit", "vectorized"]
__all__ += [name.replace("-", "_") for name in _registry.TASKS]


def __getattr__(name: str) -> "Task[Any, Any]":
    # A task loads on first use, so that one evaluation does not pay for every solver's imports.
    if name in __all__:
        return _registry.load(name.replace("_", "-"))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
