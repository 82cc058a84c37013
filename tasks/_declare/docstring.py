"""A task's docstring, in NumPy's style, made from its declarations."""

import textwrap
from collections.abc import Collection, Sequence

from gearstudy.tasks._declare.fields import Input, Output

_TYPES = {
    "real": "float",
    "whole": "int",
    "flag": "bool",
    "text": "str",
    "table": "dict or data frame",
    "array": "ndarray",
    "any": "object",
}
_WIDTH = 96
_QUANTITIES = 'A number is in the unit that is shown. Text gives another unit, such as "0.5 in".'
_ARRAYS = (
    "Any input but a table may be an array. Arrays are broadcast, and every output is then an array. "
    "An invalid design gets NaN, and its cause in the output `message`."
)
_RAISES = """\
InvalidDesign
    If an input is out of range, or the design cannot exist.
InputError
    If a name is unknown, or a value has the wrong type or unit."""


def task_docstring(
    summary: str, inputs: Collection[Input], outputs: Collection[Output], limits: Sequence[str], arrays: bool
) -> str:
    usage = f"{_QUANTITIES} {_ARRAYS}" if arrays else _QUANTITIES
    parts = [
        _wrap(f"{summary.rstrip('.')}."),
        _wrap(usage),
        _section("Parameters", [_parameter(declared) for declared in inputs]),
        _section("Returns", [_attribute(declared) for declared in outputs]),
        _section("Raises", [_RAISES]),
    ]
    notes = [_wrap("The outputs are the attributes of one dataclass.")]
    if limits:
        notes.append(_wrap("A call does not enforce these limits. A study calls a design feasible only if:"))
        notes += ["", *(f"- ``{limit}``" for limit in limits)]
    return "\n\n".join([*parts, _section("Notes", notes)])


def meaning_and_unit(declared: Input | Output) -> str:
    # Not capitalised, as a meaning may begin with a symbol.
    return f"{declared.meaning}. Unit: {declared.unit}." if declared.unit else f"{declared.meaning}."


def _parameter(declared: Input) -> str:
    kind = _TYPES[declared.kind]
    if declared.choices:
        kind = "{" + ", ".join(map(repr, declared.choices)) + "}"
    elif declared.kind == "real" and declared.unit:
        kind = "float or str"
    default = "optional" if declared.default is None else f"default {declared.default!r}"
    sentences = [meaning_and_unit(declared)]
    if declared.range and not declared.choices:
        sentences.append(f"Range: {declared.range}.")
    if declared.pitch:
        sentences.append('It also takes a diametral pitch, such as "10 DP".')
    if declared.columns:
        sentences.append(f"Columns: {', '.join(column.name for column in declared.columns)}.")
    if declared.replaces:
        sentences.append(f"Replaces `{declared.replaces}`.")
    if declared.needs:
        sentences.append(f"Needs `{declared.needs}`.")
    if declared.applies:
        sentences.append(f"Applies only when {declared.applies}.")
    return _entry(f"{declared.name} : {kind}, {default}", " ".join(sentences))


def _attribute(declared: Output) -> str:
    kind = _TYPES[declared.kind]
    if declared.optional:
        kind += " or None"
    return _entry(f"{declared.name} : {kind}", meaning_and_unit(declared))


def _entry(heading: str, text: str) -> str:
    return f"{heading}\n{_wrap(text, indent='    ')}"


def _section(title: str, entries: Sequence[str]) -> str:
    return "\n".join([title, "-" * len(title), *entries])


def _wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )
