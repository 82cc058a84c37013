"""Faults on real actors, in a script that has already started Ray."""

import contextlib
import ctypes
import os
import signal
import time

import numpy as np
import psutil
import pytest

from gearstudy.cluster._backlog import Backlog
from gearstudy.cluster._embedded import embedded_cluster
from gearstudy.cluster._work import Reply
from gearstudy.studies import run
from gearstudy.tasks import InvalidDesign, vectorized


@pytest.fixture(scope="module")
def _ray():
    with embedded_cluster(2):
        yield


@pytest.fixture
def columns(_ray, tmp_path):
    def on_ray(study):
        import ray

        found = run(study, tmp_path / "out", report=False, progress=False).table.to_pydict()
        assert ray.is_initialized()
        return found

    return on_ray


def numbers(count):
    return {"x": {"from": 0, "to": count - 1, "step": 1}}


def test_a_point_that_kills_its_worker_costs_that_row_only(columns):
    def model(x):
        if x == 700:
            os._exit(1)
        return {"y": 2 * x}

    found = columns({"task": model, "vary": numbers(1000)})
    assert found["y"] == [None if x == 700 else 2 * x for x in range(1000)]
    assert found["status"][700] == "failed" and "worker died" in found["message"][700]


def test_a_point_that_kills_its_worker_in_a_block_costs_that_row_only(columns):
    @vectorized
    def model(x):
        if 90 in x:
            os.kill(os.getpid(), signal.SIGKILL)
        return {"y": 2 * x}

    assert columns({"task": model, "vary": numbers(100)})["y"] == [
        None if x == 90 else 2 * x for x in range(100)
    ]


def test_a_hang_costs_that_row_only_even_where_python_cannot_interrupt_it(columns):
    def model(x):
        if x == 3:
            time.sleep(1000)
        if x == 30:
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
            while True:
                ctypes.PyDLL(None).sleep(1000)
        return {"y": x}

    found = columns({"task": model, "vary": numbers(40), "run": {"timeout": 1}})
    assert found["y"] == [None if x in (3, 30) else x for x in range(40)]
    assert found["message"][3] == found["message"][30] and "timeout = 1 s" in found["message"][3]


def test_a_killed_actors_points_are_run_again(columns, tmp_path):
    def model(x):
        mark = tmp_path / f"killed-{x}"
        if x in (10, 50) and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return {"y": x}

    found = columns({"task": model, "vary": numbers(60)})
    assert found["y"] == list(range(60)) and len(set(found["worker"])) >= 3


def test_designs_that_are_killed_only_in_company_all_get_their_rows(columns, tmp_path):
    """As by the kernel's memory killer, which Ray cannot tell from a crash."""

    def model(x):
        if x == 1:
            # Its first two runs are killed in any case, so that the third decides.
            (tmp_path / f"run-{os.getpid()}").touch()
            raylet = psutil.Process().parent()
            time.sleep(1)
            others = [p for p in raylet.children() if p.pid != os.getpid() and is_worker(p)]
            if others or len(list(tmp_path.glob("run-*"))) < 3:
                os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.1)
        return {"y": x}

    def is_worker(process):
        with contextlib.suppress(psutil.Error):
            return "".join(process.cmdline()).startswith("ray::Worker")

    assert columns({"task": model, "vary": numbers(40)})["y"] == list(range(40))


def test_the_lowest_ok_point_gives_the_columns_though_it_finishes_last(columns, tmp_path):
    def model(x):
        if x == 0:
            raise InvalidDesign("zero")
        while x == 1 and not (tmp_path / "later").exists():
            time.sleep(0.05)
        if x > 1:
            (tmp_path / "later").touch()
        return {"first": 1, "y": x} if x == 1 else {"y": x, "other": 2}

    found = columns({"task": model, "vary": numbers(12), "baseline": {"x": 20}})
    assert list(found)[6:] == ["x", "first", "y"]
    assert found["y"] == [None, *range(1, 12)] and found["first"] == [None, 1, *[None] * 10]


def test_a_million_points_come_back_once_each(columns):
    @vectorized
    def model(x):
        return {"y": np.sqrt(x)}

    found = columns({"task": model, "vary": numbers(1_000_000)})
    assert found["point"] == found["x"] == list(range(1_000_000))
    assert np.array_equal(found["y"], np.sqrt(found["x"]))


@pytest.mark.parametrize(
    ("blocks", "workers", "fixed", "each", "seconds"),
    [
        (False, 2, 0, 0.002, (0.23, 0.27)),
        (False, 500, 0, 0.002, (0.9, 1.1)),
        (True, 2, 0.5, 1e-5, (0.6, 1.5)),
    ],
)
def test_batches_settle_at_their_length(blocks, workers, fixed, each, seconds):
    backlog, taken = Backlog(blocks), []
    backlog.add(range(10**9))
    for _ in range(40):
        taken.append(backlog.take(workers))
        backlog.learn(Reply(len(taken[-1]), None, 0), fixed + each * len(taken[-1]), workers)
    assert [batch.start for batch in taken[1:]] == [batch.stop for batch in taken[:-1]]
    assert seconds[0] <= fixed + each * np.mean([len(batch) for batch in taken[20:]]) <= seconds[1]
