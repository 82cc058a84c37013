"""A user's own `Task`, the one in the manual, keeps its ranges, limits and pictures in a study."""

import importlib
import pickle
import sys
from dataclasses import make_dataclass

import pytest

from gearstudy.studies import InputError, resume, run
from gearstudy.tasks import InvalidDesign, Task, output
from tests.support import gearstudy
from tests.test_docs import blocks

HERE = {"workers": 0, "progress": False}
STUDY = {"inputs": {"module": "8 DP"}, "vary": {"teeth": [59, 60, 61]}, "goal": {"maximize": ["teeth"]}}


@pytest.fixture
def module(tmp_path, monkeypatch):
    (tmp_path / "blank.py").write_text(blocks("docs/guides/own-task.md", "python")[-1])
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("blank")
    sys.modules.pop("blank", None)


def test_it_checks_its_inputs_and_pickles(module):
    with pytest.raises(InvalidDesign, match="6 to 400"):
        module.blank(teeth=5)
    assert pickle.loads(pickle.dumps(module.blank))(teeth=30, module="10 DP").diameter == pytest.approx(
        32 * 2.54
    )


@pytest.mark.parametrize("given_as", ["file", "object"])
def test_a_study_keeps_its_limit_and_draws_its_picture(module, tmp_path, given_as):
    task = module.blank if given_as == "object" else "blank.py:blank"
    table = run(STUDY | {"task": task}, "out", **HERE).table
    assert table["feasible"].to_pylist() == [True, True, False]  # 63 / 8 in is 200.025 mm
    assert table.schema.field("mass").metadata[b"unit"] == b"kg"
    assert "The blank" in (tmp_path / "out/report.html").read_text()


def test_a_bound_out_of_its_range_stops_the_study(module):
    with pytest.raises(InputError, match="6 to 400"):
        run({"task": module.blank, "vary": {"teeth": {"from": 3, "to": 9}}}, "out", **HERE)


def test_the_report_command_does_not_import_it_and_says_what_is_missing(module, tmp_path):
    run(STUDY | {"task": "blank.py:blank"}, "out", report=False, **HERE)
    gearstudy("report", "out")
    page = (tmp_path / "out/report.html").read_text()
    assert "The blank" not in page and "never imports" in page
    resume("out", **HERE)
    assert "The blank" in (tmp_path / "out/report.html").read_text()


def test_a_resume_notices_a_change_in_what_it_computes(module):
    run(STUDY | {"task": module.blank}, "out", report=False, **HERE)
    resume("out", task=module.blank, report=False, **HERE)
    module.DENSITY["steel"] = 8e-6
    with pytest.raises(InputError, match="DENSITY"):
        resume("out", task=module.blank, report=False, **HERE)


def test_eval_reports_its_broken_limit(module):
    done = gearstudy("eval", "blank.py:blank", "teeth=99", "--json")
    assert "diameter <= 200" in done.stderr
    assert "202.0" in done.stdout


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"inputs": dict}, "must be a class with @dataclass"),
        ({"inputs": make_dataclass("Plain", [("teeth", int, 20)])}, r"Plain.teeth is not declared.*integer"),
        ({"inputs": make_dataclass("Swapped", [("mass", float, output("kg", "mass"))])}, "not declared"),
        ({"outputs": make_dataclass("Plain", [("mass", float)])}, r"Make it with output\(\)"),
        ({"views": print}, r"views=Views\(pictures\)"),
        ({"headline": "diamter"}, "Did you mean 'diameter'"),
    ],
)
def test_a_mistake_in_the_declaration_is_named(module, change, message):
    with pytest.raises(InputError, match=message):
        Task("blank", "", module.size, **{"inputs": module.Gear, "outputs": module.Blank} | change)
