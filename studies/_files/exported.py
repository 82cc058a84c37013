"""The rows of an earlier study as a table of designs."""

import logging
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.studies._files.study_context import StudyContext
from gearstudy.tasks._declare.fields import Input

_log = logging.getLogger("gearstudy")
_BOOKKEEPING = ("status", "message", "feasible", "seconds", "worker", "knee")
# What a task's own column is called when a user's column has its name.
TASK_PREFIX = "task_"


def is_exported(sheet: Sheet) -> bool:
    return {"point", "status", "feasible"} <= {column.header for column in sheet.columns}


def without_results(sheet: Sheet, context: StudyContext) -> Sheet:
    """Without the old results, and without the inputs that the study varies or derives itself."""
    headers = {_name(column) for column in sheet.columns}
    results = {TASK_PREFIX + n if TASK_PREFIX + n in headers else n for n in context.results or ()}
    varied = [name for name, section in context.given.items() if section != "[inputs]" and name in headers]
    dropped = {*_BOOKKEEPING, *results, *varied} - {"point"}
    cases = _cases_of(headers - dropped - context.alternatives.keys(), results, headers)
    note = f", and the study's own {', '.join(varied)} applies" if varied else ""
    if others := [case for case in cases if case not in context.cases]:
        note += f". What its cases set is not used, as this study has no case {', '.join(others[:6])}"
    if not context.gives_starts:
        _log.warning(f"{sheet.name} holds the rows of a study. Its results are computed again{note}.")
    endings = tuple(f"_{case}" for case in (*cases, *context.cases))

    def is_kept(column: SheetColumn) -> bool:
        if _name(column) in dropped:
            return False
        if column.heading:
            # An input that is empty throughout would only be warned of, if it cannot be set here.
            return not column.heading.tentative or not _is_empty(column)
        return not _name(column).endswith(endings)

    return replace(sheet, columns=list(filter(is_kept, sheet.columns)))


def _cases_of(unknown: set[str], results: set[str], headers: set[str]) -> list[str]:
    """The old study's cases: the endings under which results stand, one of them under no other name."""
    found = defaultdict(list)
    for header in sorted(unknown):
        if stems := [name for name in results if header.startswith(f"{name}_")]:
            stem = max(stems, key=len)
            found[header.removeprefix(f"{stem}_")].append(stem)
    return [case for case, stems in found.items() if len(stems) > 1 and not headers.issuperset(stems)]


def without_defaults(sheet: Sheet, inputs: Mapping[str, Input], context: StudyContext) -> Sheet:
    """An export holds every input, but those left at their defaults are no part of its designs."""
    columns = sheet.columns
    at_default = [
        column.header
        for column in columns
        if column.heading
        and _name(column) in inputs
        and _name(column) not in context.given
        and _is_default(column, inputs)
    ]
    # One input always stays, as a table needs one.
    if all(column.heading is None or column.header in at_default for column in columns):
        at_default = at_default[1:]
    return replace(sheet, columns=[column for column in columns if column.header not in at_default])


def _name(column: SheetColumn) -> str:
    """A workbook's headers carry their units: "tension (MPa)"."""
    return column.header.partition(" (")[0]


def _is_empty(column: SheetColumn) -> bool:
    return not any(column.cells()) if column.floats is None else bool(np.isnan(column.floats).all())


def _is_default(column: SheetColumn, inputs: Mapping[str, Input]) -> bool:
    declared = inputs[_name(column)]
    if column.floats is not None:
        return bool((np.isnan(column.floats) | (column.floats == declared.default)).all())
    spellings = {"", str(declared.default), str(declared.default).removesuffix(".0")}
    return not declared.required and set(column.cells()) <= spellings
