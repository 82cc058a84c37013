"""What is asked of a study's stored rows: its own goal, or another one."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.cluster._spelling import option
from gearstudy.studies._analysis.distinct import Duplicates
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import read_manifest
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.schema import arrow_schema, as_numpy
from gearstudy.studies._study.applicable import inapplicable
from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.names import check_numeric, check_rule
from gearstudy.studies._study.plan import Column, Direction
from gearstudy.studies._study.rules import Rule, parse_rules
from gearstudy.tasks._declare.conditions import Condition
from gearstudy.tasks._declare.errors import InputError, nearest
from gearstudy.tasks._declare.fields import Flags, Floats
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._registry import TASKS, load

Texts = str | Sequence[str] | None
Row = dict[str, Any]
NUMBERS = ("real", "whole")


class Query:
    """A study's stored rows, with the goal that they are judged by.

    `minimize` and `maximize` replace the study's objectives; `where` adds to its constraints.
    An objective that is an expression becomes one more of `columns`, named by its text.
    """

    def __init__(
        self, folder: Folder, minimize: Texts = None, maximize: Texts = None, where: Texts = None
    ) -> None:
        self.folder = folder
        self.manifest = read_manifest(folder)
        self.plan = self.manifest.plan
        self.rows = Rows(folder, self.plan)
        self.columns = {column.name: column for column in self.plan.columns}
        self.expressions: dict[str, Expression] = {}
        self.objectives: dict[str, Direction] = {}
        self.where: tuple[Rule, ...] = ()
        asked: list[tuple[str, Direction]] = [(text, "minimize") for text in _listed(minimize)]
        asked += [(text, "maximize") for text in _listed(maximize)]
        self.is_new = bool(asked or where)
        # Until a task without annotations has an ok row, no name can be checked, and no row is an answer.
        if self.plan.outputs is not None:
            self.where = tuple(rule for text in _listed(where) for rule in self._rules(text))
            for text, direction in asked or self.plan.objectives:
                name = self._objective(text, f"--{direction}")
                if self.objectives.setdefault(name, direction) != direction:
                    raise InputError(f"{name} is both minimized and maximized. Choose one.")

    @property
    def rules(self) -> tuple[Rule, ...]:
        return tuple({rule.text: rule for rule in (*self.plan.rules, *self.where)}.values())

    @property
    def goal(self) -> str:
        return ", ".join(f"{direction} {name}" for name, direction in self.objectives.items())

    @property
    def is_tolerance_study(self) -> bool:
        return any(axis.sd is not None for axis in self.plan.vary)

    @cached_property
    def headline(self) -> list[str]:
        """The results that a summary shows: the objectives, the study's own, then the task's choice."""
        plan = self.plan
        outputs = [c.name for c in plan.outputs or () if c.kind != "array" and c.name in self.columns]
        own = [rule for rule in self.rules if rule.text not in plan.limits]
        results = {*outputs, *plan.computed}
        chosen = [*(name for rule in own for name in rule.names), *plan.computed]
        chosen += [name for name in plan.task.headline if name in outputs] or outputs[:8]
        stored = (name for name in chosen if name in results and name in self.columns)
        return list(dict.fromkeys([*self.objectives, *stored]))

    @cached_property
    def task(self) -> Task[Any, Any] | None:
        """The built-in task as it is today. A user's task is never imported."""
        record = self.plan.task
        return load(record.name) if record.kind == "builtin" and record.name in TASKS else None

    @cached_property
    def identity(self) -> list[str]:
        """What tells one row's design from another's: a table's labels, and the inputs that differ."""
        plan = self.plan
        derived = (name for name in plan.derive if name not in plan.fixed)
        return [*(column.name for column in plan.labels), *plan.varied, *derived]

    @cached_property
    def design_names(self) -> list[str]:
        """The `identity` to show beside the objectives."""
        return [name for name in self.identity if name not in self.objectives and name not in self.unused]

    @cached_property
    def sizes(self) -> list[str]:
        """The task's inputs and outputs that one would order by, as far as they are stored."""
        own = {column.task_name: column.name for column in (*self.plan.inputs, *(self.plan.outputs or ()))}
        names = [own[name] for name in self.task.sizes if name in own] if self.task else []
        return [name for name in names if name in self.columns and name not in self.unused]

    @cached_property
    def conditions(self) -> dict[str, Condition]:
        """When each input applies, of those that do not always. One that a goal or formula names counts."""
        if self.task is None:
            return {}
        named = {*self._stored(self.objectives), *(name for rule in self.rules for name in rule.names)}
        formulas = (*self.plan.computed.values(), *self.plan.derive.values())
        named.update(name for text in formulas for name in Expression(text).names)
        declared = (self.task.inputs.get(c.name) for c in self.plan.inputs if c.name not in named)
        return {each.name: each.applies for each in declared if each and each.applies}

    @cached_property
    def unused(self) -> dict[str, Condition]:
        """The inputs that apply in no row."""
        return self.unused_in(None)

    def unused_in(self, row: Row | None) -> dict[str, Condition]:
        if not self.conditions:
            return {}
        return {name: when for name, when in inapplicable(self.plan, row).items() if name in self.conditions}

    def applied(self, row: Row) -> Row:
        """The row, with no value for an input that does not apply to it."""
        return row | dict.fromkeys(self.unused_in(row))

    @cached_property
    def duplicates(self) -> Duplicates:
        return Duplicates(self)

    @cached_property
    def baseline(self) -> Row | None:
        row = self.manifest.baseline
        return row and self._extended(pa.Table.from_pylist([row], self.rows.schema)).to_pylist()[0]

    def require_goal(self) -> None:
        if not self.objectives and self.plan.outputs is not None:
            example = next((n for n in self.headline if self.columns[n].kind in NUMBERS), "NAME")
            raise InputError(
                f"{self.folder} has no objective: its study minimizes and maximizes nothing. "
                f"Give one with {option('minimize')} or {option('maximize')}, "
                f"such as {option('minimize', example)}."
            )

    def blocks(self, names: Iterable[str] = ()) -> Iterator["Block"]:
        """Every row, a batch at a time, with these columns and those that the query needs."""
        needed = ["point", "status", "feasible", *names, *self.objectives]
        needed += [name for rule in self.where for name in rule.names]
        return (Block(self, batch) for batch in self.rows.batches(self._stored(needed)) if batch.num_rows)

    def take(self, points: Iterable[int], names: Iterable[str] | None = None) -> pa.Table:
        """The rows of these points, in order of `point`."""
        return self._extended(self.rows.take(points, None if names is None else self._stored(names)))

    def row(self, point: int) -> Row | None:
        return next(iter(self.take([point]).to_pylist()), None)

    def _stored(self, names: Iterable[str]) -> list[str]:
        return [
            n
            for name in names
            for n in (self.expressions[name].names if name in self.expressions else [name])
        ]

    def _extended(self, rows: pa.Table) -> pa.Table:
        block = Block(self, rows)
        for name, expression in self.expressions.items():
            if set(expression.names) <= set(rows.column_names):
                field = arrow_schema([self.columns[name]]).field(0)
                rows = rows.append_column(field, pa.array(block[name], mask=np.isnan(block[name])))
        return rows

    def _objective(self, text: str, flag: str) -> str:
        if text in self.columns or text in self.plan.known:
            self._check_kept([text])
            check_numeric([text], self.columns, flag)
            return text
        expression = Expression(text)
        if not expression.names:
            raise InputError(f"{flag} {text!r} names no column. Give a name, or arithmetic on names.")
        self._check_kept(expression.names)
        check_numeric(expression.names, self.columns, flag)
        if expression.text not in self.columns:
            unit = expression.unit({name: column.unit for name, column in self.columns.items()})
            self.columns[expression.text] = Column(expression.text, "real", unit or "", optional=True)
            self.expressions[expression.text] = expression
        return expression.text

    def _rules(self, text: str) -> list[Rule]:
        if text in self.columns and self.columns[text].kind == "flag":
            text += " == true"
        rules = parse_rules(text, {name: c.unit for name, c in (self.plan.known | self.columns).items()})
        for rule in rules:
            self._check_kept(rule.names)
            self._check_quoted(rule)
            check_rule(rule, self.columns)
        return rules

    def _check_quoted(self, rule: Rule) -> None:
        """A shell takes the quotes off fillet=='spline'."""
        left = self.columns.get(rule.left.text)
        if left and left.kind == "text" and not isinstance(rule.right, str) and rule.sign in ("==", "!="):
            example = f"{left.name} {rule.sign} '{rule.right.text}'"
            raise InputError(f"{left.name} is text, so quote the word: {option('where', example)}.")

    def _check_kept(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self.plan.known and name not in self.columns:
                guess = nearest(name, self.columns)
                raise InputError(
                    f"{name} was not kept in the results. Add it to keep under [run] and run the study "
                    f"in a new folder, or ask for a stored column{f' such as {guess!r}' if guess else ''}."
                )


class Block(dict[str, Any]):
    """A batch of rows. It gives each column as `as_numpy` does, converted when it is first asked for."""

    def __init__(self, query: Query, batch: Any) -> None:
        self._query = query
        self.batch = batch

    def __missing__(self, name: str) -> Any:
        if expression := self._query.expressions.get(name):
            values = expression(self)
            # As under [columns], a division by zero leaves no value.
            self[name] = np.where(np.isfinite(values), values, np.nan)
        else:
            self[name] = as_numpy(self.batch[name])
        return self[name]

    @cached_property
    def points(self) -> Any:
        return self.batch["point"].to_numpy()

    @cached_property
    def ok(self) -> Flags:
        return _flags(pc.equal(self.batch["status"], "ok"))

    @cached_property
    def within_limits(self) -> Flags:
        """Feasible as the study ran."""
        return _flags(self.batch["feasible"])

    @cached_property
    def wanted(self) -> Flags:
        wanted = np.ones(self.batch.num_rows, dtype=bool)
        for rule in self._query.where:
            wanted &= rule.holds(self)
        return wanted

    @cached_property
    def feasible(self) -> Flags:
        return self.within_limits & self.wanted

    def cost(self, name: str) -> Floats:
        """An objective, with the sign that makes less better."""
        values: Floats = self[name]
        return values if self._query.objectives[name] == "minimize" else -values

    def candidates(self) -> tuple[Any, Floats]:
        """The points and costs (n × objectives) of the feasible designs that have every objective."""
        costs = [self.cost(name) for name in self._query.objectives]
        usable = self.feasible & ~self._query.duplicates.among(self.points)
        for cost in costs:
            usable &= ~np.isnan(cost)
        return self.points[usable], np.stack([cost[usable] for cost in costs]).T


def _flags(column: Any) -> Flags:
    return np.asarray(column.to_numpy(zero_copy_only=False), dtype=bool)


def _listed(texts: Texts) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts or ())
