"""Recognises a user's function again: by its code, and by the content of all that it names outside itself.

Each value has a digest of its own, under a path such as `STEEL['modulus']`. So a change can be named, and
the values that evaluations are seen to change can be left out of a comparison.
"""

import copyreg
import dataclasses
import functools
import hashlib
import inspect
import io
import os
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from types import BuiltinFunctionType, CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from gearstudy.tasks._declare.task import Task

# A container with more entries, or deeper in, has one digest for all that it holds.
_MOST_ENTRIES = 100
_MOST_DEPTH = 8
_ATOMS = (type(None), bool, int, float, complex, str, bytes, range, type(...))
# What Python, `dataclass`, `abc` and `enum` add to a class. Some of it appears only when the class is used.
_CLASS_MACHINERY = ("__", "_abc_", "_value2member_map_", "_member_map_", "_hashable_values_")

# What a value is, and its parts by the suffix that leads to each.
Parts = tuple[str | bytes, Mapping[str, Any]]


class Fingerprint:
    """`digests` are by path. `unhashable` gives the type of each value whose content cannot be read."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.digests: dict[str, str] = {}
        self.unhashable: dict[str, str] = {}
        # Each object is kept alive with its path, or another could get its id.
        self._seen: dict[int, tuple[Any, str]] = {}
        self._add(function, "", 0)

    @property
    def revision(self) -> str:
        return hashlib.sha256(_encode(repr(sorted(self.digests.items())))).hexdigest()

    def _add(self, value: Any, path: str, depth: int) -> None:
        if id(value) in self._seen:
            self._add_again(value, path)
            return
        if not isinstance(value, (*_ATOMS, tuple, frozenset, np.generic)) and not _is_installed(value):
            self._seen[id(value)] = value, path
        kind, parts = self._parts(value, path)
        is_code = isinstance(value, FunctionType | type | ModuleType)
        is_sequence = type(value) in (list, tuple, set, frozenset)
        if not is_code and (is_sequence or len(parts) > _MOST_ENTRIES or depth >= _MOST_DEPTH):
            self.digests[path] = _digest(self._words(value, path))
            return
        # Not a function's names: an evaluation that makes a new global must not pass for one of new code.
        self.digests[path] = _digest([kind] if isinstance(value, FunctionType) else [kind, *parts])
        for suffix, part in parts.items():
            self._add(part, path + suffix, 0 if is_code else depth + 1)

    def _add_again(self, value: Any, path: str) -> None:
        """Data counts as a copy would, so that an evaluation which only takes a reference changes nothing."""
        first = self._seen[id(value)][1]
        below = (f"{first}.", f"{first}[")
        found = [known for known in self.digests if known == first or known.startswith(below)]
        if isinstance(value, FunctionType | type) or path.startswith(below) or len(found) > _MOST_ENTRIES:
            self.digests[path] = _digest([f"the same as {first}"])
        else:
            self.digests |= {path + known.removeprefix(first): self.digests[known] for known in found}

    def _words(self, value: Any, path: str) -> Iterator[str | bytes]:
        """All that `value` holds, with no recursion, since a linked structure may be very deep."""
        seen: dict[int, tuple[Any, int]] = {}
        waiting = [value]
        while waiting:
            value = waiting.pop()
            if type(value) in _ATOMS:
                yield repr(value)
            elif id(value) in seen:
                yield f"the object {seen[id(value)][1]} again"
            elif _is_users_code(value) and path:
                # Under a path of its own, so that a cache of that function does not hide the whole list.
                seen[id(value)] = value, len(seen)
                self._add(value, f"{path}<{len(seen)}>", 0)
            else:
                if not isinstance(value, tuple | frozenset | np.generic):
                    seen[id(value)] = value, len(seen)
                if type(value) in (list, tuple):
                    yield f"{type(value).__name__} of {len(value)}"
                    waiting += value
                else:
                    kind, parts = self._parts(value, path)
                    yield from (kind, repr(list(parts)))
                    waiting += parts.values()

    def _parts(self, value: Any, path: str) -> Parts:
        try:
            return _parts(value)
        except Exception:
            self.unhashable[path] = type(value).__name__
            return type(value).__qualname__, {}


def changed_paths(
    before: Mapping[str, str], after: Mapping[str, str], ignored: Collection[str] = ()
) -> list[str]:
    """A path that only one side has shows as a change of its container."""
    return [path for path in before if after.get(path, before[path]) != before[path] and path not in ignored]


def show_path(path: str) -> str:
    """As the user would write it."""
    for internal in (".__class__", ".__args__", ".__state__", "()"):
        path = path.replace(internal, "")
    return path.removeprefix(".").removesuffix("=") or "its code"


def is_users(module: object) -> bool:
    if not isinstance(module, ModuleType):
        return False
    file = str(module.__dict__.get("__file__") or "")
    top = module.__name__.partition(".")[0]
    installed = "-packages" in file or top in sys.stdlib_module_names or top == "gearstudy"
    return top == "__main__" or (file.endswith(".py") and not installed and "/lib/python" not in file)


def _is_users_code(value: Any) -> bool:
    if isinstance(value, FunctionType):
        # Not `__module__`, which a decorator copies from the function that it wraps.
        module = value.__globals__.get("__name__")
    elif isinstance(value, type):
        module = value.__module__
    else:
        return False
    return is_users(sys.modules.get(module or "__main__", sys.modules["__main__"]))


def _is_installed(value: Any) -> bool:
    is_code = isinstance(value, FunctionType | type | BuiltinFunctionType)
    return isinstance(value, np.dtype) or (is_code and not _is_users_code(value))


def _parts(value: Any) -> Parts:
    """Raises if the content cannot be read."""
    kind = type(value)
    if kind in _ATOMS or isinstance(value, np.generic | np.dtype):
        return repr(value), {}
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value)), {}
    if kind in (list, tuple):
        return kind.__name__, {"[:]": tuple(value)}
    if isinstance(value, set | frozenset):
        return "set", {"[:]": tuple(sorted(value, key=_content_digest))}
    if kind in (dict, MappingProxyType):
        return "dict", _entries(value)
    if kind in (np.ndarray, np.memmap):
        if value.dtype.hasobject:
            return repr(value.shape), {"[:]": tuple(value.ravel().tolist())}
        return _digest([repr((value.shape, value.dtype)), value.tobytes()]), {}
    if kind in (bytearray, memoryview):
        return bytes(value), {}
    if isinstance(value, ModuleType):
        return value.__name__, {}
    if isinstance(value, FunctionType | type):
        return _code_parts(value)
    if isinstance(value, Task) and value.is_builtin:
        return f"{value.name}, revision {value.revision}", {}
    if isinstance(value, io.IOBase) and not value.readable():
        return "a file that is only written to", {}
    return _wrapper_parts(value) or _frame_parts(value) or _object_parts(value)


def _entries(mapping: Mapping[Any, Any]) -> dict[str, Any]:
    return {
        f"[{repr(key) if type(key) in _ATOMS else _content_digest(key)}]": value
        for key, value in list(mapping.items())
    }


def _code_parts(value: FunctionType | type) -> Parts:
    if isinstance(value, type):
        if not _is_users_code(value):
            return value.__qualname__, {}
        members = {f".{name}": member for name, member in vars(value).items() if _is_written(name, member)}
        fields = repr(list(getattr(value, "__annotations__", ())))
        return fields, {".__bases__": value.__bases__, **members}
    if not _is_users_code(value):
        # A library's decorator or factory keeps what it was given in the function's closure.
        if hasattr(value, "__wrapped__"):
            return value.__qualname__, {"()": value.__wrapped__}
        return f"{value.__module__}.{value.__qualname__}", _closure(value)
    code = value.__code__
    positional = code.co_varnames[: code.co_argcount]
    defaults = dict(zip(positional[::-1], (value.__defaults__ or ())[::-1], strict=False))
    defaults |= value.__kwdefaults__ or {}
    parts = {f".{name}=": default for name, default in defaults.items()} | _named_outside(value)
    parts[".__dict__"] = {name: item for name, item in vars(value).items() if not name.startswith("__")}
    return _meaning(code), parts


def _is_written(name: str, member: Any) -> bool:
    if isinstance(member, FunctionType):
        generated = inspect.unwrap(member).__code__.co_filename == "<string>" and name.startswith("__")
        return not generated
    return not name.startswith(_CLASS_MACHINERY) and not inspect.ismemberdescriptor(member)


def _meaning(code: CodeType) -> str:
    """Not its text, which a function typed into a shell does not have."""
    constants = [
        _meaning(c) if isinstance(c, CodeType) else sorted(map(repr, c)) if isinstance(c, frozenset) else c
        for c in code.co_consts
    ]
    return repr([code.co_code, code.co_names, code.co_varnames, constants])


def _closure(function: FunctionType) -> dict[str, Any]:
    found = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # The cell is empty.
            found[f".{name}"] = cell.cell_contents
    return found


def _named_outside(function: FunctionType) -> dict[str, Any]:
    """Its globals and closure, and what it names in the user's own modules."""
    codes = [function.__code__]
    for code in codes:
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    names = dict.fromkeys(name for code in codes for name in code.co_names)
    found = {f".{name}": function.__globals__[name] for name in names if name in function.__globals__}
    found |= _closure(function)
    modules = [(path, value) for path, value in found.items() if is_users(value)]
    for path, module in modules:
        for name in names:
            if name in vars(module):
                value = found[f"{path}.{name}"] = vars(module)[name]
                if is_users(value) and all(value is not other for _, other in modules):
                    modules.append((f"{path}.{name}", value))
    return found


def _wrapper_parts(value: Any) -> Parts | None:
    if isinstance(value, functools.partial):
        return "partial", {"()": value.func, ".args": value.args, ".keywords": value.keywords}
    if inspect.ismethod(value):
        return "method", {"()": value.__func__, ".self": value.__self__}
    if isinstance(value, property):
        return "property", {"()": value.fget}
    if isinstance(value, functools.cached_property):
        return "property", {"()": value.func}
    if isinstance(value, staticmethod | classmethod) or hasattr(type(value), "cache_info"):
        return "wrapper", {"()": value.__wrapped__}
    if isinstance(value, dataclasses.Field) or inspect.isdatadescriptor(value):
        return type(value).__qualname__, {}
    return None


def _frame_parts(value: Any) -> Parts | None:
    """Tables by their cells: how pandas, polars and Arrow lay them out in memory may change with use."""
    library, kind = type(value).__module__.partition(".")[0], type(value).__name__
    if library == "pandas" and kind == "DataFrame":
        columns = {f"[{name!r}]": value.iloc[:, place] for place, name in enumerate(value.columns)}
        if len(columns) < len(value.columns):
            return repr(list(value.columns)), {".values": value.to_numpy(), ".index": value.index}
        return kind, {".index": value.index, ".attrs": value.attrs, **columns}
    if library == "pandas" and (kind == "Series" or kind.endswith("Index")):
        labels = np.asarray(value.index) if kind == "Series" else list(value.names)
        return _content_digest((str(value.dtype), labels, np.asarray(value))), {}
    if library == "polars" and kind == "DataFrame":
        return kind, _entries(value.to_dict(as_series=False))
    if library == "pyarrow" and kind in ("Table", "RecordBatch"):
        return kind, _entries(value.to_pydict())
    return None


def _object_parts(value: Any) -> Parts:
    """Any other object, as pickle would rebuild it."""
    registered = copyreg.dispatch_table.get(type(value))
    try:
        reduced: Any = registered(value) if registered else value.__reduce_ex__(4)
    except Exception:
        # A user's class may refuse to be pickled. One of a library may keep its content out of sight.
        if not _is_users_code(type(value)):
            raise
        reduced = (None, (), vars(value))
    if isinstance(reduced, str):
        return reduced, {}
    padded: list[Any] = [*tuple(reduced), None, None, None]
    _, arguments, state, items, entries, *_ = padded
    parts = {".__class__": type(value), ".__args__": tuple(a for a in arguments if a is not type(value))}
    if isinstance(state, dict):
        parts |= {f".{name}": state[name] for name in sorted(state, key=str)}
    elif state is not None:
        parts[".__state__"] = state
    if items is not None:
        parts["[:]"] = tuple(items)
    return "object", parts | _entries(dict(entries or ()))


def _content_digest(value: Any) -> str:
    return repr(value) if type(value) in _ATOMS else Fingerprint(value).revision[:16]


def _digest(words: Iterator[str | bytes] | list[str | bytes]) -> str:
    digest = hashlib.sha256()
    for word in words:
        digest.update(_encode(word) + b"\0")
    return digest.hexdigest()[:16]


def _encode(word: str | bytes) -> bytes:
    return word if isinstance(word, bytes) else word.encode(errors="backslashreplace")
