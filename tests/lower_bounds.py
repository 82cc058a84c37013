"""Prints what `make test-oldest` installs: each dependency at its lower bound, and the tools of the tests."""

import re
import tomllib
from pathlib import Path


def oldest(requirement):
    found = re.match(r"([\w.\[\]-]+)>=([\w.]+)", requirement)
    if not found:
        raise SystemExit(f"{requirement!r} in pyproject.toml has no lower bound.")
    return f"{found[1]}=={found[2]}"


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
    # Ray Tune serves only a benchmark, and needs a later pyarrow than gearstudy does.
    tools = [tool for tool in project["optional-dependencies"]["dev"] if not tool.startswith("ray[tune]")]
    print(*map(oldest, project["dependencies"]), *tools, sep="\n")
