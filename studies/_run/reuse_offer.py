"""The command that a refusal offers: the changed study, run to a new folder with the old one's rows."""

import shlex
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from gearstudy.cluster._spelling import in_command, option
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.local import local_path


def reuse_offer(folder: Folder, study: str, settings: Sequence[str] = (), trials: int | None = None) -> str:
    out = _free_name(folder)
    if not in_command():
        return f"run(study, out={out!r}, reuse=[{str(folder)!r}])"
    words = ["gearstudy run", shlex.quote(study), *(option("set", setting) for setting in settings)]
    if trials is not None:
        words.append(option("trials", trials))
    return " ".join([*words, option("out", out), option("reuse", folder)])


def _free_name(folder: Folder) -> str:
    """runs/pinion-2, or -3 if that is taken. In a bucket it is not checked."""
    if local_path(folder) is None:
        place, mark, query = str(folder).partition("?")
        return f"{place.rstrip('/')}-2{mark}{query}"
    path = Path(str(folder))
    stem = path.resolve() if path.name in ("", "..") else path
    return next(name for number in count(2) if not Path(name := f"{stem}-{number}").exists())
