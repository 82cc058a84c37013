"""A study's answer in words, as the terminal and the report share it."""

import math
from collections.abc import Sequence
from typing import Any

from gearstudy.studies._analysis.governing import governed
from gearstudy.studies._analysis.infeasibility import broken
from gearstudy.studies._analysis.query import NUMBERS, Query, Row
from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._formatting import show_count, show_list, show_value
from gearstudy.studies._quantities import DisplayUnit, display_unit, show_number
from gearstudy.tasks._declare.fields import UNSET

_Z_95 = 1.959964
# A change below the last of five digits.
_UNSEEN = 1e-5
_LONGEST_LABEL = 40


def answer(summary: Summary) -> str:
    """For a study that has a best design or needs none."""
    query = summary.query
    designs = show_count(summary.designs, "design")
    if summary.done < query.plan.total:
        designs += " so far"
    if summary.best is None:
        return _feasible_share(summary, designs)
    return " ".join(
        filter(None, [_best_values(summary, summary.best, designs), governs(query, summary.best)])
    )


def governs(query: Query, row: Row) -> str:
    """Names the case that governs a design. Empty in a study without cases."""
    if len(query.plan.cases) < 2 or row["status"] != "ok":
        return ""
    decided = governed(query, row)
    if not decided:
        return "No case is worse than another for it." if query.objectives or query.rules else ""
    if decided[0].rule:
        verb = "comes nearest to" if decided[0].rule.holds(row) else "breaks"
        return f"Case {decided[0].case} governs: it {verb} the limit {decided[0].subject}."
    objectives = [each for each in decided if not each.rule]
    if len({each.case for each in objectives}) == 1:
        return f"Case {objectives[0].case} governs."
    return f"The worst case is {show_list([f'{each.case} for {each.subject}' for each in objectives])}."


def _best_values(summary: Summary, best: Row, designs: str) -> str:
    query = summary.query
    baseline = query.baseline or {}
    shown = {n: show_values(query, n, [best[n], baseline.get(n)], 4) for n in query.objectives}
    listed = show_list([f"{name} {own}" for name, (own, _) in shown.items()])
    if summary.is_one_design:
        return (
            f"All {summary.done:,} rows are the same design, so there is nothing to choose. It has {listed}."
        )
    if len(shown) > 1:
        return (
            f"{summary.front.size:,} of {designs} {_are(summary.front.size)} on the Pareto front, "
            f"whose knee has {listed}."
        )
    [name] = shown
    if than := show_difference(best[name], baseline.get(name)):
        whose = "the infeasible baseline's" if baseline_fault(query) else "the baseline's"
        listed += f", {than} {whose} {shown[name][1]}"
    labels = [best[c.name] for c in query.plan.labels if c.kind == "text" and best[c.name]]
    named = f", {labels[0]}," if labels and len(labels[0]) <= _LONGEST_LABEL else ""
    return f"The best of {designs}{named} has {listed}."


def _feasible_share(summary: Summary, designs: str) -> str:
    query = summary.query
    good = summary.feasible_designs
    share = show_share(good, summary.designs)
    if query.is_tolerance_study and query.rules:
        return f"The yield is {share}: {good:,} of {designs} {_are(good)} within every limit."
    if good < summary.designs:
        return f"{good:,} of {designs} {_are(good)} feasible ({share})."
    state = "feasible" if query.rules else "computed"
    return f"{designs}, all {state}." if good > 1 else f"{designs}, {state}."


def best_name(summary: Summary) -> str:
    if summary.is_one_design:
        return "design"
    return "knee" if len(summary.query.objectives) > 1 else "best"


def compared_names(query: Query, row: Row) -> dict[str, list[str]]:
    """What to show of a design, by heading. The inputs are all that apply and differ from the baseline's."""
    baseline = query.baseline or row
    unused = query.unused_in(row)
    unused_there = query.unused_in(baseline)
    differing = [c.name for c in query.plan.inputs if baseline[c.name] != row[c.name]]
    differing = [name for name in differing if name not in unused_there]
    results = [name for name in query.headline if row[name] is not None or baseline[name] is not None]
    if row["status"] != "ok":
        results = [name for name in results if row[name] is not None]
    inputs = dict.fromkeys([*query.design_names, *differing])
    shown = [name for name in inputs if name not in results and name not in unused]
    sizes = [n for n in query.sizes if n not in (*results, *shown, *unused) and row[n] is not None]
    return {"Results": results, "Inputs": shown, "Sizes": sizes}


def as_compared(query: Query, row: Row) -> Row:
    """An input that does not apply has no value. One that applies but is left to the task reads "unset"."""
    unset = [column.name for column in query.plan.inputs if row[column.name] is None]
    return query.applied(row | dict.fromkeys(unset, UNSET))


def column_format(
    query: Query, name: str, values: Sequence[Any], most_digits: int = 5
) -> tuple[DisplayUnit, int]:
    """The unit and the digits to show these values of a column with. An input keeps all its digits."""
    unit = display_unit(query.columns[name].unit, values)
    is_input = any(column.name == name for column in (*query.plan.inputs, *query.plan.labels))
    return unit, most_digits if is_input else unit.digits(values, most_digits)


def show_values(query: Query, name: str, values: Sequence[Any], most_digits: int = 5) -> list[str]:
    unit, digits = column_format(query, name, values, most_digits)
    return [unit.show(value, digits) for value in values]


def change(value: Any, baseline: Any) -> float | None:
    """As a share of the baseline's size."""
    numbers = all(type(v) in (int, float) and math.isfinite(v) for v in (value, baseline))
    return (value - baseline) / abs(baseline) if numbers and baseline else None


def show_difference(value: Any, other: Any) -> str:
    """The words between two values, such as "12% less than". Empty where no share can be given."""
    share = change(value, other)
    if share is None:
        return ""
    if not share:
        return "the same as"
    return _times(share, other) or f"{_percent(abs(share))} {'less' if share < 0 else 'more'} than"


def show_change(query: Query, name: str, row: Row) -> str:
    share = change(row[name], (query.baseline or {}).get(name))
    if not share or abs(share) < _UNSEEN or query.columns[name].kind not in NUMBERS:
        return ""
    times = _times(share, (query.baseline or {})[name])
    return times or f"{'-' if share < 0 else '+'}{_percent(abs(share))}"


def baseline_fault(query: Query) -> str | None:
    baseline = query.baseline
    if baseline is None:
        return None if query.plan.baseline is None else "The baseline has not been computed yet."
    return design_fault(query, baseline, "The baseline")


def design_fault(query: Query, row: Row, subject: str) -> str | None:
    if row["status"] != "ok":
        return f"{subject} {'failed' if row['status'] == 'failed' else 'is invalid'}: {row['message']}"
    missed = [
        f"{show_rule(query.columns, rule)} ({rule_values(query.columns, rule, row)})"
        for rule in broken(query.rules, row)
    ]
    return f"{subject} is infeasible: it breaks {'; '.join(missed)}." if missed else None


def fault_word(row: Row, is_feasible: bool) -> str:
    """What marks a row in a list: invalid, failed, infeasible, or nothing."""
    if row["status"] != "ok":
        return str(row["status"])
    return "" if is_feasible else "infeasible"


def yield_interval(good: int, count: int) -> tuple[float, float]:
    """Wilson's 95% interval: (k + z²/2 ± z √(k (n − k)/n + z²/4)) / (n + z²)."""
    middle = good + _Z_95**2 / 2
    half = _Z_95 * math.sqrt(good * (count - good) / count + _Z_95**2 / 4)
    return max((middle - half) / (count + _Z_95**2), 0.0), min((middle + half) / (count + _Z_95**2), 1.0)


def yield_note(summary: Summary) -> str | None:
    if not (summary.query.is_tolerance_study and summary.query.rules and summary.done):
        return None
    low, high = (show_share(end, 1) for end in yield_interval(summary.feasible, summary.done))
    return f"With 95% confidence, the yield lies between {low} and {high}."


def show_share(part: float, whole: float) -> str:
    """With enough digits that neither a few nor all but a few are rounded away."""
    share = part / whole
    edge = min(share, 1 - share)
    return f"{share:.{max(1, -math.floor(math.log10(edge) + 1e-9) - 1)}%}" if edge > 1e-12 else f"{share:.0%}"


def _times(share: float, baseline: float) -> str:
    """Nobody can picture 2766% more."""
    return f"{show_number(1 + share, 3)} times" if baseline > 0 and share >= 2 else ""


def _percent(share: float) -> str:
    percent = 100 * share
    if percent < 1:
        return f"{percent:.2g}%"
    return f"{percent:.1f}%" if percent < 100 else f"{show_value(percent, digits=3)}%"


def _are(count: int) -> str:
    return "is" if count == 1 else "are"
