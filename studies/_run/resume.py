"""Opens a study's folder again, and makes sure that it still holds the same study."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gearstudy.cluster._spelling import option
from gearstudy.studies._files.text import read_toml
from gearstudy.studies._formatting import resume_call
from gearstudy.studies._run.reuse_offer import reuse_offer
from gearstudy.studies._run.task_changes import record_change, stored_code, stored_files, task_changed
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import (
    STUDY_FILE,
    Manifest,
    read_manifest,
    write_manifest,
)
from gearstudy.studies._study.code import has_changed
from gearstudy.studies._study.difference import differences, plan_differences
from gearstudy.studies._study.schema import TRIALS_LIMIT
from gearstudy.studies._study.source import study_text
from gearstudy.studies._study.study import Study
from gearstudy.tasks._declare.errors import InputError


def reopen(folder: Folder, study: Study, offer: Callable[[], str]) -> Manifest:
    """The manifest of a folder that `run` is given again. Refuses it if `study` is another one.

    `offer` gives the command that runs `study` to a new folder, and reuses this one.
    """
    manifest = read_manifest(folder)
    stored, given = manifest.plan, study.plan
    if found := plan_differences(stored, given, manifest.study, study.definition):
        remedy = f"Choose a new folder with {option('out')}."
        if stored.task.name == given.task.name and not has_changed(study.code, stored.task):
            remedy = f"To run this one in a new folder, and copy the designs that the two share: {offer()}"
        raise InputError(
            f"{folder} holds another study: {'; '.join(found[:6])}.\n{remedy}\n"
            f"To go on with the stored study: {resume_call(folder)}"
        )
    if has_changed(study.code, stored.task):
        raise task_changed(folder, stored.task, study.code, stored_files(folder, stored.task))
    if (given.timeout, given.scratch) != (stored.timeout, stored.scratch):
        run = manifest.study.get("run", {}) | {"timeout": given.timeout, "scratch": given.scratch}
        run = {key: value for key, value in run.items() if value is not None}
        plan = replace(stored, timeout=given.timeout, scratch=given.scratch)
        manifest = _amend(folder, replace(manifest, plan=plan), {"run": run})
    return raise_trials(folder, manifest, given.total) if given.total > stored.total else manifest


def raise_trials(folder: Folder, manifest: Manifest, trials: int) -> Manifest:
    plan = manifest.plan
    if plan.search is None:
        raise InputError(f"{option('trials')} is for a search, and {folder} holds a sweep. Leave it out.")
    if type(trials) is not int or not plan.total <= trials <= TRIALS_LIMIT:
        raise InputError(
            f"{option('trials', trials)} is the study's new total, so it must be from the present "
            f"{plan.total:,} to the limit of {TRIALS_LIMIT:,}."
        )
    manifest = replace(manifest, plan=replace(plan, search=replace(plan.search, trials=trials)))
    return _amend(folder, manifest, {"search": manifest.study["search"] | {"trials": trials}})


def read_study(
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
            "Undo the edit, or run the changed file to a new folder: "
            + reuse_offer(folder, folder.path(STUDY_FILE))
        )
    files = {name: folder.read(name) or b"" for name in plan.files}
    for name, content in files.items():
        if hashlib.sha256(content).hexdigest() != plan.files[name]:
            raise InputError(f"{folder.path(name)} was changed or removed. Put the original back to resume.")
    code = stored_code(folder, manifest, function, accept_change)
    study = Study(plan, code, files, manifest.study, text or b"")
    if has_changed(code, plan.task):
        if not accept_change:
            raise task_changed(folder, plan.task, code, {})
        manifest = record_change(folder, manifest, study)
    return manifest, study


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
