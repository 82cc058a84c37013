"""The command that a report offers when its best design lies at the end of a range."""

import html
import re
import shlex
from pathlib import Path

import pytest

from gearstudy.studies import load, run
from tests.studies.report.studies import grid
from tests.support import write


def offered(folder):
    page = Path(folder, "report.html").read_text(encoding="utf-8")
    found = re.search(r'id="wider">.*<code class="command">(.*)</code>', page)
    return found and html.unescape(found[1])


@pytest.mark.parametrize(
    ("entry", "added"),
    [
        ("{ from = 1, to = 3, step = 1 }", [4]),
        ("{ from = 0.1, to = 0.5, count = 5 }", [0.6, 0.7]),
        ("{ from = 1, to = 100, count = 3, log = true }", [1000]),
        ("[1.5, 2, 3]", [4]),
    ],
)
def test_the_offered_command_computes_only_the_new_designs(
    ask, run_here, tmp_path, monkeypatch, entry, added
):
    monkeypatch.chdir(tmp_path)
    study = f"task = 'model.py:f'\nvary.x = {entry}\ngoal.maximize = 'y'"
    path = write(tmp_path / "files", model_py="def f(x):\n    return {'y': x}", study_toml=study)
    old = run_here(path, "it's a run", report=True)
    ask(*shlex.split(offered(old.folder))[1:], "--workers", 0, "--no-report")
    rows = load("it's a run-wider").table.to_pylist()
    assert [row["x"] for row in rows if row["worker"] == "reused"] == old.table["x"].to_pylist()
    assert [row["x"] for row in rows if row["worker"] != "reused"] == added


def test_a_search_is_offered_a_start_from_its_best(ask, run_here, tmp_path):
    study = {
        "task": "gear-pair",
        "vary": {"face_width": {"from": 20, "to": 40}},
        "search": {"trials": 6, "start": [{"face_width": 40}]},
        "goal": {"maximize": ["face_width"]},
    }
    folder = run_here(study, report=True).folder
    ask(*shlex.split(offered(folder))[1:], "--workers", 0, "--no-report")
    assert "from=20.0, to=50.0" in offered(folder)
    assert load(f"{folder}-wider").table["face_width"][0].as_py() == 40


def test_a_narrow_range_far_from_zero_grows_by_half(run_here):
    study = grid(2, maximize=["width"]) | {"search": {"trials": 2, "start": [{"width": 100.2, "depth": 5}]}}
    study["vary"] = {"width": {"from": 100, "to": 100.2}, "depth": {"from": 2, "to": 8}}
    assert "{'from': 100.0, 'to': 100.3}" in offered(run_here(study, report=True).folder)


def test_a_function_is_offered_a_python_call(run_here):
    study = grid(3, minimize=["stress"])
    folder = run_here(study, report=True).folder
    exec(offered(folder), {"study": study, "run": lambda *a, **k: run(*a, **k, workers=0, report=False)})
    assert load(f"{folder}-wider").table["worker"].to_pylist().count("reused") == 9


def test_nothing_is_offered_inside_a_range_or_at_an_end_that_the_task_sets(run_here):
    inside = grid(5, minimize=["stress"], constraints=["width < 15", "depth < 6"])
    assert not offered(run_here(inside, report=True).folder)
    thinning = {"tooth_thinning": {"from": 0, "to": 0.1, "count": 3}}
    study = {"task": "root-stress", "vary": thinning, "goal": {"minimize": ["tooth_thinning"]}}
    assert not offered(run_here(study, report=True).folder)
