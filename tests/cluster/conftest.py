import tempfile
from pathlib import Path

import pytest

from gearstudy.cluster._embedded import _TUNING, prepare_settings
from gearstudy.cluster._settings import ray_settings


@pytest.fixture(scope="module")
def ray_home():
    """A short folder for Ray's sockets, and settings that keep a test's cluster on loopback, with a token."""
    with (
        tempfile.TemporaryDirectory(prefix="gs-", dir="/tmp", ignore_cleanup_errors=True) as home,
        ray_settings(prepare_settings(Path(home)) | dict.fromkeys(_TUNING)),
    ):
        yield home
