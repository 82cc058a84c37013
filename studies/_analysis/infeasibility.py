"""Why a study has no answer: the limit that blocks, and the nearest miss."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearstudy.cluster._spelling import option
from gearstudy.studies._analysis.query import Row
from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._formatting import resume_call, show_count
from gearstudy.studies._study.rules import Rule


@dataclass(frozen=True)
class NoAnswer:
    """Why there is no answer: `verdict` is one sentence, and `detail` the rest."""

    verdict: str
    detail: str
    nearest: Row | None = None

    def __str__(self) -> str:
        return f"{self.verdict} {self.detail}"


def no_answer(summary: Summary) -> NoAnswer:
    query = summary.query
    if not summary.ok:
        return _no_ok_row(summary)
    if summary.feasible:
        names = " and ".join(query.objectives)
        return NoAnswer(f"No feasible design has a value for {names}.", "Choose another objective.")
    # If the study itself has feasible rows, it is `where` that turns them away.
    narrowed = summary.within_limits > 0
    rules = query.where if narrowed else query.rules
    passed, among, nearest = _nearest_miss(summary, rules, narrowed)
    missed = broken(rules, nearest)
    never = [rule for rule, count in zip(rules, passed, strict=True) if not count]
    designs = show_count(among, "otherwise feasible design" if narrowed else "computed design")
    texts = {rule.text: show_rule(query.columns, rule) for rule in rules}
    if never:
        verdict = (
            f"Nothing is feasible: of {designs}, none meets {' or '.join(texts[r.text] for r in never)}."
        )
    else:
        tightest = min(missed or rules, key=lambda rule: passed[rules.index(rule)])
        verdict = (
            f"Nothing is feasible: of {designs}, only {passed[rules.index(tightest)]:,} can meet "
            f"{texts[tightest.text]}, and none of those meets the other limits."
        )
    shortfalls = "; ".join(
        f"{rule_values(query.columns, rule, nearest)} (needs {texts[rule.text]})" for rule in missed
    )
    remedy = (
        f"Loosen {option('where')}." if narrowed else "Loosen the limit, or widen the ranges under [vary]."
    )
    return NoAnswer(
        verdict, f"The nearest miss is point {nearest['point']}, with {shortfalls}. {remedy}", nearest
    )


def broken(rules: Sequence[Rule], row: Row) -> list[Rule]:
    return [rule for rule in rules if not rule.holds(row)]


def _nearest_miss(summary: Summary, rules: Sequence[Rule], narrowed: bool) -> tuple[list[int], int, Row]:
    """How many rows pass each rule, of how many, and the row whose violations have the least sum."""
    query = summary.query
    passed = [0] * len(rules)
    among = 0
    nearest = (np.inf, np.inf)
    for block in query.blocks(name for rule in rules for name in rule.names):
        pool = (block.within_limits if narrowed else block.ok) & ~summary.duplicates.among(block.points)
        points = block.points[pool]
        if not len(points):
            continue
        among += len(points)
        total = np.zeros(len(points))
        for index, rule in enumerate(rules):
            violation = rule.violation(block)[pool]
            passed[index] += int(np.sum(violation <= 0))
            with np.errstate(over="ignore"):
                total += np.maximum(violation, 0)
        nearest = min(nearest, (total.min(), points[total == total.min()].min()))
    row = query.row(int(nearest[1]))
    assert row is not None
    return passed, among, row


def _no_ok_row(summary: Summary) -> NoAnswer:
    folder = summary.query.folder
    if not summary.done:
        remedy = "It is running." if summary.state == "running" else f"To go on: {resume_call(folder)}"
        return NoAnswer("The study has no rows yet.", remedy)
    if not summary.invalid.count + summary.failed.count:
        summary = Summary(summary.query)
    counts = " and ".join(f"{c.count:,} {c.status}" for c in (summary.invalid, summary.failed) if c.count)
    causes = [*summary.invalid.commonest()[:1], *summary.failed.commonest()[:1]]
    detail = f"The commonest cause: {max(causes, key=lambda c: c.count).example}" if causes else ""
    return NoAnswer(f"No design could be computed: the study has no ok row ({counts}).", detail)
