"""Computes every point of a study that has no row yet."""

import logging
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace

import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.cluster._session import open_pool
from gearstudy.cluster._spelling import option
from gearstudy.cluster._work import Finished, Lost, Pool
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._evaluate.alarm import timeout_message
from gearstudy.studies._evaluate.designs import Items
from gearstudy.studies._evaluate.evaluator import (
    BASELINE,
    Batch,
    Evaluator,
    baseline_row,
    is_baseline,
    load_task,
    make_job,
)
from gearstudy.studies._evaluate.mutations import Mutations, warn_of_unhashable
from gearstudy.studies._evaluate.scratch import remove_if_empty
from gearstudy.studies._formatting import resume_call, show_count, show_value
from gearstudy.studies._overwrites.guard import GuardedPool
from gearstudy.studies._run.progress import Progress
from gearstudy.studies._run.signals import StopSignals
from gearstudy.studies._run.tally import FIRST_POINTS, Tally
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import Manifest, write_manifest
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.recorder import Recorder
from gearstudy.studies._study.names import check_names
from gearstudy.studies._study.study import Study
from gearstudy.studies._user_code.function_task import FunctionTask

log = logging.getLogger("gearstudy")
_CRASH = "The worker died (a crash, an exit or no memory left) each time that it ran this design."
_MEMORY = (
    "Out of memory: Ray killed the worker even when this was the study's only design on its machine. "
    "Free some memory there, or use a larger machine."
)
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Placement:
    workers: int | None = None
    address: str | None = None


class Driver:
    """The caller holds the folder's lock."""

    def __init__(self, folder: Folder, manifest: Manifest, study: Study, shown: bool) -> None:
        self._folder, self._manifest, self._plan = folder, manifest, manifest.plan
        task = load_task(study.code, self._plan)
        self._job, self._blocks = make_job(study, task), task.vectorized
        self._evaluator = Evaluator(self._job, task, "none")
        self.tally = Tally(self._plan, Rows(folder, self._plan))
        self._progress = Progress(self._plan, self.tally, shown)
        self._failure: str | None = None
        self._stopped_before = self._all_first_failed
        self._strays: set[str] = set()
        self._baseline_sent = False
        # While the outputs are unknown: batches that start with an `ok` row, by that row's point.
        self._held: dict[int, tuple[Items, Batch]] = {}

    def run(self, placement: Placement) -> None:
        plan = self._plan
        guarded = plan.task.kind != "builtin" and plan.scratch is None and placement.workers not in (0, 1)
        job = replace(
            self._job, folder=local_path(self._folder), guarded=guarded and bool(self._useful_workers)
        )
        with ExitStack() as stack:
            signals = stack.enter_context(StopSignals(self._folder.stop_waiting))
            stack.enter_context(self._progress)
            if plan.scratch and job.folder:
                stack.callback(remove_if_empty, job.folder)
            if isinstance(job.code, FunctionTask):
                warn_of_unhashable(job.code.fingerprint)
                mutations = Mutations(job.code.function)
                stack.callback(lambda: self._record_mutated(mutations.find()))
            # Entered before the recorder, so that the last rows are saved before Ray takes its time to stop.
            cluster = stack.enter_context(ExitStack())
            self._recorder = stack.enter_context(closing(Recorder(self._folder, plan, self._progress.record)))
            self._trials = None
            if plan.search:
                from gearstudy.studies._run.trials import Trials

                self._trials = Trials(self._folder, plan, self._recorder, self.tally.points, self._accept)
            signals.check()
            self._pool: Pool = cluster.enter_context(
                open_pool(
                    job,
                    workers=placement.workers if self._useful_workers else 0,
                    address=placement.address,
                    useful=self._useful_workers,
                    blocks=self._blocks,
                    timeout=plan.timeout,
                    interruptible=signals.at_once,
                )
            )
            if job.guarded:
                self._pool = GuardedPool(self._pool)
            signals.listen()
            if plan.search and (placement.workers or 0) > plan.search.parallel:
                log.warning(
                    f"Only {plan.search.parallel} of the {placement.workers} workers can be busy, as "
                    "that many trials are in flight. To use more, raise [search] parallel in a new study."
                )
            for missing in () if self._trials else self.tally.points.missing(plan.total):
                self._pool.add(missing)
            while self._useful_workers or (self._trials and not self._trials.done):
                signals.check()
                self._turn(signals)

    @property
    def _useful_workers(self) -> int:
        left = self._plan.total - self.tally.done + self._baseline_due
        return min(left, self._plan.search.parallel) if self._plan.search else left

    @property
    def _baseline_due(self) -> bool:
        return (
            self._plan.baseline is not None and self._plan.outputs is not None and not self._manifest.baseline
        )

    @property
    def _all_first_failed(self) -> bool:
        return not self.tally.ok and self.tally.first_failed == min(FIRST_POINTS, self._plan.total)

    def _turn(self, signals: StopSignals) -> None:
        self._recorder.check()
        self._pool.useful = self._useful_workers
        self._progress.update(self._pool.workers)
        if self._baseline_due and not self._baseline_sent:
            self._pool.add([(BASELINE, {})], first=True)
            self._baseline_sent = True
        busy = False
        if self._trials:
            trials, busy = self._trials.advance()
            self._pool.add(trials)
            busy |= self._trials.done and not self._useful_workers
        events = self._pool.collect(0 if busy else _POLL_SECONDS)
        # A batch system signals a wrapped solver too, and that failure is not the design's.
        signals.check()
        for event in events:
            self._receive(event)
        if not self._pool.workers:
            pa.array([])  # Arrow's first conversion imports much; that can be done while the workers start.
        if self._all_first_failed and not self._stopped_before:
            raise StudyFailed(self._first_points_failed())

    def _receive(self, event: Finished | Lost) -> None:
        if isinstance(event, Finished):
            batch = event.result
            self._record_mutated(batch.effects.mutated)
        else:
            cause = {"crash": _CRASH, "memory": _MEMORY}.get(event.cause) or timeout_message(
                self._plan.timeout
            )
            batch = self._evaluator.failed(event.items, self._pool.argument, cause, event.seconds)
        if is_baseline(event.items):
            self._save(baseline=baseline_row(self._plan, self._evaluator.read(batch, baseline=True)))
        elif not batch.unknown_outputs or batch.outputs is None:
            self._take(batch)
        else:
            first = event.items[0]
            self._held[first if isinstance(first, int) else first[0]] = event.items, batch
        if self._held:
            self._settle_outputs()

    def _settle_outputs(self) -> None:
        """The lowest-numbered `ok` point gives the columns, whichever finished first."""
        if self._plan.outputs is None:
            if (lowest := self._held.get(self.tally.points.first_missing)) is None:
                return
            plan = replace(self._plan, outputs=lowest[1].outputs)
            check_names(plan)
            self._plan = self._progress.plan = plan
            self._save()
            self._recorder.widen(plan)
            self._pool.argument = plan.outputs
            if self._trials:
                self._trials.plan = plan
        while self._held:
            items, batch = self._held.pop(min(self._held))
            if batch.outputs == self._plan.outputs:
                self._take(batch)
            else:
                self._pool.add(items, first=True)

    def _take(self, batch: Batch) -> None:
        assert batch.message is not None
        for name in set(batch.strays) - self._strays:
            log.warning(f"The output {name!r} is not stored: the study's first ok point did not return it.")
            self._strays.add(name)
        self._accept(self._evaluator.read(batch), batch.message.size)

    def _accept(self, rows: pa.RecordBatch, size: int) -> None:
        failed = self.tally.failed
        self._recorder.add_rows(rows, size)
        self.tally.add(rows)
        if self._failure is None and self.tally.failed > failed:
            row = rows.filter(pc.equal(rows["status"], "failed")).slice(0, 1).to_pylist()[0]
            design = ", ".join(f"{name}={show_value(row[name], digits=10)}" for name in self._plan.varied)
            self._failure = row["message"]
            log.warning(f"Point {row['point']} failed{f' ({design})' if design else ''}: {row['message']}")
        if self._trials:
            self._trials.tell(rows)

    def _record_mutated(self, paths: tuple[str, ...]) -> None:
        """A resume leaves these values of the function out of its check."""
        task = self._plan.task
        if task.values is not None and (new := (set(paths) & task.values.keys()) - set(task.mutated)):
            self._plan = replace(self._plan, task=replace(task, mutated=(*task.mutated, *sorted(new))))
            self._save()

    def _save(self, baseline: dict[str, object] | None = None) -> None:
        self._manifest = replace(
            self._manifest, plan=self._plan, baseline=baseline or self._manifest.baseline
        )
        write_manifest(self._folder, self._manifest)

    def _first_points_failed(self) -> str:
        count = self.tally.first_failed
        which = f"All of the first {show_count(count, 'point')}" if count > 1 else "The only point"
        return (
            f"{which} failed, so the study stopped. The cause: {self._failure}\n"
            f"Mend the task, then: {resume_call(self._folder, 'retry_failed', 'accept_change')}\n"
            "A plain `resume` goes on past these points; "
            f"{option('workers', 0)} lets a debugger reach the task."
        )
