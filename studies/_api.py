"""The Python API."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from gearstudy.studies._results import Results
from gearstudy.studies._run.launch import Options, resume_study, run_study


def run(
    study: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None = None,
    *,
    workers: int | None = None,
    address: str | None = None,
    trials: int | None = None,
    reuse: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
    report: bool = True,
    progress: bool = True,
) -> Results:
    """Runs a study to the folder `out` (default `runs/NAME`), or goes on with it if it is there already.

    `study` is a study file, an example's name, or a dict shaped like the file, whose `task` may be a
    function. `workers` defaults to all cores, though a built-in task stays in this process for as long as
    that is quicker; 0 never leaves it. If the script has started Ray, the study uses that cluster and leaves
    it running. A design that one of the study folders in `reuse` holds is copied, not computed.

    Raises InputError (a ValueError) for a mistake in the study, and StudyFailed (a RuntimeError) if
    the study fails.
    """
    folders = [reuse] if isinstance(reuse, str | os.PathLike) else reuse
    return Results(run_study(study, out, (), Options(workers, address, trials, report, progress, folders)))


def resume(
    folder: str | os.PathLike[str],
    *,
    task: Callable[..., Any] | None = None,
    workers: int | None = None,
    address: str | None = None,
    trials: int | None = None,
    accept_change: bool = False,
    retry_failed: bool = False,
    report: bool = True,
    progress: bool = True,
) -> Results:
    """Goes on with a study from its folder. A task that was a function is handed back as `task`.

    `trials` raises a search's total. `accept_change` goes on although the task has changed, and
    `retry_failed` computes the failed rows again.
    """
    options = Options(workers, address, trials, report, progress)
    return Results(resume_study(folder, task, accept_change, retry_failed, options))
