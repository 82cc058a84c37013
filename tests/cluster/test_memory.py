"""Ray's own memory killer, with its threshold set a little above what the machine has in use."""

import time
from contextlib import suppress

import psutil
import pytest

from gearstudy.cluster import _memory
from gearstudy.cluster._memory import Node, NodeLimits
from tests.support import rows, started, write

GB = 10**9
# Ray and three workers take about 1 GB, so one design of 1.3 GB fits, and two do not.
ROOM = 3.1 * GB
MODEL = """
    import time

    def f(gigabytes):
        held = b"x" * int(gigabytes * 1e9)
        time.sleep(60 if gigabytes > 3 else 4)
        return {"y": len(held)}
"""


def used_by_others(driver=None):
    memory = psutil.virtual_memory()
    used = memory.total - memory.available
    for process in (driver, *driver.children(recursive=True)) if driver else ():
        with suppress(psutil.Error):
            info = process.memory_info()
            used -= info.rss - getattr(info, "shared", 0)
    return used


def test_designs_that_fit_alone_get_their_rows_and_only_a_larger_one_fails(tmp_path):
    memory = psutil.virtual_memory()
    if not psutil.LINUX or memory.available < 10 * GB:
        pytest.skip("needs Linux and 10 GB of free memory")
    text = 'task = "model.py:f"\nvary.gigabytes = [1.3, 1.31, 1.32, 3.2]'
    study, out, log = write(tmp_path, model_py=MODEL, study_toml=text), tmp_path / "out", tmp_path / "log"
    others = [used_by_others()]
    threshold = {"RAY_memory_usage_threshold": str((others[0] + ROOM) / memory.total)}
    with started("run", study, "--out", out, "--workers", 3, "--no-report", log=log, env=threshold) as run:
        driver = psutil.Process(run.pid)
        while run.poll() is None:
            with suppress(psutil.Error):
                others.append(used_by_others(driver))
            time.sleep(1)
    found = rows(out) if run.returncode == 0 else []
    said = log.read_text()
    assert "Traceback" not in said, said
    expected = [row["status"] for row in found] == ["ok", "ok", "ok", "failed"] and "fewer workers" in said
    # The threshold is the whole machine's, so it means nothing if other programs' use has moved.
    if not expected and sum(abs(used - others[0]) > 0.4 * GB for used in others) > 2:
        pytest.skip("other programs' use of memory changed during the test")
    assert expected, said
    assert "memory" in found[3]["message"] and "only design" in found[3]["message"]


def test_a_node_gets_its_workers_back_one_by_one_once_the_kills_have_stopped(monkeypatch):
    limits, nodes = NodeLimits(), {"small": Node("a", 4), "large": Node("b", 4)}
    limits.update(nodes)
    limits.shed("small", survivors=2)
    limits.update(nodes)
    seen = [limits.current()]
    monkeypatch.setattr(_memory, "_RECOVERY_SECONDS", -1)
    for _ in range(2):
        limits.update(nodes)
        seen.append(limits.current())
    assert seen == [{"small": 2}, {"small": 3}, {}]
