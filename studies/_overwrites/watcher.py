"""What a worker sees happen to the working folder while it computes a batch."""

import os
import resource
import stat
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gearstudy.studies._overwrites.events import file_stamp, open_events
from gearstudy.studies._overwrites.open_files import is_open_for_writing

# A file counts as appended to if this many bytes at its start, and before its old end, stay the same.
_SAMPLE_BYTES = 2048
_MOST_SAMPLES = 2000
_PAUSE_SECONDS = 0.002


@dataclass
class Change:
    """What happened to one file, whoever did it."""

    # How often it was opened for writing, or replaced by a rename.
    writes: int = 0
    modified: bool = False
    # It lost content that it had.
    overwritten: bool = False
    # It was reopened and added to.
    appended: bool = False
    still_open: bool = False
    removed: bool = False


@dataclass(frozen=True)
class Activity:
    """`own` are the files that this very process wrote from their start. `incomplete`: events were lost."""

    worker: str
    working_folder: str
    changes: dict[str, Change] = field(default_factory=dict)
    own: frozenset[str] = frozenset()
    incomplete: bool = False


@dataclass(frozen=True)
class _Sample:
    stamp: tuple[int, ...]
    size: int
    start: bytes
    end: bytes
    closed: bool


class Watcher:
    """It lasts as long as its process, since an audit hook cannot be removed."""

    def __init__(self, roots: Sequence[Path], worker: str) -> None:
        roots = list(dict.fromkeys(root.resolve() for root in roots))
        self._worker = worker
        self._prefixes = tuple(f"{root}/".replace("//", "/") for root in roots)
        self._events = open_events(roots)
        self._lock = threading.Lock()
        self._samples: dict[str, _Sample] = {}
        self._changes: dict[str, Change] = {}
        self._open: set[str] = set()
        self._own: set[str] = set()
        self._appended: set[str] = set()
        self._incomplete = self._active = False
        self._io = _io_counters()
        sys.addaudithook(self._audit)
        threading.Thread(target=self._follow, name="gearstudy-watcher", daemon=True).start()

    def begin(self) -> None:
        with self._lock:
            self._catch_up()
            self._changes, self._open, self._own, self._appended = {}, set(), set(), set()
            self._incomplete = self._active = False
        self._io = _io_counters()

    def end(self) -> Activity:
        # A task that only computes is not held up by what other programs do in the folder.
        if not self._active and self._io is not None and self._io == _io_counters():
            return Activity(self._worker, self._prefixes[0])
        with self._lock:
            self._catch_up()
            held_open = {path: c.writes for path, c in self._changes.items() if is_open_for_writing(path)}
            # Again, for a writer that closed its file just before that look.
            self._catch_up()
            self._look_for_other_hosts()
            changes, self._changes = self._changes, {}
            changes = {path: c for path, c in changes.items() if c.modified or c.overwritten}
            for path, change in changes.items():
                if path in self._open or held_open.get(path) == change.writes:
                    change.still_open = not change.writes
                    change.writes += 1
            own = frozenset(self._own)
        for path in own:
            changes.setdefault(path, Change(writes=1)).overwritten = True
        for path in changes.keys() & self._appended:
            changes[path].appended = True
        return Activity(self._worker, self._prefixes[0], changes, own, self._incomplete)

    def _follow(self) -> None:
        while True:
            self._events.wait()
            with self._lock:
                self._catch_up()
            time.sleep(_PAUSE_SECONDS)

    def _catch_up(self) -> None:
        touched = set()
        for kind, path in self._events.read():
            if kind == "lost":
                self._incomplete = True
                continue
            change = self._changes.setdefault(path, Change())
            if kind == "modified":
                change.modified = True
                self._open.add(path)
            elif kind in ("replaced", "closed"):
                change.overwritten |= kind == "replaced" or (change.removed and change.writes > 0)
                change.writes += 1
                self._open.discard(path)
            elif kind == "removed":
                change.removed = True
                self._samples.pop(path, None)
            touched.add(path)
        for path in touched:
            self._compare(path, self._changes[path])

    def _look_for_other_hosts(self) -> None:
        """Their writes to a network disk raise no event here, but opening the file shows them."""
        for path, change in list(self._changes.items()):
            before = self._samples.get(path)
            if (
                before
                and before.closed
                and (now := _sample(path, None, True))
                and now[0].stamp != before.stamp
            ):
                writes = change.writes
                self._catch_up()
                if change.writes == writes and path not in self._open:
                    change.writes += 1
                    self._compare(path, change)

    def _compare(self, path: str, change: Change) -> None:
        before = self._samples.pop(path, None)
        if (found := _sample(path, before, path not in self._open)) is None:
            return
        now, is_kept = found
        if before and before.size and before.stamp != now.stamp:
            if not is_kept:
                change.overwritten = True
            elif before.closed and now.size > before.size:
                change.appended = True
        self._samples[path] = now
        if len(self._samples) > _MOST_SAMPLES:
            del self._samples[next(iter(self._samples))]

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            path, _, flags = arguments
            self._active |= bool(flags & (os.O_WRONLY | os.O_RDWR))
            if flags & os.O_TRUNC:
                self._note(path, self._own)
            elif flags & os.O_APPEND:
                self._note(path, self._appended)
        elif event == "os.rename":
            self._note(arguments[1], self._own)
        elif event in ("subprocess.Popen", "os.system", "os.fork", "os.posix_spawn", "socket.connect"):
            self._active = True

    def _note(self, written: Any, paths: set[str]) -> None:
        self._active = True
        if isinstance(written, str | bytes | os.PathLike):
            with suppress(OSError, ValueError):
                path = os.path.realpath(os.fsdecode(written))
                if (
                    path.startswith(self._prefixes)
                    and "__pycache__" not in path
                    and not path.startswith("/dev/")
                ):
                    paths.add(path)


def _sample(path: str, before: _Sample | None, closed: bool) -> tuple[_Sample, bool] | None:
    """The file as it is, and whether it still holds what it did `before`. None if it is no file."""
    try:
        if not stat.S_ISREG(os.lstat(path).st_mode):
            return None
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return None
    try:
        status = os.fstat(descriptor)

        def ends(size: int) -> tuple[bytes, bytes]:
            count = min(size, _SAMPLE_BYTES)
            return os.pread(descriptor, count, 0), os.pread(descriptor, count, size - count)

        is_kept = bool(
            before and before.size <= status.st_size and ends(before.size) == (before.start, before.end)
        )
        return _Sample(file_stamp(status), status.st_size, *ends(status.st_size), closed), is_kept
    except OSError:
        return None
    finally:
        os.close(descriptor)


def _io_counters() -> tuple[bytes, int] | None:
    """They rise when this thread writes anything, or a child ends. None where the system does not count."""
    try:
        written = Path("/proc/thread-self/io").read_bytes().split()[3]
    except (OSError, IndexError):
        return None
    return written, resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
