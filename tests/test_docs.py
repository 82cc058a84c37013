"""The manual is true: its links lead somewhere, and its examples run."""

import math
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from gearstudy.studies import run
from tests.reference import reference
from tests.support import gearstudy
from tests.validation.page import PAGE, TABLE, markdown, table_function

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
HERE = {"workers": 0, "report": False, "progress": False}


def blocks(page, language):
    found = re.findall(rf"^ *```{language}\n(.*?)^ *```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
    assert found
    return [textwrap.dedent(block) for block in found]


def run_block(tmp_path, text, name="study"):
    (tmp_path / f"{name}.toml").write_text(text)
    return run(tmp_path / f"{name}.toml", tmp_path / name, **HERE)


def test_the_reference_is_current():
    assert (ROOT / "docs/reference/tasks.md").read_text() == reference(), "Run: make reference"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    "match", list(TABLE.finditer(PAGE.read_text())), ids=lambda match: match[0].split()[1]
)
def test_a_validation_table_has_its_code_and_a_quick_one_is_current(match):
    compute = table_function(match)
    assert match["table"]
    if match["module"] in ("gear_pair", "spiral_bevel", "reducer", "involute_fit"):
        assert match["table"] == markdown(compute()), "Run: make validation"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


@pytest.mark.parametrize("page", ["README.md", "docs/reference/study-file.md"])
def test_a_study_that_is_shown_has_an_answer(tmp_path, page):
    assert run_block(tmp_path, blocks(page, "toml")[0]).best()["feasible"]


def test_the_own_tasks_give_their_closed_forms(tmp_path):
    for code in blocks("docs/guides/own-task.md", "python"):
        (tmp_path / code.partition("\n")[0].removeprefix("# ")).write_text(code)
    lewis, shaft, blank = (
        run_block(tmp_path, text, f"s{n}") for n, text in enumerate(blocks("docs/guides/own-task.md", "toml"))
    )
    assert lewis.pareto()["stress"][0].as_py() == pytest.approx(1000 / (20 * 3 * (0.484 - 2.87 / 30)))
    assert (blank.best()["teeth"], blank.best()["diameter"]) == (60, pytest.approx(62 * 25.4 / 8))
    diameter = shaft.best()["diameter"]
    assert 16 * 203_372.7 * diameter / (math.pi * (diameter**4 - 19.05**4)) == pytest.approx(
        68.9476, rel=1e-3
    )


def test_the_commands_and_the_script_run(tmp_path):
    for line in blocks("docs/reference/commands.md", "sh")[0].splitlines():
        assert gearstudy(*shlex.split(line)[1:], cwd=tmp_path).stdout
    command = [sys.executable, "-c", blocks("docs/reference/commands.md", "python")[0]]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.split()[-1] == b"40"
