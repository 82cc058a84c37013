"""Drives the real command line, and compares study folders."""

import os
import socket
import subprocess
import sys
import textwrap
import time
from contextlib import contextmanager
from pathlib import Path

import pyarrow.parquet as pq

GEARSTUDY = [sys.executable, "-m", "gearstudy.studies"]


def gearstudy(*arguments, cwd=None, env=None, code=0, timeout=300):
    """Runs a command to its end, and checks its exit code and that it showed no traceback."""
    command = [*GEARSTUDY, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | (env or {}), capture_output=True, text=True, timeout=timeout
    )
    assert done.returncode == code and "Traceback" not in done.stderr, done.stdout + done.stderr
    return done


@contextmanager
def started(*arguments, log, cwd=None, env=None):
    """A command in the background, in a process group of its own, with its output in the file `log`."""
    with Path(log).open("w") as output:
        process = subprocess.Popen(
            [*GEARSTUDY, *map(str, arguments)],
            cwd=cwd,
            env=os.environ | (env or {}),
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def wait_until(condition, seconds=120, process=None, pause=0.05):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert process is None or process.poll() is None, f"the process ended with {process.returncode}"
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def write(folder, **files):
    """write(tmp_path, study_toml="...") writes study.toml, and returns the path of the last file."""
    for name, text in files.items():
        path = Path(folder, ".".join(name.rsplit("_", 1)))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text))
    return path


def row_count(folder):
    return sum(pq.read_metadata(part).num_rows for part in Path(folder, "results").glob("*.parquet"))


def rows(folder):
    """The rows as plain pyarrow reads them, in order, without the two columns that may differ."""
    return (
        pq.read_table(Path(folder, "results"))
        .sort_by("point")
        .drop_columns(["seconds", "worker"])
        .to_pylist()
    )
