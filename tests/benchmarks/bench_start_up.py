"""The whole command `gearstudy run root-fillet`, beside the first release. The machine should be idle."""

import os
import subprocess
import sys
import time
from statistics import median

from tests.benchmarks.measure import report
from tests.benchmarks.released import CHECKOUT, RELEASE, unpacked_release
from tests.benchmarks.timed_study import scratch

ROUNDS = 3


def command_seconds(code, *options):
    """From Python's start to its exit, with the report. `code` is the folder that gearstudy comes from."""
    with scratch() as folder:
        command = [sys.executable, "-m", "gearstudy.studies", "run", "root-fillet", *options]
        environment = os.environ | {"PYTHONPATH": str(code)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
        seconds = time.perf_counter() - start
        assert (folder / "runs/root-fillet/report.html").exists()
    return seconds


if __name__ == "__main__":
    with unpacked_release() as release:
        # Once untimed, so that both have their bytecode.
        for code in (release, CHECKOUT):
            command_seconds(code, "--workers", "0")
        rounds = [(command_seconds(release), command_seconds(CHECKOUT)) for _ in range(ROUNDS)]
    before, now = map(median, zip(*rounds, strict=True))
    on_ray = command_seconds(CHECKOUT, "--workers", "2")
    detail = f"{now:.2f} s beside {before:.2f} s; with --workers 2, {on_ray:.2f} s"
    report(f"gearstudy run root-fillet, time over commit {RELEASE}", now / before, at_most=0.4, detail=detail)
