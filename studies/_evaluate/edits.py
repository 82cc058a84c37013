"""Keeps a study on the files that it began with, if a listed file is edited while it runs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gearstudy.cluster._work import Reply, Work
from gearstudy.studies._user_code.file_task import FileTask


class EditProofWork:
    """Runs from the user's own files until one changes. Then it repeats that batch on the study's copy."""

    def __init__(self, code: FileTask, start: Callable[[FileTask], Work]) -> None:
        self._code, self._start = code, start
        # None at first: a file may have changed between the choice of the folder and the first look.
        self._stamps: list[tuple[int, int] | None] | None = None
        self._work = start(code)

    def __call__(self, items: Any, argument: Any, seconds: float) -> Reply:
        reply = self._work(items, argument, seconds)
        if not self._is_edited():
            return reply
        self._code = replace(self._code, use_copy=True)
        self._work = self._start(self._code)
        return self._work(items, argument, seconds)

    def _is_edited(self) -> bool:
        code = self._code
        if not code.data_files or str(code.root) != code.origin:
            return False
        earlier, self._stamps = self._stamps, [self._stamp(name) for name in code.data_files]
        return self._stamps != earlier and not all(code.is_held(n, code.root / n) for n in code.data_files)

    def _stamp(self, name: str) -> tuple[int, int] | None:
        try:
            status = (self._code.root / name).stat()
        except OSError:
            return None
        return status.st_size, status.st_ctime_ns
