"""A Parquet file as a sheet."""

import re
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gearstudy.studies._files.headers import Heading, Names
from gearstudy.studies._files.sheet import Sheet, SheetColumn, pack
from gearstudy.tasks._declare.errors import InputError

# Parquet packs so well that a small file can hold more than fits in memory.
CELL_LIMIT = 200_000_000


def read_parquet(data: bytes, name: str) -> pa.Table:
    """The table under trimmed names, with plain columns for categories and null for NaN."""
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        if file.metadata.num_rows * file.metadata.num_columns > CELL_LIMIT:
            raise InputError(f"{name} holds over {CELL_LIMIT:,} cells. Drop columns, or split it.")
        table = file.read(use_threads=False)
        table.validate(full=True)
        columns = [_plain(column) for column in table.columns]
        fields = [
            pa.field(
                re.sub(r"^__index_level_0__$", "index", field.name.strip()), column.type, True, field.metadata
            )
            for field, column in zip(table.schema, columns, strict=True)
        ]
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        cause = str(error).partition("\n")[0][:120]
        raise InputError(f"{name} is a damaged Parquet file ({cause}). Write or copy it again.") from None
    if not table.num_rows:
        raise InputError(f"{name} has no rows. Add at least one.")
    return pa.Table.from_arrays(columns, schema=pa.schema(fields))


def parquet_sheet(table: pa.Table, name: str, names: Names) -> Sheet:
    columns = []
    for field, column in zip(table.schema, table.columns, strict=True):
        heading = names.match(field.name)
        if heading is None:
            # A label is taken from the table itself; a few cells tell whether it is a misspelt input.
            plain = (
                pa.types.is_string(column.type)
                or pa.types.is_integer(column.type)
                or pa.types.is_floating(column.type)
            )
            sample = column[:100].cast(pa.string()).fill_null("").to_pylist() if plain else ["other"]
            columns.append(SheetColumn(field.name, None, pack(sample)))
            continue
        if heading.declared.unit and not heading.unit:
            heading = replace(heading, unit=(field.metadata or {}).get(b"unit", b"").decode(errors="replace"))
        try:
            columns.append(_column(field.name, heading, column))
        except pa.ArrowException:
            if heading.tentative:
                columns.append(SheetColumn(field.name, None, pack(["other"])))
                continue
            raise InputError(
                f"{name}: the column {field.name!r} holds {field.type}. Give it one number or text a row."
            ) from None
    return Sheet(name, columns)


def _plain(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_null(column.type) or column.type in (pa.large_string(), pa.string_view()):
        return column.cast(pa.string())
    if pa.types.is_floating(column.type):
        return pc.if_else(pc.is_nan(column), pa.scalar(None, column.type), column)
    return column


def _column(header: str, heading: Heading, column: pa.ChunkedArray) -> SheetColumn:
    fractional = pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
    if fractional and heading.declared.kind in ("real", "whole", "any"):
        # By way of its digits, so that a single-precision 0.1 stays 0.1.
        exact = column if column.type == pa.float64() else column.cast(pa.string()).cast(pa.float64())
        return SheetColumn(header, heading, floats=exact.to_numpy())
    text = pc.replace_substring(column.cast(pa.string()), "\0", " ")
    return SheetColumn(header, heading, pack(pc.utf8_trim_whitespace(text).fill_null("").to_numpy()))
