"""A study with everything resolved: units converted, defaults filled in, the sampler chosen.

The manifest stores a `Plan` field for field, so these names are the folder format. Add a field only with
a default, and never rename one.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from gearstudy.studies._files.reading import Reading
from gearstudy.studies._study.case_names import CaseNames, case_column
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.rules import Rule, parse_rules
from gearstudy.tasks._declare.task import Task

Kind = Literal["real", "whole", "flag", "text", "array"]
Direction = Literal["minimize", "maximize"]


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    unit: str = ""
    meaning: str = ""
    optional: bool = False
    choices: tuple[Any, ...] = ()
    # The task's name for an output that gave way to a user's column.
    source: str | None = None
    case: str | None = None

    @cached_property
    def bare_name(self) -> str:
        return self.name.removesuffix(case_column("", self.case)) if self.case else self.name

    @cached_property
    def task_name(self) -> str:
        return self.source or self.bare_name

    def in_case(self, case: str) -> "Column":
        return replace(self, name=case_column(self.name, case), case=case)


def output_columns(task: Task[Any, Any]) -> tuple[Column, ...]:
    return tuple(Column(o.name, o.kind, o.unit, o.meaning, o.optional) for o in task.outputs.values())


STANDARD_COLUMNS = (
    Column("point", "whole", meaning="the sweep index or the trial number"),
    Column("status", "text", meaning="ok, invalid or failed"),
    Column("message", "text", meaning="why the row is not ok"),
    Column("feasible", "flag", meaning="ok, and within every limit and constraint"),
    Column("seconds", "real", "s", "what the evaluation cost"),
    Column("worker", "text", meaning="where it ran"),
)


@dataclass(frozen=True)
class Axis:
    """A varied input: a list of `values`, a normal distribution (`mean`, `sd`), or a range.

    A range with a `count` has that many values at equal steps (or equal ratios, if `log`), ends included.
    """

    name: str
    values: tuple[Any, ...] = ()
    low: float = 0.0
    high: float = 0.0
    count: int | None = None
    log: bool = False
    whole: bool = False
    mean: float | None = None
    sd: float | None = None

    @property
    def size(self) -> int | None:
        """The number of values, or None for a continuous axis."""
        return len(self.values) or self.count


@dataclass(frozen=True)
class Sweep:
    """`points` is the number for each table row; `table_inputs` are the inputs that the table gives."""

    method: Literal["grid", "sobol", "lhs", "random"]
    points: int
    table: str | None = None
    table_rows: int = 1
    table_inputs: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = ()
    # The sheet that was read, if `table` is a workbook.
    sheet: str | None = None


@dataclass(frozen=True)
class SearchPlan:
    """`sampler` holds the name, the reason and every setting of the sampler that `requested` led to.

    `starts` are the first trials, and `start_place` is the table or folder that they were read from.
    """

    trials: int
    parallel: int
    requested: str
    sampler: dict[str, Any]
    starts: tuple[dict[str, Any], ...] = ()
    start_place: str | None = None


@dataclass(frozen=True)
class TaskRecord:
    """`name` is a built-in's name, "file.py:function" or a function's name; `files` are a user's code."""

    name: str
    kind: Literal["builtin", "file", "function"]
    revision: int | str
    files: tuple[str, ...] = ()
    origin: str | None = None
    headline: tuple[str, ...] = ()
    # Which of `files` came from [run] files, and which are programs. None in the first release's folders.
    data_files: tuple[str, ...] | None = None
    executable: tuple[str, ...] | None = None
    # A function's digests by path, and the paths that its own evaluations were seen to change.
    values: dict[str, str] | None = None
    mutated: tuple[str, ...] = ()
    # Whether a user's task draws its designs, which the report can know without importing it.
    has_own_pictures: bool = False


@dataclass(frozen=True)
class Plan:
    name: str
    task: TaskRecord
    seed: int
    # The inputs that are the same in every row, and which of those the study left at their defaults.
    fixed: dict[str, Any]
    defaults: tuple[str, ...]
    inputs: tuple[Column, ...]
    # None until a user's task without annotations has given its first `ok` point.
    outputs: tuple[Column, ...] | None
    labels: tuple[Column, ...] = ()
    vary: tuple[Axis, ...] = ()
    derive: dict[str, str] = field(default_factory=dict)
    # What a blank table cell stands for, and an input's value in the rows where nothing replaces it.
    fallback: dict[str, Any] = field(default_factory=dict)
    computed: dict[str, str] = field(default_factory=dict)
    sweep: Sweep | None = None
    search: SearchPlan | None = None
    objectives: tuple[tuple[str, Direction], ...] = ()
    constraints: tuple[str, ...] = ()
    limits: tuple[str, ...] = ()
    # Every input of the baseline.
    baseline: dict[str, Any] | None = None
    timeout: float | None = None
    keep: tuple[str, ...] | None = None
    # The SHA-256 of each file that the study names, by its name in the folder.
    files: dict[str, str] = field(default_factory=dict)
    # True: a folder for each evaluation. None: the working folder, guarded. False: not even guarded.
    scratch: bool | None = None
    # With cases, the fields above hold a column for each: `tension_stall`. Expressions, `objectives`,
    # `keep` and the task's `headline` have bare names. The values of `case_labels` are in `fixed`.
    cases: tuple[str, ...] = ()
    case_labels: tuple[Column, ...] = ()

    @property
    def total(self) -> int:
        if self.search:
            return self.search.trials
        return self.sweep.points * self.sweep.table_rows if self.sweep else 1

    @cached_property
    def varied(self) -> tuple[str, ...]:
        """The inputs that the study varies itself: the table's, then those of [vary]."""
        return (*(self.sweep.table_inputs if self.sweep else ()), *(axis.name for axis in self.vary))

    @cached_property
    def case_names(self) -> CaseNames:
        own = (*self.inputs, *self.case_labels, *(self.outputs or ()))
        names = CaseNames(self.cases, frozenset(column.bare_name for column in own if column.case))
        for name, text in self.computed.items():
            if Expression(text, names).is_per_case:
                names = names.adding(name)
        return names

    @cached_property
    def known(self) -> dict[str, Column]:
        """Every column that an expression may name, stored or not, and the bare names."""
        known: dict[str, Column] = {}
        for column in (*self.inputs, *self.labels, *self.case_labels, *(self.outputs or ())):
            if column.case and column.bare_name not in known:
                known[column.bare_name] = replace(column, name=column.bare_name, case=None)
            known[column.name] = column
        for name, text in self.computed.items():
            unit = Expression(text).unit({n: c.unit for n, c in known.items()})
            known[name] = Column(name, "real", unit or "", text, optional=True)
            if name in self.case_names.bare:
                known |= {column.name: column for column in self.in_each_case([known[name]])}
        return known

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """The task's limits, then the study's constraints. None can be read before the outputs are known."""
        if self.outputs is None:
            return ()
        rules = [rule for text in (*self.limits, *self.constraints) for rule in self.parse_rules(text)]
        return tuple({rule.text: rule for rule in rules}.values())

    @cached_property
    def derived(self) -> dict[str, Expression]:
        """[derive] by column, in the order of evaluation."""
        return {
            name: formula for name, formula in self._by_column(self.derive).items() if name not in self.fixed
        }

    @cached_property
    def formulas(self) -> dict[str, Expression]:
        """The columns that follow from the outputs: [columns], then each objective's worst case."""
        if self.outputs is None:
            return {}
        bare = self.case_names.bare
        worst = {name: self.worst(name, direction) for name, direction in self.objectives if name in bare}
        return self._by_column(self.computed) | worst

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The columns of `results/`, in order."""
        outputs = self.outputs or ()
        if self.keep is not None:
            kept = {*self.keep, *(name for name, _ in self.objectives)}
            kept.update(name for rule in self.rules for name in rule.names)
            outputs = tuple(c for c in outputs if c.name in kept or c.bare_name in kept)
        computed = (self.known[name] for name in self.formulas)
        return (*STANDARD_COLUMNS, *self.inputs, *self.labels, *self.case_labels, *outputs, *computed)

    def expression(self, text: str) -> Expression:
        return Expression(text, self.case_names)

    def parse_rules(self, text: str) -> list[Rule]:
        return parse_rules(text, {name: column.unit for name, column in self.known.items()}, self.case_names)

    def worst(self, text: str, direction: Direction) -> Expression:
        """The expression as an objective: its worst case, if it has a value in each."""
        expression = self.expression(text)
        if not expression.is_per_case:
            return expression
        return self.expression(f"{'max' if direction == 'minimize' else 'min'}({expression.text})")

    def worst_case(self, row: Mapping[str, Any], text: str, direction: Direction) -> str | None:
        """The case that governs an objective in this row; None if the cases do not differ in it."""
        expression = self.expression(text)
        if not expression.is_per_case:
            return None
        values = {case: float(expression.in_case(case)(row)) for case in self.cases}
        if any(map(math.isnan, values.values())) or len(set(values.values())) == 1:
            return None
        return (max if direction == "minimize" else min)(values, key=values.__getitem__)

    def columns_of(self, name: str) -> list[str]:
        return self.case_names.columns(name)

    def in_case(self, row: Mapping[str, Any], case: str | None) -> dict[str, Any]:
        """The row, with this case's values under the bare names too."""
        columns = {name: self.case_names.column(name, case) for name in self.case_names.bare}
        return dict(row) | {name: row[column] for name, column in columns.items() if column in row}

    def in_each_case(self, columns: Iterable[Column]) -> tuple[Column, ...]:
        if not self.cases:
            return tuple(columns)
        return tuple(column.in_case(case) for column in columns for case in self.cases)

    @staticmethod
    def task_columns(columns: Iterable[Column], case: str | None) -> dict[str, Column]:
        """The columns that hold one case's inputs or outputs, by the task's names for them."""
        return {column.task_name: column for column in columns if column.case in (None, case)}

    def _by_column(self, texts: Mapping[str, str]) -> dict[str, Expression]:
        by_column: dict[str, Expression] = {}
        for name, text in texts.items():
            expression = self.expression(text)
            if name in self.case_names.bare:
                by_column |= {case_column(name, case): expression.in_case(case) for case in self.cases}
            else:
                by_column[name] = expression
        return by_column
