"""Tells which files below some folders are written or removed, by any process.

Linux reports each change through inotify. Elsewhere the folders are polled, which misses a file that is
made and removed between two looks. The libraries that wrap both deliver events on threads of their own, with
no way to ask for all that has happened up to now, and that is what a worker needs at the end of a batch.
"""

import ctypes
import os
import select
import struct
import sys
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal, Protocol

from gearstudy.studies._user_code.data_files import is_study_folder

# `closed` ends a spell of writing. `replaced` is a rename onto the path. `lost` stands for unknown events.
EventKind = Literal["created", "modified", "closed", "replaced", "removed", "lost"]
Event = tuple[EventKind, str]

# Folders that exist at the start are watched up to this number, the shallowest first.
_MOST_FOLDERS = 2000
_MOST_FILES = 200
_NOT_WATCHED = ("__pycache__", ".git", "node_modules", "site-packages")
_MODIFY, _CLOSE_WRITE, _MOVED_FROM, _MOVED_TO, _CREATE, _DELETE = 0x2, 0x8, 0x40, 0x80, 0x100, 0x200
_OVERFLOW, _IGNORED, _IS_FOLDER = 0x4000, 0x8000, 0x40000000
_DONT_FOLLOW, _MASK_ADD = 0x2000000, 0x20000000
_KINDS: dict[int, EventKind] = {
    _CREATE: "created",
    _MODIFY: "modified",
    _CLOSE_WRITE: "closed",
    _MOVED_TO: "replaced",
    _MOVED_FROM: "removed",
    _DELETE: "removed",
}
_HEADER = struct.Struct("iIII")


class Events(Protocol):
    def wait(self) -> None:
        """Returns when there may be events."""

    def read(self) -> list[Event]:
        """All that has happened since the last call."""


def open_events(roots: Sequence[Path]) -> Events:
    if sys.platform == "linux":
        with suppress(OSError):  # A user may have only so many inotify instances.
            return Inotify(roots)
    return Polling(roots)


class Inotify:
    def __init__(self, roots: Sequence[Path]) -> None:
        self._libc = ctypes.CDLL(None, use_errno=True)
        self._descriptor = self._libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
        if self._descriptor < 0:
            raise OSError(ctypes.get_errno(), "inotify")
        self._folders: dict[int, str] = {}
        self._files: dict[str, int] = {}
        watched = [self._watch(folder) for folder in _folders(roots)]
        if not watched or not watched[0]:
            os.close(self._descriptor)
            raise OSError(ctypes.get_errno(), "inotify")

    def wait(self) -> None:
        poll = select.poll()
        poll.register(self._descriptor, select.POLLIN)
        poll.poll()

    def read(self) -> list[Event]:
        try:
            # Larger than the kernel's queue usually gets, and bounded, as others may write without end.
            data = os.read(self._descriptor, 2**21)
        except BlockingIOError:
            return []
        events: list[Event] = []
        place = 0
        while place < len(data):
            watch, mask, _, length = _HEADER.unpack_from(data, place)
            place += _HEADER.size + length
            name = os.fsdecode(data[place - length : place].rstrip(b"\0"))
            if mask & _OVERFLOW:
                events.append(("lost", ""))
            elif mask & _IGNORED:
                self._folders.pop(watch, None)
            elif watch in self._folders and name not in _NOT_WATCHED:
                events += self._translate(mask, f"{self._folders[watch]}/{name}")
        return events

    def _translate(self, mask: int, path: str) -> list[Event]:
        if not mask & _IS_FOLDER:
            self._keep_events_apart(mask, path)
            return [(kind, path) for bit, kind in _KINDS.items() if mask & bit]
        if not mask & (_CREATE | _MOVED_TO):
            return []
        events: list[Event] = []
        for folder in _folders([Path(path)]):
            self._watch(folder)
            # These were written before the watch began.
            for file in _files(folder):
                events += [("created", file.path), ("modified", file.path), ("closed", file.path)]
        return events

    def _keep_events_apart(self, mask: int, path: str) -> None:
        """The kernel merges like events that follow each other, such as two writers closing one file.

        A watch on the file itself puts an event of its own between them.
        """
        if mask & (_CREATE | _MOVED_TO) or (mask & _MODIFY and path not in self._files):
            self._files[path] = self._libc.inotify_add_watch(
                self._descriptor, os.fsencode(path), _CLOSE_WRITE | _DONT_FOLLOW | _MASK_ADD
            )
        if len(self._files) > _MOST_FILES:
            oldest = self._files.pop(next(iter(self._files)))
            if oldest not in self._folders:
                self._libc.inotify_rm_watch(self._descriptor, oldest)

    def _watch(self, folder: Path) -> bool:
        watch = self._libc.inotify_add_watch(self._descriptor, os.fsencode(folder), sum(_KINDS))
        if watch >= 0:
            self._folders[watch] = str(folder)
        return bool(watch >= 0)


class Polling:
    def __init__(self, roots: Sequence[Path]) -> None:
        self._roots = roots
        self._pause = 0.0
        self._stamps = self._look()

    def wait(self) -> None:
        time.sleep(self._pause)

    def read(self) -> list[Event]:
        before, self._stamps = self._stamps, self._look()
        events: list[Event] = [("removed", path) for path in before.keys() - self._stamps.keys()]
        for path, stamp in self._stamps.items():
            if path not in before:
                events.append(("created", path))
            if stamp != before.get(path):
                events += [("modified", path), ("closed", path)]
        return events

    def _look(self) -> dict[str, tuple[int, ...]]:
        start, stamps = time.monotonic(), {}
        for folder in _folders(self._roots):
            for file in _files(folder):
                with suppress(OSError):
                    stamps[file.path] = file_stamp(file.stat(follow_symlinks=False))
        self._pause = max(0.005, 20 * (time.monotonic() - start))
        return stamps


def file_stamp(status: os.stat_result) -> tuple[int, ...]:
    return status.st_ino, status.st_size, status.st_mtime_ns


def _folders(roots: Sequence[Path]) -> Iterator[Path]:
    waiting, home = deque(roots), Path.home()
    for _ in range(_MOST_FOLDERS):
        if not waiting:
            return
        yield (folder := waiting.popleft())
        with suppress(OSError), os.scandir(folder) as entries:
            for path in (Path(entry.path) for entry in entries if entry.is_dir(follow_symlinks=False)):
                # The hidden folders of a home are those of other programs.
                if not (folder == home and path.name.startswith(".")) and _is_watched(path):
                    waiting.append(path)


def _is_watched(folder: Path) -> bool:
    is_environment = os.path.exists(folder / "pyvenv.cfg")  # noqa: PTH110 - no error if it may not be read
    return folder.name not in _NOT_WATCHED and not is_environment and not is_study_folder(folder)


def _files(folder: Path) -> list[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as entries:
        return [entry for entry in entries if entry.is_file(follow_symlinks=False)]
    return []
