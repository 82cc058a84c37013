"""Rides out an object store's outage: a request that fails is made again, ever less often."""

import logging
import math
import random
import re
import time
from collections.abc import Callable
from typing import TypeVar

DRIVER_SECONDS = 900.0
_READER_SECONDS = 60.0
_AFTER_STOP_SECONDS = 5.0
_FIRST_PAUSE_SECONDS = 0.25
_LONGEST_PAUSE_SECONDS = 10.0

# Arrow gives the store's answer only as text.
_REFUSED = re.compile(
    "ACCESS_DENIED|NO_SUCH_BUCKET|INVALID_ACCESS_KEY_ID|SIGNATURE_DOES_NOT_MATCH|HTTP status 40[13]"
)
_BUSY = re.compile("SERVICE_UNAVAILABLE|SLOW_DOWN|INTERNAL_FAILURE|THROTTLING|HTTP status (5..|429)")

log = logging.getLogger("gearstudy")
T = TypeVar("T")


class Retries:
    """Repeats the requests to one store, each for up to `seconds`."""

    def __init__(self, place: str) -> None:
        self.seconds = _READER_SECONDS
        self._place = place
        self._has_answered = False
        self._warned = False
        self._stop_at = math.inf

    def stop_soon(self) -> None:
        self._stop_at = min(self._stop_at, time.monotonic() + _AFTER_STOP_SECONDS)

    def call(self, request: Callable[[], T]) -> T:
        """Raises the last OSError if the store refuses the request, or stays away for too long."""
        deadline, pause = time.monotonic() + self.seconds, _FIRST_PAUSE_SECONDS
        while True:
            try:
                result = request()
            except OSError as error:
                if not self._may_pass(error) or time.monotonic() >= min(deadline, self._stop_at):
                    raise
                if not self._warned:
                    self._warned = True
                    log.warning(
                        f"{self._place} does not answer: {str(error).rstrip('. ')}. "
                        f"Trying again for up to {self.seconds / 60:g} min."
                    )
            else:
                self._has_answered = True
                if self._warned and pause > _FIRST_PAUSE_SECONDS:
                    self._warned = False
                    log.warning(f"{self._place} answers again.")
                return result
            # At random, so that many studies do not all return at once.
            wake = min(time.monotonic() + pause * random.Random().uniform(0.5, 1), deadline)
            while time.monotonic() < min(wake, self._stop_at):
                time.sleep(0.05)
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    def _may_pass(self, error: OSError) -> bool:
        if isinstance(error, FileNotFoundError | PermissionError) or _REFUSED.search(str(error)):
            return False
        # Silence from a store that has never answered is most likely a wrong endpoint.
        return self._has_answered or bool(_BUSY.search(str(error)))
