"""Real drivers, stopped in every way, lose nothing."""

import os
import signal
from collections import Counter

import duckdb
import optuna
import pandas as pd
import polars as pl
import pytest

from gearstudy.cluster._embedded import embedded_cluster
from gearstudy.studies import resume
from tests.support import gearstudy, row_count, rows, started, wait_until, write

# A pause keeps the study alive until the signal comes, however slow the machine.
MODEL = """
    import os, time
    from gearstudy.tasks import InvalidDesign

    def f(x, n: int, kind):
        time.sleep(float(os.environ.get("PAUSE", 0)))
        if n == 3:
            raise InvalidDesign("three")
        if log := os.environ.get("CALLS"):
            with open(log, "a") as file:
                file.write(f"{time.time()} {x!r},{n},{kind}\\n")
        return {"y": (x - 0.3) ** 2 + abs(n - 5) + len(kind), "z": 1 - x, "curve": [x, n]}
"""
STUDY = """
    task = "model.py:f"
    seed = 5
    vary = { x = { from = 0, to = 1 }, n = { from = 1, to = 9 }, kind = ["a", "bb"] }
"""
LIMITED = 'goal = { minimize = "y", constraints = ["z <= 0.6"] }'
PLANS = {
    "sweep": 'sweep = { method = "sobol", points = 300 }',
    "tpe": 'search = { trials = 150, sampler = "tpe" }\n' + LIMITED,
    "cmaes": 'search = { trials = 150, sampler = "cmaes" }\n' + LIMITED,
    "nsga2": 'search = { trials = 150, sampler = "nsga2" }\ngoal = { minimize = ["y", "z"] }',
    "random": 'search = { trials = 150, sampler = "random" }\ngoal = { minimize = "y" }',
}


def stop_midway(tmp_path, arguments, number, workers, group=False):
    """Starts a driver, and signals it once it has saved some more rows. Returns its output."""
    out, log = tmp_path / "out", tmp_path / "log"
    before = row_count(out)
    environment = {"PAUSE": "0.1", "CALLS": str(tmp_path / "calls")}
    with started(*arguments, "--workers", workers, "--no-report", log=log, env=environment) as driver:
        wait_until(lambda: row_count(out) > before, process=driver)
        (os.killpg if group else os.kill)(driver.pid, number)
        assert driver.wait(120) == (-number if number == signal.SIGKILL else 130), log.read_text()
    assert "Traceback" not in log.read_text()
    glob = f"'{out}/results/*.parquet'"
    counts = len(pd.read_parquet(out / "results")), len(pl.read_parquet(out / "results"))
    assert {*counts, duckdb.sql(f"select count(distinct point) from {glob}").fetchall()[0][0]} == {
        row_count(out)
    }
    return log.read_text()


@pytest.fixture(scope="module")
def _ray():
    with embedded_cluster(2):
        yield


@pytest.mark.usefixtures("_ray")
@pytest.mark.parametrize("plan", PLANS)
def test_a_study_killed_again_and_again_gives_the_rows_of_an_unbroken_run(tmp_path, run_here, plan):
    study, out = write(tmp_path, model_py=MODEL, study_toml=f"{STUDY}\n{PLANS[plan]}"), tmp_path / "out"
    run_here(study, tmp_path / "unbroken")
    stop_midway(tmp_path, ["run", study, "--out", out], signal.SIGINT, 0)
    for number in (signal.SIGKILL, signal.SIGTERM):
        if plan != "sweep":
            os.truncate(out / "optuna.log", (out / "optuna.log").stat().st_size - 7)
        stop_midway(tmp_path, ["resume", out], number, 0)
    resume(out, workers=2, report=False, progress=False)
    assert rows(out) == rows(tmp_path / "unbroken")
    if plan != "sweep":
        storage = optuna.storages.JournalStorage(
            optuna.storages.journal.JournalFileBackend(str(out / "optuna.log"))
        )
        trials = optuna.load_study(study_name="study", storage=storage).trials
        assert [trial.params["x"] for trial in trials] == [row["x"] for row in rows(out)]
        assert all(trial.state.is_finished() for trial in trials)


def test_a_driver_on_ray_stops_cleanly_on_each_signal(tmp_path, run_here):
    study, out = write(tmp_path, model_py=MODEL, study_toml=f"{STUDY}\n{PLANS['sweep']}"), tmp_path / "out"
    run_here(study, tmp_path / "unbroken")
    # A terminal sends Ctrl-C to the whole process group, and a batch system does so with SIGTERM.
    said = stop_midway(tmp_path, ["run", study, "--out", out], signal.SIGINT, 2, group=True)
    assert f"{row_count(out)} of 300 points are saved. To go on: gearstudy resume" in said
    stop_midway(tmp_path, ["resume", out], signal.SIGTERM, 1, group=True)
    stop_midway(tmp_path, ["resume", out], signal.SIGKILL, 2)
    gearstudy("resume", out, "--workers", 0, "--no-report", env={"CALLS": str(tmp_path / "calls")})
    assert rows(out) == rows(tmp_path / "unbroken")
    calls = Counter(line.split()[1] for line in (tmp_path / "calls").read_text().splitlines())
    # Two seconds of two workers' points at the kill, and the batches in hand at the other two stops.
    assert calls.total() - len(calls) <= 2 * 2 / 0.1 + 6


def test_a_second_driver_is_refused_and_a_dead_ones_lock_is_not_in_the_way(tmp_path):
    study, out = write(tmp_path, model_py=MODEL, study_toml=f"{STUDY}\n{PLANS['sweep']}"), tmp_path / "out"
    options = ["--workers", 0, "--no-report"]
    with started("run", study, "--out", out, *options, log=tmp_path / "log", env={"PAUSE": "1"}) as driver:
        wait_until(lambda: row_count(out), process=driver)
        assert f"process {driver.pid}" in gearstudy("resume", out, *options, code=2).stderr
        assert "running" in gearstudy("status", out).stdout
    gearstudy("run", study, "--out", out, *options)
    assert [row["point"] for row in rows(out)] == list(range(300))
