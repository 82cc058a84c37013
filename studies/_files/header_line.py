"""Finds the header of a table in a text file, and with it the separator."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from gearstudy.studies._files.headers import Heading, Names, likeness, misspells
from gearstudy.studies._files.numbers import is_numeral, starts_as_number
from gearstudy.tasks._declare.errors import InputError

HEADER_LINES = 200
COLUMN_LIMIT = 2_000

# A file of one column shows no separator and takes the first, which leaves a decimal comma in its cell.
_SEPARATORS = ";,\t|"
_SEP_LINE = re.compile(r'"?sep=(.)', re.IGNORECASE)
_BLOCK = 1 << 20


@dataclass(frozen=True)
class Header:
    """`start` is where the body begins in the text."""

    separator: str
    line: int
    start: int
    cells: list[str]
    headings: list[Heading | None]

    @property
    def score(self) -> tuple[int, bool, int]:
        named = {heading.declared.name for heading in self.headings if heading}
        return len(named), not any(map(starts_as_number, self.cells)), len(self.cells)


def find_header(text: str, name: str, names: Names, separator: str | None = None) -> Header:
    """The line that names the most inputs, split by `separator` or by the one that makes it do so."""
    top = text[:_BLOCK].split("\n", HEADER_LINES)[:HEADER_LINES]
    if not any(line.strip(" \t,;") for line in top):
        raise InputError(f"{name} is empty. It needs a header and at least one row.")
    if max(map(top[0].count, _SEPARATORS)) >= COLUMN_LIMIT:
        raise InputError(f"{name} has over {COLUMN_LIMIT:,} columns. Put one design in each row.")
    if not separator and (stated := _SEP_LINE.match(top[0])) and stated[1] != '"':
        separator = stated[1]
    tried: list[Header] = []
    # A space is the last resort.
    attempts = [separator] if separator else [_SEPARATORS, " "]
    for separators in attempts:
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
    worded = [header for header in tried if _looks_like_header(header, top)]
    if header_line := max(worded, key=lambda header: len(header.cells), default=None):
        shown = ", ".join(repr(cell[:40]) for cell in header_line.cells[:12] if cell)
        raise InputError(
            f"{name}, line {header_line.line}: none of the columns {shown} is known. "
            f"Name them from: {', '.join(names.inputs)}."
        )
    raise InputError(
        f"{name}: no header was found; the file starts with {next(filter(str.strip, top))[:60]!r}. "
        f"Put a line above the rows that names the columns, from: {', '.join(names.inputs)}."
    )


def _looks_like_header(header: Header, top: Sequence[str]) -> bool:
    """A line of words, above a line of as many cells that holds a number."""
    below = next(filter(str.strip, top[header.line :]), "")
    cells = [cell.strip('" ') for cell in below.split(None if header.separator == " " else header.separator)]
    has_numbers = any(map(starts_as_number, cells))
    return (
        has_numbers
        and len(cells) == len(header.cells)
        and not re.search(r"(?<!\w)\d", " ".join(header.cells))
    )


def _candidates(text: str, top: Sequence[str], separator: str, names: Names) -> Iterator[Header]:
    for index, line in enumerate(top):
        below = next(filter(str.strip, top[index + 1 :]), "")
        if not re.search(r"[^\W\d]", line) or (separator == " " and len(below.split()) < 2):
            continue
        # A quoted header may run over a few lines; numpy.savetxt puts "# " before its own.
        reader = row_reader("\n".join([line.removeprefix("# "), *top[index + 1 : index + 9]]), 0, separator)
        try:
            cells = [" ".join(cell.split()) for cell in next(reader, [])]
        except csv.Error:
            continue
        if len(cells) > COLUMN_LIMIT:
            continue
        start = sum(map(len, top[: index + reader.line_num])) + index + reader.line_num
        headings = [None if cell[:1].isdigit() else names.match(cell) for cell in cells]
        yield Header(separator, index + 1, start, cells, headings)


def _check_above(header: Header, top: Sequence[str], name: str) -> None:
    """Titles are skipped, but never a row of data."""
    numeric = [i for i, heading in enumerate(header.headings) if heading and heading.declared.kind != "text"]
    for index, line in enumerate(top[: header.line - 1]):
        cells = [cell.strip('" ') for cell in line.split(header.separator)]
        if numeric and len(cells) == len(header.cells) and all(is_numeral(cells[i]) for i in numeric):
            raise InputError(
                f"{name}, line {index + 1}: a row of numbers stands above the header on line {header.line}. "
                "Move it below, or delete it."
            )


def row_reader(text: str, start: int, separator: str) -> Any:
    """A `csv.reader` of the text from `start` on."""
    lines = chain.from_iterable(_blocks(text, start, separator))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _blocks(text: str, start: int, separator: str) -> Iterator[io.StringIO]:
    """A block of lines at a time, to save memory."""
    after_quote = re.compile(f'" (?<!"" ) *(?=[{re.escape(separator)}\n]|$)')
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        block = text[start:end]
        yield io.StringIO(block.replace("\t", " ") if separator == " " else after_quote.sub('"', block))
        start = end
