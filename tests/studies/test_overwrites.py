"""Designs that share a working folder, on real workers: no wrong row, and no needless loss of speed."""

import os
import signal
import subprocess
import sys

import pytest

from gearstudy.studies._overwrites import events
from tests.support import gearstudy, row_count, rows, started, wait_until, write

MODEL = """
    import os, shutil, subprocess, tempfile, time
    from pathlib import Path

    def sh(script, x):
        done = subprocess.run(["sh", "-c", script, "sh", str(x)], capture_output=True, check=True)
        return {"y": float(done.stdout)}

    def through(path, x):
        Path(path).write_text(str(x))
        return sh(f"sleep 0.05; cat {path}", x)

    def python(x): return through("job.in", x)
    def child(x): return sh("echo $1 > job.in; sleep 0.05; cat job.in", x)
    def cleared_up(x): return sh("echo $1 > job.in; sleep 0.05; cat job.in && rm job.in", x)
    def partly_named(x): return sh(f"F=job_{x // 2}.in; echo $1 > $F; sleep 0.05; cat $F", x)

    def renamed_below(x):
        return sh("mkdir -p a/b; echo $1 > $1.new; mv $1.new a/b/job.in; sleep 0.05; cat a/b/job.in", x)

    def log(x):
        with open("python.log", "a") as file:
            file.write(f"{x}\\n")
        return sh("echo $1 >> shell.log; sleep 0.05; echo $1 >> shell.log; echo $1", x)

    def own(x): return through(f"job_{x}.in", x)
    def own_twice(x): return sh("echo 0 > j$1.in; sleep 0.03; echo $1 > j$1.in; cat j$1.in; rm j$1.in", x)
    def per_worker(x): return through(f"job_{os.getpid()}.in", x)

    def temporary(x):
        with tempfile.TemporaryDirectory(dir=".") as folder:
            return through(f"{folder}/job.in", x)

    def harmless(x):
        return {"y": sum(way(x)["y"] for way in (log, own, own_twice, per_worker, temporary)) / 5}
"""
HARMFUL = ["python", "cleared_up", "partly_named", "search-renamed_below"]
# One Ray for all the cases. Each task waits for a second worker, so that two designs surely run at once.
SCRIPT = """
    import logging, sys
    from pathlib import Path
    from gearstudy.cluster._embedded import embedded_cluster
    from gearstudy.studies import run

    Path("tasks.py").write_text('''
    import os, time, model
    from pathlib import Path

    def f(x: int, case: str, meeting: str):
        place = Path(meeting, case)
        place.mkdir(exist_ok=True)
        (place / str(os.getpid())).touch()
        while len(os.listdir(place)) < 2:
            time.sleep(0.002)
        return getattr(model, case.removeprefix("search-"))(x)
    ''')
    with embedded_cluster(2):
        for case in sys.argv[2:]:
            handler = logging.FileHandler(Path(sys.argv[1], f"{case}.log"))
            logging.getLogger("gearstudy").addHandler(handler)
            study = {"task": "tasks.py:f", "inputs": {"case": case, "meeting": sys.argv[1]}}
            study["vary"] = {"x": list(range(14))}
            if case.startswith("search-"):
                study |= {"vary": {"x": {"from": 0, "to": 999}}, "search": {"trials": 14, "parallel": 4}}
                study["goal"] = {"minimize": ["y"]}
            run(study, f"runs/{case}", workers=2, report=False, progress=False)
            logging.getLogger("gearstudy").removeHandler(handler)
"""


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    work, notes = tmp_path_factory.mktemp("work"), tmp_path_factory.mktemp("notes")
    write(work, model_py=MODEL, script_py=SCRIPT)
    cases = [*HARMFUL, "harmless"]
    subprocess.run([sys.executable, "script.py", notes, *cases], cwd=work, check=True, timeout=600)
    return lambda case: (rows(work / "runs" / case), (notes / f"{case}.log").read_text())


@pytest.mark.parametrize("case", HARMFUL)
def test_designs_that_overwrite_one_file_get_their_own_numbers(outcome, case):
    found, warnings = outcome(case)
    assert [row["point"] for row in found] == list(range(14))
    assert [row["y"] for row in found] == [row["x"] for row in found]
    # Two designs with one of several names need not happen to run at once, and then no harm is done.
    if warnings or case != "partly_named":
        assert warnings.count("scratch = true") == 1 and "job" in warnings


def test_logs_and_files_of_one_design_are_no_overwrites(outcome):
    found, warnings = outcome("harmless")
    assert [row["y"] for row in found] == list(range(14))
    assert not warnings


def test_a_kill_leaves_no_wrong_row_and_scratch_may_then_be_set(tmp_path):
    study = 'task = "model.py:child"\nvary.x = { from = 0, to = 59, step = 1 }\n'
    write(tmp_path, model_py=MODEL, study_toml=study)
    arguments = ("run", "study.toml", "--workers", 2, "--no-report")
    out, log = tmp_path / "runs/study", tmp_path / "run.log"
    with started(*arguments, log=log, cwd=tmp_path) as process:
        wait_until(lambda: "scratch" in log.read_text() and row_count(out), process=process)
        os.killpg(process.pid, signal.SIGKILL)
    assert all(row["y"] == row["x"] for row in rows(out))
    write(tmp_path, study_toml=study + "run.scratch = true")
    assert "overwrite" not in gearstudy(*arguments, cwd=tmp_path).stderr
    assert [row["y"] for row in rows(out)] == list(range(60))


@pytest.mark.parametrize(
    ("first", "second", "in_doubt"),
    [("a/job.in", "a/job.in", True), ("run1/job.in", "run1/job.in", True), ("1/job.in", "2/job.in", False)],
)
def test_two_writes_that_are_counted_as_one_still_raise_doubt(tmp_path, first, second, in_doubt):
    script = f"""
        import os
        from pathlib import Path
        from gearstudy.studies._overwrites.judge import Judge
        from gearstudy.studies._overwrites.watcher import Watcher

        watcher, judge = Watcher([Path()], "worker"), Judge()
        watcher.begin()
        with watcher._lock:  # As on a busy machine, its thread comes too late to watch the new folder.
            os.system("for f in {first} {second}; do mkdir -p $(dirname $f); echo 1 > $f; done")
        judge.parallel = True
        judge.observe(activity := watcher.end())
        print(max(c.writes for c in activity.changes.values()), judge.is_in_doubt(activity, False))
    """
    (work := tmp_path / "work").mkdir()
    printed = subprocess.check_output(
        [sys.executable, write(tmp_path, script_py=script)], cwd=work, text=True
    )
    assert printed.split() == ["1", str(in_doubt)]


def test_two_writers_that_hold_one_file_open_together_count_as_two(tmp_path):
    script = """
        import os
        from pathlib import Path
        from gearstudy.studies._overwrites.watcher import Watcher

        watcher = Watcher([Path()], "worker")
        watcher.begin()
        first, second = (os.open("job.out", os.O_WRONLY | os.O_CREAT) for _ in range(2))
        os.write(first, b"1"), os.write(second, b"2")
        os.close(first)
        print(*(change.writes for change in watcher.end().changes.values()))
    """
    (work := tmp_path / "work").mkdir()
    assert subprocess.check_output([sys.executable, write(tmp_path, script_py=script)], cwd=work) == b"2\n"


def test_polling_sees_an_overwrite_where_there_is_no_inotify(tmp_path):
    polling = events.Polling([tmp_path])
    (tmp_path / "job.in").write_text("1")
    assert ("created", str(tmp_path / "job.in")) in polling.read()
    (tmp_path / "job.in").write_text("22")
    assert [kind for kind, _ in polling.read()] == ["modified", "closed"]
    (tmp_path / "job.in").unlink()
    assert [kind for kind, _ in polling.read()] == ["removed"]
