"""What is asked of a study's stored rows: its own goal, or another one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gearstudy.cluster._spelling import option
from gearstudy.studies._analysis.case_columns import OverCases, Reduction, differing_names, limited_ends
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
from gearstudy.tasks._declare.fields import Booleans, Floats
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._registry import TASKS, load

Texts = str | Sequence[str] | None
Row = dict[str, Any]
NUMBERS = ("real", "whole")
# Beyond this, a result is shown as its least and greatest value, and not once for each case.
_FEW_CASES = 3


class Query:
    """A study's stored rows, with the goal that they are judged by.

    `minimize` and `maximize` replace the study's objectives; `where` adds to its constraints.
    An objective that is an expression becomes one more of `columns`, named by its text.
    So does a result over the cases, such as `max(tension)`, where one is asked for or shown.
    """

    def __init__(
        self,
        folder: Folder,
        minimize: Texts = None,
        maximize: Texts = None,
        where: Texts = None,
        *,
        own_task: Task[Any, Any] | None = None,
    ) -> None:
        self.folder = folder
        # A user's task, where a run has imported it anyway.
        self.own_task = own_task
        self.manifest = read_manifest(folder)
        self.plan = self.manifest.plan
        self.rows = Rows(folder, self.plan)
        self.columns = {column.name: column for column in self.plan.columns}
        self.expressions: dict[str, Expression] = {}
        self.over_cases: dict[str, OverCases] = {}
        # What the user wrote for an objective whose column has another name.
        self.asked_as: dict[str, str] = {}
        self.objectives: dict[str, Direction] = {}
        self.where: tuple[Rule, ...] = ()
        asked: list[tuple[str, Direction]] = [(text, "minimize") for text in _listed(minimize)]
        asked += [(text, "maximize") for text in _listed(maximize)]
        self.is_new = bool(asked or where)
        # Until a task without annotations has an ok row, no name can be checked, and no row is an answer.
        if self.plan.outputs is not None:
            self.where = tuple(rule for text in _listed(where) for rule in self._rules(text))
            for text, direction in asked or self.plan.objectives:
                name = self._objective(text, direction)
                if self.objectives.setdefault(name, direction) != direction:
                    raise InputError(f"{name} is both minimized and maximized. Choose one.")
        # What a program gets of a row. The columns that are added below are only for showing it.
        self.result_columns = tuple(self.columns.values())
        self._varying = self._find_varying()
        self.headline = self._shown_columns(self.bare_headline, with_unlimited=not self.objectives)
        self.sizes = self._shown_columns(self._bare_sizes, with_unlimited=True)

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
    def bare_headline(self) -> list[str]:
        """The results that an answer shows: the objectives, the study's own, then the task's choice.

        `headline` has the columns that show them, which differ from these names only with cases.
        """
        plan = self.plan
        stored = [c for c in plan.outputs or () if c.kind != "array" and c.name in self.columns]
        outputs = list(dict.fromkeys(column.bare_name for column in stored))
        own = [rule for rule in self.rules if rule.text not in plan.limits]
        chosen = [*(plan.known[n].bare_name for rule in own for n in rule.names if n in plan.known)]
        chosen += plan.computed
        chosen += [name for name in plan.task.headline if name in outputs] or outputs[:8]
        results = (name for name in chosen if name in (*outputs, *plan.computed) and self._is_stored(name))
        objectives = (self.asked_as.get(name, name) for name in self.objectives)
        return list(dict.fromkeys([*objectives, *results]))

    @cached_property
    def task(self) -> Task[Any, Any] | None:
        """The built-in task as it is today. A user's task is never imported."""
        record = self.plan.task
        return load(record.name) if record.kind == "builtin" and record.name in TASKS else None

    @cached_property
    def identity(self) -> list[str]:
        """What tells one row's design from another's: a table's labels, and the inputs that differ."""
        plan = self.plan
        return [*(column.name for column in plan.labels), *plan.varied, *plan.derived]

    @cached_property
    def design_names(self) -> list[str]:
        """The `identity` to show beside the objectives."""
        return [name for name in self.identity if name not in self.objectives and name not in self.unused]

    @cached_property
    def _bare_sizes(self) -> list[str]:
        """The task's inputs and outputs that one would order by, as far as they are stored."""
        columns = (*self.plan.inputs, *(self.plan.outputs or ()))
        own = {column.task_name: column.bare_name for column in columns}
        names = [own[name] for name in self.task.sizes if name in own] if self.task else []
        return [name for name in names if self._is_stored(name) and name not in self.unused]

    @cached_property
    def conditions(self) -> dict[str, Condition]:
        """When each input applies, of those that do not always. One that a goal or formula names counts."""
        if self.task is None:
            return {}
        named = {*self._stored(self.objectives), *(name for rule in self.rules for name in rule.names)}
        formulas = (*self.plan.computed.values(), *self.plan.derive.values())
        named.update(name for text in formulas for name in Expression(text).names)
        columns = [c for c in self.plan.inputs if not {c.name, c.bare_name} & named]
        declared = {column.name: self.task.inputs.get(column.task_name) for column in columns}
        return {name: each.applies for name, each in declared.items() if each and each.applies}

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
    def baseline(self) -> Row | None:
        row = self.manifest.baseline
        return (
            row and self._extended(pa.Table.from_pylist([row], self.rows.schema), self.columns).to_pylist()[0]
        )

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
        reduced = [name for name in needed if name in self.over_cases]
        batches = self.rows.batches(self._stored(needed))
        return (Block(self, self._extended(batch, reduced)) for batch in batches if batch.num_rows)

    def take(self, points: Iterable[int], names: Iterable[str] | None = None) -> pa.Table:
        """The rows of these points, in order of `point`. Without `names`, they have the `result_columns`."""
        if names is None:
            return self._extended(self.rows.take(points), [column.name for column in self.result_columns])
        names = list(names)
        return self._extended(self.rows.take(points, self._stored(names)), names)

    def row(self, point: int) -> Row | None:
        """With all `columns`."""
        return next(iter(self.take([point], self.columns).to_pylist()), None)

    def result(self, row: Row) -> Row:
        """The row as a program gets it."""
        return {column.name: row[column.name] for column in self.result_columns}

    def _stored(self, names: Iterable[str]) -> list[str]:
        """The stored columns that these are made from."""
        stored: list[str] = []
        for name in names:
            if name in self.over_cases:
                stored += self.over_cases[name].columns
            else:
                stored += self.expressions[name].names if name in self.expressions else [name]
        return stored

    def _extended(self, rows: Any, names: Iterable[str]) -> Any:
        """Adds those of these columns that are not stored."""
        block = Block(self, rows)
        for name in dict.fromkeys(names):
            if name in self.over_cases:
                values = self.over_cases[name](rows)
            elif name in self.expressions:
                values = pa.array(block[name], mask=np.isnan(block[name]))
            else:
                continue
            rows = rows.append_column(arrow_schema([self.columns[name]]).field(0), values)
        return rows

    def _objective(self, text: str, direction: Direction) -> str:
        """The column that holds it. With cases, that is its worst."""
        plan = self.plan
        flag = option(direction)
        if text in plan.case_names.bare:
            self._check_kept(plan.columns_of(text))
            check_numeric([text], plan.known, flag)
            if (text, direction) in plan.objectives:
                return text
            name = self._add_over_cases(text, "max" if direction == "minimize" else "min")
            self.asked_as[name] = text
            return name
        if text in self.columns or text in plan.known:
            self._check_kept([text])
            check_numeric([text], self.columns, flag)
            return text
        expression = plan.worst(text, direction)
        if not expression.names:
            raise InputError(f"{flag} {text!r} names no column. Give a name, or arithmetic on names.")
        self._check_kept(expression.names)
        check_numeric(expression.names, plan.known | self.columns, flag)
        if expression.text not in self.columns:
            unit = expression.unit({name: c.unit for name, c in (plan.known | self.columns).items()})
            self.columns[expression.text] = Column(expression.text, "real", unit or "", optional=True)
            self.expressions[expression.text] = expression
        self.asked_as[expression.text] = " ".join(text.split())
        return expression.text

    def _is_stored(self, name: str) -> bool:
        return all(column in self.columns for column in self.plan.columns_of(name))

    def _find_varying(self) -> set[str]:
        """The shown results whose values differ between the cases."""
        names = [n for n in (*self.bare_headline, *self._bare_sizes) if n in self.plan.case_names.bare]
        return differing_names(self.plan, self.rows, names) if names else set()

    def _shown_columns(self, names: Iterable[str], *, with_unlimited: bool) -> list[str]:
        """One column for each name, where it has one value or a worst one.

        Of a result that differs between the cases and has no limit, no case is the worst. It is left to the
        table of cases, or `with_unlimited` gets several columns.
        """
        shown = []
        for name in names:
            objectives = [each for each in self.objectives if self.asked_as.get(each, each) == name]
            if objectives or name not in self.plan.case_names.bare:
                shown += objectives or [name]
            elif name not in self._varying:
                shown.append(name if name in self.columns else self._add_over_cases(name, "common"))
            elif ends := limited_ends(self.rules, name):
                shown += [self._add_over_cases(name, end) for end in ends]
            elif with_unlimited and len(self.plan.cases) <= _FEW_CASES:
                shown += self.plan.columns_of(name)
            elif with_unlimited and self.plan.known[name].kind in NUMBERS:
                shown += [self._add_over_cases(name, "min"), self._add_over_cases(name, "max")]
        return list(dict.fromkeys(shown))

    def _add_over_cases(self, bare: str, reduction: Reduction) -> str:
        name = bare if reduction == "common" else f"{reduction}({bare})"
        if name not in self.columns:
            self.columns[name] = replace(self.plan.known[bare], name=name, optional=True)
            self.over_cases[name] = OverCases(bare, reduction, tuple(self.plan.columns_of(bare)))
        return name

    def _rules(self, text: str) -> list[Rule]:
        known = self.plan.known | self.columns
        if text in known and known[text].kind == "flag":
            text += " == true"
        units = {name: column.unit for name, column in known.items()}
        rules = parse_rules(text, units, self.plan.case_names)
        for rule in rules:
            self._check_kept(rule.names)
            self._check_quoted(rule)
            check_rule(rule, known)
        return rules

    def _check_quoted(self, rule: Rule) -> None:
        """A shell takes the quotes off fillet=='spline'."""
        left = (self.plan.known | self.columns).get(rule.left.text)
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
    def ok(self) -> Booleans:
        return _flags(pc.equal(self.batch["status"], "ok"))

    @cached_property
    def within_limits(self) -> Booleans:
        """Feasible as the study ran."""
        return _flags(self.batch["feasible"])

    @cached_property
    def wanted(self) -> Booleans:
        wanted = np.ones(self.batch.num_rows, dtype=bool)
        for rule in self._query.where:
            wanted &= rule.holds(self)
        return wanted

    @cached_property
    def feasible(self) -> Booleans:
        return self.within_limits & self.wanted

    def cost(self, name: str) -> Floats:
        """An objective, with the sign that makes less better."""
        values: Floats = self[name]
        return values if self._query.objectives[name] == "minimize" else -values

    def candidates(self, among: Booleans) -> tuple[Any, Floats]:
        """The points and costs (n × objectives) of those of these rows that are feasible, and have each."""
        costs = [self.cost(name) for name in self._query.objectives]
        usable = self.feasible & among
        for cost in costs:
            usable &= ~np.isnan(cost)
        return self.points[usable], np.stack([cost[usable] for cost in costs]).T


def _flags(column: Any) -> Booleans:
    return np.asarray(column.to_numpy(zero_copy_only=False), dtype=bool)


def _listed(texts: Texts) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts or ())
