"""The files in deploy/, and Ray's own reading of a start command."""

import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DEPLOY = ROOT / "deploy"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def start_options(words):
    """The options of a `ray start …` command, as Ray parses them. Nothing is started."""
    from ray.scripts.scripts import start

    assert words[:2] == ["ray", "start"]
    return start.make_context("start", words[2:]).params
