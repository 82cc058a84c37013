"""Prints each dependency pinned to its lower bound, for `make test-oldest`."""

import re
import tomllib
from pathlib import Path


def pins(requirements):
    for requirement in requirements:
        found = re.match(r"([\w.-]+)(?:\[.*\])?>=([\w.]+)", requirement)
        if not found:
            raise SystemExit(f"{requirement!r} in pyproject.toml has no lower bound.")
        yield f"{found[1]}=={found[2]}"


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
    print(*pins(project["dependencies"]), sep="\n")
