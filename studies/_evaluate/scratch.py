"""`[run] scratch = true`: each evaluation runs in a folder of its own, which is kept if it fails."""

import os
import shutil
import socket
import tempfile
from contextlib import chdir, suppress
from pathlib import Path

from gearstudy.studies._janitor import temporary_folder
from gearstudy.studies._study.code import TaskCode
from gearstudy.studies._user_code.data_files import is_study_folder, write_files
from gearstudy.studies._user_code.file_task import FileTask

SCRATCH = "scratch"


def scratch_folder(study_folder: Path, point: int) -> Path:
    return study_folder / SCRATCH / ("baseline" if point < 0 else f"point-{point}")


class Scratch:
    """The folders lie in `study_folder` if this node can write there, and else among its temporary files."""

    def __init__(self, code: TaskCode, study_folder: Path | None) -> None:
        self._files = (
            {name: code.files[name] for name in code.data_files} if isinstance(code, FileTask) else {}
        )
        self._executable = code.executable if isinstance(code, FileTask) else ()
        shared = study_folder and is_study_folder(study_folder) and os.access(study_folder, os.W_OK)
        self._study_folder = study_folder if shared else None
        self._temporary: Path | None = None

    def enter(self, point: int) -> "chdir[Path]":
        """Makes the point's folder afresh. It is the working folder inside the context that is returned."""
        folder = self._folder(point)
        self.remove(point)
        folder.mkdir(parents=True)
        write_files(folder, self._files, self._executable)
        return chdir(folder)

    def remove(self, point: int) -> None:
        folder = self._folder(point)
        shutil.rmtree(folder, ignore_errors=True)
        if folder.exists():
            # A program may leave a folder read-only, or still hold a file open on NFS.
            with suppress(OSError):
                folder.rename(folder.with_name(f".stale-{os.urandom(6).hex()}"))

    def keep(self, point: int) -> str:
        """Returns the words that name the folder."""
        folder = self._folder(point)
        if self._study_folder:
            return kept_message(folder)
        with suppress(OSError):
            folder = folder.replace(tempfile.mkdtemp(prefix=f"gearstudy-failed-{folder.name}-"))
        return f"{kept_message(folder)} on {socket.gethostname()}"

    def _folder(self, point: int) -> Path:
        if self._study_folder:
            return scratch_folder(self._study_folder, point)
        self._temporary = self._temporary or temporary_folder("scratch")
        return scratch_folder(self._temporary, point)


def kept_message(folder: Path) -> str:
    return f"\nIts working folder is kept: {folder}"


def remove_if_empty(study_folder: Path) -> None:
    with suppress(OSError):
        (study_folder / SCRATCH).rmdir()
