"""A table's file as a sheet, whatever its format. The content decides that, not the name."""

from typing import TYPE_CHECKING

from gearstudy.studies._files.delimited import read_delimited
from gearstudy.studies._files.headers import Names
from gearstudy.studies._files.sheet import Sheet
from gearstudy.studies._files.sheet_names import split_sheet
from gearstudy.tasks._declare.errors import InputError

if TYPE_CHECKING:
    import pyarrow as pa

_PARQUET = b"PAR1"
_ZIP = b"PK\x03\x04"


def read_sheet(
    data: bytes, name: str, names: Names, title: str | None = None
) -> tuple[Sheet, "pa.Table | None"]:
    """The sheet, and the Parquet table if it is one. `title` picks a workbook's sheet."""
    if data.startswith(_ZIP):
        from gearstudy.studies._files.workbook import read_workbook

        return read_workbook(data, name, names, title), None
    if data.startswith(_PARQUET):
        from gearstudy.studies._files.parquet import parquet_sheet, read_parquet

        table = read_parquet(data, name)
        return parquet_sheet(table, name, names), table
    sheet = read_delimited(data, name, names)
    file, written = split_sheet(name)
    if written:
        raise InputError(f"{file} is text, whatever its name, and has no sheets. Leave #{written} out.")
    return sheet, None
