"""Changes Ray's settings for a while, and puts them back."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager

from gearstudy.cluster._ray_internals import forget_token, switched_off

# Keeps Ray on 127.0.0.1; otherwise it finds its address by a route towards a public DNS server.
LOOPBACK = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0"}
# Under `uv run`, Ray would copy the working folder and build the environment again.
NO_UV = {"RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0"}


@contextmanager
def environment(settings: Mapping[str, str | None]) -> Iterator[None]:
    def apply(values: Mapping[str, str | None]) -> None:
        for name, value in values.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value

    earlier = {name: os.environ.get(name) for name in settings}
    apply(settings)
    try:
        yield
    finally:
        apply(earlier)


@contextmanager
def ray_settings(settings: Mapping[str, str | None]) -> Iterator[None]:
    """Ray reads some settings once. A script may have imported it before, and may use it again afterwards."""
    with environment(settings), ExitStack() as stack:
        if LOOPBACK.items() <= settings.items():
            stack.enter_context(switched_off("cluster_mode"))
        if NO_UV.items() <= settings.items():
            stack.enter_context(switched_off("uv_mode"))
        forget_token()
        stack.callback(forget_token)
        yield
