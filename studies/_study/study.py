"""A study that is ready to run: its plan, its task and the files that it names."""

from dataclasses import dataclass
from typing import Any

from gearstudy.studies._study.code import TaskCode
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._user_code.file_task import FileTask


@dataclass(frozen=True)
class Study:
    """`definition` and `text` are the folder's study.toml; `files` are the tables that the plan names."""

    plan: Plan
    code: TaskCode
    files: dict[str, bytes]
    definition: dict[str, Any]
    text: bytes

    @property
    def copies(self) -> dict[str, bytes]:
        """Every file that the folder keeps beside study.toml."""
        return self.files | (self.code.files if isinstance(self.code, FileTask) else {})
