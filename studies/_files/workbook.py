"""The table in an .xlsx workbook as a sheet. Its cells go through the reader of text tables."""

import csv
import io
import logging
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook

from gearstudy.studies._files.delimited import plain_text, sheet_below
from gearstudy.studies._files.header_line import HEADER_LINES, Header, find_header
from gearstudy.studies._files.headers import Names
from gearstudy.studies._files.numbers import starts_as_number
from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.studies._files.sheet_names import split_sheet, with_sheet
from gearstudy.studies._files.workbook_cells import POINT, UNCALCULATED, SheetCells
from gearstudy.studies._files.workbook_xml import WorkbookXml
from gearstudy.tasks._declare.errors import InputError, unknown_name

_log = logging.getLogger("gearstudy")
_EXPORTED_SHEETS = {"best", "front", "rows"}
_DAMAGE = (
    CalamineError,
    ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    LookupError,
    ValueError,
    OSError,
    EOFError,
)
_RECALCULATE = "Open the workbook in a spreadsheet, calculate it, and save it."
_FRACTION = re.compile(rf"(\d+){POINT}(\d+)(?:e([-+]\d+))?")


@dataclass(frozen=True)
class _Candidate:
    """A sheet with a header that names an input."""

    title: str
    cells: SheetCells
    header: Header

    @property
    def is_table(self) -> bool:
        """A note that mentions an input is not, nor a line such as "Module | 2" on a cover sheet."""
        has_rows = self.cells.facts.height > self.header.line
        return has_rows and not any(map(starts_as_number, self.header.cells))


def read_workbook(data: bytes, name: str, names: Names, title: str | None = None) -> Sheet:
    """Reads the sheet `title`, or the one that `name` ends in, or else the only one with such a table."""
    file, written = split_sheet(name)
    with _explaining(file):
        xml = WorkbookXml(data, file)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            chosen = _choose(book, xml, file, title or written, names)
        place = with_sheet(file, chosen.title)
        if len(xml.sheets) > 1 and not (title or written):
            _log.warning(f"{file}: read the sheet {chosen.title!r}. For another, write {file}#NAME.")
        # Titles above the header were judged already.
        body = islice(chosen.cells.rows(chosen.header), chosen.header.line, None)
        header = replace(chosen.header, start=chosen.header.line)
        sheet = sheet_below(header, "\n" * header.line + _as_text(_without_notes(body, header, place)), place)
    sheet = replace(sheet, decimal_point=False, title=chosen.title)
    _warn_of_rows(sheet, chosen.cells)
    return replace(sheet, columns=[_with_numbers(sheet, column) for column in sheet.columns])


def _choose(
    book: CalamineWorkbook, xml: WorkbookXml, file: str, title: str | None, names: Names
) -> _Candidate:
    if title:
        titles = [known for known in xml.sheets if known.strip().casefold() == title.strip().casefold()][:1]
        if not titles:
            raise unknown_name("sheet", title, xml.sheets, file)
    elif "rows" in xml.sheets and xml.sheets.keys() <= _EXPORTED_SHEETS:
        titles = ["rows"]
    else:
        titles = [known for known in xml.sheets if known not in xml.hidden]
    candidates = []
    # Why each other sheet will not do, by its number of cells.
    faults = {-1: InputError(f"{file} shows no sheet of cells. Put the table on one.")}
    for each in titles:
        place = with_sheet(file, each)
        cells = SheetCells(book, xml, each, place)
        top = _as_text(islice(cells.rows(), HEADER_LINES)).replace(POINT, ".")
        try:
            candidates.append(_Candidate(each, cells, find_header(top, place, names, "\t")))
        except InputError as error:
            hint = f" Its formulas have no stored results. {_RECALCULATE}" if cells.facts.uncalculated else ""
            faults.setdefault(cells.facts.height * cells.facts.width, InputError(f"{error}{hint}"))
    if not candidates:
        raise faults[max(faults)]
    tables = [candidate for candidate in candidates if candidate.is_table] or candidates
    if len(tables) > 1:
        listed = ", ".join(repr(table.title) for table in tables[:12])
        raise InputError(
            f"{file} has such a table on several sheets: {listed}. Name one, like "
            f'"{with_sheet(file, tables[0].title)}".'
        )
    return tables[0]


def _without_notes(body: Iterable[list[str]], header: Header, place: str) -> Iterator[list[str]]:
    """Text below the table, after an empty row. Under a label it would pass for a design of defaults."""
    worded = [i for i, h in enumerate(header.headings) if h and h.declared.kind not in ("real", "whole")]
    held: list[list[str]] = []
    last_row = None
    for number, row in enumerate(body, header.line + 1):
        if not row or (held and last_row and _is_note(row) and not any(row[i] for i in worded)):
            held.append(row)
        else:
            yield from held
            yield row
            held.clear()
            last_row = number
    if note := next((text for row in held for text in row if text), None):
        _log.warning(
            f"{place}: the table ends on row {last_row}. The text below it is skipped: {note[:40]!r}."
        )


def _is_note(row: list[str]) -> bool:
    return not any(starts_as_number(cell) or cell.startswith(("#", UNCALCULATED)) for cell in row)


def _as_text(rows: Iterable[list[str]]) -> str:
    """One line for each row, so that a line's number is the row's."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return plain_text(text.getvalue())


def _with_numbers(sheet: Sheet, column: SheetColumn) -> SheetColumn:
    packed = column.packed
    if UNCALCULATED in packed:
        place = sheet.place(column, column.cells().index(UNCALCULATED))
        if column.heading:
            raise InputError(f"{place}: the formula has no stored result. {_RECALCULATE}")
        _log.warning(f"{place}: the formula has no stored result, so this label is left empty.")
        packed = packed.replace(UNCALCULATED, "")
    # 1.234 as 1234e-3 is not in doubt, and says nothing on the marks in cells of text.
    exact = (
        _FRACTION.sub(lambda n: f"{n[1]}{n[2]}e{int(n[3] or 0) - len(n[2])}", packed)
        if column.heading
        else ""
    )
    return replace(column, packed=packed.replace(POINT, "."), exact=exact)


def _warn_of_rows(sheet: Sheet, cells: SheetCells) -> None:
    if cells.headings:
        _log.warning(
            f"{sheet.name}, row {cells.headings[0]}: a row with only a text merged across columns is "
            f"taken for a heading, and skipped ({len(cells.headings):,} in all)."
        )
    if hidden := [row for row in sheet.lines or () if row - 1 in cells.facts.hidden_rows]:
        _log.warning(
            f"{sheet.name}, row {hidden[0]}: rows that are hidden or filtered out are read too "
            f"({len(hidden):,} in all). To leave them out, delete them."
        )


@contextmanager
def _explaining(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            re.sub(r"\bline (?=\d)", "row ", str(error)).replace(ascii(POINT)[1:-1], ".")
        ) from None
    except BaseException as error:
        # Rust's panic is no Exception, and zipfile has RuntimeErrors for what it cannot unpack.
        if not isinstance(error, (*_DAMAGE, RuntimeError)) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition("\n")[0][:120]
        raise InputError(
            f"{file} is a damaged workbook ({cause}). Save it again from a spreadsheet, as CSV or .xlsx."
        ) from None
