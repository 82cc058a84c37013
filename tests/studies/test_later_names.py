"""A name that a task has gained since the first release stops no study that ran then.

The first release wrote `released_with_later_names/`, whose table and [columns] use such names.
"""

import json
import shutil
from pathlib import Path

import pytest

from gearstudy.studies import load, resume
from gearstudy.tasks import _registry, root_stress
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._released import _INPUTS_AND_OUTPUTS
from tests.support import rows

OLD = Path(__file__).with_name("released_with_later_names")
# Its top land is 0.03 mm, far below the task's limit.
POINTED = {"teeth": 12, "mate_teeth": 40, "module": 2, "profile_shift": 0.8}


@pytest.mark.parametrize("name", _INPUTS_AND_OUTPUTS)
def test_a_task_still_has_every_released_name(name):
    task = _registry.load(name)
    assert set(_INPUTS_AND_OUTPUTS[name].split()) <= {*task.inputs, *task.outputs}


def test_a_users_column_keeps_its_name_and_the_limit_judges_the_tasks_value(run_here, caplog):
    study = {
        "task": "root-stress",
        "inputs": {name: value for name, value in POINTED.items() if name != "profile_shift"},
        "vary": {"profile_shift": [0.4, POINTED["profile_shift"]]},
        "columns": {"tip_thickness": "5 * module", "min_tip_thickness": "0 * module"},
        "goal": {"minimize": "tension", "constraints": "tip_thickness >= 9"},
        "baseline": {},
    }
    results = run_here(study, report=True)
    found = results.table.to_pydict()
    assert (found["tip_thickness"], found["min_tip_thickness"]) == ([10, 10], [0, 0])
    assert found["task_tip_thickness"][1] == root_stress(**POINTED).tip_thickness
    assert (found["status"], found["feasible"]) == (["ok", "ok"], [True, False])
    assert results.best()["profile_shift"] == 0.4
    assert "stored as task_tip_thickness" in caplog.text and "[columns] min_tip_thickness has" in caplog.text


def test_a_label_keeps_its_name_against_an_array_tasks_new_output(columns):
    table = {"pinion_teeth": [20], "Pinion_Pitch_Diameter": ["as drawn"]}
    found = columns({"task": "reducer", "inputs": {"module": 2}, "sweep": {"table": table}})
    assert (found["Pinion_Pitch_Diameter"], found["task_pinion_pitch_diameter"]) == (["as drawn"], [40])


def test_a_column_of_a_released_outputs_name_is_still_a_mistake(run_here):
    with pytest.raises(InputError, match="Two columns have one name"):
        run_here({"task": "root-stress", "columns": {"tension": "2 * module"}})


@pytest.mark.parametrize(
    ("table", "sections", "cause"),
    [
        ({"speed": ["fast"]}, {}, "'fast' is not a number"),
        ({"speed": [1500]}, {}, "applies only when power is given"),
        ({"Speed (m/s)": [4]}, {}, "wrong dimension"),
        ({"power": [3]}, {}, "needs speed too"),
        ({"power": [3], "speed": [0]}, {}, "out of range"),
        ({"power": [3], "speed": [900], "load": [1000]}, {}, "the column 'load' gives load"),
        ({"power": [3], "speed": [900]}, {"inputs": {"load": 1000}}, "[inputs] gives load"),
        ({"power": ["3"], "speed": ["900"]}, {"goal": {"constraints": "speed == '900'"}}, "with text"),
    ],
)
def test_a_column_that_cannot_serve_as_a_new_input_stays_a_label(columns, caplog, table, sections, cause):
    found = columns({"task": "root-stress", "sweep": {"table": {"teeth": [24]} | table}} | sections)
    assert all(found[header] == cells for header, cells in table.items())
    assert found["tension"] == [root_stress(teeth=24).tension]
    assert "stays a label" in caplog.text and cause in caplog.text


def test_power_and_speed_serve_where_they_can(columns, caplog):
    table = {"Power (kW)": [3, None], "speed": [955, None], "torque": [None, 30]}
    found = columns({"task": "root-stress", "sweep": {"table": table}})
    assert found["tension"] == pytest.approx([root_stress(torque=30).tension] * 2, rel=1e-4)
    assert found["load"] == [None, None]


def test_an_old_study_may_derive_its_torque_from_labels_of_the_new_names(columns):
    study = {"derive": {"torque": "9550 * power / speed"}, "sweep": {"table": {"power": [3], "speed": [955]}}}
    assert columns({"task": "root-stress", "baseline": {}} | study)["torque"] == [30]


def test_a_label_like_a_new_input_is_no_misspelling(columns):
    assert columns({"task": "root-stress", "sweep": {"table": {"teeth": [24], "speeds": [2]}}})["speeds"] == [
        2
    ]


def test_an_old_folder_keeps_its_reading_columns_and_limits(tmp_path, run_here):
    folder, before = shutil.copytree(OLD, tmp_path / "old"), rows(OLD)
    shutil.rmtree(folder / "results")
    with pytest.raises(InputError, match="accept_change=True"):
        run_here(OLD / "study.toml", folder)
    resume(folder, workers=0, progress=False, accept_change=True)
    after = rows(folder)
    assert [list(row) for row in after] == [list(row) for row in before]
    for old, new in zip(before, after, strict=True):
        for name in ("z2", "Pitch", "speed", "power", "tip_diameter", "Torque in-lb", "tip_thickness"):
            assert new[name] == old[name]
        for name in ("face_width", "module", "mate_teeth", "torque", "model_depth", "status", "feasible"):
            assert new[name] == old[name]
        assert old["status"] != "ok" or new["tension"] == pytest.approx(old["tension"], rel=0.01)
    assert json.loads((folder / "manifest.json").read_text())["plan"]["limits"] == ["mate_clearance >= 0"]
    shutil.rmtree(folder / "results")
    run_here(OLD / "study.toml", folder)
    assert rows(folder) == after
    assert load(folder).best()["Part"] == "B"


def test_an_old_folders_rows_give_the_same_designs_as_a_table(columns):
    old = load(OLD).table.drop_columns(["tip_thickness", "min_tip_thickness"])
    found = columns({"task": "root-stress", "sweep": {"table": old}})
    for name in ("teeth", "mate_teeth", "module", "load", "torque", "z2", "power", "speed"):
        assert found[name] == old[name].to_pylist()


def test_an_old_folder_still_refuses_another_study(tmp_path, run_here):
    folder, edited = (shutil.copytree(OLD, tmp_path / name) for name in ("old", "edited"))
    path = edited / "study.toml"
    path.write_text(path.read_text() + "\n[inputs]\nmodel_depth = 4\n")
    with pytest.raises(
        InputError, match=r"holds another study: \[inputs\] model_depth was 3.0, and is now 4"
    ):
        run_here(path, folder)
