"""Submits a study to a cluster, as a job that calls `gearstudy run`."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from gearstudy.cluster._jobs import JobClient, JobInfo
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._run.starts import StartNotFound, with_starts
from gearstudy.studies._store.manifest import STUDY_FILE
from gearstudy.studies._store.uri import holds_keys
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import find_source
from gearstudy.tasks._declare.errors import InputError

# Long enough for a dead driver's lease to run out, and for the new one to join.
_START_SECONDS = 90


@dataclass(frozen=True)
class Submission:
    """A checked study as a job: Python's arguments, and the files to put in its working folder."""

    name: str
    out: str
    arguments: list[str]
    files: dict[str, bytes]
    executable: tuple[str, ...] = ()


def prepare(
    given: str,
    out: str,
    settings: Sequence[str],
    trials: int | None,
    workers: int | None,
    report: bool,
    reuse: Sequence[str] = (),
) -> Submission:
    """Checks the study as `run` would, with no cluster."""
    _check_place("--out", out)
    for folder in reuse:
        _check_place("--reuse", folder)
    if workers is not None and workers < 1:
        raise InputError(f"--workers {workers} caps the job's share of the cluster, so it must be 1 or more.")
    source = find_source(given, settings, trials)
    study = resolve(source)
    try:
        study = with_starts(study, source)
    except StartNotFound:
        # It may be a folder on the head, where `run` looks for it again.
        if not study.definition["search"]["start"].startswith("/"):
            raise
    file = f"{study.plan.name}.toml"
    file = STUDY_FILE if file in study.copies else file
    # In a folder of their own: Ray puts the job's folder on Python's path, where `signal.py` would do harm.
    files = {f"study/{name}": content for name, content in {**study.copies, file: study.text}.items()}
    arguments = ["-m", "gearstudy.studies", "run", f"study/{file}", f"--out={out}", "--address=auto"]
    arguments += [f"--reuse={folder}" for folder in reuse]
    if workers:
        arguments.append(f"--workers={workers}")
    if not report:
        arguments.append("--no-report")
    executable = tuple(f"study/{name}" for name in study.plan.task.executable or ())
    return Submission(study.plan.name, out, arguments, files, executable)


def submit_and_wait(jobs: JobClient, submission: Submission) -> JobInfo:
    """Waits until the study has begun, so that nobody walks away from one that was refused."""
    labels = {"study": submission.name, "out": submission.out}
    name = jobs.submit(submission.name, submission.arguments, submission.files, labels, submission.executable)
    for job, log in jobs.watch(name, _START_SECONDS):
        if job.status == "failed":
            _, found, cause = log.partition("\nError: ")
            raise (InputError if job.exit_code == 2 else StudyFailed)(
                f"The job {name} failed. {(cause if found else job.message)[-2000:].strip()}"
            )
        # A run joins the cluster only once it has accepted the study and holds its folder.
        if job.joined:
            break
    return job


def _check_place(flag: str, place: str) -> None:
    if not place.startswith("/") and not (
        "://" in place and (urlsplit(place).netloc or place.startswith("file:///"))
    ):
        raise InputError(
            f"{flag} {place} must be an absolute path on the cluster's head, or a URI such as "
            "s3://bucket/name: Ray deletes a job's working folder."
        )
    if holds_keys(place):
        raise InputError(
            f"{flag} holds keys, which everyone on the cluster would see in the list of jobs. "
            "Leave them out, and give them to the head in its environment."
        )
