"""The embedded cluster keeps to itself, with no set-up by the user."""

import json
import subprocess
import sys

from tests.support import gearstudy, rows, write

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
                return {"home": os.path.expanduser("~"), "ip": ip, "threads": threads}
        """,
        study_toml='task = "model.py:f"',
    )
    home = write(tmp_path / "home", ray_bootstrap_config_yaml="{}").parent
    environment = {"HOME": str(home), "RAY_ADDRESS": "127.0.0.1:1", "OPENBLAS_NUM_THREADS": "2"}
    gearstudy("run", study, "--out", tmp_path / "out", "--no-report", env=environment)
    (row,) = rows(tmp_path / "out")
    assert (row["home"], row["ip"], row["threads"]) == (str(home), "127.0.0.1", 1)
    assert [path.name for path in home.iterdir()] == ["ray_bootstrap_config.yaml"]
