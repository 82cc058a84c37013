"""The files that `[run] files` lists: found by name, folder or pattern, and written out again."""

import glob
import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from gearstudy.tasks._declare.errors import InputError

_MOST_FILES = 10_000


def find_data_files(root: Path, entries: Sequence[str]) -> list[str]:
    """Names relative to `root`. A plain name that is no file stays in the list, for its reader to report."""
    names: dict[str, None] = {}
    for entry in entries:
        if Path(entry).is_absolute() or ".." in Path(entry).parts:
            raise InputError(f"[run] files: {entry!r} must lie beside the task, or in a folder below it.")
        if os.path.lexists(root / entry) or not glob.has_magic(entry):
            matches = [entry]
        else:
            matches = sorted(glob.glob(entry, root_dir=root, recursive=True))  # noqa: PTH207 - skips hidden files
            matches = [match for match in matches if not _is_generated(root, Path(match))]
        found = [name for match in matches for name in _files_in(root, Path(match))]
        if not found:
            raise InputError(
                f"[run] files: {entry!r} matches no file in {root}. Correct it, or leave it out."
            )
        names |= dict.fromkeys(found)
        if len(names) > _MOST_FILES:
            raise InputError(
                f"[run] files: {entry!r} takes the list past {_MOST_FILES:,} files. "
                "List fewer, or read them from a disk that every node shares."
            )
    return list(names)


def is_study_folder(path: Path) -> bool:
    return all(os.path.exists(path / name) for name in ("manifest.json", "study.toml"))  # noqa: PTH110


def write_files(folder: Path, files: Mapping[str, bytes], executable: Collection[str]) -> None:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        if name in executable:
            make_executable(path)


def make_executable(path: Path) -> None:
    """For whoever may read it."""
    mode = path.stat().st_mode
    path.chmod(mode | (mode & 0o444) >> 2)


def looks_executable(content: bytes) -> bool:
    """For a file whose mode is not known: a script or a Linux program."""
    return content.startswith((b"#!", b"\x7fELF"))


def _files_in(root: Path, name: Path) -> Iterator[str]:
    if not os.path.isdir(root / name):  # noqa: PTH112 - a name that is too long is no error here
        yield name.as_posix()
        return
    for path in sorted((root / name).iterdir()):
        is_loop = path.is_symlink() and (root / name).resolve().is_relative_to(path.resolve())
        if not path.name.startswith(".") and not is_loop and not _is_generated(root, name / path.name):
            yield from _files_in(root, name / path.name)


def _is_generated(root: Path, name: Path) -> bool:
    """What running a study leaves behind, which would make the next run another study."""
    folders = (name, *name.parents[:-1])
    return "__pycache__" in name.parts or any(is_study_folder(root / folder) for folder in folders)
