"""A study folder on a real S3 server, on loopback."""

import json
import signal
import threading
import time

import pyarrow.parquet as pq
import pytest
from pyarrow import fs

from gearstudy.studies import load, resume
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store import lease
from gearstudy.studies._store.folder import open_folder
from gearstudy.studies._store.lease import LEASE
from gearstudy.studies._store.uri import without_keys
from tests.s3 import s3_server
from tests.support import gearstudy, rows, started, wait_until, write

MODEL = """
    import os, time

    def f(x):
        time.sleep(float(os.environ.get("PAUSE", 0)))
        return {"y": (x - 0.3) ** 2, "z": 1 - x}
"""
STUDY = """
    task = "model.py:f"
    vary.x = { from = 0, to = 1 }
    search = { trials = 120, sampler = "nsga2" }
    goal.minimize = ["y", "z"]
"""


@pytest.fixture(scope="module")
def server():
    with s3_server() as server, pytest.MonkeyPatch.context() as patch:
        for name, value in server.environment.items():
            patch.setenv(name, value)
        yield server


@pytest.fixture
def s3(server):
    """pyarrow's own view of the server, which has the bucket `gears`."""
    yield fs.S3FileSystem(endpoint_override=server.url, region="us-east-1")
    server.misbehave()


def stored_rows(s3, name):
    table = pq.read_table(f"gears/{name}/results", filesystem=s3).sort_by("point")
    return table.drop_columns(["seconds", "worker"]).to_pylist()


def foreign_lease(uri, seconds):
    holder = {"token": "x", "driver": "process 1 on elsewhere", "pid": 1, "processes": "elsewhere"}
    open_folder(uri).write(LEASE, json.dumps(holder | {"expires": time.time() + seconds}).encode())


def test_a_killed_search_resumes_and_answers_from_the_bucket_alone(s3, tmp_path, run_here):
    uri, options = "s3://gears/a search", ["--workers", 0, "--no-report"]
    study = write(tmp_path / "first", model_py=MODEL, study_toml=STUDY)
    local = run_here(study, tmp_path / "local")
    with started("run", study, "--out", uri, *options, log=tmp_path / "log", env={"PAUSE": "0.5"}) as driver:
        wait_until(lambda: open_folder(uri).names("results"), process=driver)
        assert f"process {driver.pid}" in gearstudy("resume", uri, *options, code=2).stderr
        assert json.loads(gearstudy("status", uri, "--json").stdout)["state"] == "running"
    for file in study.parent.iterdir():
        file.unlink()
    assert 0 < load(uri).table.num_rows < 120
    gearstudy("resume", uri, "--workers", 0, cwd=study.parent)
    assert list(study.parent.iterdir()) == []
    assert stored_rows(s3, "a search") == rows(tmp_path / "local")
    assert json.loads(gearstudy("best", uri, "--json").stdout)["point"] == local.best()["point"]
    front = json.loads(gearstudy("pareto", uri, "--json").stdout)
    assert [row["point"] for row in front] == local.pareto()["point"].to_pylist()
    s3.delete_file("gears/a search/report.html")
    gearstudy("report", uri)
    assert s3.get_file_info("gears/a search/report.html").size > 100_000


def test_the_lease_of_a_silent_driver_elsewhere_is_waited_out(s3, tmp_path, run_here):
    uri = "s3://gears/silent"
    run_here(write(tmp_path, model_py=MODEL, study_toml=STUDY), uri, trials=10)
    foreign_lease(uri, 3)
    expires = json.loads(open_folder(uri).read(LEASE))["expires"]
    assert resume(uri, trials=20, workers=0, report=False, progress=False).table.num_rows == 20
    assert time.time() > expires and open_folder(uri).read(LEASE) is None


def test_a_driver_whose_lease_is_taken_stops_writing(s3):
    folder = open_folder("s3://gears/taken")
    with pytest.raises(StudyFailed, match="process 1 on elsewhere took it over"), folder.locked():

        def write_on():
            foreign_lease("s3://gears/taken", 30)
            folder.write("note", b"")

        wait_until(write_on, 30)
    assert json.loads(folder.read(LEASE))["token"] == "x"


@pytest.mark.parametrize(
    ("option", "name", "number"),
    [(["--trials", 30], "manifest.json", signal.SIGTERM), (["--retry-failed"], "part-", signal.SIGINT)],
)
def test_a_signal_during_an_upload_leaves_the_object_whole(
    s3, server, tmp_path, run_here, option, name, number
):
    uri = f"s3://gears/signal-{number}"
    model = "def f(x):\n    assert x < 0.7\n    return {'y': x, 'z': 1 - x}"
    before = run_here(write(tmp_path, model_py=model, study_toml=STUDY), uri, trials=20).table
    with started("resume", uri, *option, "--workers", 0, log=tmp_path / "log") as driver:
        server.misbehave(signal=[driver.pid, number, name])
        assert driver.wait(120) == 130, (tmp_path / "log").read_text()
    after = load(uri).table
    assert after["status"].to_pylist().count("ok") == before["status"].to_pylist().count("ok") > 0


@pytest.mark.parametrize(("size", "part"), [(100, 1), (11_000_000, 1), (11_000_000, 2)])
def test_an_upload_that_fails_half_way_leaves_the_old_object(s3, server, size, part):
    folder = open_folder("s3://gears/half")
    folder.write("note", b"old")
    server.misbehave(refusing=f"partNumber={part}")
    with pytest.raises(StudyFailed, match="note cannot be written"):
        folder.write("note", bytes(size))
    assert folder.read("note") == b"old"


def test_a_study_rides_out_an_outage_that_outlasts_its_lease(s3, server, tmp_path, run_here, monkeypatch):
    monkeypatch.setattr(lease, "LEASE_SECONDS", 8.0)
    monkeypatch.setattr(lease, "_MARGIN_SECONDS", 2.0)
    recovery, calls = threading.Timer(9, server.misbehave), []

    def model(x):
        calls.append(x)
        if len(calls) == 10:
            server.misbehave(down=True)
            recovery.start()
        return {"y": x * x}

    study = {"task": model, "vary": {"x": {"from": 0, "to": 1}}, "search": {"trials": 30}}
    run_here(study | {"goal": {"minimize": "y"}}, "s3://gears/outage")
    assert recovery.finished.is_set() and len(calls) == 30
    assert [(row["x"], row["y"]) for row in stored_rows(s3, "outage")] == [(x, x * x) for x in calls]


def test_a_signal_ends_the_wait_for_a_store(s3, server, tmp_path):
    uri, log = "s3://gears/impatient", tmp_path / "log"
    study = write(tmp_path, model_py=MODEL, study_toml=STUDY)
    with started("run", study, "--out", uri, "--workers", 0, log=log, env={"PAUSE": "0.5"}) as driver:
        wait_until(lambda: open_folder(uri).names("results"), process=driver)
        server.misbehave(down=True)
        wait_until(lambda: "Trying again for up to 15 min" in log.read_text(), process=driver)
        driver.terminate()
        assert driver.wait(120) == 1
    assert "What was written before is intact" in log.read_text() and "Traceback" not in log.read_text()


def test_a_bucket_that_is_not_there_is_named_without_its_keys(s3):
    said = gearstudy("run", "root-fillet", "--out", "s3://test:hush@missing/x", "--workers", 0, code=2).stderr
    assert "s3://missing/x" in said and "bucket" in said and "hush" not in said


@pytest.mark.parametrize(
    ("uri", "shown"),
    [
        ("s3://id:se/cret@bucket/a?region=x", "s3://bucket/a?region=x"),
        ("s3://bucket/a?access_key=id&secret_key=hush&scheme=http", "s3://bucket/a?scheme=http"),
        ("s3://bucket/at@10:30", "s3://bucket/at@10:30"),
        ("abfs://container@account/a", "abfs://container@account/a"),
    ],
)
def test_keys_are_taken_out_of_a_uri(uri, shown):
    assert without_keys(uri) == shown
