"""A study's answers as the terminal shows them."""

from collections.abc import Sequence

from gearstudy.studies._analysis.blocking import no_answer
from gearstudy.studies._analysis.notes import design_notes, front_notes, study_notes
from gearstudy.studies._analysis.question import Question, Row
from gearstudy.studies._analysis.summary import (
    answer,
    baseline_fault,
    best_name,
    column_format,
    compared_names,
    design_fault,
    show_change,
    show_values,
    yield_note,
)
from gearstudy.studies._analysis.survey import Survey
from gearstudy.studies._cli.output import print_notes, print_table, say
from gearstudy.studies._words import command, show_count

_FEW_ROWS = 20
_LONGEST_CAUSE = 400
# Beside a task's sizes, a front lists its varied inputs while it has fewer columns than this.
_MOST_COLUMNS = 10


def print_findings(survey: Survey) -> None:
    question = survey.question
    if not survey.feasible or (question.objectives and not survey.best):
        why = no_answer(survey)
        say(f"{why.verdict}\n{why.detail}")
    else:
        say(answer(survey))
    if note := yield_note(survey):
        say(note)
    if survey.best:
        _print_design(question, survey.best, f"{best_name(survey)} (point {survey.best['point']})")
    elif not question.objectives:
        say()
        _print_overview(survey)
    if not survey.best and (fault := baseline_fault(question)):
        say(fault)
    print_notes(study_notes(survey))


def print_point(question: Question, row: Row) -> None:
    subject = f"Point {row['point']}"
    say(design_fault(question, row, subject) or f"{subject} is feasible.")
    _print_design(question, row, subject.lower())
    print_notes(design_notes(question, row))


def print_front(survey: Survey) -> None:
    question, points = survey.question, survey.front.points.tolist()
    if survey.is_one_design:
        print_findings(survey)
        return
    goal = ", ".join(f"{direction} {name}" for name, direction in question.objectives.items())
    say(f"{show_count(len(points), 'design')} on the Pareto front ({goal}):\n")
    names = list(dict.fromkeys([*question.objectives, *question.sizes, *question.design_names]))
    tested = (
        name for when in question.conditions.values() for name in when.names if name in question.columns
    )
    stored = {row["point"]: row for row in question.take(points, [*names, *tested]).to_pylist()}
    rows = [question.applied(stored[point]) for point in points]
    names = [name for name in names if any(row[name] is not None for row in rows)]
    left_out = _surplus(question, names)
    marks = ["knee" if point == survey.front.knee else "" for point in points]
    _print_rows(question, rows, [name for name in names if name not in left_out], marks)
    rest = f"For {', '.join(left_out)}" if left_out else "For one design in full"
    say(f"\n{rest}: {command('best', question.folder)} --point N")
    print_notes(front_notes(survey))


def _surplus(question: Question, names: Sequence[str]) -> list[str]:
    """The inputs for which a front has no room. Words, such as a part's name or a profile, always stay."""
    if not question.sizes:
        return []
    needed = (*question.objectives, *question.sizes)
    optional = [name for name in names if name not in needed and question.columns[name].kind != "text"]
    return optional[max(_MOST_COLUMNS - len(names) + len(optional), 0) :]


def _print_design(question: Question, row: Row, title: str) -> None:
    baseline = question.baseline and question.applied(question.baseline)
    lines = []
    for heading, names in compared_names(question, row).items():
        if names:
            lines.append([""] * 4 if lines else ["", title, "baseline", "change"])
        for name in names:
            change = show_change(question, name, row) if heading == "Results" else ""
            lines.append([name, *show_values(question, name, [row[name], (baseline or row)[name]]), change])
    if lines:
        say()
        print_table(line[: 4 if baseline else 2] for line in lines)
    if fault := baseline_fault(question):
        say(f"\n{fault}")


def _print_rows(question: Question, rows: Sequence[Row], names: Sequence[str], marks: Sequence[str]) -> None:
    names = [name for name in names if any(row[name] is not None for row in rows)]
    formats = {name: column_format(question, name, [row[name] for row in rows]) for name in names}
    lines = [["point", *names, ""]]
    if any(unit.name for unit, _ in formats.values()):
        lines.append(["", *(unit.name for unit, _ in formats.values()), ""])
    for row, mark in zip(rows, marks, strict=True):
        point = "baseline" if row["point"] is None else str(row["point"])
        lines.append([point, *(unit.number(row[n], digits) for n, (unit, digits) in formats.items()), mark])
    print_table(lines)


def print_causes(survey: Survey, most: int) -> None:
    for causes in (survey.invalid, survey.failed):
        if causes.count:
            found = causes.commonest()
            which = f"the commonest of {len(found):,} causes" if len(found) > most else "by cause"
            say(f"\n{causes.count:,} {causes.status}, {which}:")
            print_table(
                (f"{cause.count:,}", f"as point {cause.point}: {cause.example[:_LONGEST_CAUSE]}")
                for cause in found[:most]
            )


def _print_overview(survey: Survey) -> None:
    question, baseline = survey.question, survey.question.baseline
    if survey.done <= _FEW_ROWS:
        names = [*question.design_names, *question.headline]
        table = question.rows.table()
        rows = table.filter(~survey.repeats.among(table["point"].to_numpy())).to_pylist()
        rows += [baseline] if baseline else []
        marks = [
            row["status"] if row["status"] != "ok" else "infeasible" * (not row["feasible"]) for row in rows
        ]
        _print_rows(question, list(map(question.applied, rows)), names, marks)
        return
    lines = [["", "least", "mean", "sd", "greatest", "baseline" if baseline else ""]]
    for name, spread in survey.spreads.items():
        if spread.count:
            values = [spread.low, spread.mean, spread.high, baseline and baseline[name]]
            low, mean, high, own = show_values(question, name, values)
            sd = column_format(question, name, values)[0].show(spread.sd)
            lines.append([name, low, mean, sd, high, own if baseline else ""])
    if len(lines) > 1:
        print_table(lines)
