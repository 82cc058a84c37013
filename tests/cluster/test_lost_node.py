"""A node is lost with several workers on it, most of them idle."""

import os
import signal

import pytest

from tests.cluster.nodes import add_node
from tests.support import row_count, rows, started, wait_until, write

# Each design waits until four workers have one. Then one of them holds up the search.
MODEL = """
    import os, pathlib, time

    def f(x, folder):
        folder = pathlib.Path(folder)
        (folder / f"worker-{os.getpid()}").touch()
        while len(list(folder.glob("worker-*"))) < 4:
            time.sleep(0.05)
        try:
            (folder / "held").open("x").close()
        except FileExistsError:
            return {"y": x}
        time.sleep(600)
"""


@pytest.fixture(scope="module")
def cluster(ray_home):
    from ray.cluster_utils import Cluster

    head = {"include_dashboard": False, "num_cpus": 0}
    nodes = Cluster(initialize_head=True, head_node_args=head)
    try:
        yield nodes
    finally:
        nodes.shutdown()


def test_a_retry_is_not_blamed_for_the_idle_workers_of_a_dead_node(cluster, tmp_path):
    study = write(
        tmp_path,
        model_py=MODEL,
        study_toml=f"""
            task = "model.py:f"
            inputs.folder = "{tmp_path}"
            vary.x = {{ from = 0, to = 1 }}
            search = {{ trials = 12, parallel = 4, sampler = "random" }}
            goal.minimize = "y"
        """,
    )
    node = add_node(cluster, num_cpus=4)
    out, log = tmp_path / "out", tmp_path / "log"
    with started("run", study, "--out", out, "--address", cluster.address, "--no-report", log=log) as driver:
        wait_until(lambda: row_count(out) >= 3, process=driver)
        for mark in tmp_path.glob("worker-*"):
            os.kill(int(mark.name.removeprefix("worker-")), signal.SIGKILL)
        cluster.remove_node(node, allow_graceful=False)
        add_node(cluster, num_cpus=1)
        assert driver.wait(240) == 0, log.read_text()
    assert [row["status"] for row in rows(out)] == ["ok"] * 12
