"""Saves rows and journal entries in the background, about once a second."""

import threading
import time
from collections.abc import Callable

import pyarrow as pa

from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import JOURNAL, PROGRESS
from gearstudy.studies._store.parts import PartWriter
from gearstudy.studies._study.plan import Plan

# The longest that a finished row waits; with a batch's own time, it bounds what a kill can cost.
_WAIT_SECONDS = 0.8
# Beyond this the driver waits for the disk, which bounds its memory.
_WAITING_BYTES = 12_000_000


class Recorder:
    """`progress` gives the content of progress.json. A write that fails is raised by the next call."""

    def __init__(self, folder: Folder, plan: Plan, progress: Callable[[], bytes]) -> None:
        self._folder, self._progress = folder, progress
        self._parts = PartWriter(folder, plan)
        self._changed = threading.Condition()
        self._rows: list[pa.RecordBatch] = []
        self._journal: list[bytes] = []
        self._bytes = 0
        self._due: float | None = None
        self._writing = self._closed = False
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._work, name="gearstudy-recorder", daemon=True)
        self._thread.start()

    def add_rows(self, batch: pa.RecordBatch, size: int) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._bytes < _WAITING_BYTES or self._error)
            self.check()
            self._rows.append(batch)
            self._bytes += size
            self._write_within(0 if self._bytes >= _WAITING_BYTES else _WAIT_SECONDS)

    def add_journal(self, entries: bytes) -> None:
        if entries:
            with self._changed:
                self._journal.append(entries)
                self._write_within(_WAIT_SECONDS)

    def check(self) -> None:
        if self._error:
            raise self._error

    def flush(self) -> None:
        with self._changed:
            self._write_within(0)
            self._changed.wait_for(lambda: (self._due is None and not self._writing) or self._error)
        self.check()

    def close(self) -> None:
        try:
            self.flush()
        finally:
            with self._changed:
                self._closed = True
                self._changed.notify_all()
            self._thread.join()

    def _write_within(self, seconds: float) -> None:
        due = time.monotonic() + seconds
        if self._due is None or due < self._due:
            self._due = due
            self._changed.notify_all()

    def _work(self) -> None:
        reported = 0.0
        while not self._error:
            with self._changed:
                while not self._closed and (self._due is None or self._due > time.monotonic()):
                    self._changed.wait(self._due and self._due - time.monotonic())
                if self._closed:
                    return
                rows, journal = self._rows, self._journal
                self._rows, self._journal, self._bytes, self._due, self._writing = [], [], 0, None, True
                self._changed.notify_all()
            try:
                # The journal first: a row's trial is then always in it.
                if journal:
                    self._folder.append(JOURNAL, b"".join(journal))
                if rows:
                    self._parts.append(rows)
                if rows and time.monotonic() > reported + 2:
                    self._folder.write(PROGRESS, self._progress())
                    reported = time.monotonic()
            except BaseException as error:
                self._error = error
            del rows
            with self._changed:
                self._writing = False
                self._changed.notify_all()
