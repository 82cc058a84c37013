"""A message names an option as its reader gave it: a Python argument, or a flag."""

import ast
import re
from pathlib import Path

import pytest

from gearstudy.studies import InputError, StudyFailed, load, resume, run
from gearstudy.studies._cli.main import build_app
from tests.support import gearstudy

ROOT = Path(__file__).parents[2]
SWEEP = {"task": "spiral-bevel", "vary": {"spiral_angle": [30, 35]}}
HERE = {"workers": 0, "report": False, "progress": False}
# Only the command line reaches these, so they may spell flags.
COMMAND_LINE_ONLY = ("studies/_cli", "studies/_export", "studies/_report", "submission.py", "cluster/_job")
# A command that is ready to paste into a shell is right for any reader.
WHOLE_COMMAND = re.compile(r"\bgearstudy\b|\bcommand\(")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return run(SWEEP, tmp_path_factory.mktemp("options") / "sweep", **HERE).folder


@pytest.mark.parametrize(
    ("call", "error", "named"),
    [
        (lambda folder: resume(folder, trials=5, **HERE), InputError, "`trials` is for a search"),
        (lambda folder: run(SWEEP, folder, trials=5, **HERE), InputError, "`trials` is for a study"),
        (lambda folder: run(SWEEP, folder, workers=-1), InputError, "workers=-1 must be"),
        (
            lambda folder: run(SWEEP | {"inputs": {"ratio": 2}}, folder, **HERE),
            InputError,
            r"(?s)out='.*resume\('",
        ),
        (lambda folder: load(folder).best(), InputError, "such as minimize='"),
        (lambda folder: load(folder).best(point=1, minimize="volume"), InputError, "`point` names"),
        (lambda folder: load(folder).best(minimize="volume", where="volume < 0"), StudyFailed, "`where`"),
    ],
)
def test_python_errors_name_arguments(folder, call, error, named):
    with pytest.raises(error, match=named) as raised:
        call(folder)
    assert " --" not in str(raised.value)


def test_command_errors_name_flags(folder, tmp_path):
    assert (
        "--trials is for a search"
        in gearstudy("resume", folder, "--trials", "5", cwd=tmp_path, code=2).stderr
    )


def test_no_message_that_python_can_reach_spells_a_flag():
    commands = [build_app()[name].default_command for name in ("run", "resume", "best", "pareto")]
    names = {name for command in commands for name in command.__annotations__} - {"set"}
    flag = re.compile(rf"--({'|'.join(names).replace('_', '-')})\b(?!=)")
    found = []
    for path in [*ROOT.glob("studies/**/*.py"), *ROOT.glob("cluster/*.py")]:
        if any(part in path.as_posix() for part in COMMAND_LINE_ONLY):
            continue
        source = path.read_text()
        nodes = list(ast.walk(ast.parse(source)))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        constants = [node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
        for node in constants:
            if flag.search(str(node.value)):
                lines = "".join(source.splitlines()[node.lineno - 1 : node.end_lineno])
                if not WHOLE_COMMAND.search(lines):
                    found.append((path.name, node.value))
    assert found == [], "Spell these with option() of cluster/_spelling.py"
