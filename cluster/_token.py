"""A cluster's authentication token: whether there is one, and what to tell a user who is not let in."""

import os
from pathlib import Path

from gearstudy.cluster._ray_internals import token_is_found, token_is_required
from gearstudy.cluster._work import ClusterRefused

_REMEDY = (
    "`ray get-auth-token` on the head prints it. Put it in RAY_AUTH_TOKEN, in ~/.ray/auth_token, "
    "or in a file that RAY_AUTH_TOKEN_PATH names."
)


def missing_token(address: str) -> ClusterRefused:
    return ClusterRefused(
        f"The cluster at {address} needs its authentication token, and none is set. {_REMEDY}"
    )


def wrong_token(address: str) -> ClusterRefused:
    return ClusterRefused(
        f"The cluster at {address} refused the authentication token: it is the wrong one. {_REMEDY}"
    )


def has_token() -> bool:
    """Ray ends the process if it is sent to a token file that is missing or empty, so that is found first."""
    from ray.exceptions import AuthenticationError

    if not token_is_required():
        return False
    if (path := os.environ.get("RAY_AUTH_TOKEN_PATH")) and not os.environ.get("RAY_AUTH_TOKEN"):
        try:
            fault = "" if Path(path).read_bytes().strip() else "It is empty"
        except OSError as error:
            fault = error.strerror or "It cannot be read"
        if fault:
            raise ClusterRefused(
                f"RAY_AUTH_TOKEN_PATH names {path}, which holds no token. {fault}. {_REMEDY}"
            )
    try:
        return token_is_found()
    except AuthenticationError:
        return False
