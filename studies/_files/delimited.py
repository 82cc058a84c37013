"""Finds the table in a text file: its separator, its header, a row of units, and its cells."""

import csv
import re
import unicodedata
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._files.headers import Heading, Names, bare_unit, likeness, misspells
from gearstudy.studies._files.numbers import is_numeral
from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.studies._files.text import decode
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.units import convert

HEADER_LINES = 200
COLUMN_LIMIT = 2_000

# A file of one column shows no separator and takes the first, which leaves a decimal comma in its cell.
_SEPARATORS = ";,\t|"
_SEP_LINE = re.compile(r'"?sep=(.)', re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d(?!/[A-Za-z])")
_RULE = re.compile(r":?[-=]+:?|")
_COMMENT = re.compile(r"\s*(?:#(?:\s|$)|```)")
_TOTALS = {"total", "totals", "grand total", "sum", "summe", "gesamt"}
_BLOCK = 1 << 20
_CHUNK = 256


@dataclass(frozen=True)
class _Header:
    """`start` is where the body begins in the text."""

    separator: str
    line: int
    start: int
    cells: list[str]
    headings: list[Heading | None]

    @property
    def score(self) -> tuple[int, bool, int]:
        named = {heading.declared.name for heading in self.headings if heading}
        return len(named), not any(map(_STARTS_AS_NUMBER.match, self.cells)), len(self.cells)


def read_delimited(data: bytes, name: str, names: Names) -> Sheet:
    text = unicodedata.normalize("NFC", decode(data, name).replace("\xa0", " "))
    header = _find_header(text, name, names)
    cells, lines = _body(text, header, name)
    headings = header.headings
    if len(cells) and all(map(_RULE.fullmatch, cells[0])):
        cells, lines = cells[1:], lines[1:]
    if len(cells) and (with_units := _units_row(cells[0].tolist(), headings, f"{name}, line {lines[0]}")):
        cells, lines, headings = cells[1:], lines[1:], with_units
    if not len(cells):
        raise InputError(f"{name} has a header on line {header.line}, but no rows. Add them below it.")
    if (first := next(filter(None, cells[-1]))).lower().rstrip(":") in _TOTALS:
        raise InputError(
            f"{name}, line {lines[-1]}: {first!r} looks like a row of totals. Delete or rename it."
        )
    columns = []
    for index, (title, heading) in enumerate(zip(header.cells, headings, strict=True)):
        if title or (index == 0 and (cells[:, 0] != "").any()):
            # pandas and R leave the header of their row names empty.
            columns.append(SheetColumn(title or "index", heading, cells[:, index]))
        elif len(filled := np.flatnonzero(cells[:, index] != "")):
            raise InputError(
                f"{name}, line {lines[filled[0]]}: {cells[filled[0], index][:40]!r} is in column "
                f"{index + 1}, which has no header. Name the column on line {header.line}, or empty it."
            )
    return Sheet(name, columns, header.line, lines, decimal_point=header.separator == ",")


def _find_header(text: str, name: str, names: Names) -> _Header:
    """The line that names the most inputs, split by the separator that makes it do so."""
    top = text[:_BLOCK].split("\n", HEADER_LINES)[:HEADER_LINES]
    if not any(line.strip(" \t,;") for line in top):
        raise InputError(f"{name} is empty. It needs a header and at least one row.")
    if max(map(top[0].count, _SEPARATORS)) >= COLUMN_LIMIT:
        raise InputError(f"{name} has over {COLUMN_LIMIT:,} columns. Put one design in each row.")
    stated = _SEP_LINE.match(top[0])
    tried: list[_Header] = []
    for separators in (stated[1],) if stated and stated[1] != '"' else (_SEPARATORS, " "):
        candidates = [header for mark in separators for header in _candidates(text, top, mark, names)]
        best = max(candidates, key=lambda header: header.score, default=None)
        if best and any(best.headings):
            _check_above(best, top, name)
            return best
        tried += candidates
    for header in tried[:HEADER_LINES]:
        for cell in header.cells[:50]:
            if close := [known for known in names.inputs if misspells(cell, known)]:
                guess = max(close, key=lambda known: likeness(cell, known))
                raise InputError(
                    f"{name}, line {header.line}: unknown column {cell!r}. Did you mean {guess!r}?"
                )
    raise InputError(
        f"{name}: no header was found; the file starts with {next(filter(str.strip, top))[:60]!r}. "
        f"Put a line above the rows that names the columns, from: {', '.join(names.inputs)}."
    )


def _candidates(text: str, top: Sequence[str], separator: str, names: Names) -> Iterator[_Header]:
    for index, line in enumerate(top):
        below = next(filter(str.strip, top[index + 1 :]), "")
        if not re.search(r"[^\W\d]", line) or (separator == " " and len(below.split()) < 2):
            continue
        # A quoted header may run over a few lines; numpy.savetxt puts "# " before its own.
        reader = csv.reader(
            _blocks("\n".join([line.removeprefix("# "), *top[index + 1 : index + 9]]), 0, separator),
            delimiter=separator,
            skipinitialspace=True,
            strict=True,
        )
        try:
            cells = [" ".join(cell.split()) for cell in next(reader, [])]
        except csv.Error:
            continue
        if len(cells) > COLUMN_LIMIT:
            continue
        start = sum(map(len, top[: index + reader.line_num])) + index + reader.line_num
        headings = [None if cell[:1].isdigit() else names.match(cell) for cell in cells]
        yield _Header(separator, index + 1, start, cells, headings)


def _check_above(header: _Header, top: Sequence[str], name: str) -> None:
    """Titles are skipped, but never a row of data."""
    numeric = [i for i, heading in enumerate(header.headings) if heading and heading.declared.kind != "text"]
    for index, line in enumerate(top[: header.line - 1]):
        cells = [cell.strip('" ') for cell in line.split(header.separator)]
        if numeric and len(cells) == len(header.cells) and all(is_numeral(cells[i]) for i in numeric):
            raise InputError(
                f"{name}, line {index + 1}: a row of numbers stands above the header on line {header.line}. "
                "Move it below, or delete it."
            )


def _blocks(text: str, start: int, separator: str) -> Iterator[str]:
    """The lines from `start` on, split a block at a time to save memory."""
    after_quote = re.compile(f'(?<!")" +(?=[{re.escape(separator)}\n]|$)')
    while start < len(text):
        end = text.find("\n", start + _BLOCK) % (len(text) + 1)
        block = text[start:end].replace("\t", " ") if separator == " " else text[start:end]
        if '" ' in block and separator != " ":
            block = after_quote.sub('"', block)
        for line in block.split("\n"):
            yield line + "\n"
        start = end + 1


def _body(text: str, header: _Header, name: str) -> tuple[NDArray[Any], Sequence[int]]:
    """The trimmed cells (rows × columns) of the rows that are not empty, and the line of each."""
    lines = array("q")
    rows = _rows(text, header, name, lines)
    kind = np.dtypes.StringDType()
    chunks = [np.empty((0, len(header.cells)), kind)]
    while chunk := list(islice(rows, _CHUNK)):
        chunks.append(np.strings.strip(np.array(chunk, kind)))
    return np.concatenate(chunks), lines


def _rows(text: str, header: _Header, name: str, lines: "array[int]") -> Iterator[list[str]]:
    width = len(header.cells)
    # A row may stop early only where labels would follow, or a forgotten cell would shift the others.
    named = [index for index, title in enumerate(header.cells) if title]
    needed = 1 + max(index for index in named if header.headings[index] or index in named[:2])
    reader = csv.reader(
        _blocks(text, header.start, header.separator),
        delimiter=header.separator,
        skipinitialspace=True,
        strict=True,
    )
    above = text.count("\n", 0, header.start)
    line = above + 1
    try:
        for row in reader:
            if "".join(row).strip() and not (len(row) != width and _COMMENT.match(row[0])) and row != ["```"]:
                if len(row) != width:
                    if len(row) < needed or "".join(row[width:]).strip():
                        raise _ragged(row, header, f"{name}, line {line}")
                    row = (row + [""] * width)[:width]
                lines.append(line)
                yield row
            line = above + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{name}, line {line}: a quote is not closed, text follows it, or a cell is too long. "
            'Put the whole cell in quotes, and write a quote inside it twice ("").'
        ) from None


def _ragged(row: list[str], header: _Header, place: str) -> InputError:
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
    if any(_STARTS_AS_NUMBER.match(row[index]) or unit.lower() == "unset" for index, _, unit in numeric):
        return None
    if not any(unit and _fits(unit, heading) for _, heading, unit in numeric):
        return None
    result = list(headings)
    for index, heading, unit in numeric:
        if unit and (not _fits(unit, heading) or heading.unit not in ("", unit)):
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
