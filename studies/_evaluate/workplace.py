"""The surroundings of a user's task: its working folder, the programs that it starts, and what it changes."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from gearstudy.studies._evaluate.mutations import Mutations
from gearstudy.studies._evaluate.overlay import find_overlay
from gearstudy.studies._evaluate.programs import Programs
from gearstudy.studies._evaluate.scratch import Scratch
from gearstudy.studies._overwrites.watcher import Activity, Watcher
from gearstudy.studies._user_code.file_task import FileTask
from gearstudy.studies._user_code.function_task import FunctionTask


@dataclass
class SideEffects:
    """`mutated` are the paths of the function's values that its evaluations have changed."""

    activity: Activity | None = None
    mutated: tuple[str, ...] = ()


class Workplace:
    """`watcher_name` is the worker's name if the working folder is to be watched for overwrites."""

    def __init__(
        self, code: FileTask | FunctionTask, scratch: Scratch | None, watcher_name: str | None
    ) -> None:
        self.scratch = scratch
        self.programs = Programs()
        self._overlay = find_overlay(code) if isinstance(code, FileTask) and not scratch else None
        self._mutations = Mutations(code.function) if isinstance(code, FunctionTask) else None
        roots = [Path.cwd(), code.root] if isinstance(code, FileTask) else [Path.cwd()]
        self._watcher = Watcher(roots, watcher_name) if watcher_name else None

    @contextmanager
    def batch(self) -> Iterator[SideEffects]:
        """What it gives is filled in at the end."""
        effects = SideEffects()
        with self.programs.batch():
            if self._watcher:
                self._watcher.begin()
            with ExitStack() as stack:
                if self._overlay:
                    stack.enter_context(self._overlay.entered())
                yield effects
            if self._watcher:
                effects.activity = self._watcher.end()
        if self._mutations:
            effects.mutated = self._mutations.find_if_due()
