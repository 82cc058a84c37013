"""The two ways in which inputs can be wrong."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """A user's mistake. The message names the cause and the remedy, and needs no traceback."""


class InvalidDesign(InputError):
    """The design cannot exist. In a study it becomes an `invalid` row and the run goes on.

    A `@vectorized` task passes `where`, one flag for each design, to name the designs that it means.
    """

    def __init__(self, cause: str = "The design cannot exist.", *, where: Any = None) -> None:
        super().__init__(cause)
        self.where = where


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(name.lower()[:200], by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None


def unknown_name(what: str, name: str, known: Iterable[str], place: str = "") -> InputError:
    names = list(known)
    guess = nearest(name, names)
    remedy = f"Did you mean {guess!r}?" if guess else f"Choose from: {', '.join(names) or '(none)'}."
    return InputError(f"Unknown {what} {name[:80]!r}{f' in {place}' if place else ''}. {remedy}")
