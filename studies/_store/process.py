"""Names a driver's process so that another can tell whether it has ended."""

import os
import socket
from contextlib import suppress
from pathlib import Path


def driver_name() -> str:
    return f"process {os.getpid()} on {socket.gethostname()}"


def machine() -> str:
    """Equal for two processes on one host since its last boot."""
    return f"{socket.gethostname()} {_boot_id()}"


def process_space() -> str | None:
    """Equal for two processes only if they can see each other, which a host name does not prove."""
    if boot := _boot_id():
        with suppress(OSError):
            return f"{boot} {Path('/proc/self/ns/pid').readlink()}"
    return None


def start_time(pid: int) -> str | None:
    """Tells a process from a later one with the same id. None where there is no /proc."""
    status = _status(pid)
    return status[19] if status else None


def has_ended(pid: int, space: str | None, started: str | None) -> bool:
    """True only if that is certain: a process elsewhere cannot be seen."""
    if not space or space != process_space():
        return False
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    except PermissionError:
        pass
    status = _status(pid)
    # "Z" is a dead process that its parent has not yet waited for.
    return bool(status) and (status[0] == "Z" or started not in (None, status[19]))


def _status(pid: int) -> list[str]:
    """The fields of /proc/PID/stat, from the state on."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text(errors="replace").rpartition(")")[2].split()
    return []


def _boot_id() -> str | None:
    with suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return None
