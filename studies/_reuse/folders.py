"""The folders that `--reuse` names, and how a study remembers them for its resume."""

import logging
import os
from collections.abc import Sequence

from gearstudy.cluster._spelling import option
from gearstudy.studies._store.folder import Folder, open_folder
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import Manifest, read_manifest
from gearstudy.tasks._declare.errors import InputError

log = logging.getLogger("gearstudy")


def open_reused(places: Sequence[str | os.PathLike[str]], out: Folder) -> list[Folder]:
    """Each must be a study folder. Whether it has anything to give shows only later."""
    if not isinstance(places, Sequence) or not all(isinstance(place, str | os.PathLike) for place in places):
        raise InputError(f"{option('reuse')} takes a list of study folders, each a path or a URI.")
    folders: dict[str, Folder] = {}
    for place in places:
        try:
            folder = open_folder(place)
            read_manifest(folder)
        except InputError as error:
            raise InputError(f"{option('reuse')}: {error}") from None
        if lasting_name(folder) == lasting_name(out):
            log.warning(
                f"{option('reuse', str(folder))} is this run's own folder, so nothing is copied from it."
            )
        else:
            folders.setdefault(lasting_name(folder), folder)
    return list(folders.values())


def lasting_name(folder: Folder) -> str:
    """The same from any working folder, and without a bucket's keys."""
    path = local_path(folder)
    return str(path.resolve()) if path else str(folder).rstrip("/")


def remembered(manifest: Manifest) -> list[Folder]:
    folders = []
    for place in manifest.reuse:
        try:
            folders.append(open_folder(place))
        except InputError as error:
            log.warning(f"No row can be copied from {place}: {error}")
    return folders
