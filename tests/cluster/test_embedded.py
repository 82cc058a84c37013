"""The embedded cluster keeps to itself, with no set-up by the user."""

import json
import subprocess
import sys
from contextlib import suppress

import psutil

from tests.support import gearstudy, row_count, rows, started, wait_until, write

SETTINGS = """
import json, os, sys
from pathlib import Path
from gearstudy.cluster._embedded import prepare_settings
from gearstudy.cluster._settings import environment

before = dict(os.environ)
with environment(prepare_settings(Path(sys.argv[1]))):
    import ray._private.services
    print(json.dumps(dict(os.environ) | {"node": ray._private.services.ray_constants.ENABLE_RAY_CLUSTER}))
assert all(os.environ.get(name) == before.get(name) for name in ("HOME", "RAY_ADDRESS", "RAY_AUTH_TOKEN"))
"""


def test_the_settings_keep_ray_on_loopback_from_an_empty_environment(tmp_path):
    def settings(environment):
        command = [sys.executable, "-c", SETTINGS, tmp_path]
        return json.loads(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)

    empty, hostile = settings({}), settings({"RAY_ADDRESS": "127.0.0.1:1", "RAY_AUTH_MODE": "disabled"})
    for found in (empty, hostile):
        assert found["node"] is False and "RAY_ADDRESS" not in found
        assert (found["HOME"], found["RAY_USAGE_STATS_ENABLED"]) == (str(tmp_path), "0")
        assert (found["RAY_AUTH_MODE"], found["RAY_ENABLE_UV_RUN_RUNTIME_ENV"]) == ("token", "0")
    assert (tmp_path / "ray_bootstrap_config.yaml").read_text().strip() == "{}"
    assert len(empty["RAY_AUTH_TOKEN"]) >= 32 and empty["RAY_AUTH_TOKEN"] != hostile["RAY_AUTH_TOKEN"]


def test_a_run_leaves_the_users_home_and_cluster_alone(tmp_path):
    study = write(
        tmp_path,
        model_py="""
            import os
            import numpy, ray, scipy.linalg, threadpoolctl

            def f(x=1):
                threads = max(pool["num_threads"] for pool in threadpoolctl.threadpool_info())
                ip = ray.util.get_node_ip_address()
                mode = os.stat(os.environ["RAY_TMPDIR"]).st_mode & 0o777
                private = mode == 0o700 and os.path.exists(os.environ["RAY_TMPDIR"] + "/ray/session_latest")
                return {"home": os.path.expanduser("~"), "ip": ip, "threads": threads, "private": private}
        """,
        study_toml='task = "model.py:f"',
    )
    home = write(tmp_path / "home", ray_bootstrap_config_yaml="{}").parent
    environment = {"HOME": str(home), "RAY_ADDRESS": "127.0.0.1:1", "OPENBLAS_NUM_THREADS": "2"}
    gearstudy("run", study, "--out", tmp_path / "out", "--no-report", env=environment)
    (row,) = rows(tmp_path / "out")
    assert (row["home"], row["ip"], row["threads"]) == (str(home), "127.0.0.1", 1)
    assert row["private"]
    assert [path.name for path in home.iterdir()] == ["ray_bootstrap_config.yaml"]


def test_a_failed_start_is_tried_again_and_a_slow_agent_is_not_waited_for(tmp_path):
    def stall(program):
        for child in psutil.Process(driver.pid).children(recursive=True):
            with suppress(psutil.Error):
                if any(word.endswith(program) for word in child.cmdline()[:3]):
                    child.suspend()
                    return child
        return None

    study = write(tmp_path, model_py="def f(x=1): return {'y': 2}", study_toml='task = "model.py:f"')
    out, log = tmp_path / "out", tmp_path / "log"
    # The server may be stalled before it names its port, or after. Either wait must then be short.
    limits = {"RAY_gcs_server_port_wait_time_s": "10", "RAY_py_gcs_connect_timeout_s": "5"}
    limits["RAY_NUM_REDIS_GET_RETRIES"] = "1"
    with started("run", study, "--out", out, "--no-report", log=log, env=limits) as driver:
        server = wait_until(lambda: stall("gcs_server"), 300, driver, pause=0.002)
        wait_until(lambda: "Trying again" in log.read_text(), 600, driver)
        assert not server.is_running()
        # Left to itself, a node aborts if this agent is not up within 15 s.
        agent = wait_until(lambda: stall("dashboard/agent.py"), 300, driver)
        try:
            wait_until(lambda: row_count(out), 300, driver)
        finally:
            with suppress(psutil.Error):
                agent.resume()
        assert driver.wait(300) == 0
    assert rows(out)[0]["y"] == 2 and "attempt 3" not in log.read_text()
