"""Every private name of Ray's that gearstudy uses, each for a job that no public one does.

Any release may rename them, so pyproject.toml caps Ray at the version that is tested.
"""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import reduce
from importlib import import_module, metadata
from typing import Any

from gearstudy.cluster._spelling import option
from gearstudy.cluster._work import ClusterError

NAMES = {
    "cluster_mode": "ray._private.ray_constants:ENABLE_RAY_CLUSTER",
    "uv_mode": "ray._private.ray_constants:RAY_ENABLE_UV_RUN_RUNTIME_ENV",
    "setup_hook": "ray._private.ray_constants:WORKER_PROCESS_SETUP_HOOK_ENV_VAR",
    "token_is_required": "ray._private.authentication.authentication_utils:is_token_auth_enabled",
    "token_loader": "ray._raylet:AuthenticationTokenLoader.instance",
    "has_token": "ray._raylet:AuthenticationTokenLoader.has_token",
    "forget_token": "ray._raylet:AuthenticationTokenLoader.reset_cache",
    "head_client": "ray._raylet:GcsClient",
    # GcsClient passes its calls on to this class.
    "all_nodes": "ray._raylet:InnerGcsClient.get_all_node_info",
    "local_heads": "ray._private.services:find_gcs_addresses",
    "forget_heads": "ray._private.services:find_gcs_addresses.cache_clear",
    "latest_head": "ray._private.services:find_bootstrap_address",
    "local_nodes": "ray._private.services:find_node_ids",
    "node_settings": "ray._private.parameter:RayParams",
    "start_process": "ray._private.services:start_ray_process",
    "raylet": "ray._private.services:RAYLET_EXECUTABLE",
    "job_request": "ray.job_submission:JobSubmissionClient._do_request",
}


def find(key: str) -> Any:
    module, name = NAMES[key].split(":")
    try:
        return reduce(getattr, name.split("."), import_module(module))
    except (ImportError, AttributeError) as error:
        tested = next(r for r in metadata.requires("gearstudy") or () if r.startswith("ray["))
        raise ClusterError(
            f"gearstudy cannot use the Ray that is installed: {module}.{name} is missing ({error}). "
            f"Install a Ray that it was tested with: pip install '{tested}'\n"
            f"{option('workers', 0)} runs a study without Ray."
        ) from None


@contextmanager
def _replaced(key: str, value: Any) -> Iterator[None]:
    earlier = find(key)
    module, name = NAMES[key].split(":")
    setattr(import_module(module), name, value)
    try:
        yield
    finally:
        setattr(import_module(module), name, earlier)


def switched_off(key: str) -> AbstractContextManager[None]:
    """Clears a flag that Ray read from the environment when it was imported."""
    return _replaced(key, False)


@contextmanager
def agent_ports(ports: Sequence[int]) -> Iterator[None]:
    """Makes `ray.init` give its agents these four ports.

    A node waits a fixed 15 s for an agent to choose a port, then aborts. For a given one it does not wait.
    """
    settings, start_process, raylet = find("node_settings"), find("start_process"), find("raylet")
    names = ("metrics_agent", "metrics_export", "dashboard_agent_listen", "runtime_env_agent")
    chosen = {f"{name}_port": port for name, port in zip(names, ports, strict=True)}

    def start_with_port(command: list[str], *arguments: Any, **options: Any) -> Any:
        # Ray tells the node only the other three.
        if command[0] == raylet:
            command = [*command, f"--dashboard_agent_listen_port={chosen['dashboard_agent_listen_port']}"]
        return start_process(command, *arguments, **options)

    with (
        _replaced("node_settings", lambda **options: settings(**options | chosen)),
        _replaced("start_process", start_with_port),
    ):
        yield


def setup_hook_variable() -> str:
    """The documented `worker_process_setup_hook` does not reach the process that starts a job; this does."""
    return str(find("setup_hook"))


def token_is_required() -> bool:
    return bool(find("token_is_required")())


def token_is_found() -> bool:
    return bool(find("has_token")(find("token_loader")()))


def forget_token() -> None:
    find("forget_token")(find("token_loader")())


def local_heads() -> list[str]:
    """The heads of the clusters that have a node on this machine."""
    find("forget_heads")()
    return sorted(find("local_heads")())


def latest_head() -> str | None:
    """The head of the last `ray start` on this machine."""
    address: str | None = find("latest_head")(None)
    return address


def has_local_node(address: str, seconds: float) -> bool:
    """Whether the head at `address` has a node on this machine. `ray.init` would take minutes to say no."""
    find("all_nodes")
    nodes = find("head_client")(address=address).get_all_node_info(timeout=seconds)
    return bool({node.hex() for node in nodes} & find("local_nodes")())


def job_client(address: str, headers: dict[str, str] | None, first_seconds: float, seconds: float) -> Any:
    """Ray's client for the Jobs API, with time limits for the first and for later answers. It has none."""
    request = find("job_request")
    from ray.job_submission import JobSubmissionClient

    class Client(JobSubmissionClient):  # type: ignore[misc]
        def _do_request(self, method: str, endpoint: str, **options: Any) -> Any:
            timeout = first_seconds if endpoint == "/api/version" else seconds
            return request(self, method, endpoint, timeout=timeout, **options)

    return Client(address, headers=headers)
