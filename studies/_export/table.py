"""One design's table, as delimited text with decimal points."""

import csv
from pathlib import Path

from gearstudy.tasks._declare.views import Table


def write(table: Table, separator: str, path: Path) -> str:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerow(table.columns)
        writer.writerows(zip(*table.columns.values(), strict=True))
    return table.note
