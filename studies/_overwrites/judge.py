"""Decides from the workers' reports whether designs share a file.

A worker sees every write to the folder, but not whose it is. A design can have read another's data only
if a file was written twice while it ran, so that puts its row in doubt. One design may also write a file of
its own twice. To tell these apart, designs in doubt run alone: all that is written then is theirs.

Two writes can be counted as one, if they coincide or fall into a folder that is not yet watched. So a file
that may be every design's puts a row in doubt at its first write, until two designs have run alone.
"""

import re
from collections.abc import Iterable
from pathlib import PurePath

from gearstudy.studies._overwrites.watcher import Activity, Change

# Numbers, hashes and the random part of a temporary name.
_VARYING = re.compile(r"(?:tmp\.?\w{6,}|[0-9a-f]{6,}|[-_.+]?\d[\de]*)+")
_MOST_FILES = 100_000


class Judge:
    """`shared` is a file that two designs are known to overwrite. `parallel`: two may have run at once."""

    def __init__(self) -> None:
        self.shared: str | None = None
        self.parallel = False
        self._working_folder = ""
        self._logs: set[str] = set()
        self._worker_ids: set[str] = set()
        # The worker whose Python wrote each file, and the files that designs wrote when they ran alone.
        self._writers: dict[str, str] = {}
        self._written_alone: set[str] = set()
        # By the pattern of their names: how often a design writes each of the files that are its own.
        self._own_writes: dict[str, dict[str, int]] = {}
        self._runs_alone = 0
        # The one file that has been seen of each kind, or None once there are more.
        self._only_file: dict[tuple[int, str], str | None] = {}

    def observe(self, activity: Activity) -> None:
        self._worker_ids.add(activity.worker.rpartition(":")[2])
        self._working_folder = activity.working_folder
        for path, change in activity.changes.items():
            if change.appended and not change.overwritten and len(self._logs) < _MOST_FILES:
                self._logs.add(path)
            if self._runs_alone < 2 and self._only_file.setdefault(_kind(path), path) != path:
                self._only_file[_kind(path)] = None

    def credit(self, activity: Activity) -> None:
        """For a batch whose designs no other batch holds."""
        for path in activity.own:
            if self._writers.setdefault(path, activity.worker) != activity.worker and not self._is_workers(
                path
            ):
                self.shared = self.shared or path
        if len(self._writers) > _MOST_FILES:
            self._writers = dict(list(self._writers.items())[_MOST_FILES // 2 :])

    def withdraw_credit(self, paths: Iterable[str]) -> None:
        """Their designs are computed again, perhaps by another worker."""
        for path in paths:
            self._writers.pop(path, None)

    def learn(self, activity: Activity) -> None:
        """From one design that ran alone."""
        self._runs_alone += 1
        for path, change in activity.changes.items():
            if not change.writes or self._is_workers(path):
                continue
            if not self._is_log(path, change):
                if path in self._written_alone:
                    self.shared = self.shared or path
                self._written_alone.add(path)
            self._own_writes.setdefault(_pattern(path), {})[path] = change.writes

    def is_in_doubt(self, activity: Activity, has_failures: bool) -> bool:
        for path, change in activity.changes.items():
            # A design that fails may have lost its file to another's clearing up.
            is_lost = has_failures and change.removed and change.writes > 0
            is_rewritten = change.writes > 1 or self._may_be_common(path)
            if not is_lost and (not is_rewritten or self._is_log(path, change)):
                continue
            own = self._own_writes.get(_pattern(path), {})
            if not self._is_workers(path) and (len(own) < 2 or change.writes > max(own.values())):
                return True
        return activity.incomplete

    def relative(self, path: str) -> str:
        return path.removeprefix(self._working_folder)

    def _may_be_common(self, path: str) -> bool:
        """Files that designs name for themselves have others of their kind."""
        is_single = self._runs_alone < 2 and self._only_file.get(_kind(path)) == path
        return path == self.shared or (self.parallel and is_single)

    def _is_log(self, path: str, change: Change) -> bool:
        return not (change.overwritten or change.removed) and (change.still_open or path in self._logs)

    def _is_workers(self, path: str) -> bool:
        """Named after a worker's process id. That worker computes one design at a time."""
        return not self._worker_ids.isdisjoint(re.findall(r"\d+", self.relative(path)))


def _kind(path: str) -> tuple[int, str]:
    """How deep a file lies, and its suffix."""
    return path.count("/"), _pattern(PurePath(path).suffix)


def _pattern(path: str) -> str:
    return _VARYING.sub("#", path)
