"""What the report reads of a study: exact counts and answers, the best designs, and a sample of the rest."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from gearstudy.studies._analysis.answer_text import best_name
from gearstudy.studies._analysis.bounds import Bound, bounds_reached
from gearstudy.studies._analysis.distinct import applies, splitmix64
from gearstudy.studies._analysis.front import Front, Points
from gearstudy.studies._analysis.governing import shown_case
from gearstudy.studies._analysis.infeasibility import NoAnswer, no_answer
from gearstudy.studies._analysis.query import Block, Query, Row
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._quantities import DisplayUnit, display_unit
from gearstudy.studies._report.scales import LARGEST, Scale, axis_title
from gearstudy.studies._store.schema import stored_value
from gearstudy.studies._study.axes import range_values
from gearstudy.tasks._declare.fields import Booleans

# A browser draws this many dots in a few seconds, and this many values take about 2 MB.
_MOST_DOTS, _MOST_DOTS_IN_ALL, _MOST_VALUES = 5000, 60_000, 100_000
_MOST_INPUTS, _MOST_RESULTS, _MOST_NAMES, _MOST_WORDS, _MOST_STEPS = 24, 4, 60, 30, 100_000
_SAMPLE, _LEADERS, _LISTED, _WHOLE_FRONT = 20_000, 200, 60, 20_000
_LINES = 200
_LOG_RATIO = 100


class LowestKeys:
    """The points with the lowest keys in a stream, lowest first."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._keys, self.points = np.empty(0), np.empty(0, np.int64)

    def add(self, points: Points, keys: Any) -> None:
        if len(self.points) == self._most:
            hopeful = keys <= self._keys[-1]
            points, keys = points[hopeful], keys[hopeful]
        points, keys = np.append(self.points, points), np.append(self._keys, keys)
        order = np.lexsort((points, keys))[: self._most]
        self.points, self._keys = points[order], keys[order]


class ReportData:
    """The rows and answers that the page is made from, read once and shared by its sections."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self.plan = query.plan
        names = [*query.headline, *query.sizes, *query.design_names]
        self.names = list(dict.fromkeys(names))[:_MOST_NAMES]
        self.names = [name for name in self.names if query.columns[name].kind != "array"]
        self._drawn = LowestKeys(_SAMPLE)
        self._leaders = LowestKeys(_LEADERS)
        self._first = LowestKeys(_LISTED)
        self._example = LowestKeys(1)
        # A trial sets a record if no earlier one is as good: the front of cost against point.
        self.records = {name: Front(2) for name in query.objectives if self.plan.search}
        self.summary = Summary(query, statistics=self.names, ties=True, visit=self._visit)
        self.best = self.summary.best
        self.has_front = len(query.objectives) > 1 and self.best is not None
        self.best_name = best_name(self.summary)
        baseline = query.baseline
        self.baseline = baseline if baseline and baseline["status"] == "ok" else None

        self.front = self._thinned(min(_WHOLE_FRONT, _MOST_VALUES // (len(self.names) + 2)))
        self.leaders = self._thinned(_LEADERS) if self.has_front else self._leaders.points
        is_short = self.summary.done - len(self.summary.duplicates.points) <= _LISTED and not self.plan.search
        ranked = self._thinned(_LISTED) if self.has_front else self.leaders[:10]
        self.lists_all = is_short and not self.has_front
        self.listed = self._first.points if self.lists_all or not query.objectives else ranked
        wanted = np.concatenate([self._drawn.points, self.front, self.leaders, self.listed])
        self.rows = query.take(np.unique(wanted).tolist(), ["status", "feasible", *self.names, *self._asked])
        self.held = Block(query, self.rows)
        # Of the ok rows, drawn without regard to their values.
        self.sample = self.among(self._drawn.points)
        self.line_sample = self._drawn.points[:_LINES]

    def among(self, points: Points) -> Block:
        return Block(self.query, self.rows.take(self.held.points.searchsorted(points)))

    def values(self, block: Block, name: str) -> list[Any]:
        """A column of held rows, with no value where the input does not apply."""
        values: list[Any] = block.batch[name].to_pylist()
        if condition := self.query.conditions.get(name):
            return [v if used else None for v, used in zip(values, applies(block, condition), strict=True)]
        return values

    def unit(self, name: str) -> DisplayUnit:
        """The one unit of a column in every plot. It suits the leading designs, or an input's whole range."""
        values = [row[name] for row in (self.best, self.baseline) if row and row[name]]
        stats = self.summary.statistics.get(name)
        if stats and (not values or name in self.plan.varied):
            values += [stats.low, stats.high]
        return display_unit(self.query.columns[name].unit, values)

    @cached_property
    def placed_baseline(self) -> Row | None:
        """The baseline, if only varied inputs set it apart. Else it has no place on their axes."""
        row = self.baseline
        kinds = {column.name: column.kind for column in (*self.plan.inputs, *self.plan.case_labels)}
        fixed = ((name, stored_value(value, kinds[name])) for name, value in self.plan.fixed.items())
        return row if row and all(row[name] == value for name, value in fixed) else None

    @cached_property
    def why_not(self) -> NoAnswer | None:
        return None if self.summary.has_answer else no_answer(self.summary)

    @cached_property
    def bounds(self) -> list[Bound]:
        """The ends of the ranges at which the best design lies."""
        if self.best is None or self.summary.is_one_design or self.summary.done < self.plan.total:
            return []
        return bounds_reached(self.query, self.best)

    @cached_property
    def subject(self) -> tuple[str, Row] | None:
        """The design to set beside the baseline, and what to call it."""
        if self.best:
            return self.best_name, self.best
        if self.why_not and self.why_not.nearest:
            return "nearest miss", self.why_not.nearest
        if len(self._example.points) and not (self.baseline and self.summary.done > 1):
            row = self.query.row(int(self._example.points[0]))
            return (f"point {row['point']}", row) if row else None
        return None

    @cached_property
    def case(self) -> str | None:
        """The case in which the subject and the baseline are drawn."""
        row = self.subject[1] if self.subject else self.baseline
        return shown_case(self.query, row) if row else None

    @cached_property
    def inputs(self) -> list[Scale]:
        varied = [name for name in self.plan.varied if name in self.names]
        varied = [name for name in varied if any(v is not None for v in self.values(self.sample, name))]
        return [scale for name in varied if (scale := self.scale(name)) and scale.high > scale.low][
            :_MOST_INPUTS
        ]

    @cached_property
    def results(self) -> list[Scale]:
        """The objectives; without any, the first results that vary."""
        names = self.query.objectives or self.query.headline
        scales = [scale for name in names if name in self.names and (scale := self.scale(name))]
        if self.query.objectives:
            return scales[:_MOST_RESULTS]
        return [s for s in scales if s.high > s.low and self.query.columns[s.name].kind != "text"][:3]

    @cached_property
    def is_binned(self) -> bool:
        plots = (len(self.inputs) + 2) * max(len(self.results), 1)
        return self.summary.ok > min(
            _MOST_DOTS, _MOST_DOTS_IN_ALL // plots, _MOST_VALUES // (len(self.names) + 2)
        )

    def scale(self, name: str) -> Scale | None:
        unit = self.unit(name)
        scale = self._scale(name, axis_title(self.query, name, unit))
        return scale and replace(scale, unit=unit)

    def _scale(self, name: str, title: str) -> Scale | None:
        """A result's axis leaves out the few values that would crowd all others into a corner."""
        column = self.query.columns[name]
        axis = next((axis for axis in self.plan.vary if axis.name == name), None)
        baseline = self.baseline if name in self.query.headline else self.placed_baseline
        own = [baseline[name]] if baseline and baseline[name] is not None else []
        if column.kind in ("text", "flag"):
            words: list[Any] = [False, True]
            if column.kind == "text":
                stored = self.rows[name].filter(self.held.ok).unique().to_pylist()
                listed = [word for word in (axis.values if axis else ()) if word in stored]
                words = list(dict.fromkeys([*listed, *stored, *own]))
            return (
                Scale(name, title, 0, len(words) - 1, words=words) if 0 < len(words) <= _MOST_WORDS else None
            )
        stats = self.summary.statistics[name]
        values = _drawable(self.held[name][self.held.ok])
        if not len(values):
            return None
        kept = _drawable(np.concatenate([self.among(np.append(self.leaders, self.front))[name], own]))
        ends = _drawable(np.concatenate([[stats.low, stats.high], values, kept]))
        low, high = float(ends.min()), float(ends.max())
        is_integer = column.kind == "whole"
        if name in self.plan.varied:
            steps = None
            if axis and axis.values:
                steps = np.unique(_drawable(np.array(axis.values, dtype=float)))
            elif axis and axis.count and axis.count <= _MOST_STEPS:
                steps = range_values(axis, np.arange(axis.count))
            return Scale(
                name,
                title,
                low,
                high,
                bool(axis and axis.log and low > 0),
                steps=steps,
                is_integer=is_integer,
            )
        sample = _drawable(self.sample[name])
        first, last = np.quantile(sample, [0.02, 0.98]) if len(sample) >= 50 else (low, high)
        # A log scale would squeeze the good end of what is maximized.
        is_top = self.query.objectives.get(name) == "maximize" and len(kept)
        if low > 0 and last > _LOG_RATIO * (kept.min() if is_top else first):
            least = max(low, min(first * (first / last) ** 0.25, kept.min(initial=np.inf)))
            return Scale(name, title, least, high, log=True, is_cut=least > low)
        if last == first:
            return Scale(name, title, low, high, is_integer=is_integer)
        least = max(low, kept.min(initial=first - (last - first)))
        most = min(high, kept.max(initial=last + (last - first)))
        return Scale(name, title, least, most, is_integer=is_integer, is_cut=least > low or most < high)

    @property
    def _asked(self) -> Sequence[str]:
        """The columns that decide whether a held row is feasible, and which inputs apply to it."""
        query = self.query
        names = [name for rule in query.where for name in rule.names]
        names += [name for condition in query.conditions.values() for name in condition.names]
        return [name for name in names if name in query.columns]

    def _visit(self, block: Block, is_first: Booleans) -> None:
        first = block.points[is_first]
        self._first.add(first, first)
        points = block.points[block.ok]
        # By a hash, so that the sample depends neither on a grid's order nor on the parts'.
        self._drawn.add(points, splitmix64(points).astype(float))
        self._example.add(points, ~block.feasible[block.ok])
        if self.query.objectives:
            points, costs = block.candidates(is_first)
            if costs.shape[1] == 1:
                self._leaders.add(points, costs[:, 0])
            for records, cost in zip(self.records.values(), costs.T, strict=False):
                records.add(points, np.column_stack([points, cost]))

    def _thinned(self, most: int) -> Points:
        """The front; of a longer one, evenly many along it, with the knee and each objective's best."""
        front = self.summary.front
        if not self.has_front or len(front.points) <= most:
            return front.points if self.has_front else np.empty(0, np.int64)
        musts = [*front.costs.argmin(axis=0), *np.flatnonzero(front.points == front.knee)]
        even = np.linspace(0, len(front.points) - 1, max(most - len(musts), 2)).astype(int)
        return np.asarray(front.points[np.union1d(even, musts)])


def _drawable(values: Any) -> Any:
    values = np.asarray(values, dtype=float)
    return values[np.abs(values) < LARGEST]
