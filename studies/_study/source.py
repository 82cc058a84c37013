"""Where a study comes from: a file, a built-in example or a dict, and the changes of `--set`."""

import copy
import os
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gearstudy.cluster._spelling import in_command, option
from gearstudy.studies._files.text import STUDY_FILE_LIMIT, read_bytes, read_toml
from gearstudy.studies._formatting import resume_call
from gearstudy.studies._user_code.user_task import function_name
from gearstudy.tasks import _registry
from gearstudy.tasks._declare.errors import InputError, nearest
from gearstudy.tasks._declare.fields import UNSET
from gearstudy.tasks._declare.task import Task

_EXAMPLES = Path(__file__).parent.parent / "_examples"
_NESTING_LIMIT = 20
_INPUT_SECTIONS = ("inputs", "vary", "derive")

StudyLike = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Source:
    """`definition` holds TOML's types only; a task that is a function is in `function`, and named there.

    `frames` are data frames as Parquet, by their names in `definition`. `doubts` are the errors of lists
    that may hold decimal commas, by key. `overrides` are the sections and keys that `--set` gave.
    """

    name: str
    definition: dict[str, Any]
    base: Path
    text: bytes | None = None
    function: Callable[..., Any] | None = None
    frames: dict[str, bytes] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    overrides: tuple[tuple[str, str], ...] = ()


def examples() -> dict[str, Path]:
    return dict(sorted((path.stem, path) for path in _EXAMPLES.glob("*.toml")))


def find_source(study: StudyLike, settings: Sequence[str] = (), trials: int | None = None) -> Source:
    source = _from_dict(study) if isinstance(study, Mapping) else _from_file(study)
    definition = copy.deepcopy(source.definition)
    overrides = tuple(_apply(definition, setting) for setting in settings)
    if trials is not None:
        if not isinstance(definition.get("search"), dict):
            remedy = "use --set sweep.points=N" if in_command() else "set `points` under [sweep]"
            raise InputError(f"{option('trials')} is for a study with [search]. For a sweep, {remedy}.")
        definition["search"]["trials"] = trials
    text = source.text if definition == source.definition else None
    return replace(source, definition=definition, text=text, overrides=overrides)


def fit_to_task(source: Source, task: Task[Any, Any]) -> Source:
    """Settles what only the task can tell. `--set power=...` takes the place of the file's torque."""
    for key, error in source.doubts.items():
        if key not in task.inputs or task.inputs[key].kind != "whole":
            raise InputError(error)
    definition = copy.deepcopy(source.definition)
    for section, key in source.overrides:
        entries = _section(definition, section) or {}
        if section == "columns" or key not in task.inputs or entries.get(key, UNSET) == UNSET:
            continue
        # A setting displaces the inputs that it excludes.
        places = _INPUT_SECTIONS if section in _INPUT_SECTIONS else [section]
        for place in places:
            for other in task.alternatives(key):
                if (place, other) not in source.overrides:
                    (_section(definition, place) or {}).pop(other, None)
    return source if definition == source.definition else replace(source, definition=definition, text=None)


def study_text(definition: Mapping[str, Any]) -> bytes:
    """A study file. Ranges stay inline: as sections they would move, and the order of [vary] matters."""
    import tomli_w

    def entry(key: str, value: Any) -> str:
        if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
            items = "".join(f"    {entry('_', item).removeprefix('_ = ')},\n" for item in value)
            return f"{entry(key, 0)[:-1]}[\n{items}]"
        if not isinstance(value, dict):
            return tomli_w.dumps({key: value}).strip()
        return f"{entry(key, 0)[:-1]}{{ {', '.join(entry(*item) for item in value.items())} }}"

    lines = [entry(key, value) for key, value in definition.items() if not isinstance(value, dict)]
    for name, section in definition.items():
        if isinstance(section, dict):
            lines += [f"\n[{name}]", *(entry(*item) for item in section.items())]
    return "\n".join([*lines, ""]).encode()


def toml_value(value: Any) -> str:
    """On one line, as `--set` takes it."""
    import tomli_w

    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}={toml_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    return tomli_w.dumps({"value": value}).removeprefix("value = ").strip()


def split_setting(setting: str) -> tuple[str, str]:
    name, equals, value = setting.partition("=")
    if not equals or not name.strip() or not value.strip():
        raise InputError(
            f"{setting[:80]!r} is not NAME=VALUE. Write it like teeth=24, with no spaces round the =."
        )
    return name.strip(), value.strip()


def typed_value(text: str) -> Any:
    """What the text means in TOML, or else the text itself, so that words need no quotes."""
    try:
        return _plain(tomllib.loads(f"value = {text}")["value"], text) if "#" not in text else text
    except (ValueError, RecursionError):
        return text


def _from_file(study: str | os.PathLike[str]) -> Source:
    if not isinstance(study, str | os.PathLike):
        raise InputError(f"A study is a path, an example's name or a dict, not {type(study).__name__}.")
    text = os.fspath(study)
    path = Path(text).expanduser()
    if not os.path.isfile(path) and text in examples():  # noqa: PTH113 - a name that is too long is no error
        path = examples()[text]
    elif os.path.isfile(path / "manifest.json"):  # noqa: PTH113
        raise InputError(f"{text} is a study folder, not a study file. To go on with it: {resume_call(text)}")
    elif not os.path.lexists(path):
        guess = nearest(text, [*examples(), *(found.name for found in Path().glob("*.toml"))])
        remedy = f"Did you mean {guess!r}?" if guess else "`gearstudy init` lists the examples."
        raise InputError(f"There is no study file or example {text[:200]!r}. {remedy}")
    data = read_bytes(path, STUDY_FILE_LIMIT)
    doubts: dict[str, str] = {}
    definition = _plain(read_toml(data, str(path), doubts), "the study")
    try:
        # Only a file that is clean TOML is kept as it was typed, with its comments.
        clean = tomllib.loads(data.decode()) == definition
    except ValueError:
        clean = False
    return Source(path.stem, definition, path.absolute().parent, data if clean else None, doubts=doubts)


def _from_dict(study: Mapping[str, Any]) -> Source:
    task: Any = study.get("task")
    function: Callable[..., Any] | None = None
    if isinstance(task, Task) and task.is_builtin:
        task = task.name
    elif callable(task):
        task, function = function_name(task), task
    study = {**study, "task": task}
    frames = _extract_frames(study, None if function else task)
    definition = _plain(study, "the study")
    return Source(str(task).rpartition(":")[2], definition, Path.cwd(), function=function, frames=frames)


def _extract_frames(study: dict[str, Any], task: Any) -> dict[str, bytes]:
    """Puts a file's name in the place of each data frame that stands for a table, and returns the files."""
    from gearstudy.studies._files.frames import frame_bytes, is_frame

    places = {("sweep", "table"): "table.parquet", ("search", "start"): "start.parquet"}
    if isinstance(task, str) and task in _registry.TASKS:
        for name, declared in _registry.load(task).inputs.items():
            if declared.kind == "table":
                places |= {
                    ("inputs", name): f"{name}.parquet",
                    ("baseline", name): f"baseline_{name}.parquet",
                }
    files = {}
    if hasattr(study.get("cases"), "columns"):
        files["cases.parquet"] = frame_bytes(study["cases"], "cases")
        study["cases"] = "cases.parquet"
    for (section, key), file in places.items():
        if isinstance(study.get(section), Mapping) and is_frame(frame := study[section].get(key)):
            files[file] = frame_bytes(frame, f"[{section}] {key}")
            study[section] = {**study[section], key: file}
    return files


def _plain(value: Any, place: str, depth: int = 0) -> Any:
    """`value` in TOML's types. None is "unset" as an input's value, and an absent key elsewhere."""
    if depth > _NESTING_LIMIT:
        raise InputError(f"{place} is nested deeper than the limit of {_NESTING_LIMIT}. Flatten it.")
    if isinstance(value, Mapping):
        optional = depth == 0 or (depth == 1 and place not in ("inputs", "baseline", "vary"))
        kept = {str(key): item for key, item in value.items() if item is not None or not optional}
        arrays = [key for key, item in kept.items() if getattr(item, "ndim", 0)]
        if arrays and depth == 1 and place in ("inputs", "baseline"):
            raise InputError(
                f"[{place}] {arrays[0]} is an array. Values to try go under [vary]. If the task takes the "
                "whole array, give a list, and annotate that argument as np.ndarray."
            )
        return {key: _plain(item, key, depth + 1) for key, item in kept.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(item, place, depth + 1) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, str | bool | int | float):
        return "unset" if value is None else value
    raise InputError(f"{place} holds a {type(value).__name__}. Give a number, a flag, quoted text or a list.")


def _section(definition: dict[str, Any], name: str) -> dict[str, Any] | None:
    """A section such as "inputs", or a case: "cases.stall"."""
    outer, _, case = name.partition(".")
    found = definition.get(outer)
    if case:
        found = found.get(case) if outer == "cases" and isinstance(found, dict) else None
    return found if isinstance(found, dict) else None


def _apply(definition: dict[str, Any], setting: str) -> tuple[str, str]:
    """`teeth=24` fixes an input, even one that the study varies; `search.sampler=tpe` sets any other key.

    Returns the section and the key.
    """
    name, text = split_setting(setting)
    value = typed_value(text)
    section, _, key = name.rpartition(".")
    if (
        not section
        and key in ("seed", "cases")
        and not any(key in definition.get(s, ()) for s in ("inputs", "vary"))
    ):
        definition[key] = value
        return section, key
    section = section or "inputs"
    if "." not in section:
        definition.setdefault(section, {})
    if (entries := _section(definition, section)) is None:
        raise InputError(f"--set {name}: the study has no section [{section}].")
    entries[key] = value
    for other in _INPUT_SECTIONS:
        if section in _INPUT_SECTIONS and other != section and isinstance(definition.get(other), dict):
            definition[other].pop(key, None)
    return section, key
