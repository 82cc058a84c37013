"""Joins the Ray cluster that this machine is a node of."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from gearstudy.cluster._embedded import environment


@contextmanager
def attached_cluster(address: str) -> Iterator[None]:
    with environment({"RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0"}):
        import ray

        try:
            ray.init(address=address, log_to_driver=False, logging_level=logging.ERROR)
            yield
        finally:
            ray.shutdown()
