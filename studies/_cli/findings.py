"""A study's answers as the terminal shows them."""

from collections.abc import Sequence

from gearstudy.studies._analysis.blocking import no_answer
from gearstudy.studies._analysis.question import Question, Row
from gearstudy.studies._analysis.summary import (
    answer,
    baseline_fault,
    compared_names,
    show_cell,
    show_change,
    yield_note,
)
from gearstudy.studies._analysis.survey import Survey
from gearstudy.studies._cli.output import print_table, say
from gearstudy.studies._words import show_value

_FEW_ROWS = 20
_LONGEST_CAUSE = 400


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
        print_design(question, survey.best)
    elif not question.objectives:
        say()
        _print_overview(survey)
    if not survey.best and (fault := baseline_fault(question)):
        say(fault)


def print_design(question: Question, row: Row) -> None:
    baseline = question.baseline
    results, inputs = compared_names(question, row)
    title = f"{'knee' if len(question.objectives) > 1 else 'best'} (point {row['point']})"
    lines = [["", title, "baseline", "change"]]
    for name in (*results, *inputs):
        unit, change = question.columns[name].unit, show_change(question, name, row) * (name in results)
        lines.append([name, show_cell(row[name], unit), show_cell((baseline or row)[name], unit), change])
    if inputs:
        lines.insert(1 + len(results), [""] * 4)
    say()
    print_table(line[: 4 if baseline else 2] for line in lines)
    if fault := baseline_fault(question):
        say(f"\n{fault}")


def print_rows(question: Question, rows: Sequence[Row], names: Sequence[str], notes: Sequence[str]) -> None:
    units = [question.columns[name].unit for name in names]
    lines = [["point", *names, ""], *[["", *units, ""]] * any(units)]
    for row, note in zip(rows, notes, strict=True):
        point = "baseline" if row["point"] is None else str(row["point"])
        lines.append([point, *(show_cell(row[name]) for name in names), note])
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
        rows = [*question.rows.table().to_pylist(), *([baseline] if baseline else [])]
        notes = [
            row["status"] if row["status"] != "ok" else "infeasible" * (not row["feasible"]) for row in rows
        ]
        print_rows(question, rows, names, notes)
        return
    lines = [["", "least", "mean", "sd", "greatest", "baseline" if baseline else ""]]
    for name, spread in survey.spreads.items():
        if spread.count:
            unit = question.columns[name].unit
            figures = (show_value(value, unit) for value in (spread.low, spread.mean, spread.sd, spread.high))
            lines.append([name, *figures, show_cell(baseline[name], unit) if baseline else ""])
    if len(lines) > 1:
        print_table(lines)
