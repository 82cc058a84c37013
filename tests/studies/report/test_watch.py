"""`report --watch` beside a real driver, with the page open in a browser."""

import re
import signal
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import pytest

from gearstudy.studies._report import watch
from gearstudy.studies._store.folder import open_folder
from gearstudy.studies._store.manifest import read_manifest, write_manifest
from tests.s3 import s3_server
from tests.studies.report.studies import grid
from tests.support import started, wait_until, write

# Point x waits until the test makes the file gate-x, or a later one.
MODEL = """
    import glob, time

    def f(x, y):
        while not any(int(gate[5:]) >= x for gate in glob.glob("gate-*")):
            time.sleep(0.05)
        return {"cost": x + y, "loss": 100 / x + y}
"""
STUDY = """
    task = "model.py:f"
    vary = { x = [1, 2, 3, 4], y = [0, 1] }
    goal.minimize = ["cost", "loss"]
    run.scratch = false
"""


@pytest.fixture(params=["disk", "bucket"])
def place(request, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    if request.param == "disk":
        yield str(tmp_path / "out")
        return
    with s3_server() as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        yield "s3://gears/watched"


def test_the_open_page_follows_a_study_to_its_end(browser, place, tmp_path):
    study = write(tmp_path, model_py=MODEL, study_toml=STUDY)
    log = tmp_path / "watch.log"
    (tmp_path / "gate-2").touch()
    context = browser.new_context(offline=True)
    context.set_default_timeout(120_000)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    with started("run", study, "--out", place, "--workers", 0, log=tmp_path / "log", cwd=tmp_path) as driver:
        wait_until(lambda: open_folder(place).names("results"), process=driver)
        with started("report", place, "--watch", log=log) as watcher:
            page.goto(
                wait_until(lambda: re.search(r"Open (file://\S+)", log.read_text()), process=watcher)[1]
            )
            page.wait_for_selector("#live span:has-text(' of 8 done')")
            assert "so far" in page.inner_text("h1")
            assert b" so far" in open_folder(place).read("report.html")
            page.wait_for_selector("body[data-drawn]")
            page.evaluate("scrollTo(0, 300); brushes.set('x', [1.5, 3.5])")
            (tmp_path / "gate-3").touch()
            page.wait_for_selector("#live span:has-text('6 of 8 done')")
            page.wait_for_selector("h1:has-text('3 of 6 designs so far')")
            (tmp_path / "gate-4").touch()
            page.wait_for_selector("h1:has-text('4 of 8 designs are')")
            assert (driver.wait(120), watcher.wait(120)) == (0, 0), log.read_text()
    page.wait_for_selector("body[data-drawn]:not(:has(#live))")
    assert page.evaluate("scrollY") == 300 and "2 of 4 on the front" in page.inner_text(".selection")
    context.close()
    assert errors == [] and not list(tmp_path.rglob(watch.LIVE_SCRIPT))
    assert b"4 of 8 designs are" in open_folder(place).read("report.html")


def test_an_interrupted_watcher_leaves_an_ordinary_page(run_here, tmp_path):
    folder = Path(run_here(grid(2, minimize=["stress"])).folder)
    with open_folder(folder).locked(), started("report", folder, "--watch", log=tmp_path / "log") as watcher:
        wait_until((folder / watch.LIVE_SCRIPT).exists, process=watcher)
        assert 'id="live"' in (folder / "report.html").read_text()
        watcher.send_signal(signal.SIGINT)
        assert watcher.wait(60) == 130
    assert (
        'id="live"' not in (folder / "report.html").read_text() and not (folder / watch.LIVE_SCRIPT).exists()
    )


def test_a_watcher_keeps_the_runs_page_if_only_that_has_the_users_pictures(run_here):
    folder = open_folder(run_here(grid(2, minimize=["stress"])).folder)
    manifest = read_manifest(folder)
    task = replace(manifest.plan.task, has_own_pictures=True)
    write_manifest(folder, replace(manifest, plan=replace(manifest.plan, task=task)))
    with ExitStack() as driver:
        driver.enter_context(folder.locked())

        def finish(_announcement):
            folder.write("report.html", b"the run's page")
            driver.close()

        watch.Watcher(open_folder(str(folder)), None, None, None, finish).run()
    assert folder.read("report.html") == b"the run's page"


def test_watching_a_study_that_is_not_running_writes_one_page(ask, run_here, tmp_path, monkeypatch):
    folder = Path(run_here(grid(2, minimize=["stress"])).folder)
    assert ask("report", folder, "--watch").err == ""
    monkeypatch.setattr(watch, "_START_SECONDS", 0.1)
    next((folder / "results").iterdir()).unlink()
    assert "stopped at 0 of 4 points" in ask("report", folder, "--watch").err
    assert "is not a study folder" in ask("report", tmp_path / "typo", "--watch", code=2).err
    assert not (tmp_path / "typo").exists()
