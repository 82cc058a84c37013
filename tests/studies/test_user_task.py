"""A user's own function: its columns, its faults, and the files beside it."""

import compileall
import dataclasses
import json
import shutil
import sys
import time
from py_compile import PycInvalidationMode
from typing import Annotated, Literal, TypedDict

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gearstudy.studies import load, resume
from gearstudy.tasks import InvalidDesign, Unit, vectorized
from tests.support import gearstudy, rows, write

QUIET = {"workers": 0, "report": False, "progress": False}


@dataclasses.dataclass
class Beam:
    stress: Annotated[float, Unit("MPa")]
    bolts: int
    safe: bool
    grade: str
    shape: Annotated[np.ndarray, Unit("mm")]
    spare: float | None


def beam(depth: Annotated[float, Unit("mm")], count: int = 2, end: Literal["free", "held"] = "free") -> Beam:
    return Beam(600 / depth**2, len(range(count)), depth > 20, end, np.array([0, depth]), None)


def test_annotations_give_types_and_units(run_here):
    table = run_here({"task": beam, "vary": {"depth": ["1 in", 10]}, "inputs": {"end": "held"}}).table
    expected = {"depth": 25.4, "count": 2, "end": "held", "stress": 600 / 25.4**2, "bolts": 2, "safe": True}
    assert table.drop_columns(table.column_names[:6]).to_pylist()[0] == expected | {
        "grade": "held",
        "shape": [0, 25.4],
        "spare": None,
    }
    assert [table.schema.field(name).type for name in ("count", "bolts")] == [pa.int64()] * 2
    assert [table.schema.field(name).metadata[b"unit"] for name in ("stress", "shape")] == [b"MPa", b"mm"]


def test_without_annotations_the_lowest_ok_point_gives_the_columns(run_here, caplog):
    def model(x, options=(1, 2), table=None):
        if x < 2:
            raise InvalidDesign("too small")
        return {"n": x, "word": "a", "list": [x, 1]} | {
            3: {"late": 1},
            4: {"n": "four"},
            5: {"word": None},
        }.get(x, {})

    table = run_here({"task": model, "vary": {"x": list(range(6))}}).table
    assert table.column_names[6:] == ["x", "table", "n", "word", "list"]
    assert table.schema.field("n").type == pa.float64()
    assert table["status"].to_pylist() == ["invalid", "invalid", "ok", "ok", "failed", "ok"]
    assert table["word"].to_pylist() == [None, None, "a", "a", None, None]
    assert "'late' is not stored" in caplog.text


def test_rows_saved_before_the_columns_are_known_get_them_later(tmp_path, run_here):
    def model(x):
        time.sleep(0.4 * (x < 4))
        if x == 4:
            assert pq.read_table(tmp_path / "out/results").num_rows
        return {"y": 1 / max(x - 3, 0)}

    run_here({"task": model, "vary": {"x": list(range(6))}}, tmp_path / "out")
    assert [row["y"] for row in rows(tmp_path / "out")] == [None] * 4 + [1, 0.5]


def test_each_fault_costs_its_own_row(columns, caplog):
    def model(x):
        if x == 1:
            raise KeyError("steel")
        if x == 2:
            sys.exit(3)
        while x == 3:
            try:
                time.sleep(100)
            except Exception:
                continue
        return {4: {"y": float("nan")}, 5: 1.5, 6: {"y": 1j}, 7: {"y": [1]}}.get(x, {"y": x})

    found = columns({"task": model, "vary": {"x": list(range(9))}, "run": {"timeout": "500 ms"}})
    assert found["y"] == [0, *[None] * 7, 8] and found["status"] == ["ok", *["failed"] * 7, "ok"]
    causes = ["KeyError: 'steel' (test_user_task.py, line", "SystemExit: 3", "timeout = 0.5 s", "NaN for y"]
    for message, cause in zip(
        found["message"][1:], [*causes, "returned float", "complex", "list"], strict=False
    ):
        assert cause in message
    assert caplog.text.count("failed") == 1 and "Point 1 failed (x=1)" in caplog.text


def test_a_whole_array_task_loses_only_the_rows_at_fault(columns):
    @vectorized
    def model(x, kind, scale=2):
        assert isinstance(scale, int)
        if (x % 100 == 7).any():
            raise InvalidDesign("ends in 07", where=x % 100 == 7)
        if (x == 500).any():
            raise RuntimeError("five hundred")
        y = np.where(x == 300, np.nan, scale * x)
        x *= 0
        return {"y": y, "pair": np.column_stack([y, y]), "big": y > 10, "name": kind, "one": 1}

    found = columns({"task": model, "vary": {"kind": ["a"], "x": {"from": 0, "to": 999, "step": 1}}})
    bad = {300: "failed", 500: "failed"} | dict.fromkeys(range(7, 1000, 100), "invalid")
    assert found["x"] == list(range(1000))
    assert found["status"] == [bad.get(x, "ok") for x in range(1000)]
    assert found["y"] == [None if x in bad else 2 * x for x in range(1000)]
    assert [found[name][6] for name in ("pair", "big", "name", "one")] == [[12, 12], True, "a", 1]


def test_a_task_may_take_any_keywords_and_return_a_typed_dict(columns):
    class Out(TypedDict):
        total: int

    def model(**given) -> Out:
        return {"total": sum(given["weights"]) * given["x"]}

    found = columns({"task": model, "inputs": {"weights": [1, 2]}, "vary": {"x": np.array([1, 2])}})
    assert (found["total"], found["weights"]) == ([3, 6], [[1, 2]] * 2)


def test_each_call_gets_its_own_lists_and_arrays_and_keeps_its_own_defaults(run_here):
    def model(x, loads, weights: np.ndarray, scale=np.float64(2), pair=(1, 2)):  # noqa: B008
        loads.reverse()
        return {"y": loads[0] + np.max(weights * 3) + scale * pair[1]}

    study = {"task": model, "vary": {"x": [1, 2]}, "baseline": {"x": 0, "scale": 0, "pair": [0, 0]}}
    found = run_here(study | {"inputs": {"loads": [1, 100], "weights": [1, 10]}}).table.to_pydict()
    assert (found["y"], found["loads"]) == ([134, 134], [[1, 100]] * 2)
    with pytest.raises(ValueError, match="give a list"):
        run_here(study | {"inputs": {"loads": [1], "weights": np.ones(2)}})


def test_a_whole_array_task_gets_the_same_shapes_for_the_baseline_and_in_eval(tmp_path, run_here):
    source = """
        import math, subprocess
        from gearstudy.tasks import vectorized

        @vectorized
        def f(d, angle=20.0):
            subprocess.run(["echo", "solving"])
            return {"y": d * len(d) / d.size * math.cos(math.radians(angle))}
    """
    study = 'task = "model.py:f"\ninputs.angle = 60\nvary.d = [2, 4]\nbaseline.d = 6'
    run_here(write(tmp_path, model_py=source, study_toml=study), tmp_path / "out")
    assert json.loads((tmp_path / "out/manifest.json").read_text())["baseline"]["y"] == pytest.approx(3)
    done = gearstudy("eval", "model.py:f", "d=8", "angle=60", "--json", cwd=tmp_path)
    assert json.loads(done.stdout)["y"] == pytest.approx(4)


def test_a_misspelt_output_stops_the_run_and_frees_the_folder(tmp_path, run_here):
    def model(x):
        if x == 0:
            raise InvalidDesign("zero")
        return {"mass": x}

    study = {"task": model, "vary": {"x": [0, 1, 2]}, "goal": {"minimize": ["mas"]}}
    with pytest.raises(ValueError, match="Did you mean 'mass'"):
        run_here(study, tmp_path / "out")
    assert run_here(study | {"goal": {"minimize": ["mass"]}}, tmp_path / "out").best()["x"] == 1
    with pytest.raises(ValueError, match="one name"):
        run_here({"task": lambda x: {"X": x}, "vary": {"x": [1]}})


def test_if_the_first_points_all_fail_the_study_stops_but_invalid_ones_do_not(tmp_path, run_here):
    def model(x, error):
        if x < 30:
            raise {"invalid": InvalidDesign, "failed": OSError}[error]("no licence")
        time.sleep(0.001)
        return {"y": x}

    study = {"task": model, "vary": {"x": list(range(40))}}
    assert run_here(study | {"inputs": {"error": "invalid"}}).table.num_rows == 40
    failing = {"task": lambda x: 1 / 0, "vary": {"x": {"from": 1, "to": 10**8, "step": 1}}}
    with pytest.raises(RuntimeError, match=r"first 20 points failed.*ZeroDivisionError"):
        run_here(failing, tmp_path / "out")
    assert 20 <= load(tmp_path / "out").table.num_rows < 10_000


@pytest.fixture
def project(tmp_path):
    write(
        tmp_path / "work",
        **{
            "parts/__init___py": "",
            "parts/steel_py": "from .grade import FACTOR",
            "parts/grade_py": "FACTOR = 3",
        },
        unrelated_py="raise SystemExit",
        load_txt="10",
        model_py="""
            from pathlib import Path

            def f(x):
                from parts import steel

                if x == 2 and steel.FACTOR == 3:
                    raise ValueError("a bug")
                return {"y": x * steel.FACTOR + int(Path(__file__).with_name("load.txt").read_text())}
        """,
        study_toml="""
            task = "model.py:f"
            vary = { x = [1, 2, 3] }
            run = { files = ["load.txt"] }
        """,
    )
    return tmp_path / "work"


def test_the_folder_holds_the_task_and_what_it_imports(tmp_path, project, run_here):
    out = tmp_path / "out"
    first = run_here(project / "study.toml", out).table["y"].to_pylist()
    shutil.rmtree(project)
    shutil.rmtree(out / "results")
    assert resume(out, **QUIET).table["y"].to_pylist() == first == [13, None, 19]
    assert (out / "parts/grade.py").exists() and not (out / "unrelated.py").exists()


@pytest.mark.parametrize("where", ["work", "out"])
def test_a_changed_task_is_refused_until_the_change_is_accepted(tmp_path, project, run_here, where):
    out = tmp_path / "out"
    run_here(project / "study.toml", out)
    (tmp_path / where / "parts/grade.py").write_text("FACTOR = 4")
    with pytest.raises(ValueError, match=r"has changed.*grade\.py.*accept_change=True"):
        run_here(project / "study.toml", out) if where == "work" else resume(out, **QUIET)
    mended = resume(out, accept_change=True, retry_failed=True, **QUIET)
    assert mended.table["y"].to_pylist() == [13, 18, 19]
    resume(out, accept_change=True, **QUIET)
    assert len(json.loads((out / "manifest.json").read_text())["changes"]) == 1


def test_bytecode_from_before_an_edit_is_not_used(project, run_here):
    assert compileall.compile_dir(project, quiet=1, invalidation_mode=PycInvalidationMode.UNCHECKED_HASH)
    for name, old, new in [("model.py", "x * steel", "x + steel"), ("parts/grade.py", "3", "4")]:
        (project / name).write_text((project / name).read_text().replace(old, new))
    assert run_here(project / "study.toml").table["y"].to_pylist() == [15, 16, 17]


def test_resume_recognises_the_function_that_it_is_given_again(tmp_path, run_here):
    def make(factor):
        return lambda x: {"y": factor * x}

    run_here({"task": make(2), "vary": {"x": [1, 2]}}, tmp_path / "out")
    assert resume(tmp_path / "out", task=make(2), **QUIET).table["y"].to_pylist() == [2, 4]
    with pytest.raises(ValueError, match="has changed"):
        resume(tmp_path / "out", task=make(3), **QUIET)
    assert "task=" in gearstudy("resume", tmp_path / "out", code=2).stderr


def test_two_studies_may_have_modules_of_one_name(tmp_path, columns):
    for factor in (2, 3):
        study = write(
            tmp_path / str(factor),
            helper_py=f"FACTOR = {factor}",
            model_py="import helper\ndef f(x=1): return {'y': x * helper.FACTOR}",
            study_toml='task = "model.py:f"',
        )
        assert columns(study)["y"] == [factor]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def f(:", "SyntaxError"),
        ("import no_such_module", "no_such_module"),
        ("def ff(x=1): pass", "Did you mean 'ff'"),
        ("def f(x): pass", "needs x"),
    ],
)
def test_a_task_that_cannot_be_used_is_a_users_mistake(tmp_path, run_here, source, cause):
    with pytest.raises(ValueError, match=cause):
        run_here(write(tmp_path, model_py=source, study_toml='task = "model.py:f"'))
