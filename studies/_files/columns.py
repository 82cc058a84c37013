"""A task's table input, such as a bearing table or measured points."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._files.formats import read_sheet
from gearstudy.studies._files.headers import Names
from gearstudy.studies._files.numbers import read_numbers
from gearstudy.studies._files.sheet import Sheet
from gearstudy.tasks._declare.errors import InputError, nearest
from gearstudy.tasks._declare.fields import Columns, Input, table_columns


def read_input_table(data: bytes, name: str, declared: Input) -> Columns:
    """The `declared` columns in their units. Any other column is ignored."""
    wanted = {c.name: Input(c.name, "text" if c.text else "real", c.unit) for c in declared.columns}
    sheet, _ = read_sheet(data, name, Names(wanted))
    found = {column.heading.declared.name: column for column in sheet.columns if column.heading}
    numbers = read_numbers(sheet, [column for key, column in found.items() if wanted[key].kind == "real"])
    columns: dict[str, NDArray[Any]] = {}
    for column in declared.columns:
        if column.name not in found:
            if column.required:
                raise _missing(sheet, column.name, declared)
            continue
        if column.text:
            cells = np.array(found[column.name].cells(), dtype=object)
            blank = (cells == "") & column.required
        else:
            cells = numbers[column.name].values
            blank = ~np.isfinite(cells)
            if blank.all() and not column.required:
                continue
        if blank.any():
            raise InputError(
                f"{sheet.place(found[column.name], int(blank.argmax()))}: "
                f"{'a value' if column.text else 'a finite number'} is needed. Give one, or delete the row."
            )
        columns[column.name] = cells
    try:
        return table_columns(declared, columns)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _missing(sheet: Sheet, name: str, declared: Input) -> InputError:
    guess = nearest(name, [column.header for column in sheet.columns if not column.heading])
    needed = ", ".join(column.name for column in declared.columns if column.required)
    hint = f" If it is {guess!r}, rename that." if guess else ""
    return sheet.header_error(f"there is no column {name!r}. {declared.name} needs: {needed}.{hint}")
