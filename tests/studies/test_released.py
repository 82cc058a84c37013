"""Folders that releases wrote, each stopped in mid-study, open and resume. They are never rewritten."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

from gearstudy.studies import load, resume, run
from gearstudy.studies._store.manifest import FORMAT
from tests.support import rows

RELEASED = Path(__file__).with_name("released")


def test_every_format_has_its_folders():
    assert sorted(path.name for path in RELEASED.iterdir()) == [f"format-{n + 1}" for n in range(FORMAT)]


@pytest.mark.parametrize("stored", sorted(RELEASED.glob("*/*")), ids=lambda p: f"{p.parent.name}-{p.name}")
def test_a_released_folder_resumes_to_the_rows_of_an_unbroken_run(tmp_path, monkeypatch, stored):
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

    # The folder keeps the defaults that it began with, so the unbroken run is given them too.
    study = tomllib.loads((stored / "study.toml").read_text())
    fixed = json.loads((stored / "manifest.json").read_text())["plan"]["fixed"]
    study["inputs"] = {name: value for name, value in fixed.items() if value is not None}
    monkeypatch.chdir(folder)
    run(study, tmp_path / "unbroken", workers=0, progress=False, report=False)
    unbroken = rows(tmp_path / "unbroken")
    if stored.name != "sweep":
        # Another processor wrote the folder, and NumPy's AVX-512 functions round the last digit otherwise.
        for row, expected in zip(after, unbroken, strict=True):
            reals = {name: pytest.approx(expected[name], rel=1e-12) for name in ("x", "y", "z", "curve")}
            assert row == expected | reals
        return
    # Today's task may have more columns, and other numbers than the rows that the release computed.
    released = {row["point"] for row in before}
    for row, expected in zip(after, unbroken, strict=True):
        names = ["teeth", "profile_shift", "face_width"] if row["point"] in released else row
        assert [row[name] for name in names] == [expected[name] for name in names]
