"""A task that wraps a program: its folder, its files, its time-out and its output."""

import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import psutil
import pytest

from gearstudy.cluster._jobs import _pack
from gearstudy.studies import resume
from gearstudy.studies._evaluate.single import evaluate_one
from gearstudy.studies._run.submission import prepare
from gearstudy.tasks import InvalidDesign, vectorized
from tests.support import gearstudy, rows, started, wait_until, write

QUIET = {"workers": 0, "report": False, "progress": False}


@pytest.fixture
def project(tmp_path, monkeypatch):
    work = tmp_path / "work"
    write(
        work,
        **{"decks/a_inp": "1", "decks/notes_txt": "", "lib/steel/e_txt": "200"},
        solver_sh="""\
            #!/bin/sh
            [ $1 = 2 ] && { echo reading; echo "singular matrix" >&2; exit 3; }
            echo $(( $1 * $(cat lib/steel/e.txt) + $(cat decks/a.inp) )) > job.out
        """,
        model_py="""
            import subprocess
            from pathlib import Path

            def f(x: int):
                found = sorted(str(path) for path in Path().rglob("*") if path.is_file())
                subprocess.run(["./solver.sh", str(x)], check=True, capture_output=True)
                return {"y": float(Path("job.out").read_text()), "found": " ".join(found)}
        """,
        study_toml="""
            task = "model.py:f"
            vary.x = [1, 2, 3]
            run.files = ["solver.sh", "decks/*.inp", "lib"]
        """,
    )
    (work / "solver.sh").chmod(0o755)
    monkeypatch.chdir(work)
    return work


def test_a_scratch_folder_holds_only_the_files_and_a_failed_one_is_kept(tmp_path, project, run_here):
    out = tmp_path / "out"
    with (project / "study.toml").open("a") as study:
        study.write("run.scratch = true")
    run_here("study.toml", out)
    first, failed, last = rows(out)
    assert (first["y"], last["y"]) == (201, 601)
    assert first["found"] == last["found"] == "decks/a.inp lib/steel/e.txt solver.sh"
    assert "reading" in failed["message"] and "singular matrix" in failed["message"]
    assert failed["message"].endswith(str(out / "scratch/point-1"))
    assert [path.name for path in (out / "scratch").iterdir()] == ["point-1"]
    assert Path.cwd() == project and not (project / "job.out").exists()


def test_a_whole_array_task_gets_a_scratch_folder_for_each_call(tmp_path, run_here):
    @vectorized
    def model(x):
        Path("job.in").touch(exist_ok=False)
        if 1 in x:
            raise InvalidDesign("one")
        return {"y": np.where(x == 5, np.nan, x)}

    run_here({"task": model, "vary": {"x": list(range(8))}, "run": {"scratch": True}}, tmp_path / "out")
    found = rows(tmp_path / "out")
    assert [row["y"] for row in found] == [0, None, 2, 3, 4, None, 6, 7]
    (kept,) = (tmp_path / "out/scratch").iterdir()
    assert found[5]["message"].endswith(str(kept)) and found[1]["message"] == "one"


@pytest.mark.parametrize("change", ["edited", "removed"])
def test_a_resume_reads_its_own_copy_of_a_file_by_its_bare_name(tmp_path, project, run_here, change):
    out = tmp_path / "out"
    run_here("study.toml", out)
    assert os.access(out / "solver.sh", os.X_OK)
    shutil.rmtree(out / "results")
    (project / "job.out").unlink()
    if change == "edited":
        (project / "lib/steel/e.txt").write_text("70")
    else:
        (project / "lib/steel/e.txt").unlink()
        (project / "solver.sh").unlink()
    assert resume(out, **QUIET).table["y"].to_pylist() == [201, None, 601]
    assert (project / "job.out").read_text() == "601\n"
    assert change == "removed" or (project / "lib/steel/e.txt").read_text() == "70"


def test_a_listed_file_that_is_edited_during_the_run_is_read_from_the_copy(tmp_path, monkeypatch, columns):
    source = f"""
        from pathlib import Path

        def f(x):
            if x == 2:  # As the user's editor would.
                Path({str(tmp_path / "e.txt")!r}).write_text("70")
            return {{"y": sum(int((p / "e.txt").read_text()) for p in (Path(), Path(__file__).parent))}}
    """
    monkeypatch.chdir(write(tmp_path, e_txt="200", model_py=source).parent)
    assert (
        columns({"task": "model.py:f", "vary": {"x": [1, 2, 3]}, "run": {"files": "e.txt"}})["y"] == [400] * 3
    )


@pytest.mark.parametrize(("entry", "cause"), [("*.dat", "matches no file"), ("../*", "must lie beside")])
def test_a_pattern_must_match_files_beside_the_task(project, run_here, entry, cause):
    with pytest.raises(ValueError, match=cause):
        run_here({"task": "model.py:f", "vary": {"x": [1]}, "run": {"files": [entry]}})


def test_a_submitted_script_keeps_its_execute_bit(tmp_path, project):
    submission = prepare("study.toml", "/data/out", [], None, None, False)
    _pack(tmp_path / "job.zip", submission.files, submission.executable)
    with zipfile.ZipFile(tmp_path / "job.zip") as archive:
        programs = [entry.filename for entry in archive.infolist() if entry.external_attr >> 16 & 0o100]
    assert programs == ["study/solver.sh"]


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


# A child, an orphan, and a child with no environment.
FAMILY = (
    "sleep 300 & echo $! >> pids; (sleep 300 & echo $! >> pids); env -i sleep 300 & echo $! >> pids; wait"
)


@pytest.mark.parametrize("way", ["run", "system", "own"])
def test_a_time_out_ends_every_descendant_and_no_other_child(tmp_path, monkeypatch, columns, way):
    def model(x):
        if way == "system":
            os.system(FAMILY)
        else:
            script = FAMILY.replace("env -i", "") if way == "own" else FAMILY
            subprocess.run(script, shell=True, start_new_session=True, timeout=1 if way == "own" else None)
        return {"y": x}

    monkeypatch.chdir(tmp_path)
    with subprocess.Popen(["sleep", "300"]) as bystander:
        try:
            with pytest.raises(RuntimeError, match=r"[Tt]imed out"):
                columns({"task": model, "vary": {"x": [1]}, "run": {"timeout": 60 if way == "own" else 1}})
            assert bystander.poll() is None
        finally:
            bystander.kill()
    pids = [int(pid) for pid in Path("pids").read_text().split()]
    assert pids
    wait_until(lambda: all(map(has_ended, pids)))


def test_a_killed_process_leaves_neither_programs_nor_a_copy_of_the_task(tmp_path, run_here):
    source = f"""
        import os, subprocess

        def f(x):
            if "HANG" in os.environ:
                subprocess.run({FAMILY!r}, shell=True, start_new_session=True)
            return {{"y": x}}
    """
    run_here(
        write(tmp_path, model_py=source, study_toml='task = "model.py:f"\nvary.x = [1]'), tmp_path / "out"
    )
    shutil.rmtree(tmp_path / "out/results")
    (tmp_path / "model.py").unlink()
    (temporary := tmp_path / "temporary").mkdir()
    pids, env = tmp_path / "pids", {"HANG": "1", "TMPDIR": str(temporary)}
    with started("resume", "out", "--workers", 0, log=tmp_path / "log", cwd=tmp_path, env=env) as process:
        wait_until(lambda: pids.exists() and len(pids.read_text().split()) == 3, process=process)
        assert list(temporary.glob("gearstudy-task-*/model.py"))
    wait_until(lambda: all(has_ended(int(pid)) for pid in pids.read_text().split()))
    wait_until(lambda: not list(temporary.iterdir()))


@pytest.mark.parametrize("settings", [["x=1.5", "terms=3"], ["x=2", "terms=3"], ["terms=3"]])
def test_eval_computes_a_whole_array_task_that_takes_a_plain_whole_number(tmp_path, monkeypatch, settings):
    source = """
        from gearstudy.tasks import vectorized

        @vectorized
        def f(terms, x=3.0):
            return {"y": sum(x.reshape(-1) ** k for k in range(terms))}
    """
    monkeypatch.chdir(write(tmp_path, model_py=source).parent)
    design = evaluate_one("model.py:f", settings, None)
    x = design.inputs["x"]
    assert design.outputs == {"y": 1 + x + x**2}


@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX")
def test_the_calculix_recipe_gives_a_cantilevers_deflection(tmp_path):
    page = (Path(__file__).parents[2] / "docs/guides/solvers.md").read_text()
    for name, text in re.findall(r"^```\w+\n(?:#|\*\*) (\S+)\n(.*?)^```", page, re.DOTALL | re.MULTILINE):
        (tmp_path / name).write_text(text)
    gearstudy("run", "cantilever.toml", "--workers", 0, "--no-report", cwd=tmp_path)
    found = rows(tmp_path / "runs/cantilever")
    assert len(found) == 5
    for row in found:
        second_moment = row["width"] * row["depth"] ** 3 / 12
        assert row["deflection"] == pytest.approx(100 * 200**3 / (3 * 210_000 * second_moment), rel=0.02)
    best = json.loads(gearstudy("best", "runs/cantilever", "--json", cwd=tmp_path).stdout)
    assert '"depth": 12' in json.dumps(best)
