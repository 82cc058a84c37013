"""A sweep's table: one design a row."""

import logging
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import pyarrow as pa

from gearstudy.studies._files import checks, exported, tentative
from gearstudy.studies._files.formats import read_sheet
from gearstudy.studies._files.headers import Heading, Names, label_name
from gearstudy.studies._files.numbers import is_numeral, read_numbers
from gearstudy.studies._files.reading import Reading
from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.studies._files.study_context import StudyContext
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import UNSET, Input

_log = logging.getLogger("gearstudy")
_INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)
# A leading zero or more digits than a number holds: a part number.
_CODE = re.compile(r"0\d+|\d{19,}")


@dataclass(frozen=True)
class DesignTable:
    """`inputs` are in their own units: null for an empty cell, and NaN or the text "unset" for unset.

    `readings`, a workbook's `sheet` and the names of the columns let `reread_designs` give the same table.
    """

    inputs: pa.Table
    labels: pa.Table
    readings: tuple[Reading, ...] = ()
    sheet: str | None = None

    @property
    def rows(self) -> int:
        return int(self.inputs.num_rows or self.labels.num_rows)

    def joined(self) -> pa.Table:
        parts = (self.inputs, self.labels)
        return pa.table({name: part[name] for part in parts for name in part.column_names})


def read_designs(
    data: bytes, name: str, inputs: Mapping[str, Input], context: StudyContext | None = None
) -> DesignTable:
    """Reads a table, and decides what each column means. Ranges are not checked."""
    context = context or StudyContext()
    numbers = set(context.numbers) - {*(context.reserved), *(inputs.keys() - set(context.new_inputs))}
    sheet, source = read_sheet(data, name, Names(inputs, context.symbols, context.new_inputs, numbers))
    is_export = exported.is_exported(sheet)
    if is_export:
        sheet = exported.without_results(sheet, context)
    sheet, explained = tentative.settle(sheet, inputs, context)
    if is_export and not context.gives_starts:
        sheet = exported.without_defaults(sheet, inputs, context)
    labels = _name_labels(sheet, inputs, context, numbers, is_export)
    used = [label.header for label in labels if label.is_number]
    checks.check_labels(sheet, inputs, context, [*explained, *used, *(["point"] if is_export else [])])
    if not used and not any(column.heading for column in sheet.columns):
        raise sheet.header_error(f"no column names an input. Name them from: {', '.join(inputs)}.")
    checks.check_units_beside_pitch(sheet, context)
    symbols = [
        Reading(column.header, column.heading.declared.name, column.heading.unit)
        for column in sheet.columns
        if column.heading and column.heading.tentative
    ]
    table = _table(source, sheet, labels, is_export)
    if meanings := [symbol.describe(inputs[symbol.name].unit) for symbol in symbols if not symbol.is_plain]:
        _log.warning(f"{sheet.header_place}: read {', '.join(meanings)}.")
    if not is_export and not context.gives_starts:
        checks.warn_of_empty_cells(sheet, table.inputs, inputs, context)
    unusual = [label for label in labels if label.is_number or label.name != label.header]
    return replace(table, readings=(*symbols, *unusual))


def reread_designs(
    data: bytes,
    name: str,
    inputs: Mapping[str, Input],
    labels: Sequence[str],
    readings: Sequence[Reading],
    title: str | None = None,
) -> DesignTable:
    """The table as a study first read it, whatever the task has gained since.

    `inputs` are those that it gave then, and `labels` the names of its labels.
    """
    settled = {
        r.header: Heading(inputs[r.name], r.unit, tentative=True) for r in readings if r.name in inputs
    }
    unusual = {reading.name: reading for reading in readings if reading.name not in inputs}
    carried = [unusual.get(label, Reading(label, label)) for label in labels]
    numbers = [label.name for label in carried if label.is_number]
    sheet, source = read_sheet(data, name, Names(inputs, numbers=numbers, settled=settled), title)
    only_labels = {label.header for label in carried} - settled.keys()
    columns = [
        c if c.heading and c.heading.declared.name in inputs and c.header not in only_labels else c.as_label()
        for c in sheet.columns
    ]
    sheet = replace(sheet, columns=columns)
    return replace(_table(source, sheet, carried, exported.is_exported(sheet)), readings=tuple(readings))


def _name_labels(
    sheet: Sheet,
    inputs: Mapping[str, Input],
    context: StudyContext,
    numbers: Collection[str],
    is_export: bool,
) -> list[Reading]:
    """The columns that set no input, and those that do but which the study also calls by their header."""
    headers = {column.header for column in sheet.columns}
    served = {column.heading.declared.name for column in sheet.columns if column.heading}
    # A header may be spelt otherwise in an expression, unless that spelling means something else.
    others = {*inputs, *(context.results or ())}
    callable_names = {n for n in numbers if n not in served and (n in headers or n not in others)}
    reserved = {name.casefold() for name in context.reserved}
    labels = []
    for column in sheet.columns:
        header = column.header
        if (name := label_name(header, callable_names)) and (name == header or name not in headers):
            labels.append(Reading(header, name, is_number=True))
        elif column.heading:
            if header in context.texts and header not in served:
                labels.append(Reading(header, header))
        # While a task's outputs are unknown, any label of an export may be one of them.
        elif header.casefold() in reserved or (is_export and context.results is None):
            name = f"table_{header.lower()}"
            while name in {other.lower() for other in headers}:
                name = f"table_{name}"
            labels.append(Reading(header, name, is_number=name in numbers))
            if not is_export:
                _log.warning(
                    f"{sheet.header_place}: the column {header[:80]!r} is carried along as {name}, "
                    f"as the results have a {header.lower()} of their own."
                )
        else:
            labels.append(Reading(header, header))
    return labels


def _table(source: pa.Table | None, sheet: Sheet, labels: Sequence[Reading], is_export: bool) -> DesignTable:
    by_header = {column.header: column for column in sheet.columns}
    headed = [column for column in sheet.columns if column.heading]
    carried = {}
    for label in labels:
        column = by_header[label.header]
        stored = None if source is None else source.column(source.column_names.index(label.header))
        if label.is_number and (stored is None or pa.types.is_string(stored.type)):
            counted = replace(column, heading=Heading(Input(label.name, "real")))
            cells = read_numbers(sheet, [counted], _numeric_columns(headed))[label.name].values
            carried[label.name] = pa.array(cells, from_pandas=True)
        else:
            carried[label.name] = _text(column, is_export and not sheet.title) if stored is None else stored
    values = _inputs(sheet)
    return DesignTable(values, pa.table(carried) if carried else values.select([]), sheet=sheet.title)


def _numeric_columns(columns: Sequence[SheetColumn]) -> list[SheetColumn]:
    return [column for column in columns if column.heading and _numeric(column, column.heading)]


def _inputs(sheet: Sheet) -> pa.Table:
    columns = [(column, column.heading) for column in sheet.columns if column.heading]
    numbers = read_numbers(sheet, _numeric_columns(sheet.columns))
    arrays = {}
    for column, heading in columns:
        declared = heading.declared
        if declared.name not in numbers:
            arrays[declared.name] = _words(sheet, column, declared)
        elif declared.kind == "any" and not heading.unit and _integers(column):
            arrays[declared.name] = pa.array(
                [int(cell) if cell else None for cell in column.cells()], pa.int64()
            )
        else:
            arrays[declared.name] = pa.array(numbers[declared.name].values, mask=numbers[declared.name].empty)
    return pa.table(arrays)


def _numeric(column: SheetColumn, heading: Heading) -> bool:
    if heading.declared.kind != "any":
        return heading.declared.kind in ("real", "whole")
    if column.floats is not None or heading.unit:
        return True
    cells = (cell for cell in set(column.cells()) if cell and cell.lower() != UNSET)
    return all(is_numeral(cell) and not _CODE.fullmatch(cell) for cell in cells)


def _integers(column: SheetColumn) -> bool:
    return column.floats is None and all(map(_INTEGER.fullmatch, set(column.cells()) - {""}))


def _words(sheet: Sheet, column: SheetColumn, declared: Input) -> pa.Array:
    """A column of flags or of text."""
    cells = column.cells()
    distinct = [cell for cell in dict.fromkeys(cells) if cell]
    if declared.kind == "any" and {cell.lower() for cell in distinct} <= {"true", "false"}:
        declared = Input(declared.name, "flag")
    elif declared.kind == "any":
        odd = [cell for cell in distinct if not is_numeral(cell) and cell.lower() != UNSET]
        if 0 < len(odd) <= len(distinct) / 2:
            _log.warning(
                f"{sheet.place(column, cells.index(odd[0]))}: {odd[0][:40]!r} is not a number, so the whole "
                "column is read as text. Correct it, or annotate the input as str."
            )
    read: dict[str, str | bool | None] = {"": None}
    for cell in distinct:
        try:
            value = declared.parse(cell)
        except InputError as error:
            raise sheet.error(column, cell, str(error)) from None
        if value is None and declared.kind == "flag":
            raise sheet.error(column, cell, "a flag must be true or false, or its cell empty.")
        read[cell] = UNSET if value is None else value
    return pa.array([read[cell] for cell in cells], pa.bool_() if declared.kind == "flag" else pa.string())


def _text(column: SheetColumn, is_export: bool) -> pa.Array:
    # An export to CSV puts an apostrophe before what a spreadsheet would change.
    cells = [cell.removeprefix("'") for cell in column.cells()] if is_export else column.cells()
    return pa.array([cell or None for cell in cells], pa.string())
