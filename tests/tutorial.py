"""Runs the tutorial's commands, and writes what they print into its page: `make tutorial`."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from tempfile import TemporaryDirectory

PAGE = Path(__file__).parent.parent / "docs/guides/tutorial.md"
_WIDTH = 110
_BLOCK = re.compile(r"^```(toml|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
# A command starts with "$ ", and goes on after a backslash.
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)", re.MULTILINE)
_SHELL_FUNCTION = 'gearstudy() { "$PYTHON" -m gearstudy.studies "$@"; }\n'
# Progress is printed by the clock, so only a slow machine shows it.
_PROGRESS = re.compile(r"^[\d,]+/[\d,]+.*\n", re.MULTILINE)


def follow(folder):
    """Follows the tutorial in `folder`, and returns its page with the outputs that were printed."""
    variables = ""

    def run(command):
        nonlocal variables
        if re.match(r"\w+=", command):
            variables += command + "\n"
            return ""
        done = subprocess.run(
            ["bash", "-c", _SHELL_FUNCTION + variables + command],
            cwd=folder,
            env=os.environ | {"PYTHON": sys.executable, "COLUMNS": str(_WIDTH)},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        lines = _PROGRESS.sub("", done.stderr + done.stdout).rstrip().splitlines()
        return "".join(textwrap.fill(line, _WIDTH, break_on_hyphens=False) + "\n" for line in lines)

    def rewrite(block):
        language, text = block.groups()
        if language == "toml":
            (folder / text.partition("\n")[0].removeprefix("# ")).write_text(text)
            return block[0]
        session = "".join(f"$ {command}\n{run(command)}" for command in _COMMAND.findall(text))
        return f"```console\n{session}```"

    return _BLOCK.sub(rewrite, PAGE.read_text())


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        PAGE.write_text(follow(Path(scratch)))
