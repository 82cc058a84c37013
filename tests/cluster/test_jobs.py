"""submit, jobs, logs and stop, against a real head."""

import json
import os
import select
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from gearstudy.cluster import _job_start
from gearstudy.studies import run
from tests.support import free_port, gearstudy, listens, row_count, rows, wait_until, write

MODEL = """
    import os, time
    from helpers import twice

    def f(x, gate=""):
        while x >= 5 and os.path.exists(gate):
            time.sleep(0.05)
        return {"y": twice(x)}
"""


@pytest.fixture(scope="module")
def head(ray_home):
    """The dashboard's URL and the head's own address. Ray's Python is not on this head's PATH."""
    dashboard, own = free_port(), free_port()
    command = [Path(sys.executable).with_name("ray"), "start", "--head", "--block", "--num-cpus=2"]
    command += ["--node-ip-address=127.0.0.1", f"--port={own}", f"--dashboard-port={dashboard}"]
    command += [f"--ray-client-server-port={free_port()}", f"--dashboard-agent-listen-port={free_port()}"]
    command += ["--min-worker-port=0", "--max-worker-port=0", "--object-store-memory=200000000"]
    log = Path(ray_home, "head.log")
    with log.open("w") as output:
        process = subprocess.Popen(
            command,
            env=os.environ | {"PATH": "/usr/bin:/bin", "PYTHONUNBUFFERED": "1"},
            stdout=output,
            stderr=output,
        )
    try:
        wait_until(lambda: "--block" in log.read_text() and listens(dashboard), 180, process)
        yield f"http://127.0.0.1:{dashboard}", f"127.0.0.1:{own}"
    finally:
        process.terminate()
        process.wait(120)


def test_a_job_is_watched_stopped_and_submitted_again(head, tmp_path):
    where, out = ["--address", head[0]], tmp_path / "it's $(out)"
    gate = write(tmp_path, gate_txt="")
    write(tmp_path, designs_csv="x;Name\n" + "".join(f"{x},5;gear {x}\n" for x in range(12)))
    study = write(
        tmp_path / "laptop",
        model_py=MODEL,
        helpers_py="twice = lambda x: 2 * x",
        **{"my study_toml": f'task = "model.py:f"\ninputs.gate = "{gate}"\nsweep.table = "../designs.csv"'},
    )
    submit = ["submit", study, "--out", out, "--no-report", "--json", *where]
    first = json.loads(gearstudy(*submit).stdout)
    assert (first["status"], first["study"], first["out"]) == ("running", "my study", str(out))
    wait_until(lambda: row_count(out))
    assert "a grid sweep of 12 points" in gearstudy("logs", first["job"], *where).stdout
    assert "another driver" in gearstudy(*submit, code=2).stderr
    assert "is stopped" in gearstudy("stop", first["job"], *where).stdout
    assert 0 < (saved := row_count(out)) < 12

    gate.unlink()
    earlier = {"task": f"{study.parent}/model.py:f", "inputs": {"gate": str(gate)}, "vary": {"x": [7.5, 9.5]}}
    run(earlier, tmp_path / "earlier", workers=0, report=False, progress=False)
    second = json.loads(gearstudy(*submit, "--reuse", tmp_path / "earlier").stdout)["job"]
    followed = gearstudy("logs", second, "--follow", *where)
    assert f"{saved} are done already" in followed.stdout and followed.stdout.count("Results: ") == 1
    assert "Copied 2 rows" in followed.stdout
    listed = json.loads(gearstudy("jobs", "--json", *where).stdout)
    assert [job["status"] for job in listed] == ["stopped", "failed", "succeeded"]
    run(study, tmp_path / "local", workers=0, report=False, progress=False)
    assert rows(out) == rows(tmp_path / "local") and rows(out)[3]["y"] == 7
    # The folder is a study like any other.
    gearstudy("run", study, "--out", out, "--workers", 0, "--no-report")
    assert f"Did you mean '{second}'" in gearstudy("stop", second[:-1], *where, code=2).stderr


@pytest.mark.parametrize(("token", "words"), [("", "none is set"), ("f" * 64, "the wrong one")])
def test_a_missing_and_a_wrong_token_are_told_apart(head, tmp_path, token, words):
    environment = {"RAY_AUTH_TOKEN": token, "HOME": str(tmp_path)}
    assert words in gearstudy("jobs", "--address", head[0], env=environment, code=2).stderr
    command = ["run", "root-fillet", "--out", tmp_path / "out", "--address", head[1]]
    assert words in gearstudy(*command, env=environment, code=2).stderr


@pytest.mark.parametrize("variable", ["http_proxy", "ALL_PROXY"])
def test_the_token_is_not_sent_to_a_proxy(head, variable):
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        environment = {variable: f"http://127.0.0.1:{proxy.getsockname()[1]}", "no_proxy": "", "NO_PROXY": ""}
        gearstudy("jobs", "--address", head[0], env=environment)
        assert not select.select([proxy], [], [], 0)[0]


def test_a_token_file_that_is_not_there_is_named(head, tmp_path):
    environment = {"RAY_AUTH_TOKEN": "", "RAY_AUTH_TOKEN_PATH": str(tmp_path / "token")}
    assert "holds no token" in gearstudy("jobs", "--address", head[0], env=environment, code=2).stderr


def test_the_two_ports_are_not_mistaken_for_each_other(head, tmp_path):
    assert "usually 8265" in gearstudy("jobs", "--address", head[1], code=2).stderr
    for address in (head[0], head[0].removeprefix("http://"), f"127.0.0.1:{free_port()}"):
        command = ["run", "root-fillet", "--out", tmp_path / "out", "--address", address]
        assert "gearstudy submit" in gearstudy(*command, code=2, timeout=60).stderr


def test_an_address_that_refuses_or_never_answers_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        for port in (free_port(), silent.getsockname()[1]):
            environment = {"RAY_AUTH_TOKEN": "", "HOME": str(tmp_path)}
            done = gearstudy("jobs", "--address", f"127.0.0.1:{port}", env=environment, code=2, timeout=60)
            assert f"http://127.0.0.1:{port} cannot be reached" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--out", "runs/here"], "absolute path"),
        (["--out", "s3://name:hush/hush@bucket/x"], "holds keys"),
        (["--out", "/tmp/x", "--set", "teth=20"], "Did you mean 'teeth'"),
    ],
)
def test_a_study_is_checked_before_the_cluster_is_asked(arguments, words):
    done = gearstudy("submit", "root-fillet", "--address", f"127.0.0.1:{free_port()}", *arguments, code=2)
    assert words in done.stderr and "hush" not in done.stderr


def test_a_head_with_another_version_is_refused_by_name():
    done = subprocess.run(
        [sys.executable, _job_start.__file__, "0.0.0", "-V"], capture_output=True, text=True
    )
    assert done.returncode == 2 and f"{socket.gethostname()} is refused" in done.stdout
