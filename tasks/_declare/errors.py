"""The two ways in which inputs can be wrong."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """A user's mistake. The message names the cause and the remedy, and needs no traceback."""


class InvalidDesign(InputError):
    """The design cannot exist. In a study it becomes an `invalid` row and the run goes on.

    A `@vectorized` task passes `where`, one boolean for each design, to name the designs that it means.
    """

    def __init__(self, cause: str = "The design cannot exist.", *, where: Any = None) -> None:
        super().__init__(cause)
        self.where = where


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that was probably meant: one a slip away, one that holds this word, or a like one."""
    written = name.lower()[:200]
    by_lower = {candidate.lower(): candidate for candidate in known}
    holding = [candidate for candidate in by_lower if written in re.split(r"[-_ .]", candidate)]
    # A few shared letters are no likeness ("bore", "torque"), unless the two also begin alike.
    alike = [candidate for candidate in by_lower if candidate[:1] == written[:1]]
    matches = (
        get_close_matches(written, by_lower, n=1, cutoff=0.75)
        or holding
        or get_close_matches(written, alike, n=1, cutoff=0.6)
    )
    return by_lower[matches[0]] if matches else None


def unknown_name(what: str, name: str, known: Iterable[str], place: str = "") -> InputError:
    names = list(known)
    guess = nearest(name, names)
    remedy = f"Did you mean {guess!r}?" if guess else f"Choose from: {', '.join(names) or '(none)'}."
    return InputError(f"Unknown {what} {name[:80]!r}{f' in {place}' if place else ''}. {remedy}")
