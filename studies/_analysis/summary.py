"""A study's answer in words, as the terminal and the report share it."""

import math
import re
from typing import Any

from gearstudy.studies._analysis.blocking import broken, rule_values
from gearstudy.studies._analysis.question import NUMBERS, Question, Row
from gearstudy.studies._analysis.survey import Survey
from gearstudy.studies._words import show_count, show_value

_Z_95 = 1.959964
# A change below the last of five digits.
_UNSEEN = 1e-5
_LONGEST_LABEL = 40


def answer(survey: Survey) -> str:
    """One sentence, for a study that has a best design or needs none."""
    question, best = survey.question, survey.best
    designs = show_count(survey.done, "design") + " so far" * (survey.done < question.plan.total)
    if best is None:
        good, part = survey.feasible, show_share(survey.feasible, survey.done)
        if question.is_tolerance_study and question.rules:
            return f"The yield is {part}: {good:,} of {designs} {_are(good)} within every limit."
        if good == survey.done:
            return f"{designs}, {'all ' * (good > 1)}{'feasible' if question.rules else 'computed'}."
        return f"{good:,} of {designs} {_are(good)} feasible ({part})."
    values = [f"{n} {show_amount(best[n], question.columns[n].unit, 4)}" for n in question.objectives]
    if len(values) > 1:
        return (
            f"{survey.front.size:,} of {designs} {_are(survey.front.size)} on the Pareto front, "
            f"whose knee has {', '.join(values[:-1])} and {values[-1]}."
        )
    name, baseline = next(iter(question.objectives)), question.baseline
    gain = ""
    if baseline and (share := change(best[name], baseline[name])) is not None:
        than = f"{_percent(abs(share))} {'less' if share < 0 else 'more'} than" if share else "the same as"
        than = f"{times} times" if (times := _times(share, baseline[name])) else than
        whose = "the infeasible baseline's" if baseline_fault(question) else "the baseline's"
        gain = f", {than} {whose} {show_amount(baseline[name], question.columns[name].unit, 4)}"
    labels = [best[c.name] for c in question.plan.labels if c.kind == "text" and best[c.name]]
    named = f", {labels[0]}," if labels and len(labels[0]) <= _LONGEST_LABEL else ""
    return f"The best of {designs}{named} has {values[0]}{gain}."


def compared_names(question: Question, row: Row) -> tuple[list[str], list[str]]:
    """The results and the inputs to show of a design, with every input in which the baseline differs."""
    baseline, own = question.baseline or row, question.design_names
    differing = [c.name for c in question.plan.inputs if baseline[c.name] != row[c.name]]
    return question.headline, [n for n in dict.fromkeys([*own, *differing]) if n not in question.objectives]


def change(value: Any, baseline: Any) -> float | None:
    """As a share of the baseline's size."""
    numbers = all(type(v) in (int, float) and math.isfinite(v) for v in (value, baseline))
    return (value - baseline) / abs(baseline) if numbers and baseline else None


def show_change(question: Question, name: str, row: Row) -> str:
    share = change(row[name], (question.baseline or {}).get(name))
    if not share or abs(share) < _UNSEEN or question.columns[name].kind not in NUMBERS:
        return ""
    times = _times(share, (question.baseline or {})[name])
    return f"x{times}" if times else f"{'-' if share < 0 else '+'}{_percent(abs(share))}"


def baseline_fault(question: Question) -> str | None:
    baseline = question.baseline
    if baseline is None:
        return None if question.plan.baseline is None else "The baseline has not been computed yet."
    if baseline["status"] != "ok":
        what = "failed" if baseline["status"] == "failed" else "is invalid"
        return f"The baseline {what}: {baseline['message']}"
    missed = [f"{r.text} ({rule_values(question, r, baseline)})" for r in broken(question.rules, baseline)]
    return f"The baseline is infeasible: it breaks {'; '.join(missed)}." if missed else None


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


def show_cell(value: Any, unit: str = "") -> str:
    return "–" if value is None else show_value(value, unit)


def show_amount(value: Any, unit: str = "", digits: int = 5) -> str:
    """For reading, not for copying: 5,555,790."""
    shown = "–" if value is None else show_value(value, unit, digits)
    return (
        re.sub(r"^-?\d{6,}", lambda whole: f"{int(whole[0]):,}", shown) if isinstance(value, float) else shown
    )


def _times(share: float, baseline: float) -> str:
    """Nobody can picture 2766% more."""
    return show_value(1 + share, digits=3) if baseline > 0 and share >= 2 else ""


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
