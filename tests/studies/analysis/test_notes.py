"""A task's notes, key inputs and sizes, wherever a design is shown."""

import json

import pytest

from gearstudy.tasks import root_stress
from tests.studies.report.reading import Report

STUDY = {
    "task": "root-stress",
    "inputs": {"teeth": 20, "mate_teeth": 40, "module": 2},
    "vary": {"profile_shift": [0.0, 0.2, 0.4]},
    "goal": {"minimize": ["tension"]},
    "baseline": {"profile_shift": 0},
}


def moved(design, baseline):
    if baseline and design.center_distance > baseline.center_distance:
        return f"Moved from {baseline.center_distance:g} mm by a shift of {design.profile_shift}."
    return None


def assumed(design, baseline):
    return "The width was assumed." if design.assumed("face_width") else None


@pytest.fixture(autouse=True)
def declared(monkeypatch):
    monkeypatch.setattr(root_stress, "notes", (moved, assumed))
    monkeypatch.setattr(root_stress, "key_inputs", ("module", "load"))
    monkeypatch.setattr(root_stress, "sizes", ("module", "center_distance"))


def test_the_best_designs_notes_reach_every_reader(ask, run_here, caplog, tmp_path):
    results, note = run_here(STUDY, report=True), "Moved from 60 mm by a shift of 0.4."
    assert results.best()["profile_shift"] == 0.4 and note in caplog.text
    assert note in Report(results.folder).text and f"Note: {note}" in ask("best", results.folder).out
    assert note in ask("export", results.folder, tmp_path / "gear.svg").out
    for command in ("best", "pareto"):
        done = ask(command, results.folder, "--json")
        assert json.loads(done.out) and note in done.err
    assert "Moved" not in ask("best", results.folder, "--point", 0).out


def test_a_front_shows_the_sizes_and_each_note_once(ask, run_here):
    shown = ask("pareto", run_here(STUDY).folder, "--minimize", "tension", "--minimize", "profile_shift").out
    lines = [line.split() for line in shown.splitlines()]
    assert ["point", "tension", "profile_shift", "module", "center_distance"] in lines
    assert "Note: Point 1: Moved from 60 mm by a shift of 0.2. Likewise point 2." in shown
    assert shown.count("The width was assumed.") == 1


def test_a_note_that_needs_a_column_that_was_not_kept_is_skipped(ask, run_here):
    shown = ask("best", run_here(STUDY | {"run": {"keep": ["tension"]}}).folder).out
    assert "Moved" not in shown and "The width was assumed." in shown


def test_eval_shows_the_notes_and_the_key_defaults(ask):
    shown = ask("eval", "root-stress", "module=2").out
    assert "Defaults: load=1000 N and " in shown and "Note: The width was assumed." in shown
    assert "assumed" not in ask("eval", "root-stress", "face_width=20").out
    done = ask("eval", "root-stress", "--json")
    assert json.loads(done.out)["youngs_modulus"] == 210_000 and "was assumed" in done.err
