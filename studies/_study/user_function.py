"""A task given as a Python function, as something that can be recognised again and sent to workers."""

import dataclasses
import functools
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from gearstudy.studies._study.user_task import UserTask
from gearstudy.tasks._declare.errors import InputError


@dataclass(frozen=True)
class FunctionTask:
    function: Callable[..., Any]

    @property
    def revision(self) -> str:
        """A hash of the function's code, of the user's functions that it names, and of their constants."""
        return hashlib.sha256("\0".join(_fingerprint(self.function, set())).encode()).hexdigest()

    def load(self) -> UserTask:
        return UserTask(self.function)

    def __reduce__(self) -> tuple[Any, ...]:
        """The user's own modules travel by value, as a worker's node may not have them."""
        from ray import cloudpickle

        registered = cloudpickle.list_registry_pickle_by_value()
        own = [
            m
            for name, m in list(sys.modules.items())
            if _is_users(m) and m.__name__ == name not in registered
        ]
        try:
            for module in own:
                cloudpickle.register_pickle_by_value(module)
            return _restore, (cloudpickle.dumps(self.function),)
        except Exception as error:
            raise InputError(
                f"The task cannot be sent to the workers: {error}. Create that object inside the function, "
                'put the function in a file (task = "model.py:function"), or use workers=0.'
            ) from None
        finally:
            for module in own:
                cloudpickle.unregister_pickle_by_value(module)


def _restore(pickled: bytes) -> FunctionTask:
    import pickle

    return FunctionTask(pickle.loads(pickled))


def _is_users(module: object) -> bool:
    if not isinstance(module, ModuleType):
        return False
    file = str(module.__dict__.get("__file__") or "")
    top = module.__name__.partition(".")[0]
    installed = "-packages" in file or top in sys.stdlib_module_names or top == "gearstudy"
    return top == "__main__" or (file.endswith(".py") and not installed and "/lib/python" not in file)


def _fingerprint(thing: Any, seen: set[int]) -> Iterator[str]:
    if thing is None or isinstance(thing, str | bytes | int | float | np.generic):
        yield repr(thing)
        return
    if id(thing) in seen:
        return
    seen.add(id(thing))
    parts: list[Any] = []
    if isinstance(thing, np.ndarray):
        yield repr(thing.tolist())
    elif isinstance(thing, tuple):
        parts = list(thing)
    elif isinstance(thing, functools.partial):
        parts = [thing.func, *thing.args, *sorted(thing.keywords.items())]
    elif isinstance(thing, list | dict):
        parts = list(thing.items() if isinstance(thing, dict) else thing)
    elif inspect.ismethod(thing):
        parts = [thing.__func__, thing.__self__]
    elif hasattr(thing, "__wrapped__"):
        parts = [thing.__wrapped__]
    elif not _is_users(
        sys.modules.get(getattr(thing, "__module__", None) or "__main__", sys.modules["__main__"])
    ):
        yield getattr(thing, "__qualname__", type(thing).__qualname__)
    elif isinstance(thing, FunctionType):
        yield _source(thing)
        parts = [thing.__defaults__, thing.__kwdefaults__, *_reached(thing)]
    elif isinstance(thing, type):
        parts = [member for member in vars(thing).values() if isinstance(member, FunctionType)]
        if dataclasses.is_dataclass(thing):
            parts = [tuple(field.name for field in dataclasses.fields(thing))]
    elif not isinstance(thing, ModuleType):
        parts = [type(thing), *sorted(getattr(thing, "__dict__", {}).items())]
    for part in parts:
        yield from _fingerprint(part, seen)


def _source(function: FunctionType) -> str:
    """The code's meaning, not its text, which a function typed into a shell does not have."""

    def walk(code: CodeType) -> list[Any]:
        constants = [
            walk(c) if isinstance(c, CodeType) else sorted(map(repr, c)) if isinstance(c, frozenset) else c
            for c in code.co_consts
        ]
        return [code.co_code, code.co_names, code.co_varnames, constants]

    return repr(walk(function.__code__))


def _reached(function: FunctionType) -> Iterator[Any]:
    """What the function names outside itself. Lists and dicts that it may be filling are left out."""
    names: list[str] = []
    codes = [function.__code__]
    while codes:
        code = codes.pop()
        names += code.co_names
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    found += [cell.cell_contents for cell in function.__closure__ or () if "empty" not in repr(cell)]
    found += [vars(m)[name] for m in list(found) if _is_users(m) for name in names if name in vars(m)]
    fills = bool({"append", "extend", "setdefault", "update"} & set(names))
    return (thing for thing in found if not (fills and isinstance(thing, list | dict)))
