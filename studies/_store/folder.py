"""The files of a study folder, on disk or in a bucket. Every write is whole or not at all."""

import os
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol
from urllib.parse import unquote, urlsplit

from gearstudy.studies._store.disk import DiskFolder


class Folder(Protocol):
    """The place where a study is stored.

    Names are relative, with `/`. `str()` gives the place as it may be shown to a user.
    """

    def path(self, name: str) -> str:
        """Where a file is, for a user to read."""

    def names(self, within: str = "") -> list[str]:
        """What lies directly in the folder or in one below it, sorted; hidden files aside."""

    def read(self, name: str) -> bytes | None: ...

    def open(self, name: str) -> Any:
        """A pyarrow file that holds one version. On NFS, reading it fails once the file is replaced."""

    def write(self, name: str, *pieces: Any) -> None: ...

    def append(self, name: str, data: bytes) -> None: ...

    def delete(self, name: str) -> None: ...

    def locked(self) -> AbstractContextManager[bool]:
        """Makes this process the only writer, or raises InputError. Gives whether the last one died."""

    def is_live(self) -> bool:
        """Whether a driver is writing now."""

    def stop_waiting(self) -> None:
        """The user wants to stop, so an outage is waited out for a few more seconds only."""


def open_folder(place: str | os.PathLike[str]) -> Folder:
    text = os.fspath(place)
    if text.startswith("file://"):
        return DiskFolder(Path(unquote(urlsplit(text).path)))
    if "://" in text:
        from gearstudy.studies._store.bucket import BucketFolder

        return BucketFolder(text)
    return DiskFolder(Path(text).expanduser())
