"""The best design, the Pareto front, and the rows in order."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from gearstudy.cluster._spelling import option
from gearstudy.studies._analysis.infeasibility import no_answer
from gearstudy.studies._analysis.query import Block, Query, Row, Texts
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.schema import arrow_schema
from gearstudy.tasks._declare.errors import InputError

_FRONT_STRETCH = 65_536


def find_best(query: Query) -> tuple[Row, Summary]:
    query.require_goal()
    summary = Summary(query, causes=False)
    if summary.best is None:
        raise StudyFailed(str(no_answer(summary)))
    return summary.best, summary


def check_point_alone(point: int | None, *asked: Texts) -> None:
    if point is not None and any(asked):
        raise InputError(
            f"{option('point')} names the design already. "
            f"Leave out {option('minimize')}, {option('maximize')} and {option('where')}."
        )


def find_point(query: Query, point: int) -> Row:
    """Any one row, whatever its status."""
    last = query.plan.total - 1
    if isinstance(point, bool) or not isinstance(point, int | np.integer):
        raise InputError(f"point = {point!r} must be a whole number, 0 to {last}.")
    row = query.row(point) if 0 <= point <= last else None
    if row is None:
        cause = "It has not been computed yet" if 0 <= point <= last else f"Its points are 0 to {last}"
        raise InputError(f"{query.folder} has no point {point}. {cause}.")
    return row


def find_front(query: Query) -> tuple[pa.Table, Summary]:
    """The front in order of the first objective, best first. If it is empty, `no_answer` says why."""
    query.require_goal()
    summary = Summary(query, causes=False, ties=True)
    if not summary.ok:
        raise StudyFailed(str(no_answer(summary)))
    return pa.Table.from_batches(front_batches(summary), front_schema(query)), summary


def front_schema(query: Query) -> pa.Schema:
    """The last column marks the knee. It is named `knee`, with `_` added while that name is taken."""
    taken = {column.name.casefold() for column in query.result_columns}
    mark = "knee"
    while mark in taken:
        mark += "_"
    return arrow_schema(query.result_columns).append(pa.field(mark, pa.bool_()))


def front_batches(summary: Summary) -> Iterator[pa.RecordBatch]:
    """The front's rows in its order, a stretch at a time."""
    front = summary.front
    mark = front_schema(summary.query).field(-1)
    for start in range(0, len(front.points), _FRONT_STRETCH):
        points = front.points[start : start + _FRONT_STRETCH]
        rows = summary.query.take(points.tolist())
        rows = rows.take(np.searchsorted(rows["point"].to_numpy(), points))
        yield from rows.append_column(mark, pa.array(points == front.knee)).to_batches()


def ordered_rows(query: Query) -> Iterator[pa.RecordBatch]:
    """The rows that meet `where`, in order of `point`. One is held back only until all before it are read."""
    stored = np.concatenate([np.empty(0, np.int64), *(b["point"] for b in query.rows.batches(["point"]))])
    lowest_left = np.append(np.minimum.accumulate(stored[::-1])[::-1], np.iinfo(np.int64).max)
    stored.sort()
    held: list[pa.RecordBatch] = []
    read = given = 0
    for batch in query.rows.batches():
        held.append(batch.slice(0, len(stored) - read))  # A running study has grown since.
        read += held[-1].num_rows
        ready = int(np.searchsorted(stored, lowest_left[read])) - given
        if ready and 2 * ready >= read - given:
            rows = pa.Table.from_batches(held).sort_by("point")
            held = rows.slice(ready).to_batches()
            given += ready
            rows = rows.slice(0, ready)
            yield from (rows.filter(Block(query, rows).wanted) if query.where else rows).to_batches()
