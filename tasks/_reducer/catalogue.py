"""Bearing sizes and ratings by family and bore, from the built-in table or a user's own.

`bearings.csv` holds ISO 15 sizes with the basic dynamic load ratings of NSK's catalogue *Rolling Bearings*
(CAT. No. E1102e): deep-groove series 60, 62 and 63, and cylindrical series NU10, NU2..E and NU3..E.
"""

import csv
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Column, Columns, Floats

FAMILIES = ("ball_100", "ball_200", "ball_300", "roller_100", "roller_200", "roller_300")
COLUMNS = (
    Column("family", text=True),
    Column("designation", text=True, required=False),
    Column("bore", "mm"),
    Column("outside_diameter", "mm"),
    Column("width", "mm"),
    Column("dynamic_rating", "N"),
)
_NUMBERS = [column.name for column in COLUMNS if not column.text]


@dataclass
class Bearings:
    """In mm and N: the rows of a family by rising bore, or the bearings that designs take from it."""

    bore: Floats
    outside_diameter: Floats
    width: Floats
    dynamic_rating: Floats

    def at(self, bore: Floats) -> "Bearings":
        """Linear between the listed bores. The caller rejects bores beyond them."""
        listed = (self.outside_diameter, self.width, self.dynamic_rating)
        return Bearings(bore, *(np.interp(bore, self.bore, column) for column in listed))


def family(table: Columns | None, name: str) -> Bearings:
    """The family's rows, which are none if the table lacks it. No table means the built-in one."""
    if table is None:
        return _built_in(name)
    rows = np.flatnonzero([_family_named(cell) == name for cell in table["family"].tolist()])
    rows = rows[np.argsort(table["bore"][rows])]
    return Bearings(*(table[column][rows] for column in _NUMBERS))


def check_table(table: Columns) -> None:
    if not any(len(family(table, name).bore) for name in FAMILIES):
        raise InvalidDesign(f"bearing_table has no row of a known family. Use: {', '.join(FAMILIES)}.")


def fault_in(table: Columns | None, name: str) -> str | None:
    """What is wrong with the family's rows, if anything. It matters only to designs that choose it."""
    if table is None:
        return None
    rows = family(table, name)
    faults = {f"has a {column} of 0 or less": getattr(rows, column) <= 0 for column in _NUMBERS}
    faults["has an outside_diameter no larger than its bore"] = rows.outside_diameter <= rows.bore
    faults["repeats the bore of another"] = np.diff(rows.bore, prepend=np.nan) == 0
    for fault, where in faults.items():
        if where.any():
            return (
                f"In bearing_table, the {name} row with a bore of {rows.bore[where][0]:g} mm {fault}. "
                "Correct or remove that row."
            )
    return None


@lru_cache(maxsize=256)
def _family_named(cell: str) -> str:
    """Reads "Ball 200", "ball-200" and "BALL200" as ball_200."""
    return "_".join(re.findall(r"\d+|[^\d\s_-]+", cell.lower()))


@cache
def _built_in(name: str) -> Bearings:
    with Path(__file__).with_name("bearings.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    columns = {c.name: np.array([row[c.name] for row in rows], str if c.text else float) for c in COLUMNS}
    return family(columns, name)
