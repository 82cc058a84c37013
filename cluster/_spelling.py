"""Options in messages, spelt as the reader gave them: `--workers 0` in a command, `workers=0` in Python."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager

# Not a context variable, as the driver's threads write messages too.
_in_command = False


@contextmanager
def spelling_flags() -> Iterator[None]:
    """The command line runs inside this."""
    global _in_command
    before = _in_command
    _in_command = True
    try:
        yield
    finally:
        _in_command = before


def in_command() -> bool:
    return _in_command


def option(name: str, value: object = None) -> str:
    """`name` is the Python argument's. A `value` of True is a flag that takes none."""
    if not _in_command:
        return f"`{name}`" if value is None else f"{name}={value!r}"
    flag = "--" + name.replace("_", "-")
    if value is None or value is True:
        return flag
    text = str(value)
    # A constraint holds single quotes, and reads best between double ones.
    return (
        f'{flag} "{text}"' if "'" in text and not set(text) & set('"$`\\') else f"{flag} {shlex.quote(text)}"
    )
