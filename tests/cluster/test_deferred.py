"""With no `workers`, a built-in task starts in the driver's process, and brings in Ray when that pays."""

import os
import signal

import pytest

from gearstudy.cluster import _deferred, _session
from gearstudy.cluster._deferred import RAY_SECONDS, Forecast
from gearstudy.cluster._work import ClusterError
from gearstudy.studies import resume, run
from tests.support import rows

QUIET = {"report": False, "progress": False}
SWEEP = {
    "task": "root-stress",
    "vary": {"profile_shift": {"from": 0, "to": 0.5, "count": 400}},
    "baseline": {},
}


def forecast(batches, items_left, workers=2):
    known = Forecast()
    for seconds, items in batches:
        known.add(seconds, items)
    return known.seconds_saved(items_left, workers)[0]


def test_ray_pays_only_for_much_work_that_several_workers_can_share():
    steady = [(0.25, 100)] * 3
    assert forecast(steady, 2000) < RAY_SECONDS < forecast(steady, 6000)
    assert forecast(steady, 10**9, workers=1) < 0
    # One slow batch may be an import, but not one that takes longer than Ray's start.
    assert forecast([(2.0, 16), (0.01, 256)], 10**6) == 0
    assert forecast([(20.0, 1)], 3) > RAY_SECONDS
    # A search of a fast task would lose more on its calls than it gains.
    assert forecast([(0.001, 4)] * 600, 10**6) < 0


@pytest.fixture
def no_ray(monkeypatch):
    def refuse(*_):
        raise ClusterError("Ray did not start.")

    monkeypatch.setattr(_session, "embedded_cluster", refuse)


@pytest.fixture
def ray_pays_at_once(monkeypatch):
    monkeypatch.setattr(_deferred, "RAY_SECONDS", 1e-4)
    monkeypatch.setattr(_deferred, "_SAMPLE_SECONDS", 1e-3)
    monkeypatch.setattr(_session, "usable_cores", lambda: 2)


def is_here(worker):
    return worker.endswith(f":{os.getpid()}")


def test_a_study_that_moves_to_ray_gives_the_same_rows(tmp_path, ray_pays_at_once):
    handler = signal.getsignal(signal.SIGTERM)
    workers = run(SWEEP, tmp_path / "moved", **QUIET).table["worker"].to_pylist()
    assert not is_here(workers[-1]) and signal.getsignal(signal.SIGTERM) == handler
    run(SWEEP, tmp_path / "here", workers=0, **QUIET)
    assert rows(tmp_path / "moved") == rows(tmp_path / "here")


def test_a_study_goes_on_here_if_ray_does_not_start(tmp_path, ray_pays_at_once, no_ray, caplog):
    assert all(map(is_here, run(SWEEP, tmp_path / "out", **QUIET).table["worker"].to_pylist()))
    assert "Ray did not start. The study goes on in this process." in caplog.text


def test_a_small_study_starts_no_ray_unless_it_needs_a_process_that_can_be_ended(tmp_path, no_ray, caplog):
    study = {
        "task": "root-stress",
        "vary": {"teeth": {"from": 20, "to": 40}},
        "goal": {"minimize": "tension"},
    }
    study |= {"search": {"trials": 3, "sampler": "random"}}
    run(study, tmp_path / "out", **QUIET)
    assert "Ray" not in caplog.text
    with pytest.raises(RuntimeError, match="Ray did not start"):
        run(study | {"run": {"timeout": 60}}, tmp_path / "timed", **QUIET)
    with pytest.raises(RuntimeError, match="Ray did not start"):
        run({"task": lambda x: {"y": x}, "vary": {"x": [1]}}, tmp_path / "own", **QUIET)
    # A driver that dies leaves its lease behind. A design may have killed it.
    (tmp_path / "out/.lease").write_text(
        '{"token": "", "driver": "", "expires": 0, "pid": 1, "processes": null}'
    )
    with pytest.raises(RuntimeError, match="Ray did not start"):
        resume(tmp_path / "out", trials=5, **QUIET)
