"""`gearstudy submit`, `jobs`, `logs` and `stop`."""

import shlex
import time
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from gearstudy.studies._cli.output import (
    Json,
    print_json,
    print_line,
    print_stderr,
    print_table,
    stdout_to_stderr,
)
from gearstudy.studies._cli.running import NoReport, Reuse, Settings, Trials
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._formatting import escape_controls, show_seconds

if TYPE_CHECKING:
    from gearstudy.cluster._jobs import JobClient, JobInfo

Dashboard = Annotated[str, Parameter(help="The URL of the cluster's dashboard, such as http://head:8265.")]
JobName = Annotated[str, Parameter(help="The job, as `submit` or `jobs` named it.")]
_STATES = {
    "pending": "is pending",
    "running": "is running",
    "succeeded": "has succeeded",
    "failed": "has failed",
    "stopped": "is stopped",
}


def submit(
    study: str,
    /,
    *,
    address: Dashboard,
    out: str,
    workers: int | None = None,
    trials: Trials = None,
    settings: Settings = None,
    reuse: Reuse = None,
    no_report: NoReport = False,
    as_json: Json = False,
) -> None:
    """Submit a study to a cluster as a job. To the same --out, it goes on with the study.

    Parameters
    ----------
    study
        A study file, or the name of an example.
    out
        The study folder: an absolute path on the head, or a URI such as s3://bucket/name.
    workers
        The most workers that the study may take. Default: all that it can use.
    """
    from gearstudy.cluster._jobs import JobClient
    from gearstudy.studies._run.submission import prepare, submit_and_wait

    with stdout_to_stderr():
        submission = prepare(study, out, settings or (), trials, workers, not no_report, reuse or ())
    cluster = JobClient(address)
    print_stderr(f"{submission.name} is checked. Waiting for the cluster to start it.")
    try:
        job = submit_and_wait(cluster, submission)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(
            f"Interrupted. The job may run all the same; see: gearstudy jobs --address {address}"
        ) from None
    if as_json:
        print_json(_described(job))
        return
    where = f"--address {shlex.quote(cluster.address)}"
    print_line(f"The job {job.id} is {job.status}, and needs this machine no longer.")
    hints = [
        ("Watch it:", f"gearstudy logs {job.id} --follow {where}"),
        ("Stop it:", f"gearstudy stop {job.id} {where}"),
    ]
    print_table([*hints, ("Results:", out)], indent="")


def jobs(*, address: Dashboard, as_json: Json = False) -> None:
    """List a cluster's jobs."""
    from gearstudy.cluster._jobs import JobClient

    found = JobClient(address).all()
    if as_json:
        print_json([_described(job) for job in found])
    elif found:
        print_table([("JOB", "STATUS", "STARTED", "TIME", "OUT"), *map(_line, found)], indent="")
    else:
        print_line("The cluster has no jobs.")


def logs(job: JobName, /, *, address: Dashboard, follow: bool = False) -> None:
    """Print what a job has printed.

    Parameters
    ----------
    follow
        Go on until the job ends. Ctrl-C leaves the job running.
    """
    shown = 0
    for found, log in _cluster_with(job, address).watch(job, float("inf") if follow else 0):  # noqa: B007
        print(escape_controls(log[shown:]), end="", flush=True)
        shown = max(shown, len(log))
    if found.status == "failed" and found.exit_code is None:
        print_stderr(f"Ray says: {found.message}")
    if follow and found.status == "failed":
        raise StudyFailed(f"The job {job} failed.")
    print_stderr(f"The job {job} {_STATES[found.status]}.")


def stop(job: JobName, /, *, address: Dashboard) -> None:
    """Stop a job. Its rows are saved, and submitting it again goes on from there."""
    cluster = _cluster_with(job, address)
    if (found := cluster.get(job)).is_over:
        print_line(f"The job {job} {_STATES[found.status]} already.")
    elif not (found := cluster.stop(job)).is_over:
        raise StudyFailed(f"The job {job} was told to stop, and still {_STATES[found.status]}. Try again.")
    else:
        print_line(f"The job {job} {_STATES[found.status]}. To go on, submit it again to the same --out.")


def _cluster_with(job: str, address: str) -> "JobClient":
    from gearstudy.cluster._jobs import JobClient
    from gearstudy.tasks._declare.errors import InputError, nearest

    cluster = JobClient(address)
    if job not in (known := [found.id for found in cluster.all()]):
        guess = nearest(job, known)
        remedy = f"Did you mean {guess!r}?" if guess else "`gearstudy jobs` lists them."
        raise InputError(f"The cluster at {cluster.address} has no job {job[:200]!r}. {remedy}")
    return cluster


def _described(job: "JobInfo") -> dict[str, Any]:
    times = {
        name: when and datetime.fromtimestamp(when, UTC).isoformat(timespec="seconds")
        for name, when in (("started", job.started), ("ended", job.ended))
    }
    return {
        "job": job.id,
        "status": job.status,
        **{key: job.labels.get(key) for key in ("study", "out")},
        **times,
    }


def _line(job: "JobInfo") -> tuple[str, ...]:
    if not job.started:
        return job.id, job.status, "", "", job.labels.get("out", "")
    started = time.strftime("%Y-%m-%d %H:%M", time.localtime(job.started))
    seconds = max((job.ended or time.time()) - job.started, 0)
    return job.id, job.status, started, show_seconds(seconds), job.labels.get("out", "")
