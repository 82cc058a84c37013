"""Where a study folder lies, for what only a disk can hold: modes, and programs at work."""

from pathlib import Path

from gearstudy.studies._store.folder import Folder


def local_path(folder: Folder) -> Path | None:
    """None for a folder in a bucket."""
    return None if "://" in str(folder) else Path(str(folder)).absolute()
