"""The views of a root task. Their modules load only when one is asked for."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, TypeVar

from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.pair import Pair

In = TypeVar("In", bound=SpurInputs)
AnyIn = TypeVar("AnyIn")


def spur_views(geometry: Callable[[In], tuple[Pair, Fillet]]) -> Views[In]:
    return lazy_views("_spur_root", ("pictures", "drawing", "solved_mesh", "plane_model"), geometry)


def lazy_views(
    package: str, names: Sequence[str], geometry: Callable[[AnyIn], tuple[Pair, Fillet]]
) -> Views[AnyIn]:
    """Each view is a function of (design, pair, fillet), in the package's module of its own name."""

    def view(name: str) -> Callable[[AnyIn], Any]:
        module = f"gearstudy.tasks.{package}.{name}"
        return lambda design: getattr(import_module(module), name)(design, *geometry(design))

    return Views(**{name: view(name) for name in names})
