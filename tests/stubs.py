"""Writes tasks/__init__.pyi from the tasks' declarations: `make reference`."""

import ast
import subprocess
import sys
import textwrap
from pathlib import Path

import gearstudy.tasks
from gearstudy.tasks._declare.docstring import meaning_and_unit
from gearstudy.tasks._registry import TASKS, load

STUB = Path(__file__).parent.parent / "tasks/__init__.pyi"

OPENING = """\
# Made from the tasks' declarations by `make reference`. Do not edit.
# ruff: noqa: E501

# An array task's second overload also admits plain numbers, which its first has already taken.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from dataclasses import dataclass
from typing import Any, Generic, Literal, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray
"""

TYPES = """\
class _SupportsArray(Protocol):
    def __array__(self) -> NDArray[Any]: ...

class _Table(Protocol):
    def keys(self) -> Any: ...

_Int: TypeAlias = int | np.integer[Any]
_Quantity: TypeAlias = float | str | np.floating[Any] | np.integer[Any]
_Array: TypeAlias = list[Any] | tuple[Any, ...] | range | _SupportsArray
_Floats: TypeAlias = NDArray[np.float64]

# The types of an array task's outputs, which depend on whether it was called with arrays.
_F = TypeVar("_F")
_I = TypeVar("_I")
_B = TypeVar("_B")
_OptionalF = TypeVar("_OptionalF")
_OptionalI = TypeVar("_OptionalI")
_Message = TypeVar("_Message")
"""

INPUT_TYPES = {"real": "_Quantity", "whole": "_Int", "flag": "bool", "text": "str", "table": "_Table"}
OUTPUT_TYPES = {"real": "float", "whole": "int", "flag": "bool", "text": "str", "array": "_Floats"}
# Each type variable, and what it is for one design and for arrays. Integers become floats, to hold NaN.
VARIABLES = {
    "_F": ("float", "_Floats"),
    "_I": ("int", "_Floats"),
    "_B": ("bool", "NDArray[np.bool_]"),
    "_OptionalF": ("float | None", "_Floats"),
    "_OptionalI": ("int | None", "_Floats"),
    "_Message": ("None", "NDArray[np.object_]"),
}


def docstring(text):
    closing = '\n"""' if "\n" in text else '"""'
    return textwrap.indent('"""' + text.replace("\\", "\\\\") + closing, "    ")


def parameter(task, declared, arrays):
    types = [f"Literal{list(declared.choices)}" if declared.choices else INPUT_TYPES[declared.kind]]
    if arrays and declared.kind != "table":
        types.append("_Array")
    if declared.optional or any(declared.name in task.replaced_by(other) for other in task.inputs):
        types.append("None")
    return f"{declared.name}: {' | '.join(types)} = {declared.default!r}"


def function(task, returns, *, arrays=False, body=" ..."):
    parameters = ", ".join(parameter(task, declared, arrays) for declared in task.inputs.values())
    return f"def {task.name.replace('-', '_')}(*, {parameters}) -> {returns}:{body}"


def output_type(task, declared):
    if task.vectorized:
        letter = {"real": "F", "whole": "I", "flag": "B"}[declared.kind]
        return f"_Optional{letter}" if declared.optional else f"_{letter}"
    return OUTPUT_TYPES[declared.kind] + (" | None" if declared.optional else "")


def section(task):
    result = f"_{task.name.title().replace('-', '')}Result"
    attributes = [(o.name, output_type(task, o), meaning_and_unit(o)) for o in task.outputs.values()]
    body = "\n" + docstring(task.__doc__)
    if task.vectorized:
        attributes.append(("message", "_Message", "Why each design of an array is invalid, or None."))
        used = [variable for variable in VARIABLES if any(variable == kind for _, kind, _ in attributes)]
        one, many = (f"{result}[{', '.join(VARIABLES[variable][i] for variable in used)}]" for i in (0, 1))
        heading = f"class {result}(Generic[{', '.join(used)}]):"
        functions = [
            "@overload",
            function(task, one, body=body),
            "@overload",
            function(task, many, arrays=True),
        ]
    else:
        heading = f"class {result}:"
        functions = [function(task, result, body=body)]
    members = [f"    {name}: {kind}\n{docstring(textwrap.fill(text, 96))}" for name, kind, text in attributes]
    return "\n".join(["@dataclass(frozen=True, kw_only=True)", heading, *members, "", *functions])


def stub():
    """The stub's text, not yet formatted."""
    module = ast.parse(STUB.with_suffix(".py").read_text())
    imports = [
        ast.unparse(node)
        for node in module.body
        if isinstance(node, ast.ImportFrom) and "_declare" in node.module
    ]
    names = sorted(gearstudy.tasks.__all__)
    sections = [section(load(name)) for name in TASKS]
    return "\n".join([OPENING, *imports, "", f"__all__ = {names}", "", TYPES, "\n\n".join(sections)])


if __name__ == "__main__":
    STUB.write_text(stub())
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", STUB], check=True)
