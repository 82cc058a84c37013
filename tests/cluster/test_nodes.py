"""Studies on a cluster of several nodes, which come and go."""

import asyncio
import shutil

import pyarrow.parquet as pq
import pytest

from gearstudy.studies import run
from tests.cluster.nodes import add_node
from tests.support import gearstudy, row_count, rows, started, wait_until, write

# While the file `slow` exists, points take long enough for the test to act in mid-study.
MODEL = """
    import os, pathlib, time
    from shapes import bowl

    OFFSET = float(pathlib.Path(__file__).with_name("offset.txt").read_text())

    def f(x, slow):
        time.sleep(1.0 * os.path.exists(slow))
        return {"y": bowl(x) + OFFSET, "curve": [x, 1.0]}
"""
PLANS = {
    "sweep": 'sweep = { method = "random", points = 400 }',
    "search": 'search = { trials = 400, sampler = "cmaes" }\ngoal.minimize = "y"',
}


@pytest.fixture(scope="module")
def cluster(ray_home):
    """A head and two more nodes, each with one CPU."""
    from ray.cluster_utils import Cluster

    nodes = Cluster(initialize_head=True, head_node_args={"include_dashboard": False})
    try:
        add_node(nodes)
        add_node(nodes)
        yield nodes
    finally:
        nodes.shutdown()


def write_study(tmp_path, plan):
    text = f"""
        task = "model.py:f"
        inputs.slow = "{tmp_path / "slow"}"
        vary.x = {{ from = 0, to = 1 }}
        run.files = ["offset.txt"]
    """
    files = {"model_py": MODEL, "shapes_py": "bowl = lambda x: (x - 0.3) ** 2", "offset_txt": "2"}
    return write(tmp_path / "own", **files, study_toml=f"{text}\n{plan}")


def workers(out):
    return (
        set(pq.read_table(out / "results", columns=["worker"])["worker"].to_pylist())
        if row_count(out)
        else set()
    )


def nodes_used(out):
    return {worker.split(":")[1] for worker in workers(out)}


def test_a_node_dies_and_another_joins_and_the_rows_are_those_of_a_local_run(cluster, tmp_path):
    study, out, log = write_study(tmp_path, PLANS["sweep"]), tmp_path / "out", tmp_path / "log"
    run(study, tmp_path / "local", workers=0, report=False, progress=False)
    (tmp_path / "slow").touch()
    with started("run", study, "--out", out, "--address", cluster.address, "--no-report", log=log) as driver:
        wait_until(lambda: len(nodes_used(out)) == 3, process=driver)
        # The node that joins can then have the task only from the driver.
        shutil.rmtree(study.parent)
        cluster.remove_node(next(iter(cluster.worker_nodes)), allow_graceful=False)
        joined = add_node(cluster, wait=False).node_id[:8]
        wait_until(lambda: joined in nodes_used(out), process=driver)
        (tmp_path / "slow").unlink()
        assert driver.wait(180) == 0, log.read_text()
    assert rows(out) == rows(tmp_path / "local")


def test_workers_caps_a_study_so_that_two_share_the_cluster(cluster, tmp_path):
    study, where = write_study(tmp_path, PLANS["sweep"]), ["--address", cluster.address, "--no-report"]
    one, two = tmp_path / "one", tmp_path / "two"
    (tmp_path / "slow").touch()
    with (
        started("run", study, "--out", one, "--workers", 1, *where, log=tmp_path / "1") as first,
        started("run", study, "--out", two, "--workers", 2, *where, log=tmp_path / "2") as second,
    ):
        wait_until(lambda: workers(one) and len(workers(two)) == 2, process=first)
        (tmp_path / "slow").unlink()
        assert first.wait(120) == second.wait(120) == 0
    assert (len(workers(one)), len(workers(two))) == (1, 2)


def test_a_study_asks_for_the_cpus_that_it_can_use_and_only_while_it_lives(cluster, tmp_path):
    from ray._raylet import GcsClient
    from ray.core.generated.gcs_pb2 import ActorTableData

    def actors(*states):
        async def ask():
            return await client.async_get_all_actor_info(timeout=10)

        return sum(actor.state in states for actor in asyncio.run(ask()).values())

    client, study = GcsClient(address=cluster.address), write_study(tmp_path, PLANS["search"])
    (tmp_path / "slow").touch()
    alive, pending = ActorTableData.ALIVE, ActorTableData.PENDING_CREATION
    with started(
        "run", study, "--out", tmp_path / "out", "--address", cluster.address, log=tmp_path / "log"
    ) as driver:
        # Eight trials are in flight, and there are three CPUs. An autoscaler counts the actors that wait.
        wait_until(lambda: (actors(alive), actors(pending)) == (3, 5), process=driver)
    wait_until(lambda: actors(alive, pending) == 0)


def test_a_node_with_another_version_is_refused_by_name(cluster, tmp_path):
    write(tmp_path / "old/gearstudy-0.0.1.dist-info", METADATA="Name: gearstudy\nVersion: 0.0.1")
    study = write_study(tmp_path, PLANS["sweep"])
    (tmp_path / "slow").touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(tmp_path / "old"))
        node = add_node(cluster, wait=False)
    try:
        said = gearstudy("run", study, "--address", cluster.address, cwd=tmp_path, code=2, timeout=90).stderr
    finally:
        cluster.remove_node(node)
    assert node.node_id in said and "It has gearstudy 0.0.1" in said
