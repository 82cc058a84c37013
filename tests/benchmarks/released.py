"""Runs the same lines on today's code and on the first release, which `git archive` unpacks."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

RELEASE = "713022f"
CHECKOUT = Path(__file__).resolve().parents[2]


@contextmanager
def unpacked_release():
    """A folder from which the release's `gearstudy` and `tests` can be imported."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=CHECKOUT, capture_output=True, check=False)
    if archive.returncode:
        sys.exit(f"This benchmark needs a git clone with the commit {RELEASE}. Run: git fetch --unshallow")
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(Path(folder, "gearstudy"), filter="data")
        Path(folder, "gearstudy", "tests").rename(Path(folder, "tests"))
        yield Path(folder)


def printed_by(code, folder=CHECKOUT):
    """The JSON on the last line that `code` prints, in a new process that imports from `folder`."""
    check = f"import gearstudy.tasks as t; assert t.__file__.startswith({str(folder)!r}), t.__file__\n"
    environment = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", check + code]
    done = subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])
