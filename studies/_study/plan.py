"""A study with everything resolved: units converted, defaults filled in, the sampler chosen.

The manifest stores a `Plan` field for field, so these names are the folder format. Add a field only with
a default, and never rename one.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from gearstudy.studies._files.reading import Reading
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

    @property
    def task_name(self) -> str:
        return self.source or self.name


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


@dataclass(frozen=True)
class Search:
    """`sampler` holds the name, the reason and every setting of the sampler that `requested` led to."""

    trials: int
    parallel: int
    requested: str
    sampler: dict[str, Any]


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
    search: Search | None = None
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
    def known(self) -> dict[str, Column]:
        """Every column that an expression may name, stored or not."""
        known = {c.name: c for c in (*self.inputs, *self.labels, *(self.outputs or ()))}
        for name, text in self.computed.items():
            unit = Expression(text).unit({n: c.unit for n, c in known.items()})
            known[name] = Column(name, "real", unit or "", text, optional=True)
        return known

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """The task's limits, then the study's constraints. None can be read before the outputs are known."""
        if self.outputs is None:
            return ()
        units = {name: column.unit for name, column in self.known.items()}
        rules = [rule for text in (*self.limits, *self.constraints) for rule in parse_rules(text, units)]
        return tuple({rule.text: rule for rule in rules}.values())

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The columns of `results/`, in order."""
        outputs = self.outputs or ()
        if self.keep is not None:
            kept = {*self.keep, *(name for name, _ in self.objectives)}
            kept.update(name for rule in self.rules for name in rule.names)
            outputs = tuple(column for column in outputs if column.name in kept)
        computed = (self.known[name] for name in self.computed if self.outputs is not None)
        return (*STANDARD_COLUMNS, *self.inputs, *self.labels, *outputs, *computed)
