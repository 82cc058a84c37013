"""A data frame as the Parquet file that a study folder can keep."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from gearstudy.tasks._declare.errors import InputError


def is_frame(value: Any) -> bool:
    """A pandas or polars DataFrame, an Arrow table, or a dict of columns."""
    return isinstance(value, Mapping) or hasattr(value, "columns")


def frame_bytes(frame: Any, place: str) -> bytes:
    sink = pa.BufferOutputStream()
    try:
        pq.write_table(_arrow_table(frame), sink)
    except (pa.ArrowException, TypeError, ValueError) as error:
        cause = str(error).partition("\n")[0][:120]
        raise InputError(
            f"{place} cannot be read as a table ({cause}). Give it named columns of equal length."
        ) from None
    return bytes(sink.getvalue())


def _arrow_table(frame: Any) -> pa.Table:
    if hasattr(frame, "reset_index") and any(name is not None for name in frame.index.names):
        # A named index holds data, such as part numbers; pandas' own row numbers do not.
        frame = frame.reset_index(drop=set(frame.index.names) <= set(frame.columns))
    if not hasattr(frame, "items"):
        return pa.table(frame)
    columns = list(frame.items())
    return pa.table([_array(cells) for _, cells in columns], [str(name) for name, _ in columns])


def _array(cells: Any) -> pa.Array:
    if isinstance(cells, str):
        raise TypeError("a column is a list, not one text")
    try:
        return pa.array(cells, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowTypeError):
        # Numbers beside quantities: [2.5, "10 DP"].
        empty = [pa.array([cell], from_pandas=True).null_count for cell in cells]
        return pa.array([None if blank else str(cell) for cell, blank in zip(cells, empty, strict=True)])
