"""The answers of a study with [cases]."""

import json
from typing import Annotated, TypedDict

import pytest

from gearstudy.studies import load
from gearstudy.tasks import Unit
from tests.studies.report.reading import Report


class Beam(TypedDict):
    stress: Annotated[float, Unit("MPa")]
    life: float
    mass: Annotated[float, Unit("kg")]
    heat: float
    shape: list[float]


def beam(size: float, force: float, speed: float) -> Beam:
    return {
        "stress": force / size,
        "life": 600 * size / speed,
        "mass": size,
        "heat": force * speed,
        "shape": [0, force * size],
    }


# Stall has the most stress, and cruise the least life.
STUDY = {
    "task": beam,
    "cases": {"cruise": {"force": 20, "speed": 30}, "stall": {"force": 90, "speed": 1}},
    "vary": {"size": [1, 2, 3, 4]},
    "baseline": {"size": 4},
}


def lines(text):
    return [line.split() for line in text.splitlines()]


def test_the_case_nearest_a_limit_governs_in_the_answer_and_the_report(ask, run_here):
    goal = {"minimize": ["mass"], "constraints": ["stress <= 31", "life >= 10"]}
    folder = run_here(STUDY | {"goal": goal}, report=True).folder
    out, page = ask("best", folder).out, Report(folder)
    for text in (out, page.answer):
        assert (
            "mass 3 kg" in text and "Case stall governs: it comes nearest to the limit stress <= 31." in text
        )
    assert ["max(stress)", "30", "MPa", "22.5", "MPa", "+33.3%"] in lines(out)
    assert ["min(life)", "60", "80", "-25.0%"] in lines(out)
    assert ["stall", "90", "1", "30", "1800", "90", "stress", "<=", "31"] in lines(out)
    assert "stall 90 1 30 1800 90 stress <= 31" in page.text and "30 MPa in case stall" in page.text
    assert "could not be drawn" not in page.text and page.traces("best: shape_stall")[0]["y"] == [0, 270]
    assert "stress = 90 MPa in case stall" in ask("best", folder, "--point", 0).out
    assert "stall governs" in ask("status", folder).out


def test_another_question_takes_the_worst_case_in_its_own_direction(ask, run_here):
    results = run_here(STUDY | {"goal": {"minimize": ["stress"]}})
    assert list(results.best()) == results.table.column_names and results.best()["stress"] == 22.5
    assert results.best(maximize="stress")["min(stress)"] == 20
    assert results.best(minimize="2 * stress + size")["max(2 * stress + size)"] == 49
    assert results.best(minimize="mean(stress)")["mean(stress)"] == 13.75
    assert results.best(minimize="mass", where="stress <= 45")["size"] == 2
    assert results.best(minimize="mass", where="stress_cruise <= 45")["size"] == 1
    out = ask("best", results.folder, "--minimize", "stress", "--maximize", "life").out
    assert "The worst case is stall for stress and cruise for min(life)." in out
    with pytest.raises(RuntimeError, match=r"stress = 22\.5 MPa in case stall"):
        results.best(where="stress < 10")


@pytest.mark.parametrize("count", [1, 2, 40])
@pytest.mark.parametrize("goal", [{}, {"minimize": ["stress", "mass"], "constraints": ["heat < 99"]}])
def test_every_answer_works_for_any_number_of_cases(ask, run_here, tmp_path, count, goal):
    cases = {f"c{n}": {"force": n + 1, "speed": 1} for n in range(count)}
    vary = {"size": {"from": 1, "to": 4, "count": 25}}
    folder = run_here(STUDY | {"cases": cases, "vary": vary, "goal": goal}, report=True).folder
    assert "could not be drawn" not in Report(folder).text and "stress" in load(folder)._repr_html_()
    ask("export", folder, tmp_path / "rows.xlsx")
    if goal:
        assert lines(ask("best", folder).out).count(["The", "rows", "hold", "28", "more", "cases."]) == (
            count > 12
        )
        assert (f"c{count - 1}" in ask("pareto", folder).out) == (count > 1)
        assert len(json.loads(ask("pareto", folder, "--json").out)) == 25


def test_a_comparison_names_each_studys_case(ask, run_here):
    goal = {"minimize": ["stress"]}
    alone = {"task": beam, "inputs": {"force": 20, "speed": 30}, "vary": STUDY["vary"], "goal": goal}
    out = ask("compare", run_here(STUDY | {"goal": goal}).folder, run_here(alone).folder).out
    for line in ("case that governs stall –", "stress 22.5 MPa 5 MPa", "force_stall 90 –", "force – 20"):
        assert line.split() in lines(out)


def test_a_built_in_design_is_drawn_and_exported_in_the_case_that_governs(ask, run_here, tmp_path):
    study = {
        "task": "root-stress",
        "inputs": {"teeth": 20, "face_width": 20},
        "cases": {"cruise": {"torque": 20}, "stall": {"torque": 90}},
        "vary": {"module": [1.5, 2, 3]},
        "goal": {"minimize": ["module"], "constraints": ["tension <= 200"]},
    }
    folder = run_here(study, report=True).folder
    page = Report(folder)
    assert "module 3 mm. Case stall governs" in page.answer and "could not be drawn" not in page.text
    assert (
        "Drawn in case stall (torque 90 N·m)." in page.text and "A mate of 20 teeth is assumed" in page.text
    )
    for flags, case, torque in (((), "stall", 90), (("--case", "cruise"), "cruise", 20)):
        assert f"in case {case}" in ask("export", folder, tmp_path / "a.inp", *flags).out
        ask(
            "eval",
            "root-stress",
            "teeth=20",
            "face_width=20",
            "module=3",
            f"torque={torque}",
            "--export",
            tmp_path / "b.inp",
        )
        assert (tmp_path / "a.inp").read_text() == (tmp_path / "b.inp").read_text()
    assert "Did you mean 'stall'" in ask("export", folder, tmp_path / "a.dxf", "--case", "stal", code=2).err
