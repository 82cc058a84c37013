"""`best`, `pareto` and `status` at the command line: their words, their JSON and their exit codes."""

import json
import shutil

import pyarrow.parquet as pq
import pytest

from gearstudy.studies import load
from gearstudy.studies._store.folder import open_folder
from tests.support import gearstudy, rows, write

MODEL = """
    from typing import Annotated, TypedDict
    from gearstudy.tasks import InvalidDesign, Unit

    class Bar(TypedDict):
        stress: Annotated[float, Unit("MPa")]
        mass: Annotated[float, Unit("kg")]
        life: float

    def bar(width: Annotated[float, Unit("mm")]) -> Bar:
        if width in (1, 2):
            raise InvalidDesign(f"a width of {width} mm buckles")
        if width == 9:
            raise ValueError("\\x1b[31mno mesh")
        return {"stress": 600 / width, "mass": width / 2, "life": float("inf")}
"""
STUDY = """
    task = "model.py:bar"
    [vary]
    width = { from = 1, to = 10, step = 1 }
    [goal]
    minimize = ["stress"]
    constraints = ["mass <= 4"]
    [baseline]
    width = 5
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("commands")
    study = write(place, model_py=MODEL, bar_toml=STUDY)
    ending = gearstudy("run", study, "--workers", 0, cwd=place).stdout
    assert "The best of 10 designs has stress 75 MPa, 37.5% less than the baseline's 120 MPa." in ending
    assert "Report:" in ending and (place / "runs/bar/report.html").exists()
    # No answer may import the user's task.
    for model in place.rglob("model.py"):
        model.write_text("raise SystemExit(99)")
    return place / "runs/bar"


def test_best_sets_the_design_beside_the_baseline(ask, folder):
    lines = [line.split() for line in ask("best", folder).out.splitlines()]
    assert ["stress", "75", "MPa", "120", "MPa", "-37.5%"] in lines
    assert ["width", "8", "mm", "5", "mm"] in lines


def test_best_prints_one_strict_json_value(folder):
    done = gearstudy("best", folder, "--json")
    best = json.loads(done.stdout, parse_constant=pytest.fail)
    assert (rows(folder)[7] | {"life": None}).items() <= best.items() and done.stderr == ""


def test_pareto_lists_the_front_and_marks_the_knee(ask, folder):
    goal = ["--minimize", "stress", "--minimize", "mass"]
    front = json.loads(ask("pareto", folder, *goal, "--json").out)
    assert [(row["width"], row["knee"]) for row in front] == [(w, w == 5) for w in (8, 7, 6, 5, 4, 3)]
    shown = ask("pareto", folder, *goal).out
    assert "6 designs on the Pareto front" in shown
    assert [line.split() for line in shown.splitlines() if "knee" in line] == [
        ["4", "120", "2.5", "5", "knee"]
    ]
    assert json.loads(ask("best", folder, *goal, "--json").out)["width"] == 5


def test_a_new_question_takes_quantities(ask, folder):
    asked = ["--maximize", "stress", "--where", "stress <= 20 ksi", "--where", "width != 5"]
    assert json.loads(ask("best", folder, *asked, "--json").out)["width"] == 6


def test_with_nothing_feasible_best_fails_and_pareto_is_empty(ask, folder):
    where = ["--where", "stress < 70", "--json"]
    best, pareto = ask("best", folder, *where, code=1), ask("pareto", folder, *where)
    assert (best.out, json.loads(pareto.out)) == ("", [])
    for told in (best.err, pareto.err):
        assert "none meets stress < 70" in told and "point 7, with stress = 75 MPa" in told


@pytest.mark.parametrize("command", ["best", "pareto", "report"])
def test_a_mistake_in_an_answer_command_exits_with_2(ask, folder, command):
    assert "Did you mean 'stress'" in ask(command, folder, "--minimize", "stres", code=2).err
    assert "not a study folder" in ask(command, folder.parent, code=2).err


def test_report_takes_a_new_question(ask, folder):
    ask("report", folder, "--minimize", "mass")
    assert "has mass 1.5 kg" in (folder / "report.html").read_text()


def test_status_counts_and_groups_the_causes(ask, folder):
    status = json.loads(ask("status", folder, "--json").out)
    counts = {"state": "finished", "total": 10, "done": 10, "ok": 7, "invalid": 2, "failed": 1, "feasible": 6}
    assert (counts | {"best": {"point": 7, "stress": 75}, "seconds_left": 0}).items() <= status.items()
    causes = [(cause["status"], cause["count"], cause["point"]) for cause in status["causes"]]
    assert causes == [("invalid", 2, 0), ("failed", 1, 8)]
    shown = ask("status", folder).out
    assert "finished, 10 of 10 points" in shown and "buckles" in shown and "\x1b" not in shown


def test_a_partial_study_is_stopped_or_running(ask, folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    (part,) = (copy / "results").iterdir()
    pq.write_table(pq.read_table(part).sort_by("point").slice(0, 4), part)
    assert f"gearstudy resume {copy}" in ask("status", copy).out
    assert "The best of 4 designs so far has stress 150 MPa, 25.0% more than" in ask("best", copy).out
    with open_folder(copy).locked():
        assert json.loads(ask("status", copy, "--json").out)["state"] == "running"
    pq.write_table(pq.read_table(part).slice(0, 2), part)
    for command in ("best", "pareto"):
        assert "no ok row (2 invalid)" in ask(command, copy, code=1).err
    shutil.rmtree(copy / "results")
    assert "no rows yet" in ask("best", copy, code=1).err
    assert json.loads(ask("status", copy, "--json").out)["done"] == 0


def test_a_study_without_a_goal_asks_for_one(ask, run_here):
    folder = run_here({"task": lambda x: {"y": x}, "vary": {"x": [1, 2]}}).folder
    assert "such as --minimize y" in ask("best", folder, code=2).err


@pytest.mark.parametrize(
    ("point", "verdict", "line"),
    [
        (3, "Point 3 is feasible.", "stress 150 MPa 120 MPa +25.0%"),
        (9, "Point 9 is infeasible: it breaks mass <= 4 (mass = 5 kg).", "width 10 mm 5 mm"),
        (0, "Point 0 is invalid: a width of 1.0 mm buckles", "width 1 mm 5 mm"),
        (8, "Point 8 failed: ValueError", "width 9 mm 5 mm"),
    ],
)
def test_best_shows_any_point(ask, folder, point, verdict, line):
    shown = ask("best", folder, "--point", point).out
    assert shown.startswith(verdict) and line in " ".join(shown.split())
    assert json.loads(ask("best", folder, "--point", point, "--json").out)["width"] == point + 1
    assert load(folder).best(point=point)["width"] == point + 1


def test_point_must_exist_and_excludes_the_goal_flags(ask, folder):
    assert "Its points are 0 to 9" in ask("best", folder, "--point", 10, code=2).err
    assert "names the design already" in ask("best", folder, "--point", 1, "--where", "mass < 3", code=2).err
    with pytest.raises(ValueError, match="whole number"):
        load(folder).best(point=1.5)
