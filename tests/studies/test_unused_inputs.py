"""Nothing that a user gives is silently ignored, and what has one meaning is not refused."""

import pytest

from gearstudy.studies import resume
from gearstudy.studies._study.applicable import inapplicable
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import examples, find_source
from gearstudy.tasks import _registry, root_stress, spiral_bevel
from gearstudy.tasks._declare.conditions import is_set, is_unset, nonzero, one_of
from gearstudy.tasks._declare.errors import InputError, nearest
from tests.support import gearstudy


def plan_of(study, *settings):
    return resolve(find_source(study, settings)).plan


def test_a_condition_is_tested_and_put_into_words():
    condition = (one_of("shape", "a", "b", "c") & nonzero("bump")) | (is_set("x") & is_unset("y"))
    assert str(condition) == "shape = a, b or c and bump is not 0, or when x is given and y is unset"
    assert condition.can_hold({"shape": ["d", "a"], "bump": [0, 1], "x": [None]})
    assert condition.can_hold({"shape": ["a"], "x": [None]})
    assert not condition.can_hold({"shape": ["a"], "bump": [0], "x": [None]})
    assert not condition.can_hold({"shape": ["d"], "x": [0], "y": [0]})


@pytest.mark.parametrize("name", _registry.TASKS)
def test_conditions_name_real_inputs_and_choices(name):
    inputs = _registry.load(name).inputs
    conditions = [declared.applies for declared in inputs.values() if declared.applies]
    for clause in (clause for c in conditions for clauses in c.alternatives for clause in clauses):
        assert not any(inputs[clause.name].fault(choice) for choice in clause.choices)
        assert (
            clause.test not in ("set", "unset")
            or inputs[clause.name].optional
            or any(other.replaces == clause.name for other in inputs.values())
        )


@pytest.mark.parametrize(
    ("sections", "start"),
    [
        ({"vary": {"fillet_radius": [0.2, 0.3]}}, "[vary] fillet_radius changes nothing"),
        ({"inputs": {"fillet_radius": 0.3}}, "[inputs] fillet_radius is not used"),
        ({"derive": {"fillet_radius": "0.01 * teeth"}}, "[derive] fillet_radius is not used"),
        ({"baseline": {"fillet_radius": 0.3}}, "[baseline] fillet_radius is not used"),
        (
            {"sweep": {"table": {"fillet": ["spline"], "fillet_radius": [0.3]}}},
            "The table's fillet_radius is",
        ),
    ],
)
def test_an_input_that_applies_nowhere_is_pointed_out(sections, start, caplog):
    plan_of({"task": "root-stress"} | sections)
    (warning,) = caplog.messages
    assert warning.startswith(start) and warning.endswith("it applies only when fillet = circle.")


@pytest.mark.parametrize(
    "sections",
    [
        {"vary": {"fillet": ["trochoid", "circle"], "fillet_radius": [0.2, 0.3]}},
        {"inputs": {"fillet_radius": 0.3}, "baseline": {"fillet": "circle"}},
        {"sweep": {"table": {"fillet": ["spline", "circle"], "fillet_radius": [0.3, 0.3]}}},
    ],
)
def test_an_input_that_applies_somewhere_gets_no_warning(sections, caplog):
    plan_of({"task": "root-stress"} | sections)
    assert not caplog.text


def test_what_applies_is_told_for_a_study_and_for_a_row():
    plan = plan_of({"task": "root-stress", "vary": {"fillet": ["trochoid", "circle"]}})
    assert "fillet_radius" not in inapplicable(plan) and "spline_start" in inapplicable(plan)
    assert "fillet_radius" in inapplicable(plan, {"fillet": "trochoid"})


@pytest.mark.parametrize("name", examples())
def test_no_example_gives_an_input_in_vain(name, caplog):
    plan_of(name)
    assert not caplog.text


def test_eval_warns_once_of_an_input_that_does_not_apply():
    warnings = gearstudy("eval", "root-stress", "fillet_radius=0.3").stderr
    assert warnings.count("fillet_radius is not used: it applies only when fillet = circle") == 1


def test_a_task_called_in_a_loop_warns_once_and_a_study_adds_nothing(caplog, monkeypatch, run_here):
    monkeypatch.setattr(root_stress, "_warned", set())
    run_here({"task": "root-stress", "vary": {"fillet": ["trochoid", "circle"], "fillet_radius": [0.3]}})
    root_stress(fillet="Circle", fillet_radius=0.3, spline_points=20)
    assert not caplog.text
    for radius in (0.2, 0.3):
        root_stress(fillet_radius=radius)
    assert caplog.messages == ["fillet_radius is not used: it applies only when fillet = circle."]


def test_a_task_called_with_arrays_warns_too(caplog, monkeypatch):
    monkeypatch.setattr(spiral_bevel, "_warned", set())
    spiral_bevel(module=[8, 9], module_series="first")
    assert "module_series is not used" in caplog.text


@pytest.mark.parametrize(
    ("study", "settings", "fixed"),
    [
        ("spiral-bevel", ["power=45 kW"], {"power": 45, "torque": None}),
        ("spiral-bevel", ["face_width=40"], {"face_width": 40, "face_width_ratio": None}),
        ("spiral-bevel", ["power=unset"], {"power": None, "torque": 2700}),
        ({"task": "reducer", "inputs": {"power": 5}}, ["torque=30"], {"power": None, "torque": 30}),
        ({"task": "root-stress", "derive": {"load": "50 * teeth"}}, ["torque=30"], {"load": None}),
        (
            {"task": "root-stress", "inputs": {"load": 9}},
            ["power=3", "speed=900"],
            {"load": None, "power": 3},
        ),
    ],
)
def test_a_setting_takes_the_place_of_the_input_that_it_excludes(study, settings, fixed):
    resolved = resolve(find_source(study, settings))
    assert fixed.items() <= resolved.plan.fixed.items()
    assert plan_of(resolved.definition).fixed == resolved.plan.fixed


def test_a_plain_length_beside_a_diametral_pitch_is_pointed_out(caplog):
    plan_of({"task": "root-stress", "inputs": {"module": "10 DP", "face_width": 0.5, "tooth_thinning": 0}})
    (warning,) = caplog.messages
    assert warning.startswith("face_width = 0.5 is read in mm")


def test_two_settings_that_exclude_each_other_are_refused():
    with pytest.raises(InputError, match="both are given"):
        plan_of("spiral-bevel", "power=45", "torque=300")


def test_a_list_without_spaces_is_in_doubt_only_for_a_real_input(tmp_path, run_here):
    path = tmp_path / "study.toml"
    path.write_text('task = "root-stress"\n[vary]\nteeth = [18,20, 22,24]\n')
    folder = run_here(path).folder
    assert resume(folder, workers=0, report=False).table["teeth"].to_pylist() == [18, 20, 22, 24]
    path.write_text('task = "root-stress"\n[vary]\nmodule = [1,5, 2,5]\n')
    with pytest.raises(InputError, match=r"line 3: .*decimal commas"):
        plan_of(path)


@pytest.mark.parametrize(
    ("written", "task", "meant"),
    [
        ("bore", "root-stress", None),
        ("bore", "spiral-bevel", None),
        ("bore", "tooth-vibration", "bore_radius"),
        ("laod", "root-stress", "load"),
        ("facewidth", "root-stress", "face_width"),
        ("torqe", "reducer", "torque"),
    ],
)
def test_a_suggestion_is_made_only_for_a_like_name(written, task, meant):
    assert nearest(written, _registry.load(task).inputs) == meant
