"""Whether a file is open for writing, which no inotify event tells."""

import fcntl
import os
import signal
import stat
import sys
from pathlib import Path

_LOCAL_DEVICES: dict[int, bool] = {}


def is_open_for_writing(path: str) -> bool:
    """By any process. Linux refuses a read lease on such a file."""
    if sys.platform != "linux":
        return False
    try:
        if not stat.S_ISREG(os.lstat(path).st_mode):
            return False
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return False
    try:
        # A writer that comes meanwhile raises a signal here, so it must be one that is ignored.
        fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)
        fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
        fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
    except OSError as error:
        # NFS refuses every lease that its server has not delegated, and with the same error.
        return isinstance(error, BlockingIOError) and _is_local_disk(descriptor)
    finally:
        os.close(descriptor)
    return False


def _is_local_disk(descriptor: int) -> bool:
    device = os.fstat(descriptor).st_dev
    if device not in _LOCAL_DEVICES:
        number = f"{os.major(device)}:{os.minor(device)}"
        mounts = Path("/proc/self/mountinfo").read_text(errors="replace").splitlines()
        kinds = [line.partition(" - ")[2] for line in mounts if line.split()[2] == number]
        _LOCAL_DEVICES[device] = not any(kind.startswith(("nfs", "cifs", "smb")) for kind in kinds)
    return _LOCAL_DEVICES[device]
