"""The study folder: what it holds, who may write to it, and when it may be taken up again."""

import json
import resource
import subprocess
import threading

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gearstudy.studies import load, resume
from gearstudy.studies._run.point_set import PointSet
from gearstudy.studies._store.folder import open_folder
from gearstudy.studies._store.parts import PartWriter
from gearstudy.studies._store.schema import arrow_schema, conform
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import find_source
from tests.support import GEARSTUDY, gearstudy, row_count, rows, write

QUIET = {"workers": 0, "report": False, "progress": False}
STUDY = {
    "task": "root-stress",
    "inputs": {"module": 2.54},
    "vary": {"teeth": {"from": 18, "to": 30}, "tool_radius": [0.2, 0.3]},
    "search": {"trials": 6},
    "goal": {"minimize": ["tension"]},
}


def test_a_growing_part_opens_in_every_reader_at_every_moment(tmp_path):
    plan = resolve(find_source(STUDY)).plan
    carried = arrow_schema(column for column in plan.columns if column.name not in plan.fixed)

    def grow():
        for start in range(0, 300, 100):
            writer = PartWriter(open_folder(tmp_path), plan)
            for point in range(start, start + 100):
                batch = pa.record_batch({"point": [point], "tension": [point / 2]})
                writer.append([conform(batch, carried)])
                sizes.add((tmp_path / "results/part-000000.parquet").stat().st_size)
                started.set()

    readers = [
        lambda: pd.read_parquet(tmp_path / "results")["tension"].tolist(),
        lambda: pl.read_parquet(tmp_path / "results")["tension"].to_list(),
        lambda: [t for (t,) in duckdb.sql(f"select tension from '{tmp_path}/results/*.parquet'").fetchall()],
    ]
    sizes, started, thread = set(), threading.Event(), threading.Thread(target=grow)
    thread.start()
    assert started.wait(60)
    alive = True
    while alive:
        alive = thread.is_alive()
        for read in readers:
            tensions = read()
            assert len(set(tensions)) == len(tensions) > 0 and set(tensions) <= {p / 2 for p in range(300)}
    assert sorted(tensions) == [point / 2 for point in range(300)]
    parts = sorted((tmp_path / "results").iterdir())
    assert [(part.name, pq.read_metadata(part).num_row_groups) for part in parts] == [
        ("part-000000.parquet", 256),
        ("part-000001.parquet", 44),
    ]
    assert pq.read_table(tmp_path / "results")["module"].to_pylist() == [2.54] * 300
    # A reader may have taken any earlier size, and the room for that must stay in proportion.
    content = parts[0].read_bytes()
    for size in sizes:
        assert pq.read_table(pa.BufferReader(content[:size]), columns=["point"])["point"][0].as_py() == 0
    assert len(sizes) < 12 and len(content) < 12 * pq.read_metadata(parts[0]).serialized_size


def test_a_part_may_outgrow_the_writers_buffers(run_here, monkeypatch):
    study = {"task": lambda x: {"y": [x] * 50}, "vary": {"x": {"from": 0, "to": 1, "count": 300}}}
    expected = rows(run_here(study).folder)
    monkeypatch.setattr("gearstudy.studies._store.parts._BUFFER_BYTES", 2)
    assert rows(run_here(study).folder) == expected


def test_point_set_agrees_with_a_set(monkeypatch):
    monkeypatch.setattr("gearstudy.studies._run.point_set._PAGE", 6)
    rng = np.random.default_rng(0)
    for _ in range(100):
        points, plain = PointSet(), set()
        for _ in range(12):
            start = rng.integers(60)
            some = (
                np.arange(start, start + 8)[rng.random(8) < 0.8]
                if rng.random() < 0.8
                else rng.integers(60, size=4)
            )
            points.add(some)
            plain.update(some.tolist())
            assert [p for gap in points.missing(64) for p in gap] == sorted(set(range(64)) - plain)
            assert [p for p in range(70) if p in points] == sorted(plain)
            assert points.first_missing == min(set(range(70)) - plain)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"seed": 1}, "seed was 0, and is now 1"),
        ({"inputs": {"module": 3}}, r"\[inputs\] module was 2.54, and is now 3"),
        ({"inputs": {"module": 2.54, "load": 5}}, r"\[inputs\] load was 1000.0, and is now 5"),
        ({"vary": {"teeth": {"from": 18, "to": 31}, "tool_radius": [0.2, 0.3]}}, r"\[vary\] teeth"),
        ({"vary": {"tool_radius": [0.2, 0.3], "teeth": {"from": 18, "to": 30}}}, "in order"),
        ({"search": {"trials": 6, "parallel": 2}}, "parallel"),
        ({"goal": {"maximize": ["tension"]}}, "maximize tension"),
        ({"baseline": {}}, "baseline"),
    ],
)
def test_another_study_is_refused_with_the_difference(tmp_path, run_here, change, named):
    run_here(STUDY, tmp_path / "out")
    before = {path: path.read_bytes() for path in (tmp_path / "out").rglob("[!.]*.*")}
    with pytest.raises(ValueError, match=named):
        run_here(STUDY | change, tmp_path / "out")
    assert {path: path.read_bytes() for path in (tmp_path / "out").rglob("[!.]*.*")} == before


def test_the_same_study_goes_on_however_it_is_spelt(tmp_path, run_here):
    out = tmp_path / "out"
    first = run_here(STUDY, out).table
    respelt = STUDY | {"inputs": {"module": "10 DP", "load": 1000}, "run": {"timeout": 60}}
    assert run_here(respelt, out, trials=9).table.slice(0, 6) == first
    assert resume(out, trials=12, **QUIET).table["point"].to_pylist() == list(range(12))
    assert run_here(STUDY, out).table.num_rows == run_here(out / "study.toml", out).table.num_rows == 12
    with pytest.raises(ValueError, match="present 12"):
        resume(out, trials=5, **QUIET)


def test_edits_inside_the_folder_are_refused(tmp_path, run_here):
    out = tmp_path / "out"
    text = 'task = "root-stress"\nseed = 1 # mine\nsweep.table = "gears.csv"\n'
    study = write(tmp_path, gears_csv="teeth\n20\n", study_toml=text)
    run_here(study, out)
    assert (out / "study.toml").read_text() == text
    write(tmp_path, gears_csv="teeth\n21\n")
    with pytest.raises(ValueError, match=r"gears\.csv"):
        run_here(study, out)
    write(out, study_toml=text.replace("1", "2"))
    with pytest.raises(ValueError, match="seed was 1, and is now 2"):
        resume(out, **QUIET)
    write(out, study_toml=text, gears_csv="teeth\n21\n")
    with pytest.raises(ValueError, match=r"gears\.csv was changed"):
        resume(out, **QUIET)


def test_a_new_revision_of_a_built_in_task_must_be_accepted(tmp_path, run_here):
    run_here(STUDY, tmp_path / "out")
    manifest = json.loads((tmp_path / "out/manifest.json").read_text())
    manifest["plan"]["task"]["revision"] = 0
    (tmp_path / "out/manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(ValueError, match="was revision 0"):
        resume(tmp_path / "out", **QUIET)
    assert resume(tmp_path / "out", accept_change=True, trials=7, **QUIET).table.num_rows == 7


def test_a_folder_that_is_no_study_is_left_alone(tmp_path, run_here):
    notes = write(tmp_path / "mine", study_toml="precious")
    for out, cause in ((notes.parent, "holds other files"), (notes, "cannot be a study folder")):
        with pytest.raises(ValueError, match=cause):
            run_here(STUDY, out)
    with pytest.raises(ValueError, match="not a study folder"):
        resume(tmp_path / "absent", **QUIET)
    assert [path.name for path in tmp_path.rglob("*")] == ["mine", "study.toml"]
    for content, cause in (('{"format": 99}', "Upgrade"), ("{", "damaged"), ("[]", "damaged")):
        with pytest.raises(ValueError, match=cause):
            load(write(tmp_path / "odd", manifest_json=content).parent)


def test_a_design_proposed_twice_is_computed_once(tmp_path, run_here):
    calls = []

    def model(n, kind):
        calls.append((n, kind))
        return {"y": n + len(kind)}

    study = {"task": model, "vary": {"n": [1, 2, 3], "kind": ["a", "bb"]}, "goal": {"minimize": "y"}}
    run_here(study | {"search": {"trials": 20}}, tmp_path / "out")
    found = resume(tmp_path / "out", task=model, trials=40, **QUIET).table.to_pydict()
    assert len(calls) == len(set(calls)) == 6 and found["point"] == list(range(40))
    assert found["y"] == [n + len(kind) for n, kind in zip(found["n"], found["kind"], strict=True)]


def test_retry_failed_replaces_rows_and_leaves_the_journal_alone(tmp_path, run_here):
    def model(x):
        if x > 0.5 and not (tmp_path / "licence").exists():
            raise OSError("no licence")
        return {"y": x}

    out = tmp_path / "out"
    vary = {"x": {"from": 0, "to": 1}}
    before = run_here(
        {"task": model, "vary": vary, "search": {"trials": 30}, "goal": {"maximize": "y"}}, out
    ).table
    journal = (out / "optuna.log").read_bytes()
    (tmp_path / "licence").touch()
    after = resume(out, task=model, retry_failed=True, **QUIET).table
    assert "failed" in before["status"].to_pylist() and after["y"] == after["x"] == before["x"]
    assert (out / "optuna.log").read_bytes() == journal


def test_a_full_disk_gives_a_clear_error_and_a_folder_that_resumes(tmp_path):
    study = write(
        tmp_path,
        model_py="""
            import time
            import numpy as np

            def f(x):
                time.sleep(0.04)
                return {"noise": np.random.default_rng(x).random(1000)}
        """,
        study_toml='task = "model.py:f"\nvary.x = { from = 1, to = 70, step = 1 }',
    )

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    out, options = tmp_path / "out", ["--workers", "0", "--no-report"]
    done = subprocess.run(
        [*GEARSTUDY, "run", study, "--out", out, *options],
        preexec_fn=little_room,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and "disk is full" in done.stderr and "Traceback" not in done.stderr
    assert 0 < row_count(out) < 70 and not list(out.glob(".staging*"))
    gearstudy("resume", out, *options)
    assert [row["noise"] for row in rows(out)] == [
        np.random.default_rng(x).random(1000).tolist() for x in range(1, 71)
    ]
