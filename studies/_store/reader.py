"""Reads `results/` a part at a time, also while a driver writes to it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeVar

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import RESULTS
from gearstudy.studies._store.schema import arrow_schema, conform
from gearstudy.studies._study.plan import Plan

_READ_ERRORS = (pa.ArrowInvalid, OSError)
T = TypeVar("T")


def part_names(folder: Folder) -> list[str]:
    names = folder.names(RESULTS)
    return [f"{RESULTS}/{name}" for name in names if name.startswith("part-") and name.endswith(".parquet")]


def read_part(folder: Folder, name: str, read: Callable[[pq.ParquetFile], T]) -> T:
    """What `read` makes of a part. It may be called twice."""
    with suppress(*_READ_ERRORS), folder.open(name) as file:
        return read(pq.ParquetFile(file))
    with _reopened(folder, name) as part:
        return read(part)


def part_bytes(folder: Folder, name: str) -> bytes:
    data = folder.read(name)
    if data is None:
        raise StudyFailed(f"{folder.path(name)} was removed while it was being read. Try again.")
    return data


@contextmanager
def _reopened(folder: Folder, name: str) -> Iterator[pq.ParquetFile]:
    """A part whose reading failed, as it does on NFS when the driver replaces the file.

    It is fetched in one piece, so that it cannot go stale again. Only bytes that fail then are damaged.
    """
    data = part_bytes(folder, name)
    try:
        yield pq.ParquetFile(pa.BufferReader(data))
    except _READ_ERRORS as error:
        raise StudyFailed(
            f"{folder.path(name)} cannot be read ({error}). If it is damaged, delete it: "
            "`gearstudy resume` then computes its rows again."
        ) from None


class Rows:
    """The rows of a study, stored in the order in which they finished."""

    def __init__(self, folder: Folder, plan: Plan) -> None:
        self._folder = folder
        self.schema = arrow_schema(plan.columns)

    def batches(self, columns: Sequence[str] | None = None) -> Iterator[pa.RecordBatch]:
        schema = self._select(columns)
        for name in part_names(self._folder):
            yield from self._part_batches(name, schema)

    def table(self, columns: Sequence[str] | None = None) -> pa.Table:
        """All rows, in order of `point`, which is always among the columns."""
        names = None if columns is None else ["point", *columns]
        return pa.Table.from_batches(self.batches(names), self._select(names)).sort_by("point")

    def take(self, points: Iterable[int], columns: Sequence[str] | None = None) -> pa.Table:
        """The rows of these points, in order of `point`. Only the row groups that hold one are read."""
        schema = self._select(None if columns is None else ["point", *columns])
        wanted = pa.array(list(points), pa.int64())
        found = [schema.empty_table()]
        for name in part_names(self._folder):
            found += read_part(self._folder, name, lambda part: _take(part, wanted, schema))
        return pa.concat_tables(found).sort_by("point")

    def _part_batches(self, name: str, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
        given = 0
        with suppress(*_READ_ERRORS), self._folder.open(name) as file:
            first = pq.ParquetFile(file)
            for batch in _batches(first, schema):
                given += batch.num_rows
                yield batch
            return
        with _reopened(self._folder, name) as part:
            # A part that has grown still starts with the rows given so far. A rewritten one may not.
            groups = _group_sizes(first) if given else []
            if _group_sizes(part)[: len(groups)] != groups:
                raise StudyFailed(f"{self._folder.path(name)} was rewritten while it was read. Try again.")
            for batch in _batches(part, schema):
                if given < batch.num_rows:
                    yield batch.slice(given)
                given = max(given - batch.num_rows, 0)

    def _select(self, columns: Sequence[str] | None) -> pa.Schema:
        if columns is None:
            return self.schema
        return pa.schema(self.schema.field(name) for name in dict.fromkeys(columns))


def _batches(part: pq.ParquetFile, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    # Wide rows come in shorter batches, so that memory does not depend on the study's size.
    size = 4096 if any(pa.types.is_list(field.type) for field in schema) else 65_536
    for batch in part.iter_batches(size, columns=_present(part, schema), use_threads=False):
        yield conform(batch, schema)


def _take(part: pq.ParquetFile, wanted: pa.Array, schema: pa.Schema) -> list[pa.Table]:
    hits = pc.is_in(part.read(["point"], use_threads=False)["point"], wanted)
    found, start = [], 0
    for group, size in enumerate(_group_sizes(part)):
        here = hits.slice(start, size)
        start += size
        if pc.any(here).as_py():
            rows = part.read_row_group(group, _present(part, schema), use_threads=False)
            found.append(conform(rows.filter(here), schema))
    return found


def _group_sizes(part: pq.ParquetFile) -> list[int]:
    return [part.metadata.row_group(group).num_rows for group in range(part.num_row_groups)]


def _present(part: pq.ParquetFile, schema: pa.Schema) -> list[str]:
    stored = set(part.schema_arrow.names)
    return [name for name in schema.names if name in stored]
