"""The Slurm script with a real head and a real study. Slurm's two commands are stand-ins."""

import os
import resource
import select
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.deploy.files import DEPLOY, needs, start_options
from tests.support import row_count, rows, wait_until, write

SCRIPT = DEPLOY / "slurm.sh"
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Slurm runs on Linux")

# There is no second node, so the `ray` that srun starts only notes how it was called.
# The first start of each node fails.
STAND_INS = {
    "slurm/scontrol": 'echo "NodeName=$3 Arch=x86_64"; echo "   NodeAddr=127.0.0.1 NodeHostName=$3"',
    "slurm/srun": """
        while [[ $1 == --* ]]; do echo "$1" >>srun.txt; shift; done
        ulimit -Sn 1024
        PATH=$PWD/node:$PATH SLURM_CPUS_ON_NODE=48 exec "$@"
    """,
    "node/ray": """
        mkdir worker-failed && exit 1
        echo "$$ $(ulimit -Sn) $RAY_AUTH_MODE $RAY_AUTH_TOKEN ray $*" >worker.txt; exec sleep 600
    """,
    "slurm/ray": f'mkdir head-failed && exit 1; exec "{Path(sys.executable).with_name("ray")}" "$@"',
}
MODEL = """
    import os, pathlib, resource, time

    def model(x):
        time.sleep(0.05)
        home = pathlib.Path.home()
        return {
            "y": x * float((home / "factor.txt").read_text()),
            "home": str(home),
            "mode": home.parent.stat().st_mode & 0o777,
            "open_files": resource.getrlimit(resource.RLIMIT_NOFILE)[0],
            "config": (home / "ray_bootstrap_config.yaml").read_text(),
            "token": os.environ["RAY_AUTH_TOKEN"],
        }
"""


@pytest.fixture
def statistics_host():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server


@pytest.fixture
def job(tmp_path, statistics_host):
    """The environment of a job of three nodes."""
    for name, text in STAND_INS.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"#!/usr/bin/env bash\n{text}\n")
        (tmp_path / name).chmod(0o755)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    return os.environ | {
        "PATH": f"{tmp_path / 'slurm'}:{Path(sys.executable).parent}:{os.environ['PATH']}",
        "HOME": str(tmp_path),
        "HEAD_PORT": str(port),
        "RAY_USAGE_STATS_REPORT_URL": f"http://127.0.0.1:{statistics_host.getsockname()[1]}",
        "SLURM_JOB_ID": "7",
        "SLURM_JOB_NUM_NODES": "3",
        "SLURM_CPUS_ON_NODE": "2",
        "SLURMD_NODENAME": "node01",
    }


@needs("shellcheck")
def test_shellcheck_accepts_the_script():
    subprocess.run(["shellcheck", SCRIPT], check=True)


def test_without_a_study_it_shows_its_usage(job):
    done = subprocess.run([SCRIPT], env=job, capture_output=True, text=True)
    assert done.returncode == 2 and "Usage: sbatch" in done.stderr


def test_a_study_runs_until_the_time_limit_and_leaves_only_its_rows(job, tmp_path, statistics_host):
    study = 'task = "model.py:model"\n[vary]\nx = { from = 0, to = 9999, step = 1 }\n[sweep]\n'
    write(tmp_path, model_py=MODEL, study_toml=study, factor_txt="3")
    out, log = tmp_path / "my results", tmp_path / "job.log"
    with log.open("w") as output:
        command = ["bash", "-c", 'ulimit -Sn 1024 && exec "$@"', "-", SCRIPT, "study.toml", "--out", out]
        script = subprocess.Popen(command, cwd=tmp_path, env=job, stdout=output, stderr=output)
    try:
        wait_until(lambda: row_count(out), 400, script)
    finally:
        script.send_signal(signal.SIGTERM)
        code = script.wait(120)
        print(log.read_text())
    saved = rows(out)
    assert code == 130 and f"{len(saved)} of 10,000 points are saved" in log.read_text()
    assert all(row["y"] == 3 * row["x"] for row in saved)

    assert {"--nodes=2", "--ntasks=2", "--exclude=node01"} <= set((tmp_path / "srun.txt").read_text().split())
    pid, open_files, mode, token, *words = (tmp_path / "worker.txt").read_text().split()
    worker = start_options(words)
    assert (worker["address"], worker["num_cpus"]) == (f"127.0.0.1:{job['HEAD_PORT']}", 48)
    assert (mode, token, len(token)) == ("token", saved[0]["token"], 64)
    assert token not in log.read_text() + " ".join(words)

    most = min(resource.getrlimit(resource.RLIMIT_NOFILE)[1], 65536)
    assert int(open_files) == saved[0]["open_files"] == most
    assert saved[0]["mode"] == 0o700
    assert not select.select([statistics_host], [], [], 0)[0]

    assert saved[0]["config"] == "{}\n" and not (tmp_path / "ray_bootstrap_config.yaml").exists()
    assert not Path(saved[0]["home"]).parent.exists() and (tmp_path / "factor.txt").exists()
    assert not Path("/proc", pid).exists()
    with socket.socket() as probe:
        assert probe.connect_ex(("127.0.0.1", int(job["HEAD_PORT"])))
