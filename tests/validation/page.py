"""The validation page's tables, and the measures that several of them use."""

import re
from importlib import import_module
from pathlib import Path

import numpy as np

PAGE = Path(__file__).parents[2] / "docs/reference/validation.md"
TABLE = re.compile(r"^<!-- (?P<module>\w+)\.(?P<function>\w+) -->\n\n(?P<table>(?:\|.*\n)*)", re.MULTILINE)


def table_function(match):
    return getattr(import_module(f"tests.validation.{match['module']}"), match["function"])


def markdown(rows):
    """The first row is the header."""
    header, *body = rows
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [header, ["---"] * len(header), *body])


def error(found, expected):
    """The largest relative difference, of numbers or of arrays."""
    return float(np.max(np.abs(np.divide(found, expected) - 1)))


def percent(share, decimals=2):
    return f"{share:.{decimals}%}"


def median_and_worst(errors):
    return percent(np.median(errors)), percent(max(errors))
