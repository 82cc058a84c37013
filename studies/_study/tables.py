"""The tables that a study names: each is read once, checked, and given its name in the study folder."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import pyarrow as pa

from gearstudy.studies._files.columns import read_input_table
from gearstudy.studies._files.sheet_names import file_of, split_sheet, with_sheet
from gearstudy.studies._files.text import TABLE_LIMIT, read_bytes
from gearstudy.tasks._declare.fields import Columns, Input

RESERVED = ("study.toml", "manifest.json", "optuna.log", "report.html", "progress.json", "results")


@dataclass(frozen=True)
class ParsedTables:
    """The inputs and labels of the sweep's table, and each table input by its name and its file's."""

    designs: pa.Table | None
    inputs: dict[tuple[str, str], Columns]


def folder_name(written: str) -> str:
    """A file keeps its relative path in the study folder, unless it lies elsewhere or the name is taken."""
    path = PurePosixPath(written.replace("\\", "/"))
    first = path.parts[0] if path.parts else "."
    inside = not path.is_absolute() and ".." not in path.parts and first[0] not in ".~"
    return path.as_posix() if inside and first.lower() not in RESERVED else f"files/{path.name}"


class TableFiles:
    def __init__(self, base: Path, taken: Collection[str], frames: Mapping[str, bytes]) -> None:
        """`frames` are the tables that were given as data frames, by the file names that they got."""
        self._base, self._taken = base, taken
        self.files: dict[str, bytes] = dict(frames)
        self.names: dict[str, str] = {name: name for name in frames}
        # By the input's name and the file's name in the folder.
        self.columns: dict[tuple[str, str], Columns] = {}

    def add(self, written: str, declared: Input | None = None) -> str:
        """Reads the file, as the input `declared` if it is one, and returns its name in the folder."""
        if written not in self.names:
            file, sheet = split_sheet(written)
            data = read_bytes(self._base / Path(file.replace("\\", "/")).expanduser(), TABLE_LIMIT)
            name = folder_name(file)
            while name in self._taken or self.files.get(name, data) != data:
                name = f"files/{name}"
            self.files[name], self.names[written] = data, with_sheet(name, sheet)
        name = self.names[written]
        if declared and (declared.name, name) not in self.columns:
            self.columns[declared.name, name] = read_input_table(self.data(name), written, declared)
        return name

    def data(self, name: str) -> bytes:
        """The file that holds a table, by the name that `add` gave."""
        return self.files[file_of(name)]
