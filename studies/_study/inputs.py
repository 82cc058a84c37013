"""Settles where each input's value comes from: [inputs], the table, [vary], [derive] or its default."""

import math
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.names import check_numeric
from gearstudy.studies._study.plan import Column, Kind
from gearstudy.studies._study.tables import Tables
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.task import Task, both_given

_LARGEST_WHOLE = 2**53


def read_values(
    task: Task[Any, Any], section: Mapping[str, Any], place: str, tables: Tables
) -> dict[str, Any]:
    """The entries of [inputs] or [baseline], parsed and in range."""
    replaceable = {declared.replaces for declared in task.inputs.values()}
    values = {}
    for name, entry in section.items():
        declared = task.input(name, place)
        if isinstance(entry, list | dict) and declared.kind != "any":
            raise InputError(f"{place} {name} takes one value. A list or a range goes under [vary].")
        try:
            value = declared.parse(entry)
            if value is None and name in replaceable:
                continue
            if fault := declared.fault(value):
                raise InputError(fault)
        except InputError as error:
            raise InputError(f"{place} {error}") from None
        values[name] = table_name(declared, value, tables)
    return values


def table_name(declared: Input, value: Any, tables: Tables) -> Any:
    if declared.kind != "table" or value is None:
        return value
    if not isinstance(value, str):
        raise InputError(f"{declared.name} = {value!r} must be the path of a file, in quotes.")
    return tables.add(value, declared) if value.strip() else None


def check_sources(task: Task[Any, Any], sources: Mapping[str, Iterable[str]]) -> None:
    """Each input is given in one place, except that [inputs] stands in for a table's blank cells."""
    place_of: dict[str, str] = {}
    for place, names in sources.items():
        for name in names:
            if name in place_of and (place_of[name], place) != ("[inputs]", "the table"):
                raise InputError(
                    f"{name} is given both in {place_of[name]} and in {place}. Keep one of them."
                )
            place_of[name] = place
    for name, declared in task.inputs.items():
        if declared.required and name not in place_of:
            raise InputError(
                f"{task.name} needs {name}, which has no default. Give it in [inputs] or [vary]."
            )


def check_replacements(task: Task[Any, Any], always: Iterable[str], sometimes: Iterable[str]) -> None:
    """`always` have a value in every row, and `sometimes` are given at least in some."""
    given = {*always, *sometimes}
    for name in always:
        for other in task.replaced_by(name):
            if other in given:
                raise InputError(both_given(name, other))


def order_derived(task: Task[Any, Any], derive: Mapping[str, str]) -> dict[str, str]:
    """[derive], with each entry after those that it uses."""
    for name in derive:
        if task.input(name, "[derive]").kind not in ("real", "whole", "any"):
            raise InputError(f"[derive] {name}: only a number can be derived. Give it in [inputs] or [vary].")
    needs = {
        name: [used for used in Expression(text).names if used in derive] for name, text in derive.items()
    }
    try:
        return {name: Expression(derive[name]).text for name in TopologicalSorter(needs).static_order()}
    except CycleError as error:
        raise InputError(
            f"[derive] goes in a circle: {' -> '.join(error.args[1])}. Give one a value."
        ) from None


def derive_values(
    task: Task[Any, Any], derive: Mapping[str, str], values: Mapping[str, Any], columns: Mapping[str, Column]
) -> dict[str, Any]:
    """The entries of [derive] that `values` alone determine, checked like any fixed input."""
    found: dict[str, Any] = {}
    for name, text in derive.items():
        expression, known = Expression(text), {**values, **found}
        check_numeric(expression.names, columns, f"[derive] {name}")
        if unset := [used for used in expression.names if used in known and known[used] is None]:
            raise InputError(f"[derive] {name} uses {unset[0]}, which is unset. Give {unset[0]} a value.")
        if all(used in known for used in expression.names):
            value = float(expression(known))
            declared = task.inputs[name]
            value = declared.parse(float(snap_whole(value)) if declared.kind == "whole" else value)
            if fault := declared.fault(value) if math.isfinite(value) else "it is not a finite number.":
                raise InputError(f"[derive] {name} = {text!r}: {fault}")
            found[name] = value
    return found


def snap_whole(value: Any) -> Any:
    """2.9 * 10 is 29 teeth, whatever the rounding."""
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(value - np.rint(value)) <= 1e-12 * np.abs(value), np.rint(value), value)


def input_column(declared: Input, samples: Iterable[Any]) -> Column:
    """An input of undeclared type takes the type of the values that the study gives it."""
    given = [value for value in samples if value is not None]
    if any(type(value) is int and abs(value) > _LARGEST_WHOLE for value in given):
        raise InputError(f"{declared.name} is a whole number beyond the limit of 2**53. Give it as text.")
    kind: Kind = "text" if declared.kind in ("table", "any") else declared.kind
    if declared.kind == "any":
        types = {type(value) for value in given}
        if types in ({bool}, {int}):
            kind = "flag" if bool in types else "whole"
        elif types <= {int, float}:
            kind = "real"
        elif types == {list} and all(type(item) in (int, float) for value in given for item in value):
            kind = "array"
    return Column(declared.name, kind, declared.unit, declared.meaning, declared.optional, declared.choices)
