"""Settles where each input's value comes from: [inputs], the table, [vary], [derive] or its default."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pyarrow as pa

from gearstudy.studies._study.plan import Axis, Column, Kind
from gearstudy.studies._study.tables import TableFiles
from gearstudy.studies._user_code.user_task import is_plain
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.task import Task, both_given

_LARGEST_INTEGER = 2**53
# "replaced in some rows": `load`, where a table gives a torque in some rows only.
Origin = Literal["default", "replaced", "given", "table", "varied", "derived", "replaced in some rows"]


@dataclass(frozen=True)
class Setting:
    """Where one input's value comes from.

    `value` is the fixed value, or the one that stands in for a blank cell. `kinds` are those of the values
    that the rows give it. It `is_set` if it is stated to have a value in every row.
    """

    origin: Origin
    value: Any = None
    kinds: frozenset[Kind] = frozenset()
    is_set: bool = False

    @property
    def is_fixed(self) -> bool:
        return self.origin in ("default", "replaced", "given")

    @property
    def has_fallback(self) -> bool:
        return self.origin in ("table", "replaced in some rows")


Settings = dict[str, Setting]
DERIVED = Setting("derived", kinds=frozenset(["real"]), is_set=True)


def read_settings(
    task: Task[Any, Any], section: Mapping[str, Any], place: str, tables: TableFiles
) -> Settings:
    """The entries of a section such as [inputs], parsed and in range."""
    replaceable = {declared.replaces for declared in task.inputs.values()}
    settings = {}
    for name, entry in section.items():
        declared = task.input(name, place.removesuffix(":"))
        if isinstance(entry, list | dict) and declared.kind != "any":
            raise InputError(f"{place} {name} takes one value. A list or a range goes under [vary].")
        try:
            value = declared.parse(entry)
            if value is None and name in replaceable and not declared.optional:
                continue
            if fault := declared.fault(value):
                raise InputError(fault)
        except InputError as error:
            raise InputError(f"{place} {error}") from None
        settings[name] = Setting("given", table_name(declared, value, tables), is_set=value is not None)
    return settings


def table_name(declared: Input, value: Any, tables: TableFiles) -> Any:
    if declared.kind != "table" or value is None:
        return value
    if not isinstance(value, str):
        raise InputError(f"{declared.name} = {value!r} must be the path of a file, in quotes.")
    return tables.add(value, declared) if value.strip() else None


def row_settings(
    task: Task[Any, Any], given: Settings, table: Iterable[pa.Field], vary: Iterable[Axis]
) -> Settings:
    """Those of the inputs that the table's columns and [vary] give."""
    settings = {}
    for field in table:
        fallback = given[field.name].value if field.name in given else _default(task.inputs[field.name])
        settings[field.name] = Setting("table", fallback, frozenset([cell_kind(field.type)]))
    for axis in vary:
        in_range: Kind = "whole" if axis.whole else "real"
        kinds = _kinds(axis.name, axis.values) if axis.values else {in_range}
        settings[axis.name] = Setting("varied", kinds=frozenset(kinds), is_set=None not in axis.values)
    return settings


def check_given_once(sections: Mapping[str, Iterable[str]]) -> None:
    """Each input is given in one place, except that [inputs] stands in for a table's blank cells."""
    place_of: dict[str, str] = {}
    for place, names in sections.items():
        for name in names:
            if name in place_of and (place_of[name], place) != ("[inputs]", "the table"):
                raise InputError(
                    f"{name} is given both in {place_of[name]} and in {place}. Keep one of them."
                )
            place_of[name] = place


def check_consistent(task: Task[Any, Any], stated: Settings) -> None:
    """No input is missing, and none is given beside one that it replaces."""
    if name := first_missing(task, stated):
        raise InputError(f"{task.name} needs {name}, which has no default. Give it in [inputs] or [vary].")
    always = [name for name, setting in stated.items() if setting.is_set]
    for name in always:
        for other in task.replaced_by(name):
            if other in always or (other in stated and stated[other].origin == "table"):
                raise InputError(both_given(name, other))
    task.check_needs([name for name, setting in stated.items() if setting.is_set or not setting.is_fixed])


def first_missing(task: Task[Any, Any], stated: Settings) -> str | None:
    return next(
        (name for name, declared in task.inputs.items() if declared.required and name not in stated), None
    )


def overridden(task: Task[Any, Any], stated: Settings, changes: Settings) -> Settings:
    excluded = excluded_by(task, changes)
    return {name: setting for name, setting in stated.items() if name not in excluded} | changes


def excluded_by(task: Task[Any, Any], changes: Settings) -> set[str]:
    """A change also takes the place of its alternatives, as a torque does of a load."""
    return {other for name, change in changes.items() if change.is_set for other in task.alternatives(name)}


def completed(task: Task[Any, Any], stated: Settings) -> Settings:
    """With the inputs that are replaced or at their defaults. A default that no column holds is left out."""
    replaced = task.replaced([name for name, setting in stated.items() if setting.is_set])
    sometimes = [name for name, setting in stated.items() if not setting.is_set and not setting.is_fixed]
    replaced_in_rows = {other for name in sometimes for other in task.replaced_by(name)}
    settings = {}
    for name, declared in task.inputs.items():
        setting = stated.get(name, Setting("default", _default(declared)))
        if setting.is_fixed and name in replaced:
            setting = Setting("replaced")
        if setting.is_fixed and name in replaced_in_rows:
            setting = Setting("replaced in some rows", setting.value)
        if setting.origin != "default" or is_plain(declared.default):
            settings[name] = setting
    return settings


def input_column(declared: Input, settings: Iterable[Setting]) -> Column:
    """An input of undeclared type takes the type of the values that the study gives it."""
    kinds: set[Kind] = set()
    for setting in settings:
        kinds |= setting.kinds | _kinds(declared.name, [setting.value])
    kind: Kind
    if declared.kind != "any":
        kind = "text" if declared.kind == "table" else declared.kind
    elif len(kinds) == 1:
        kind = kinds.pop()
    else:
        kind = "real" if kinds <= {"whole", "real"} else "text"
    return Column(declared.name, kind, declared.unit, declared.meaning, declared.optional, declared.choices)


def cell_kind(arrow_type: pa.DataType) -> Kind:
    if pa.types.is_integer(arrow_type):
        return "whole"
    if pa.types.is_floating(arrow_type):
        return "real"
    return "flag" if pa.types.is_boolean(arrow_type) else "text"


def _default(declared: Input) -> Any:
    return declared.default if is_plain(declared.default) else None


def _kinds(name: str, values: Iterable[Any]) -> set[Kind]:
    by_type: dict[type, Kind] = {bool: "flag", int: "whole", float: "real"}
    kinds: set[Kind] = set()
    for value in values:
        if type(value) is int and abs(value) > _LARGEST_INTEGER:
            raise InputError(f"{name} is a whole number beyond the limit of 2**53. Give it as text.")
        if type(value) is list and all(type(item) in (int, float) for item in value):
            kinds.add("array")
        elif value is not None:
            kinds.add(by_type.get(type(value), "text"))
    return kinds
