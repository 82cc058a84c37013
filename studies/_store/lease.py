"""Keeps two drivers off one folder in an object store, which has no locks.

The driver writes its name and an expiry time, and renews them. This is a guard, not a proof:
docs/cluster.md states its limits.
"""

import json
import logging
import os
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.folder import driver_name
from gearstudy.tasks._declare.errors import InputError

if TYPE_CHECKING:
    from gearstudy.studies._store.bucket import BucketFolder

LEASE = ".lease"
LEASE_SECONDS = 30.0
_RENEW_SECONDS = 2.0
# A driver stops writing this long before its lease runs out, as a write takes time.
_MARGIN_SECONDS = 5.0
# Two drivers that start together both write. After this pause they read the same winner.
_SETTLE_SECONDS = 1.0

log = logging.getLogger("gearstudy")


class Lease:
    def __init__(self, folder: "BucketFolder") -> None:
        self._folder = folder
        self._token = os.urandom(16).hex()
        self._expires = 0.0
        self._taken_by: str | None = None
        self._released = threading.Event()
        self._thread = threading.Thread(target=self._renew, name="gearstudy-lease", daemon=True)

    def __enter__(self) -> Self:
        self._await_expiry()
        try:
            self._write()
        except StudyFailed as error:
            raise InputError(str(error)) from None
        time.sleep(_SETTLE_SECONDS)
        if lease := self.holder():
            raise self._in_use(lease)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._released.set()
        self._thread.join()
        with suppress(InputError, StudyFailed):
            if self._read().get("token") == self._token:
                self._folder.delete(LEASE)

    def holder(self) -> dict[str, Any] | None:
        """The lease of another driver that may be alive."""
        lease = self._read()
        if not lease or lease["token"] == self._token or lease["expires"] < time.time():
            return None
        if lease["processes"] and lease["processes"] == _process_space():
            try:
                os.kill(lease["pid"], 0)
            except ProcessLookupError:
                return None
            except PermissionError:
                pass
        return lease

    def check(self) -> None:
        """Stops a driver that was cut off or frozen for so long that another may have taken over."""
        if self._taken_by or time.time() > self._expires - _MARGIN_SECONDS:
            cause = f"{self._taken_by} took it over" if self._taken_by else "it could not be renewed in time"
            raise StudyFailed(
                f"This driver lost its lease on {self._folder}: {cause}. It has stopped writing. "
                "If no other driver is running, resume the study."
            )

    def _await_expiry(self) -> None:
        """A lease that is renewed meanwhile has a live driver. Otherwise it is waited out."""
        first, start, warned = self.holder(), time.monotonic(), False
        # Timed on this machine too, since the holder's clock may have been fast.
        while first and (waited := time.monotonic() - start) < LEASE_SECONDS and (lease := self.holder()):
            if lease != first:
                raise self._in_use(lease)
            if waited > 2 * _RENEW_SECONDS and not warned:
                left = min(lease["expires"] - time.time(), LEASE_SECONDS - waited)
                log.warning(
                    f"The last driver ({lease['driver']}) is silent. Its lease runs out in {left:.0f} s."
                )
                warned = True
            time.sleep(0.5)

    def _in_use(self, lease: dict[str, Any]) -> InputError:
        return InputError(
            f"{self._folder} is in use: another driver ({lease['driver']}) holds its lease and is running "
            "this study. Wait for it or stop it, or choose another place with --out."
        )

    def _renew(self) -> None:
        while not self._released.wait(_RENEW_SECONDS):
            with suppress(InputError, StudyFailed):
                lease = self._read()
                if lease and lease["token"] != self._token:
                    self._taken_by = lease["driver"]
                if self._taken_by or time.time() > self._expires:
                    return
                self._write()

    def _read(self) -> dict[str, Any]:
        with suppress(ValueError):
            return dict(json.loads(self._folder.read(LEASE) or b"{}"))
        return {}

    def _write(self) -> None:
        expires = time.time() + LEASE_SECONDS
        lease = {"token": self._token, "driver": driver_name(), "expires": expires}
        self._folder.put(
            LEASE, json.dumps(lease | {"pid": os.getpid(), "processes": _process_space()}).encode()
        )
        self._expires = expires


def _process_space() -> str | None:
    """Equal for two processes only if they can see each other, which a host name does not prove."""
    with suppress(OSError):
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{boot} {Path('/proc/self/ns/pid').readlink()}"
    return None
