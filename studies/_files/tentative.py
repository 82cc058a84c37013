"""Settles the columns that set an input only if they can: symbols, shop words, and the names of new inputs.

The first release carried such a column as a label. It stays one wherever it would stop the study.
"""

import logging
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gearstudy.studies._files.headers import is_spelt_out, split_unit
from gearstudy.studies._files.numbers import read_numbers, share_of_numbers
from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.studies._files.study_context import StudyContext
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import UNSET, Booleans, Input

_log = logging.getLogger("gearstudy")


def settle(sheet: Sheet, inputs: Mapping[str, Input], context: StudyContext) -> tuple[Sheet, list[str]]:
    """The sheet with a label for each column that cannot serve, and the headers of those, once warned of."""
    columns = [c if c.heading and c.heading.declared.name in inputs else c.as_label() for c in sheet.columns]
    sheet = replace(sheet, columns=columns)
    # Of two columns for one input, the one that says more comes first.
    tentative = sorted(
        (column for column in columns if column.heading and column.heading.tentative),
        key=lambda column: (-len(split_unit(column.header)[0]), not column.header.islower()),
    )
    serving = {c.heading.declared.name: c for c in columns if c.heading and not c.heading.tentative}
    # Without a column that is sure to be an input, the table never ran, and a fault is worth a stop.
    must_serve = not serving
    causes: dict[str, str] = {}
    for column in tentative:
        assert column.heading
        try:
            cause = _conflict(sheet, column, serving, context) or _why_invalid(
                sheet, column, serving, context
            )
        except InputError as error:
            if must_serve and share_of_numbers(column.cells()) > 0.5:
                raise
            cause = str(error).removeprefix(sheet.name).lstrip(",: ").partition(". ")[0].rstrip(".")
        if cause:
            causes[column.header] = cause
        else:
            serving[column.heading.declared.name] = column
    # One that drops out may take another with it, as `power` does `speed`.
    for _ in tentative:
        for name, column in list(serving.items()):
            if column in tentative and (cause := _why_unused(inputs[name], serving, inputs, context)):
                causes[column.header] = cause
                del serving[name]
    for column in tentative:
        assert column.heading
        if column.header in causes and column.header not in context.numbers:
            _log.warning(
                f"{sheet.header_place}: the column {column.header[:80]!r} stays a label, and does not set "
                f"{column.heading.declared.name}: {causes[column.header]}."
            )
    kept = [c.as_label() if c.header in causes else c for c in columns]
    return replace(sheet, columns=kept), list(causes)


def _conflict(
    sheet: Sheet, column: SheetColumn, serving: Mapping[str, SheetColumn], context: StudyContext
) -> str | None:
    """What else gives this input, or one that excludes it."""
    assert column.heading
    name = column.heading.declared.name
    if name in serving:
        return f"the column {serving[name].header[:80]!r} does"
    if column.header.casefold() != name:
        headers = {other.header.casefold() for other in sheet.columns}
        if name in headers:
            return "another column has that name"
    if name in context.reserved:
        return "[columns] has an entry of that name"
    # As for any input that is named in full, [inputs] stands in for the empty cells.
    if name in context.given and not (
        context.given[name] == "[inputs]" and is_spelt_out(column.header, name)
    ):
        return f"{context.given[name]} does"
    if column.header == name and name in context.texts:
        return "the study compares it with text"
    for other in context.alternatives.get(name, ()):
        if other in context.given:
            return f"{context.given[other]} gives {other}"
        if other in serving and (_filled(column) & _filled(serving[other])).any():
            return f"the column {serving[other].header[:80]!r} gives {other}"
    return None


def _why_invalid(
    sheet: Sheet, column: SheetColumn, serving: Mapping[str, SheetColumn], context: StudyContext
) -> str | None:
    """Why the cells are no values of the input. Raises InputError for one that cannot be read."""
    assert column.heading
    declared = column.heading.declared
    if declared.kind in ("real", "whole"):
        # The decimal mark is settled by all the numbers together.
        beside = [c for c in serving.values() if c.heading and c.heading.declared.kind in ("real", "whole")]
        cells = read_numbers(sheet, [column], beside)[declared.name].values
        cells = cells[~np.isnan(cells)]
        faulty = cells[~declared.admits(cells)].tolist()
        count = len(cells)
    else:
        values = [declared.parse(cell) for cell in set(column.cells()) if cell]
        faulty = [value for value in values if declared.fault(value)]
        count = len(values)
    # One odd row under a symbol is an invalid design, and many are a sign of another meaning.
    allowed = 0 if declared.name in context.new_inputs else count / 2
    return str(declared.fault(faulty[0])).partition(". ")[0] if len(faulty) > allowed else None


def _why_unused(
    declared: Input, serving: Mapping[str, SheetColumn], inputs: Mapping[str, Input], context: StudyContext
) -> str | None:
    """Why a new input has no use here."""
    if declared.name not in context.new_inputs:
        return None
    if (needed := declared.needs) and needed not in context.given:
        if needed not in serving:
            return f"that needs {needed} too"
        if (_filled(serving[declared.name]) & ~_filled(serving[needed])).any():
            return f"that needs {needed} too, in every row"
    defaults = {n: [i.default] for n, i in inputs.items() if n not in serving and n not in context.given}
    if declared.applies and not declared.applies.can_hold(defaults):
        return f"that applies only when {declared.applies}"
    return None


def _filled(column: SheetColumn) -> Booleans:
    if column.floats is not None:
        return ~np.isnan(column.floats)
    return np.array([bool(cell) and cell.lower() != UNSET for cell in column.cells()])
