"""A study folder in an object store, through pyarrow's file systems. An object is written whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qs, quote, urlsplit

import pyarrow as pa
from pyarrow import fs

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.folder import without_keys
from gearstudy.studies._store.lease import Lease
from gearstudy.tasks._declare.errors import InputError


class BucketFolder:
    def __init__(self, uri: str) -> None:
        parts = urlsplit(uri)
        self._shown = without_keys(uri)
        region = os.environ.get("AWS_REGION") or os.environ.get("AWS_DEFAULT_REGION")
        if parts.scheme == "s3" and region and "region" not in parse_qs(parts.query):
            uri += f"{'&' if parts.query else '?'}region={region}"
        # People type spaces and accents as they are.
        encoded = quote(uri, safe="%/:@?&=+,;[]!$'()*")
        try:
            self._files, root = fs.FileSystem.from_uri(encoded)
        except (pa.ArrowException, OSError) as error:
            cause = str(error).replace(encoded, self._shown)
            raise InputError(
                f"{self} cannot be opened: {cause}. Check the URI, such as s3://bucket/name."
            ) from None
        self._root = root.rstrip("/")
        self._lease: Lease | None = None
        self._appended: dict[str, bytes] = {}

    def __str__(self) -> str:
        return self._shown

    def path(self, name: str) -> str:
        return f"{self._shown.partition('?')[0].rstrip('/')}/{name}"

    def names(self, within: str = "") -> list[str]:
        selector = fs.FileSelector(f"{self._root}/{within}".rstrip("/"), allow_not_found=True)
        with self._reaching():
            found = self._files.get_file_info(selector)
        return sorted(entry.base_name for entry in found if not entry.base_name.startswith("."))

    def read(self, name: str) -> bytes | None:
        path = f"{self._root}/{name}"
        with self._reaching():
            for _ in range(20):
                try:
                    with self._files.open_input_file(path) as file:
                        data: bytes = file.read()
                except FileNotFoundError:
                    return None
                # The size is asked for before the content; they disagree if the object grew in between.
                if self._files.get_file_info(path).size in (len(data), None):
                    return data
            raise OSError(f"{name} changes faster than it can be read")

    def open(self, name: str) -> Any:
        data = self.read(name)
        if data is None:
            raise FileNotFoundError(self.path(name))
        return pa.BufferReader(data)

    def write(self, name: str, *pieces: Any) -> None:
        if self._lease:
            self._lease.check()
        self._appended.pop(name, None)
        self.put(name, b"".join(pieces))

    def put(self, name: str, data: bytes) -> None:
        """Writes without asking the lease."""
        try:
            with self._files.open_output_stream(f"{self._root}/{name}", compression=None) as stream:
                stream.write(data)
        except (pa.ArrowException, OSError) as error:
            raise StudyFailed(
                f"{self.path(name)} cannot be written: {error}. What was written before is intact. "
                "Check the bucket and the keys, then give the same command again."
            ) from None

    def append(self, name: str, data: bytes) -> None:
        content = (self._appended.get(name) or self.read(name) or b"") + data
        self.write(name, content)
        self._appended[name] = content

    def delete(self, name: str) -> None:
        with self._reaching():
            if self._files.get_file_info(f"{self._root}/{name}").is_file:
                self._files.delete_file(f"{self._root}/{name}")

    @contextmanager
    def locked(self) -> Iterator[None]:
        with Lease(self) as self._lease:
            yield
        self._lease = None

    def is_live(self) -> bool:
        return Lease(self).holder() is not None

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except (pa.ArrowException, OSError) as error:
            raise InputError(
                f"{self} cannot be reached: {error}. Check the bucket's name, the endpoint and the keys."
            ) from None
