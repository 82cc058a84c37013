"""[cases]: each design is evaluated in every case, and stays one row."""

import json
import math
import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gearstudy.studies import resume
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import find_source
from gearstudy.tasks import InvalidDesign, reducer, root_stress, vectorized
from gearstudy.tasks._declare.errors import InputError
from tests.support import rows

DUTY = {"cruise": {"torque": 20}, "stall": {"torque": 90}}
PINION = {"task": "root-stress", "inputs": {"teeth": 20, "face_width": 20}, "cases": DUTY}
LOADS = {"light": {"force": 10}, "heavy": {"force": 40}, "usual": {}}


@dataclass
class Bar:
    stress: float
    safety: float


def bar(width: float, force: float = 25.0, depth: float = 1.0) -> Bar:
    return Bar(force / (width * depth), 10 * width * depth / force)


def plain_bar(width, force=25.0, depth=1.0):
    return {"stress": force / (width * depth), "safety": 10 * width * depth / force}


@vectorized
def bars(width, force=25.0, depth=1.0):
    return plain_bar(width, force, depth)


def baseline_of(results):
    return json.loads(Path(results.folder, "manifest.json").read_text())["baseline"]


def plan_of(study, *settings):
    return resolve(find_source(study, settings)).plan


def test_the_least_module_must_bear_the_higher_torque(run_here):
    goal = {"minimize": "module", "constraints": "tension <= 200"}
    results = run_here(PINION | {"vary": {"module": [1.5, 2, 3]}, "goal": goal})
    found = results.table.to_pydict()
    assert found["feasible"] == [False, False, True] and results.best()["module"] == 3
    assert found["tension_stall"][0] == pytest.approx(592, abs=3)
    for case, entries in DUTY.items():
        assert found[f"torque_{case}"] == [entries["torque"]] * 3
        assert (
            found[f"tension_{case}"][2] == root_stress(teeth=20, face_width=20, module=3, **entries).tension
        )
    assert found["load"] == [None] * 3 and not {"torque", "tension"} & set(found)


@pytest.mark.parametrize("task", [bar, plain_bar, bars])
def test_objectives_constraints_and_columns_go_over_the_cases(task, run_here):
    results = run_here(
        {
            "task": task,
            "cases": LOADS,
            "vary": {"width": [2, 4, 8]},
            "columns": {
                "spread": "stress_heavy / stress_light",
                "share": "stress / max(stress)",
                "variance": "mean((stress - mean(stress)) ** 2)",
                "least": "min(share) + 0 * share_usual",
            },
            "goal": {"minimize": "stress", "maximize": "safety", "constraints": "2 <= stress <= 10"},
            "baseline": {"width": 5},
        }
    )
    found = results.table.to_pydict()
    assert (found["stress"], found["safety"]) == ([20, 10, 5], [0.5, 1, 2])
    assert (found["stress_light"], found["force_usual"]) == ([5, 2.5, 1.25], [25] * 3)
    assert found["feasible"] == [False, True, False]
    assert (found["spread"], found["share_usual"], found["least"]) == ([4] * 3, [0.625] * 3, [0.25] * 3)
    assert found["variance"] == pytest.approx([np.var([10, 40, 25]) / width**2 for width in (2, 4, 8)])
    assert [baseline_of(results)[name] for name in ("stress", "stress_light", "force_light")] == [8, 2, 10]


def test_the_case_that_governs_is_the_worst_and_none_where_all_are_equal():
    goal = {"constraints": ["stress <= 10", "stress >= 2", "0 * stress <= 1", "width <= 9"]}
    plan = plan_of({"task": bar, "cases": LOADS, "inputs": {"width": 4}, "goal": goal})
    row = {"width": 4, "stress_light": 2.5, "stress_heavy": 10, "stress_usual": 6.25}
    assert [rule.governing(row).case for rule in plan.rules] == ["heavy", "light", None, None]
    assert [plan.worst_case(row, "stress", way) for way in ("minimize", "maximize")] == ["heavy", "light"]
    assert plan.in_case(row, "usual")["stress"] == 6.25


def test_a_tasks_limit_must_hold_in_every_case(columns):
    # The top land is 0.03 mm at the larger shift.
    pinion = {"task": "root-stress", "inputs": {"teeth": 12, "mate_teeth": 40, "module": 2}}
    for shift, feasible in ((0.45, True), (0.8, False)):
        found = columns(pinion | {"cases": {"low": {"profile_shift": 0.4}, "high": {"profile_shift": shift}}})
        assert (found["status"], found["feasible"]) == (["ok"], [feasible])


def test_a_whole_array_task_of_ours_gives_each_case_its_own_numbers(columns):
    cases = {"slow": {"power": 5, "speed": 500}, "peak": {"torque": 300}}
    found = columns({"task": "reducer", "cases": cases, "vary": {"module": [2, 3]}})
    for case, entries in cases.items():
        assert found[f"bending_stress_{case}"] == reducer(module=[2, 3], **entries).bending_stress.tolist()


@pytest.mark.parametrize("mark", [lambda function: function, vectorized])
def test_a_design_is_invalid_or_failed_if_any_case_is(mark, columns):
    def beam(width, force):
        if force > 10 and np.any(width == 1):
            raise InvalidDesign("buckles")
        if force > 10 and np.any(width == 3):
            raise OSError("no licence")
        return {"stress": force / width}

    cases = {"light": {"force": 10}, "heavy": {"force": 40}}
    found = columns({"task": mark(beam), "cases": cases, "vary": {"width": [1, 2, 3, 4]}})
    assert found["status"] == ["invalid", "ok", "failed", "ok"]
    assert found["message"][0] == "In case heavy: buckles"
    assert found["message"][2].startswith("In case heavy: OSError: no licence")
    assert (found["stress_light"], found["stress_heavy"]) == ([None, 5, None, 2.5], [None, 20, None, 10])


def test_equal_cases_repeat_a_noisy_solver_each_in_an_empty_folder(columns):
    calls = []

    def noisy(x):
        with open("mark", "x"):  # noqa: PTH123
            calls.append(x)
        return {"y": x + calls.count(x)}

    study = {"task": noisy, "cases": {"a": {}, "b": {}, "c": {}}, "vary": {"x": [10, 20]}}
    found = columns(study | {"columns": {"average": "mean(y)"}, "run": {"scratch": True}})
    assert (found["y_c"], found["average"], len(calls)) == ([13, 23], [12, 22], 6)


def test_a_task_that_takes_any_keyword_gets_only_those_of_the_case(columns):
    def deck(**given):
        return {"keywords": " ".join(sorted(given))}

    found = columns({"task": deck, "inputs": {"x": 1}, "cases": {"rated": {}, "hot": {"heat": 90}}})
    assert (found["keywords_rated"], found["keywords_hot"]) == (["x"], ["heat x"])


def test_derived_inputs_follow_the_cases_and_may_go_over_them(run_here):
    study = {
        "task": bar,
        "cases": {"light": {"force": 10}, "heavy": {"force": 40}, "thin": {"depth": 0.5}},
        "derive": {"width": "max(force) / depth_heavy", "depth": "force / 5"},
        "baseline": {},
    }
    results = run_here(study)
    for row in (results.table.to_pylist()[0], baseline_of(results)):
        assert [row[name] for name in ("width", "depth_light", "depth_heavy", "depth_thin")] == [5, 2, 8, 0.5]
        assert [row[f"stress_{case}"] for case in study["cases"]] == [1, 1, 10]


def test_a_case_replaces_the_load_only_where_it_gives_a_torque(run_here):
    study = {"task": "root-stress", "inputs": {"load": 500}, "cases": {"rated": {}, "stall": {"torque": 90}}}
    results = run_here(study | {"baseline": {"load": 700}})
    row, baseline = results.table.to_pylist()[0], baseline_of(results)
    assert (row["load_rated"], row["load_stall"], row["torque_rated"]) == (500, None, None)
    assert (baseline["applied_load_rated"], baseline["tension_stall"]) == (700, row["tension_stall"])


def test_keep_takes_a_bare_name_for_all_cases(columns):
    study = PINION | {"run": {"keep": ["tension", "iso_stress_stall"]}, "goal": {"task_limits": False}}
    stresses = [name for name in columns(study) if "stress" in name or "tension" in name]
    assert stresses == ["tension_cruise", "tension_stall", "iso_stress_stall"]


def test_a_table_of_cases_is_read_like_any_table_and_kept_in_the_folder(tmp_path, run_here, caplog):
    (tmp_path / "duty.csv").write_text(
        "Duty cycle\n\nLoad case;Torque (lb-ft);Hours\nFull load;10,5;90\nstall;60;10\n"
    )
    (tmp_path / "study.toml").write_text(
        'task = "root-stress"\ncases = "duty.csv"\n[vary]\nmodule = [2, 3]\n'
        '[columns]\naverage = "mean(hours * tension) / mean(hours)"\n'
    )
    folder = run_here(tmp_path / "study.toml").folder
    before = rows(folder)
    row = before[0]
    assert row["torque_Full_load"] == pytest.approx(10.5 * 1.3558179) and row["hours_stall"] == 10
    assert row["average"] == pytest.approx(0.9 * row["tension_Full_load"] + 0.1 * row["tension_stall"])
    assert "'Full load' as Full_load" in caplog.text
    (tmp_path / "duty.csv").unlink()
    shutil.rmtree(f"{folder}/results")
    resume(folder, workers=0, report=False, progress=False)
    assert rows(folder) == before


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ({"force": [1, 2]}, ("1", "2")),
        ({"force": [1, 2], "note": ["a", "a"], "duty": ["up", "down"]}, ("up", "down")),
        ({"remark": ["a", "b"], "Case": ["-0.1", "+0.1"], "force": [1, 2]}, ("minus_0_1", "0_1")),
    ],
)
def test_the_cases_of_a_data_frame_are_named_by_a_column_or_numbered(table, names):
    assert plan_of({"task": bar, "inputs": {"width": 1}, "cases": pd.DataFrame(table)}).cases == names


def test_a_search_finds_the_design_that_holds_in_every_case_and_resumes_alike(run_here):
    study = {
        "task": plain_bar,
        "cases": LOADS,
        "vary": {"width": {"from": 1, "to": 20}},
        "search": {"trials": 60, "sampler": "cmaes"},
        "goal": {"minimize": "width", "constraints": "stress <= 8"},
    }
    results = run_here(study)
    assert 5 <= results.best()["width"] < 5.3
    before = rows(results.folder)
    shutil.rmtree(f"{results.folder}/results")
    resume(results.folder, task=plain_bar, workers=0, report=False, progress=False)
    assert rows(results.folder) == before


def test_a_changed_case_is_another_study(run_here):
    folder = run_here(PINION).folder
    run_here(PINION | {"cases": DUTY | {"stall": {"torque": "90 N*m"}}}, folder)
    with pytest.raises(InputError, match=r"\[cases\] torque_stall was 90.0, and is now 95"):
        run_here(PINION | {"cases": DUTY | {"stall": {"torque": 95}}}, folder)


def test_set_changes_one_case():
    fixed = plan_of(PINION, "cases.stall.power=3", "cases.stall.speed=100").fixed
    assert (fixed["torque_cruise"], fixed["torque_stall"], fixed["power_stall"]) == (20, None, 3)


def test_the_rows_of_a_study_with_cases_serve_as_a_table(run_here, caplog):
    first = run_here(PINION | {"vary": {"module": [2, 3]}, "goal": {"minimize": "tension"}}).table
    again = run_here(PINION | {"sweep": {"table": first}, "goal": {"minimize": "tension"}}).table
    assert again["tension"] == first["tension"] and again.num_columns == first.num_columns + 1
    caplog.clear()
    plain = run_here({"task": "root-stress", "sweep": {"table": first}}).table
    assert plain["module"] == first["module"] and "tension_stall" not in plain.column_names
    (warning,) = caplog.messages
    assert warning.endswith("What its cases set is not used, as this study has no case cruise, stall.")


def test_nested_functions_over_the_cases_take_no_longer_than_their_length():
    text = "stress"
    for _ in range(30):
        text = f"stress - mean({text})"
    plan = plan_of({"task": bar, "cases": LOADS, "inputs": {"width": 1}})
    row = {"stress_light": 1, "stress_heavy": 2, "stress_usual": 6}
    assert math.isclose(plan.expression(f"max({text})")(row), 6)


@pytest.mark.parametrize(
    ("sections", "warning"),
    [
        ({"inputs": {"torque": 5}}, "[inputs] torque is not used, as every case overrides it"),
        ({"baseline": {"load": 5}}, "[baseline] load is not used, as every case overrides it"),
        (
            {"cases": DUTY | {"idle": {"speed": 10}}},
            "[cases] idle: speed is not used: it applies only when power",
        ),
    ],
)
def test_what_the_cases_leave_unused_is_pointed_out(sections, warning, caplog):
    plan_of(PINION | sections)
    (message,) = caplog.messages
    assert message.startswith(warning)


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ({"cases": {}}, "needs named cases"),
        ({"cases": [{"torque": 1}]}, "needs named cases"),
        ({"cases": {"torque": [20, 90]}}, "is not a case. Write each like"),
        ({"cases": "absent.csv"}, "does not exist"),
        ({"cases": None, "inputs": {"cases": "duty.csv"}}, "wrong place"),
        ({"cases": {"a": {"torqe": 1}}}, "in [cases] a. Did you mean 'torque'?"),
        ({"cases": {"a": {"torque": -1}}}, "[cases] a: torque = -1"),
        ({"cases": {"a": {"torque": 1, "load": 2}}}, "In case a: torque replaces load"),
        ({"cases": {"a": {"power": 1}}}, "In case a: power needs speed"),
        ({"cases": {"a": {}, "A": {}}}, "two cases are named A"),
        ({"cases": {"?": {}}}, "case 1 is named '?'"),
        ({"cases": {f"c{n}": {} for n in range(1001)}}, "beyond the limit of 1,000"),
        ({"cases": {f"c{n}": {} for n in range(600)}}, "[run] keep"),
        ({"vary": {"torque": [1, 2]}}, "both in [vary] and in the case cruise"),
        ({"vary": {"load": [1, 2]}}, "exclude each other"),
        ({"columns": {"tension_stall": "1 * module"}}, "Two columns have one name"),
        ({"goal": {"constraints": "tension_stal <= 1"}}, "Did you mean 'tension_stall'?"),
        ({"cases": None, "columns": {"peak": "max(tension)"}}, "has no [cases]"),
    ],
)
def test_a_mistake_in_the_cases_is_named(sections, cause):
    with pytest.raises(InputError) as error:
        plan_of(PINION | sections)
    assert cause in str(error.value)
