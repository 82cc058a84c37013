"""From a path to bytes, text or a study file's contents."""

import logging
import stat
from pathlib import Path
from typing import Any

from gearstudy.studies._files.encodings import decode_bytes
from gearstudy.studies._files.toml import parse_toml
from gearstudy.tasks._declare.errors import InputError

STUDY_FILE_LIMIT = 2_000_000
TABLE_LIMIT = 500_000_000

_log = logging.getLogger("gearstudy")


def read_bytes(path: Path, limit: int) -> bytes:
    """The contents of a regular file of at most `limit` bytes."""
    try:
        # Looked at before it is opened, as opening a pipe waits for a writer.
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path} is a folder. Name a file in it.")
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path} is a pipe or a device. Save its contents to a file, and name that.")
        if status.st_size <= limit:
            with path.open("rb") as file:
                if len(data := file.read(limit + 1)) <= limit:
                    return data
    except (FileNotFoundError, NotADirectoryError):
        remedy = "Write / between folders." if "\\" in path.name else "Check its name and its folder."
        raise InputError(f"{path} does not exist. {remedy}") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"{str(path)[:300]} cannot be read: {cause}. Check its name and permissions, "
            "and close any program that holds it."
        ) from None
    raise InputError(
        f"{path} is over the limit of {limit / 1e6:g} MB. Check that it is the right file, or split it."
    )


def decode(data: bytes, name: str) -> str:
    """The text, with "\\n" between lines. Warns if a code page had to be guessed."""
    text, doubt = decode_bytes(data, name)
    if doubt:
        _log.warning(doubt)
    return text


def read_toml(data: bytes, name: str, doubts: dict[str, str] | None = None) -> dict[str, Any]:
    text, doubt = decode_bytes(data, name)
    contents = parse_toml(text, name, doubts)
    # The code page of a comment does not matter.
    if doubt and not repr(contents).isascii():
        _log.warning(doubt)
    return contents
