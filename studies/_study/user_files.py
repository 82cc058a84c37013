"""A task in a user's file, with the modules beside it, as something that can be stored and sent."""

import ast
import atexit
import hashlib
import importlib
import importlib.util
import shutil
import sys
import tempfile
import traceback
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from gearstudy.studies._files.text import TABLE_LIMIT, read_bytes
from gearstudy.studies._study.user_task import UserTask
from gearstudy.tasks._declare.errors import InputError, unknown_name

# The folder that the last task was loaded from. Its modules must not stand in for the next task's.
_loaded: list[tuple[Path, Sequence[str]]] = []


@dataclass(frozen=True)
class FileTask:
    """`files` are named relative to the task's own folder, which was `origin` where the study started."""

    file: str
    function: str
    files: dict[str, bytes]
    origin: str | None

    @property
    def revision(self) -> str:
        digest = hashlib.sha256(self.function.encode())
        for name, content in sorted(self.files.items()):
            digest.update(hashlib.sha256(name.encode()).digest() + hashlib.sha256(content).digest())
        return digest.hexdigest()

    def load(self) -> UserTask:
        module = _import(self._root(), self.file, list(self.files))
        if not callable(function := getattr(module, self.function, None)):
            own = [n for n, f in vars(module).items() if getattr(f, "__module__", None) == module.__name__]
            raise unknown_name("function", self.function, own, self.file)
        return UserTask(function)

    def _root(self) -> Path:
        """The user's own folder while it still holds this very code, so that its other files are at hand."""
        with suppress(OSError):
            if self.origin and all(
                Path(self.origin, n).read_bytes() == data for n, data in self.files.items()
            ):
                return Path(self.origin)
        root = Path(tempfile.mkdtemp(prefix="gearstudy-task-"))
        atexit.register(shutil.rmtree, root, ignore_errors=True)
        for name, content in self.files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(content)
        return root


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
    for name in data_files:
        if Path(name).is_absolute() or ".." in Path(name).parts:
            raise InputError(f"[run] files: {name!r} must lie beside {path.name}, or in a folder below it.")
        files[Path(name).as_posix()] = read_bytes(root / name, TABLE_LIMIT)
    return FileTask(path.name, function, files, str(root))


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
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    # Cached bytecode goes by the second, so it can outlive a quick edit.
    writing, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"{file} cannot be imported: {describe_error(error)}. Mend it and try again."
        ) from None
    finally:
        sys.dont_write_bytecode = writing
    return module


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
    return f"{type(error).__name__}: {error}".removesuffix(": ")[:2000] + place
