"""A study's rows as CSV, for spreadsheets and for pandas."""

import codecs
import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from gearstudy.studies._export.target import replacing
from gearstudy.studies._formatting import show_count

SHEET_ROWS = 1_048_576
CELL_CHARACTERS = 32_767

_FORMULA = r"[\s\pZ]*[-=+@＝＋－＠]"
_MONTH = r"(?i:jan|feb|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug|sept?|oct|nov|dec)"
# What a spreadsheet would run, or turn into a number or a date: =A1, 007, 12E3, 1-2, 3/4, MAR-1.
_AT_RISK = rf"^(?:{_FORMULA}|['\t\r]|\d[\d.,:/ -]*$|\d+[eE]\d+$|{_MONTH}[- /]?\d+$|\d+[- /]?{_MONTH}$)"
_PLAIN_NUMBER = r"^-?(?:(?:0|[1-9]\d{0,10})(?:\.\d+)?|[1-9](?:\.\d+)?[eE][-+]\d+)$"
# A spreadsheet that expects semicolons starts a new cell at these, whatever the quotes.
_INNER_FORMULA = rf"([;\t\r\n])(\"*{_FORMULA})"
TOO_LONG = "(too long for a cell: see the Parquet results)"


def export_rows(schema: pa.Schema, batches: Iterable[pa.RecordBatch], path: Path) -> str:
    """Streams the rows to a UTF-8 file, and returns a note on what it holds."""
    counts: Counter[str] = Counter()
    names = _as_text(pa.array(schema.names, pa.string()), counts).to_pylist()
    types = [field.type if _is_plain(field.type) else pa.string() for field in schema]
    written = pa.schema(zip(names, types, strict=True))
    with replacing(path) as scratch, scratch.open("wb") as file:
        # Without the mark, Excel takes the file for a Windows code page.
        file.write(codecs.BOM_UTF8)
        with csv.CSVWriter(file, written) as writer:
            for batch in batches:
                columns = [_cells(column, counts) for column in batch.columns]
                writer.write_batch(pa.RecordBatch.from_arrays(columns, schema=written))
                counts["rows"] += batch.num_rows
    note = f"{show_count(counts['rows'], 'row')} of {len(names)} columns."
    if counts["marked"]:
        note += " Text that a spreadsheet would take for a formula, a number or a date starts with '."
    if counts["long"]:
        note += " Arrays and texts too long for a spreadsheet's cell are left out."
    if counts["rows"] >= SHEET_ROWS:
        note += f" A spreadsheet shows only the first {SHEET_ROWS - 1:,} rows."
    return note


def _is_plain(kind: pa.DataType) -> bool:
    tests = (
        pa.types.is_integer,
        pa.types.is_floating,
        pa.types.is_decimal,
        pa.types.is_boolean,
        pa.types.is_date,
    )
    return any(test(kind) for test in tests)


def _cells(column: pa.Array, counts: Counter[str]) -> pa.Array:
    if _is_plain(column.type):
        return column
    text = as_strings(column)
    if pc.any(too_long := pc.greater_equal(pc.utf8_length(text), CELL_CHARACTERS)).as_py():
        # Excel would spill the rest into the rows below.
        counts["long"] += 1
        text = pc.if_else(too_long, TOO_LONG, text)
    return text if _is_array(column.type) else _as_text(text, counts)


def _is_array(kind: pa.DataType) -> bool:
    return bool(pa.types.is_list(kind) and pa.types.is_floating(kind.value_type))


def as_strings(column: pa.Array) -> pa.Array:
    """Arrays and other nested values are written as JSON."""
    if _is_array(column.type):
        items = column.cast(pa.list_(pa.string()))
        items = pa.ListArray.from_arrays(items.offsets, items.values.fill_null("null"))
        joined = pc.binary_join_element_wise("[", pc.binary_join(items, ", "), "]", "")
        return pc.if_else(column.is_valid(), joined, None)
    try:
        return column.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        cells = column.to_pylist()
        return pa.array(
            [None if c is None else json.dumps(c, ensure_ascii=False, default=str) for c in cells],
            pa.string(),
        )


def _as_text(text: pa.Array, counts: Counter[str]) -> pa.Array:
    """Puts an apostrophe before whatever a spreadsheet would not keep as it is."""
    encoded = text.dictionary_encode()
    distinct = encoded.dictionary
    at_risk = pc.and_not(
        pc.match_substring_regex(distinct, _AT_RISK), pc.match_substring_regex(distinct, _PLAIN_NUMBER)
    )
    marked = pc.replace_substring_regex(distinct, _INNER_FORMULA, r"\1'\2")
    marked = pc.if_else(at_risk, pc.binary_join_element_wise("'", marked, ""), marked)
    if marked.equals(distinct):
        return text
    counts["marked"] += 1
    return marked.take(encoded.indices)
