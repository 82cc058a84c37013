"""`run` and `resume`, as the command line and the Python API share them."""

import logging
import os
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from gearstudy.cluster._session import check_placement
from gearstudy.cluster._work import ClusterError, ClusterRefused
from gearstudy.studies._defaults import show_defaults
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._formatting import escape_controls, resume_call, show_count
from gearstudy.studies._reuse.folders import lasting_name, open_reused, remembered
from gearstudy.studies._run.create import check_usable, create, discard
from gearstudy.studies._run.driver import Driver, Placement
from gearstudy.studies._run.resume import raise_trials, read_study, reopen
from gearstudy.studies._run.reuse_offer import reuse_offer
from gearstudy.studies._run.starts import with_starts
from gearstudy.studies._store.folder import Folder, open_folder
from gearstudy.studies._store.manifest import MANIFEST, Manifest, read_manifest, write_manifest
from gearstudy.studies._store.parts import PartWriter
from gearstudy.studies._store.reader import part_names
from gearstudy.studies._study.applicable import inapplicable
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import Source, StudyLike, find_source
from gearstudy.studies._study.study import Study
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._registry import load

log = logging.getLogger("gearstudy")
Place = str | os.PathLike[str]


@dataclass(frozen=True)
class Options:
    """How a study is run. The study itself says what is computed."""

    workers: int | None = None
    address: str | None = None
    trials: int | None = None
    report: bool = True
    progress: bool = True
    reuse: Sequence[Place] = ()

    def __post_init__(self) -> None:
        try:
            check_placement(self.workers, self.address)
        except ClusterRefused as error:
            raise InputError(str(error)) from None


def run_study(given: StudyLike, out: Place | None, settings: Sequence[str], options: Options) -> Folder:
    source = find_source(given, settings, options.trials)
    folder = open_folder(out or f"runs/{re.sub(r'^[.]+', '_', source.name)}")
    study = _resolve_for(folder, source)
    check_usable(folder)
    reused = open_reused(options.reuse, folder)
    with folder.locked() as last_driver_died:
        is_new = MANIFEST not in folder.names()
        offer = partial(reuse_offer, folder, str(given), settings, options.trials)
        manifest = create(folder, study) if is_new else reopen(folder, study, offer)
        if reused:
            manifest = replace(manifest, reuse=[lasting_name(earlier) for earlier in reused])
            write_manifest(folder, manifest)
        try:
            _drive(folder, manifest, study, options, last_driver_died, reused)
        except InputError:
            # A misspelt output of a task without annotations shows only with its first ok point.
            if is_new and not (part_names(folder) and read_manifest(folder).plan.outputs):
                discard(folder, study)
            raise
    return folder


def _resolve_for(folder: Folder, source: Source) -> Study:
    """A folder keeps the reading of its table. A study that does not fit that one is read afresh."""
    if MANIFEST in folder.names():
        with suppress(InputError):
            begun = read_manifest(folder).plan
            return with_starts(resolve(source, begun), source, begun)
    return with_starts(resolve(source), source)


def resume_study(
    place: Place,
    function: Callable[..., Any] | None,
    accept_change: bool,
    retry_failed: bool,
    options: Options,
) -> Folder:
    folder = open_folder(place)
    read_manifest(folder)  # Before the lock, which would make a folder that is not there.
    with folder.locked() as last_driver_died:
        manifest, study = read_study(folder, function, accept_change)
        if options.trials is not None:
            manifest = raise_trials(folder, manifest, options.trials)
        if retry_failed:
            PartWriter(folder, manifest.plan).drop_failed()
            if manifest.baseline and manifest.baseline["status"] == "failed":
                manifest = replace(manifest, baseline=None)
        _drive(folder, manifest, study, options, last_driver_died)
    return folder


def _drive(
    folder: Folder,
    manifest: Manifest,
    study: Study,
    options: Options,
    last_driver_died: bool,
    reused: Sequence[Folder] = (),
) -> None:
    driver = Driver(folder, manifest, study.with_plan(manifest.plan), options.progress)
    if options.progress:
        print(escape_controls(_introduction(manifest.plan, driver.tally.done)), file=sys.stderr, flush=True)
    try:
        # A design may have killed the last driver, and would kill this one too. A worker can be replaced.
        placement = Placement(options.workers, options.address, may_defer=not last_driver_died)
        driver.run(placement, reused or remembered(manifest))
    except ClusterError as error:
        raise (InputError if isinstance(error, ClusterRefused) else StudyFailed)(str(error)) from None
    except KeyboardInterrupt:
        saved = f"{driver.tally.done:,} of {manifest.plan.total:,} points are saved"
        raise KeyboardInterrupt(f"Interrupted; {saved}. To go on: {resume_call(folder)}") from None
    if options.report:
        from gearstudy.studies._report.page import write_report

        own_task = study.code.load() if manifest.plan.task.has_own_pictures else None
        write_report(folder, own_task=own_task)


def _introduction(plan: Plan, done: int) -> str:
    if plan.search:
        sampler = plan.search.sampler
        reason = f" (auto: {sampler['reason']})" if plan.search.requested == "auto" else ""
        what = f"a search of {show_count(plan.total, 'trial')} with the {sampler['name']} sampler{reason}"
    else:
        what = f"a {plan.sweep.method if plan.sweep else ''} sweep of {show_count(plan.total, 'point')}"
    if plan.cases:
        what += f", each in {show_count(len(plan.cases), 'case')}"
    lines = [f"{plan.name}: {plan.task.name}, {what}."]
    if done:
        lines[0] += f" {done:,} are done already."
    if plan.search and plan.search.starts:
        origin = f" from {plan.search.start_place}" if plan.search.start_place else ""
        lines.append(f"It starts with {show_count(len(plan.search.starts), 'design')}{origin}.")
    unused = inapplicable(plan)
    defaults = {name: plan.fixed[name] for name in plan.defaults if name not in unused}
    units = {column.name: column.unit for column in plan.inputs}
    key_inputs = load(plan.task.name).key_inputs if plan.task.kind == "builtin" else ()
    # What one case sets and another leaves at its default is always worth showing.
    in_cases = [column.name for column in plan.inputs if column.case]
    if shown := show_defaults(defaults, units, key_inputs and [*in_cases, *key_inputs], plan.task.name):
        lines.append(f"Inputs at their defaults: {shown}")
    return "\n".join(lines)
