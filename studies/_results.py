"""A study's rows, and the answers in them."""

import logging
import os
from functools import cached_property
from typing import Any

import pyarrow as pa

from gearstudy.studies._analysis.answers import check_point_alone, find_best, find_front, find_point
from gearstudy.studies._analysis.infeasibility import no_answer
from gearstudy.studies._analysis.notes import design_notes, front_notes, study_notes
from gearstudy.studies._analysis.query import Query, Texts
from gearstudy.studies._notebook import answer_html
from gearstudy.studies._store.folder import Folder, open_folder
from gearstudy.studies._store.manifest import read_manifest
from gearstudy.studies._store.reader import Rows


class Results:
    """What `run`, `resume` and `load` return.

    `best` and `pareto` answer the study's goal. `minimize` and `maximize` (names, or arithmetic on names)
    replace its objectives, and `where` adds constraints; each takes a string or a list of them.
    """

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        read_manifest(folder)

    def __repr__(self) -> str:
        return f"<gearstudy results in {self._folder}>"

    def _repr_html_(self) -> str:
        """A notebook shows the study's answer."""
        return answer_html(Query(self._folder))

    @property
    def folder(self) -> str:
        return str(self._folder)

    @cached_property
    def table(self) -> pa.Table:
        """Every row, in order of `point`."""
        return Rows(self._folder, read_manifest(self._folder).plan).table()

    def best(
        self, *, minimize: Texts = None, maximize: Texts = None, where: Texts = None, point: int | None = None
    ) -> dict[str, Any]:
        """The best feasible row; with several objectives, the front's knee. `point` gives any row instead.

        If nothing is feasible, a RuntimeError names the limit that blocks and the nearest miss.
        Notes on the design are logged as warnings.
        """
        check_point_alone(point, minimize, maximize, where)
        query = Query(self._folder, minimize, maximize, where)
        if point is None:
            row, summary = find_best(query)
            _warn(study_notes(summary))
        else:
            row = find_point(query, point)
            _warn(design_notes(query, row))
        return query.result(row)

    def pareto(self, *, minimize: Texts = None, maximize: Texts = None, where: Texts = None) -> pa.Table:
        """The non-dominated feasible rows, best in the first objective first, with a last column `knee`.

        If nothing is feasible, the table is empty and a warning says why.
        """
        front, summary = find_front(Query(self._folder, minimize, maximize, where))
        _warn(front_notes(summary) if summary.best else [str(no_answer(summary))])
        return front


def _warn(notes: list[str]) -> None:
    for note in notes:
        logging.getLogger("gearstudy").warning(note)


def load(folder: str | os.PathLike[str]) -> Results:
    """Opens a study folder, finished or not. It never imports a user's task."""
    return Results(open_folder(folder))
