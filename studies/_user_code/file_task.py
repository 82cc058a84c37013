"""A task in a user's file, with the modules beside it, as something that can be stored and sent."""

import ast
import hashlib
import importlib
import importlib.util
import os
import stat
import subprocess
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import cached_property
from importlib import machinery
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from gearstudy.studies._files.text import TABLE_LIMIT, read_bytes
from gearstudy.studies._janitor import temporary_folder
from gearstudy.studies._user_code.data_files import find_data_files, write_files
from gearstudy.studies._user_code.user_task import as_task
from gearstudy.tasks._declare.errors import InputError, unknown_name
from gearstudy.tasks._declare.task import Task

_OUTPUT_CHARACTERS = 1000
# The folder that the last task was loaded from. Its modules must not stand in for the next task's.
_loaded: list[tuple[Path, Sequence[str]]] = []


@dataclass(frozen=True)
class FileTask:
    """`files` are named relative to the task's own folder, which was `origin` where the study started."""

    file: str
    function: str
    files: dict[str, bytes]
    origin: str | None
    # Which of `files` [run] files lists, and which are programs.
    data_files: tuple[str, ...] = ()
    executable: tuple[str, ...] = ()
    use_copy: bool = False

    @property
    def revision(self) -> str:
        digest = hashlib.sha256(self.function.encode())
        for name, content in sorted(self.files.items()):
            digest.update(hashlib.sha256(name.encode()).digest() + hashlib.sha256(content).digest())
        return digest.hexdigest()

    def load(self) -> Task[Any, Any]:
        module = _import(self.root, self.file, list(self.files))
        if not callable(function := getattr(module, self.function, None)):
            own = [n for n, f in vars(module).items() if getattr(f, "__module__", None) == module.__name__]
            raise unknown_name("function", self.function, own, self.file)
        return as_task(function)

    @cached_property
    def root(self) -> Path:
        """The user's own folder while it still holds this very code, so that its other files are at hand."""
        if self.origin and not self.use_copy and self.is_at_origin():
            return Path(self.origin)
        root = temporary_folder("task")
        write_files(root, self.files, self.executable)
        return root

    def is_at_origin(self) -> bool:
        return all(self.is_held(name, Path(self.origin or "", name)) for name in self.files)

    def is_held(self, name: str, path: Path) -> bool:
        """Whether the file at `path` will do for the task's file `name`."""
        try:
            if name in self.executable and name in self.data_files and not os.access(path, os.X_OK):
                return False
            return path.stat().st_size == len(self.files[name]) and path.read_bytes() == self.files[name]
        except OSError:
            return False

    def __reduce__(self) -> tuple[Any, ...]:
        """Without `root`, which each process finds for itself."""
        return FileTask, tuple(getattr(self, field.name) for field in fields(self))


def collect_files(path: Path, function: str, data_files: Sequence[str] = ()) -> FileTask:
    """The file at `path`, each module beside it that it imports, directly or not, and its data files."""
    root = path.absolute().parent
    files: dict[str, bytes] = {}
    waiting = [root / path.name]
    while waiting:
        module = waiting.pop()
        if (name := module.relative_to(root).as_posix()) not in files:
            files[name] = read_bytes(module, TABLE_LIMIT)
            waiting += _imported(files[name], module, root)
    listed = find_data_files(root, data_files)
    files |= {name: read_bytes(root / name, TABLE_LIMIT) for name in listed}
    executable = tuple(name for name in files if (root / name).stat().st_mode & stat.S_IXUSR)
    return FileTask(path.name, function, files, str(root), tuple(listed), executable)


def _imported(source: bytes, module: Path, root: Path) -> Iterator[Path]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return  # Importing it gives the message.
    for node in ast.walk(tree):
        match node:
            case ast.Import(names=aliases):
                base, names = root, [alias.name for alias in aliases]
            case ast.ImportFrom(module=package, names=aliases, level=level) if level <= len(module.parents):
                base = module.parents[level - 1] if level else root
                names = [f"{package or ''}.{alias.name}" for alias in aliases]
            case ast.Call(
                func=ast.Attribute(attr="import_module") | ast.Name(id="import_module" | "__import__"),
                args=[ast.Constant(value=str(name)), *_],
            ):
                base, names = root, [name]
            case _:
                continue
        for dotted in names:
            place = base
            for part in filter(str.isidentifier, dotted.split(".")):
                place = place / part
                candidates = (place / "__init__.py", place.with_suffix(".py"))
                yield from (found for found in candidates if found.is_file() and found.is_relative_to(root))


def _import(root: Path, file: str, names: Sequence[str]) -> ModuleType:
    _forget_earlier(root, names)
    # Under a name of its own, so that a user's `signal.py` does not replace the standard module.
    spec = importlib.util.spec_from_file_location(f"_task_{Path(file).stem}", root / file)
    if spec is None or spec.loader is None:
        raise InputError(f"{file} is not a Python file. Name the task like model.py:function.")
    if isinstance(spec.loader, machinery.SourceFileLoader):
        spec.loader = _SourceLoader(spec.name, spec.loader.path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    _ignore_bytecode(root, names)
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"{file} cannot be imported: {describe_error(error)}. Mend it and try again."
        ) from None
    return module


class _SourceLoader(machinery.SourceFileLoader):
    """Neither reads nor writes cached bytecode, which goes by size and second and so can outlive an edit."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


def _ignore_bytecode(root: Path, names: Sequence[str]) -> None:
    """For each folder of the task's modules, however late the task imports them."""
    for folder in {str((root / name).parent) for name in names if name.endswith(".py")}:
        sys.path_importer_cache[folder] = machinery.FileFinder(
            folder,
            (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
            (_SourceLoader, machinery.SOURCE_SUFFIXES),
            (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
        )


def _forget_earlier(root: Path, names: Sequence[str]) -> None:
    for earlier, earlier_names in _loaded:
        with suppress(ValueError):
            sys.path.remove(str(earlier))
        tops = {name.partition("/")[0].removesuffix(".py") for name in earlier_names}
        for name, module in list(sys.modules.items()):
            if name.partition(".")[0] in tops:
                places = getattr(module, "__path__", None) or [getattr(module, "__file__", None) or ""]
                if any(Path(place).is_relative_to(earlier) for place in places):
                    del sys.modules[name]
    _loaded[:] = [(root, names)]
    sys.path.insert(0, str(root))
    importlib.invalidate_caches()


def describe_error(error: BaseException) -> str:
    """ "ValueError: cause (model.py, line 7)": the same words on every machine."""
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith("<")
    ]
    ours = str(Path(__file__).parent.parent)
    frames = [frame for frame in frames if not frame.filename.startswith(ours)]
    own = [
        frame for frame in frames if "-packages" not in frame.filename and "/lib/python" not in frame.filename
    ]
    place = "".join(f" ({Path(frame.filename).name}, line {frame.lineno})" for frame in (own or frames)[-1:])
    return f"{type(error).__name__}: {error}".removesuffix(": ")[:2000] + place + _program_output(error)


def _program_output(error: BaseException | None) -> str:
    """The end of what a failed program printed, if the task captured it. The cause is usually there."""
    for _ in range(10):
        if error is None or isinstance(error, subprocess.CalledProcessError | subprocess.TimeoutExpired):
            break
        error = error.__cause__ or error.__context__
    if not isinstance(error, subprocess.SubprocessError):
        return ""
    shown = ""
    for stream in ("stdout", "stderr"):
        output = getattr(error, stream, None) or ""
        text = (output.decode(errors="replace") if isinstance(output, bytes) else str(output)).strip()
        if text:
            cut = "..." if len(text) > _OUTPUT_CHARACTERS else ""
            shown += f"\nIts {stream}: {cut}{text[-_OUTPUT_CHARACTERS:]}"
    return shown
