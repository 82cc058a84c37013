"""The fingerprint of a function in a folder whose manifest has no `values`. It must never change."""

import dis
import functools
import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from gearstudy.studies._user_code.fingerprint import is_users
from gearstudy.tasks._declare.task import Task

_FILLING = {"append", "extend", "add", "setdefault", "update", "put"}
_VARIABLES = {"LOAD_GLOBAL", "LOAD_DEREF", "LOAD_ATTR"}


def released_fingerprint(function: Callable[..., Any]) -> str:
    return hashlib.sha256("\0".join(_words(function, {})).encode(errors="backslashreplace")).hexdigest()


def _words(thing: Any, seen: dict[int, Any]) -> Iterator[str]:
    """`seen` keeps each object alive, or another could get its id."""
    if thing is None or isinstance(
        thing, str | bytes | int | float | complex | range | np.generic | os.PathLike
    ):
        yield repr(thing)
        return
    if not isinstance(thing, tuple):
        if id(thing) in seen:
            yield f"the object {list(seen).index(id(thing))} again"
            return
        seen[id(thing)] = thing
    parts = _parts(thing)
    yield str(len(parts))
    for part in parts:
        yield from _words(part, seen)


def _parts(thing: Any) -> list[Any]:
    if isinstance(thing, tuple | list | dict):
        return list(thing.items() if isinstance(thing, dict) else thing)
    if isinstance(thing, set | frozenset):
        return sorted(thing, key=repr)
    if isinstance(thing, ModuleType):
        return [thing.__name__]
    if isinstance(thing, functools.partial):
        return [thing.func, *thing.args, *sorted(thing.keywords.items())]
    if inspect.ismethod(thing):
        return [thing.__func__, thing.__self__]
    if isinstance(thing, property | functools.cached_property):
        return [thing.fget if isinstance(thing, property) else thing.func]
    if hasattr(thing, "__wrapped__"):
        return [thing.__wrapped__]
    owner = thing if isinstance(thing, FunctionType | type) else type(thing)
    if not is_users(sys.modules.get(owner.__module__ or "__main__", sys.modules["__main__"])):
        return [getattr(thing, "__qualname__", None) or _content(thing)]
    if isinstance(thing, FunctionType):
        return [_meaning(thing.__code__), thing.__defaults__, thing.__kwdefaults__, *_reached(thing)]
    if isinstance(thing, type):
        members = [(name, member) for name, member in vars(thing).items() if _is_written(name, member)]
        return [*thing.__bases__, tuple(getattr(thing, "__annotations__", ())), *members]
    slots = [getattr(thing, name, None) for name in getattr(thing, "__slots__", ())]
    return [type(thing), *slots, *sorted(getattr(thing, "__dict__", {}).items())]


def _is_written(name: str, member: Any) -> bool:
    """Not what Python or `dataclass` adds to a class."""
    if isinstance(member, FunctionType):
        return inspect.unwrap(member).__code__.co_filename != "<string>" or not name.startswith("__")
    return not name.startswith(("__", "_abc_")) and not inspect.ismemberdescriptor(member)


def _content(thing: Any) -> Any:
    """Of a library's object, such as a data frame or a spline. One that cannot be saved has only its type."""
    if isinstance(thing, Task):  # The finite-element root tasks could not be saved then.
        return type(thing).__qualname__
    with suppress(Exception):
        if not hasattr(thing, "__array__"):
            return hashlib.sha256(pickle.dumps(thing, 4)).hexdigest()
        cells = np.asarray(thing)
        content = repr(cells.tolist()).encode() if cells.dtype == object else cells.tobytes()
        labels = [list(getattr(thing, axis, ())) for axis in ("columns", "index")]
        return repr([cells.shape, str(cells.dtype), labels, hashlib.sha256(content).hexdigest()])
    return type(thing).__qualname__


def _meaning(code: CodeType) -> str:
    """Not its text, which a function typed into a shell does not have."""
    constants = [
        _meaning(c) if isinstance(c, CodeType) else sorted(map(repr, c)) if isinstance(c, frozenset) else c
        for c in code.co_consts
    ]
    return repr([code.co_code, code.co_names, code.co_varnames, constants])


def _reached(function: FunctionType) -> list[Any]:
    """What the function names outside itself, less the logs, caches and counters that it writes to."""
    codes = [function.__code__]
    for code in codes:
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    names = [name for code in codes for name in code.co_names]
    outside = {name: function.__globals__[name] for name in names if name in function.__globals__}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):
            outside[name] = cell.cell_contents
    written = {name for code in codes for name in _written(code)}
    found = list(outside.items())
    found += [
        (name, vars(m)[name]) for m in outside.values() if is_users(m) for name in names if name in vars(m)
    ]
    return [thing for name, thing in found if name not in written or _is_settings(thing)]


def _is_settings(thing: Any) -> bool:
    """A function may also write one entry of a dict whose other entries it reads."""
    if isinstance(thing, dict):
        return len(thing) > 1 and all(isinstance(key, str) for key in thing)
    return isinstance(thing, ModuleType)


def _written(code: CodeType) -> Iterator[str]:
    def start(step: dis.Instruction) -> Any:
        return step.positions and (step.positions.lineno, step.positions.col_offset)

    steps = list(dis.get_instructions(code))
    # In `cache[x] = y`, the store starts where the variable does.
    stores = {start(step) for step in steps if step.opname == "STORE_SUBSCR"}
    for step, following in pairwise(steps):
        fills = following.opname in ("LOAD_METHOD", "LOAD_ATTR") and following.argval in _FILLING
        if step.opname in ("STORE_GLOBAL", "STORE_DEREF") or (
            step.opname in _VARIABLES and (fills or start(step) in stores)
        ):
            yield step.argval
