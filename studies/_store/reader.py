"""Reads `results/` a part at a time, also while a driver writes to it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import RESULTS
from gearstudy.studies._store.schema import arrow_schema, conform
from gearstudy.studies._study.plan import Plan


def part_names(folder: Folder) -> list[str]:
    names = folder.names(RESULTS)
    return [f"{RESULTS}/{name}" for name in names if name.startswith("part-") and name.endswith(".parquet")]


@contextmanager
def open_part(folder: Folder, name: str) -> Iterator[pq.ParquetFile]:
    try:
        with folder.open(name) as file:
            yield pq.ParquetFile(file)
    except (pa.ArrowInvalid, OSError) as error:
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
        # Wide rows come in shorter batches, so that memory does not depend on the study's size.
        size = 4096 if any(pa.types.is_list(field.type) for field in schema) else 65_536
        for name in part_names(self._folder):
            with open_part(self._folder, name) as part:
                for batch in part.iter_batches(size, columns=_present(part, schema), use_threads=False):
                    yield conform(batch, schema)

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
            with open_part(self._folder, name) as part:
                hits = pc.is_in(part.read(["point"], use_threads=False)["point"], wanted)
                start = 0
                for group in range(part.num_row_groups):
                    here = hits.slice(start, part.metadata.row_group(group).num_rows)
                    start += len(here)
                    if pc.any(here).as_py():
                        rows = part.read_row_group(group, _present(part, schema), use_threads=False)
                        found.append(conform(rows.filter(here), schema))
        return pa.concat_tables(found).sort_by("point")

    def _select(self, columns: Sequence[str] | None) -> pa.Schema:
        if columns is None:
            return self.schema
        return pa.schema(self.schema.field(name) for name in dict.fromkeys(columns))


def _present(part: pq.ParquetFile, schema: pa.Schema) -> list[str]:
    stored = set(part.schema_arrow.names)
    return [name for name in schema.names if name in stored]
