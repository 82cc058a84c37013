"""Runs commands in forks of a process that has done the imports, so that a kill costs no start-up."""

import os
import signal
import sys
import time
import traceback
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context

_MODULES = ("_run.launch", "_run.trials", "_search.cma", "_search.nsga2", "_search.tpe", "_store.bucket")


def preload():
    """Imports only: Arrow's S3 client and Ray must not start before a fork."""
    from gearstudy.studies._cli.main import build_app

    build_app()
    for name in (*_MODULES, "_report.page"):
        import_module(f"gearstudy.studies.{name}")
    for name in ("pandas", "pyarrow.dataset", "scipy.stats"):
        import_module(name)


class Command:
    """`gearstudy ARGUMENTS` in a process group of its own, with its output in the file `log`."""

    def __init__(self, arguments, log):
        self.code = None
        ready, announce = os.pipe()
        self.pid = os.fork()
        if not self.pid:
            _run_command(arguments, log, announce)
        os.close(announce)
        os.read(ready, 1)
        os.close(ready)

    def ends_within(self, seconds):
        deadline = time.monotonic() + seconds
        while self.code is None:
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            if pid:
                self.code = os.waitstatus_to_exitcode(status)
            elif time.monotonic() >= deadline:
                return False
            else:
                time.sleep(0.002)
        return True

    def end_group(self):
        """Ends whatever the command left behind, such as Ray's processes."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        self.ends_within(60)


def in_fork(function, *arguments):
    """Calls `function` in a fork, which keeps this process free of Arrow's threads."""
    with get_context("fork").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(600)


def _run_command(arguments, log, announce):
    from gearstudy.cluster import _deferred
    from gearstudy.studies._cli.main import main
    from gearstudy.studies._store import bucket, recorder

    code = 70
    try:
        # Not a new session, which Linux would schedule apart from a soak that runs under `nice`.
        os.setpgid(0, 0)
        output = os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
        os.dup2(output, 1)
        os.dup2(output, 2)
        # Save without pause and wait less for the lease, so that most moments fall into a write.
        recorder._WAIT_SECONDS = 0.01
        bucket._Object.settle_seconds = 0.02
        # Bring in Ray as soon as a built-in task has done some work, so that kills fall around that.
        _deferred.RAY_SECONDS, _deferred._SAMPLE_SECONDS = 0.01, 0.2
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.write(announce, b".")
        code = main([str(argument) for argument in arguments])
    except KeyboardInterrupt:  # Outside `main`, where Python itself would end the command.
        code = 130
    except BaseException:
        traceback.print_exc()
    finally:
        try:
            sys.stdout.flush()
            sys.stderr.flush()
        finally:
            os._exit(code)
