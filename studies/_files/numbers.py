"""Cells as numbers: decimal commas, thousands separators and units."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearstudy.studies._files.headers import Heading
from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import UNSET, Booleans, Floats
from gearstudy.tasks._declare.units import converter, plain_characters, split_quantity

_MARKS = {".": ",", ",": "."}
# 1.234 and 1,234 are a decimal in one country and a thousand in the next.
_EITHER = r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,]|[eE][-+]?\d)"
_GROUPED = r"[-+]?[1-9]\d{0,2}(?P<group>[., '])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d*)?"
_THOUSANDS = re.compile(_GROUPED + r"(?![\d.,/]|[eE][-+]?\d)", re.ASCII)
_AMBIGUOUS = re.compile(_EITHER, re.ASCII)
_DECIMAL = re.compile(r"\0[-+]?\d*\.\d+(?![^\0])", re.ASCII)
_PLAIN = b"0123456789+-eE\0"
_NUMBER_START = re.compile(r"\s*[-+−]?[.,]?\d(?!/[A-Za-z])")
_NUMERAL = re.compile(r"[-+−]?[.,]?\d[\d.,'’ \u2009\u202f]*(?:[eE][-+]?\d+)?", re.ASCII)


@dataclass(frozen=True)
class Numbers:
    """`values` is NaN where a cell is `empty` or says "unset"."""

    values: Floats
    empty: Booleans


def is_numeral(cell: str) -> bool:
    return _NUMERAL.fullmatch(cell) is not None


def starts_as_number(cell: str) -> bool:
    """True of "2.5 mm", but not of the unit "1/min"."""
    return _NUMBER_START.match(cell) is not None


def read_numbers(
    sheet: Sheet, columns: Sequence[SheetColumn], beside: Sequence[SheetColumn] = ()
) -> dict[str, Numbers]:
    """Each column in its input's unit, by the input's name.

    They settle the decimal mark together, and with those `beside` them.
    """
    columns, beside = ([replace(c, packed=c.exact or c.packed) for c in group] for group in (columns, beside))
    texts = [c.packed if c.packed.isascii() else plain_characters(c.packed) for c in (*columns, *beside)]
    shown = {mark for mark in _MARKS if any(_shows(text, mark) for text in texts)}
    if sheet.decimal_point and any("." in text for text in texts):
        shown.add(".")
    # Between commas, a decimal point in a label settles it too.
    if sheet.decimal_point and not shown and any(_DECIMAL.search(c.packed) for c in sheet.columns):
        shown.add(".")
    mark = shown.pop() if len(shown) == 1 else None
    return {
        column.heading.declared.name: _column(sheet, column, column.heading, text, mark)
        for column, text in zip(columns, texts, strict=False)
        if column.heading
    }


def _shows(text: str, mark: str) -> bool:
    """Whether a cell shows the decimal mark: 2,5 by holding it, 1.234.567 by repeating the other."""
    other = _MARKS[mark]
    holding = rf"\0(?!{_EITHER})[-+]?(?:\d{{1,3}}(?:[{other} ']\d{{3}})+|\d*)[{mark}]\d+(?![\d.,])"
    grouped = rf"[{other}]\d\d\d[{other}]\d\d\d(?!\d)"
    return bool((mark in text and re.search(holding, text)) or re.search(grouped, text))


def _column(sheet: Sheet, column: SheetColumn, heading: Heading, text: str, mark: str | None) -> Numbers:
    declared = heading.declared
    try:
        if declared.pitch and heading.unit == "m":
            raise InputError("'m' could be metres or the module's symbol; write mm, or no unit")
        in_unit = converter(heading.unit, declared.unit, declared.pitch)
    except InputError as error:
        raise sheet.header_error(f"in the header {column.header[:80]!r}, {error}.") from None
    values = _plain_numbers(text, mark) if column.floats is None else column.floats
    if values is None:
        cells = column.cells()
        read = {cell: _cell(sheet, column, heading, cell, mark) for cell in dict.fromkeys(cells)}
        return Numbers(np.array([read[cell] for cell in cells]), np.array([not cell for cell in cells]))
    if heading.unit not in ("", declared.unit):
        distinct, index = np.unique(values, return_inverse=True)
        values = np.array([in_unit(value) for value in distinct.tolist()])[index]
    return Numbers(values, np.isnan(values))


def _plain_numbers(text: str, mark: str | None) -> Floats | None:
    """The quick way, for a column of nothing but bare numbers."""
    if text.encode().translate(None, _PLAIN + (mark or "").encode()):
        return None
    cells = (text.replace(",", ".") if mark == "," else text).split("\0")[1:]
    try:
        values = np.array([cell or "nan" for cell in cells] if "" in cells else cells, dtype=float)
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def _cell(sheet: Sheet, column: SheetColumn, heading: Heading, cell: str, mark: str | None) -> float:
    if not cell or cell.lower() == UNSET:
        return math.nan
    text = cell if cell.isascii() else plain_characters(cell)
    if ambiguous := _AMBIGUOUS.match(text):
        if mark is None:
            decimal, thousand = ambiguous[0].replace(",", "."), re.sub("[.,]", "", ambiguous[0])
            raise sheet.error(
                column,
                cell,
                f"{cell[:40]!r} could be {decimal} or {thousand}, and the other numbers do not settle it. "
                f"Write {ambiguous[0]}0 for the decimal, or {thousand}.",
            )
        text = ambiguous[0].replace(_MARKS[mark], "") + text[ambiguous.end() :]
    elif grouped := _THOUSANDS.match(text):
        text = grouped[0].replace(grouped["group"], "") + text[grouped.end() :]
    quantity = split_quantity(text.replace(",", ".", 1))
    if quantity is None or math.isinf(quantity[0]) or re.match(r"[\d.,]+$|[-+]$", quantity[1]):
        raise sheet.error(column, cell, f"{cell[:40]!r} is not a number. Give one, such as 2.5 or -0.25.")
    try:
        declared = heading.declared
        return converter(quantity[1] or heading.unit, declared.unit, declared.pitch)(quantity[0])
    except InputError as error:
        raise sheet.error(column, cell, f"in {cell[:40]!r}, {error}.") from None


def share_of_numbers(cells: Collection[str]) -> float:
    """How many of the cells that are not empty start with a number, from 0 to 1; 1 if all are empty."""
    filled = [cell for cell in cells if cell and cell.lower() != UNSET]
    return sum(map(starts_as_number, filled)) / len(filled) if filled else 1.0
