"""What a worker does with a batch of points."""

from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from gearstudy.cluster._work import Reply, Work
from gearstudy.studies._evaluate.calls import Caller
from gearstudy.studies._evaluate.designs import DesignMaker, Designs, Items
from gearstudy.studies._evaluate.edits import EditProofWork
from gearstudy.studies._evaluate.outcomes import FAILED, Outcomes
from gearstudy.studies._evaluate.rows import RowBuilder
from gearstudy.studies._evaluate.scratch import Scratch, kept_message, scratch_folder
from gearstudy.studies._evaluate.workplace import SideEffects, Workplace
from gearstudy.studies._store.schema import stored_value
from gearstudy.studies._study.code import BuiltinTask, TaskCode, load_task
from gearstudy.studies._study.plan import Column, Plan
from gearstudy.studies._study.tables import ParsedTables
from gearstudy.studies._user_code.file_task import FileTask
from gearstudy.tasks._declare.task import Task

BASELINE = -1


@dataclass(frozen=True)
class Probe:
    """What a worker found while the study's outputs were unknown: no ok design, or first of all an ok one."""

    designs: Designs
    outcomes: Outcomes
    worker: str


@dataclass(frozen=True)
class Batch:
    """A worker's answer. `rows` are an Arrow message without its schema, which both sides know."""

    rows: pa.Buffer | Probe
    extra_outputs: tuple[str, ...] = ()
    effects: SideEffects = field(default_factory=SideEffects)
    has_failures: bool = False


@dataclass(frozen=True)
class WorkerSetup:
    """All that a worker needs, with no shared disk. Calling it with the worker's name starts the work."""

    plan: Plan
    code: TaskCode
    tables: ParsedTables
    # The study's folder, if it is on a disk, and whether workers watch for overwritten files.
    folder: Path | None = None
    guarded: bool = False

    def __call__(self, worker: str) -> Work:
        pa.array([])  # Arrow's first conversion imports much; a point's time-out must not pay for that.
        if isinstance(self.code, FileTask):
            return EditProofWork(self.code, lambda code: replace(self, code=code)._evaluator(worker))
        return self._evaluator(worker)

    def _evaluator(self, worker: str) -> "Evaluator":
        return Evaluator(self, load_task(self.code, self.plan), worker, self._workplace(worker))

    def _workplace(self, worker: str) -> Workplace | None:
        if isinstance(self.code, BuiltinTask):
            return None
        scratch = Scratch(self.code, self.folder) if self.plan.scratch else None
        return Workplace(self.code, scratch, worker if self.guarded else None)


@dataclass(frozen=True)
class _Pipeline:
    """From points to designs, to outcomes, to rows."""

    maker: DesignMaker
    caller: Caller
    builder: RowBuilder


class Evaluator:
    """Turns a batch of the study's points, or its baseline, into rows."""

    def __init__(
        self, setup: WorkerSetup, task: Task[Any, Any], worker: str, workplace: Workplace | None = None
    ) -> None:
        self._setup, self._task, self._worker, self._workplace = setup, task, worker, workplace
        self._prepare(setup.plan)

    def __call__(self, items: Items, outputs: tuple[Column, ...] | None, seconds: float) -> Reply:
        """`outputs` are those that were found after this worker had started, if any."""
        if outputs and self._plan.outputs is None:
            self._prepare(replace(self._plan, outputs=outputs))
        pipeline = self._pipeline(items)
        designs = pipeline.maker.make(items)
        with self._workplace.batch() if self._workplace else nullcontext(SideEffects()) as effects:
            outcomes = pipeline.caller.call(designs, seconds)
        if self._plan.outputs is None:
            outcomes.keep_leading_run()
            rows = Probe(designs, outcomes, self._worker)
            size = sum(column.nbytes for column in (*designs.inputs.values(), *outcomes.values.values()))
        else:
            rows = pipeline.builder.build(designs, outcomes, self._worker).serialize()
            size = rows.size
        batch = Batch(rows, tuple(sorted(outcomes.extra_outputs)), effects, bool(outcomes.messages))
        return Reply(outcomes.done, batch, size)

    def read(self, items: Items, batch: Batch) -> pa.RecordBatch:
        builder = self._pipeline(items).builder
        if isinstance(batch.rows, Probe):
            return builder.build(batch.rows.designs, batch.rows.outcomes, batch.rows.worker)
        return pa.ipc.read_record_batch(batch.rows, builder.schema)

    def failed(self, items: Items, cause: str, seconds: float) -> pa.RecordBatch:
        """Rows for points whose worker never answered."""
        pipeline = self._pipeline(items)
        designs = pipeline.maker.make(items)
        outcomes = Outcomes(designs, self._plan.outputs)
        outcomes.seconds[:] = seconds
        parent = self._setup.folder if self._plan.scratch else None
        for row, point in enumerate(designs.points.tolist()):
            folder = parent and scratch_folder(parent, point)
            outcomes.mark(row, FAILED, cause + kept_message(folder) if folder and folder.is_dir() else cause)
        return pipeline.builder.build(designs, outcomes, self._worker)

    def _prepare(self, plan: Plan) -> None:
        varied = [column.name for column in plan.inputs if column.name not in plan.fixed]

        def pipeline(of: Plan) -> _Pipeline:
            maker = DesignMaker(of, self._task.inputs, self._setup.tables.designs)
            caller = Caller(of, self._task, self._setup.tables.inputs, self._workplace, as_arrays=varied)
            return _Pipeline(maker, caller, RowBuilder(of))

        self._plan = plan
        self._study = pipeline(plan)
        self._baseline = None if plan.baseline is None else pipeline(baseline_plan(plan))

    def _pipeline(self, items: Items) -> _Pipeline:
        return self._baseline if self._baseline and is_baseline(items) else self._study


def is_baseline(items: Items) -> bool:
    return isinstance(items, list) and items[0][0] == BASELINE


def baseline_plan(plan: Plan) -> Plan:
    """The study of the baseline alone."""
    return replace(plan, fixed=plan.baseline or {}, vary=(), derive={}, fallback={}, sweep=None, search=None)


def baseline_row(plan: Plan, rows: pa.RecordBatch) -> dict[str, Any]:
    row = rows.to_pylist()[0] | {"point": None}
    given = plan.baseline or {}
    return {
        c.name: stored_value(given[c.name], c.kind) if c.name in given else row[c.name] for c in plan.columns
    }
