"""Ray's Jobs API, with time limits, and with errors that name their remedy."""

import logging
import os
import re
import shlex
import tempfile
import time
import zipfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import metadata
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests
from ray.exceptions import AuthenticationError

from gearstudy.cluster import _job_start
from gearstudy.cluster._ray_internals import job_client, setup_hook_variable
from gearstudy.cluster._settings import environment
from gearstudy.cluster._token import has_token, missing_token, wrong_token
from gearstudy.cluster._work import ClusterError, ClusterRefused

_STARTER = "gearstudy_job"
# What Ray's dashboard takes in one request.
_UPLOAD_BYTES = 100 * 2**20
_FIRST_ANSWER_SECONDS = 5
_ANSWER_SECONDS = 120
# How long a job may take to save its last rows once it is told to stop. Ray's default is 3.
_STOP_SECONDS = 30
_POLL_SECONDS = 0.5


@dataclass(frozen=True)
class JobInfo:
    """What the cluster says of a job.

    `status` is pending, running, succeeded, failed or stopped. Times are seconds since 1970.
    A job has `joined` once its program has connected to the cluster as a driver.
    """

    id: str
    status: str
    labels: Mapping[str, str]
    started: float | None
    ended: float | None
    exit_code: int | None
    message: str
    joined: bool

    @property
    def is_over(self) -> bool:
        return self.status not in ("pending", "running")


class JobClient:
    """A client for the jobs of the cluster whose dashboard is at `address`."""

    def __init__(self, address: str) -> None:
        self.address = _dashboard_url(address)
        logging.getLogger("ray.dashboard.modules.dashboard_sdk").setLevel(logging.ERROR)
        self._token = has_token()
        # Without a token the request goes all the same, so that a wrong address is not blamed on that.
        headers = None if self._token else {"authorization": ""}
        # Ray would let these two override the address.
        with environment({"RAY_ADDRESS": None, "RAY_API_SERVER_ADDRESS": None}), self._asking(first=True):
            self._client = job_client(self.address, headers, _FIRST_ANSWER_SECONDS, _ANSWER_SECONDS)

    def submit(
        self,
        name: str,
        arguments: Sequence[str],
        files: Mapping[str, bytes],
        labels: Mapping[str, str],
        executable: Collection[str] = (),
    ) -> str:
        """Runs `python ARGUMENTS` on the head, in a folder that holds `files` until the job ends."""
        stem = re.sub("[^A-Za-z0-9]+", "-", name)[:40].strip("-") or "job"
        starter = [f"{_STARTER}.py", metadata.version("gearstudy")]
        python = f'"${{{_job_start.PYTHON_VARIABLE}:-python3}}"'
        variables = {
            "RAY_JOB_STOP_WAIT_TIME_S": str(_STOP_SECONDS),
            setup_hook_variable(): f"{_STARTER}.note_python",
        }
        with tempfile.TemporaryDirectory() as folder, self._asking():
            package = Path(folder, "job.zip")
            _pack(package, {**files, starter[0]: Path(_job_start.__file__).read_bytes()}, executable)
            job: str = self._client.submit_job(
                entrypoint=f"exec {python} {shlex.join([*starter, *arguments])}",
                submission_id=f"{stem}-{os.urandom(3).hex()}",
                metadata=dict(labels),
                runtime_env={"working_dir": str(package), "env_vars": variables},
            )
        return job

    def all(self) -> list[JobInfo]:
        """Oldest first. Drivers that joined the cluster by themselves are left out."""
        with self._asking():
            found = [_job(details) for details in self._client.list_jobs() if details.submission_id]
        return sorted(found, key=lambda job: job.started or 0)

    def get(self, job: str) -> JobInfo:
        with self._asking():
            return _job(self._client.get_job_info(job))

    def log(self, job: str) -> str:
        with self._asking():
            return str(self._client.get_job_logs(job))

    def watch(self, job: str, seconds: float = float("inf")) -> Iterator[tuple[JobInfo, str]]:
        """The job and its log so far, again and again, until it is over or `seconds` have passed."""
        start = time.monotonic()
        while True:
            # In this order, so that the log of a job that is over is whole.
            found = self.get(job)
            yield found, self.log(job)
            waited = time.monotonic() - start
            if found.is_over or waited > seconds:
                return
            time.sleep(min(_POLL_SECONDS + waited / 100, 5))

    def stop(self, job: str) -> JobInfo:
        """Returns once the job has ended, so that its folder is free."""
        with self._asking():
            self._client.stop_job(job)
        *_, (found, _) = self.watch(job, 2 * _STOP_SECONDS)
        return found

    @contextmanager
    def _asking(self, first: bool = False) -> Iterator[None]:
        try:
            with environment(_proxy_settings(self.address)):
                yield
        except AuthenticationError:
            raise (wrong_token if self._token else missing_token)(self.address) from None
        except ClusterError:
            raise
        except (OSError, RuntimeError, ValueError, KeyError, TypeError) as error:
            if not first:
                raise ClusterError(
                    f"The cluster at {self.address} failed to answer: {str(error)[:400]}\n"
                    "Its jobs may still be running. Try again."
                ) from None
            silent = isinstance(error, ConnectionError | requests.Timeout)
            raise ClusterRefused(
                f"{self.address} {'cannot be reached' if silent else 'is not a Ray dashboard'}. Check that "
                "the head is running, that this is its dashboard's port (usually 8265), and that any tunnel "
                "to it is open. A proxy is used only for an https:// address."
            ) from None


def _proxy_settings(url: str) -> dict[str, str]:
    """A proxy could read the token in plain HTTP, and has another loopback than this machine's."""
    parts = urlsplit(url)
    host = (parts.hostname or "").rstrip(".")
    try:
        is_local = ip_address(host).is_loopback
    except ValueError:
        is_local = host == "localhost" or host.endswith(".localhost")
    if parts.scheme == "https" and not is_local:
        return {}
    return {"no_proxy": "*"}


def _dashboard_url(address: str) -> str:
    url = (address if "://" in address else f"http://{address}").rstrip("/")
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and (parts.port or "://" in address):
            return url
    except ValueError:
        pass
    raise ClusterRefused(
        f"--address takes the URL of Ray's dashboard, such as http://head:8265, not {address!r}."
    )


def _pack(package: Path, files: Mapping[str, bytes], executable: Collection[str] = ()) -> None:
    """An archive, since Ray would leave files out of a folder by their names."""
    with zipfile.ZipFile(package, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o700 if name in executable else 0o600) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    if (size := package.stat().st_size) >= _UPLOAD_BYTES:
        raise ClusterRefused(
            f"The job's files pack to {size / 2**20:.0f} MB, and Ray takes {_UPLOAD_BYTES // 2**20} MB. "
            "Copy them to the head, and there use: gearstudy run STUDY --address auto"
        )


def _job(details: Any) -> JobInfo:
    started, ended = (ms / 1000 if ms else None for ms in (details.start_time, details.end_time))
    status, labels = details.status.value.lower(), details.metadata or {}
    return JobInfo(
        details.submission_id,
        status,
        labels,
        started,
        ended,
        details.driver_exit_code,
        details.message or "",
        joined=details.driver_info is not None,
    )
