"""A Ray cluster of this process's own. It makes no outside connection, and leaves no files behind."""

import logging
import secrets
import site
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gearstudy.cluster._settings import LOOPBACK, NO_UV, environment, ray_settings
from gearstudy.cluster._work import THREAD_VARIABLES, ClusterError

_OBJECT_STORE_BYTES = 200_000_000
_OBJECT_STORE_BYTES_A_WORKER = 25_000_000
# As variables, which a later Ray ignores if it no longer knows them.
_TUNING = {
    # Results are freed as soon as they are saved, so that the same few pages of memory serve again.
    "RAY_free_objects_period_milliseconds": "0",
    # A batch of up to this size comes back in the call's reply, which costs less than the object store.
    "RAY_max_direct_call_object_size": "2000000",
    # On two cores, Ray's housekeeping otherwise takes a twentieth of the machine.
    "RAY_memory_monitor_refresh_ms": "1000",
    "RAY_raylet_report_resources_period_milliseconds": "1000",
    "RAY_enable_metrics_collection": "false",
    "RAY_event_stats": "false",
    "RAY_task_events_report_interval_ms": "0",
    "RAY_raylet_check_gc_period_milliseconds": "1000",
    "RAY_kill_idle_workers_interval_ms": "1000",
}


def prepare_settings(home: Path) -> dict[str, str | None]:
    """The environment that Ray must start in (None removes a variable), with `home` made ready for it."""
    # Without this file, Ray's dashboard process asks the cloud metadata addresses who hosts the machine.
    (home / "ray_bootstrap_config.yaml").write_text("{}\n")
    return {
        "HOME": str(home),
        # Packages installed with `pip install --user` are found through the real home.
        "PYTHONUSERBASE": site.getuserbase(),
        **LOOPBACK,
        **NO_UV,
        **_TUNING,
        "RAY_USAGE_STATS_ENABLED": "0",
        "RAY_AUTH_MODE": "token",
        "RAY_AUTH_TOKEN": secrets.token_hex(32),
        "RAY_AUTH_TOKEN_PATH": None,
        "RAY_ADDRESS": None,
        "RAY_JOB_CONFIG_JSON_ENV_VAR": None,
        **dict.fromkeys(THREAD_VARIABLES, "1"),
    }


@contextmanager
def embedded_cluster(cpus: int) -> Iterator[None]:
    # Ray's sockets lie in this folder, and a socket's path may have only about 100 characters.
    parent = tempfile.gettempdir() if len(tempfile.gettempdir()) < 20 else "/tmp"
    with tempfile.TemporaryDirectory(prefix="gs-", dir=parent, ignore_cleanup_errors=True) as home:
        settings = prepare_settings(Path(home))
        own_home = settings.pop("HOME")
        with ray_settings(settings):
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
