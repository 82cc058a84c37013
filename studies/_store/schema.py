"""The Arrow form of a study's columns."""

import json
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gearstudy.studies._study.plan import Column

TYPES = {
    "real": pa.float64(),
    "whole": pa.int64(),
    "flag": pa.bool_(),
    "text": pa.string(),
    # Parquet's own name for a list's items, so that the type reads back as it was written.
    "array": pa.list_(pa.field("element", pa.float64())),
}


def arrow_schema(columns: Iterable[Column]) -> pa.Schema:
    return pa.schema(
        pa.field(c.name, TYPES[c.kind], metadata={"unit": c.unit, "meaning": c.meaning}) for c in columns
    )


def stored_value(value: Any, kind: str) -> Any:
    """An input's value as its column holds it. A user's input that is no plain value is kept as JSON."""
    if kind == "text" and value is not None and not isinstance(value, str):
        return json.dumps(value)
    return float(value) if kind == "real" and value is not None else value


def conform(rows: Any, schema: pa.Schema) -> pa.RecordBatch:
    """`rows` with exactly the columns of `schema`; those that it lacks are null."""
    present = set(rows.schema.names)
    arrays = [rows[f.name] if f.name in present else pa.nulls(rows.num_rows, f.type) for f in schema]
    return type(rows).from_arrays(arrays, schema=schema)


def as_numpy(column: Any) -> NDArray[Any]:
    """A column as expressions and rules take it: floats with NaN for null, or objects for text."""
    if pa.types.is_string(column.type):
        return np.asarray(column.to_numpy(zero_copy_only=False))
    if column.type != TYPES["real"]:
        column = column.cast(TYPES["real"], safe=False)
    return np.asarray(column.to_numpy(zero_copy_only=False))
