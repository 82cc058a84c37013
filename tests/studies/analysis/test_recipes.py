"""The code of the guides recipes.md and analysis.md runs, and gives what gearstudy itself does."""

import contextlib
import json
import re
import shlex
import socket
import subprocess
import sys
import urllib.request
from pathlib import Path

import duckdb
import pyarrow as pa
import pytest

from gearstudy.studies import load
from tests.support import gearstudy, rows, wait_until

DOCS = Path(__file__).parents[3] / "docs/guides"


def blocks(page, heading=""):
    """The language and code of each block under a heading, or in the whole page."""
    text = (DOCS / page).read_text()
    text = text.split(f"## {heading}\n")[1].split("\n## ")[0] if heading else text
    return re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def results(heading, *names):
    """What each block leaves under one of the names."""
    found = []
    for language, code in blocks("recipes.md", heading):
        if language == "sql":
            found.append(duckdb.sql(code).df())
        elif language == "python":
            exec(code, left := {})
            found += [left[name] for name in names if name in left]
    return found


@pytest.fixture(scope="module", autouse=True)
def studies(tmp_path_factory):
    with contextlib.chdir(tmp_path_factory.mktemp("recipes")):
        for line in blocks("recipes.md")[0][1].splitlines():
            shorter = ["--trials", 24] * ("root-fillet" in line)
            gearstudy(*shlex.split(line)[1:], "--workers", 0, "--no-report", *shorter)
        yield


def test_the_recipes_for_a_front_give_the_front_of_pareto():
    expected = load("runs/spiral-bevel-grid").pareto()["point"].to_pylist()
    assert len(expected) > 10
    assert [list(front["point"]) for front in results("A Pareto front", "front")] == [expected] * 4


def test_the_recipes_for_distributions_agree_with_the_rows():
    best = load("runs/root-fillet").best()
    expected = {name: best[name] for name in ("fillet_x", "fillet_y", "tension_distribution")}
    *tables, unit = results("A stress distribution", "fillet", "unit")
    assert [pa.table(table).to_pydict() for table in tables] == [expected] * 3 and unit == "MPa"


def test_the_recipes_that_compare_studies_agree_with_the_rows():
    expected = []
    for name in ("root-fillet", "teeth-30"):
        tensions = [row["tension"] for row in rows(f"runs/{name}") if row["feasible"]]
        expected.append({"study": name, "least": min(tensions), "designs": len(tensions)})
    tables = (pa.table(table).to_pylist() for table in results("Two studies compared", "compared"))
    assert [sorted(table, key=lambda row: row["study"]) for table in tables] == [expected] * 3


def test_optuna_and_its_dashboard_open_a_searchs_journal():
    study, trials = results("Optuna and its dashboard", "study", "trials")
    assert len(trials) == 24 and study.best_trial.number == load("runs/root-fillet").best()["point"]
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    program, *arguments = shlex.split(blocks("recipes.md")[-1][1].replace("8080", str(port)))
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def served():
        with contextlib.suppress(OSError), direct.open(f"http://127.0.0.1:{port}/api/studies/0") as answer:
            return json.load(answer)

    with subprocess.Popen([Path(sys.executable).with_name(program), *arguments]) as server:
        try:
            assert len(wait_until(served, process=server)["trials"]) == 24
        finally:
            server.kill()


def test_the_guides_commands_for_a_new_question_run():
    lines = blocks("analysis.md", "A new question")[0][1].splitlines()
    best, front, report = (gearstudy(*shlex.split(line)[1:]).stdout for line in lines)
    kept = [row for row in rows("runs/spiral-bevel-grid") if row["feasible"] and row["overlap_ratio"] >= 2]
    assert f"best (point {min(kept, key=lambda row: row['volume'])['point']})" in best
    assert "on the Pareto front" in front and "report.html" in report
