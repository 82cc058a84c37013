"""A study folder on a real S3 server, on loopback."""

import json
import subprocess
import sys
import time
import urllib.request

import pyarrow.parquet as pq
import pytest
from pyarrow import fs

from gearstudy.studies import load, resume
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store.folder import open_folder
from gearstudy.studies._store.lease import LEASE
from gearstudy.studies._store.uri import without_keys
from tests.support import free_port, gearstudy, listens, rows, started, wait_until, write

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
def s3():
    """pyarrow's own view of the server, which has the bucket `gears`."""
    port = free_port()
    command = [sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)]
    server = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    settings = {"ENDPOINT_URL": f"http://127.0.0.1:{port}", "REGION": "us-east-1"}
    try:
        with pytest.MonkeyPatch.context() as patch:
            for name, value in (settings | {"ACCESS_KEY_ID": "test", "SECRET_ACCESS_KEY": "test"}).items():
                patch.setenv(f"AWS_{name}", value)
            wait_until(lambda: listens(port), process=server)
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            opener.open(urllib.request.Request(f"http://127.0.0.1:{port}/gears", method="PUT")).close()
            yield fs.S3FileSystem(endpoint_override=f"127.0.0.1:{port}", scheme="http", region="us-east-1")
    finally:
        server.kill()
        server.wait()


def foreign_lease(uri, seconds):
    lease = {"token": "x", "driver": "process 1 on elsewhere", "pid": 1, "processes": "elsewhere"}
    open_folder(uri).write(LEASE, json.dumps(lease | {"expires": time.time() + seconds}).encode())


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
    stored = pq.read_table("gears/a search/results", filesystem=s3).sort_by("point")
    assert stored.drop_columns(["seconds", "worker"]).to_pylist() == rows(tmp_path / "local")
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
