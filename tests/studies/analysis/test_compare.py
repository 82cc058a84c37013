"""`gearstudy compare`."""

import json
from pathlib import Path
from typing import Annotated

import pytest

from gearstudy.tasks import Unit
from tests.studies.report.studies import plate

RELEASED = Path(__file__).parents[1] / "released/format-1"


@pytest.fixture
def study(run_here, tmp_path, monkeypatch):
    """stress = 6000 / (width depth²), and volume = 100 width depth."""
    monkeypatch.chdir(tmp_path)

    def made(name, width, depths, **goal):
        run_here({"task": plate, "inputs": {"width": width}, "vary": {"depth": depths}, "goal": goal}, name)
        return name

    return made


def table(out):
    return {line.split()[0]: line.split()[1:] for line in out.splitlines() if line.startswith("  ")}


def test_the_best_designs_stand_side_by_side_with_the_inputs_that_differ(ask, study):
    folders = study("a", 10, [2, 4], minimize=["stress"]), study("b", 10, [2, 5], minimize=["stress"])
    out = ask("compare", *folders).out
    assert out.startswith("b has the least stress: 24 MPa, 36.0% less than the 37.5 MPa of a.")
    assert table(out)["depth"] == ["4", "mm", "5", "mm"] and "width" not in table(out)
    each = [json.loads(ask("best", folder, "--json").out) | {"folder": folder} for folder in folders]
    assert json.loads(ask("compare", *folders, "--json").out) == each
    assert ask("compare", *folders, "--maximize", "stress").out.startswith("a and b tie for the greatest")


def test_each_study_has_its_share_of_the_joint_front(ask, study):
    # As (volume, stress): a has (2000, 150) and (4000, 37.5); b has (1000, 300), (2000, 75) and (3000, 33.3).
    a = study("a", 10, [2, 4, 10], minimize=["stress", "volume"])
    b = study("b", 5, [2, 4, 6], minimize=["volume", "stress"])
    assert "has 4 designs: a holds 1 (25.0%) and b holds 3 (75.0%).\n" in ask("compare", a, b).out
    assert "do not have the same fixed width" in ask("compare", a, b).out
    c = study("c", 5, [2], minimize=["stress", "volume"])
    out = ask("compare", b, c).out
    assert "has 3 designs: b holds 3 (100%) and c holds 1 (33.3%). A design that several" in out


def test_studies_with_other_goals_or_units_are_not_ranked(ask, study, run_here):
    a, b = study("a", 10, [2, 4], minimize=["stress"]), study("b", 10, [2, 4], minimize=["volume"])
    assert "not ranked" in ask("compare", a, b).out

    def in_psi(depth):
        return {"stress": 5000 / depth}

    in_psi.__annotations__["depth"] = Annotated[float, Unit("in")]
    c = run_here({"task": in_psi, "vary": {"depth": [1, 2]}, "goal": {"minimize": ["stress"]}}, "c").folder
    out = ask("compare", a, c).out
    assert "not ranked" in out and table(out)["depth"] == ["4", "mm", "2", "in"]


def test_a_study_with_nothing_feasible_and_its_stricter_limit_are_named(ask, study):
    a = study("a", 10, [2, 4], minimize=["stress"])
    b = study("b", 10, [2, 4], minimize=["stress"], constraints=["volume <= 1"])
    out = ask("compare", a, b).out
    assert "Only a has a feasible design." in out and "b: Nothing is feasible" in out
    assert "b: Limits that another study lacks: volume <= 1." in out
    assert json.loads(ask("compare", a, b, "--json").out)[1]["point"] is None
    ask("compare", a, b, "--where", "stress < 1", code=1)


def test_bad_input_names_the_folder(ask, study):
    a, b = study("a", 10, [2, 4], minimize=["stress"]), study("b", 10, [2, 4])
    assert "two or more" in ask("compare", a, code=2).err
    assert "b has no objective" in ask("compare", a, b, code=2).err
    assert "nowhere is not a study folder" in ask("compare", a, "nowhere", code=2).err
    assert "Error: a: " in ask("compare", a, b, "--minimize", "strain", code=2).err


def test_folders_of_the_first_release_compare(ask, run_here):
    assert " the least " in ask("compare", RELEASED / "tpe", RELEASED / "cmaes").out
    new = run_here({"task": "root-stress", "vary": {"teeth": [20, 30]}}).folder
    out = ask("compare", RELEASED / "sweep", new, "--minimize", "tension").out
    assert "tension" in table(out) and "These rows come from revision 1" in out
