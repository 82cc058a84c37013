"""Runs a study on two actors, with a driver of its own, and times it with the start-up apart."""

import multiprocessing
import resource
import shutil
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

WORKERS = 2


class Timing(NamedTuple):
    """`seconds` and the driver's `cpu` run from the first batch sent until the last row is on disk."""

    start_up: float
    seconds: float
    cpu: float
    peak_mb: float


@contextmanager
def scratch():
    folder = Path(tempfile.mkdtemp())
    try:
        yield folder
    finally:
        shutil.rmtree(folder)


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def timed_study(study, change_setup=None):
    return in_new_process(_timed, study, change_setup)


def _timed(study, change_setup):
    called = time.perf_counter()
    from gearstudy.cluster._embedded import embedded_cluster

    with embedded_cluster(WORKERS), scratch() as folder, ExitStack() as patches:
        from gearstudy.cluster._pool import ActorPool
        from gearstudy.studies import run
        from gearstudy.studies._run import driver

        began, hand_out, setup = [], ActorPool._hand_out, driver.WorkerSetup

        def once_all_are_up(pool):
            if not began and pool.workers == WORKERS:
                began.extend([time.perf_counter(), time.process_time()])
            if began:
                hand_out(pool)

        patches.enter_context(patch.object(ActorPool, "_hand_out", once_all_are_up))
        if change_setup:
            patches.enter_context(patch.object(driver, "WorkerSetup", lambda *a: change_setup(setup(*a))))
        run(study, folder / "out", workers=WORKERS, report=False, progress=False)
        seconds, cpu = time.perf_counter() - began[0], time.process_time() - began[1]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Timing(began[0] - called, seconds, cpu, peak)
