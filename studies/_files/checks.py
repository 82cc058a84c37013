"""Stops a table of designs whose meaning is in doubt, and warns of what in it goes unused."""

import logging
import re
from collections.abc import Collection, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.studies._files.headers import is_identifier, likeness, mentions, misspells, split_unit, words
from gearstudy.studies._files.numbers import is_numeral, share_of_numbers
from gearstudy.studies._files.sheet import Sheet, SheetColumn
from gearstudy.studies._files.study_context import StudyContext
from gearstudy.studies._formatting import show_value
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.units import is_pitch, split_quantity

_log = logging.getLogger("gearstudy")
_SAMPLE = 2000
_MOST_LISTED = 12
_QUANTITY = re.compile(r'[-+]?[\d.,]+(?:(?: \d+)?/\d+)?(?: [A-Za-zµ°*/ -]+|[%°"]|mm|in)?')
_CODE = re.compile(r"0\d|\d+\.\d\d?\.\d+$")
_IMPERIAL = {"mm": "in", "N": "lbf", "N*m": "lb-in"}


def check_labels(
    sheet: Sheet, inputs: Mapping[str, Input], context: StudyContext, explained: Collection[str]
) -> None:
    """A misspelt input that passed for a label would leave every design at that input's default.

    The headers `explained` are known to be labels.
    """
    present = {column.heading.declared.name for column in sheet.columns if column.heading}
    seen: set[str] = set()
    unused = []
    for column in (column for column in sheet.columns if column.heading is None):
        header = column.header
        if header.casefold() in seen:
            raise sheet.header_error(f"two columns are named {header[:80]!r}. Remove or rename one.")
        seen.add(header.casefold())
        if header in explained:
            continue
        cells = column.packed[:_SAMPLE].split("\0")
        numeric = share_of_numbers(cells) >= 0.5
        absent = [
            n for n in inputs if n not in present and (numeric or inputs[n].kind not in ("real", "whole"))
        ]
        close = [name for name in absent if misspells(header, name)]
        if old := [name for name in close if name not in context.new_inputs]:
            guess = max(old, key=lambda name: likeness(header, name))
            raise sheet.header_error(
                f"unknown column {header[:80]!r}. Did you mean {guess!r}? If it is a label, "
                "give it a name less like an input's."
            )
        if (
            numeric
            and any(cells)
            and context.symbols
            and "module" in absent
            and "module" not in context.given
        ):
            _check_pitch(header, sheet.header_place)
        if numeric and (related := close or [name for name in absent if mentions(header, name)]):
            _log.warning(
                f"{sheet.header_place}: the column {header[:80]!r} is carried along as a label, and sets no "
                f"input. If it should set {' or '.join(related[:3])}, give it that name."
            )
        elif _holds_numbers(cells) and not is_identifier(header, context.name_words):
            unused.append(repr(header[:80]))
    if unused:
        listed = ", ".join(unused[:_MOST_LISTED]) + (", ..." if len(unused) > _MOST_LISTED else "")
        _log.warning(
            f"{sheet.header_place}: the numbers under {listed} set no input, and are only carried along as "
            "labels. To use such a column, give it an input's name, or compute an input from it in [derive]."
        )


def _check_pitch(header: str, place: str) -> None:
    if words(split_unit(header)[0]) == ["pitch"]:
        raise InputError(
            f"{place}: {header[:80]!r} could be a diametral pitch, a module or a circular pitch. Which is "
            "meant? Name the column 'DP' or 'Module'. For a circular pitch in mm, write "
            'module = "pitch / 3.14159265" under [derive].'
        )


def _holds_numbers(cells: list[str]) -> bool:
    """Numbers and quantities count, but not dates or codes such as 007 and 12-A."""
    filled = [cell for cell in cells if cell]
    numbers = [cell for cell in filled if is_numeral(cell) or _QUANTITY.fullmatch(cell)]
    return sum(not _CODE.match(cell) for cell in numbers) > len(filled) / 2


def check_units_beside_pitch(sheet: Sheet, context: StudyContext) -> None:
    """Whoever writes a diametral pitch thinks in inches, but a plain number is in mm."""
    headed = [(column, column.heading) for column in sheet.columns if column.heading]
    in_table = any(h.declared.pitch and (is_pitch(h.unit) or _has_pitches(c)) for c, h in headed)
    if not in_table and not context.pitch_given:
        return
    for column, heading in headed:
        unit = heading.declared.unit
        if unit not in _IMPERIAL or heading.unit or heading.declared.pitch or not _has_plain_numbers(column):
            continue
        name = column.header[:80]
        remedy = f"Name the column '{name} ({_IMPERIAL[unit]})' or '{name} ({unit})'."
        if unit == "mm" and in_table:
            raise sheet.header_error(
                f"beside a diametral pitch, {name!r} could be in inches or in mm. Which is meant? {remedy}"
            )
        _log.warning(f"{sheet.header_place}: {name!r} has no unit, and is read in {unit}. {remedy}")


def _has_pitches(column: SheetColumn) -> bool:
    if "p" not in column.packed.lower():
        return False
    return any(is_pitch(found[1]) for found in map(split_quantity, set(column.cells())) if found)


def _has_plain_numbers(column: SheetColumn) -> bool:
    """Zero aside, which is the same in any unit."""
    if column.floats is not None:
        return bool(np.nan_to_num(column.floats).any())
    return any(re.fullmatch(r"[^A-Za-z\"″”]*", c) and re.search("[1-9]", c) for c in set(column.cells()))


def warn_of_empty_cells(
    sheet: Sheet, values: pa.Table, inputs: Mapping[str, Input], context: StudyContext
) -> None:
    """An empty cell needs no word where [inputs] fills it, or where its row gives an alternative."""
    for column in sheet.columns:
        if column.heading is None or (name := column.heading.declared.name) in context.given:
            continue
        declared, empty = column.heading.declared, values[name].is_null()
        for other in context.alternatives.get(name, ()):
            if other in context.given:
                empty = pc.and_(empty, False)
            elif other in values.column_names:
                empty = pc.and_(empty, values[other].is_null())
        if declared.required or not (count := pc.sum(empty).as_py()):
            continue
        # Without a torque, it is the load that takes its default.
        while declared.default is None and declared.replaces:
            declared = inputs[declared.replaces]
        cells = "the cell is" if count == 1 else f"this cell and {count - 1:,} more are"
        default = show_value(declared.default, declared.unit)
        if declared.default is None and declared.meaning:
            default += f" ({declared.meaning})"
        _log.warning(
            f"{sheet.place(column, pc.index(empty, True).as_py())}: {cells} empty, so {declared.name} takes "
            f"its default, {default}. Fill it in, or give {name} under [inputs]."
        )
