"""Inputs as 64-bit words that are equal exactly if the task gets the same value, and a hash of those."""

import hashlib
import json
import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gearstudy.studies._evaluate.sweep import split_mix
from gearstudy.studies._files.sheet_names import split_sheet, with_sheet
from gearstudy.studies._store.schema import as_numpy, stored_value
from gearstudy.studies._study.plan import Column, Plan

Words = NDArray[np.uint64]


class InputWords:
    """The words of one input of a plan. 2 and 2.0 are one value, and a table is its file's content."""

    def __init__(self, plan: Plan, column: Column, is_table: bool) -> None:
        self.name = column.name
        self.is_fixed = column.name in plan.fixed
        self.value = plan.fixed.get(column.name)
        self._is_numeric = column.kind in ("real", "whole")
        self._digests: Mapping[str, str] = plan.files if is_table else {}
        self._cached_word = lru_cache(maxsize=4096, typed=True)(self._word)
        # A column of text holds other values as JSON, so the number 1 and the text "1" look alike there.
        listed = [value for axis in plan.vary if axis.name == column.name for value in axis.values]
        self._meanings: dict[Any, Any] = {}
        if column.kind == "text":
            for value in [*listed, plan.fallback.get(column.name)]:
                cell = stored_value(value, "text")
                if self._meanings.setdefault(cell, value) != value:
                    self._meanings[cell] = {"one of several": cell}

    @property
    def fixed_word(self) -> np.uint64:
        return self._word(self.value)

    def of_designs(self, inputs: Mapping[str, NDArray[Any]], count: int) -> Words:
        if self.is_fixed:
            return np.full(count, self.fixed_word)
        values = inputs[self.name]
        if values.dtype != object:
            return _number_words(values)
        words = (self._word(v) if isinstance(v, list | dict) else self._cached_word(v) for v in values)
        return np.fromiter(words, np.uint64, count)

    def of_rows(self, rows: pa.Table) -> Words:
        if self.is_fixed:
            return np.full(rows.num_rows, self.fixed_word)
        if self._is_numeric:
            return _number_words(as_numpy(rows[self.name]))
        cells = rows[self.name].combine_chunks().dictionary_encode("encode")
        words = [self._word(self._meanings.get(cell, cell)) for cell in cells.dictionary.to_pylist()]
        return np.asarray(np.array(words, np.uint64)[cells.indices.to_numpy()])

    def _word(self, value: Any) -> np.uint64:
        if self._digests and isinstance(value, str):
            file, sheet = split_sheet(value)
            value = with_sheet(self._digests.get(file, file), sheet)
        return _value_word(value)


def _value_word(value: Any) -> np.uint64:
    if value is None or (isinstance(value, int | float) and not isinstance(value, bool)):
        return np.uint64(_number_words(np.array([math.nan if value is None else value], dtype=float))[0])
    digest = hashlib.blake2b(json.dumps(value).encode(), digest_size=8).digest()
    return np.uint64(int.from_bytes(digest))


def design_hashes(inputs: Iterable[Words], count: int) -> Words:
    hashes = np.zeros(count, np.uint64)
    for words in inputs:
        hashes = split_mix(split_mix(words, np.uint64(0)) ^ hashes, np.uint64(1))
    return hashes


def _number_words(values: NDArray[Any]) -> Words:
    """The bits of each number, with one spelling for zero and one for unset."""
    return np.where(np.isnan(values), np.nan, values + 0.0).view(np.uint64)
