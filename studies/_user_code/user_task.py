"""A user's plain function as a task: its inputs come from its signature, its outputs from its annotations."""

import copy
import dataclasses
import inspect
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NotRequired, Required, Union, get_args, get_origin, is_typeddict

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.fields import Input, InputKind, Output, OutputKind
from gearstudy.tasks._declare.markers import VECTORIZED, Unit
from gearstudy.tasks._declare.task import Task

_KINDS: dict[Any, Any] = {float: "real", int: "whole", bool: "flag", str: "text"}
_ELEMENT_KINDS = {"f": "real", "i": "whole", "u": "whole", "b": "flag", "U": "text"}


@dataclasses.dataclass
class _Undeclared:
    pass


class OutOfRange(InvalidDesign):
    """Designs of a block that a whole-array function must not be given, with the cause for each row."""

    def __init__(self, causes: dict[int, str]) -> None:
        super().__init__()
        self.causes = causes


class UserTask(Task[Any, Any]):
    """`outputs` is empty unless annotations give them all; `output_units` holds what they do say."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function_name(function), "", function, _Undeclared, _Undeclared, revision=0)
        self._function = function
        self._arrays: set[str] = set()
        self.vectorized = any(
            getattr(f, VECTORIZED, False) for f in (function, getattr(function, "func", None))
        )
        try:
            signature = inspect.signature(function)
        except (TypeError, ValueError):
            raise InputError(
                f"The arguments of {self.name} cannot be told. Wrap it in a plain function."
            ) from None
        if inspect.iscoroutinefunction(function) or inspect.isgeneratorfunction(function):
            raise InputError(f"{self.name} must be a plain function, not async or a generator.")
        inner = inspect.unwrap(getattr(function, "func", function))
        names = getattr(inner, "__globals__", None) or _module_names(inner)
        self._takes_any = any(p.kind is p.VAR_KEYWORD for p in signature.parameters.values())
        for parameter in signature.parameters.values():
            if parameter.kind is parameter.POSITIONAL_ONLY:
                raise InputError(
                    f"{self.name} takes {parameter.name} by position only. Remove the / after it."
                )
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
                hint = _read_hint(parameter.annotation, names)
                self.inputs[parameter.name] = _input(parameter, hint)
                self._arrays |= {parameter.name} if hint.numpy else set()
        # Defaults that no column can hold. Their null in a row stands for the function's own value.
        self._unstored = {name for name, declared in self.inputs.items() if not is_plain(declared.default)}
        hints = _returned_hints(_evaluated(signature.return_annotation, names), names)
        self.output_units = {name: hint.unit for name, hint in hints.items()}
        kinds = {name: hint.output_kind(self.vectorized) for name, hint in hints.items()}
        if all(kinds.values()):
            self.outputs = {
                name: Output(name, kind, hints[name].unit, optional=hints[name].optional)
                for name, kind in kinds.items()
                if kind
            }

    def compute_batch(
        self, fixed: Mapping[str, Any], varied: Mapping[str, Any], count: int
    ) -> tuple[Any, dict[int, str]]:
        if not self.vectorized:
            return self._call(self.check(self._stated({**fixed, **varied}))), {}
        causes: dict[int, str] = {}
        for name, column in varied.items():
            causes = _range_faults(self.inputs[name], column) | causes
        if causes:
            raise OutOfRange(causes)
        arrays = {name: _own_array(self.inputs[name], column) for name, column in varied.items()}
        return self._call({**fixed, **arrays}), {}

    def _call(self, given: dict[str, Any]) -> Any:
        """Each call gets lists of its own, as the function may change them."""
        given = self._stated(given)
        for name, value in given.items():
            if isinstance(value, list | dict):
                given[name] = np.array(value) if name in self._arrays else copy.deepcopy(value)
        return self._function(**given)

    def _stated(self, given: dict[str, Any]) -> dict[str, Any]:
        if not self._unstored:
            return given
        return {
            name: value for name, value in given.items() if value is not None or name not in self._unstored
        }

    def admit(self, names: Iterable[str]) -> None:
        if self._takes_any:
            added = {name: Input(name, "any") for name in names if name not in self.inputs}
            self.inputs |= added
            self.admitted |= set(added)


def as_task(function: Callable[..., Any]) -> Task[Any, Any]:
    """A user's `Task` is one already. A plain function declares what it can by its signature."""
    return function if isinstance(function, Task) and not function.is_builtin else UserTask(function)


def plain_values(column: NDArray[Any], *, integer: bool) -> list[Any]:
    """A column of inputs as Python's own values, with None for unset."""
    values: list[Any] = column.tolist()
    if column.dtype == object:
        return values
    return [None if v != v else int(v) if integer and v.is_integer() else v for v in values]


def _range_faults(declared: Input, column: NDArray[Any]) -> dict[int, str]:
    if column.dtype == object or declared.choices:
        doubtful = np.arange(len(column) if column.ndim == 1 else 0)
    else:
        doubtful = np.flatnonzero(~declared.admits(column))
    values = plain_values(column[doubtful], integer=declared.kind == "whole")
    faults = {value: fault for value in set(values) if (fault := declared.fault(value))}
    rows = zip(doubtful.tolist(), values, strict=True) if faults else ()
    return {row: faults[value] for row, value in rows if value in faults}


def _own_array(declared: Input, column: NDArray[Any]) -> NDArray[Any]:
    """Always a copy: the function may write to its arguments, and the row must still hold the design."""
    if column.dtype == object:
        return column.copy() if None in column else np.array(column.tolist())
    return column.astype(np.int64 if declared.kind == "whole" and not np.isnan(column).any() else float)


@dataclasses.dataclass(frozen=True)
class _Hint:
    kind: InputKind = "any"
    unit: str = ""
    optional: bool = False
    choices: tuple[Any, ...] = ()
    many: bool = False
    numpy: bool = False

    def output_kind(self, vectorized: bool) -> OutputKind | None:
        if self.many:
            # One array from a whole-array task may be a number for each design, or a row of numbers.
            return None if vectorized else "array"
        return None if self.kind in ("any", "table") else self.kind


def _input(parameter: inspect.Parameter, hint: _Hint) -> Input:
    required = parameter.default is parameter.empty
    default = None if required else parameter.default
    default = default.item() if isinstance(default, np.generic) else default
    kind = hint.kind
    if kind == "any" and hint.unit and not isinstance(default, list | tuple | np.ndarray):
        kind = "real"
    pitch = parameter.name.endswith("module") and bool(hint.unit)
    required = required and not hint.optional
    return Input(
        parameter.name, kind, hint.unit, default=default, required=required, choices=hint.choices, pitch=pitch
    )


def _read_hint(annotation: Any, names: Mapping[str, Any]) -> _Hint:
    annotation = _evaluated(annotation, names)
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        hint = _read_hint(arguments[0], names)
        unit = next((mark.symbol for mark in arguments[1:] if isinstance(mark, Unit)), hint.unit)
        return dataclasses.replace(hint, unit=unit)
    if origin in (Required, NotRequired):
        return _read_hint(arguments[0], names)
    if origin in (Union, UnionType):
        others = [argument for argument in arguments if argument is not NoneType]
        hint = _read_hint(others[0], names) if len(others) == 1 else _Hint()
        return dataclasses.replace(hint, optional=NoneType in arguments)
    if origin is Literal:
        kinds = {_KINDS.get(type(choice), "any") for choice in arguments}
        return _Hint(kinds.pop() if len(kinds) == 1 else "any", choices=arguments)
    if (origin or annotation) in (np.ndarray, list, tuple, Sequence) or "NDArray" in repr(origin):
        return _Hint(many=True, numpy=(origin or annotation) not in (list, tuple, Sequence))
    if isinstance(annotation, type) and issubclass(annotation, np.floating | np.integer | np.bool_):
        return _Hint(_ELEMENT_KINDS[np.dtype(annotation).kind])  # type: ignore[arg-type]
    return _Hint(_KINDS.get(annotation, "any") if isinstance(annotation, type) else "any")


def _returned_hints(annotation: Any, names: Mapping[str, Any]) -> dict[str, _Hint]:
    if not isinstance(annotation, type):
        return {}
    if dataclasses.is_dataclass(annotation):
        declared = {field.name: field.type for field in dataclasses.fields(annotation)}
    elif is_typeddict(annotation) or hasattr(annotation, "_fields"):
        declared = dict(getattr(annotation, "__annotations__", {}))
    else:
        return {}
    return {name: _read_hint(hint, {**names, **_module_names(annotation)}) for name, hint in declared.items()}


def _evaluated(annotation: Any, names: Mapping[str, Any]) -> Any:
    """An annotation that the user's module postponed. One that cannot be resolved says nothing."""
    annotation = getattr(annotation, "__forward_arg__", annotation)
    if not isinstance(annotation, str):
        return annotation

    def carrier() -> None: ...

    carrier.__annotations__ = {"hint": annotation}
    try:
        return inspect.get_annotations(carrier, globals=dict(names), eval_str=True)["hint"]
    except Exception:
        return None


def _module_names(thing: Any) -> dict[str, Any]:
    return getattr(sys.modules.get(getattr(thing, "__module__", "")), "__dict__", {})


def function_name(function: Callable[..., Any]) -> str:
    inner = getattr(function, "func", function)
    return getattr(inner, "__name__", type(inner).__name__).strip("<>")


def is_plain(value: Any) -> bool:
    """Whether a default of a user's function survives the manifest as it is. No other becomes a column."""
    return value is None or type(value) in (bool, int, float, str)
