"""Writes `results/`: few large parts, each of them a whole Parquet file at every moment.

The newest part grows: a copy with one more row group is renamed over it. The earlier row groups are
copied byte for byte, so a reader that has already seen the old footer still finds them.
"""

from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import RESULTS
from gearstudy.studies._store.reader import open_part, part_names
from gearstudy.studies._store.schema import arrow_schema, conform, stored_value
from gearstudy.studies._study.plan import Plan

_FULL_BYTES = 12_000_000
_FULL_ROW_GROUPS = 256
_MAGIC = len(b"PAR1")
_CONSTANT_ROWS = 16_384


class PartWriter:
    """Takes batches without the fixed inputs, which would only burden the network, and adds those."""

    def __init__(self, folder: Folder, plan: Plan) -> None:
        self._folder = folder
        self._schema = arrow_schema(plan.columns)
        self._constants = {
            column.name: pa.repeat(
                pa.scalar(stored_value(plan.fixed[column.name], column.kind), field.type),
                64 if column.kind == "array" else _CONSTANT_ROWS,
            )
            for column, field in zip(plan.columns, self._schema, strict=True)
            if column.name in plan.fixed
        }
        self._carried = pa.schema(field for field in self._schema if field.name not in self._constants)
        # A dictionary only costs time on numbers that seldom repeat.
        repeating = {*plan.fixed, *(axis.name for axis in plan.vary if 0 < (axis.size or 0) < 10_000)}
        self._dictionary = [
            f"{c.name}.list.element" if c.kind == "array" else c.name
            for c in plan.columns
            if c.name in repeating or (c.kind in ("text", "whole") and c.name != "point")
        ]
        self._number, self._body, self._footer = 0, b"", None
        self._rewrite(drop_failed=False)

    def append(self, batches: Sequence[pa.RecordBatch]) -> None:
        width = len(self._carried)
        whole = [batch if batch.num_columns == width else conform(batch, self._carried) for batch in batches]
        rows = pa.Table.from_batches(whole, self._carried)
        if rows.num_rows < 256 * len(batches):
            rows = rows.combine_chunks()
        columns = [
            _repeated(self._constants[name], rows.num_rows) if name in self._constants else rows[name]
            for name in self._schema.names
        ]
        if self._footer and (
            len(self._body) >= _FULL_BYTES or self._footer.num_row_groups >= _FULL_ROW_GROUPS
        ):
            self._number, self._body, self._footer = self._number + 1, b"", None
        self._body, footer = _split(
            self._encode(pa.Table.from_arrays(columns, schema=self._schema), self._body)
        )
        if self._footer is None:
            self._footer = footer
        else:
            self._footer.append_row_groups(footer)
        tail = pa.BufferOutputStream()
        self._footer.write_metadata_file(tail)
        name = f"{RESULTS}/part-{self._number:06d}.parquet"
        self._folder.write(name, self._body, memoryview(tail.getvalue())[_MAGIC:])

    def drop_failed(self) -> None:
        """Their points are then missing, like any that were never run."""
        self._rewrite(drop_failed=True)

    def _rewrite(self, drop_failed: bool) -> None:
        """Gives older parts the columns that were not yet known, and takes up the newest part."""
        names = part_names(self._folder)
        for name in names:
            with open_part(self._folder, name) as part:
                failed = drop_failed and "failed" in pc.unique(part.read(["status"])["status"]).to_pylist()
                if not failed and part.schema_arrow.names == self._schema.names:
                    continue
                rows = conform(part.read(), self._schema)
            if failed:
                rows = rows.filter(pc.not_equal(rows["status"], "failed"))
            self._folder.write(name, self._encode(rows))
        if names:
            self._number = int(names[-1].removeprefix(f"{RESULTS}/part-").removesuffix(".parquet"))
            with self._folder.open(names[-1]) as file:
                self._body, self._footer = _split(file.read_buffer())
            # Another pyarrow may lay the same columns out differently; such a part is left as it is.
            ours = _split(self._encode(self._schema.empty_table()))[1]
            if not self._footer.schema.equals(ours.schema) or self._footer.created_by != ours.created_by:
                self._number, self._body, self._footer = self._number + 1, b"", None

    def _encode(self, rows: pa.Table, earlier: Any = b"") -> pa.Buffer:
        """A Parquet file whose footer lists `rows` alone, placed after the bytes of `earlier` row groups."""
        sink = pa.BufferOutputStream()
        options = {"use_dictionary": self._dictionary, "write_statistics": ["point"]}
        with pq.ParquetWriter(sink, self._schema, **options) as writer:
            sink.write(memoryview(earlier)[_MAGIC:])
            if rows.num_rows:
                writer.write_table(rows)
        return sink.getvalue()


def _split(file: pa.Buffer) -> tuple[Any, Any]:
    """A Parquet file's bytes up to its footer, and the footer."""
    length = int.from_bytes(memoryview(file)[-8:-4], "little")
    return file.slice(0, file.size - 8 - length), pq.read_metadata(pa.BufferReader(file))


def _repeated(constant: pa.Array, count: int) -> pa.ChunkedArray:
    whole, rest = divmod(count, len(constant))
    return pa.chunked_array([*[constant] * whole, constant.slice(0, rest)])
