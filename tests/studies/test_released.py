"""Folders that releases wrote, each stopped in mid-study, open and resume. They are never rewritten."""

import shutil
from pathlib import Path

import pytest

from gearstudy.studies import load, resume
from gearstudy.studies._store.manifest import FORMAT
from tests.support import rows

RELEASED = Path(__file__).with_name("released")


def test_every_format_has_its_folders():
    assert sorted(path.name for path in RELEASED.iterdir()) == [f"format-{n + 1}" for n in range(FORMAT)]


@pytest.mark.parametrize("stored", sorted(RELEASED.glob("*/*")), ids=lambda p: f"{p.parent.name}-{p.name}")
def test_a_released_folder_opens_and_resumes(tmp_path, stored):
    folder, before = shutil.copytree(stored, tmp_path / "copy"), rows(stored)
    opened = load(folder)
    assert opened.table.drop_columns(["seconds", "worker"]).to_pylist() == before
    assert opened.best()["feasible"]
    # A built-in task's revision may have risen since.
    resume(folder, workers=0, progress=False, accept_change=stored.name == "sweep")
    after = rows(folder)
    assert [row["point"] for row in after] == list(range(12 if stored.name == "sweep" else 60))
    assert len(after) > len(before) and all(after[row["point"]] == row for row in before)
    assert not any(row["status"] == "failed" for row in after)
