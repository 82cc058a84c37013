"""Notes: sentences that warn or inform a person of one design, beside its numbers.

A note is a function of the design and of the study's baseline, which may be None:

    def moved(design: Values, baseline: Values | None) -> str | None:
        if baseline and design.center_distance != baseline.center_distance:
            return f"The centre distance moves to {design.center_distance:.6g} mm."
        return None

A study may not have stored every value. A note that asks for a missing one is skipped.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any


class NotStored(AttributeError):
    """An older release wrote the row, or `[run] keep` left the column out."""


class Values:
    """The inputs and outputs of one valid design, as attributes: plain Python values, or None if unset."""

    def __init__(self, values: Mapping[str, Any], defaults: Collection[str] = ()) -> None:
        self._values = values
        self._defaults = defaults

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise NotStored(name)
        return self._values[name]

    def assumed(self, name: str) -> bool:
        """Whether the user left this input to its default."""
        return name in self._defaults


Note = Callable[[Values, Values | None], str | None]


def write_notes(notes: Iterable[Note], design: Values, baseline: Values | None = None) -> list[str]:
    sentences = []
    for note in notes:
        with suppress(NotStored):
            if sentence := note(design, baseline):
                sentences.append(sentence)
    return sentences
