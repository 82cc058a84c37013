"""Finds the values of a user's function that its own evaluations change: caches, logs and counters."""

import logging
import time
from collections.abc import Callable
from typing import Any

from gearstudy.studies._user_code.fingerprint import Fingerprint, changed_paths, show_path

# Looking takes at most this share of the time.
_SHARE = 0.01


class Mutations:
    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._before = Fingerprint(function).digests
        self._due = 0.0

    def find(self) -> tuple[str, ...]:
        """The paths that have changed."""
        start = time.monotonic()
        paths = changed_paths(self._before, Fingerprint(self._function).digests)
        self._due = start + (time.monotonic() - start) / _SHARE
        return tuple(paths)

    def find_if_due(self) -> tuple[str, ...]:
        return self.find() if time.monotonic() >= self._due else ()


def warn_of_unhashable(fingerprint: Fingerprint) -> None:
    if names := [f"{show_path(path)} ({kind})" for path, kind in fingerprint.unhashable.items()]:
        logging.getLogger("gearstudy").warning(
            f"The task's {', '.join(names[:6])} cannot be hashed, so a resume will not notice a change "
            "there. If that would change the results, run to a new folder."
        )
