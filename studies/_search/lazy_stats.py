"""Imports `cmaes` without scipy.stats, which is slow to load, and which it calls only for discrete inputs."""

import sys
from functools import reduce
from importlib import import_module
from types import ModuleType
from typing import Any

_STATS = "scipy.stats"


class _Deferred:
    """A name in scipy.stats, such as `norm.cdf`, which is looked up when it is called."""

    def __init__(self, *path: str) -> None:
        self._path = path

    def __getattr__(self, name: str) -> "_Deferred":
        if name.startswith("_"):
            raise AttributeError(name)
        return _Deferred(*self._path, name)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        function: Any = reduce(getattr, self._path, import_module(_STATS))
        return function(*arguments, **options)


def import_cmaes() -> ModuleType:
    if _STATS in sys.modules:
        return import_module("cmaes")
    sys.modules[_STATS] = _Deferred()  # type: ignore[assignment]
    try:
        return import_module("cmaes")
    finally:
        del sys.modules[_STATS]
