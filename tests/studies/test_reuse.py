"""`--reuse` is a cache: the rows are those of a run without it, and only new designs are computed."""

import random
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

from gearstudy.studies import resume
from gearstudy.studies._cli.main import main
from gearstudy.studies._reuse import pool
from gearstudy.studies._run.submission import prepare
from gearstudy.tasks import _registry
from tests.support import rows, write
from tests.test_docs import blocks

RELEASED = Path(__file__).with_name("released") / "format-1"
MODEL = """
    import os
    from gearstudy.tasks import InvalidDesign

    def f(x, n: int = 1, kind="a", flag=False, limit=None):
        with open(os.environ["CALLS"], "a") as file:
            file.write(f"{x} {n} {kind}\\n")
        if n == 3:
            raise InvalidDesign(f"three at {x:g}")
        if str(n) == os.environ.get("FAILS"):
            raise OSError("no licence")
        if str(n) == os.environ.get("STOPS"):
            raise KeyboardInterrupt
        y = (x - 0.3) ** 2 + n + len(repr(kind)) + flag + (limit or 0)
        return {"y": y, "z": 1 - x, "curve": [x, n], "word": repr(kind), "odd": n % 2 == 1}

    def other(x, n: int = 1):
        return {"y": -x}

    def moody(x):
        return {"y": x} if x > 0 else {"y": x, "w": 2 * x}
"""


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """Gives the evaluations since it was last called."""
    log = write(tmp_path, model_py=MODEL, calls_txt="")
    monkeypatch.setenv("CALLS", str(log))
    monkeypatch.chdir(tmp_path)

    def take():
        lines = log.read_text().splitlines()
        log.write_text("")
        return lines

    return take


@pytest.fixture
def copies(run_here, calls, tmp_path):
    """Runs a study with and without `reuse`, checks that the rows agree, and gives the points copied."""

    def run_both(study, *reuse):
        plain = run_here(study)
        calls()
        reusing = run_here(study, reuse=[getattr(old, "folder", old) for old in reuse])
        assert rows(reusing.folder) == rows(plain.folder)
        assert reusing.table.schema == plain.table.schema
        table = reusing.table.to_pydict()
        return [
            point for point, worker in zip(table["point"], table["worker"], strict=True) if worker == "reused"
        ]

    return run_both


def grid(**vary):
    return {"task": "model.py:f", "vary": vary}


def test_one_more_value_in_a_grid_computes_only_its_designs(run_here, copies, calls):
    baseline = {"baseline": {"x": 0.5}}
    old = run_here(grid(x=[0.1, 0.2], n=[3, 1, 2]) | baseline)
    new = grid(n=[3, 1, 2, 4], x=[0.1, 0.2]) | baseline
    new |= {"columns": {"twice": "2 * z"}, "goal": {"minimize": "y", "constraints": ["twice <= 1.7"]}}
    assert copies(new, old) == [0, 1, 2, 3, 4, 5]
    assert calls() == ["0.1 4 a", "0.2 4 a"]


def test_random_pairs_of_grids_share_exactly_their_common_designs(run_here, copies, monkeypatch):
    monkeypatch.setattr(pool, "_WINDOW", 5)
    monkeypatch.setattr(pool, "_FIRST_WINDOW", 2)
    values = {
        "x": [0, 0.5, 2],
        "n": [1, 2, 3],
        "kind": ["a", 7, "b"],
        "flag": [True, False],
        "limit": ["unset", 1],
    }
    rng, total = random.Random(1), 0

    def some_grid():
        chosen = {
            name: rng.sample(all_, rng.randint(len(all_) - 1, len(all_))) for name, all_ in values.items()
        }
        order = rng.sample(list(chosen), len(chosen))
        study = grid(**{name: chosen[name] for name in order if len(chosen[name]) > 1})
        return study | {"inputs": {name: one[0] for name, one in chosen.items() if len(one) == 1}}, chosen

    for _ in range(8):
        (old, before), (new, now) = some_grid(), some_grid()
        common = 1
        for name in values:
            common *= len(set(before[name]) & set(now[name]))
        assert len(copies(new, run_here(old))) == common
        total += common
    assert total > 20


def test_a_failed_row_is_computed_again_and_several_folders_add_up(run_here, copies, calls, monkeypatch):
    monkeypatch.setenv("FAILS", "2")
    first, second = run_here(grid(x=[1], n=[1, 2])), run_here(grid(x=[1], n=[1, 4]))
    monkeypatch.delenv("FAILS")
    assert copies(grid(x=[1], n=[1, 2, 4]), first, second) == [0, 2]
    assert calls() == ["1 2 a"]


@pytest.mark.parametrize("sampler", ["tpe", "cmaes", "nsga2", "random"])
def test_a_search_takes_the_same_course_through_copied_trials(run_here, copies, calls, sampler):
    old = run_here(grid(x=[0, 0.5, 1], n=[1, 2, 3, 4]))
    search = {"search": {"trials": 20, "sampler": sampler}, "goal": {"minimize": "y"}}
    copied = copies(grid(x={"from": 0, "to": 1, "step": 0.25}, n={"from": 1, "to": 4}) | search, old)
    assert len(copied) == 12 and len(calls()) == 8


def test_more_samples_copy_the_first_ones(run_here, copies):
    study = grid(x={"from": 0, "to": 1})
    old = run_here(study | {"sweep": {"method": "sobol", "points": 8}})
    assert copies(study | {"sweep": {"method": "sobol", "points": 16}}, old) == list(range(8))


def test_a_built_in_task_is_copied_with_its_arrays_and_a_table_input_by_content(run_here, copies, caplog):
    old = run_here({"task": "root-stress", "vary": {"teeth": [20, 24]}})
    assert copies({"task": "root-stress", "vary": {"teeth": [20, 22, 24]}}, old) == [0, 2]

    catalogue = (Path(_registry.__file__).parent / "_reducer" / "bearings.csv").read_text()
    name = next(
        name for name, declared in _registry.load("reducer").inputs.items() if declared.kind == "table"
    )
    write(".", ours_csv=catalogue, renamed_csv=catalogue)
    old = run_here({"task": "reducer", "inputs": {name: "ours.csv"}})
    assert copies({"task": "reducer", "inputs": {name: "renamed.csv"}}, old) == [0]
    write(".", ours_csv=catalogue.rstrip().rpartition("\n")[0])
    assert copies({"task": "reducer", "inputs": {name: "ours.csv"}}, old) == []
    assert f"ours.csv, the table of {name}, has changed since" in caplog.text


def test_a_design_is_copied_if_each_of_its_cases_is_there(run_here, copies, caplog):
    def study(x, **cases):
        goal = {"minimize": "y", "constraints": ["z <= 0.5"]}
        return grid(x=x, n=[1, 3]) | {"cases": cases, "goal": goal, "columns": {"spread": "max(y) - min(y)"}}

    low, high = {"limit": 1}, {"limit": 9}
    old = run_here(study([0, 1], low=low, high=high, third={"limit": 5}))
    assert copies(study([0, 1, 2], low=low, high=high, third={"limit": 5}), old) == [0, 1, 2, 3]
    # An invalid row's message names a case, so it serves only the same cases.
    assert copies(study([0, 1], stall=high, cruise=low), old) == [0, 2]
    assert copies(study([0, 1], low=high, high=low), old) == [0, 2]
    assert copies(grid(x=[0, 1], n=[1, 3]) | {"inputs": high}, old) == [0, 2]
    assert copies(study([0, 1], low=low, again=low), old) == []
    assert "it has no case like again" in caplog.text


def test_an_input_that_could_not_be_derived_does_not_pass_for_unset(run_here, copies):
    old = run_here(grid(x=[-1, 1]) | {"derive": {"limit": "sqrt(x)"}})
    assert copies(grid(x=[-1, 1], limit=["unset", 1]), old) == [3]


def test_the_lowest_ok_point_gives_the_columns_whether_it_is_copied_or_not(run_here, copies):
    old = run_here({"task": "model.py:moody", "vary": {"x": [1, 2]}})
    assert copies({"task": "model.py:moody", "vary": {"x": [1, 2, -1]}}, old) == [0, 1]
    assert copies({"task": "model.py:moody", "vary": {"x": [-1, 1, 2]}}, old) == []


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ({}, {"task": "model.py:other"}, "its task is the file task model.py:f, not model.py:other"),
        ({"inputs": {"n": 2}}, {}, "n is 2 in all its rows, and 1 here"),
        ({"run": {"keep": ["y"]}}, {}, r"lacks outputs that this study needs \(z, curve"),
        ({"run": {"keep": ["y"]}}, {"run": {"keep": ["y"]}, "columns": {"c": "2 * z"}}, r"needs \(z\)"),
        ({"vary": {"x": [5, 6]}}, {}, "it has none of the designs"),
    ],
)
def test_the_run_says_why_it_copies_nothing(run_here, copies, caplog, old, new, reason):
    assert copies(grid(x=[1, 2]) | new, run_here(grid(x=[1, 2]) | old)) == []
    assert re.search(reason, caplog.text)


def test_rows_of_another_revision_are_not_copied(run_here, copies, caplog, monkeypatch):
    study = grid(x=[1, 2], n=[1, 2])
    monkeypatch.setenv("FAILS", "2")
    mixed = run_here(study)
    with pytest.raises(RuntimeError, match="failed"):
        run_here(grid(x=[1, 2], n=[2]), "mended")
    monkeypatch.delenv("FAILS")
    write(".", model_py=MODEL.replace("0.3", "0.4"))
    assert copies(study, mixed) == [] and "has changed since" in caplog.text
    for folder in (mixed.folder, "mended"):
        resume(folder, workers=0, accept_change=True, retry_failed=True, report=False, progress=False)
    assert copies(study, mixed) == [] and "changed in mid-study" in caplog.text
    # This one had no row but failed ones when its task was mended.
    assert copies(study, "mended") == [1, 3]


def test_a_function_is_known_by_its_content(run_here, copies):
    def scaled(factor):
        return lambda x: {"y": factor * x}

    old = run_here({"task": scaled(2), "vary": {"x": [1, 2]}})
    assert copies({"task": scaled(2), "vary": {"x": [1, 1.5, 2]}}, old) == [0, 2]
    assert copies({"task": scaled(3), "vary": {"x": [1, 2]}}, old) == []


def test_a_released_folder_is_reused_unless_its_task_has_a_new_revision(copies, caplog):
    shutil.copytree(RELEASED / "tpe", "released")
    # The stored designs themselves: on another processor, the search can differ in a last digit.
    designs = pd.DataFrame(rows("released"))[["x", "n", "kind"]]
    study = {"task": "released/model.py:f", "sweep": {"table": designs}}
    assert copies(study, "released") == list(range(len(designs)))
    assert copies({"task": "root-stress"}, RELEASED / "sweep") == []
    assert "it has revision 1 of root-stress" in caplog.text


def test_a_resume_goes_on_copying_and_does_without_a_folder_that_is_gone(
    run_here, calls, monkeypatch, caplog
):
    study = grid(x=[1], n=[1, 2, 4, 5, 6, 7]) | {
        "search": {"trials": 6, "parallel": 1},
        "goal": {"minimize": "y"},
    }
    order = [row["n"] for row in rows(run_here(study, "unbroken").folder)]
    run_here(grid(x=[1], n=[order[0], order[3], order[5]]), "old")
    options = {"workers": 0, "report": False, "progress": False}
    monkeypatch.setenv("STOPS", str(order[1]))
    with pytest.raises(KeyboardInterrupt):
        run_here(study, "new", reuse="old")
    monkeypatch.setenv("STOPS", str(order[4]))
    with pytest.raises(KeyboardInterrupt):
        resume("new", **options)
    monkeypatch.delenv("STOPS")
    shutil.rmtree("old")
    workers = resume("new", **options).table["worker"].to_pylist()
    assert [point for point, worker in enumerate(workers) if worker == "reused"] == [0, 3]
    assert rows("new") == rows("unbroken") and "No row can be copied" in caplog.text


def test_a_damaged_part_costs_only_the_copies(run_here, copies, caplog):
    run_here(grid(x=[1, 2]), "old")
    Path("old/results/part-000000.parquet").write_bytes(b"PAR1 rubbish")
    assert copies(grid(x=[1, 2]), "old") == [] and "cannot be read" in caplog.text


def test_the_command_that_a_refusal_offers_copies_the_rows(calls, capsys, cli_logging):
    write(".", **{"my study_toml": 'task = "model.py:f"\nvary.x = [1, 2]'})
    run = ["run", "my study.toml", "--no-report", "--workers", "0"]
    assert main(run) == 0
    assert main([*run, "--set", "vary.x=[1, 2, 3]"]) == 2
    offer = shlex.split(re.search("gearstudy (run .*)", capsys.readouterr().err)[1])
    assert main([*offer, *run[2:]]) == 0
    assert "Copied 2 rows from runs/my study." in capsys.readouterr().err
    assert len(calls()) == 3 and len(rows("runs/my study-2")) == 3

    assert main([*run, "--out", "other", "--reuse", "nowhere"]) == 2
    assert "--reuse: nowhere is not a study folder" in capsys.readouterr().err
    assert not Path("other").exists()


def test_the_guides_examples_run(calls, ask, run_here):
    sweep, search = blocks("docs/guides/reuse.md", "toml")
    write(".", teeth_toml=sweep, shift_toml=search)
    for line in blocks("docs/guides/reuse.md", "sh")[0].splitlines():
        printed = ask(*shlex.split(line)[1:], "--no-report")
    assert "Copied 9 rows from runs/teeth." in printed.err
    assert run_here("shift.toml").table["profile_shift"].to_pylist()[:2] == [0.3, 0.5]


def test_a_submitted_study_reuses_a_folder_of_the_head(calls):
    study = str(write(".", study_toml='task = "model.py:f"\nvary.x = [1, 2]'))
    assert (
        "--reuse=/studies/a" in prepare(study, "/studies/b", (), None, None, False, ["/studies/a"]).arguments
    )
    with pytest.raises(ValueError, match="--reuse runs/a must be an absolute path"):
        prepare(study, "/studies/b", (), None, None, False, ["runs/a"])
