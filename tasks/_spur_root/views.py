"""The views of a spur root task. Their modules load only when one is asked for."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.pair import Pair

In = TypeVar("In", bound=SpurInputs)


def spur_views(geometry: Callable[[In], tuple[Pair, Fillet]]) -> Views[In]:
    """Each view is a function of (design, pair, fillet), in the module of its own name."""

    def view(name: str) -> Callable[[In], Any]:
        def make(design: In) -> Any:
            return getattr(import_module(f"{__package__}.{name}"), name)(design, *geometry(design))

        return make

    return Views(view("pictures"), view("drawing"), view("solved_mesh"), view("plane_model"))
