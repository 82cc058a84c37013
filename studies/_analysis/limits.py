"""Which limits hold a design back, and what each costs."""

from dataclasses import dataclass

import numpy as np

from gearstudy.studies._analysis.query import Block, Query, Row
from gearstudy.studies._study.rules import Rule
from gearstudy.tasks._declare.fields import Booleans, Floats

_CLOSE = 0.01


@dataclass
class LimitUse:
    """How a limit bears on a study.

    `broken` counts the ok rows that break it. `better` is the best point that beats the chosen design and
    breaks no other limit.
    """

    rule: Rule
    broken: int = 0
    is_reached: bool = False
    better: int | None = None
    # The objectives of `better`, signed so that less is better.
    costs: tuple[float, ...] | None = None

    @property
    def binds(self) -> bool:
        return self.is_reached or self.better is not None


def assess_limits(query: Query, best: Row | None) -> list[LimitUse]:
    limits = [LimitUse(rule) for rule in query.rules]
    if not limits:
        return []
    winners: list[list[tuple[float, ...]]] = [[] for _ in limits]
    most_room = np.zeros(len(limits))
    for block in query.blocks(name for limit in limits for name in limit.rule.names):
        breaks = np.array([block.ok & ~limit.rule.holds(block) for limit in limits])
        for limit, count in zip(limits, breaks.sum(axis=1), strict=True):
            limit.broken += int(count)
        if best:
            costs = np.array([block.cost(name) for name in query.objectives]).T
            hopeful = (breaks.sum(axis=0) == 1) & _beats(query, block, best)
            for index, limit in enumerate(limits):
                winners[index] += _first(block, costs, hopeful & breaks[index])
                room = -limit.rule.violation(block)[block.feasible].min(initial=0)
                most_room[index] = max(most_room[index], room)
    for limit, found, room in zip(limits, winners, most_room, strict=True):
        if found:
            limit.better = int(min(found)[-1])
            limit.costs = min(found)[:-1]
        limit.is_reached = best is not None and _is_reached(query, limit.rule, best, room)
    return limits


def nearest_better(query: Query, best: Row) -> Row | None:
    """Of the infeasible designs that beat `best`, the one that breaks the limits least."""
    nearest = []
    for block in query.blocks(name for rule in query.rules for name in rule.names):
        violations = np.sum([np.maximum(rule.violation(block), 0) for rule in query.rules], axis=0)
        nearest += _first(block, violations, block.ok & ~block.feasible & _beats(query, block, best))
    return query.row(int(min(nearest)[-1])) if nearest else None


def _beats(query: Query, block: Block, row: Row) -> Booleans:
    costs = np.array([block.cost(name) for name in query.objectives]).T
    own = [row[name] if way == "minimize" else -row[name] for name, way in query.objectives.items()]
    return np.asarray((costs <= own).all(axis=1) & (costs < own).any(axis=1))


def _first(block: Block, costs: Floats, among: Booleans) -> list[tuple[float, ...]]:
    """The costs and the point of the row among these whose costs sort first. Empty if there is none."""
    keys = np.column_stack([costs[among], block.points[among]])
    return [tuple(key) for key in keys[np.lexsort(keys.T[::-1])[:1]].tolist()]


def _is_reached(query: Query, rule: Rule, row: Row, most_room: float) -> bool:
    """Whether the row is within 1% of the limit.

    1% of a limit of 0 is nothing, so there the widest margin of any feasible design stands in for the limit.
    """
    if isinstance(rule.right, str) or rule.sign in ("==", "!="):
        return False
    size = 1.0
    if (rule.right if rule.left.names else rule.left)(row) == 0:
        has_unit = any(query.columns[name].unit for name in rule.names)
        size = most_room if has_unit else min(most_room, 1.0)
    return bool(-rule.violation(row) <= _CLOSE * size)
