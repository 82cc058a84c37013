"""The cores that this process may use, which in a container can be far fewer than the machine has."""

import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quota = cpu_quota(Path("/"))
    return cores if quota is None else max(min(cores, round(quota)), 1)


def cpu_quota(root: Path) -> float | None:
    """The tightest CPU limit, in cores, of this process's cgroup and those above it, in version 1 or 2."""
    quotas = (_quota(folder) for folder in _cgroup_folders(root))
    return min((quota for quota in quotas if quota), default=None)


def _cgroup_folders(root: Path) -> Iterator[Path]:
    """A container often has its own cgroup mounted as the top one, so folders below that may not exist."""
    top = root / "sys/fs/cgroup"
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        lines = ["0::/", "1:cpu:/"]
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if not controllers:
            mounts = [top]
        elif "cpu" in controllers.split(","):
            mounts = [top / controllers, top / "cpu"]
        else:
            continue
        own = PurePosixPath(path.lstrip("/"))
        for mount in mounts:
            yield from (mount / group for group in (own, *own.parents))


def _quota(folder: Path) -> float | None:
    """No limit is written as `max` in version 2, and as -1 in version 1."""
    try:
        if (folder / "cpu.max").exists():
            quota, period = (folder / "cpu.max").read_text().split()
        else:
            quota = (folder / "cpu.cfs_quota_us").read_text()
            period = (folder / "cpu.cfs_period_us").read_text()
        return int(quota) / int(period) if int(quota) > 0 else None
    except (OSError, ValueError):
        return None
