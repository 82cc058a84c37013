"""Lets a task that opens a listed file by its bare name read the study's copy, where the two differ.

The user's file must stay as it is. So the task works in a stand-in for the working folder, which holds the
study's copies and a link to everything else. What the task makes there is moved to the real folder.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

from gearstudy.studies._janitor import temporary_folder
from gearstudy.studies._user_code.data_files import write_files
from gearstudy.studies._user_code.file_task import FileTask


class Overlay:
    """`names` gives the task's file for each path, relative to the working folder, that needs its copy."""

    def __init__(self, code: FileTask, names: dict[str, str]) -> None:
        self._real, self._root = Path.cwd(), temporary_folder("work")
        self._copies = {Path(path) for path in names}
        self._folders = {parent for path in self._copies for parent in path.parents}
        executable = [path for path, name in names.items() if name in code.executable]
        write_files(self._root, {path: code.files[name] for path, name in names.items()}, executable)

    @contextmanager
    def entered(self) -> Iterator[None]:
        for name in self._others(self._real):
            with suppress(FileExistsError):
                (self._root / name).symlink_to(self._real / name)
        try:
            with chdir(self._root):
                yield
        finally:
            for name in self._others(self._root):
                if not (self._root / name).is_symlink():
                    self._move_out(name)
                elif not os.path.lexists(self._real / name):
                    (self._root / name).unlink()

    def _others(self, top: Path) -> list[Path]:
        found: list[Path] = []
        for folder in self._folders:
            with suppress(OSError):
                found += [folder / path.name for path in (top / folder).iterdir()]
        return [name for name in found if name not in self._copies and name not in self._folders]

    def _move_out(self, name: Path) -> None:
        made, target = self._root / name, self._real / name
        with suppress(OSError):
            target.parent.mkdir(parents=True, exist_ok=True)
            if made.is_dir() and target.is_dir():
                shutil.copytree(made, target, symlinks=True, dirs_exist_ok=True)
                shutil.rmtree(made)
            else:
                shutil.move(made, target)


def find_overlay(code: FileTask) -> Overlay | None:
    """None while the task runs from the user's own files, or the working folder holds the same ones."""
    if code.origin and code.root == Path(code.origin):
        return None
    here = Path.cwd()
    names = {name: name for name in code.data_files}
    if code.origin and Path(code.origin).is_relative_to(here):
        names |= {(Path(code.origin).relative_to(here) / name).as_posix(): name for name in code.data_files}
    names = {path: name for path, name in names.items() if not code.is_held(name, here / path)}
    return Overlay(code, names) if names else None
