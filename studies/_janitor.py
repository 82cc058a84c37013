"""Cleans up after a process that is killed: Ray ends its workers so, and nothing runs in them afterwards.

A shell waits on a pipe from the process, and acts when the pipe closes.
"""

import atexit
import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path


class Janitor:
    """Runs the shell `script` once this process closes it or dies. `$last` holds the last note."""

    def __init__(self, script: str, *arguments: str) -> None:
        reading, self._pipe = os.pipe()
        # In the background of a shell that exits at once, so that it is no child for Ray to end.
        waiting = f"exec 3<&0; (while read -r note <&3; do last=$note; done; {script}) &"
        try:
            subprocess.run(
                ["/bin/sh", "-c", waiting, "gearstudy-janitor", *arguments],
                stdin=reading,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd="/",
                start_new_session=True,
                check=False,
            )
        finally:
            os.close(reading)

    def note(self, line: str) -> None:
        with suppress(BrokenPipeError):
            os.write(self._pipe, f"{line}\n".encode())

    def close(self) -> None:
        os.close(self._pipe)


def temporary_folder(purpose: str) -> Path:
    """A new folder that goes when this process does, however it ends."""
    folder = tempfile.mkdtemp(prefix=f"gearstudy-{purpose}-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    Janitor('rm -rf -- "$1"', folder)
    return Path(folder)
