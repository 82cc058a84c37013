"""Views that load their modules only when one is asked for."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, TypeVar

from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair

AnyIn = TypeVar("AnyIn")


def lazy_views(
    package: str, names: Sequence[str], geometry: Callable[[AnyIn], tuple[Pair, Fillet]]
) -> Views[AnyIn]:
    """Each view is a function of (design, pair, fillet), in the package's module of its own name."""

    def view(name: str) -> Callable[[AnyIn], Any]:
        module = f"gearstudy.tasks.{package}.{name}"
        return lambda design: getattr(import_module(module), name)(design, *geometry(design))

    views: dict[str, Any] = {name: view(name) for name in names}
    return Views(**views)
