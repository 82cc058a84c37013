"""`[search] start`: the first trials, and where each sampler goes from them."""

import math
import random
import shutil
import tomllib
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from gearstudy.studies import resume
from gearstudy.studies._export.rows import export_rows
from gearstudy.studies._run.submission import prepare
from gearstudy.studies._search.problem import Dimension, Outcome
from tests.studies.search.drive import MIXED, SAMPLERS, feasible_values, finish, mixed, problem, start
from tests.support import rows, write

RELEASED = Path(__file__).parents[1] / "released" / "format-1"
MODEL = """
    def f(x, n: int = 4, kind="a", step: float = 0.0, limit=None):
        return {"y": (x - 0.3) ** 2 + abs(n - 5) + len(kind) + step, "z": 1 - x}
"""
VARY = {
    "x": {"from": 0, "to": 1},
    "n": {"from": 1, "to": 9},
    "kind": ["a", "bb"],
    "step": {"from": 0, "to": 0.5, "step": 0.1},
}
PEAK = (0.8, 0.15, 0.7, 0.2, 0.85)


@pytest.fixture(autouse=True)
def model(tmp_path, monkeypatch):
    write(tmp_path, model_py=MODEL)
    monkeypatch.chdir(tmp_path)


def search(starts, trials=10, vary=VARY, **goal):
    settings = {"trials": trials, "sampler": "random", "start": starts}
    return {"task": "model.py:f", "vary": vary, "search": settings, "goal": goal or {"minimize": "y"}}


def designs(folder, names=tuple(VARY)):
    return [{name: row[name] for name in names} for row in rows(folder)]


def narrow_well(**params):
    """-1 in a well of radius 0.15, which fills 0.04% of the cube. Elsewhere, 0.2 or more."""
    point = list(params.values())
    return Outcome((min((math.dist(point, PEAK) / 0.15) ** 2 - 1, 0.2 + math.dist(point, [0.3] * 5) ** 2),))


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_every_sampler_improves_on_a_start_that_it_would_not_have_found(sampler):
    cube = problem([Dimension(f"x{axis}", 0, 1) for axis in range(5)], parallel=8)
    given = {f"x{axis}": place + 0.04 for axis, place in enumerate(PEAK)}
    (alone,), (started,) = (
        min(feasible_values(finish(start(sampler, each, 120), narrow_well), narrow_well))
        for each in (cube, replace(cube, starts=(given,)))
    )
    assert alone > 0 and started < narrow_well(**given).values[0] - 0.1


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("count", [3, 30])
def test_starts_come_first_and_the_trials_survive_any_order_and_cut(sampler, count):
    starts = [
        {"x": 0.5, "steel": None, "module": 1.25},
        {"teeth": 12},
        {"shift": 0.3, "cycles": 7, "gap": 100},
    ]
    starts = (starts * 10)[:count]
    task = replace(problem(MIXED, constraints=("shift",)), starts=tuple(starts))
    unbroken = start(sampler, task, 50)
    trials, journal, rng = finish(unbroken, mixed), unbroken.take_journal(), random.Random(count)
    assert all(given.items() <= trial.items() for given, trial in zip(starts, trials, strict=False))
    assert len({trial["x"] for trial in trials[:3]}) == 3
    for share in (0.03, 0.15, 0.6):
        cut = journal[: int(share * len(journal))]
        assert finish(start(sampler, task, 50, cut), mixed, rng) == trials


def test_listed_starts_take_units_and_may_repeat(run_here):
    vary = {"module": {"from": 1, "to": 4}, "tool_radius": [0.2, 0.38]}
    starts = [{"module": "10 DP", "tool_radius": 0.38}] * 2 + [{"module": "0.4 cm"}]
    found = run_here(search(starts, 4, vary, minimize="tension") | {"task": "root-stress"})
    assert found.table["module"].to_pylist()[:3] == [2.54, 2.54, 4]


def test_a_table_of_starts_is_not_needed_again(run_here, caplog):
    table = write(".", starts_csv="x;n;step;limit;name\n0,25;5;0,3;;one\n1;;;2;two\n")
    run_here(search("starts.csv"), "out")
    first, second, *_ = designs("out")
    assert (first["x"], first["n"], first["step"], second["x"]) == (0.25, 5, 0.3, 1)
    assert [record.message for record in caplog.records] == [
        "[search] start: the column limit of starts.csv is not used, as it is not under [vary]."
    ]
    table.write_text("x\n0.5\n")
    with pytest.raises(ValueError, match=r"\[search\] start was"):
        run_here(search("starts.csv"), "out")
    table.unlink()
    run_here(search("starts.csv", 12), "out")
    resume("out", trials=14, workers=0, report=False, progress=False)
    run_here("out/study.toml", "again")
    assert rows("again") == rows("out")


def test_symbols_and_exported_rows_give_starts(run_here, caplog):
    vary = {"teeth": {"from": 18, "to": 30}, "profile_shift": {"from": 0, "to": 0.5}}
    study = search("symbols.csv", 2, vary, minimize="tension") | {"task": "root-stress"}
    write(".", symbols_csv="z,x\n20,0.1\n20,0.25\n")
    first = run_here(study)
    assert designs(first.folder, vary) == [{"teeth": 20, "profile_shift": x} for x in (0.1, 0.25)]
    export_rows(first.table.schema, first.table.to_batches(), Path("rows.csv"))
    caplog.clear()
    study["search"]["start"] = "rows.csv"
    assert rows(run_here(study).folder) == rows(first.folder) and "rows.csv" not in caplog.text


def test_a_data_frame_gives_starts(run_here):
    found = run_here(search(pd.DataFrame({"x": [0.5, 0.25], "kind": ["bb", "a"]})))
    assert designs(found.folder, ["x", "kind"])[:2] == [{"x": 0.5, "kind": "bb"}, {"x": 0.25, "kind": "a"}]


def test_a_folder_gives_its_best_feasible_designs_inside_the_ranges(run_here):
    vary = {"x": [0.1, 0.3, 0.45, 0.5, 0.7, 0.9], "n": [5, 6, 7], "limit": [1, 2]}
    run_here(
        {"task": "model.py:f", "vary": vary, "goal": {"minimize": "y", "constraints": ["z < 0.6"]}}, "old"
    )
    narrower = VARY | {"x": {"from": 0.48, "to": 2}, "n": [6, 7]}
    run_here(search("old", 20, narrower, maximize="z"), "new")
    expected = [(0.5, 6), (0.7, 6), (0.9, 6), (0.5, 7)]
    assert designs("new")[:4] == [{"x": x, "n": n, "kind": "a", "step": 0} for x, n in expected]
    shutil.rmtree("old")
    run_here(search("old", 30, narrower, maximize="z"), "new")


def test_a_folder_with_cases_gives_the_designs_whose_worst_case_is_best(run_here):
    cases = {"cases": {"light": {"n": 5}, "heavy": {"n": 9}}}
    vary = {"x": {"from": 0, "to": 1}}
    run_here({"task": "model.py:f", "vary": {"x": [0, 0.35, 1]}, "goal": {"minimize": "y"}} | cases, "old")
    assert run_here(search("old", vary=vary) | cases).table["x"].to_pylist()[:2] == [0.35, 0]


def test_a_folder_with_a_front_gives_designs_along_it(run_here):
    goal = {"minimize": ["y", "z"]}
    run_here({"task": "model.py:f", "vary": {"x": {"from": 0, "to": 1, "step": 0.05}}, "goal": goal}, "old")
    assert run_here(search("old", 15, **goal)).table["x"].to_pylist()[:3] == [0.3, 0.65, 1]


def test_a_released_folder_gives_starts_which_move_to_a_step_if_none_is_on_one(run_here, caplog):
    best = min((row for row in rows(RELEASED / "cmaes") if row["feasible"]), key=lambda row: row["y"])
    vary = {name: VARY[name] for name in ("x", "n", "kind")}
    found = run_here(search(str(RELEASED / "cmaes"), vary=vary))
    assert designs(found.folder, vary)[0] == {name: best[name] for name in vary}
    stepped = {"x": {"from": 0.01, "to": 0.99, "step": 0.02}}
    found = run_here(search(str(RELEASED / "cmaes"), vary=vary | stepped))
    assert found.table["x"][0].as_py() == pytest.approx(best["x"], abs=0.01) and "nearest" in caplog.text


@pytest.mark.parametrize(
    ("starts", "message"),
    [
        ([{"x": 0.5}, {"x": 1.5}], r"design 2: x = 1.5 is outside its range under \[vary\], 0 to 1"),
        ([{"step": 0.26}], "step = 0.26 is not one of its values .* nearest is 0.3"),
        ([{"n": 2.5}], "n"),
        ([{"kind": "c"}], "kind = c is not among its values under .*: a, bb"),
        ([{"x": "unset"}], "x = unset must be a number"),
        ([{"x": math.nan}], "x"),
        ([{"x": [0.1, 0.2]}], "takes one value"),
        ([{"kidn": "a"}], "Did you mean 'kind'"),
        ([{"limit": 3}], r"limit is not under \[vary\]"),
        ([0.5], "must name its inputs"),
        (3, "must be a list of designs"),
        ([{"x": 0.5}] * 11, "11 designs, and starts count in trials = 10"),
        ("missing.csv", "no file or folder 'missing.csv'"),
        ("", "no file or folder"),
        (".", "is not a study folder"),
        (str(RELEASED / "sweep"), r"has none of the inputs under \[vary\]"),
    ],
)
def test_a_start_that_cannot_be_used_is_named_and_makes_no_folder(run_here, starts, message):
    with pytest.raises(ValueError, match=rf"\[search\] start.*{message}"):
        run_here(search(starts), "out")
    assert not Path("out").exists()


def test_a_folder_with_nothing_inside_the_ranges_names_the_input(run_here):
    with pytest.raises(ValueError, match="x is outside in"):
        run_here(search(str(RELEASED / "tpe"), vary=VARY | {"x": {"from": 2, "to": 3}}))


def test_a_submitted_study_carries_its_starts_or_leaves_them_to_the_head():
    text = 'task = "model.py:f"\nvary.x = { from = 0, to = 1 }\ngoal.minimize = "y"\n'
    text += "[search]\ntrials = 5\nstart = "
    for place, sent in (("starts.csv", [{"x": 0.5}]), ("/studies/on-the-head", "/studies/on-the-head")):
        study = write(".", starts_csv="x\n0.5\n", study_toml=f'{text}"{place}"')
        files = prepare(str(study), "/studies/b", (), None, None, False).files
        assert tomllib.loads(files["study/study.toml"].decode())["search"]["start"] == sent
