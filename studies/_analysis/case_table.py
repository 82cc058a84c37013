"""One design in each of the study's cases, as the terminal and the report tabulate it."""

from dataclasses import dataclass
from typing import Any

from gearstudy.studies._analysis.answer_text import column_format
from gearstudy.studies._analysis.governing import governed
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._quantities import DisplayUnit

_MOST_INPUTS = 4
_MOST_COLUMNS = 8


@dataclass(frozen=True)
class CaseColumn:
    name: str
    unit: DisplayUnit
    digits: int
    values: list[Any]


@dataclass(frozen=True)
class CaseTable:
    """`governs` says for each of `cases` what it decides. `left_out` counts the cases that are not listed."""

    cases: list[str]
    columns: list[CaseColumn]
    governs: list[str]
    left_out: int


def case_table(query: Query, row: Row, most_cases: int) -> CaseTable | None:
    """The inputs and the headline results in which the cases differ. Cases that govern are always listed."""
    plan = query.plan
    if not plan.cases:
        return None
    decided = governed(query, row)
    wanted = list(dict.fromkeys([*(each.case for each in decided), *plan.cases]))[:most_cases]
    cases = [case for case in plan.cases if case in wanted]
    row = query.applied(row)

    def differing(names: list[str]) -> list[str]:
        values = {name: [row.get(column) for column in plan.columns_of(name)] for name in names}
        return [name for name, own in values.items() if any(value != own[0] for value in own)]

    inputs = differing([column.bare_name for column in (*plan.case_labels, *plan.inputs)])
    results = differing([name for name in query.bare_headline if name not in inputs])
    columns = []
    for name in [*inputs[:_MOST_INPUTS], *results][:_MOST_COLUMNS]:
        stored = [plan.case_names.column(name, case) for case in cases]
        values = [row[column] for column in stored]
        columns.append(CaseColumn(name, *column_format(query, stored[0], values), values))
    governs = ["; ".join(each.subject for each in decided if each.case == case) for case in cases]
    return CaseTable(cases, columns, governs, len(plan.cases) - len(cases))
