"""manifest.json: all that a study needs to be read and resumed."""

import json
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib import metadata
from typing import Any

from pydantic import TypeAdapter, ValidationError

from gearstudy.studies._store.folder import Folder
from gearstudy.studies._study.plan import Plan
from gearstudy.tasks._declare.errors import InputError

FORMAT = 1
MANIFEST = "manifest.json"
STUDY_FILE = "study.toml"
JOURNAL = "optuna.log"
REPORT = "report.html"
PROGRESS = "progress.json"
RESULTS = "results"


@dataclass(frozen=True)
class Manifest:
    """The content of manifest.json."""

    plan: Plan
    # What study.toml holds, so that an edit of it can be named.
    study: dict[str, Any]
    versions: dict[str, str]
    # The baseline's row, once it is evaluated.
    baseline: dict[str, Any] | None = None
    # Each change of task that `--accept-change` let through.
    changes: list[dict[str, Any]] = field(default_factory=list)
    # The folders of `--reuse`, which a resume goes on copying from.
    reuse: list[str] = field(default_factory=list)


def package_versions() -> dict[str, str]:
    packages = ("gearstudy", "numpy", "scipy", "scikit-fem", "pyarrow", "optuna", "cmaes", "ray")
    return {name: metadata.version(name) for name in packages}


def write_manifest(folder: Folder, manifest: Manifest) -> None:
    columns = [column.name for column in manifest.plan.columns]
    content = {"format": FORMAT, **asdict(manifest), "columns": columns}
    folder.write(MANIFEST, json.dumps(content, indent=1).encode())


def read_manifest(folder: Folder) -> Manifest:
    data = folder.read(MANIFEST)
    if data is None:
        raise InputError(
            f"{folder} is not a study folder: it has no {MANIFEST}. "
            "Give the folder that `gearstudy run` made, such as runs/NAME."
        )
    try:
        content = json.loads(data)
        if content["format"] > FORMAT:
            raise InputError(
                f"{folder} has format {content['format']}, and this gearstudy reads up to {FORMAT}. "
                "Upgrade gearstudy."
            )
        return _adapter().validate_python(content)
    except (json.JSONDecodeError, UnicodeDecodeError, ValidationError, KeyError, TypeError):
        raise InputError(
            f"{folder.path(MANIFEST)} is damaged. Restore it from a copy. {RESULTS}/ opens without it."
        ) from None


def read_progress(folder: Folder) -> dict[str, Any]:
    """What the driver last measured. A study can do without it."""
    try:
        stored = json.loads(folder.read(PROGRESS) or "{}")
        return {name: value for name, value in stored.items() if isinstance(value, int | float)}
    except (ValueError, AttributeError):
        return {}


@cache
def _adapter() -> TypeAdapter[Manifest]:
    return TypeAdapter(Manifest)
