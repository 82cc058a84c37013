"""The views of a bevel root task. Their modules load only when one is asked for."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

from gearstudy.tasks._bevel_root.inputs import BevelInputs
from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.pair import Pair

In = TypeVar("In", bound=BevelInputs)


def bevel_views(geometry: Callable[[In], tuple[Pair, Fillet]]) -> Views[In]:
    def view(name: str) -> Callable[[In], Any]:
        return lambda design: getattr(import_module(f"{__package__}.{name}"), name)(design, *geometry(design))

    return Views(pictures=view("pictures"), solved_mesh=view("solved_mesh"))
