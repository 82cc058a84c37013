"""`gearstudy status`."""

import json
from dataclasses import asdict
from typing import Any

from gearstudy.studies._cli.answers import Place
from gearstudy.studies._cli.output import Json, print_json, print_table, say
from gearstudy.studies._quantities import show_result
from gearstudy.studies._store.folder import Folder, open_folder
from gearstudy.studies._words import command, show_count, show_rate, show_seconds

_MOST_CAUSES = 5


def status(folder: Place, /, *, as_json: Json = False) -> None:
    """Show how far a study is, the commonest causes of failure, and the best design so far."""
    from gearstudy.studies._analysis.question import Question
    from gearstudy.studies._analysis.summary import best_name
    from gearstudy.studies._analysis.survey import Survey
    from gearstudy.studies._cli.findings import print_causes

    question = Question(open_folder(folder))
    survey, plan, progress = Survey(question), question.plan, _progress(question.folder)
    rate, left = progress.get("rate"), max(plan.total - survey.done, 0)
    counts = {"ok": survey.ok, "invalid": survey.invalid.count, "failed": survey.failed.count}
    best = survey.best and {name: survey.best[name] for name in ("point", *question.objectives)}
    seconds_left = left / rate if rate else None if left else 0.0
    if as_json:
        causes = [c for kind in (survey.invalid, survey.failed) for c in kind.commonest()[:_MOST_CAUSES]]
        print_json(
            {"name": plan.name, "task": plan.task.name, "state": survey.state}
            | {"total": plan.total, "done": survey.done, **counts, "feasible": survey.feasible}
            | {"causes": [asdict(cause) for cause in causes], "best": best, "front": survey.front.size}
            | {"rate": rate, "workers": progress.get("workers"), "seconds_left": seconds_left}
        )
        return
    say(f"{plan.name}: {survey.state}, {survey.done:,} of {show_count(plan.total, 'point')}")
    lines = [(name, f"{count:,}") for name, count in (counts | {"feasible": survey.feasible}).items()]
    if rate:
        workers = f" on {show_count(progress['workers'], 'worker')}" if progress.get("workers") else ""
        lines.append(("rate", show_rate(rate) + workers))
    if seconds_left:
        lines.append(
            ("time left", show_seconds(seconds_left) + " once resumed" * (survey.state == "stopped"))
        )
    if best:
        values = ", ".join(
            f"{n} {show_result(best[n], question.columns[n].unit)}" for n in question.objectives
        )
        if len(question.objectives) > 1:
            lines.append(("front", show_count(survey.front.size, "design")))
        lines.append((best_name(survey), f"{values} (point {best['point']})"))
    print_table(lines)
    print_causes(survey, _MOST_CAUSES)
    if survey.state == "stopped":
        say(f"\nTo go on: {command('resume', question.folder)}")


def _progress(folder: Folder) -> dict[str, Any]:
    """What the driver last measured. A study can do without it."""
    from gearstudy.studies._store.manifest import PROGRESS

    try:
        stored = json.loads(folder.read(PROGRESS) or "{}")
        return {name: value for name, value in stored.items() if isinstance(value, int | float)}
    except (ValueError, AttributeError):
        return {}
