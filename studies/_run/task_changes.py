"""Finds the code that a resumed study runs, and refuses or records a change of it."""

import logging
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from gearstudy.cluster._spelling import option
from gearstudy.studies._formatting import resume_call, show_value
from gearstudy.studies._run.create import restore_modes
from gearstudy.studies._run.tally import Tally
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import (
    Manifest,
    package_versions,
    write_manifest,
)
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._study.code import BuiltinTask, TaskCode, changed_values, load_task
from gearstudy.studies._study.plan import TaskRecord
from gearstudy.studies._study.resolve import task_record
from gearstudy.studies._study.study import Study
from gearstudy.studies._user_code.data_files import looks_executable
from gearstudy.studies._user_code.file_task import FileTask, collect_files
from gearstudy.studies._user_code.fingerprint import show_path
from gearstudy.studies._user_code.function_task import FunctionTask
from gearstudy.studies._user_code.user_task import is_plain
from gearstudy.tasks import _registry
from gearstudy.tasks._declare.errors import InputError

log = logging.getLogger("gearstudy")


def stored_code(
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
    files = stored_files(folder, record)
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
            f"its own copy, as it was; {option('accept_change', True)} takes the changed one."
        )
    return original if accept_change else copy


def _replaced(manifest: Manifest) -> list[Any]:
    """Revisions that a change in the folder's copy has already superseded."""
    return [change["from"] for change in manifest.changes if change.get("source") == "folder"]


def stored_files(folder: Folder, record: TaskRecord) -> dict[str, bytes]:
    return {name: content for name in record.files if (content := folder.read(name)) is not None}


def record_change(folder: Folder, manifest: Manifest, study: Study) -> Manifest:
    plan = manifest.plan
    task = load_task(study.code, plan)
    record = task_record(study.code, task)
    for name in plan.defaults:
        if (
            is_plain(default := task.inputs[plan.known[name].task_name].default)
            and default != plan.fixed[name]
        ):
            log.warning(
                f"The default of {name} is now {show_value(default)}, but this study keeps "
                f"{show_value(plan.fixed[name])}, as in its rows. For the new one, run to a new folder."
            )
    in_folder = isinstance(study.code, FileTask) and study.code.files == stored_files(folder, plan.task)
    tally = Tally(plan, Rows(folder, plan))
    change = {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "from": plan.task.revision,
        "to": record.revision,
        "source": "folder" if in_folder else "outside",
        "versions": package_versions(),
        # Those from before the change that a later study could copy.
        "rows": tally.ok + tally.invalid,
    }
    if isinstance(study.code, FileTask):
        for name, content in study.code.files.items():
            folder.write(name, content)
    restore_modes(folder, study.code)
    plan = replace(plan, task=replace(record, name=plan.task.name, mutated=plan.task.mutated))
    # The baseline is evaluated again, so that it is not compared across the change.
    manifest = replace(manifest, plan=plan, baseline=None, changes=[*manifest.changes, change], reuse=[])
    write_manifest(folder, manifest)
    log.warning("The change of task is recorded in the manifest. Earlier rows keep their numbers.")
    return manifest


def task_changed(folder: Folder, record: TaskRecord, code: TaskCode, before: dict[str, bytes]) -> InputError:
    if isinstance(code, BuiltinTask):
        what = f"it was revision {record.revision} and is now revision {code.revision}"
    elif isinstance(code, FunctionTask):
        what = f"it differs in {', '.join(map(show_path, changed_values(code, record)[:6]))}"
    else:
        now = code.files
        changed = [name for name in {**before, **now} if before.get(name) != now.get(name)]
        files = f" in {(', ' if before else ' or ').join(changed[:6])}" if changed else ""
        what = f"its code differs{files} (hash {str(record.revision)[:8]}, now {code.revision[:8]})"
    accept = resume_call(folder, "accept_change")
    if record.kind == "function":
        accept = "resume(folder, task=..., accept_change=True)"
    return InputError(
        f"The task {record.name} has changed since {folder} began: {what}. Old and new rows would not "
        f"compare. Start afresh with {option('out')}, or mix them knowingly: {accept}"
    )
