"""Tables as the sheets of an Excel workbook. Rows are streamed, so memory does not grow with them."""

import math
import tempfile
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from gearstudy.studies._export.rows import CELL_CHARACTERS, SHEET_ROWS, TOO_LONG, as_strings
from gearstudy.studies._export.target import replacing
from gearstudy.studies._formatting import escape_controls, show_count, show_list
from gearstudy.tasks._declare.errors import InputError

_SHEET_COLUMNS = 16_384
# Excel keeps 15 digits of a number, and would round a longer seed or part number.
_LARGEST_INTEGER = 10**15 - 1
_ROWS_AT_ONCE = 1024
_REMARK_WIDTH, _CHARACTER_PIXELS, _LINE_PIXELS = 110, 7, 20


@dataclass(frozen=True)
class Worksheet:
    """`remarks` go in a text box below the rows, where they disturb no program that reads the cells."""

    name: str
    schema: pa.Schema
    batches: Iterable[pa.RecordBatch]
    remarks: Sequence[str] = ()


class _EveryDigit(float):
    """XlsxWriter formats a number with 16 digits, and a float may need 17."""

    def __format__(self, spec: str) -> str:
        return repr(self)


def write_workbook(sheets: Sequence[Worksheet], path: Path) -> str:
    """Returns a note on what the file holds."""
    if (columns := max(len(sheet.schema) for sheet in sheets)) > _SHEET_COLUMNS:
        raise InputError(
            f"{path}: a sheet holds {_SHEET_COLUMNS:,} columns, and the study has {columns:,}. Export .csv."
        )
    # The sheets are spooled beside the file, as the system's temporary folder may be in memory.
    with replacing(path) as scratch, tempfile.TemporaryDirectory(prefix=".", dir=scratch.parent) as spool:
        writer = _Writer(scratch, spool)
        counts = {sheet.name: writer.add(sheet) for sheet in sheets}
        writer.close()
    contents = [f"{name} ({show_count(rows, 'row')})" for name, rows in counts.items()]
    note = f"Its sheets are {show_list(contents)}."
    if writer.continuations:
        note += (
            f" A sheet holds {SHEET_ROWS - 1:,} rows, so the rest go on in "
            f"{show_list([repr(name) for name in writer.continuations])}."
        )
    if writer.has_cut_cells:
        note += " Arrays and texts too long for a cell are left out."
    return note


class _Writer:
    def __init__(self, path: Path, spool: str) -> None:
        self._book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": spool, "use_zip64": True})
        self._header = self._book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
        # Excel then leaves 007 and =A1 as they are, even when the cell is edited.
        self._text = self._book.add_format({"num_format": "@"})
        self.continuations: list[str] = []
        self.has_cut_cells = False

    def add(self, sheet: Worksheet) -> int:
        """Writes the rows, to further sheets if one is too short, and counts them."""
        rows = _python_rows(sheet.batches)
        total = self._fill(sheet.name, sheet, rows)
        for number in count(2):
            if (first := next(rows, None)) is None:
                break
            self.continuations.append(f"{sheet.name} {number}")
            total += self._fill(self.continuations[-1], sheet, chain([first], rows))
        return total

    def close(self) -> None:
        try:
            self._book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError that it wraps.

    def _fill(self, name: str, sheet: Worksheet, rows: Iterator[tuple[Any, ...]]) -> int:
        target = self._book.add_worksheet(name)
        for column, field in enumerate(sheet.schema):
            unit = (field.metadata or {}).get(b"unit", b"").decode()
            header = f"{field.name} ({unit})" if unit else field.name
            target.set_column(column, column, min(max(len(header) + 4, 12), 50))
            self._write_text(target, 0, column, header, self._header)
        row = 0
        for row, values in enumerate(islice(rows, SHEET_ROWS - 1), start=1):
            for column, value in enumerate(values):
                if value is not None:
                    self._write_cell(target, row, column, value)
        target.freeze_panes(1, 1)
        if row > 1:
            target.autofilter(0, 0, row, len(sheet.schema) - 1)
        if sheet.remarks:
            lines = sum(len(textwrap.wrap(remark, _REMARK_WIDTH)) + 1 for remark in sheet.remarks)
            size = {"width": _REMARK_WIDTH * _CHARACTER_PIXELS, "height": lines * _LINE_PIXELS}
            target.insert_textbox(row + 2, 1, escape_controls("\n\n".join(sheet.remarks)), size)
        return row

    def _write_cell(self, target: Any, row: int, column: int, value: Any) -> None:
        kind = type(value)
        if kind is float and math.isfinite(value):
            target.write_number(row, column, _EveryDigit(value))
        elif kind is bool:
            target.write_boolean(row, column, value)
        elif kind is int and abs(value) <= _LARGEST_INTEGER:
            target.write_number(row, column, value)
        else:
            self._write_text(target, row, column, str(value), self._text)

    def _write_text(self, target: Any, row: int, column: int, text: str, style: Any) -> None:
        # Excel counts UTF-16 units.
        if len(text.encode("utf-16-le")) > 2 * CELL_CHARACTERS:
            self.has_cut_cells = True
            text = TOO_LONG
        target.write_string(row, column, text, style)


def _python_rows(batches: Iterable[pa.RecordBatch]) -> Iterator[tuple[Any, ...]]:
    for batch in batches:
        for start in range(0, batch.num_rows, _ROWS_AT_ONCE):
            columns = batch.slice(start, _ROWS_AT_ONCE).columns
            cells = (as_strings(column) if pa.types.is_list(column.type) else column for column in columns)
            yield from zip(*(column.to_pylist() for column in cells), strict=True)
