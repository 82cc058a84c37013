"""The limits and notes that keep a study from recommending a bad gear."""

import pytest
from pytest import approx

from gearstudy.studies import run
from gearstudy.tasks import bevel_root_optimize, bevel_root_stress, root_optimize, root_stress
from gearstudy.tasks._declare.notes import Values, write_notes

HERE = {"workers": 0, "report": False, "progress": False}
PAIR = {"teeth": 14, "mate_teeth": 61, "module": 2}


def notes(inputs, baseline=None, task=root_stress):
    def values(given):
        defaults = {name: declared.default for name, declared in task.inputs.items() if name not in given}
        return Values(defaults | given | vars(task(**given)), defaults)

    return " ".join(write_notes(task.notes, values(inputs), baseline and values(baseline)))


@pytest.mark.parametrize(("given", "least"), [({}, 0.5), ({"min_tip_thickness": 0.4}, 0.8)])
def test_a_search_over_the_shift_stops_at_the_least_top_land(tmp_path, given, least):
    study = {
        "task": "root-stress",
        "inputs": {"teeth": 12, "mate_teeth": 40, "module": 2} | given,
        "vary": {"profile_shift": {"from": 0, "to": 1, "count": 101}},
        "sweep": {},
        "goal": {"minimize": ["tension"]},
    }
    assert least <= run(study, tmp_path / "out", **HERE).best()["tip_thickness"] < least + 0.03


def test_the_mates_tip_and_root_are_limited(tmp_path):
    table = tmp_path / "gears.csv"
    table.write_text(
        "teeth,mate_teeth,mate_profile_shift,dedendum\n40,12,0.3,1.25\n40,12,0.7,1.25\n100,20,0,1.05\n"
    )
    study = {"task": "root-stress", "inputs": {"tool_radius": 0.1}, "sweep": {"table": str(table)}}
    assert run(study, tmp_path / "out", **HERE).table["feasible"].to_pylist() == [True, False, False]


@pytest.mark.parametrize("task", [root_optimize, bevel_root_stress, bevel_root_optimize])
def test_every_root_task_has_the_limits_of_the_pair(task):
    assert task.limits[1:] == root_stress.limits[1:]


def test_a_plain_pinion_gets_no_note():
    assert notes({"teeth": 20, "mate_teeth": 61}) == ""


def test_a_note_says_when_the_mate_has_become_the_weaker_gear():
    shifted = PAIR | {"profile_shift": 0.5, "mate_profile_shift": -0.5}
    assert "has become the weaker gear" in notes(shifted, PAIR)
    assert "is the weaker gear" in notes(shifted)
    assert "centre distance" not in notes(shifted, PAIR)


def test_a_note_shows_a_centre_distance_that_has_moved():
    shifted = PAIR | {"profile_shift": 0.3}
    assert "from the standard 75 mm" in notes(shifted)
    assert "to 75 mm, from the baseline's 75.58" in notes(PAIR, shifted)
    assert "centre distance" not in notes(shifted, shifted)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"teeth": 35, "pressure_angle": 14.5}, "Tip relief"),
        ({"addendum": 0.7}, "contact ratio is only"),
        ({"dedendum": 1.05}, "pass only 1.2 mm"),
        ({"teeth": 24}, "mate of 24 teeth is assumed"),
    ],
)
def test_a_note_flags_what_the_limits_let_pass(inputs, words):
    assert words in notes(inputs)


def test_a_bevel_gear_gets_the_notes_of_its_virtual_pair_and_of_its_face():
    found = notes({"profile_shift": 0.3, "fillet": "trochoid"}, task=bevel_root_stress)
    assert all(words in found for words in ("14 teeth is assumed", "weaker gear", "0.47 of the cone"))


def test_the_assumed_mate_is_an_output_and_on_the_drawing():
    def note(**inputs):
        return root_stress.views.drawing(root_stress.design(inputs)).note

    assert root_stress(teeth=24).applied_mate_teeth == 24
    assert "mate of 24 teeth with profile shift 0 (assumed" in note(teeth=24)
    assert "mate of 72 teeth" in note(mate_teeth=72) and "assumed" not in note(mate_teeth=72)


@pytest.mark.parametrize("fillet", ["trochoid", "circle", "full-round", "spline"])
def test_an_input_is_declared_inapplicable_exactly_where_it_changes_nothing(fillet):
    changes = {"tool_radius": 0.2, "fillet_radius": 0.2, "spline_points": 8, "spline_start": 0.5}
    changes |= {"weight_strength": 1, "weight_center": 0.6, "weight_width": 0.6, "speed": 100}
    changes |= {"coast_tool_radius": 0.1, "cutter_teeth": 12}
    before = root_stress(fillet=fillet).tension
    idle = {n for n, v in changes.items() if root_stress(fillet=fillet, **{n: v}).tension == approx(before)}
    assert set(root_stress.inapplicable({"fillet": fillet})) == idle
