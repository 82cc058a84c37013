"""What a worker does with a batch of points."""

from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from gearstudy.cluster._work import Reply, Work
from gearstudy.studies._evaluate.calls import FAILED, OK, Caller, Outcomes
from gearstudy.studies._evaluate.designs import DesignMaker, Items
from gearstudy.studies._evaluate.edits import EditProofWork
from gearstudy.studies._evaluate.rows import RowBuilder
from gearstudy.studies._evaluate.scratch import Scratch, kept_message, scratch_folder
from gearstudy.studies._evaluate.workplace import SideEffects, Workplace
from gearstudy.studies._files.columns import read_input_table
from gearstudy.studies._store.schema import stored_value
from gearstudy.studies._study.code import BuiltinTask, TaskCode
from gearstudy.studies._study.design_table import stored_table
from gearstudy.studies._study.names import check_names
from gearstudy.studies._study.plan import Column, Plan
from gearstudy.studies._study.study import Study
from gearstudy.studies._user_code.file_task import FileTask
from gearstudy.studies._user_code.user_task import UserTask
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Columns
from gearstudy.tasks._declare.task import Task

BASELINE = -1
Outputs = tuple[Column, ...] | None


@dataclass(frozen=True)
class Batch:
    """Rows as an Arrow message without its schema, which both sides know.

    While the study's outputs are unknown, a batch holds either no `ok` row, or starts with one and has
    its own `outputs`, taken from that row; `message` is None if the study's names do not fit those.
    """

    message: pa.Buffer | None
    outputs: Outputs = None
    unknown_outputs: bool = False
    strays: tuple[str, ...] = ()
    effects: SideEffects = field(default_factory=SideEffects)
    has_failures: bool = False


@dataclass(frozen=True)
class Job:
    """All that a worker needs, with no shared disk. Calling it with the worker's name starts the work."""

    plan: Plan
    code: TaskCode
    table: pa.Table | None
    tables: dict[tuple[str, str], Columns]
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


def load_task(code: TaskCode, plan: Plan) -> Task[Any, Any]:
    task = code.load()
    if isinstance(task, UserTask):
        task.admit(column.name for column in plan.inputs)
    for column in plan.inputs:
        task.input(column.name)
    return task


def make_job(study: Study, task: Task[Any, Any]) -> Job:
    plan, table = study.plan, None
    if plan.sweep and plan.sweep.table:
        designs = stored_table(task, plan, study.files[plan.sweep.table])
        parts = (designs.inputs, designs.labels)
        table = pa.table({name: part[name] for part in parts for name in part.column_names})
    tables = {}
    for name in (column.name for column in plan.inputs if task.inputs[column.name].kind == "table"):
        named = [source.get(name) for source in (plan.fixed, plan.fallback, plan.baseline or {})]
        named += [value for axis in plan.vary if axis.name == name for value in axis.values]
        named += table[name].unique().to_pylist() if table and name in table.column_names else []
        for file in study.files.keys() & set(named):
            tables[name, file] = read_input_table(study.files[file], file, task.inputs[name])
    return Job(plan, study.code, table, tables)


class Evaluator:
    def __init__(
        self, job: Job, task: Task[Any, Any], worker: str, workplace: Workplace | None = None
    ) -> None:
        self._workplace = workplace
        self._scratch_parent = job.folder if job.plan.scratch else None
        self._worker, self._outputs = worker, job.plan.outputs
        self._plans = {False: job.plan} | (
            {True: baseline_plan(job.plan)} if job.plan.baseline is not None else {}
        )
        self._makers = {key: DesignMaker(plan, task.inputs, job.table) for key, plan in self._plans.items()}
        self._callers = {key: Caller(plan, task, job.tables, workplace) for key, plan in self._plans.items()}
        if True in self._callers:
            self._callers[True].as_if_varied(c.name for c in job.plan.inputs if c.name not in job.plan.fixed)
        self._builders: dict[tuple[bool, Outputs], RowBuilder] = {}
        self._usual = RowBuilder(job.plan)

    def __call__(self, items: Items, outputs: Outputs, seconds: float) -> Reply:
        """`outputs` are those that the driver has settled on since this job began, if any."""
        baseline, known = is_baseline(items), outputs or self._outputs
        designs = self._makers[baseline].make(items)
        with self._workplace.batch() if self._workplace else nullcontext(SideEffects()) as effects:
            outcomes = self._callers[baseline].call(designs, known, seconds)
        if known is None:
            good = np.flatnonzero(outcomes.status[: outcomes.done] == OK)
            if len(good) and good[0] > 0:
                outcomes.done = int(good[0])
            outputs = outcomes.outputs if len(good) and good[0] == 0 else None
            try:
                check_names(replace(self._plans[baseline], outputs=outputs))
            except InputError:
                return Reply(outcomes.done, Batch(None, outputs, unknown_outputs=True, effects=effects), 0)
        message = self.builder(baseline, outputs).build(designs, outcomes, self._worker).serialize()
        batch = Batch(
            message, outputs, known is None, tuple(sorted(outcomes.strays)), effects, bool(outcomes.messages)
        )
        return Reply(outcomes.done, batch, message.size)

    def failed(self, items: Items, outputs: Outputs, cause: str, seconds: float) -> Batch:
        """Rows for points whose worker never answered."""
        baseline = is_baseline(items)
        designs = self._makers[baseline].make(items)
        outcomes = Outcomes(designs, outputs)
        outcomes.seconds[:] = seconds
        for row in range(len(items)):
            folder = self._scratch_parent and scratch_folder(self._scratch_parent, int(designs.points[row]))
            outcomes.mark(row, FAILED, cause + kept_message(folder) if folder and folder.is_dir() else cause)
        return Batch(
            self.builder(baseline, outputs).build(designs, outcomes, self._worker).serialize(), outputs
        )

    def read(self, batch: Batch, baseline: bool = False) -> pa.RecordBatch:
        return pa.ipc.read_record_batch(batch.message, self.builder(baseline, batch.outputs).schema)

    def builder(self, baseline: bool, outputs: Outputs) -> RowBuilder:
        if outputs is None and not baseline:
            return self._usual
        if (baseline, outputs) not in self._builders:
            plan = replace(self._plans[baseline], outputs=outputs or self._outputs)
            self._builders[baseline, outputs] = RowBuilder(plan)
        return self._builders[baseline, outputs]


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
