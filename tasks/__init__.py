"""The engineering: pure functions from named inputs to named outputs.

>>> from gearstudy.tasks import root_stress
>>> stress = root_stress(teeth=24).tension

`help(root_stress)` lists a task's inputs and outputs. To give a task of your own ranges, limits and pictures,
see `help(Task)`.
"""

# Editors and type checkers read __init__.pyi in place of this file. `make reference` writes it.

from gearstudy.tasks import _registry
from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.fields import choice, integer, number, output
from gearstudy.tasks._declare.markers import Unit, vectorized
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._declare.views import Line, Picture, Views

__all__ = [
    "InputError",
    "InvalidDesign",
    "Line",
    "Picture",
    "Task",
    "Unit",
    "Views",
    "choice",
    "integer",
    "number",
    "output",
    "vectorized",
]
__all__ += [name.replace("-", "_") for name in _registry.TASKS]


def __getattr__(name: str) -> object:
    # A task loads on first use, so that one evaluation does not pay for every solver's imports.
    if name in __all__:
        return _registry.load(name.replace("_", "-"))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
