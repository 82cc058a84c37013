"""Reads [cases], or a table of cases: what each case is called, and what it sets."""

import logging
import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from gearstudy.studies._files.designs import DesignTable
from gearstudy.studies._files.headers import words
from gearstudy.studies._files.numbers import share_of_numbers
from gearstudy.studies._study import inputs
from gearstudy.studies._study.design_table import CASE_NAME_WORDS, read_case_table
from gearstudy.studies._study.plan import Column
from gearstudy.studies._study.schema import CASES_LIMIT, StudyFile
from gearstudy.studies._study.tables import TableFiles
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import UNSET
from gearstudy.tasks._declare.task import Task

_log = logging.getLogger("gearstudy")
_EXAMPLE = "Write each like stall = { torque = 90 }"
_LONGEST_NAME = 60


@dataclass(frozen=True)
class Cases:
    """What each case sets, by its name. `labels` are a table's other columns, with a cell for each case."""

    settings: dict[str, inputs.Settings] = field(default_factory=dict)
    labels: dict[Column, list[Any]] = field(default_factory=dict)

    @property
    def input_names(self) -> list[str]:
        return list(dict.fromkeys(name for settings in self.settings.values() for name in settings))


def read_cases(task: Task[Any, Any], file: StudyFile, tables: TableFiles) -> Cases:
    if "cases" in file.inputs and "cases" not in task.inputs:
        raise InputError("The key 'cases' is in the wrong place. Put it at the top, above every [section].")
    if file.cases is None:
        return Cases()
    if isinstance(file.cases, str):
        name = tables.add(file.cases)
        return _from_table(task, read_case_table(task, file, name, tables), name, tables)
    if not isinstance(file.cases, dict) or not file.cases:
        raise InputError(f'[cases] needs named cases. {_EXAMPLE}, or name a table: cases = "duty.csv".')
    for case, entries in file.cases.items():
        if not isinstance(entries, dict):
            raise InputError(f"[cases] {case[:80]} = {str(entries)[:80]} is not a case. {_EXAMPLE}.")
        task.admit(entries)
    return Cases(_settings(task, file.cases.keys(), file.cases.values(), "[cases]", tables))


def _from_table(task: Task[Any, Any], table: DesignTable, file: str, tables: TableFiles) -> Cases:
    _check_count(table.rows, file)
    header = _name_column(table.labels)
    names = table.labels[header].to_pylist() if header else range(1, table.rows + 1)
    rows = table.inputs.to_pylist() or [{}] * table.rows
    # An empty cell sets nothing, and NaN is how the table says "unset".
    entries = [
        {n: UNSET if cell != cell else cell for n, cell in row.items() if cell is not None} for row in rows
    ]
    labels = {}
    for name in table.labels.column_names:
        kind = inputs.cell_kind(table.labels[name].type)
        if name != header:
            cells = table.labels[name].to_pylist()
            labels[Column(name, kind, optional=True)] = [_label(cell, kind) for cell in cells]
    written = ["" if name is None else str(name) for name in names]
    return Cases(_settings(task, written, entries, f"{file}, case", tables), labels)


def _name_column(labels: pa.Table) -> str | None:
    """The column that is headed as the cases' names, or else the first with a different word in each row."""
    for header in labels.column_names:
        if words(header)[-1:] and words(header)[-1] in CASE_NAME_WORDS:
            return str(header)
    for header in labels.column_names:
        cells = labels[header].to_pylist()
        is_text = all(isinstance(cell, str) for cell in cells)
        if is_text and len(set(cells)) == len(cells) and share_of_numbers(cells) <= 0.5:
            return str(header)
    return None


def _label(cell: Any, kind: str) -> Any:
    """As the manifest can hold it."""
    if cell is None or (kind == "real" and not math.isfinite(cell)):
        return None
    return str(cell) if kind == "text" else cell


def _settings(
    task: Task[Any, Any],
    written: Collection[str],
    entries: Iterable[Mapping[str, Any]],
    place: str,
    tables: TableFiles,
) -> dict[str, inputs.Settings]:
    _check_count(len(written), place)
    names = _case_names(written, place.removesuffix(", case"))
    return {
        name: inputs.read_settings(task, entry, f"{place} {name}:", tables)
        for name, entry in zip(names, entries, strict=True)
    }


def _check_count(count: int, place: str) -> None:
    if count > CASES_LIMIT:
        raise InputError(
            f"{place} has {count:,} cases, beyond the limit of {CASES_LIMIT:,}. Keep those that may govern."
        )


def _case_names(written: Iterable[str], place: str) -> list[str]:
    """A case's name ends a column's, which an expression must be able to name."""
    names: dict[str, str] = {}
    changed = []
    for number, text in enumerate(written, 1):
        name = _identifier_part(text)
        if not name or len(name) > _LONGEST_NAME:
            raise InputError(
                f"{place}: case {number} is named {text[:80]!r}. Give it a name of 1 to {_LONGEST_NAME} "
                "letters or digits."
            )
        # DuckDB does not tell capitals from small letters.
        if name.casefold() in names:
            raise InputError(f"{place}: two cases are named {name}. Rename one.")
        names[name.casefold()] = name
        if name != text:
            changed.append(f"{text!r} as {name}")
    if changed:
        listed = ", ".join(changed[:6]) + (", ..." if len(changed) > 6 else "")
        _log.warning(f"{place}: columns and expressions spell the case {listed}.")
    return list(names.values())


def _identifier_part(text: str) -> str:
    # The sign is all that tells the corner -0.1 from +0.1.
    text = re.sub(r"(?<!\w)[-−](?=\.?\d)", "minus_", unicodedata.normalize("NFKC", text))
    spaced = "".join(letter if f"_{letter}".isidentifier() else " " for letter in text)
    return "_".join(spaced.split())
