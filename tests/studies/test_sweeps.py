"""Which points a sweep holds."""

import itertools
from dataclasses import replace
from typing import Annotated

import numpy as np
import pytest
from scipy import stats

from gearstudy.studies._evaluate.sweep import SweepPoints
from gearstudy.studies._study.plan import Axis, Sweep
from gearstudy.tasks import Unit, root_stress, vectorized
from tests.support import write


@vectorized
def plane(x=0.0, y=0.0, n: int = 1, kind="a", length: Annotated[float, Unit("mm")] = 1.0):
    return {"z": x + 2 * y}


def test_a_grid_changes_its_last_axis_fastest_and_holds_the_numbers_as_written(columns):
    vary = {"kind": ["p", "q"], "x": {"from": -0.2, "to": 0.6, "step": 0.1}, "n": {"from": 2, "to": 4}}
    found = columns({"task": plane, "vary": vary})
    tenths = [-0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]
    assert list(zip(found["kind"], found["x"], found["n"], strict=True)) == list(
        itertools.product("pq", tenths, [2, 3, 4])
    )
    assert found["point"] == list(range(54))
    assert found["z"] == found["x"]


@pytest.mark.parametrize(
    ("name", "entry", "expected"),
    [
        ("x", {"from": 1, "to": 1000, "count": 4, "log": True}, [1, 10, 100, 1000]),
        ("x", {"from": 0, "to": 1, "count": 5}, [0, 0.25, 0.5, 0.75, 1]),
        ("n", {"from": 10, "to": 20, "step": 5}, [10, 15, 20]),
        ("n", {"from": 1, "to": 16, "count": 5, "log": True}, [1, 2, 4, 8, 16]),
        ("length", {"from": "1 in", "to": "2 in", "step": "1/2 in"}, [25.4, 38.1, 50.8]),
        ("x", {"from": 3, "to": 3}, [3]),
    ],
)
def test_a_range_includes_both_ends(columns, name, entry, expected):
    assert columns({"task": plane, "vary": {name: entry}})[name] == expected


def sample(columns, method, points, seed=0, **vary):
    return columns({"task": plane, "seed": seed, "vary": vary, "sweep": {"method": method, "points": points}})


@pytest.mark.parametrize(("method", "points"), [("lhs", 1), ("lhs", 37), ("lhs", 1000), ("sobol", 256)])
def test_stratified_samples_put_one_point_in_each_stratum(columns, method, points):
    found = sample(columns, method, points, x={"from": 0, "to": 1}, y={"from": 1, "to": 100, "log": True})
    for share in (np.array(found["x"]), np.log10(found["y"]) / 2):
        assert sorted(np.floor(share * points)) == list(range(points))


@pytest.mark.parametrize("method", ["random", "lhs", "sobol"])
def test_samples_follow_their_distributions_independently(columns, method):
    vary = {"x": {"from": 2, "to": 5}, "y": {"mean": 0.38, "sd": 0.01}, "n": {"from": 1, "to": 4}}
    found = sample(columns, method, 8000, **vary)
    assert stats.kstest(found["x"], stats.uniform(2, 3).cdf).pvalue > 0.001
    assert stats.kstest(found["y"], stats.norm(0.38, 0.01).cdf).pvalue > 0.001
    assert np.bincount(found["n"])[1:] == pytest.approx([2000] * 4, abs=160)
    assert abs(np.corrcoef(found["x"], found["y"])[0, 1]) < 4 / np.sqrt(8000)
    assert sample(columns, method, 8000, seed=1, **vary)["x"] != found["x"]


@pytest.mark.parametrize("method", ["random", "lhs", "sobol"])
def test_a_point_does_not_depend_on_its_batch(method):
    def points():
        return SweepPoints(Sweep(method, 50, "t.csv", 4), (Axis("a", high=1), Axis("b", mean=0, sd=1)), {}, 3)

    whole, pieces, rng = points().columns(np.arange(200)), points(), np.random.default_rng(0)
    for start, length in zip(rng.integers(0, 200, 200), rng.integers(1, 120, 200), strict=True):
        batch = np.arange(start, min(start + length, 200), 1 + length % 3)
        for name, values in pieces.columns(batch).items():
            assert values.tolist() == whole[name][batch].tolist()


def test_sobol_points_that_lie_far_apart_are_those_of_the_whole_sequence():
    def points():
        return SweepPoints(Sweep("sobol", 20_000), (Axis("a", high=1),), {}, 3)

    sparse = np.array([3, 4, 5000, 12_000, 12_001, 19_999])
    assert points().columns(sparse)["a"].tolist() == points().columns(np.arange(20_000))["a"][sparse].tolist()


def test_a_table_changes_slowest_and_its_blanks_fall_back(tmp_path, columns):
    study = write(
        tmp_path,
        gears_csv="Part,Teeth,Face width (in),torque\nA,20,1,\n007,30,,100\nC,3,2,\nD,20.5,2,\n",
        study_toml="""
            task = "root-stress"
            inputs = { face_width = 12, module = "10 DP" }
            vary = { profile_shift = [0, 0.2] }
            sweep = { table = "gears.csv" }
        """,
    )
    found = columns(study)
    assert found["Part"] == ["A", "A", "007", "007", "C", "C", "D", "D"]
    assert found["face_width"][:4] == [25.4, 25.4, 12, 12]
    assert (found["load"][:4], found["torque"][:4]) == ([1000, 1000, None, None], [None, None, 100, 100])
    assert found["status"] == ["ok"] * 4 + ["invalid"] * 4
    assert "teeth = 3" in found["message"][4] and "20.5" in found["message"][6]
    assert (
        found["tension"][3]
        == root_stress(teeth=30, module=2.54, face_width=12, torque=100, profile_shift=0.2).tension
    )


def test_a_sweep_derives_inputs_computes_columns_and_stores_only_what_it_keeps(run_here):
    results = run_here(
        {
            "task": "root-stress",
            "vary": {"module": [2, 3], "teeth": [10, 30]},
            "derive": {"face_width": "mate_teeth / 2 * module", "mate_teeth": "2.9 * teeth"},
            "columns": {"stress_ratio": "tension / iso_stress", "undefined": "1 / (teeth - 10)"},
            "goal": {"minimize": "stress_ratio", "constraints": ["face_width <= 3.5 in"]},
            "run": {"keep": ["tension"]},
        }
    )
    found = results.table.to_pydict()
    assert found["mate_teeth"] == [29, 87, 29, 87] and found["face_width"] == [29, 87, 43.5, 130.5]
    direct = root_stress(module=3, teeth=30, mate_teeth=87, face_width=130.5)
    assert found["stress_ratio"][3] == direct.tension / direct.iso_stress
    assert found["undefined"] == [None, 0.05, None, 0.05]
    assert (found["feasible"][1], found["feasible"][3]) == (True, False)
    assert "tension" in found and not {"iso_stress", "fillet_x"} & set(found)
    assert results.table.schema.field("tension").metadata[b"unit"] == b"MPa"


def test_an_array_task_sweeps_text_and_a_users_own_tables(tmp_path, columns):
    from importlib.resources import files

    from gearstudy.tasks import reducer

    stock = (files("gearstudy.tasks._reducer") / "bearings.csv").read_text()
    (tmp_path / "study").mkdir()
    (tmp_path / "mine.csv").write_text(stock.replace(",", ";"))
    study = write(
        tmp_path / "study",
        study_toml="""
            task = "reducer"
            vary.arrangement = ["straddle", "opposite_overhung"]
            vary.bearing_table = ["unset", "../mine.csv"]
        """,
    )
    found = columns(study, out=tmp_path / "out")
    expected = [reducer(arrangement=name).merit for name in found["arrangement"]]
    assert found["merit"] == expected and expected[0] != expected[2]
    assert found["bearing_table"] == [None, "files/mine.csv"] * 2
    assert (tmp_path / "out/files/mine.csv").read_bytes() == (tmp_path / "mine.csv").read_bytes()


def test_the_baseline_is_the_fixed_inputs_with_its_changes(tmp_path, run_here):
    import json

    study = {
        "task": "root-stress",
        "inputs": {"teeth": 24, "load": 5},
        "vary": {"module": [2, 3], "profile_shift": [0.1]},
        "derive": {"face_width": "10 * module"},
        "baseline": {"module": 4, "torque": 50},
    }
    assert run_here(study, tmp_path / "out").table.num_rows == 2
    baseline = json.loads((tmp_path / "out/manifest.json").read_text())["baseline"]
    assert baseline["tension"] == root_stress(teeth=24, module=4, face_width=40, torque=50).tension
    assert (baseline["load"], baseline["profile_shift"], baseline["feasible"]) == (None, 0, True)


@pytest.mark.parametrize(("name", "spoilt"), [("tension", np.nan), ("fillet_x", np.array([0.0, np.nan]))])
def test_a_nan_from_a_built_in_task_costs_only_its_row(columns, monkeypatch, name, spoilt):
    teeth, compute = list(range(20, 40)), root_stress._compute
    expected = [root_stress(teeth=count) for count in teeth]
    monkeypatch.setattr(
        root_stress,
        "_compute",
        lambda gear: replace(compute(gear), **{name: spoilt} if gear.teeth == 25 else {}),
    )
    found = columns({"task": "root-stress", "vary": {"teeth": teeth}})
    assert found["status"] == ["failed" if count == 25 else "ok" for count in teeth]
    assert f"NaN for {name}" in found["message"][5]
    for output in ("tension", "undercut", "fillet_x"):
        values = [np.asarray(getattr(result, output)).tolist() for result in expected]
        assert found[output] == [*values[:5], None, *values[6:]]


def test_a_users_task_may_fill_the_same_dict_and_array_again(columns):
    result = {"curve": np.zeros(2)}

    def refill(x):
        result["curve"][:] = x, -x
        result["y"] = 2 * x
        return result

    found = columns({"task": refill, "vary": {"x": {"from": 1, "to": 40, "count": 40}}})
    assert found["curve"] == [[x, -x] for x in range(1, 41)]
    assert found["y"] == [2 * x for x in range(1, 41)]
