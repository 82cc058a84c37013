"""A folder on a cluster's file system: `flock` may be local to a node, and a file handle may go stale."""

import errno
import fcntl
import io
import json
import os
import shutil
import time
from pathlib import Path

import pyarrow as pa
import pytest

from gearstudy.studies import load, resume
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._store import lease, reader
from gearstudy.studies._store.disk import DiskFolder
from gearstudy.studies._store.folder import open_folder
from gearstudy.studies._store.manifest import read_manifest
from gearstudy.studies._store.reader import Rows
from tests.support import gearstudy, row_count, rows, started, wait_until, write

QUIET = {"workers": 0, "report": False, "progress": False}
MODEL = """
    import os, time

    def f(x):
        time.sleep(float(os.environ.get("PAUSE", 0)))
        return {"y": x * x}
"""
STUDY = 'task = "model.py:f"\nvary.x = { from = 1, to = 500, step = 1 }'


def lease_from_another_node(folder, seconds):
    holder = {"token": "x", "driver": "process 1 on node7", "pid": 1, "processes": "n7", "machine": "n7"}
    (folder / ".lease").write_text(json.dumps(holder | {"expires": time.time() + seconds}))


def test_a_driver_is_seen_without_its_flock_and_delays_nobody_once_dead(tmp_path):
    study, out = write(tmp_path, model_py=MODEL, study_toml=STUDY), tmp_path / "out"
    with started(
        "run", study, "--out", out, "--workers", 0, log=tmp_path / "log", env={"PAUSE": "1"}
    ) as driver:
        wait_until(lambda: row_count(out), process=driver)
        # A new file has a lock of its own, as the same file has on another node.
        (out / ".lock").unlink()
        assert json.loads(gearstudy("status", out, "--json").stdout)["state"] == "running"
        with pytest.raises(ValueError, match=f"in use: another driver .process {driver.pid} "):
            resume(out, **QUIET)
        copy = shutil.copytree(out, tmp_path / "copy", ignore=shutil.ignore_patterns(".staging-*"))
        assert not open_folder(copy).is_live()
        driver.kill()
        os.waitid(os.P_PID, driver.pid, os.WEXITED | os.WNOWAIT)
        assert (out / ".lease").exists() and not open_folder(out).is_live()
    assert resume(out, **QUIET).table.num_rows == 500 and not (out / ".lease").exists()


def test_a_silent_driver_on_another_node_is_live_until_its_lease_runs_out(tmp_path):
    folder = open_folder(tmp_path)
    lease_from_another_node(tmp_path, 30)
    assert folder.is_live()
    lease_from_another_node(tmp_path, 1)
    expires = json.loads((tmp_path / ".lease").read_text())["expires"]
    with folder.locked():
        assert time.time() > expires


def test_a_driver_writes_nothing_once_another_node_has_taken_over(tmp_path, monkeypatch):
    monkeypatch.setattr(lease, "_RENEW_SECONDS", 600)
    folder = open_folder(tmp_path)
    with pytest.raises(StudyFailed, match="process 1 on node7 took it over"), folder.locked():
        lease_from_another_node(tmp_path, 30)
        folder.write("note", b"")
    assert folder.names() == [] and "node7" in (tmp_path / ".lease").read_text()


def test_a_lapsed_lease_is_taken_again_only_if_it_is_still_there(tmp_path, monkeypatch):
    monkeypatch.setattr(lease, "_RENEW_SECONDS", 600)
    folder, clock = open_folder(tmp_path), time.time
    with folder.locked():
        monkeypatch.setattr(time, "time", lambda: clock() + 100)
        folder.write("first", b"")
        monkeypatch.setattr(time, "time", lambda: clock() + 200)
        (tmp_path / ".lease").unlink()  # Another driver has come and gone.
        with pytest.raises(StudyFailed, match="another driver may have written"):
            folder.write("second", b"")
    assert folder.names() == ["first"]


@pytest.mark.parametrize("content", [b"", b"\0\0", b"[]", b'{"token": 1}', b"\xff"])
def test_a_damaged_lease_is_not_in_the_way(tmp_path, content):
    (tmp_path / ".lease").write_bytes(content)
    with open_folder(tmp_path).locked():
        assert json.loads((tmp_path / ".lease").read_text())["pid"] == os.getpid()


def test_a_file_system_without_flock_is_guarded_by_the_lease(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS))

    monkeypatch.setattr(fcntl, "flock", unsupported)
    with open_folder(tmp_path).locked():
        assert open_folder(tmp_path).is_live()
    assert not open_folder(tmp_path).is_live()


class GoesStale(io.FileIO):
    """Fails as on NFS, after `reads` reads."""

    reads = 0

    def read(self, *size):
        self.reads -= 1
        if self.reads < 0:
            raise OSError(errno.ESTALE, os.strerror(errno.ESTALE))
        return super().read(*size)


@pytest.mark.parametrize("reads", [0, 1, 2, 3, 5])
def test_a_part_whose_handle_goes_stale_is_read_again(tmp_path, run_here, monkeypatch, reads):
    out = tmp_path / "out"
    run_here(write(tmp_path, model_py=MODEL, study_toml=STUDY), out)
    expected, read_bytes, failures = rows(out), Path.read_bytes, iter([True, False] * 1000)

    def stale_every_other_time(path):
        if path.is_relative_to(out) and next(failures):
            raise OSError(errno.ESTALE, os.strerror(errno.ESTALE))
        return read_bytes(path)

    monkeypatch.setattr(GoesStale, "reads", reads)
    monkeypatch.setattr(DiskFolder, "open", lambda _, name: pa.PythonFile(GoesStale(out / name), "r"))
    monkeypatch.setattr(Path, "read_bytes", stale_every_other_time)
    assert load(out).table.drop_columns(["seconds", "worker"]).to_pylist() == expected
    folder = open_folder(out)
    assert Rows(folder, read_manifest(folder).plan).take([7, 400])["y"].to_pylist() == [8**2, 401**2]
    assert resume(out, **QUIET).table.num_rows == 500


def test_rows_given_before_a_handle_went_stale_are_not_given_twice(tmp_path, run_here, monkeypatch):
    out = tmp_path / "out"
    run_here(write(tmp_path, model_py=MODEL, study_toml=STUDY), out)
    sound = reader._batches

    def stale_after_a_few_rows(part, schema):
        monkeypatch.setattr(reader, "_batches", sound)
        yield next(sound(part, schema)).slice(0, 3)
        raise OSError(errno.ESTALE, os.strerror(errno.ESTALE))

    monkeypatch.setattr(reader, "_batches", stale_after_a_few_rows)
    folder = open_folder(out)
    assert Rows(folder, read_manifest(folder).plan).table()["point"].to_pylist() == list(range(500))


def test_a_part_that_is_damaged_is_still_called_so(tmp_path, run_here):
    run_here(write(tmp_path, model_py=MODEL, study_toml=STUDY), tmp_path / "out")
    os.truncate(tmp_path / "out/results/part-000000.parquet", 100)
    with pytest.raises(StudyFailed, match=r"part-000000\.parquet cannot be read .* delete it"):
        resume(tmp_path / "out", **QUIET)
