"""Makes a study folder, or takes one up again and makes sure that it still holds the same study."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from gearstudy.studies._evaluate.evaluator import load_task
from gearstudy.studies._files.text import read_toml
from gearstudy.studies._formatting import command, show_value
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import (
    JOURNAL,
    MANIFEST,
    PROGRESS,
    STUDY_FILE,
    Manifest,
    package_versions,
    read_manifest,
    write_manifest,
)
from gearstudy.studies._store.reader import part_names
from gearstudy.studies._study.code import BuiltinTask, TaskCode, changed_values, has_changed
from gearstudy.studies._study.difference import differences, plan_differences
from gearstudy.studies._study.plan import TaskRecord
from gearstudy.studies._study.resolve import task_record
from gearstudy.studies._study.schema import TRIALS_LIMIT
from gearstudy.studies._study.source import study_text
from gearstudy.studies._study.study import Study
from gearstudy.studies._user_code.data_files import looks_executable, make_executable
from gearstudy.studies._user_code.file_task import FileTask, collect_files
from gearstudy.studies._user_code.fingerprint import show_path
from gearstudy.studies._user_code.function_task import FunctionTask
from gearstudy.studies._user_code.user_task import is_plain
from gearstudy.tasks import _registry
from gearstudy.tasks._declare.errors import InputError

log = logging.getLogger("gearstudy")
# Marks a folder whose first files are being written, so that a kill then does not leave it unusable.
_CREATING = ".creating"


def check_usable(folder: Folder) -> None:
    """A new study never writes among a user's own files."""
    names = folder.names()
    if names and MANIFEST not in names and folder.read(_CREATING) is None:
        raise InputError(
            f"{folder} holds other files ({names[0]}, ...), and no study. Give --out a new folder."
        )


def create(folder: Folder, study: Study) -> Manifest:
    folder.write(_CREATING, b"")
    for name, content in {**study.copies, STUDY_FILE: study.text}.items():
        folder.write(name, content)
    _restore_modes(folder, study.code)
    manifest = Manifest(study.plan, study.definition, package_versions())
    write_manifest(folder, manifest)
    folder.delete(_CREATING)
    return manifest


def discard(folder: Folder, study: Study) -> None:
    """Takes back `create`, so that a mended study file can run to the same folder."""
    folder.write(_CREATING, b"")
    for name in (*part_names(folder), MANIFEST, JOURNAL, PROGRESS, STUDY_FILE, *study.copies):
        folder.delete(name)


def take_up(folder: Folder, study: Study) -> Manifest:
    """`run` on a folder that holds a study."""
    manifest = read_manifest(folder)
    stored, given = manifest.plan, study.plan
    if found := plan_differences(stored, given, manifest.study, study.definition):
        raise InputError(
            f"{folder} holds another study: {'; '.join(found[:6])}. Choose a new folder with --out, "
            f"or go on with the stored study: {command('resume', folder)}"
        )
    if has_changed(study.code, stored.task):
        raise _task_changed(folder, stored.task, study.code, _stored_files(folder, stored.task))
    if (given.timeout, given.scratch) != (stored.timeout, stored.scratch):
        run = manifest.study.get("run", {}) | {"timeout": given.timeout, "scratch": given.scratch}
        run = {key: value for key, value in run.items() if value is not None}
        plan = replace(stored, timeout=given.timeout, scratch=given.scratch)
        manifest = _amend(folder, replace(manifest, plan=plan), {"run": run})
    return raise_trials(folder, manifest, given.total) if given.total > stored.total else manifest


def raise_trials(folder: Folder, manifest: Manifest, trials: int) -> Manifest:
    plan = manifest.plan
    if plan.search is None:
        raise InputError(f"--trials is for a search, and {folder} holds a sweep. Leave it out.")
    if type(trials) is not int or not plan.total <= trials <= TRIALS_LIMIT:
        raise InputError(
            f"--trials {trials} is the study's new total, so it must be from the present {plan.total:,} "
            f"to the limit of {TRIALS_LIMIT:,}."
        )
    manifest = replace(manifest, plan=replace(plan, search=replace(plan.search, trials=trials)))
    return _amend(folder, manifest, {"search": manifest.study["search"] | {"trials": trials}})


def reopen(
    folder: Folder, function: Callable[..., Any] | None, accept_change: bool
) -> tuple[Manifest, Study]:
    """The study from its folder alone."""
    manifest = read_manifest(folder)
    plan = manifest.plan
    text = folder.read(STUDY_FILE)
    edits = (
        differences(_lasting(manifest.study), _lasting(read_toml(text, folder.path(STUDY_FILE), doubts={})))
        if text
        else []
    )
    if edits:
        raise InputError(
            f"{folder.path(STUDY_FILE)} was changed: {'; '.join(edits[:6])}. "
            "Undo the edit, or run the changed file to a new folder with --out."
        )
    files = {name: folder.read(name) or b"" for name in plan.files}
    for name, content in files.items():
        if hashlib.sha256(content).hexdigest() != plan.files[name]:
            raise InputError(f"{folder.path(name)} was changed or removed. Put the original back to resume.")
    code = _stored_code(folder, manifest, function, accept_change)
    study = Study(plan, code, files, manifest.study, text or b"")
    if has_changed(code, plan.task):
        if not accept_change:
            raise _task_changed(folder, plan.task, code, {})
        manifest = _accept_change(folder, manifest, study)
    return manifest, study


def _stored_code(
    folder: Folder, manifest: Manifest, function: Callable[..., Any] | None, accept_change: bool
) -> TaskCode:
    record = manifest.plan.task
    if (record.kind == "function") != (function is not None):
        raise InputError(
            f"{folder} holds its own task, {record.name}. Leave task= out."
            if function
            else f"The task of {folder} is the Python function {record.name}, which a folder cannot hold. "
            f"Resume it from Python: gearstudy.studies.resume({str(folder)!r}, task={record.name})"
        )
    if function:
        return FunctionTask(function)
    if record.kind == "builtin":
        return BuiltinTask(record.name, _registry.load(record.name).revision)
    file, _, name = record.name.rpartition(":")
    data_files = manifest.study.get("run", {}).get("files", [])
    data_files = [data_files] if isinstance(data_files, str) else data_files
    files = _stored_files(folder, record)
    listed, executable = record.data_files, record.executable
    if listed is None or executable is None:
        listed = tuple(Path(entry).as_posix() for entry in data_files)
        executable = tuple(entry for entry in listed if looks_executable(files.get(entry, b"")))
    copy = FileTask(file, name, files, record.origin, tuple(n for n in listed if n in files), executable)
    try:
        original = collect_files(Path(record.origin or "", file), name, data_files)
    except InputError:
        return copy
    if original.revision == copy.revision:
        # A script may have been given its execute bit since.
        return replace(copy, executable=tuple({*original.executable, *(record.executable or ())}))
    if copy.revision != record.revision or original.revision in (record.revision, *_replaced(manifest)):
        return copy
    if not accept_change:
        log.warning(
            f"{Path(record.origin or '', file)} has changed since this study began. The study goes on with "
            "its own copy, as it was; --accept-change takes the changed one."
        )
    return original if accept_change else copy


def _replaced(manifest: Manifest) -> list[Any]:
    """Revisions that a change in the folder's copy has already superseded."""
    return [change["from"] for change in manifest.changes if change.get("source") == "folder"]


def _restore_modes(folder: Folder, code: TaskCode) -> None:
    """For whoever runs the copies by hand. A bucket has no modes, so the manifest holds them too."""
    if isinstance(code, FileTask) and (root := local_path(folder)):
        for name in code.executable:
            with suppress(OSError):
                make_executable(root / name)


def _stored_files(folder: Folder, record: TaskRecord) -> dict[str, bytes]:
    return {name: content for name in record.files if (content := folder.read(name)) is not None}


def _accept_change(folder: Folder, manifest: Manifest, study: Study) -> Manifest:
    plan = manifest.plan
    task = load_task(study.code, plan)
    record = task_record(study.code, task)
    for name in plan.defaults:
        if is_plain(default := task.inputs[name].default) and default != plan.fixed[name]:
            log.warning(
                f"The default of {name} is now {show_value(default)}, but this study keeps "
                f"{show_value(plan.fixed[name])}, as in its rows. For the new one, run to a new folder."
            )
    in_folder = isinstance(study.code, FileTask) and study.code.files == _stored_files(folder, plan.task)
    change = {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "from": plan.task.revision,
        "to": record.revision,
        "source": "folder" if in_folder else "outside",
        "versions": package_versions(),
    }
    for name, content in study.code.files.items() if isinstance(study.code, FileTask) else ():
        folder.write(name, content)
    _restore_modes(folder, study.code)
    plan = replace(plan, task=replace(record, name=plan.task.name, mutated=plan.task.mutated))
    # The baseline is evaluated again, so that it is not compared across the change.
    manifest = replace(manifest, plan=plan, baseline=None, changes=[*manifest.changes, change])
    write_manifest(folder, manifest)
    log.warning("The change of task is recorded in the manifest. Earlier rows keep their numbers.")
    return manifest


def _task_changed(folder: Folder, record: TaskRecord, code: TaskCode, before: dict[str, bytes]) -> InputError:
    if isinstance(code, BuiltinTask):
        what = f"it was revision {record.revision} and is now revision {code.revision}"
    elif isinstance(code, FunctionTask):
        what = f"it differs in {', '.join(map(show_path, changed_values(code, record)[:6]))}"
    else:
        now = code.files
        changed = [name for name in {**before, **now} if before.get(name) != now.get(name)]
        files = f" in {(', ' if before else ' or ').join(changed[:6])}" if changed else ""
        what = f"its code differs{files} (hash {str(record.revision)[:8]}, now {code.revision[:8]})"
    accept = f"{command('resume', folder)} --accept-change"
    if record.kind == "function":
        accept = "resume(folder, task=..., accept_change=True)"
    return InputError(
        f"The task {record.name} has changed since {folder} began: {what}. Old and new rows would not "
        f"compare. Start afresh with --out, or mix them knowingly: {accept}"
    )


def _amend(folder: Folder, manifest: Manifest, sections: dict[str, Any]) -> Manifest:
    manifest = replace(manifest, study=manifest.study | sections)
    write_manifest(folder, manifest)
    folder.write(STUDY_FILE, study_text(manifest.study))
    return manifest


def _lasting(definition: dict[str, Any]) -> dict[str, Any]:
    """The study without the keys that `_amend` rewrites, as a kill may fall between its two writes."""
    amended = {"search": ["trials"], "run": ["timeout", "scratch"]}
    return {
        key: {k: v for k, v in value.items() if k not in amended.get(key, ())}
        if isinstance(value, dict)
        else value
        for key, value in definition.items()
        if value != {}
    }
