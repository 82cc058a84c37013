"""Several studies side by side: their best designs, and each one's share of their joint front."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearstudy.cluster._spelling import option
from gearstudy.studies._analysis.answer_text import best_name, column_format, show_difference, show_share
from gearstudy.studies._analysis.findings import Findings, TextTable, notes_paragraph
from gearstudy.studies._analysis.front import non_dominated
from gearstudy.studies._analysis.governing import governing_case
from gearstudy.studies._analysis.infeasibility import no_answer
from gearstudy.studies._analysis.notes import study_notes
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.rule_text import show_rule
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._formatting import show_count, show_list
from gearstudy.studies._quantities import MISSING, typeset


class Comparison:
    """Each study answers its own query. They are ranked only if all have the same objectives."""

    def __init__(self, queries: Sequence[Query]) -> None:
        for query in queries:
            query.require_goal()
        self.summaries = [Summary(query, causes=False) for query in queries]
        self.answered = [summary for summary in self.summaries if summary.best]

    def rows(self) -> list[Row]:
        """Each best row with its `folder`. A study that has none gives nulls."""
        rows = []
        for summary in self.summaries:
            query = summary.query
            row = query.result(summary.best or dict.fromkeys(query.columns))
            key = "folder"
            while key in row:  # A user's own column wins.
                key += "_"
            rows.append({key: _name(summary), **row})
        return rows

    def findings(self) -> Findings:
        return [self.verdict(), self._table(), notes_paragraph(self.notes())]

    def verdict(self) -> str:
        if not self.answered:
            return "None of these studies has a feasible design."
        if len(self.answered) == 1:
            return f"Only {_name(self.answered[0])} has a feasible design."
        goals = {_name(summary): _objectives(summary.query) for summary in self.answered}
        first = next(iter(goals.values()))
        if any(goal != first for goal in goals.values()):
            return (
                "The objectives or their units differ, so the studies are not ranked. "
                f"To judge them alike, give {option('minimize')} or {option('maximize')}."
            )
        return self._front_shares() if len(first) > 1 else self._ranking()

    def notes(self) -> list[str]:
        """What makes the comparison uneven, then each study's own notes. One that all share stands once."""
        owners: dict[str, list[str]] = {}
        for summary in self.summaries:
            for note in self._notes_of(summary):
                owners.setdefault(note, []).append(_name(summary))
        return self._fixed_notes() + [
            note if len(names) == len(self.summaries) else f"{show_list(names)}: {note}"
            for note, names in owners.items()
        ]

    def _fixed_notes(self) -> list[str]:
        """A study wins easily if it has less to carry."""
        first, *others = (summary.query for summary in self.summaries)
        names = [
            name
            for name, value in first.plan.fixed.items()
            if any(other.plan.fixed.get(name, value) != value for other in others)
            and name not in first.unused
        ]
        return [f"The studies do not have the same fixed {show_list(names)}."] if names else []

    def _notes_of(self, summary: Summary) -> list[str]:
        query = summary.query
        notes = []
        if not summary.best:
            notes.append(str(no_answer(summary)))
        # Another task has other limits anyway.
        peers = [s.query for s in self.summaries if s.query.plan.task.name == query.plan.task.name]
        common = set.intersection(*({rule.text for rule in peer.rules} for peer in peers))
        if own := [show_rule(query.columns, rule) for rule in query.rules if rule.text not in common]:
            notes.append(f"Limits that another study lacks: {'; '.join(own)}.")
        if query.plan.task.kind != "builtin" and len({peer.plan.task.revision for peer in peers}) > 1:
            notes.append(f"The code of {query.plan.task.name} differs between the studies.")
        return [*notes, *study_notes(summary)]

    def _ranking(self) -> str:
        ranked = sorted(self.answered, key=lambda summary: summary.front.costs[0, 0])
        query = ranked[0].query
        [(name, direction)] = query.objectives.items()
        values = [_best(summary)[own] for summary in ranked for own in summary.query.objectives]
        unit, digits = column_format(query, name, values, 4)
        winners = [
            _name(summary) for summary, value in zip(ranked, values, strict=True) if value == values[0]
        ]
        extreme = "least" if direction == "minimize" else "greatest"
        verb = "has" if len(winners) == 1 else "tie for"
        verdict = (
            f"{show_list(winners)} {verb} the {extreme} {_asked(query)[0]}: {unit.show(values[0], digits)}"
        )
        if len(winners) == len(ranked):
            return f"{verdict}."
        next_best = values[len(winners)]
        than = show_difference(values[0], next_best) or "against"
        return f"{verdict}, {than} the {unit.show(next_best, digits)} of {_name(ranked[len(winners)])}."

    def _front_shares(self) -> str:
        size, counts = joint_front(self.answered)
        shares = [
            f"{_name(summary)} holds {count:,} ({show_share(count, size)})"
            for summary, count in zip(self.answered, counts, strict=True)
        ]
        verdict = f"The joint Pareto front has {show_count(size, 'design')}: {show_list(shares)}."
        if sum(counts) > size:
            verdict += " A design that several studies found counts for each."
        return verdict

    def _table(self) -> TextTable:
        summaries = self.summaries
        lines = [["", *map(_name, summaries)]]
        for title, cells in (
            ("task", [summary.query.plan.task.name for summary in summaries]),
            ("goal", [summary.query.goal for summary in summaries]),
        ):
            if len(set(cells)) > 1:
                lines.append([title, *cells])
        lines.append(["designs", *map(_extent, summaries)])
        lines.append(
            [
                "shown",
                *(f"{best_name(s)} (point {s.best['point']})" if s.best else MISSING for s in summaries),
            ]
        )
        cases = [summary.best and governing_case(summary.query, summary.best) for summary in summaries]
        if any(cases):
            lines.append(["case that governs", *(str(case or MISSING) for case in cases)])
        rows = [summary.query.applied(summary.best) if summary.best else {} for summary in summaries]
        for names in self._groups():
            if names:
                lines.append([""] * len(lines[0]))
            lines += [[name, *self._cells(name, [row.get(name) for row in rows])] for name in names]
        return lines

    def _groups(self) -> list[list[str]]:
        """The results, the inputs that differ, and the other sizes that differ."""
        queries = [summary.query for summary in self.answered]
        rows = [summary.query.applied(_best(summary)) for summary in self.answered]

        def differs(name: str) -> bool:
            values = [row[name] for row in rows if name in row]
            # An input that a later release added is no difference while it is left at its default.
            is_default = all(name in query.plan.defaults for query in queries if name in query.columns)
            is_alone = len(values) < len(rows) and not is_default
            return is_alone or len(rows) == 1 or any(value != values[0] for value in values)

        results = [name for query in queries for name in query.objectives]
        results += [name for query in queries for name in query.headline]
        if len(queries) > 1:
            inputs = [c.name for query in queries for c in (*query.plan.labels, *query.plan.inputs)]
        else:
            inputs = [name for query in queries for name in query.design_names]
        sizes = [name for query in queries for name in query.sizes]
        groups: list[list[str]] = []
        for names in (results, filter(differs, inputs), filter(differs, sizes)):
            shown = {name for group in groups for name in group}
            filled = (name for name in names if any(row.get(name) is not None for row in rows))
            groups.append([name for name in dict.fromkeys(filled) if name not in shown])
        return groups

    def _cells(self, name: str, values: Sequence[Any]) -> list[str]:
        """Studies that store a column in one unit show it in one unit."""
        queries = [summary.query for summary in self.summaries]
        units = [query.columns[name].unit if name in query.columns else None for query in queries]
        cells = []
        for query, stored, value in zip(queries, units, values, strict=True):
            if value is None:
                cells.append(MISSING)
                continue
            alike = [other for other, its_unit in zip(values, units, strict=True) if its_unit == stored]
            unit, digits = column_format(query, name, alike)
            cells.append(unit.show(value, digits))
        return cells


def joint_front(summaries: Sequence[Summary]) -> tuple[int, list[int]]:
    """The size of the front of all these studies' designs, and how many of those each study holds.

    Designs that tie in every objective count as one.
    """
    order = _asked(summaries[0].query)
    fronts = [s.front.costs[:, [_asked(s.query).index(name) for name in order]] for s in summaries]
    costs = np.concatenate(fronts)
    owners = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
    kept = non_dominated(costs)
    return len(np.unique(costs[kept], axis=0)), np.bincount(owners[kept], minlength=len(fronts)).tolist()


def _asked(query: Query) -> list[str]:
    """The objectives as they were written, which does not depend on whether a study has cases."""
    return [query.asked_as.get(name, name) for name in query.objectives]


def _objectives(query: Query) -> set[tuple[str, str, str]]:
    units = [typeset(query.columns[name].unit) for name in query.objectives]
    return set(zip(_asked(query), query.objectives.values(), units, strict=True))


def _extent(summary: Summary) -> str:
    extent = f"{summary.feasible_designs:,} of {summary.designs:,} feasible"
    return f"{extent}, {summary.state}" if summary.done < summary.query.plan.total else extent


def _best(summary: Summary) -> Row:
    assert summary.best is not None
    return summary.best


def _name(summary: Summary) -> str:
    return str(summary.query.folder)
