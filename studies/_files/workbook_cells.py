"""One sheet of a workbook as rows of text, much as Excel would save them as CSV, but with every digit."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain, islice, repeat
from typing import Any

from gearstudy.studies._files.header_line import COLUMN_LIMIT, Header
from gearstudy.studies._files.headers import is_common_unit
from gearstudy.studies._files.text import TABLE_LIMIT
from gearstudy.studies._files.workbook_xml import WorkbookXml
from gearstudy.tasks._declare.errors import InputError

CELL_LIMIT = 20_000_000
# The point of a cell that is a number. Unlike the point in a text, it cannot separate thousands.
POINT = "\x01"
UNCALCULATED = "(a formula with no stored result)"
_CONTROLS = re.compile(r"[\x00-\x1f]+")
# A number format with a text after its digits: 0.00" in", 0.0\°, 0.000\".
_FORMAT_WITH_TEXT = re.compile(
    r'[#0?,. /]*[#0?](?:General)?((?:"[^"]*"|\\.|[ °µ])+)|General((?:"[^"]*"|\\.| )+)'
)


class SheetCells:
    """`headings` are the rows, counted from 1, that `rows` took for headings within the table."""

    def __init__(self, book: Any, xml: WorkbookXml, title: str, name: str) -> None:
        self.facts = facts = xml.facts(title, lambda code: _unit_in(code) or _is_padded(code))
        if facts.width > COLUMN_LIMIT or facts.height * facts.width > CELL_LIMIT:
            raise InputError(
                f"{name} reaches to row {facts.height:,} and column {facts.width:,}, beyond the limit of "
                f"{COLUMN_LIMIT:,} columns and {CELL_LIMIT:,} cells. Clear any stray cell, or save it as CSV."
            )
        self._name = name
        self._check_size(facts.shared_characters)
        self._sheet = book.get_sheet_by_name(title)
        self._special: dict[int, dict[int, str]] = defaultdict(dict)
        for (row, column), text in (facts.errors | dict.fromkeys(facts.uncalculated, UNCALCULATED)).items():
            self._special[row][column] = text
        # Each merged range by its first row: its last row, and its columns.
        self._merged: dict[int, list[tuple[int, range]]] = defaultdict(list)
        area = 0
        for (top, left), (bottom, right) in self._sheet.merged_cell_ranges or ():
            if columns := range(left, min(right + 1, facts.width)):
                self._merged[top].append((bottom, columns))
                area += max(min(bottom + 1, facts.height) - top, 0) * len(columns)
        if area > facts.height * facts.width:
            raise ValueError("its merged cells overlap")
        self.headings: list[int] = []

    def rows(self, header: Header | None = None) -> Iterator[list[str]]:
        """Every row from the first. A merged cell counts in each row that it covers.

        Below the `header`, it also counts in each named column that it covers.
        """
        first_body_row = header.line if header else self.facts.height
        named = {column for column, title in enumerate(header.cells) if title} if header else set()
        # The merged cells that reach the present row: their last row, their columns and their text.
        reaching: list[tuple[int, list[int], str]] = []
        size = 0
        for number, cells in enumerate(self._plain_rows()):
            reaching = [entry for entry in reaching if entry[0] >= number and number != first_body_row]
            filled = sum(map(bool, cells))
            for bottom, columns in self._merged.get(number, ()):
                text = cells[columns[0]]
                covered = [c for c in columns if c in named] if number >= first_body_row else []
                if filled == 1 and len(covered) > 1 and text[:1].isalpha():
                    self.headings.append(number + 1)
                    filled = 0
                elif text:
                    cells[columns[0]] = ""
                    reaching.append((bottom, covered or [columns[0]], text))
            for _, targets, text in reaching:
                for column in targets:
                    cells[column] = text
            size += sum(map(len, cells))
            self._check_size(size)
            yield cells if filled else []

    def _plain_rows(self) -> Iterator[list[str]]:
        facts, sheet = self.facts, self._sheet
        # Calamine starts at the first row, but at the first column that holds something.
        margin = [""] * sheet.start[1] if sheet.start else []
        stored = chain(sheet.iter_rows() if sheet.start else (), repeat(()))
        for number, values in enumerate(islice(stored, facts.height)):
            cells = [*margin, *map(_text, values)]
            cells += [""] * (facts.width - len(cells))
            for column, code in facts.formats.get(number, {}).items():
                place = column - len(margin)
                if 0 <= place < len(values) and type(values[place]) in (int, float):
                    cells[column] = _formatted(cells[column], code)
            for column, text in self._special.get(number, {}).items():
                cells[column] = text
            yield cells

    def _check_size(self, characters: int) -> None:
        if characters > TABLE_LIMIT:
            raise InputError(
                f"{self._name} holds over {TABLE_LIMIT / 1e6:g} MB of text. Delete the columns of long texts."
            )


def _text(value: Any) -> str:
    if isinstance(value, float):
        # =2.9*10 is stored a hair below 29, and Excel shows only 15 digits of that.
        shown = float(f"{value:.15g}")
        return (
            repr(shown if shown.is_integer() and not value.is_integer() else value)
            .removesuffix(".0")
            .replace(".", POINT)
        )
    if isinstance(value, str):
        return _CONTROLS.sub(" ", value).strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime.timedelta):
        return f"(the duration {value})"
    return str(value)


def _formatted(number: str, code: str) -> str:
    """The user sees 0.5 in, or the part number 007, and means that."""
    if unit := _unit_in(code):
        return f"{number} {unit}"
    return number.zfill(len(code)) if number.isdigit() else number


@cache
def _unit_in(code: str) -> str | None:
    found = _FORMAT_WITH_TEXT.fullmatch(code.partition(";")[0])
    if not found:
        return None
    text = re.sub(r'"([^"]*)"|\\(.)', lambda part: part[1] or part[2] or "", found[1] or found[2]).strip()
    return text if text == '"' or (text != "%" and is_common_unit(text)) else None


def _is_padded(code: str) -> bool:
    return re.fullmatch("0{2,30}", code) is not None
