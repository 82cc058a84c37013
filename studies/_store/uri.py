"""Keeps the keys that a URI may hold out of logs and messages."""

import re

_SECRET = re.compile("key|secret|token|password|^sig$", re.IGNORECASE)


def holds_keys(place: str) -> bool:
    return "://" in place and without_keys(place) != place


def without_keys(uri: str) -> str:
    """Keys may stand before the @ or in the query."""
    place, _, query = uri.partition("?")
    kept = "&".join(item for item in query.split("&") if not _SECRET.search(item.partition("=")[0]))
    place = re.sub(r"(?<=://)[^/@]*:[^@]*@", "", place)
    return f"{place}?{kept}" if kept else place
