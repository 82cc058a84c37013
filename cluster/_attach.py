"""Joins the Ray cluster that this machine is a node of. Ray itself would try a wrong address for minutes."""

import logging
import os
import re
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from gearstudy.cluster._ray_internals import has_local_node, latest_head, local_heads, token_is_required
from gearstudy.cluster._settings import LOOPBACK, NO_UV, ray_settings
from gearstudy.cluster._spelling import option
from gearstudy.cluster._token import has_token, missing_token, wrong_token
from gearstudy.cluster._work import ClusterError, ClusterRefused

_SECONDS = 4
_LOOPBACK_HOSTS = ("localhost", "127.0.0.1", "::1")


def _submit_instead() -> str:
    return (
        f"{option('address')} is for a machine that is a node of the cluster. From elsewhere, use: "
        "gearstudy submit STUDY --address http://HEAD:8265 --out PLACE"
    )


def check_address(address: str) -> None:
    if address != "auto":
        _host_and_port(address)


@contextmanager
def attached_cluster(address: str) -> Iterator[None]:
    with ray_settings(NO_UV):
        import ray

        address = _find_head(address)
        host, _ = _host_and_port(address)
        # Otherwise Ray puts the machine's network address in the place of a loopback one.
        with ray_settings(LOOPBACK if host in _LOOPBACK_HOSTS else {}):
            _check_port(address)
            _check_membership(address)
            try:
                _connect(address)
                yield
            finally:
                ray.shutdown()


def _host_and_port(address: str) -> tuple[str, int]:
    match = re.fullmatch(r"(?:\[([0-9a-fA-F:]+)\]|([\w.-]+)):(\d{1,5})", address)
    if not match or not 0 < int(match[3]) < 65_536:
        raise ClusterRefused(
            f"{option('address')} takes `auto` or HOST:PORT, such as head:6379, not {address!r}. "
            f"{_submit_instead()}"
        )
    return match[1] or match[2], int(match[3])


def _find_head(address: str) -> str:
    heads = local_heads()
    if not heads:
        raise ClusterRefused(
            f"No Ray node runs on this machine, so it cannot join {address}. {_submit_instead()}"
        )
    if address == "auto":
        address = os.environ.get("RAY_ADDRESS") or "auto"
    if address == "auto":
        latest = latest_head()
        if len(heads) > 1 and latest not in heads:
            raise ClusterRefused(f"This machine is a node of several clusters. Name one: {', '.join(heads)}.")
        return heads[0] if len(heads) == 1 else str(latest)
    host, port = _host_and_port(address)
    same_port = [head for head in heads if head.endswith(f":{port}")]
    return same_port[0] if host in _LOOPBACK_HOSTS and len(same_port) == 1 else address


def _check_port(address: str) -> None:
    import grpc

    try:
        socket.create_connection(_host_and_port(address), _SECONDS).close()
    except (OSError, UnicodeError) as error:
        raise ClusterRefused(f"No Ray cluster answers at {address} ({error}). {_submit_instead()}") from None
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        try:
            if os.environ.get("RAY_USE_TLS", "0").lower() not in ("1", "true"):
                grpc.channel_ready_future(channel).result(_SECONDS)
        except grpc.FutureTimeoutError:
            raise _not_a_head(address) from None


def _not_a_head(address: str) -> ClusterRefused:
    return ClusterRefused(
        f"What answers at {address} is not a Ray head's own port (usually 6379). {_submit_instead()}"
    )


def _check_membership(address: str) -> None:
    from ray.exceptions import AuthenticationError

    token = has_token()
    if token_is_required() and not token:
        raise missing_token(address)
    try:
        is_member = has_local_node(address, _SECONDS)
    except AuthenticationError:
        raise (wrong_token if token else missing_token)(address) from None
    except ClusterError:
        raise
    except Exception:
        raise _not_a_head(address) from None
    if not is_member:
        raise ClusterRefused(f"This machine is not a node of the cluster at {address}. {_submit_instead()}")


def _connect(address: str) -> None:
    import ray

    try:
        ray.init(address=address, log_to_driver=False, logging_level=logging.ERROR)
    except Exception as error:
        refused = "Version mismatch" in str(error)
        raise (ClusterRefused if refused else ClusterError)(
            f"The cluster at {address} cannot be joined: {str(error).strip()}\n"
            "Every node needs the same versions of Python, Ray and gearstudy."
        ) from None
