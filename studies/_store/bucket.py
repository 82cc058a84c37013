"""A study folder in an object store, through pyarrow's file systems. An object is written whole."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar
from urllib.parse import parse_qs, quote, urlsplit

import pyarrow as pa
from pyarrow import fs

from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.lease import LEASE, Lease
from gearstudy.studies._store.outage import DRIVER_SECONDS, Retries
from gearstudy.studies._store.uri import without_keys
from gearstudy.studies._uninterrupted import uninterrupted
from gearstudy.tasks._declare.errors import InputError

T = TypeVar("T")


class BucketFolder:
    """A `Folder` at an object store's URI. Its writer holds a lease, and requests ride out an outage."""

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
        self._retries = Retries(self._shown)
        self._lease: Lease | None = None
        self._appended: dict[str, bytes] = {}

    def __str__(self) -> str:
        return self._shown

    def path(self, name: str) -> str:
        return f"{self._shown.partition('?')[0].rstrip('/')}/{name}"

    def names(self, within: str = "") -> list[str]:
        selector = fs.FileSelector(f"{self._root}/{within}".rstrip("/"), allow_not_found=True)
        found = self._request(lambda: self._files.get_file_info(selector))
        return sorted(entry.base_name for entry in found if not entry.base_name.startswith("."))

    def read(self, name: str) -> bytes | None:
        return self._request(self._object(name).read)

    def open(self, name: str) -> Any:
        data = self.read(name)
        if data is None:
            raise FileNotFoundError(self.path(name))
        return pa.BufferReader(data)

    def write(self, name: str, *pieces: Any) -> None:
        data = b"".join(pieces)
        self._appended.pop(name, None)
        self._change(name, lambda: self._object(name).write(data))

    def append(self, name: str, data: bytes) -> None:
        content = (self._appended.get(name) or self.read(name) or b"") + data
        self.write(name, content)
        self._appended[name] = content

    def delete(self, name: str) -> None:
        self._appended.pop(name, None)
        self._change(name, self._object(name).delete)

    @contextmanager
    def locked(self) -> Iterator[bool]:
        lease = Lease(self._object(LEASE), str(self))
        self._retries.seconds = DRIVER_SECONDS
        try:
            last_driver_died = self._request(lease.acquire, "written")
            self._lease = lease
            yield last_driver_died
        finally:
            lease.release()
            self._lease = None

    def is_live(self) -> bool:
        return self._request(Lease(self._object(LEASE), str(self)).holder) is not None

    def stop_waiting(self) -> None:
        self._retries.stop_soon()

    def _object(self, name: str) -> "_Object":
        return _Object(self._files, f"{self._root}/{name}")

    def _request(self, request: Callable[[], T], verb: str = "reached") -> T:
        try:
            return self._retries.call(request)
        except (pa.ArrowException, OSError) as error:
            if self._lease:
                raise self._failure(f"{self} cannot be {verb}", error) from None
            raise InputError(
                f"{self} cannot be {verb}: {error}. Check the bucket's name, the endpoint and the keys."
            ) from None

    def _change(self, name: str, change: Callable[[], None]) -> None:
        lease = self._lease

        def attempt() -> None:
            # Before every attempt, as the lease may run out during an outage.
            if lease:
                lease.check()
            change()

        try:
            self._retries.call(attempt)
        except (pa.ArrowException, OSError) as error:
            raise self._failure(f"{self.path(name)} cannot be written", error) from None

    def _failure(self, what: str, error: Exception) -> StudyFailed:
        return StudyFailed(
            f"{what}: {str(error).rstrip('. ')}. What was written before is intact. "
            "Check the bucket and the keys, then give the same command again."
        )


class _Object:
    """One object of the store. Each call is a single attempt."""

    settle_seconds = 1.0

    def __init__(self, files: Any, path: str) -> None:
        self._files, self._path = files, path

    def read(self) -> bytes | None:
        for _ in range(20):
            try:
                with self._files.open_input_file(self._path) as file:
                    data: bytes = file.read()
            except FileNotFoundError:
                return None
            # The size is asked for before the content; they disagree if the object grew in between.
            if self._files.get_file_info(self._path).size in (len(data), None):
                return data
        raise OSError(f"{self._path} changes faster than it can be read")

    def write(self, data: bytes) -> None:
        # Arrow cannot abort an upload: closing or dropping a stream commits whatever it holds.
        uninterrupted(lambda: self._upload(data))

    def delete(self) -> None:
        if self._files.get_file_info(self._path).is_file:
            self._files.delete_file(self._path)

    def _upload(self, data: bytes) -> None:
        with self._files.open_output_stream(self._path, compression=None) as stream:
            stream.write(data)
