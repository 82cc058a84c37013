"""What the commands print. Users' text is never taken for markup."""

import ctypes
import json
import math
import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from typing import Annotated, Any

from cyclopts import Parameter

from gearstudy.studies._formatting import escape_controls

Json = Annotated[bool, Parameter(name="--json", help="Print one JSON value and nothing else.")]


def print_line(text: str = "") -> None:
    print(escape_controls(text))


def print_stderr(text: str) -> None:
    """For what is not the command's result."""
    print(escape_controls(text), file=sys.stderr, flush=True)


def print_notes(notes: Sequence[str], *, as_json: bool = False) -> None:
    """After a result. Beside JSON they go to standard error."""
    if notes and not as_json:
        print_line()
    for note in notes:
        write = print_stderr if as_json else print_line
        write(f"Note: {note}")


def print_findings(findings: Iterable[str | Sequence[Sequence[str]]]) -> None:
    """Paragraphs and tables, with a blank line between them."""
    for index, finding in enumerate(filter(None, findings)):
        if index:
            print_line()
        if isinstance(finding, str):
            print_line(finding)
        else:
            print_table(finding)


@contextmanager
def stdout_to_stderr() -> Iterator[None]:
    """What a user's task prints, or a program that it starts, must not spoil the command's result."""
    sys.stdout.flush()
    result = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        ctypes.CDLL(None).fflush(None)
        os.dup2(result, 1)
        os.close(result)


def print_json(value: Any) -> None:
    print(json.dumps(_strict(value), allow_nan=False))


def print_table(rows: Iterable[Sequence[str]], indent: str = "  ") -> None:
    """Left-aligned columns. On a terminal, the last one wraps within its own width."""
    cells = [[" ".join(escape_controls(cell).splitlines()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for *first, last in cells:
        start = indent + "".join(cell.ljust(width + 2) for cell, width in zip(first, widths, strict=False))
        room = shutil.get_terminal_size().columns - len(start) - 1
        lines = textwrap.wrap(last, room) if sys.stdout.isatty() and room >= 24 else [last]
        print((start + f"\n{' ' * len(start)}".join(lines)).rstrip())


def _strict(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
