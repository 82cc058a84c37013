"""A table in a text file as a sheet: its rows, less what people put between and below them."""

import csv
import re
import unicodedata
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from gearstudy.studies._files.header_line import Header, find_header, row_reader
from gearstudy.studies._files.headers import Heading, Names, bare_unit
from gearstudy.studies._files.numbers import starts_as_number
from gearstudy.studies._files.sheet import Sheet, SheetColumn, pack
from gearstudy.studies._files.text import decode
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.units import convert

_RULE = re.compile(r":?[-=]+:?|")
_COMMENT = re.compile(r"\s*(?:#(?:\s|$)|```)")
_TOTALS = {"total", "totals", "grand total", "sum", "summe", "gesamt"}
_CHUNK = 256


def read_delimited(data: bytes, name: str, names: Names) -> Sheet:
    text = plain_text(decode(data, name))
    return sheet_below(find_header(text, name, names), text, name)


def plain_text(text: str) -> str:
    return unicodedata.normalize("NFC", text.replace("\xa0", " "))


def sheet_below(header: Header, text: str, name: str) -> Sheet:
    headings = header.headings
    lines = array("q")
    parts: list[list[str]] = [[] for _ in headings]
    last: Sequence[str] = ()
    for rows, numbers in _chunks(text, header, name):
        # Before the data may come a row of units and a rule, in either order.
        while rows and not lines:
            first = [cell.strip() for cell in rows[0]]
            with_units = _units_row(first, headings, f"{name}, line {numbers[0]}")
            if not with_units and not all(map(_RULE.fullmatch, first)):
                break
            rows, numbers, headings = rows[1:], numbers[1:], with_units or headings
        if rows:
            lines.extend(numbers)
            last = rows[-1]
            for part, cells in zip(parts, zip(*rows, strict=True), strict=True):
                part.append(pack(map(str.strip, cells)))
    if not lines:
        raise InputError(f"{name} has a header on line {header.line}, but no rows. Add them below it.")
    if (word := next(filter(None, map(str.strip, last)))).lower().rstrip(":") in _TOTALS:
        raise InputError(
            f"{name}, line {lines[-1]}: {word!r} looks like a row of totals. Delete or rename it."
        )
    columns = []
    for index, (title, heading) in enumerate(zip(header.cells, headings, strict=True)):
        # pandas and R leave the header of their row names empty.
        column = SheetColumn(title or "index", heading, "".join(parts[index]))
        parts[index].clear()
        if title or (index == 0 and any(column.cells())):
            columns.append(column)
        elif cell := next(filter(None, column.cells()), None):
            raise InputError(
                f"{name}, line {lines[column.cells().index(cell)]}: {cell[:40]!r} is in column {index + 1}, "
                f"which has no header. Name the column on line {header.line}, or empty it."
            )
    return Sheet(name, columns, header.line, lines, decimal_point=header.separator == ",")


def _chunks(text: str, header: Header, name: str) -> Iterator[tuple[list[list[str]], Sequence[int]]]:
    """The rows that hold something, each as wide as the header, and the line of each."""
    reader = row_reader(text, header.start, header.separator)
    top = text.count("\n", 0, header.start) + 1
    while True:
        line = top + reader.line_num
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, _CHUNK))
        except csv.Error:
            raise InputError(
                f"{name}, line {line + sum(map(_height, rows))}: a quote is not closed, text follows it, or "
                'a cell is too long. Put the whole cell in quotes, and write a quote inside it twice ("").'
            ) from None
        if not rows:
            return
        regular = set(map(len, rows)) == {len(header.cells)} and line + len(rows) == top + reader.line_num
        if regular and all(map(str.strip, map("".join, rows))) and ["```"] not in rows:
            yield rows, range(line, line + len(rows))
        else:
            yield _tidied(rows, line, header, name)


def _height(row: list[str]) -> int:
    return 1 + "".join(row).count("\n")


def _tidied(rows: list[list[str]], line: int, header: Header, name: str) -> tuple[list[list[str]], list[int]]:
    width = len(header.cells)
    # A row may stop early only where labels would follow, or a forgotten cell would shift the others.
    named = [index for index, title in enumerate(header.cells) if title]
    headed = {index: heading for index, heading in enumerate(header.headings) if heading}
    sure = [index for index, heading in headed.items() if not heading.tentative]
    needed = 1 + max([*(sure or headed), *named[:2]])
    kept, lines = [], []
    for row in rows:
        if "".join(row).strip() and row != ["```"] and (len(row) == width or not _COMMENT.match(row[0])):
            if len(row) < needed or "".join(row[width:]).strip():
                raise _ragged(row, header, f"{name}, line {line}")
            kept.append(row[:width] + [""] * (width - len(row)))
            lines.append(line)
        line += _height(row)
    return kept, lines


def _ragged(row: list[str], header: Header, place: str) -> InputError:
    remedy = "Give every column a cell, an empty one if need be, and delete any text below the table."
    if len(row) > len(header.cells):
        remedy = "Put quotes around a cell that holds the separator"
        remedy += ", and write decimals with a point." if header.separator == "," else "."
    return InputError(
        f"{place}: the header on line {header.line} has {len(header.cells)} cells, but "
        f"{header.separator.join(row)[:60]!r} has {len(row)}. {remedy}"
    )


def _units_row(row: list[str], headings: list[Heading | None], place: str) -> list[Heading | None] | None:
    """The headings with their units, if this row holds units and no numbers."""
    numeric = [
        (index, heading, bare_unit(row[index]))
        for index, heading in enumerate(headings)
        if heading and heading.declared.kind in ("real", "whole")
    ]
    # What may be a label tells nothing, beside a column that is sure to be an input.
    telling = [entry for entry in numeric if not entry[1].tentative] or numeric
    if any(starts_as_number(row[index]) or unit.lower() == "unset" for index, _, unit in telling):
        return None
    if not any(unit and _fits(unit, heading) for _, heading, unit in numeric):
        return None
    result = list(headings)
    for index, heading, unit in numeric:
        if unit and not heading.tentative and (not _fits(unit, heading) or heading.unit not in ("", unit)):
            raise InputError(
                f"{place}: this row seems to give units, but {unit[:40]!r} does not fit "
                f"{heading.declared.name} ({heading.unit or heading.declared.unit or 'no unit'}). "
                "Correct or delete it."
            )
        result[index] = replace(heading, unit=unit or heading.unit)
    return result


def _fits(unit: str, heading: Heading) -> bool:
    try:
        convert(1, unit, heading.declared.unit, pitch=heading.declared.pitch)
    except InputError:
        return False
    return True
