"""A sweep's table: one design a row."""

import logging
import re
from collections.abc import Mapping
from dataclasses import dataclass

import pyarrow as pa

from gearstudy.studies._files.delimited import read_delimited
from gearstudy.studies._files.headers import Heading, Names, likeness, mentions, misspells
from gearstudy.studies._files.numbers import is_numeral, read_numbers, share_of_numbers
from gearstudy.studies._files.parquet import parquet_sheet, read_parquet
from gearstudy.studies._files.sheet import PARQUET, Sheet, SheetColumn
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import UNSET, Input

_log = logging.getLogger("gearstudy")
_INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)
# A leading zero or more digits than a number holds: a part number.
_CODE = re.compile(r"0\d+|\d{19,}")
_SAMPLE = 2000


@dataclass(frozen=True)
class DesignTable:
    """`inputs` are in their own units: null for an empty cell, and NaN or the text "unset" for unset."""

    inputs: pa.Table
    labels: pa.Table

    @property
    def rows(self) -> int:
        return int(self.inputs.num_rows)


def read_designs(data: bytes, name: str, inputs: Mapping[str, Input]) -> DesignTable:
    """Reads delimited text or Parquet. The inputs' ranges are not checked."""
    if data.startswith(PARQUET):
        table = read_parquet(data, name)
        sheet = parquet_sheet(table, name, Names(inputs))
    else:
        table, sheet = None, read_delimited(data, name, Names(inputs))
    _check_labels(sheet, inputs)
    values = _inputs(sheet)
    labels = values.select([])
    for index, column in enumerate(sheet.columns):
        if column.heading is None:
            cells = _text(column) if table is None else table.column(index)
            labels = labels.append_column(column.header, cells)
    return DesignTable(values, labels)


def _check_labels(sheet: Sheet, inputs: Mapping[str, Input]) -> None:
    """A misspelt input that passed for a label would leave every design at that input's default."""
    present = {column.heading.declared.name for column in sheet.columns if column.heading}
    seen: set[str] = set()
    for column in (column for column in sheet.columns if column.heading is None):
        header = column.header
        if header.casefold() in seen:
            raise sheet.header_error(f"two columns are named {header[:80]!r}. Remove or rename one.")
        seen.add(header.casefold())
        numeric = share_of_numbers(column.packed[:_SAMPLE].split("\0")) >= 0.5
        absent = [
            n for n in inputs if n not in present and (numeric or inputs[n].kind not in ("real", "whole"))
        ]
        if close := [name for name in absent if misspells(header, name)]:
            guess = max(close, key=lambda name: likeness(header, name))
            raise sheet.header_error(
                f"unknown column {header[:80]!r}. Did you mean {guess!r}? If it is a label, "
                "give it a name less like an input's."
            )
        if numeric and (related := [name for name in absent if mentions(header, name)]):
            _log.warning(
                f"{sheet.header_place}: the column {header[:80]!r} is carried along as a label, and sets no "
                f"input. If it should set {' or '.join(related[:3])}, give it that name."
            )
    if not present:
        raise sheet.header_error(f"no column names an input. Name them from: {', '.join(inputs)}.")


def _inputs(sheet: Sheet) -> pa.Table:
    columns = [(column, column.heading) for column in sheet.columns if column.heading]
    numbers = read_numbers(sheet, [column for column, heading in columns if _numeric(column, heading)])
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


def _text(column: SheetColumn) -> pa.Array:
    return pa.array([cell or None for cell in column.cells()], pa.string())
