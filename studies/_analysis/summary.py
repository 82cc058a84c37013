"""A study's answer in words, as the terminal and the report share it."""

import math
from collections.abc import Sequence
from typing import Any

from gearstudy.studies._analysis.blocking import broken
from gearstudy.studies._analysis.question import NUMBERS, Question, Row
from gearstudy.studies._analysis.rule_text import rule_values, show_rule
from gearstudy.studies._analysis.survey import Survey
from gearstudy.studies._quantities import DisplayUnit, display_unit, show_number
from gearstudy.studies._words import show_count, show_value

_Z_95 = 1.959964
# A change below the last of five digits.
_UNSEEN = 1e-5
_LONGEST_LABEL = 40


def answer(survey: Survey) -> str:
    """One sentence, for a study that has a best design or needs none."""
    question, best = survey.question, survey.best
    designs = show_count(survey.designs, "design") + " so far" * (survey.done < question.plan.total)
    if best is None:
        good, part = survey.feasible_designs, show_share(survey.feasible_designs, survey.designs)
        if question.is_tolerance_study and question.rules:
            return f"The yield is {part}: {good:,} of {designs} {_are(good)} within every limit."
        if good == survey.designs:
            return f"{designs}, {'all ' * (good > 1)}{'feasible' if question.rules else 'computed'}."
        return f"{good:,} of {designs} {_are(good)} feasible ({part})."
    baseline = question.baseline or {}
    shown = {n: show_values(question, n, [best[n], baseline.get(n)], 4) for n in question.objectives}
    values = [f"{name} {own}" for name, (own, _) in shown.items()]
    listed = f"{', '.join(values[:-1])} and {values[-1]}" if len(values) > 1 else values[0]
    if survey.is_one_design:
        return (
            f"All {survey.done:,} rows are the same design, so there is nothing to choose. It has {listed}."
        )
    if len(values) > 1:
        return (
            f"{survey.front.size:,} of {designs} {_are(survey.front.size)} on the Pareto front, "
            f"whose knee has {listed}."
        )
    name, gain = next(iter(question.objectives)), ""
    if (share := change(best[name], baseline.get(name))) is not None:
        than = f"{_percent(abs(share))} {'less' if share < 0 else 'more'} than" if share else "the same as"
        than = _times(share, baseline[name]) or than
        whose = "the infeasible baseline's" if baseline_fault(question) else "the baseline's"
        gain = f", {than} {whose} {shown[name][1]}"
    labels = [best[c.name] for c in question.plan.labels if c.kind == "text" and best[c.name]]
    named = f", {labels[0]}," if labels and len(labels[0]) <= _LONGEST_LABEL else ""
    return f"The best of {designs}{named} has {listed}{gain}."


def best_name(survey: Survey) -> str:
    if survey.is_one_design:
        return "design"
    return "knee" if len(survey.question.objectives) > 1 else "best"


def compared_names(question: Question, row: Row) -> dict[str, list[str]]:
    """What to show of a design, by heading. The inputs are all that apply and differ from the baseline's."""
    baseline, unused = question.baseline or row, question.unused_in(row)
    unused_there = question.unused_in(baseline)
    differing = [c.name for c in question.plan.inputs if baseline[c.name] != row[c.name]]
    differing = [name for name in differing if name not in unused_there]
    results = [name for name in question.headline if row[name] is not None or baseline[name] is not None]
    if row["status"] != "ok":
        results = [name for name in results if row[name] is not None]
    inputs = dict.fromkeys([*question.design_names, *differing])
    shown = [name for name in inputs if name not in results and name not in unused]
    sizes = [n for n in question.sizes if n not in (*results, *shown, *unused) and row[n] is not None]
    return {"Results": results, "Inputs": shown, "Sizes": sizes}


def column_format(
    question: Question, name: str, values: Sequence[Any], most_digits: int = 5
) -> tuple[DisplayUnit, int]:
    """The unit and the digits to show these values of a column with. An input keeps all its digits."""
    unit = display_unit(question.columns[name].unit, values)
    is_input = any(column.name == name for column in (*question.plan.inputs, *question.plan.labels))
    return unit, most_digits if is_input else unit.digits(values, most_digits)


def show_values(question: Question, name: str, values: Sequence[Any], most_digits: int = 5) -> list[str]:
    unit, digits = column_format(question, name, values, most_digits)
    return [unit.show(value, digits) for value in values]


def change(value: Any, baseline: Any) -> float | None:
    """As a share of the baseline's size."""
    numbers = all(type(v) in (int, float) and math.isfinite(v) for v in (value, baseline))
    return (value - baseline) / abs(baseline) if numbers and baseline else None


def show_change(question: Question, name: str, row: Row) -> str:
    share = change(row[name], (question.baseline or {}).get(name))
    if not share or abs(share) < _UNSEEN or question.columns[name].kind not in NUMBERS:
        return ""
    times = _times(share, (question.baseline or {})[name])
    return times or f"{'-' if share < 0 else '+'}{_percent(abs(share))}"


def baseline_fault(question: Question) -> str | None:
    baseline = question.baseline
    if baseline is None:
        return None if question.plan.baseline is None else "The baseline has not been computed yet."
    return design_fault(question, baseline, "The baseline")


def design_fault(question: Question, row: Row, subject: str) -> str | None:
    if row["status"] != "ok":
        return f"{subject} {'failed' if row['status'] == 'failed' else 'is invalid'}: {row['message']}"
    missed = [
        f"{show_rule(question.columns, rule)} ({rule_values(question.columns, rule, row)})"
        for rule in broken(question.rules, row)
    ]
    return f"{subject} is infeasible: it breaks {'; '.join(missed)}." if missed else None


def yield_interval(good: int, count: int) -> tuple[float, float]:
    """Wilson's 95% interval: (k + z²/2 ± z √(k (n − k)/n + z²/4)) / (n + z²)."""
    middle = good + _Z_95**2 / 2
    half = _Z_95 * math.sqrt(good * (count - good) / count + _Z_95**2 / 4)
    return max((middle - half) / (count + _Z_95**2), 0.0), min((middle + half) / (count + _Z_95**2), 1.0)


def yield_note(survey: Survey) -> str | None:
    if not (survey.question.is_tolerance_study and survey.question.rules and survey.done):
        return None
    low, high = (show_share(end, 1) for end in yield_interval(survey.feasible, survey.done))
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
    return (
        f"{percent:.2g}%"
        if percent < 1
        else f"{percent:.1f}%"
        if percent < 100
        else f"{show_value(percent, digits=3)}%"
    )


def _are(count: int) -> str:
    return "is" if count == 1 else "are"
