"""What a reader must be told beside an answer: the task's notes on its designs, and the study's own."""

from collections.abc import Sequence

from gearstudy.studies._analysis.question import Question, Row
from gearstudy.studies._analysis.survey import Survey
from gearstudy.studies._words import command, show_count
from gearstudy.tasks._declare.notes import Values, write_notes

_MOST_ROWS, _MOST_POINTS = 1000, 5


def study_notes(survey: Survey) -> list[str]:
    """For the best design; in a study with no objective, for its first rows."""
    question = survey.question
    if survey.best:
        notes = design_notes(question, survey.best)
    elif question.objectives:
        notes = revision_notes(question)
    else:
        notes = listed_notes(question, range(min(question.plan.total, _MOST_ROWS)))
    return [*repeat_notes(survey), *notes]


def front_notes(survey: Survey) -> list[str]:
    """The knee's notes are spelt out first."""
    knee = survey.front.knee
    points = sorted(survey.front.points.tolist(), key=lambda point: point != knee)
    return [*repeat_notes(survey), *listed_notes(survey.question, points)]


def design_notes(question: Question, row: Row) -> list[str]:
    notes = []
    if question.task and row["status"] == "ok":
        notes = write_notes(question.task.notes, _values(question, row), _baseline(question))
    return [*notes, *revision_notes(question)]


def listed_notes(question: Question, points: Sequence[int]) -> list[str]:
    """Each of the task's notes once: as it reads for the first of `points` that has it, naming the others."""
    if not (question.task and question.task.notes):
        return revision_notes(question)
    points = points[:_MOST_ROWS]
    rows = {row["point"]: row for row in question.take(points).to_pylist() if row["status"] == "ok"}
    designs = {point: _values(question, rows[point]) for point in points if point in rows}
    baseline, notes = _baseline(question), []
    for note in question.task.notes:
        found = {p: text for p, design in designs.items() for text in write_notes([note], design, baseline)}
        if len(found) == len(designs) and len(set(found.values())) == 1:
            notes.append(next(iter(found.values())))
        elif found:
            first, *others = found
            notes.append(f"Point {first}: {found[first]}{_likewise(others)}")
    return [*notes, *revision_notes(question)]


def repeat_notes(survey: Survey) -> list[str]:
    question, plan = survey.question, survey.question.plan
    notes = []
    if unused := [name for name in plan.varied if name in question.unused]:
        reasons = "; ".join(f"{name} applies only when {question.unused[name]}" for name in unused)
        notes.append(f"Varied to no effect, and left out: {reasons}.")
    rows = show_count(survey.done, "trial" if plan.search else "row")
    is_sampled = plan.search or (plan.sweep and plan.sweep.method != "grid")
    sentences = []
    if survey.is_one_design:
        sentences.append(f"The {rows} hold only one design: vary an input that changes it.")
    elif survey.designs < survey.done:
        sentences.append(f"The {rows} hold {show_count(survey.designs, 'distinct design')}.")
    if is_sampled and not survey.is_one_design and survey.repeats.is_exhausted:
        sentences.append("Every design that [vary] allows has been tried, so none is left.")
    return [*notes, " ".join(sentences)] if sentences else notes


def revision_notes(question: Question) -> list[str]:
    task, record = question.task, question.plan.task
    if task is None or task.revision == record.revision:
        return []
    return [
        f"These rows come from revision {record.revision} of {task.name}. Revision {task.revision} may give "
        f"other numbers or break other limits: check the design with `{command('eval', task.name)}`, "
        "or run the study in a new folder."
    ]


def _values(question: Question, row: Row) -> Values:
    # A user's label or computed column may have the name of one of the task's values.
    own = (*question.plan.inputs, *(question.plan.outputs or ()))
    return Values({c.task_name: row[c.name] for c in own if c.name in row}, question.plan.defaults)


def _baseline(question: Question) -> Values | None:
    row = question.baseline
    return _values(question, row) if row and row["status"] == "ok" else None


def _likewise(points: Sequence[int]) -> str:
    if not points:
        return ""
    named = ", ".join(map(str, points[:_MOST_POINTS]))
    rest = " and others" if len(points) > _MOST_POINTS else ""
    return f" Likewise {'points' if len(points) > 1 else 'point'} {named}{rest}."
