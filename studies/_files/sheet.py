"""A table's headers and cells, before they are given a meaning."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from gearstudy.studies._files.headers import Heading
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Floats


def pack(cells: Iterable[str]) -> str:
    """One or more cells as one text, each after a NUL: small in memory, and quick to search."""
    return "\0" + "\0".join(cells)


@dataclass(frozen=True)
class SheetColumn:
    """Trimmed cells, packed; or from Parquet `floats`, with NaN for empty. A label has no `heading`."""

    header: str
    heading: Heading | None
    packed: str = ""
    floats: Floats | None = None
    # From a workbook: `packed` with each cell that is a number written without a decimal mark.
    exact: str = ""

    def cells(self) -> list[str]:
        return self.packed.split("\0")[1:]

    def as_label(self) -> "SheetColumn":
        return replace(self, heading=None)


@dataclass(frozen=True)
class Sheet:
    """`lines` holds each row's line in a text file. `decimal_point` says that 1.234 is no thousand."""

    name: str
    columns: Sequence[SheetColumn]
    header_line: int | None = None
    lines: Sequence[int] | None = None
    decimal_point: bool = True
    # The sheet's name in its workbook, whose rows `lines` then counts.
    title: str | None = None

    def __post_init__(self) -> None:
        first: dict[str, str] = {}
        for column in self.columns:
            if column.heading is None or column.heading.tentative:
                continue
            if (name := column.heading.declared.name) in first:
                raise self.header_error(
                    f"{first[name]!r} and {column.header!r} both give {name}. Remove or rename one column."
                )
            first[name] = column.header

    @property
    def header_place(self) -> str:
        return self.name if self.header_line is None else f"{self.name}, {self._line(self.header_line)}"

    def header_error(self, cause: str) -> InputError:
        return InputError(f"{self.header_place}: {cause}")

    def place(self, column: SheetColumn, row: int) -> str:
        where = f"row {row + 1}" if self.lines is None else self._line(self.lines[row])
        return f"{self.name}, {where}, column {column.header[:80]!r}"

    def _line(self, number: int) -> str:
        return f"{'row' if self.title else 'line'} {number}"

    def error(self, column: SheetColumn, cell: str, cause: str) -> InputError:
        """An error at the first row that holds `cell`."""
        return InputError(f"{self.place(column, column.cells().index(cell))}: {cause}")
