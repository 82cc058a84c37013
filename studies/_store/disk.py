"""A study folder on a disk, which several nodes may share. A file is written aside and renamed in."""

import errno
import fcntl
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from gearstudy.cluster._spelling import option
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._formatting import resume_call
from gearstudy.studies._store.lease import LEASE, Holder, Lease
from gearstudy.studies._store.process import driver_name, machine, process_space
from gearstudy.tasks._declare.errors import InputError

_STALE_RETRIES = 20
T = TypeVar("T")


class DiskFolder:
    """A `Folder` on a disk.

    Its writer holds `flock` on `.lock`, and a lease: on GPFS and BeeGFS, `flock` is local to a node.
    """

    def __init__(self, path: Path) -> None:
        self._shown = path
        # A task that runs in this process may change the working folder.
        self._root = path.absolute()
        self._lease: Lease | None = None

    def __str__(self) -> str:
        return str(self._shown)

    def path(self, name: str) -> str:
        return str(self._shown / name)

    def names(self, within: str = "") -> list[str]:
        with self._reading(within):
            found = _retry_stale(lambda: list((self._root / within).iterdir()))
            return sorted(path.name for path in found if not path.name.startswith("."))
        return []

    def read(self, name: str) -> bytes | None:
        with self._reading(name):
            return _retry_stale((self._root / name).read_bytes)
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
    def locked(self) -> Iterator[bool]:
        try:
            self._root.mkdir(parents=True, exist_ok=True)
            descriptor = os.open(self._root / ".lock", os.O_RDWR | os.O_CREAT, 0o666)
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise self._write_error("", error) from None
            raise InputError(f"{self} cannot be a study folder: {error.strerror}. Choose another.") from None
        with ExitStack() as stack:
            stack.callback(os.close, descriptor)
            lease = self._new_lease(flock_is_free=self._take(descriptor))
            stack.callback(lease.release)
            with self._writing(LEASE):
                last_driver_died = lease.acquire()
            self._lease = lease
            stack.callback(setattr, self, "_lease", None)
            for leftover in self._root.glob(".staging-*"):
                _remove(leftover)
            yield last_driver_died

    def is_live(self) -> bool:
        flock_is_free = False
        try:
            with (self._root / ".lock").open("rb") as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
            flock_is_free = True
        except BlockingIOError:
            return True
        except OSError:
            pass
        with suppress(OSError):
            return self._new_lease(flock_is_free).holder() is not None
        return False

    def stop_waiting(self) -> None:
        """A disk's errors are not waited out."""

    def _new_lease(self, flock_is_free: bool) -> Lease:
        inode = self._root.stat().st_ino

        def is_stale(holder: Holder) -> bool:
            if holder.machine != machine():
                return False
            copied = holder.inode != inode
            # A process of this host may be out of sight, as in another container. Its `flock` is not.
            hidden = holder.processes is None or holder.processes != process_space()
            return copied or (hidden and flock_is_free)

        return Lease(_LeaseFile(self._root), str(self), inode, is_stale)

    def _take(self, descriptor: int) -> bool:
        """Takes the `flock`. False if the file system has none, which leaves the lease as the only guard."""
        # The lock dies with its process. `is_live` holds it for an instant, hence the tries.
        for _ in range(10):
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                time.sleep(0.03)
                continue
            except OSError:
                return False
            with suppress(OSError):
                os.pwrite(descriptor, driver_name().ljust(200).encode(), 0)
            return True
        holder = os.pread(descriptor, 400, 0).decode(errors="replace").strip() or "another process"
        raise InputError(
            f"{self} is in use: another driver ({holder}) is already running this study. "
            f"Wait for it or stop it, or choose another folder with {option('out')}."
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
            if self._lease:
                self._lease.check(reread=True)
            yield
        except OSError as error:
            raise self._write_error(name, error) from None

    def _write_error(self, name: str, error: OSError) -> StudyFailed:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cause, remedy = ("The disk is full", "Free some space") if full else ("A write failed", "Mend that")
        return StudyFailed(
            f"{cause}: {self.path(name)} cannot be written ({error.strerror or error}). What was written "
            f"before is intact. {remedy}, then start the study again or run: {resume_call(self)}"
        )


class _LeaseFile:
    """The file `.lease`, which is replaced whole."""

    # Short, as every run pays it. The lease is also read again before each write.
    settle_seconds = 0.02

    def __init__(self, root: Path) -> None:
        self._path = root / LEASE

    def read(self) -> bytes | None:
        with suppress(FileNotFoundError):
            return _retry_stale(self._path.read_bytes)
        return None

    def write(self, data: bytes) -> None:
        staging = self._path.with_name(f".staging-{os.urandom(6).hex()}")
        try:
            staging.write_bytes(data)
            staging.replace(self._path)
        finally:
            _remove(staging)

    def delete(self) -> None:
        self._path.unlink(missing_ok=True)


def _retry_stale(read: Callable[[], T]) -> T:
    """On NFS, a handle goes stale when another node replaces its file. Opening it again finds the new one."""
    for attempt in range(_STALE_RETRIES):
        try:
            return read()
        except OSError as error:
            if error.errno != errno.ESTALE:
                raise
        time.sleep(0.01 * attempt)
    return read()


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
