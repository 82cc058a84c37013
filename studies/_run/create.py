"""Makes a study's folder."""

from contextlib import suppress

from gearstudy.cluster._spelling import option
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import (
    JOURNAL,
    MANIFEST,
    PROGRESS,
    STUDY_FILE,
    Manifest,
    package_versions,
    write_manifest,
)
from gearstudy.studies._store.reader import part_names
from gearstudy.studies._study.code import TaskCode
from gearstudy.studies._study.study import Study
from gearstudy.studies._user_code.data_files import make_executable
from gearstudy.studies._user_code.file_task import FileTask
from gearstudy.tasks._declare.errors import InputError

# Marks a folder whose first files are being written, so that a kill then does not leave it unusable.
_CREATING = ".creating"


def check_usable(folder: Folder) -> None:
    """A new study never writes among a user's own files."""
    names = folder.names()
    if names and MANIFEST not in names and folder.read(_CREATING) is None:
        raise InputError(
            f"{folder} holds other files ({names[0]}, ...), and no study. Give {option('out')} a new folder."
        )


def create(folder: Folder, study: Study) -> Manifest:
    folder.write(_CREATING, b"")
    for name, content in {**study.copies, STUDY_FILE: study.text}.items():
        folder.write(name, content)
    restore_modes(folder, study.code)
    manifest = Manifest(study.plan, study.definition, package_versions())
    write_manifest(folder, manifest)
    folder.delete(_CREATING)
    return manifest


def discard(folder: Folder, study: Study) -> None:
    """Takes back `create`, so that a mended study file can run to the same folder."""
    folder.write(_CREATING, b"")
    for name in (*part_names(folder), MANIFEST, JOURNAL, PROGRESS, STUDY_FILE, *study.copies):
        folder.delete(name)


def restore_modes(folder: Folder, code: TaskCode) -> None:
    """For whoever runs the copies by hand. A bucket has no modes, so the manifest holds them too."""
    if isinstance(code, FileTask) and (root := local_path(folder)):
        for name in code.executable:
            with suppress(OSError):
                make_executable(root / name)
