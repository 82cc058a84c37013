"""Writes `results/`: few large parts, each of them a whole Parquet file at every moment.

The newest part grows: a copy with one more row group is renamed over it, and a reader may be half-way.
- It may have read the old footer. So the earlier row groups are copied byte for byte.
- It may have taken the old size before it opens the file, as polars does. So a footer ends at every size
  that the part ever had: the part either keeps its size, or keeps its old footer as dead bytes. Room left
  before the footer lets most writes keep the size, so that few dead footers pile up.
"""

from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import RESULTS
from gearstudy.studies._store.reader import part_bytes, part_names, read_part
from gearstudy.studies._store.schema import arrow_schema, conform, stored_value
from gearstudy.studies._study.plan import Plan

_FULL_BYTES = 12_000_000
_FULL_ROW_GROUPS = 256
_ROOM_IN_FOOTERS = 2
# Rows are not even tried in the room that is left if they would have to shrink more than this.
_BEST_COMPRESSION = 10
_MAGIC = len(b"PAR1")
_CONSTANT_ROWS = 16_384
# Shorter batches are joined before they are encoded; for longer ones the copy costs more than it saves.
_SHORT_BATCH_ROWS = 64
# Arrow's own pool takes fresh pages for these large buffers, which doubles the cost of a write.
_MEMORY = pa.system_memory_pool()
# Room for a part that is nearly full and the most rows that wait. Only the pages in use take memory.
_BUFFER_BYTES = 32_000_000
_OPTIONS = {
    "write_statistics": ["point"],
    "write_batch_size": 16_384,
    # A page of this size stays in the processor's cache while it is compressed.
    "data_page_size": 256 * 1024,
    "memory_pool": _MEMORY,
}


class PartWriter:
    """The writer of `results/`. Its batches lack the fixed inputs, to spare the network, and it adds them."""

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
        # Parts are encoded into two buffers in turn, as fresh memory costs a third as much as the encoding.
        self._spare, self._in_use = (pa.allocate_buffer(_BUFFER_BYTES, _MEMORY) for _ in range(2))
        self._part = _Part(0)
        self._rewrite(drop_failed=False)

    def append(self, batches: Sequence[pa.RecordBatch]) -> None:
        rows = pa.Table.from_batches(batches, self._carried)
        if rows.num_rows < _SHORT_BATCH_ROWS * len(batches):
            rows = rows.combine_chunks(_MEMORY)
        carried_bytes = rows.get_total_buffer_size()
        columns = [
            _repeated(self._constants[name], rows.num_rows) if name in self._constants else rows[name]
            for name in self._schema.names
        ]
        rows = pa.Table.from_arrays(columns, schema=self._schema)
        part = self._part
        if part.footer and (part.size >= _FULL_BYTES or part.footer.num_row_groups >= _FULL_ROW_GROUPS):
            part = self._part = _Part(part.number + 1)
        encoded = self._encode(rows, part.body) if part.room * _BEST_COMPRESSION > carried_bytes else None
        if encoded is None or encoded.size - len(part.body) > part.room:
            encoded = self._encode(rows, *part.pieces)
        part.grow(encoded)
        self._spare, self._in_use = self._in_use, self._spare
        self._folder.write(f"{RESULTS}/part-{part.number:06d}.parquet", *part.pieces)

    def drop_failed(self) -> None:
        """Their points are then missing, like any that were never run."""
        self._rewrite(drop_failed=True)

    def _rewrite(self, drop_failed: bool) -> None:
        """Gives older parts the columns that were not yet known, and reopens the newest part."""
        names = part_names(self._folder)
        for name in names:
            rows = read_part(self._folder, name, lambda part: self._changed_rows(part, drop_failed))
            if rows is not None:
                self._folder.write(name, self._encode(rows))
        if names:
            number = int(names[-1].removeprefix(f"{RESULTS}/part-").removesuffix(".parquet"))
            newest = _Part(number, pa.py_buffer(part_bytes(self._folder, names[-1])))
            # Another pyarrow may lay the same columns out differently; such a part is left as it is.
            ours, theirs = _footer(self._encode(self._schema.empty_table())), newest.footer
            alike = theirs.schema.equals(ours.schema) and theirs.created_by == ours.created_by
            self._part = newest if alike else _Part(number + 1)

    def _changed_rows(self, part: pq.ParquetFile, drop_failed: bool) -> pa.Table | None:
        """What a part should hold instead, or None if it can stay."""
        failed = drop_failed and "failed" in pc.unique(part.read(["status"])["status"]).to_pylist()
        if not failed and part.schema_arrow.names == self._schema.names:
            return None
        rows = conform(part.read(), self._schema)
        return rows.filter(pc.not_equal(rows["status"], "failed")) if failed else rows

    def _encode(self, rows: pa.Table, body: Any = b"", *rest: Any) -> pa.Buffer:
        """A Parquet file whose footer lists `rows` alone, placed after a part's `body` and other pieces.

        It lies in the spare buffer, so it lasts only until the next call.
        """
        pieces = (memoryview(body)[_MAGIC:], *rest)
        while True:
            sink = pa.FixedSizeBufferWriter(self._spare)
            try:
                with pq.ParquetWriter(
                    sink, self._schema, use_dictionary=self._dictionary, **_OPTIONS
                ) as writer:
                    for piece in pieces:
                        sink.write(piece)
                    if rows.num_rows:
                        writer.write_table(rows)
                return self._spare.slice(0, sink.tell())
            except OSError as error:
                if "out of bounds" not in str(error).lower():
                    raise
                self._spare = pa.allocate_buffer(4 * self._spare.size, _MEMORY)


class _Part:
    """A part's bytes: `body`, which ends with the newest row group, then `room` zeros, then the footer."""

    def __init__(self, number: int, stored: pa.Buffer | None = None) -> None:
        self.number, self.room = number, 0
        self.body = stored or b""
        self.pieces: list[Any] = [self.body]
        self.footer: Any = _footer(stored) if stored else None

    @property
    def size(self) -> int:
        return sum(map(len, self.pieces))

    def grow(self, encoded: pa.Buffer) -> None:
        """`encoded` is this part's row groups and one more, with a footer that lists only that one."""
        first = self.footer is None
        if first:
            self.footer = _footer(encoded)
        else:
            self.footer.append_row_groups(_footer(encoded))
        sink = pa.BufferOutputStream()
        self.footer.write_metadata_file(sink)
        tail = sink.getvalue().slice(_MAGIC)
        self.body = encoded.slice(0, encoded.size - 8 - int.from_bytes(memoryview(encoded)[-8:-4], "little"))
        self.room = self.size - len(self.body) - len(tail)
        if self.room < 0:
            self.room = 0 if first else _ROOM_IN_FOOTERS * len(tail)
        self.pieces = [self.body, bytes(self.room), tail]


def _footer(file: pa.Buffer) -> Any:
    return pq.read_metadata(pa.BufferReader(file))


def _repeated(constant: pa.Array, count: int) -> pa.ChunkedArray:
    copies, rest = divmod(count, len(constant))
    return pa.chunked_array([*[constant] * copies, constant.slice(0, rest)])
