"""Travels with a job and starts it on the head, which may have another gearstudy or none. So it imports none.

Usage: python THIS_FILE VERSION ARGUMENT...
"""

import json
import os
import socket
import sys
from importlib import metadata

PYTHON_VARIABLE = "GEARSTUDY_PYTHON"
_CONFIG_VARIABLE = "RAY_JOB_CONFIG_JSON_ENV_VAR"


def note_python() -> None:
    """Ray calls this in the process that starts the job. The `python` on its PATH may not be Ray's own."""
    os.environ[PYTHON_VARIABLE] = sys.executable


def main(version: str, *arguments: str) -> None:
    try:
        found = f"gearstudy {metadata.version('gearstudy')}"
    except metadata.PackageNotFoundError:
        found = "no gearstudy"
    if found != f"gearstudy {version}":
        print(
            f"Error: The node {socket.gethostname()} is refused. It has {found}, and the job was submitted "
            f"from {version}. Install one version on every node, and where you submit."
        )
        sys.exit(2)
    # The driver sends the workers what they need, so no node has to fetch the job's folder.
    config = json.loads(os.environ.get(_CONFIG_VARIABLE, "{}"))
    os.environ[_CONFIG_VARIABLE] = json.dumps(config | {"runtime_env": {}})
    os.execv(sys.executable, [sys.executable, *arguments])


if __name__ == "__main__":
    main(*sys.argv[1:])
