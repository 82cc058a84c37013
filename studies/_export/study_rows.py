"""Which of a study's rows go into a CSV file, and into each sheet of a workbook."""

import logging
from pathlib import Path

from gearstudy.studies._analysis.answer_text import answer, design_fault
from gearstudy.studies._analysis.answers import find_point, front_batches, front_schema, ordered_rows
from gearstudy.studies._analysis.infeasibility import no_answer
from gearstudy.studies._analysis.notes import design_notes, study_notes
from gearstudy.studies._analysis.query import Query
from gearstudy.studies._analysis.summary import Summary
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._export.rows import export_rows

log = logging.getLogger("gearstudy")
# About a minute's work for XlsxWriter.
_MANY_CELLS = 5_000_000


def export_csv(query: Query, path: Path, point: int | None, only_front: bool) -> str:
    """One row, the front, or every row that meets `where`. Returns a note on what the file holds."""
    if point is not None:
        row = query.take([find_point(query, point)["point"]])
        return export_rows(row.schema, row.to_batches(), path)
    if only_front:
        summary = Summary(query, causes=False, ties=True)
        if not summary.best:
            raise StudyFailed(str(no_answer(summary)))
        return export_rows(front_schema(query), front_batches(summary), path)
    return export_rows(query.rows.schema, ordered_rows(query), path)


def export_workbook(query: Query, path: Path, point: int | None) -> tuple[str, list[str]]:
    """Returns a note on what the file holds, and the notes on its best design, which may be `point`."""
    from gearstudy.studies._export.workbook import Worksheet, write_workbook

    summary = Summary(query, ties=True)
    if point is not None:
        row = find_point(query, point)
        verdict = design_fault(query, row, f"Point {point}") or f"Point {point} is feasible."
        notes = design_notes(query, row)
    elif summary.best:
        point = summary.best["point"]
        verdict = answer(summary)
        notes = study_notes(summary)
    else:
        verdict = ""
        why = "The study has no objective." if summary.has_answer else no_answer(summary)
        notes = [f"No design is the best. {why}", *study_notes(summary)]
    cells = summary.done * len(query.plan.columns)
    if cells > _MANY_CELLS and not query.where:
        log.warning(
            f"A workbook of {cells:,} cells takes a minute or more to write. A .csv file takes seconds."
        )
    best = query.take([] if point is None else [point])
    sheets = [
        Worksheet("best", best.schema, best.to_batches(), [text for text in (verdict, *notes) if text]),
        Worksheet("front", front_schema(query), front_batches(summary)),
        Worksheet("rows", query.rows.schema, ordered_rows(query)),
    ]
    return write_workbook(sheets, path), notes
