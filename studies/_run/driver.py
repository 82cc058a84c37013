"""Computes every point of a study that has no row yet."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace

import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.cluster._deferred import Deferral
from gearstudy.cluster._session import open_pool
from gearstudy.cluster._spelling import option
from gearstudy.cluster._work import Finished, Lost, Pool
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._evaluate.alarm import timeout_message
from gearstudy.studies._evaluate.designs import DesignMaker
from gearstudy.studies._evaluate.evaluator import (
    BASELINE,
    Batch,
    Evaluator,
    Probe,
    WorkerSetup,
    baseline_row,
    is_baseline,
)
from gearstudy.studies._evaluate.mutations import Mutations, warn_of_unhashable
from gearstudy.studies._evaluate.scratch import remove_if_empty
from gearstudy.studies._formatting import resume_call, show_count, show_seconds, show_value
from gearstudy.studies._overwrites.guard import GuardedPool
from gearstudy.studies._reuse.pool import ReusePool
from gearstudy.studies._reuse.source import ReusedFolder
from gearstudy.studies._run.output_finder import OutputFinder
from gearstudy.studies._run.progress import Progress
from gearstudy.studies._run.signals import StopSignals
from gearstudy.studies._run.tally import FIRST_POINTS, Tally
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import Manifest, write_manifest
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.recorder import Recorder
from gearstudy.studies._study.code import load_task
from gearstudy.studies._study.names import check_names
from gearstudy.studies._study.study import Study
from gearstudy.studies._user_code.function_task import FunctionTask

log = logging.getLogger("gearstudy")
_LOSSES = {
    "crash": "The worker died (a crash, an exit or no memory left) each time that it ran this design.",
    "memory": (
        "Out of memory: Ray killed the worker even when this was the study's only design on its machine. "
        "Free some memory there, or use a larger machine."
    ),
}
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Placement:
    """Where the points are computed. With `may_defer`, a built-in task may start without Ray."""

    workers: int | None = None
    address: str | None = None
    may_defer: bool = True


class Driver:
    """Hands a study's missing points to a pool, and saves their rows. The caller holds the folder's lock."""

    def __init__(self, folder: Folder, manifest: Manifest, study: Study, shown: bool) -> None:
        self._folder, self._manifest, self._plan = folder, manifest, manifest.plan
        self._task = load_task(study.code, self._plan)
        self._setup = WorkerSetup(self._plan, study.code, study.tables(self._task), local_path(folder))
        self.tally = Tally(self._plan, Rows(folder, self._plan))
        self._progress = Progress(self._plan, self.tally, shown)
        self._signals = StopSignals(folder.stop_waiting)
        self._failure: str | None = None
        self._stopped_before = self._all_first_failed
        self._extra_outputs: set[str] = set()
        self._baseline_sent = False

    def run(self, placement: Placement, reused: Sequence[Folder] = ()) -> None:
        plan, setup = self._plan, self._setup
        with ExitStack() as stack:
            stack.enter_context(self._signals)
            stack.enter_context(self._progress)
            if plan.scratch and setup.folder:
                stack.callback(remove_if_empty, setup.folder)
            if isinstance(setup.code, FunctionTask):
                warn_of_unhashable(setup.code.fingerprint)
                mutations = Mutations(setup.code.function)
                stack.callback(lambda: self._record_mutated(mutations.find()))
            self._signals.check()
            cache = self._cache(reused, lambda: stack.enter_context(self._open_pool(placement)))
            pool = cache or stack.enter_context(self._open_pool(placement))
            if plan.outputs is None:
                pool = self._settle_outputs(pool)
            self._compute_missing(pool)
            if cache:
                cache.report()

    def _cache(self, reused: Sequence[Folder], open_workers: Callable[[], Pool]) -> ReusePool | None:
        if not reused or not self._max_workers:
            return None
        task, setup = self._task, self._setup
        return ReusePool(
            [ReusedFolder(folder, self._plan, setup.code, task) for folder in reused],
            self._plan,
            lambda plan: DesignMaker(plan, task.inputs, setup.tables.designs),
            open_workers,
            self._progress.print_line,
        )

    @contextmanager
    def _open_pool(self, placement: Placement) -> Iterator[Pool]:
        plan = self._plan
        workers = placement.workers if self._max_workers else 0
        guarded = plan.task.kind != "builtin" and plan.scratch is None and workers not in (0, 1)
        # A user's task always gets a process of its own, which it may crash or leave in any state.
        defers = placement.may_defer and plan.task.kind == "builtin"
        with open_pool(
            replace(self._setup, guarded=guarded),
            workers=workers,
            address=placement.address,
            max_workers=self._max_workers,
            blocks=self._task.vectorized,
            timeout=plan.timeout and plan.timeout * max(len(plan.cases), 1),
            interruptible=self._signals.at_once,
            deferral=Deferral(lambda: plan.total - self.tally.done, self._announce_ray) if defers else None,
        ) as pool:
            if plan.search and (placement.workers or 0) > plan.search.parallel:
                log.warning(
                    f"Only {plan.search.parallel} of the {placement.workers} workers can be busy, as "
                    "that many trials are in flight. To use more, raise [search] parallel in a new study."
                )
            yield GuardedPool(pool) if guarded else pool

    def _announce_ray(self, workers: int, seconds: float) -> None:
        self._progress.print_line(
            f"Starting {workers} workers on Ray, as the rest would take {show_seconds(seconds)} without them."
        )

    def _settle_outputs(self, pool: Pool) -> Pool:
        """Computes up to the first ok point, and completes the plan. Returns the pool to go on with."""
        finder = OutputFinder(pool, self.tally.points)
        self._compute_missing(finder, until=finder.found)
        finder.argument = finder.found()
        plan = replace(self._plan, outputs=finder.argument)
        check_names(plan)
        self._plan = self._progress.plan = plan
        self._save()
        return finder

    def _compute_missing(self, pool: Pool, until: Callable[[], object] = lambda: False) -> None:
        plan = self._plan
        self._evaluator = Evaluator(replace(self._setup, plan=plan), self._task, "none")
        with closing(Recorder(self._folder, plan, self._progress.record)) as self._recorder:
            self._trials = None
            if plan.search:
                from gearstudy.studies._run.trials import Trials

                self._trials = Trials(self._folder, plan, self._recorder, self.tally.points, self._accept)
            else:
                for missing in self.tally.points.missing(plan.total):
                    pool.add(missing)
            while not until() and (self._max_workers or (self._trials and not self._trials.done)):
                self._signals.check()
                self._step(pool)

    @property
    def _max_workers(self) -> int:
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

    def _step(self, pool: Pool) -> None:
        self._recorder.check()
        pool.max_workers = self._max_workers
        self._progress.update(pool.workers)
        if self._baseline_due and not self._baseline_sent:
            pool.add([(BASELINE, {})], first=True)
            self._baseline_sent = True
        busy = False
        if self._trials:
            trials, busy = self._trials.advance()
            pool.add(trials)
            busy |= self._trials.done and not self._max_workers
        events = pool.collect(0 if busy else _POLL_SECONDS)
        # A batch system signals a wrapped solver too, and that failure is not the design's.
        self._signals.check()
        for event in events:
            self._receive(event)
        if not pool.workers:
            pa.array([])  # Arrow's first conversion imports much; that can be done while the workers start.
        if self._all_first_failed and not self._stopped_before:
            raise StudyFailed(self._first_points_failed())

    def _receive(self, event: Finished | Lost) -> None:
        if isinstance(event, Lost):
            cause = _LOSSES.get(event.cause) or timeout_message(self._plan.timeout)
            rows = self._evaluator.failed(event.items, cause, event.seconds)
            size = rows.nbytes
        else:
            batch: Batch = event.result
            self._record_mutated(batch.effects.mutated)
            for name in sorted(set(batch.extra_outputs) - self._extra_outputs):
                log.warning(
                    f"The output {name!r} is not stored: the study's first ok point did not return it."
                )
                self._extra_outputs.add(name)
            rows = self._evaluator.read(event.items, batch)
            size = rows.nbytes if isinstance(batch.rows, Probe) else batch.rows.size
        if is_baseline(event.items):
            self._save(baseline=baseline_row(self._plan, rows))
        else:
            self._accept(rows, size)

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
