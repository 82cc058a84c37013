"""A table of designs gives the gears that its author meant, or the run says why not."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from gearstudy.studies._files.designs import read_designs
from gearstudy.studies._files.study_context import StudyContext
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.source import find_source
from gearstudy.tasks import _registry, _symbols, root_stress
from gearstudy.tasks._declare.errors import InputError
from tests.support import gearstudy


@pytest.fixture
def study(tmp_path):
    def with_table(text, task="root-stress", **sections):
        (tmp_path / "gears.csv").write_text(text, encoding="utf-8")
        return {"task": task, "sweep": {"table": tmp_path / "gears.csv"}} | sections

    return with_table


def plan_of(study):
    return resolve(find_source(study)).plan


def test_textbook_symbols_rate_the_gear_that_they_describe(study, columns, caplog):
    rows = columns(study("module,z1,z2\n2,18,40\n"))
    assert rows["tension"] == [root_stress(module=2, teeth=18, mate_teeth=40).tension]
    assert rows["tension"] == [pytest.approx(27.71, abs=0.02)]
    assert caplog.text.count("read 'z1' as teeth, 'z2' as mate_teeth") == 1


@pytest.mark.parametrize(
    ("task", "text", "expected"),
    [
        (
            "root-stress",
            "m,x1,x2,b,alpha\n2,0.3,-0.3,20,25",
            {
                "module": 2,
                "profile_shift": 0.3,
                "mate_profile_shift": -0.3,
                "face_width": 20,
                "pressure_angle": 25,
            },
        ),
        (
            "root-stress",
            "DP,PA,Face (in)\n10,14.5,0.5",
            {"module": 2.54, "pressure_angle": 14.5, "face_width": 12.7},
        ),
        ("root-stress", "Pitch (DP),Face\n10,1/2 in", {"module": 2.54, "face_width": 12.7}),
        (
            "root-stress",
            "No. of teeth,DP,b\n-,-,in\n31,8,2",
            {"teeth": 31, "module": 3.175, "face_width": 50.8},
        ),
        ("root-stress", "Z1;Module m;b_mm\n18;2,5;20", {"teeth": 18, "module": 2.5, "face_width": 20}),
        ("root-stress", "Torque in-lb\n1000", {"torque": 112.985}),
        ("root-stress", "torque_in_lb\n1000", {"torque": 112.985}),
        ("root-stress", "Torque in lb\n1000", {"torque": 112.985}),
        ("root-stress", "Torque in ft-lbs\n100", {"torque": 135.582}),
        ("bevel-root-stress", "z1,z2,m\n12,30,4", {"teeth": 12, "mate_teeth": 30, "module": 4}),
        (
            "spiral-bevel",
            "z1,β,u,HP,RPM\n13,35,3,100,900",
            {"pinion_teeth": 13, "spiral_angle": 35, "ratio": 3, "power": 74.570, "speed": 900},
        ),
        ("reducer", "z1,m,b\n21,2,30", {"pinion_teeth": 21, "module": 2, "face_width": 30}),
        ("involute-fit", "z,m,x\n21,2,0.1", {"teeth": 21, "module": 2, "profile_shift": 0.1}),
        ("tooth-vibration", "z,b\n8,2", {"teeth": 8, "face_width": 2}),
    ],
)
def test_shop_words_set_their_inputs(task, text, expected):
    inputs = _registry.load(task).inputs
    table = read_designs(text.encode(), "t.csv", inputs, StudyContext(symbols=_symbols.symbols(inputs)))
    assert table.inputs.to_pylist() == [pytest.approx(expected, rel=1e-5)]
    assert not table.labels.column_names


@pytest.mark.parametrize(
    ("text", "sections", "cause"),
    [
        ("teeth,Face width,b\n20,30,7", {}, "the column 'Face width' does"),
        ("teeth,b\n20,7", {"inputs": {"face_width": 30}}, "[inputs] does"),
        ("teeth,b\n20,7", {"vary": {"face_width": [30]}}, "[vary] does"),
        ("teeth,b\n20,yes", {}, "'yes' is not a number"),
        ("teeth,b\n20,-1\n21,-2", {}, "out of range"),
    ],
)
def test_a_symbol_that_cannot_serve_stays_a_label(study, caplog, text, sections, cause):
    assert [label.name for label in plan_of(study(text, **sections)).labels] == ["b"]
    assert "'b' stays a label" in caplog.text and cause in caplog.text


def test_a_slip_under_a_symbol_stops_a_table_that_has_only_symbols(study):
    with pytest.raises(InputError, match="line 4, column 'z1'"):
        plan_of(study("m,z1\n2,18\n2,19\n2,2o\n"))


def test_the_normal_module_is_not_taken_for_a_spiral_bevels_transverse_one(study):
    assert plan_of(study("z1,mn\n13,4", "spiral-bevel")).varied == ("pinion_teeth",)


def test_symbols_mean_nothing_to_a_users_own_task(study, columns, caplog):
    def area(teeth: int, face_width: float = 1.0):
        return {"area": teeth * face_width}

    assert columns(study("teeth,b\n20,7\n", area))["area"] == [20]
    assert "the numbers under 'b' set no input" in caplog.text


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("Part,Teeth,Pitch,PA,Face\nA,20,10,20,0.5", "'Pitch' could be a diametral pitch, a module or"),
        ("Teeth,Pitch (mm)\n20,10", "could be a diametral pitch, a module or a circular pitch"),
        ("Teeth,DP,Face\n20,10,0.5", "'Face' could be in inches or in mm"),
        ("Teeth,DP,Face width\n20,10,0.5", "'Face width' could be in inches or in mm"),
        ("module,tooth_thinning\n10 DP,0.004", "'tooth_thinning' could be in inches or in mm"),
    ],
)
def test_a_header_with_two_meanings_is_asked_about(study, text, question):
    with pytest.raises(InputError, match=question):
        plan_of(study(text))


def test_a_plain_torque_or_length_near_a_diametral_pitch_is_pointed_out(study, caplog):
    plan_of(study("DP,Torque\n10,600"))
    assert "'Torque' has no unit, and is read in N*m" in caplog.text
    plan_of(study("teeth,face_width\n20,0.5", inputs={"module": "10 DP"}))
    assert "'face_width' has no unit, and is read in mm" in caplog.text


def test_numbers_that_set_nothing_are_pointed_out_but_not_identifiers_or_dates(study, caplog):
    plan_of(study("Part no.,Made,Lot,teeth,Bore,Hub\n101,2024-01-05,007,20,25,1 1/4 in\n"))
    (warning,) = caplog.messages
    assert "the numbers under 'Bore', 'Hub' set no input" in warning


def test_an_empty_cell_is_pointed_out_unless_the_study_or_its_row_fills_it(study, caplog):
    plan_of(study("teeth,module,face_width,load,torque\n20,2,,900,\n21,,5,,30\n", inputs={"face_width": 9}))
    (warning,) = caplog.messages
    assert "line 3, column 'module': the cell is empty, so module takes its default, 24 mm" in warning


def test_a_fixed_input_that_every_row_overrides_is_pointed_out(study, caplog):
    plan_of(study("teeth,module\n20,2\n", inputs={"module": 3}))
    assert "[inputs] module is not used" in caplog.text


def test_derive_computes_with_labels(study, columns, caplog):
    derive = {"module": "25.4 / Pitch", "face_width": "rim_width / 2"}
    rows = columns(study("Part;Pitch;Rim width (mm)\n007;10;20,5\n008;;30\n", derive=derive, baseline={}))
    assert (rows["module"][0], rows["face_width"]) == (2.54, [10.25, 15])
    assert (rows["Part"], rows["Pitch"], rows["status"]) == (["007", "008"], [10, None], ["ok", "invalid"])
    assert not caplog.text


def test_a_symbol_that_the_study_computes_with_is_an_input_and_a_label(study, columns):
    rows = columns(study("z1,z2\n20,50\n", columns={"u": "z2 / z1"}))
    assert (rows["teeth"], rows["mate_teeth"], rows["u"]) == ([20], [50], [2.5])


def test_a_status_column_is_carried_along(study, columns):
    rows = columns(study("teeth,Status,tension\n20,released,3.5\n"))
    assert (rows["status"], rows["table_status"], rows["table_tension"]) == (["ok"], ["released"], ["3.5"])


def test_exported_rows_run_again_as_a_table(study, run_here, columns, tmp_path):
    sections = {"inputs": {"module": 2, "torque": 40}, "columns": {"twice": "2 * tension"}}
    first = run_here(study("Part,teeth,mate_teeth\n007,20,\n=A1,31,50\n", **sections))
    gearstudy("export", first.folder, tmp_path / "rows.csv")
    before = first.table.to_pydict()
    for table in (tmp_path / "rows.csv", first.table):
        again = {"task": "root-stress", "sweep": {"table": table}, "columns": sections["columns"]}
        after = columns(again)
        assert set(after) == {*before, "table_point"}
        assert all(after[name] == before[name] for name in before.keys() - {"seconds", "worker"})
    halved = columns(again | {"vary": {"torque": [20]}})
    assert halved["tension"] == pytest.approx([tension / 2 for tension in before["tension"]])


DESIGNS = {"Part": ["a", "b"], "z1": [20, 31], "module": [2.54, None]}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(DESIGNS, index=[7, 3]),
        pd.DataFrame(DESIGNS | {"module": ["10 DP", 3]}).set_index("Part"),
        pl.DataFrame(DESIGNS),
        pa.table(DESIGNS),
        DESIGNS,
    ],
    ids=["pandas", "pandas-indexed-and-mixed", "polars", "arrow", "dict"],
)
def test_a_data_frame_is_a_table_and_runs_again_to_the_same_folder(frame, run_here, tmp_path):
    study = {"task": "root-stress", "inputs": {"module": 3}, "sweep": {"table": frame}}
    run_here(study, tmp_path / "out")
    rows = run_here(study, tmp_path / "out").table.to_pydict()
    assert (rows["Part"], rows["teeth"], rows["module"]) == (["a", "b"], [20, 31], [2.54, 3])
    assert "index" not in rows and study["sweep"]["table"] is frame


def test_columns_of_unequal_length_are_refused():
    with pytest.raises(InputError, match=r"\[sweep\] table cannot be read as a table"):
        plan_of({"task": "root-stress", "sweep": {"table": {"teeth": [20, 21], "module": [2]}}})
