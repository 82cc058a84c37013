"""A Ray cluster of this process's own. It makes no outside connection, and leaves no files behind."""

import logging
import os
import secrets
import site
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from gearstudy.cluster._work import THREAD_VARIABLES, ClusterError

_OBJECT_STORE_BYTES = 200_000_000
_OBJECT_STORE_BYTES_A_WORKER = 25_000_000


def prepare_settings(home: Path) -> dict[str, str | None]:
    """The environment that Ray must start in (None removes a variable), with `home` made ready for it."""
    # Without this file, Ray's dashboard process asks the cloud metadata addresses who hosts the machine.
    (home / "ray_bootstrap_config.yaml").write_text("{}\n")
    return {
        "HOME": str(home),
        # Packages installed with `pip install --user` are found through the real home.
        "PYTHONUSERBASE": site.getuserbase(),
        # Keeps Ray on 127.0.0.1; otherwise it finds its address by a route towards a public DNS server.
        "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
        "RAY_USAGE_STATS_ENABLED": "0",
        "RAY_AUTH_MODE": "token",
        "RAY_AUTH_TOKEN": secrets.token_hex(32),
        "RAY_AUTH_TOKEN_PATH": None,
        "RAY_ADDRESS": None,
        "RAY_JOB_CONFIG_JSON_ENV_VAR": None,
        # Under `uv run`, Ray would copy the working folder and build the environment again.
        "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
        **dict.fromkeys(THREAD_VARIABLES, "1"),
    }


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
def embedded_cluster(cpus: int) -> Iterator[None]:
    # Ray's sockets lie in this folder, and a socket's path may have only about 100 characters.
    parent = tempfile.gettempdir() if len(tempfile.gettempdir()) < 20 else "/tmp"
    with tempfile.TemporaryDirectory(prefix="gs-", dir=parent, ignore_cleanup_errors=True) as home:
        settings = prepare_settings(Path(home))
        own_home = settings.pop("HOME")
        with environment(settings), _reread_settings():
            import ray

            try:
                with environment({"HOME": own_home}):
                    _start(cpus, home)
                yield
            finally:
                ray.shutdown()


def _start(cpus: int, folder: str) -> None:
    import ray

    try:
        ray.init(
            address="local",
            num_cpus=cpus,
            num_gpus=0,
            object_store_memory=_OBJECT_STORE_BYTES + cpus * _OBJECT_STORE_BYTES_A_WORKER,
            include_dashboard=False,
            log_to_driver=False,
            logging_level=logging.ERROR,
            _temp_dir=folder,
        )
    except Exception as error:
        raise ClusterError(f"Ray did not start: {error}\n--workers 0 runs the study without it.") from None


@contextmanager
def _reread_settings() -> Iterator[None]:
    """Ray reads these once. A script may have imported it before, and may use it again afterwards."""
    from ray._private import ray_constants
    from ray._raylet import AuthenticationTokenLoader

    earlier = ray_constants.ENABLE_RAY_CLUSTER, ray_constants.RAY_ENABLE_UV_RUN_RUNTIME_ENV
    ray_constants.ENABLE_RAY_CLUSTER = ray_constants.RAY_ENABLE_UV_RUN_RUNTIME_ENV = False
    AuthenticationTokenLoader.instance().reset_cache()
    try:
        yield
    finally:
        ray_constants.ENABLE_RAY_CLUSTER, ray_constants.RAY_ENABLE_UV_RUN_RUNTIME_ENV = earlier
        AuthenticationTokenLoader.instance().reset_cache()
