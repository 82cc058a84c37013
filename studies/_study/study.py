"""A study that is ready to run: its plan, its task and the files that it names."""

from dataclasses import dataclass, field, replace
from typing import Any

from gearstudy.studies._files.columns import read_input_table
from gearstudy.studies._files.sheet_names import file_of
from gearstudy.studies._study.code import TaskCode
from gearstudy.studies._study.design_table import stored_table
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.tables import ParsedTables
from gearstudy.studies._user_code.file_task import FileTask
from gearstudy.tasks._declare.task import Task


@dataclass(frozen=True)
class Study:
    """`definition` and `text` are the folder's study.toml; `files` are the tables that the plan names."""

    plan: Plan
    code: TaskCode
    files: dict[str, bytes]
    definition: dict[str, Any]
    text: bytes
    # The tables as they were parsed for the plan. A study from a folder has parsed none yet.
    parsed: ParsedTables | None = field(default=None, compare=False)

    @property
    def copies(self) -> dict[str, bytes]:
        """Every file that the folder keeps beside study.toml."""
        return self.files | (self.code.files if isinstance(self.code, FileTask) else {})

    def with_plan(self, plan: Plan) -> "Study":
        """The study under a folder's plan, which may read its table another way."""
        alike = (plan.sweep, plan.labels) == (self.plan.sweep, self.plan.labels)
        return replace(self, plan=plan, parsed=self.parsed if alike else None)

    def tables(self, task: Task[Any, Any]) -> ParsedTables:
        if self.parsed:
            return self.parsed
        plan, designs = self.plan, None
        if plan.sweep and plan.sweep.table:
            designs = stored_table(task, plan, self.files[file_of(plan.sweep.table)]).joined()
        inputs = {}
        for column in plan.inputs:
            name, declared = column.name, task.inputs[column.task_name]
            if declared.kind != "table":
                continue
            named = {values.get(name) for values in (plan.fixed, plan.fallback, plan.baseline or {})}
            named.update(value for axis in plan.vary if axis.name == name for value in axis.values)
            if designs and name in designs.column_names:
                named.update(designs[name].unique().to_pylist())
            for table in filter(None, named):
                if data := self.files.get(file_of(table)):
                    inputs[declared.name, table] = read_input_table(data, table, declared)
        return ParsedTables(designs, inputs)
