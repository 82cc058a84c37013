"""The command line, as a user meets it."""

import json
import os
import pty
import re
import subprocess
import sys
from contextlib import suppress

import pytest

from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import examples, find_source
from gearstudy.tasks import root_stress
from gearstudy.tasks._registry import TASKS
from tests.support import GEARSTUDY, gearstudy, rows, write


def test_the_main_example_beats_both_hobs(tmp_path):
    done = gearstudy("run", "root-fillet", cwd=tmp_path)
    best = json.loads(gearstudy("best", "runs/root-fillet", "--json", cwd=tmp_path).stdout)
    assert best["tension"] <= 1.92 and best["mate_clearance"] >= 0
    design = {name: best[name] for name in root_stress.inputs} | {"solver": "reference"}
    assert root_stress(**design).tension == pytest.approx(best["tension"], rel=0.005)
    assert best["tension"] / root_stress().tension == pytest.approx(0.82, abs=0.015)
    assert best["tension"] / root_stress(tool_radius=0.4719).tension == pytest.approx(0.86, abs=0.015)
    assert len(rows(tmp_path / "runs/root-fillet")) == 300
    assert re.search(r"MPa, 1\d\.\d% less than the baseline", done.stdout)
    assert "300/300" in done.stderr and "\x1b" not in done.stderr
    assert (tmp_path / "runs/root-fillet/report.html").is_file()


def test_eval_loads_neither_ray_nor_optuna_nor_units():
    command = [
        sys.executable,
        "-X",
        "importtime",
        *GEARSTUDY[1:],
        "eval",
        "root-stress",
        "teeth=24",
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded and not loaded & {"ray", "optuna", "pint"}
    found = json.loads(done.stdout)
    assert (found["teeth"], found["module"], found["center_distance"]) == (24, 24, pytest.approx(576))


def test_eval_shows_the_defaults_and_warns_of_a_broken_limit():
    done = gearstudy("eval", "root-stress", "dedendum=0.9", "module=10 DP")
    assert re.search(r"Inputs: .*module=2.54 mm", done.stdout) and "Defaults: teeth=20" in done.stdout
    assert "infeasible" in done.stderr and "mate_clearance >= 0" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("eval root-stres", "Did you mean 'root-stress'"),
        ("eval root-stress teth=20", "Did you mean 'teeth'"),
        ("eval root-stress teeth=3", "6 to 400"),
        ("eval root-stress teeth=8 profile_shift=1.1", "point"),
        ("eval root-stress module=3kg", "wrong dimension"),
        ("eval root-stress load=1 torque=1", "both are given"),
        ("run root-filet", "Did you mean 'root-fillet'"),
        ("run root-fillet --wokers 2", "--wokers"),
        ("run root-fillet --workers -1", "0 or more"),
        ("resume nowhere", "not a study folder"),
        ("init nothing-like-it", "root-fillet"),
    ],
)
def test_a_mistake_gets_one_message_and_leaves_nothing_behind(tmp_path, arguments, words):
    done = gearstudy(*arguments.split(), cwd=tmp_path, code=2)
    assert words in done.stderr and done.stderr.count("Error") == 1
    assert (done.stdout, list(tmp_path.iterdir())) == ("", [])


def test_tasks_lists_them_all_and_describes_one():
    assert [task["name"] for task in json.loads(gearstudy("tasks", "--json").stdout)] == list(TASKS)
    assert re.search(r"module +24 +mm", gearstudy("tasks", "root-stress").stdout)


def test_init_writes_an_example_with_its_table_and_overwrites_nothing(tmp_path):
    gearstudy("init", "hobbable-catalogue", cwd=tmp_path)
    assert resolve(find_source(tmp_path / "hobbable-catalogue.toml")).plan.sweep.table_rows > 1
    mine = write(tmp_path, **{"hobbable-catalogue_toml": "mine"})
    gearstudy("init", "hobbable-catalogue", cwd=tmp_path, code=2)
    assert mine.read_text() == "mine"


@pytest.mark.parametrize("name", examples())
def test_every_example_is_a_commented_study(name):
    assert examples()[name].read_text().startswith("# ")
    assert resolve(find_source(name)).plan.total > 1


def test_a_terminal_gets_a_bar_with_the_rate_and_the_best_so_far(tmp_path):
    ours, theirs = pty.openpty()
    command = [*GEARSTUDY, "run", "root-fillet", "--trials", "40", "--workers", "0", "--no-report"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert process.returncode == 0 and "━" in shown.decode()
    assert re.search(r"40/40 · [\d.,]+/s · best tension [\d.]+ MPa", shown.decode())
