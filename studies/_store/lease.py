"""Keeps two drivers off one folder where no lock can: in an object store, and across the nodes of a cluster.

The driver writes its name and an expiry time, and renews them as a heartbeat. This is a guard, not a proof:
docs/guides/cluster.md states its limits.
"""

import json
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from typing import Protocol

from gearstudy.cluster._spelling import option
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.process import driver_name, has_ended, machine, process_space, start_time
from gearstudy.tasks._declare.errors import InputError

LEASE = ".lease"
LEASE_SECONDS = 30.0
_RENEW_SECONDS = 2.0
# A driver stops writing this long before its lease runs out, as a write takes time.
_MARGIN_SECONDS = 5.0

log = logging.getLogger("gearstudy")


class LeaseFile(Protocol):
    """Where a lease is kept. Each call is one attempt, and raises OSError if that fails."""

    # Two drivers that start together both write. After this pause they read the same winner.
    settle_seconds: float

    def read(self) -> bytes | None: ...

    def write(self, data: bytes) -> None: ...

    def delete(self) -> None: ...


@dataclass(frozen=True)
class Holder:
    """What a lease says of its driver. `inode` is that of a folder on disk, which a copy does not share."""

    token: str
    driver: str
    expires: float
    pid: int
    processes: str | None
    started: str | None = None
    machine: str | None = None
    inode: int | None = None


class Lease:
    """One driver's claim on `place`. `is_stale` knows of holders that need not be waited for.

    A method that raises OSError can be called again. It then reads the lease anew before it writes.
    """

    def __init__(
        self,
        file: LeaseFile,
        place: str,
        inode: int | None = None,
        is_stale: Callable[[Holder], bool] = lambda _: False,
    ) -> None:
        self._file, self._place, self._inode, self._is_stale = file, place, inode, is_stale
        self._token = os.urandom(16).hex()
        self._expires = 0.0
        self._lost: str | None = None
        self._renewing = threading.Lock()
        self._released = threading.Event()

    def acquire(self) -> bool:
        """Returns whether the last driver died without giving the lease up."""
        self._await_expiry()
        last = self._read()
        expires = self._write()
        time.sleep(self._file.settle_seconds)
        if holder := self.holder():
            raise self._in_use(holder)
        self._expires = expires
        threading.Thread(target=self._keep_renewing, name="gearstudy-lease", daemon=True).start()
        return last is not None and last.token != self._token

    def release(self) -> None:
        self._released.set()
        with self._renewing, suppress(OSError):
            self._lost = "it was given up"
            holder = self._read()
            if holder and holder.token == self._token:
                self._file.delete()

    def holder(self) -> Holder | None:
        """Another driver that holds the lease and may be alive."""
        holder = self._read()
        if not holder or holder.token == self._token or holder.expires < time.time():
            return None
        if has_ended(holder.pid, holder.processes, holder.started) or self._is_stale(holder):
            return None
        return holder

    def check(self, *, reread: bool = False) -> None:
        """Comes before each write. Takes a lapsed lease again, or raises StudyFailed if it is not ours."""
        if self._lapsed:
            self._renew()
        elif reread:
            self._notice_takeover(self._read())
        if self._lost:
            raise StudyFailed(
                f"This driver lost its lease on {self._place}: {self._lost}. It has stopped writing. "
                "If no other driver is running, resume the study."
            )
        if self._lapsed:
            raise TimeoutError("the lease could not be renewed in time")

    @property
    def _lapsed(self) -> bool:
        return time.time() > self._expires - _MARGIN_SECONDS

    def _await_expiry(self) -> None:
        """A lease that is renewed meanwhile has a live driver. Otherwise it is waited out."""
        first, start, warned = self.holder(), time.monotonic(), False
        # Timed on this machine too, since the holder's clock may have been fast.
        while first and (waited := time.monotonic() - start) < LEASE_SECONDS and (holder := self.holder()):
            if holder != first:
                raise self._in_use(holder)
            if waited > 2 * _RENEW_SECONDS and not warned:
                left = min(holder.expires - time.time(), LEASE_SECONDS - waited)
                log.warning(
                    f"The last driver ({holder.driver}) is silent. Its lease runs out in {left:.0f} s."
                )
                warned = True
            time.sleep(0.5)

    def _in_use(self, holder: Holder) -> InputError:
        return InputError(
            f"{self._place} is in use: another driver ({holder.driver}) holds its lease and is running "
            f"this study. Wait for it or stop it, or choose another place with {option('out')}."
        )

    def _keep_renewing(self) -> None:
        while not self._lost and not self._released.wait(_RENEW_SECONDS):
            with suppress(OSError):
                self._renew()

    def _renew(self) -> None:
        with self._renewing:
            if self._lost:
                return
            self._notice_takeover(self._read())
            if self._lost:
                return
            lapsed = self._lapsed
            expires = self._write()
            if lapsed:
                # Another driver may be claiming the expired lease at this moment.
                time.sleep(self._file.settle_seconds)
                self._notice_takeover(self._read())
            self._expires = expires

    def _notice_takeover(self, holder: Holder | None) -> None:
        if holder and holder.token != self._token:
            self._lost = f"{holder.driver} took it over"
        elif not holder and self._lapsed:
            self._lost = "it ran out and is gone, so another driver may have written here since"

    def _read(self) -> Holder | None:
        data = self._file.read()
        try:
            stored = json.loads(data or b"")
            holder = Holder(**{f.name: stored[f.name] for f in fields(Holder) if f.name in stored})
        except (ValueError, TypeError):
            return None
        return holder if isinstance(holder.expires, int | float) and isinstance(holder.pid, int) else None

    def _write(self) -> float:
        expires, pid = time.time() + LEASE_SECONDS, os.getpid()
        holder = Holder(
            self._token, driver_name(), expires, pid, process_space(), start_time(pid), machine(), self._inode
        )
        self._file.write(json.dumps(asdict(holder)).encode())
        return expires
