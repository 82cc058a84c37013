"""Finds a design among an earlier study's rows, with 16 bytes of memory for each row."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from gearstudy.studies._evaluate.designs import Designs
from gearstudy.studies._reuse.keys import Words, design_hashes
from gearstudy.studies._reuse.match import Match
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.reader import Rows, part_bytes, part_names
from gearstudy.studies._store.schema import conform
from gearstudy.studies._study.plan import Plan

Indices = NDArray[np.int64]
# A row's address is its row group's number, shifted by this, plus its place in the group.
_GROUP_SHIFT = 32
# The most that is handed out at once. One old row may serve many new points.
_CHUNK_BYTES = 2_000_000


class RowIndex:
    """The hash and address of every usable row in a folder, which is read on the first search."""

    def __init__(self, folder: Folder, plan: Plan, match: Match) -> None:
        self._folder, self._match, self._schema = folder, match, Rows(folder, plan).schema
        # Each row group's part, and its number there.
        self._groups: list[tuple[str, int]] = []
        self._open_part: tuple[str, Any] | None = None
        self._open_group: tuple[tuple[Any, ...], pa.Table] | None = None

    def find(
        self, designs: Designs, wanted: NDArray[np.bool_], columns: Sequence[str]
    ) -> Iterator[tuple[Indices, pa.Table]]:
        """The places in `designs` of the `wanted` ones that have a row, and those rows, some at a time."""
        known, addresses = self._sorted
        if not len(known):
            return
        words = self._match.new_words(designs)
        hashes = design_hashes(words, len(wanted))
        at = np.minimum(np.searchsorted(known, hashes), len(known) - 1)
        places = np.flatnonzero(wanted & (known[at] == hashes))
        groups, offsets = np.divmod(addresses[at[places]], 1 << _GROUP_SHIFT)
        names = tuple(dict.fromkeys([*self._match.key_columns, *columns]))
        if not len(places):
            return
        order = np.argsort(groups, kind="stable")
        for in_group in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
            stored = self._read_group(int(groups[in_group[0]]), names)
            size = max(_CHUNK_BYTES * stored.num_rows // max(stored.nbytes, 1), 1)
            for start in range(0, len(in_group), size):
                some = in_group[start : start + size]
                rows = stored.take(offsets[some])
                # Hashes may collide, and a study that is running may have rewritten the part.
                same = self._match.usable(rows)
                for new, old in zip(words, self._match.old_words(rows), strict=True):
                    same = same & (new[places[some]] == old)
                if same.any():
                    yield places[some][same], rows if same.all() else rows.filter(same)

    @cached_property
    def _sorted(self) -> tuple[Words, Indices]:
        hashes, addresses = [np.empty(0, np.uint64)], [np.empty(0, np.int64)]
        for name in part_names(self._folder):
            for number in range(self._part(name).num_row_groups):
                self._groups.append((name, number))
                group = len(self._groups) - 1
                rows = self._read_group(group, tuple(self._match.key_columns))
                usable = np.flatnonzero(self._match.usable(rows))
                hashes.append(design_hashes(self._match.old_words(rows), rows.num_rows)[usable])
                addresses.append((group << _GROUP_SHIFT) + usable)
        # One array at a time, to keep the peak low.
        all_hashes = np.concatenate(hashes)
        hashes.clear()
        order = np.argsort(all_hashes, kind="stable")
        all_hashes.sort()
        all_addresses = np.concatenate(addresses)
        addresses.clear()
        return all_hashes, all_addresses[order]

    def _read_group(self, group: int, names: tuple[str, ...]) -> pa.Table:
        if self._open_group is None or self._open_group[0] != (group, names):
            self._open_group = None
            name, number = self._groups[group]
            part = self._part(name)
            present = set(part.schema_arrow.names).intersection(names)
            rows = part.read_row_group(number, sorted(present), use_threads=False)
            self._open_group = (group, names), conform(rows, pa.schema(map(self._schema.field, names)))
        return self._open_group[1]

    def _part(self, name: str) -> Any:
        """In one piece, which a bucket gives anyway, and which cannot go stale on NFS."""
        if self._open_part is None or self._open_part[0] != name:
            self._open_part = None
            self._open_part = name, pq.ParquetFile(pa.BufferReader(part_bytes(self._folder, name)))
        return self._open_part[1]
