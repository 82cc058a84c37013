"""A table's name may pick a sheet of a workbook: "gears.xlsx#Pinions"."""

import re

_WITH_SHEET = re.compile(r"(.+?\.xls[xm])#(.+)", re.IGNORECASE | re.DOTALL)


def split_sheet(name: str) -> tuple[str, str | None]:
    found = _WITH_SHEET.fullmatch(name)
    return (found[1], found[2]) if found else (name, None)


def file_of(name: str) -> str:
    return split_sheet(name)[0]


def with_sheet(file: str, sheet: str | None) -> str:
    return f"{file}#{sheet}" if sheet else file
