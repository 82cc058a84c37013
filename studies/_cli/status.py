"""`gearstudy status`."""

from dataclasses import asdict

from gearstudy.studies._cli.answers import Place, print_causes
from gearstudy.studies._cli.output import Json, print_json, print_line, print_table
from gearstudy.studies._formatting import command, show_count, show_rate, show_seconds
from gearstudy.studies._quantities import show_result
from gearstudy.studies._store.folder import open_folder

_MOST_CAUSES = 5


def status(folder: Place, /, *, as_json: Json = False) -> None:
    """Show how far a study is, the commonest causes of failure, and the best design so far."""
    from gearstudy.studies._analysis.answer_text import best_name
    from gearstudy.studies._analysis.governing import governing_case
    from gearstudy.studies._analysis.query import Query
    from gearstudy.studies._analysis.summary import Summary
    from gearstudy.studies._store.manifest import read_progress

    query = Query(open_folder(folder))
    plan = query.plan
    summary = Summary(query)
    progress = read_progress(query.folder)
    rate = progress.get("rate")
    left = max(plan.total - summary.done, 0)
    counts = {"ok": summary.ok, "invalid": summary.invalid.count, "failed": summary.failed.count}
    best = summary.best and {name: summary.best[name] for name in ("point", *query.objectives)}
    seconds_left = left / rate if rate else None
    if not left:
        seconds_left = 0.0
    if as_json:
        causes = [c for kind in (summary.invalid, summary.failed) for c in kind.commonest()[:_MOST_CAUSES]]
        print_json(
            {"name": plan.name, "task": plan.task.name, "state": summary.state}
            | {"total": plan.total, "done": summary.done, **counts, "feasible": summary.feasible}
            | {"causes": [asdict(cause) for cause in causes], "best": best, "front": summary.front.size}
            | {"rate": rate, "workers": progress.get("workers"), "seconds_left": seconds_left}
        )
        return
    print_line(f"{plan.name}: {summary.state}, {summary.done:,} of {show_count(plan.total, 'point')}")
    lines = [(name, f"{count:,}") for name, count in (counts | {"feasible": summary.feasible}).items()]
    if rate:
        workers = f" on {show_count(progress['workers'], 'worker')}" if progress.get("workers") else ""
        lines.append(("rate", show_rate(rate) + workers))
    if seconds_left:
        condition = " once resumed" if summary.state == "stopped" else ""
        condition = " once resumed" if summary.state == "stopped" else ""
        lines.append(("time left", show_seconds(seconds_left) + condition))
    if best:
        values = ", ".join(f"{n} {show_result(best[n], query.columns[n].unit)}" for n in query.objectives)
        if len(query.objectives) > 1:
            lines.append(("front", show_count(summary.front.size, "design")))
        lines.append((best_name(summary), f"{values} (point {best['point']})"))
    if summary.best and (case := governing_case(query, summary.best)):
        lines.append(("case", f"{case} governs"))
    print_table(lines)
    print_causes(summary, _MOST_CAUSES)
    if summary.state == "stopped":
        print_line(f"\nTo go on: {command('resume', query.folder)}")
