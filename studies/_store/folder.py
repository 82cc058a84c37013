"""The files of a study folder. Every write is whole or not at all."""

import errno
import fcntl
import os
import re
import shutil
import socket
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol
from urllib.parse import unquote, urlsplit

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._words import command
from gearstudy.tasks._declare.errors import InputError

_SECRET = re.compile("key|secret|token|password|^sig$", re.IGNORECASE)


class Folder(Protocol):
    """Names are relative, with `/`. `str()` gives the place as it may be shown to a user."""

    def path(self, name: str) -> str:
        """Where a file is, for a user to read."""

    def names(self, within: str = "") -> list[str]:
        """What lies directly in the folder or in one below it, sorted; hidden files aside."""

    def read(self, name: str) -> bytes | None: ...

    def open(self, name: str) -> Any:
        """A pyarrow file that holds one version, however often the file is replaced meanwhile."""

    def write(self, name: str, *pieces: Any) -> None: ...

    def append(self, name: str, data: bytes) -> None: ...

    def delete(self, name: str) -> None: ...

    def locked(self) -> AbstractContextManager[None]:
        """Makes this process the only writer, or raises InputError."""

    def is_live(self) -> bool:
        """Whether a driver is writing now."""


def open_folder(place: str | os.PathLike[str]) -> Folder:
    text = os.fspath(place)
    if text.startswith("file://"):
        return DiskFolder(Path(unquote(urlsplit(text).path)))
    if "://" in text:
        from gearstudy.studies._store.bucket import BucketFolder

        return BucketFolder(text)
    return DiskFolder(Path(text).expanduser())


def holds_keys(place: str) -> bool:
    return "://" in place and without_keys(place) != place


def without_keys(uri: str) -> str:
    """Keys may stand before the @ or in the query, and must not reach a log."""
    place, _, query = uri.partition("?")
    kept = "&".join(item for item in query.split("&") if not _SECRET.search(item.partition("=")[0]))
    return re.sub(r"(?<=://)[^/@]*:[^@]*@", "", place) + f"?{kept}" * bool(kept)


def driver_name() -> str:
    return f"process {os.getpid()} on {socket.gethostname()}"


class DiskFolder:
    def __init__(self, path: Path) -> None:
        self._shown = path
        # A task that runs in this process may change the working folder.
        self._root = path.absolute()

    def __str__(self) -> str:
        return str(self._shown)

    def path(self, name: str) -> str:
        return str(self._shown / name)

    def names(self, within: str = "") -> list[str]:
        with self._reading(within):
            return sorted(p.name for p in (self._root / within).iterdir() if not p.name.startswith("."))
        return []

    def read(self, name: str) -> bytes | None:
        with self._reading(name):
            return (self._root / name).read_bytes()
        return None

    def open(self, name: str) -> Any:
        import pyarrow as pa

        return pa.OSFile(str(self._root / name))

    def write(self, name: str, *pieces: Any) -> None:
        # A folder that is new arrives with its file in it: readers fail on an empty `results/`.
        target = self._root / name
        top = next(p for p in (target, *target.parents) if p.parent.exists() or p.parent == self._root)
        staging = self._root / f".staging-{os.urandom(6).hex()}"
        staged = staging / target.relative_to(top)
        with self._writing(name):
            try:
                staged.parent.mkdir(parents=True, exist_ok=True)
                _write_through(staged, "wb", pieces)
                staging.replace(top)
                _sync_folder(top.parent)
            finally:
                _remove(staging)

    def append(self, name: str, data: bytes) -> None:
        with self._writing(name):
            _write_through(self._root / name, "ab", [data])

    def delete(self, name: str) -> None:
        (self._root / name).unlink(missing_ok=True)
        if "/" in name:
            with suppress(OSError):
                (self._root / name).parent.rmdir()

    @contextmanager
    def locked(self) -> Iterator[None]:
        try:
            self._root.mkdir(parents=True, exist_ok=True)
            descriptor = os.open(self._root / ".lock", os.O_RDWR | os.O_CREAT, 0o666)
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise self._write_error("", error) from None
            raise InputError(f"{self} cannot be a study folder: {error.strerror}. Choose another.") from None
        try:
            self._take(descriptor)
            for leftover in self._root.glob(".staging-*"):
                _remove(leftover)
            yield
        finally:
            os.close(descriptor)

    def is_live(self) -> bool:
        try:
            with (self._root / ".lock").open("rb") as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError)
        return False

    def _take(self, descriptor: int) -> None:
        # The lock dies with its process. `is_live` holds it for an instant, hence the tries.
        for _ in range(10):
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                time.sleep(0.03)
                continue
            except OSError as error:
                raise InputError(f"{self} cannot be locked: {error.strerror}. Use another disk.") from None
            with suppress(OSError):
                os.pwrite(descriptor, driver_name().ljust(200).encode(), 0)
            return
        holder = os.pread(descriptor, 400, 0).decode(errors="replace").strip() or "another process"
        raise InputError(
            f"{self} is in use: another driver ({holder}) is already running this study. "
            "Wait for it or stop it, or choose another folder with --out."
        )

    @contextmanager
    def _reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except (FileNotFoundError, NotADirectoryError):
            return
        except OSError as error:
            raise InputError(f"{self.path(name)} cannot be read: {error.strerror}.") from None

    @contextmanager
    def _writing(self, name: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._write_error(name, error) from None

    def _write_error(self, name: str, error: OSError) -> StudyFailed:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cause, remedy = ("The disk is full", "Free some space") if full else ("A write failed", "Mend that")
        return StudyFailed(
            f"{cause}: {self.path(name)} cannot be written ({error.strerror}). What was written before is "
            f"intact. {remedy}, then give the same command again or run: {command('resume', self)}"
        )


def _write_through(path: Path, mode: str, pieces: Any) -> None:
    with path.open(mode) as file:
        for piece in pieces:
            file.write(piece)
        file.flush()
        os.fsync(file.fileno())


def _sync_folder(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        with suppress(OSError):  # Some network file systems cannot.
            os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()
