"""A Ray cluster of this process's own. It makes no outside connection, and leaves no files behind."""

import logging
import os
import secrets
import site
import socket
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from gearstudy.cluster._ray_internals import agent_ports
from gearstudy.cluster._settings import LOOPBACK, NO_UV, environment, ray_settings
from gearstudy.cluster._spelling import option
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
_ATTEMPTS = 3
# Ray's own limits, of 15 to 60 s, are missed on a busy machine. A user's own values win.
_START_LIMITS = {
    "RAY_gcs_server_port_wait_time_s": "120",
    "RAY_agent_register_timeout_ms": "120000",
    "RAY_raylet_client_num_connect_attempts": "120",
    "RAY_worker_register_timeout_seconds": "300",
    "RAY_DASHBOARD_STARTUP_TIMEOUT_S": "120",
}

log = logging.getLogger("gearstudy")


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
        **{name: os.environ.get(name, value) for name, value in _START_LIMITS.items()},
        # Ray makes its folder world-writable. This puts it inside `home`, which stays private.
        "RAY_TMPDIR": str(home),
        "RAY_USAGE_STATS_ENABLED": "0",
        # A head may report that its statistics are off. This is no URL, so nothing is sent.
        "RAY_USAGE_STATS_REPORT_URL": "off",
        "RAY_AUTH_MODE": "token",
        "RAY_AUTH_TOKEN": secrets.token_hex(32),
        "RAY_AUTH_TOKEN_PATH": None,
        "RAY_ADDRESS": None,
        "RAY_JOB_CONFIG_JSON_ENV_VAR": None,
        **dict.fromkeys(THREAD_VARIABLES, "1"),
    }


@contextmanager
def embedded_cluster(
    cpus: int, interruptible: Callable[[], AbstractContextManager[Any]] = nullcontext
) -> Iterator[None]:
    # Ray's sockets lie in this folder, and a socket's path may have only about 100 characters.
    parent = tempfile.gettempdir() if len(tempfile.gettempdir()) < 16 else "/tmp"
    with tempfile.TemporaryDirectory(prefix="gs-", dir=parent, ignore_cleanup_errors=True) as home:
        settings = prepare_settings(Path(home))
        own_home = settings.pop("HOME")
        with ray_settings(settings):
            import ray

            try:
                with environment({"HOME": own_home}):
                    _start(cpus, interruptible)
                yield
            finally:
                ray.shutdown()


def _start(cpus: int, interruptible: Callable[[], AbstractContextManager[Any]]) -> None:
    """Some of Ray's start-up limits cannot be raised, so a start that fails is tried again."""
    import psutil
    import ray

    for attempt in range(1, _ATTEMPTS + 1):
        earlier = set(psutil.Process().children())
        try:
            with agent_ports(_free_ports(4)):
                ray.init(
                    address="local",
                    num_cpus=cpus,
                    num_gpus=0,
                    object_store_memory=_OBJECT_STORE_BYTES + cpus * _OBJECT_STORE_BYTES_A_WORKER,
                    include_dashboard=False,
                    log_to_driver=False,
                    logging_level=logging.ERROR,
                )
            return
        except ClusterError:
            raise
        except Exception as error:
            ray.shutdown()
            _end_ray_processes(set(psutil.Process().children()) - earlier)
            # A ValueError is about a setting, which another attempt would meet again.
            if attempt == _ATTEMPTS or isinstance(error, ValueError):
                raise ClusterError(
                    f"Ray did not start: {error}\n{option('workers', 0)} runs the study without it."
                ) from None
        with interruptible():
            log.warning(
                "Ray did not start, perhaps because the machine is busy. "
                f"Trying again (attempt {attempt + 1} of {_ATTEMPTS})."
            )


def _free_ports(count: int) -> list[int]:
    """From below the range that the system hands out, so that they stay free until Ray binds them."""
    ports: list[int] = []
    for port in secrets.SystemRandom().sample(range(20_000, 32_000), 1000):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            ports.append(port)
        if len(ports) == count:
            return ports
    raise OSError("no port on 127.0.0.1 can be opened")


def _end_ray_processes(children: Iterable[Any]) -> None:
    """Ray forgets the processes of a start that failed half-way."""
    import psutil
    import ray

    folder = str(Path(ray.__file__).parent)
    ended = []
    for child in children:
        with suppress(psutil.Error):
            if any(word.startswith(folder) for word in child.cmdline()):
                ended += [child, *child.children(recursive=True)]
    for process in ended:
        with suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(ended, timeout=5)
