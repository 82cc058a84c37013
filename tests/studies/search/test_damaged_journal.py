"""Whatever happens to the journal, each trial keeps the design and the result of its row."""

import logging
import random
import re
import shutil

import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage

from gearstudy.studies import resume
from tests.studies.search.drive import SAMPLERS
from tests.studies.test_released import RELEASED
from tests.support import gearstudy, rows, write

QUIET = {"workers": 0, "report": False, "progress": False}
MODEL = """
    from gearstudy.tasks import InvalidDesign

    def f(x, n: int, kind, size):
        if n == 3:
            raise InvalidDesign("three")
        return {"y": (x - 0.3) ** 2 + abs(n - 5) + len(str(kind)) + size}
"""
STUDY = """
    task = "model.py:f"
    vary.x = {{ from = 0, to = 1 }}
    vary.n = {{ from = 1, to = 9 }}
    vary.kind = ["a", "bb"]
    vary.size = [2, 0.5, 1]
    search = {{ trials = 10, sampler = "{sampler}" }}
    goal = {{ minimize = "y", constraints = ["x <= 0.8"] }}
"""


def change_a_digit(line, rng):
    place = rng.choice([match.start() for match in re.finditer(rb"\d", line)])
    return line[:place] + b"%d" % ((int(line[place : place + 1]) + 1) % 10) + line[place + 1 :]


# Each gives the journal's lines with damage at line index `at`.
DAMAGE = {
    "cut short": lambda lines, at, rng: [*lines[:at], lines[at][:25] + b"\n", *lines[at + 1 :]],
    "joined": lambda lines, at, rng: [*lines[:at], lines[at][:45], *lines[at + 1 :]],
    "removed": lambda lines, at, rng: lines[:at] + lines[at + 1 :],
    "doubled": lambda lines, at, rng: lines[: at + 1] + lines[at:],
    "swapped": lambda lines, at, rng: [*lines[:at], lines[at + 1], lines[at], *lines[at + 2 :]],
    "zeroed": lambda lines, at, rng: [*lines[:at], bytes(len(lines[at])), *lines[at + 1 :]],
    "a digit": lambda lines, at, rng: [*lines[:at], change_a_digit(lines[at], rng), *lines[at + 1 :]],
    "truncated": lambda lines, at, rng: lines[:at],
    "emptied": lambda lines, at, rng: [],
}


def raised_search(tmp_path, run_here, sampler):
    """Its trials are not those of a search that asked for 20 at the start."""
    study = write(tmp_path, model_py=MODEL, study_toml=STUDY.format(sampler=sampler))
    run_here(study, tmp_path / "whole", trials=12)
    resume(tmp_path / "whole", trials=24, **QUIET)
    return tmp_path / "whole"


def assert_journal_matches_rows(folder):
    storage = JournalStorage(JournalFileBackend(str(folder / "optuna.log")))
    trials, stored = optuna.load_study(study_name="study", storage=storage).trials, rows(folder)
    assert [row["point"] for row in stored] == [trial.number for trial in trials]
    for trial, row in zip(trials, stored, strict=True):
        assert trial.params == {name: row[name] for name in trial.params}
        assert trial.value == row["y"] or row["status"] != "ok"


@pytest.fixture
def warnings(caplog):
    logger = logging.getLogger("gearstudy")
    logger.addHandler(caplog.handler)
    yield caplog
    logger.removeHandler(caplog.handler)


def test_a_line_cut_short_in_a_raised_search_is_named_and_mended(tmp_path, run_here):
    study = write(tmp_path, model_py=MODEL, study_toml=STUDY.format(sampler="tpe"))
    out = tmp_path / "out"
    run_here(study, out)
    resume(out, trials=20, **QUIET)
    before, lines = rows(out), (out / "optuna.log").read_bytes().splitlines(keepends=True)
    damaged = b"".join(DAMAGE["cut short"](lines, 12, None))
    (out / "optuna.log").write_bytes(damaged)
    said = gearstudy("resume", out, "--workers", 0, "--no-report").stderr
    assert_journal_matches_rows(out)
    assert "optuna.log: line 13 is damaged" in said
    assert rows(out) == before and (out / "optuna.log.damaged").read_bytes() == damaged


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_any_damage_is_reported_and_the_search_goes_on_from_its_rows(tmp_path, run_here, warnings, sampler):
    whole, rng = raised_search(tmp_path, run_here, sampler), random.Random(sampler)
    before, lines = rows(whole), (whole / "optuna.log").read_bytes().splitlines(keepends=True)
    for name, damage in DAMAGE.items():
        out, at = shutil.copytree(whole, tmp_path / name), rng.randrange(len(lines) // 2)
        (out / "optuna.log").write_bytes(b"".join(damage(lines, at, rng)))
        warnings.clear()
        resume(out, trials=28, **QUIET)
        assert "rebuilt from the rows" in warnings.text, (name, at)
        assert rows(out)[:24] == before
        assert_journal_matches_rows(out)
    warnings.clear()
    resume(out, trials=30, **QUIET)
    assert warnings.text == ""


def test_the_journal_of_another_study_is_not_believed(tmp_path, run_here, warnings):
    whole = raised_search(tmp_path, run_here, "cmaes")
    other = write(tmp_path, other_toml="seed = 9\n" + STUDY.format(sampler="cmaes"))
    run_here(other, tmp_path / "other", trials=24)
    shutil.copy(tmp_path / "other/optuna.log", whole)
    resume(whole, trials=40, **QUIET)
    assert "line 3 gives trial 0 another design" in warnings.text
    assert_journal_matches_rows(whole)


def test_a_journal_without_checksums_is_checked_against_the_rows(tmp_path, warnings):
    released, rng = RELEASED / "format-1/cmaes", random.Random(4)
    resume(shutil.copytree(released, tmp_path / "whole"), **QUIET)
    assert warnings.text == ""
    lines = (released / "optuna.log").read_bytes().splitlines(keepends=True)
    finish = next(at for at, line in enumerate(lines) if b'"values":[' in line and b"Inf" not in line)
    cases = [damage(lines, rng.randrange(2, 9), rng) for name, damage in DAMAGE.items() if name != "a digit"]
    cases.append(
        [*lines[:finish], lines[finish].replace(b'"values":[', b'"values":[-'), *lines[finish + 1 :]]
    )
    cases.append([line.replace(b'"first":0', b'"first":900') for line in lines])
    for number, damaged in enumerate(cases):
        out = shutil.copytree(released, tmp_path / str(number))
        (out / "optuna.log").write_bytes(b"".join(damaged))
        warnings.clear()
        resume(out, **QUIET)
        assert "rebuilt from the rows" in warnings.text, number
        assert rows(out) == rows(tmp_path / "whole")
        assert_journal_matches_rows(out)
